//! A fault as readers and checks report it.

use std::borrow::Cow;

use super::fix::{Edit, Fix, Safety};
use super::reach::Repeat;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::readers::Form;

/// Severity, and the default help and reference, come from the rule.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub rule: Rule,
    pub span: Span,
    pub message: String,
    /// A few words under the span.
    pub label: Option<String>,
    pub related: Vec<(Span, String)>,
    pub help: Option<String>,
    pub reference: Option<Cow<'static, str>>,
    pub fix: Option<Fix>,
    /// Text whose meaning this fault puts in doubt, so that no other fix may remove or replace any.
    pub unparsed: Option<Span>,
    /// For a fault of the whole file, what its occurrences have in common.
    pub group: Option<String>,
    /// How many occurrences it stands for.
    pub count: usize,
    /// Where the later ones are, as far as that is known.
    pub repeats: Vec<Repeat>,
    /// The rules that earlier releases reported this fault under.
    pub formerly: &'static [Rule],
    /// Set if the check knows its measured form. Otherwise that is told from the text around it.
    pub form: Option<&'static Form>,
}

impl Finding {
    #[cold]
    pub fn new(rule: Rule, span: Span, message: impl Into<String>) -> Self {
        Self {
            rule,
            span,
            message: message.into(),
            label: None,
            related: Vec::new(),
            help: None,
            reference: None,
            fix: None,
            unparsed: None,
            group: None,
            count: 1,
            repeats: Vec::new(),
            formerly: &[],
            form: None,
        }
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Cites a section other than the rule's own.
    pub fn cite(mut self, reference: impl Into<Cow<'static, str>>) -> Self {
        self.reference = Some(reference.into());
        self
    }

    /// Lets the severity settings, waivers and baselines that name these rules go on covering the fault.
    pub fn formerly(mut self, rules: &'static [Rule]) -> Self {
        self.formerly = rules;
        self
    }

    /// Names its form among those of `readers/probes`.
    pub fn form(mut self, name: &str) -> Self {
        self.form = Form::named(self.rule, name);
        debug_assert!(self.form.is_some(), "no probe stands for the form {name}");
        self
    }

    /// Offers a fix, unless there are no edits: that is how the editor says "not in this format".
    pub fn fix(mut self, safety: Safety, title: impl Into<String>, edits: Vec<Edit>) -> Self {
        if !edits.is_empty() {
            self.fix = Some(Fix::edits(safety, title.into(), edits));
        }
        self
    }

    /// Makes this finding stand for a later one as well.
    pub fn absorb(&mut self, later: Finding) {
        self.count += later.count;
        self.form = self.form.or(later.form);
        self.repeats.push(Repeat::At(later.span.start));
        self.repeats.extend(later.repeats);
        match (&mut self.fix, later.fix) {
            (Some(fix), Some(other)) => fix.absorb(other),
            (fix @ None, other) => *fix = other,
            (Some(_), None) => {}
        }
    }
}
