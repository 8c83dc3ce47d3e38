//! Reporting a recurrence rule by its shape, with another rule that says the same.

use super::equivalent;
use super::event::Event;
use super::report::{add, finding};
use super::shapes::Sampled;
use crate::catalog::Rule;
use crate::check::work::budget;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Property, known};
use crate::time::Anchor;
use crate::value::Recur;
use crate::value::recur::{Frequency, Part};

/// A longer rule is not looked at: it repeats itself.
const LONGEST_RULE: usize = 4096;

pub(super) fn check(event: &Event<'_>, findings: &mut Findings<'_>) {
    let property = event.view.sound(known::RRULE).filter(|rule| rule.value.len() <= LONGEST_RULE);
    add(property.filter(|_| event.series.is_some()).and_then(|property| examine(event, property)), findings);
}

fn examine(event: &Event<'_>, property: &Property<'_>) -> Option<Finding> {
    let (cx, text, budget) =
        (event.cx, property.value.as_str(), &mut budget(event.cx, event.view.component.span.len()));
    let recur = Recur::read(text, cx.rules.rscale_draft)?;
    // That is reported as a fault.
    (event.anchor() != Anchor::Date || recur.frequency >= Frequency::Daily).then_some(())?;
    let rule = Sampled::new(recur, text, event.timeline(), event.start.moment.local, budget);
    let shape = rule.shapes().find(|shape| cx.rules.shows(Rule::UNPORTABLE_RULE, shape.form))?;
    let span = property.value.span_of(shape.part.find(text).map_or(text, |written| written.text));
    let report = |help: &str| finding(cx, (Rule::UNPORTABLE_RULE, shape.form), span, shape.fault, help);
    if let Some(until) = Part::Until.find(text).filter(|_| shape.part == Part::Until) {
        let edits = cx.editor.change(property, &[Change::Value(until.with_separator(text), "")]);
        return Some(report("leave UNTIL out for a series without an end")?.fix(
            Safety::Unsafe,
            "remove UNTIL",
            edits,
        ));
    }
    let Some(same) = equivalent::find(&rule, budget) else {
        return report(
            "write the series as several events with plain rules, or each instance as an event of its own",
        );
    };
    let edits = cx.editor.change(property, &[Change::Value(0..text.len(), &same)]);
    let found = report(&format!("write {same}, which gives the same instances"))?;
    Some(found.fix(Safety::Safe, format!("write {same}"), edits))
}
