//! What is legal but reported to break one client. These rules are off until a profile turns them on.

use foldhash::HashMap;

use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::view::View;
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::model::{Component, Property, Syntax, known};

const MOST_EXDATES: usize = 500;
const MOST_BYTES: usize = 1_000_000;

/// The SEQUENCE of each series and override in a run of components.
#[derive(Default)]
pub(crate) struct Notes(Vec<Revision>);

struct Revision {
    uid: String,
    is_override: bool,
    sequence: i64,
    span: Span,
}

#[inline]
pub(super) fn component(cx: &Context<'_>, view: &View<'_>, notes: &mut Notes, findings: &mut Findings<'_>) {
    if findings.wants(Rule::LOWER_CASE_NAME) && cx.editor.syntax == Syntax::Ics {
        names_in_tree(view.component, findings);
    }
    if view.get(known::EXDATE).is_some() && findings.wants(Rule::MANY_EXDATES) {
        let mut dates =
            view.all(known::EXDATE).flat_map(|list| list.value.as_str().split(',').map(move |it| (list, it)));
        if let Some((list, item)) = dates.nth(MOST_EXDATES) {
            let message = format!(
                "the series excludes {} dates, more than {MOST_EXDATES}",
                MOST_EXDATES + 1 + dates.count()
            );
            findings.add(Finding::new(Rule::MANY_EXDATES, list.value.span_of(item), message));
        }
    }
    let is_override = view.get(known::RECURRENCE_ID).is_some();
    if (is_override || view.get(known::RRULE).is_some()) && findings.wants(Rule::OVERRIDE_SEQUENCE_BEHIND) {
        let stated = view.get(known::SEQUENCE);
        if let (Some(uid), Ok(sequence)) =
            (view.sound(known::UID), stated.map_or(Ok(0), |it| it.value.parse()))
        {
            let span = stated.map_or(view.component.begin, |it| it.value.span());
            notes.0.push(Revision { uid: uid.value.as_str().to_owned(), is_override, sequence, span });
        }
    }
}

pub(super) fn calendar(cx: &Context<'_>, notes: &[Notes], findings: &mut Findings<'_>) {
    if findings.wants(Rule::LOWER_CASE_NAME) && cx.editor.syntax == Syntax::Ics {
        names(cx.calendar.component.properties, findings);
    }
    let revisions = || notes.iter().flat_map(|notes| &notes.0);
    let series: HashMap<&str, &Revision> =
        revisions().filter(|it| !it.is_override).map(|it| (it.uid.as_str(), it)).collect();
    for own in revisions().filter(|it| it.is_override) {
        if let Some(series) = series.get(own.uid.as_str()).filter(|series| series.sequence > own.sequence) {
            let message = format!(
                "the override has SEQUENCE {}, below the {} of its series",
                own.sequence, series.sequence
            );
            let finding = Finding::new(Rule::OVERRIDE_SEQUENCE_BEHIND, own.span, message);
            findings.add(finding.related(series.span, "that of the series"));
        }
    }
}

pub(super) fn size(bytes: usize, begin: Span, findings: &mut Findings<'_>) {
    if bytes > MOST_BYTES && findings.wants(Rule::LARGE_FILE) {
        let message =
            format!("the feed has {bytes} bytes, and events are reported to go missing above about 1 MB");
        findings.add(Finding::new(Rule::LARGE_FILE, begin, message));
    }
}

fn names_in_tree(component: &Component<'_>, findings: &mut Findings<'_>) {
    names(component.properties, findings);
    component.components.iter().for_each(|child| names_in_tree(child, findings));
}

fn names(properties: &[Property<'_>], findings: &mut Findings<'_>) {
    for name in properties.iter().filter(|property| property.id.is_some()).map(|property| property.name) {
        if name.bytes().any(|byte| byte.is_ascii_lowercase()) {
            let message = format!("the name {} is not in upper case", quote(&name));
            let edits = vec![Edit::replace(name.span(), name.to_ascii_uppercase())];
            let finding = Finding::new(Rule::LOWER_CASE_NAME, name.span(), message);
            findings.add_to_group("", finding.fix(Safety::Safe, "write it in upper case", edits));
        }
    }
}
