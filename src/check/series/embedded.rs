//! A property written as a part of a rule, as some recurrence libraries print DTSTART.

use std::ops::Range;

use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::view::View;
use crate::civil::DAY;
use crate::diagnostic::{Finding, Safety};
use crate::edit::Change;
use crate::model::{Property, PropertyId, known};
use crate::time::Moment;
use crate::value::recur::Reading;
use crate::value::{DateTime, Duration, TimeForm};

const PROPERTIES: [PropertyId; 5] =
    [known::DTSTART, known::DTEND, known::DURATION, known::EXDATE, known::RDATE];

/// What libraries put between such a property and the rule.
const JOINTS: [&str; 3] = ["\\nRRULE:", " RRULE:", ";"];

struct Embedded<'t> {
    id: PropertyId,
    /// With the leading `;`, or empty.
    parameters: &'t str,
    value: &'t str,
    range: Range<usize>,
    /// With what joins it to the rule.
    removal: Range<usize>,
}

/// A `NAME=value` or `NAME;parameter:value` at `start`, if the name is a property's and the value suits it.
fn read<'t>(cx: &Context<'_>, text: &'t str, start: usize) -> Option<Embedded<'t>> {
    let (name, rest) = text[start..].split_at(text[start..].find(['=', ':', ';'])?);
    let id =
        PROPERTIES.into_iter().find(|&id| cx.rules.property(id).about.name.eq_ignore_ascii_case(name))?;
    let (parameters, rest) = match rest.starts_with(';') {
        true => rest.split_once(':').filter(|(parameters, _)| parameters.matches(';').count() <= 2)?,
        false => ("", &rest[1..]),
    };
    let (value, rest) = rest.split_at(rest.find(['\\', ' ', ';']).unwrap_or(rest.len()));
    let is_sound = match id {
        known::DURATION => Duration::read(value).is_some(),
        _ => value.split(',').all(|item| DateTime::read(item).is_some()),
    };
    let end = text.len() - rest.len();
    let removal = match JOINTS.iter().find(|&joint| rest.starts_with(joint)) {
        Some(joint) => start..end + joint.len(),
        None => start.saturating_sub(1)..end,
    };
    is_sound.then_some(Embedded { id, parameters, value, range: start..end, removal })
}

/// The findings for a rule that is otherwise sound. `rule` is that of its first fault.
#[cold]
pub(super) fn findings(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    rule: Rule,
) -> Option<Vec<Finding>> {
    const MOST_PARTS: usize = 32;
    let text = property.value.as_str();
    let starts = std::iter::once(0).chain(text.match_indices(';').map(|(at, _)| at + 1)).take(MOST_PARTS);
    let (mut found, mut rest, mut kept_from) = (Vec::new(), String::new(), 0);
    for start in starts {
        let Some(embedded) = read(cx, text, start).filter(|_| start >= kept_from) else { continue };
        rest.push_str(text.get(kept_from..embedded.removal.start).unwrap_or_default());
        kept_from = embedded.removal.end;
        found.push(embedded);
    }
    rest.push_str(&text[kept_from..]);
    if found.is_empty() || (!rest.is_empty() && Reading::new(&rest, cx.rules.rscale_draft).is_partial) {
        return None;
    }
    Some(found.into_iter().map(|embedded| finding(cx, view, property, rule, embedded)).collect())
}

fn finding(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    rule: Rule,
    embedded: Embedded<'_>,
) -> Finding {
    let name = &cx.rules.property(embedded.id).about.name;
    let message = format!("{name} is a property of its own, not a part of a rule");
    let finding = Finding::new(rule, property.value.slice(embedded.range.clone()).span(), message);
    let removal = match embedded.removal.len() == property.value.len() {
        true => cx.editor.remove(property.span),
        false => cx.editor.change(property, &[Change::Value(embedded.removal.clone(), "")]),
    };
    let is_list = matches!(embedded.id, known::EXDATE | known::RDATE);
    match view.get(embedded.id).filter(|_| !is_list) {
        Some(own) if embedded.says_the_same(cx, own) => finding
            .help(format!("remove it, as the {name} property says the same"))
            .fix(Safety::Unsafe, format!("remove {name} from the rule"), removal),
        _ if embedded.may_end_the_series(view) => finding.help(
            "rename it UNTIL if it ends the series, or make it a property if it ends the first instance",
        ),
        Some(own) => finding
            .related(own.value.span(), "this differs")
            .help(format!("remove it, and give the {name} property whichever value is right")),
        None => {
            let line = embedded.as_line(name);
            let addition = cx.editor.add_property(view.component, &line);
            let is_whole = !removal.is_empty() && !addition.is_empty();
            let edits = if is_whole { [removal, addition].concat() } else { Vec::new() };
            finding.help(format!("remove it, and add {line}")).fix(
                Safety::Unsafe,
                format!("move {name} out of the rule"),
                edits,
            )
        }
    }
}

impl Embedded<'_> {
    fn as_line(&self, name: &str) -> String {
        let first = self.value.split(',').next().and_then(DateTime::read);
        let is_bare_date = self.parameters.is_empty() && first.is_some_and(|it| it.form == TimeForm::Date);
        format!("{name}{}:{}", if is_bare_date { ";VALUE=DATE" } else { self.parameters }, self.value)
    }

    fn may_end_the_series(&self, view: &View<'_>) -> bool {
        let start = view.get(known::DTSTART).and_then(|start| DateTime::read(&start.value));
        let length = start.zip(DateTime::read(self.value)).map(|(start, end)| end.local - start.local);
        self.id == known::DTEND && length.is_none_or(|length| length > DAY)
    }

    /// Libraries that know no zones print the start in UTC, its local digits with a Z, or only its day.
    fn says_the_same(&self, cx: &Context<'_>, property: &Property<'_>) -> bool {
        let (Some(own), Some(copy)) = (Moment::of(property, &cx.zones), DateTime::read(self.value)) else {
            return property.value.is(self.value);
        };
        let zone = self.parameters.split(';').find_map(|parameter| parameter.strip_prefix("TZID="));
        let own_zone = property.parameter_value(known::TZID_PARAMETER);
        match copy.form {
            _ if zone.is_some_and(|zone| own_zone.is_none_or(|own| !own.is(zone))) => false,
            TimeForm::Date => own.local.div_euclid(DAY) == copy.local.div_euclid(DAY),
            _ => own.local == copy.local || own.instant(&cx.zones) == Some(copy.local),
        }
    }
}
