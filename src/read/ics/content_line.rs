//! One unfolded line as a name, parameters and a value (RFC 5545 3.1).

use bumpalo::Bump;

use super::delimiters::Restoration;
use super::expected::{Expected, is_rule, value_start};
use super::lines::{File, PlainLine};
use super::parameters::ParameterReader;
use crate::base::limits::Refusal;
use crate::base::names::{is_experimental, is_name};
use crate::base::quote;
use crate::base::scan::first_of;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::model::{Parameter, Property, PropertyId, Text, known};
use crate::read::faults::invalid_name;
use crate::rules::RuleSet;
use crate::value::{ValueType, text};

pub(super) enum Line<'a> {
    /// With the component's name.
    Begin(Text<'a>),
    End(Text<'a>),
    Property(Property<'a>),
    /// It ends among its parameters, which has been reported. The next line may be its rest.
    Unfinished(Property<'a>),
    /// No content line. The caller knows what it follows, and so reports it.
    Prose,
}

pub(super) struct LineReader<'a> {
    pub file: File<'a>,
    pub arena: &'a Bump,
    /// Kept for its capacity.
    pub parameters: Vec<Parameter<'a>>,
    /// Those of the parameters in hand.
    pub faults: Vec<Finding>,
}

impl<'a> LineReader<'a> {
    /// The known property that a line names, and where the `:` or `;` after the name is.
    #[inline(always)]
    pub fn known_name(&self, line: &PlainLine<'a>) -> Option<(PropertyId, usize)> {
        let at = first_of(line.head, b":;");
        Some((self.file.rules.property_at_start(line.head, at).filter(|_| at < line.head.len())?, at))
    }

    /// The parameters and the value after a name that ends at `at`, if they need no closer look.
    #[inline(always)]
    pub fn plain_rest(&mut self, line: &PlainLine<'a>, at: usize) -> Option<(&'a [Parameter<'a>], Text<'a>)> {
        let text = line.text;
        let (parameters, colon) =
            if line.head[at] == b':' { (&[][..], at) } else { self.plain_parameters(text, at)? };
        let value = text.slice(colon + 1..text.len());
        (!may_have_split_name(parameters, &value)).then_some((parameters, value))
    }

    #[inline(always)]
    fn plain_parameters(&mut self, line: Text<'a>, at: usize) -> Option<(&'a [Parameter<'a>], usize)> {
        let (File { text: source, rules, .. }, arena, faults) = (self.file, self.arena, &mut self.faults);
        let mut reader = ParameterReader { source, line, at, rules, arena, is_faulty: false, faults };
        self.parameters.clear();
        reader.read_plain(&mut self.parameters)?;
        (line.as_bytes()[reader.at] == b':').then(|| (&*arena.alloc_slice_copy(&self.parameters), reader.at))
    }

    #[inline]
    pub fn read(&mut self, line: Text<'a>, findings: &mut Findings<'_>) -> Result<Line<'a>, Refusal> {
        let component = |keyword: &str| {
            let name = line.strip_prefix(keyword).filter(|name| name.trim_ascii().len() == name.len())?;
            Some(line.slice(line.range_of(name)))
        };
        if let Some(boundary) =
            component("END:").map(Line::End).or_else(|| component("BEGIN:").map(Line::Begin))
        {
            return Ok(boundary);
        }
        let at = first_of(line.as_bytes(), b":;");
        let name = line.slice(0..at);
        let id = self.file.rules.property_id(&name);
        if at < line.len() && (id.is_some() || is_name(&name)) {
            return self.after_name(line, (name, id), at, findings);
        }
        self.read_misnamed(line, findings)
    }

    /// `at` is the `:` or `;` after the name.
    #[inline(never)]
    pub fn after_name(
        &mut self,
        line: Text<'a>,
        (name, id): (Text<'a>, Option<PropertyId>),
        at: usize,
        findings: &mut Findings<'_>,
    ) -> Result<Line<'a>, Refusal> {
        let (property, has_value) = self.split(line, (name, id), at)?;
        let is_suspect = self.file.is_thorough
            || !self.faults.is_empty()
            || (id.is_none() && !is_experimental(&name))
            || may_have_split_name(property.parameters, &property.value);
        if is_suspect && let Some(restored) = self.examine(line, &property, findings)? {
            return Ok(restored);
        }
        if !has_value {
            return Ok(Line::Unfinished(property));
        }
        if id.is_none()
            && let Some(boundary) = self.boundary(name, property.value, property.parameters, findings)
        {
            return Ok(boundary);
        }
        Ok(Line::Property(property))
    }

    /// The property, and whether it has a value. The faults of its parameters go to `self.faults`.
    #[inline(always)]
    fn split(
        &mut self,
        line: Text<'a>,
        (name, id): (Text<'a>, Option<PropertyId>),
        mut at: usize,
    ) -> Result<(Property<'a>, bool), Refusal> {
        let (mut parameters, mut is_faulty, mut has_value): (&[Parameter<'a>], _, _) = (&[], false, true);
        if line.as_bytes()[at] == b';' {
            let (File { text: source, rules, .. }, arena, faults) = (self.file, self.arena, &mut self.faults);
            let mut reader = ParameterReader { source, line, at, rules, arena, is_faulty, faults };
            has_value = reader.read_all(&mut self.parameters)?;
            parameters = self.arena.alloc_slice_copy(&self.parameters);
            (at, is_faulty) = (reader.at, reader.is_faulty);
        }
        let value = line.slice(if has_value { at + 1 } else { line.len() }..line.len());
        let property = Property::new(name, id, line.span(), parameters, value);
        if is_faulty || !has_value {
            property.mark_faulty();
        }
        Ok((property, has_value))
    }

    /// Reports a line's misplaced delimiters, or else the faults of its parameters. Returns the line as
    /// it was meant, unless it is legal as it stands.
    #[inline(never)]
    fn examine(
        &mut self,
        line: Text<'a>,
        property: &Property<'a>,
        findings: &mut Findings<'_>,
    ) -> Result<Option<Line<'a>>, Refusal> {
        let (rules, faults) = (self.file.rules, std::mem::take(&mut self.faults));
        let is_settled = |fault: &Finding| fault.fix.as_ref().is_some_and(|it| it.safety == Safety::Safe);
        let is_open = faults.is_empty() || !faults.iter().all(is_settled);
        let Some(restoration) = is_open.then(|| Restoration::of(rules, &line)).flatten() else {
            faults.into_iter().for_each(|fault| findings.add(fault));
            return Ok(None);
        };
        let restored = restoration.apply(line, self.arena);
        let finding = |rule, safety| restoration.finding(rule, line, &restored, safety);
        let finding = match (faults.into_iter().next(), Expected::of(rules, &property.name)) {
            (Some(fault), _) if fault.rule == Rule::UNQUOTED_PARAMETER => {
                Finding { span: fault.span, ..finding(fault.rule, Safety::Unsafe) }
            }
            (Some(fault), _) => finding(fault.rule, Safety::Unsafe),
            (None, None) => {
                findings.add(finding(Rule::UNKNOWN_PROPERTY, Safety::Unsafe));
                property.mark_faulty();
                return Ok(None);
            }
            (None, Some(expected)) if is_legal(rules, expected, property) => {
                // Unless something leaves the value, the parameters are odd but as they were meant.
                if value_start(&restored).is_none_or(|start| restored.len() - start >= property.value.len()) {
                    return Ok(None);
                }
                findings.add(finding(Rule::PARAMETER_IN_VALUE, Safety::Unsafe));
                // Escaping its delimiters would make the parameter text for good.
                if findings.wants(Rule::PARAMETER_IN_VALUE) && text::faults(&property.value).next().is_some()
                {
                    property.mark_faulty();
                }
                return Ok(None);
            }
            _ if restoration.is_first_semicolon(&line) => finding(Rule::MALFORMED_PARAMETER, Safety::Safe),
            _ => finding(Rule::MALFORMED_PARAMETER, Safety::Unsafe).formerly(&[
                Rule::INVALID_ADDRESS,
                Rule::INVALID_DATE_TIME,
                Rule::INVALID_DATE,
                Rule::UNDEFINED_TZID,
            ]),
        };
        findings.add(finding);
        self.read_restored(line, restored).map(Some)
    }

    /// Keeps what a damaged line names, such as its time zone, in the model.
    fn read_restored(&mut self, line: Text<'a>, restored: Text<'a>) -> Result<Line<'a>, Refusal> {
        let (rules, at) = (self.file.rules, first_of(restored.as_bytes(), b":;"));
        let name = restored.slice(0..at);
        let (mut property, _) = self.split(restored, (name, rules.property_id(&name)), at)?;
        self.faults.clear();
        property.span = line.span();
        property.mark_faulty();
        let boundary = self.boundary(name, property.value, &[], &mut Findings::new(&rules.severities));
        Ok(boundary.unwrap_or(Line::Property(property)))
    }

    fn boundary(
        &self,
        name: Text<'a>,
        value: Text<'a>,
        parameters: &[Parameter<'a>],
        findings: &mut Findings<'_>,
    ) -> Option<Line<'a>> {
        let mut word = name.as_str();
        if !name.is("BEGIN") && !name.is("END") {
            // A template's debris may be glued to the front, as in `NoneBEGIN:VEVENT`.
            let debris =
                word.strip_suffix("BEGIN").or(word.strip_suffix("END")).filter(|_| !is_experimental(word))?;
            self.file.rules.component_id(&value).filter(|_| is_name(word))?;
            word = &word[debris.len()..];
            findings.add(stray_prefix(name.slice(0..debris.len()), word));
        }
        if let Some(parameter) = parameters.first() {
            findings.add(Finding::new(
                Rule::MALFORMED_LINE,
                parameter.span,
                format!("{word} takes no parameters"),
            ));
        }
        let component = value.slice(value.range_of(value.trim_ascii()));
        if component.len() != value.len() {
            let finding = Finding::new(
                Rule::INVALID_NAME,
                value.span(),
                "white space stands around the component's name",
            );
            let edit = Edit::replace(value.span(), component.as_str());
            findings.add(finding.fix(Safety::Safe, "remove the white space", vec![edit]));
        }
        Some(if word.len() == "END".len() { Line::End(component) } else { Line::Begin(component) })
    }

    #[cold]
    fn read_misnamed(&mut self, line: Text<'a>, findings: &mut Findings<'_>) -> Result<Line<'a>, Refusal> {
        // Joining files that each have a byte-order mark leaves one in the middle.
        if let Some(rest) = line.strip_prefix('\u{FEFF}').filter(|rest| !rest.starts_with('\u{FEFF}')) {
            let rest = line.range_of(rest);
            let mark = line.slice(0..rest.start).span();
            let finding = Finding::new(Rule::BYTE_ORDER_MARK, mark, "the line starts with a byte-order mark");
            findings.add_to_group("inner", finding.fix(Safety::Safe, "remove it", vec![Edit::delete(mark)]));
            return self.read(line.slice(rest), findings);
        }
        if let Some(restoration) = Restoration::of(self.file.rules, &line) {
            let restored = restoration.apply(line, self.arena);
            let finding = restoration.finding(Rule::MALFORMED_LINE, line, &restored, Safety::Unsafe);
            findings.add(Finding { span: line.span(), ..finding.formerly(&[Rule::INVALID_NAME]) });
            return self.read_restored(line, restored);
        } else if is_rule(&line) {
            return Ok(Line::Prose);
        }
        let name_end = line.find([':', ';']).filter(|&at| at > 0);
        let Some(name) = name_end.and_then(|at| self.meant_name(line.slice(0..at), findings)) else {
            return Ok(self.read_without_colon(line, findings));
        };
        let id = self.file.rules.property_id(&name);
        let read = self.after_name(line, (name, id), name_end.unwrap_or_default(), findings)?;
        if let Line::Property(property) = &read {
            property.mark_faulty();
        }
        Ok(read)
    }

    fn is_known(&self, name: &str) -> bool {
        self.file.rules.property_id(name).is_some() || ["BEGIN", "END"].contains(&name)
    }

    /// Reports an invalid name, and returns it without white space. `None` if it is more likely prose.
    fn meant_name(&self, name: Text<'a>, findings: &mut Findings<'_>) -> Option<Text<'a>> {
        let fixed = name.replace([' ', '\t'], "");
        let has_spaces = fixed.len() < name.len();
        let is_upper = !name.contains(|c: char| c.is_lowercase()) || name.trim_end() == fixed;
        if has_spaces && !(is_upper && (self.is_known(&fixed) || is_experimental(&fixed))) {
            return None;
        }
        findings.add(invalid_name(name, self.is_known(&fixed)));
        Some(if has_spaces { Text::new(self.arena.alloc_str(&fixed), name.span()) } else { name })
    }

    fn read_without_colon(&mut self, line: Text<'a>, findings: &mut Findings<'_>) -> Line<'a> {
        let length = line.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(line.len());
        let name = line.slice(0..length);
        if !self.is_known(&name) || name.contains(|c: char| c.is_lowercase()) {
            return Line::Prose;
        }
        let message = format!("a colon must follow {}", name.as_str());
        let value = line.slice(line.range_of(line[length..].trim_start_matches([' ', '\t', '='])));
        let separator = line.slice(length..line.len() - value.len()).span();
        let edits = if value.is_empty() { Vec::new() } else { vec![Edit::replace(separator, ":")] };
        findings.add(Finding::new(Rule::MALFORMED_LINE, line.span(), message).fix(
            Safety::Unsafe,
            "add the colon",
            edits,
        ));
        let property = Property::new(name, self.file.rules.property_id(&name), line.span(), &[], value);
        property.mark_faulty();
        self.boundary(name, value, &[], findings).unwrap_or(Line::Property(property))
    }
}

/// `CN=Team:Sales:mailto:…` is legal, with an address whose scheme is `Sales`.
#[inline(always)]
fn may_have_split_name(parameters: &[Parameter<'_>], value: &str) -> bool {
    parameters.last().is_some_and(|last| last.name.len() == "CN".len()) && !value.starts_with("mailto:")
}

/// Whether the grammar takes a property as it is split, and no parameter has swallowed the next.
fn is_legal(rules: &RuleSet, expected: Expected<'_>, property: &Property<'_>) -> bool {
    let has_swallowed = |parameter: &Parameter<'_>| {
        let is_name = parameter.id.is_none_or(|id| {
            let definition = rules.parameter(id);
            definition.value.is_none() && definition.value_type == ValueType::Text
        });
        let is_one = parameter.values.len() == 1 || parameter.id.is_none();
        let is_typed = matches!(parameter.id, Some(known::VALUE | known::TZID_PARAMETER));
        let has_equals = parameter.values.iter().any(|it| it.text.contains('=') && (!it.quoted || is_typed));
        has_equals && (is_typed || !is_name || !is_one)
    };
    let lacks_frequency = expected.is_rule() && !property.value.contains("FREQ=");
    expected.allows(&property.value) && !lacks_frequency && !property.parameters.iter().any(has_swallowed)
}

#[cold]
fn stray_prefix(debris: Text<'_>, keyword: &str) -> Finding {
    let message = format!("{} stands before {keyword}", quote(&debris));
    let finding = Finding::new(Rule::MALFORMED_LINE, debris.span(), message);
    finding.fix(Safety::Unsafe, "remove it", vec![Edit::delete(debris.span())])
}
