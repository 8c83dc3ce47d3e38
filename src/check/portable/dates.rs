//! RDATE, which few readers apply in full, and the EXDATEs that one overlooks.

use foldhash::HashSet;

use super::event::Event;
use super::report::{add, finding};
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::index::{Entry, Index};
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::model::{Property, known};
use crate::time::{Anchor, Length, Moment, Series, Timeline, same_form};

/// The most text that a fix adds for one event.
const MOST_COPIED_BYTES: usize = 64 * 1024;

/// Findings with their UIDs. They wait until it is known which series have overrides, as moving an
/// instance into an event of its own would cut it off from its override.
#[derive(Default)]
pub(crate) struct Deferred(Vec<(String, Finding)>);

/// An instance that only an RDATE gives.
struct Added {
    key: i64,
    length: Option<Length>,
}

pub(super) fn check(event: &Event<'_>, deferred: &mut Deferred, findings: &mut Findings<'_>) {
    let Some(series) = event.series else { return };
    if let Some(found) = added_dates(event, series) {
        deferred.0.push((event.view.get(known::UID).map_or("", |uid| uid.value.as_str()).to_owned(), found));
    }
    if series.is_partial {
        return;
    }
    add(
        if event.repeats() { overlooked_exclusion(event, series) } else { idle_exclusion(event, series) },
        findings,
    );
}

pub(super) fn report(deferred: &[Deferred], indexes: &[Index], findings: &mut Findings<'_>) {
    let entries = indexes.iter().flat_map(Index::entries);
    let overridden: HashSet<&str> =
        entries.filter(|entry| entry.record.is_override).map(Entry::uid).collect();
    for (uid, found) in deferred.iter().flat_map(|deferred| &deferred.0) {
        let fix = found.fix.clone().filter(|_| !overridden.contains(uid.as_str()));
        findings.add(Finding { fix, ..found.clone() });
    }
}

fn added_dates(event: &Event<'_>, series: &Series) -> Option<Finding> {
    let (first, _) = series.added.first()?;
    // A date beside a time is reported as that.
    (first.moment.anchor != Anchor::Date || event.anchor() == Anchor::Date).then_some(())?;
    let (zones, timeline) = (&event.cx.zones, event.timeline());
    let by_rule = Series { added: Vec::new(), ..series.clone() };
    let (mut given, mut exclusions) = (by_rule.instances(zones), series.exclusions(zones));
    let (mut added, mut has_repeat, mut is_fixable) = (Vec::new(), false, !series.is_partial);
    for &(listed, length) in &series.added {
        let (key, budget) = (series.likely_key(listed.moment, zones), &mut *event.budget.borrow_mut());
        is_fixable &= same_form(listed.moment.anchor, event.anchor());
        if exclusions.has(timeline.local(key), key, budget).ok()? {
            continue;
        } else if given.has_key(key, budget).ok()? {
            has_repeat = true;
            is_fixable &= length.is_none();
        } else {
            added.push(Added { key, length });
        }
    }
    let separate = "write each added instance as an event with a UID of its own";
    let (form, message, help) = match (added.is_empty(), has_repeat || event.has_rule()) {
        _ if series.added.iter().any(|(_, length)| length.is_some()) => {
            ("period", "RDATE lists periods", separate)
        }
        (false, false) => ("alone", "the event repeats by RDATE alone", separate),
        (false, true) => ("added", "RDATE adds instances to the series", separate),
        _ if has_repeat && event.has_rule() => {
            ("repeat", "RDATE repeats an instance of the rule", "remove it")
        }
        _ => return None,
    };
    let found = finding(event.cx, (Rule::UNPORTABLE_RDATE, form), first.span, message, help)?;
    let title = if added.is_empty() { "remove RDATE" } else { "write an event for each added instance" };
    let edits = is_fixable.then(|| separated(event, added)).flatten().unwrap_or_default();
    Some(found.fix(Safety::Unsafe, title, edits))
}

/// Removes the RDATEs, and puts a copy of the event after it for each instance that they added.
fn separated(event: &Event<'_>, mut added: Vec<Added>) -> Option<Vec<Edit>> {
    let (editor, span, start) = (event.cx.editor, event.view.component.span, event.start.moment.local);
    // Without a rule, the EXDATEs go too.
    let is_start_kept = event.has_rule() || event.first_in(start..start + 1).is_some();
    (is_start_kept && added.len() * span.len() <= MOST_COPIED_BYTES).then_some(())?;
    added.sort_by_key(|instance| (instance.key, instance.length.is_none()));
    added.dedup_by_key(|instance| instance.key);
    let is_spent = |it: &&Property<'_>| it.is(known::RDATE) || (it.is(known::EXDATE) && !event.has_rule());
    let spent = event.view.component.properties.iter().filter(is_spent);
    let mut edits: Vec<Edit> = spent.flat_map(|property| editor.remove(property.span)).collect();
    let ending = if editor.text[span.range()].contains("\r\n") { "\r\n" } else { "\n" };
    let copies = added.iter().map(|instance| Some(ending.to_owned() + &copy(event, instance, ending)?));
    edits.push(Edit::insert(span.end(), copies.collect::<Option<String>>()?));
    Some(edits)
}

fn copy(event: &Event<'_>, instance: &Added, ending: &str) -> Option<String> {
    let (editor, timeline, component) = (event.cx.editor, event.timeline(), event.view.component);
    let start = timeline.moment(timeline.local(instance.key));
    // A local time cannot name the second pass of an overlap.
    (timeline.key(start.local) == instance.key).then_some(())?;
    let uid = event.view.sound(known::UID)?.value.span();
    let mut edits = vec![
        Edit::insert(uid.end(), format!("-{}", start.written())),
        Edit::replace(event.start.property.value.span(), start.written()),
    ];
    if let Some(length) = instance.length {
        let line = match length {
            Length::Until(end) => format!("DURATION:PT{}S", timeline.likely_key(end) - instance.key),
            Length::Lasting(duration) if duration.days == 0 => format!("DURATION:PT{}S", duration.seconds),
            Length::Lasting(duration) => format!("DURATION:P{}DT{}S", duration.days, duration.seconds),
        };
        edits.push(match event.ending() {
            Some(own) => Edit::replace(own.span, line),
            None => Edit::insert(event.start.property.span.end(), format!("{ending}{line}")),
        });
    } else if let Some(end) = event.end {
        let (clock, key) = (Timeline { anchor: end.moment.anchor, ..timeline }, event.end_of(start.local));
        (clock.key(clock.local(key)) == key).then_some(())?;
        edits.push(Edit::replace(
            end.property.value.span(),
            Moment { local: clock.local(key), ..end.moment }.written(),
        ));
    }
    let of_series = [known::RRULE, known::EXRULE, known::RDATE, known::EXDATE];
    edits
        .extend(of_series.into_iter().flat_map(|id| component.all(id)).flat_map(|it| editor.remove(it.span)));
    edited(editor.text, component.span, edits)
}

/// `None` if edits overlap or leave the span, as removing the last line of an event without END does.
fn edited(text: &str, span: Span, mut edits: Vec<Edit>) -> Option<String> {
    edits.sort_by_key(|edit| edit.span);
    let (mut new, mut from) = (String::new(), span.start());
    for edit in edits {
        new.extend([text.get(from..edit.span.start())?, &edit.text]);
        from = edit.span.end();
    }
    Some(new + text.get(from..span.end())?)
}

fn idle_exclusion(event: &Event<'_>, series: &Series) -> Option<Finding> {
    let (first, start) = (series.excluded.first()?, event.start.moment.local);
    event.first_in(start..start + 1)?;
    let message = "the event has an EXDATE, but does not repeat";
    let help = "give the event its rule, or remove the EXDATE";
    finding(event.cx, (Rule::UNPORTABLE_EXDATE, "without-rule"), first.span, message, help)
}

/// ical.js holds each instance against one EXDATE only, so it falls behind after one that removes nothing.
fn overlooked_exclusion(event: &Event<'_>, series: &Series) -> Option<Finding> {
    let (timeline, budget) = (event.timeline(), &mut *event.budget.borrow_mut());
    let mut keys: Vec<_> =
        series.excluded.iter().map(|it| (timeline.likely_key(it.moment), it.span)).collect();
    keys.sort_unstable();
    let (mut instances, mut from, mut next) = (series.instances(timeline.zones), i64::MIN, 0);
    while next + 1 < keys.len() {
        let local = instances.first_between(from, timeline.local(keys[keys.len() - 1].0), budget).ok()??;
        let (key, (held, stray)) = (timeline.key(local), keys[next]);
        if let Ok(own) = keys.binary_search_by_key(&key, |&(key, _)| key)
            && held < key
        {
            let message = "this EXDATE comes right after one that removes nothing";
            let help = "correct the other EXDATE, or remove it";
            let found =
                finding(event.cx, (Rule::UNPORTABLE_EXDATE, "after-stray"), keys[own].1, message, help)?;
            return Some(found.related(stray, "this removes nothing"));
        }
        (from, next) = (local + 1, next + usize::from(held <= key));
    }
    None
}
