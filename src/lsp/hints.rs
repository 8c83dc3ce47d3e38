//! Inlay hints: a date's weekday, an event's length and last day, and a rule in words.

use gen_lsp_types::{InlayHint, Label, Range};

use super::document::Document;
use crate::base::span::Span;
use crate::civil::{DAY, clock, length_in_words, weekday_name};
use crate::edit::Editor;
use crate::expand::rule_in_words;
use crate::model::{Component, Property, Syntax, known};
use crate::rules::RuleSet;
use crate::time::{Anchor, Moment, Zones};
use crate::value::{DateTime, Duration, ValueType};

pub(super) struct Hint {
    pub after: Span,
    pub words: String,
}

pub(super) fn in_range(document: &Document, range: Range) -> Vec<InlayHint> {
    let [start, end] = [range.start, range.end].map(|at| document.offset(at).saturating_sub(document.mark()));
    let wanted = Span::new(start.min(end), end);
    let hints = document.with_model(document.text(), |calendars, editor| {
        let mut hints = Vec::new();
        for calendar in calendars {
            collect(editor, &Zones::new(&calendar.root, editor.rules), &calendar.root, wanted, &mut hints);
        }
        Some(hints)
    });
    let convert = |Hint { after, words }| InlayHint {
        position: document.span_range(after).end,
        label: Label::String(words),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    hints.into_iter().flatten().map(convert).collect()
}

fn collect(
    editor: Editor<'_>,
    zones: &Zones,
    component: &Component<'_>,
    wanted: Span,
    hints: &mut Vec<Hint>,
) {
    let touches = |span: Span| span.start <= wanted.end && wanted.start <= span.end;
    for property in component.properties.iter().filter(|property| touches(property.span)) {
        let placed = of_property(editor.rules, zones, component, property)
            .into_iter()
            .map(|hint| Hint { after: Span::at(end_of_value(editor, hint.after)), ..hint });
        hints.extend(placed.filter(|hint| touches(hint.after)));
    }
    for child in component.components.iter().filter(|child| touches(child.span) || child.cut_off) {
        collect(editor, zones, child, wanted, hints);
    }
}

/// After the quote or end tag, where a hint cannot be taken for a part of the value.
fn end_of_value(editor: Editor<'_>, value: Span) -> usize {
    let rest = &editor.text[value.end()..];
    value.end()
        + match editor.syntax {
            Syntax::Jcal => usize::from(rest.starts_with('"')),
            Syntax::Xcal | Syntax::OldXcal if rest.starts_with("</") => rest.find('>').map_or(0, |at| at + 1),
            _ => 0,
        }
}

pub(super) fn of_property(
    rules: &RuleSet,
    zones: &Zones,
    component: &Component<'_>,
    property: &Property<'_>,
) -> Vec<Hint> {
    let value = property.value;
    let is_bookkeeping = matches!(property.id, Some(known::DTSTAMP | known::CREATED | known::LAST_MODIFIED));
    let whole = |words: Option<String>, after| Vec::from_iter(words.map(|words| Hint { after, words }));
    match rules.value_type(property) {
        _ if property.is_faulty() || is_bookkeeping => Vec::new(),
        Some(ValueType::Recur) => {
            let words = rule_in_words(&value, rules.rscale_draft);
            whole(
                words.map(|words| if property.is(known::EXRULE) { format!("not {words}") } else { words }),
                property.span,
            )
        }
        Some(ValueType::Duration) if property.is(known::DURATION) && !component.is(known::VALARM) => {
            whole(of_duration(zones, component, property), value.span())
        }
        Some(ValueType::Date | ValueType::DateTime | ValueType::Period) => {
            let hint = |item: &str| {
                let weekday = weekday_name(DateTime::read(item.split('/').next()?)?.local);
                let words = match property.id {
                    Some(known::DTEND) => of_end(zones, component, property),
                    Some(known::DTSTART) if is_one_whole_day(zones, component) => {
                        Some(format!("{weekday}, all day"))
                    }
                    _ => None,
                };
                Some(Hint { after: value.span_of(item), words: words.unwrap_or_else(|| weekday.to_owned()) })
            };
            value.as_str().split(',').filter_map(hint).collect()
        }
        _ => Vec::new(),
    }
}

fn start_of(zones: &Zones, component: &Component<'_>) -> Option<Moment> {
    Moment::of(component.property(known::DTSTART).filter(|start| !start.is_faulty())?, zones)
}

/// An event on a date, with no end, takes that day (RFC 5545 3.6.1).
fn is_one_whole_day(zones: &Zones, component: &Component<'_>) -> bool {
    component.is(known::VEVENT)
        && start_of(zones, component).is_some_and(|start| start.anchor == Anchor::Date)
        && [known::DTEND, known::DURATION].into_iter().all(|id| component.property(id).is_none())
}

fn of_end(zones: &Zones, component: &Component<'_>, property: &Property<'_>) -> Option<String> {
    let (start, end) = (start_of(zones, component)?, Moment::of(property, zones)?);
    let length = match (start.instant(zones), end.instant(zones)) {
        (Some(start), Some(end)) => end - start,
        _ if start.anchor == end.anchor && start.anchor != Anchor::UnknownZone => end.local - start.local,
        _ => return None,
    };
    match start.anchor {
        Anchor::Date => whole_days(start, length),
        _ => Some(format!("{}, {}", weekday_name(end.local), lasts(length)?)),
    }
}

fn of_duration(zones: &Zones, component: &Component<'_>, property: &Property<'_>) -> Option<String> {
    let length = Duration::read(&property.value)?.total_seconds();
    match start_of(zones, component) {
        Some(start) if start.anchor == Anchor::Date && component.is(known::VEVENT) => {
            whole_days(start, length)
        }
        _ => lasts(length),
    }
}

/// The end is exclusive, which is the commonest mistake in calendars written by hand.
fn whole_days(start: Moment, length: i64) -> Option<String> {
    const LONGEST: i64 = 10_000 * 366 * DAY;
    let lasts = lasts(length).filter(|_| length % DAY == 0 && length < LONGEST)?;
    Some(format!("last day {}, {lasts}", Moment { local: start.local + length - DAY, ..start }.spoken()))
}

fn lasts(length: i64) -> Option<String> {
    let (hours, minutes, seconds) = clock(length);
    // The words name only the two largest units.
    let units = [length >= DAY, hours > 0, minutes > 0, seconds > 0].into_iter().filter(|&has| has).count();
    (length > 0).then(|| format!("lasts {}{}", if units > 2 { "over " } else { "" }, length_in_words(length)))
}
