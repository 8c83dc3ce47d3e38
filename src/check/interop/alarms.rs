//! Alarms that are legal, but go off twice, too late, or once for a whole series.

use super::repeats::{self, Repeat};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::stamp::stamp;
use crate::check::view::View;
use crate::civil::{DAY, length_in_words};
use crate::diagnostic::{Finding, Findings, Safety};
use crate::model::{Component, Property, PropertyId, known};
use crate::time::{Anchor, Moment};
use crate::value::{DateTime, Duration};

/// The time that clients give a trigger which is to be ignored (RFC 9074 8).
const NEVER: &str = "19760401T005545Z";

/// In seconds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trigger {
    FromStart(i64),
    FromEnd(i64),
    At(i64),
}

/// An alarm that goes off at a time.
#[derive(Clone, Copy)]
struct Alarm<'a> {
    component: &'a Component<'a>,
    property: &'a Property<'a>,
    trigger: Trigger,
}

impl<'a> Alarm<'a> {
    #[inline]
    fn read(component: &'a Component<'a>) -> Option<Self> {
        let property =
            component.property(known::TRIGGER).filter(|it| !it.is_faulty() && *it.value != *NEVER)?;
        let counts_from_end = property.parameter_value(known::RELATED).is_some_and(|it| it.is("END"));
        let trigger = match Duration::read(&property.value) {
            Some(offset) if counts_from_end => Trigger::FromEnd(offset.total_seconds()),
            Some(offset) => Trigger::FromStart(offset.total_seconds()),
            None => Trigger::At(DateTime::read(&property.value)?.local),
        };
        (component.is(known::VALARM) && !component.cut_off).then_some(Self { component, property, trigger })
    }

    fn has(self, id: PropertyId) -> bool {
        self.component.property(id).is_some()
    }

    fn rings(self) -> bool {
        !self.has(known::PROXIMITY)
            && self.component.property(known::ACTION).is_some_and(|action| !action.value.is("NONE"))
    }

    /// A client has snoozed or dismissed it, so its time is no choice of the author's.
    fn is_handled(self) -> bool {
        self.has(known::RELATED_TO) || self.has(known::ACKNOWLEDGED)
    }

    /// What it does, without what clients add to keep track of it.
    fn effect(self) -> Vec<(Option<PropertyId>, String)> {
        let properties = self.component.properties.iter();
        let mut effect: Vec<_> = properties
            .filter(|it| !matches!(it.id, None | Some(known::UID | known::ACKNOWLEDGED | known::TRIGGER)))
            .map(|it| (it.id, it.value.to_ascii_lowercase()))
            .collect();
        effect.sort_unstable();
        effect
    }
}

fn alarms<'v>(view: &View<'v>) -> impl Iterator<Item = Alarm<'v>> + use<'v> {
    view.component.components.iter().filter_map(Alarm::read)
}

#[inline]
pub(super) fn check(cx: &Context<'_>, view: &View<'_>, findings: &mut Findings<'_>) {
    if !view.has_child(known::VALARM) {
        return;
    }
    let fingerprint = |alarm: Alarm<'_>| match alarm.trigger {
        Trigger::FromStart(seconds) | Trigger::FromEnd(seconds) | Trigger::At(seconds) => seconds as u64,
    };
    if view.component.components.len() > 1 && repeats::are_possible(alarms(view).map(fingerprint)) {
        repeated(cx, view, findings);
    }
    if alarms(view).any(|alarm| matches!(alarm.trigger, Trigger::At(_) | Trigger::FromStart(1..))) {
        mistimed(cx, view, findings);
    }
}

#[cold]
fn repeated(cx: &Context<'_>, view: &View<'_>, findings: &mut Findings<'_>) {
    let uid = |alarm: Alarm<'_>| alarm.component.property(known::UID).map(|uid| uid.value.to_string());
    // Two with one UID are reported as that.
    let mut uids = foldhash::HashSet::default();
    let distinct = alarms(view).filter(|&alarm| uid(alarm).is_none_or(|uid| uids.insert(uid)));
    let key = |alarm: Alarm<'_>| alarm.rings().then(|| (alarm.trigger, alarm.effect()));
    // A snooze names its alarm by UID, and would be left dangling.
    let has_snooze = alarms(view).any(|alarm| alarm.has(known::RELATED_TO));
    for Repeat { first, later } in repeats::by_key(distinct, key) {
        let message = "this alarm does the same as an earlier one, at the same time";
        let edits = if has_snooze { Vec::new() } else { cx.editor.remove(later.component.span) };
        let finding = Finding::new(Rule::REPEATED_ALARM, later.component.begin, message)
            .related(first.component.begin, "the earlier alarm");
        findings.add_to_group("", finding.fix(Safety::Unsafe, "remove the repeated alarm", edits));
    }
}

fn mistimed(cx: &Context<'_>, view: &View<'_>, findings: &mut Findings<'_>) {
    let Some(start) = stamp(cx, view, known::DTSTART).map(|start| start.moment) else { return };
    let candidates = || alarms(view).filter(|alarm| alarm.rings() && !alarm.is_handled());
    let recurs = recurs(view);
    if recurs {
        // Several fixed times may well be one for each instance.
        let mut fixed = candidates().filter(|alarm| matches!(alarm.trigger, Trigger::At(_)));
        if let (Some(alarm), None) = (fixed.next(), fixed.next()) {
            findings.add_to_group("", rings_once(cx, alarm, start));
        }
    }
    // A task's reminder may be meant for when it is overdue.
    let Some(length) = length(cx, view, start).filter(|_| view.component.is(known::VEVENT)) else { return };
    for alarm in candidates() {
        let offset = match (alarm.trigger, start.instant(&cx.zones)) {
            (Trigger::FromStart(offset), _) => offset,
            (Trigger::At(time), Some(start)) if !recurs => time - start,
            _ => continue,
        };
        // The end of an all-day event is the midnight after it.
        if offset > length || (offset == length && start.anchor == Anchor::Date) {
            findings.add_to_group("", rings_too_late(alarm, offset - length));
        }
    }
}

fn recurs(view: &View<'_>) -> bool {
    let is_single =
        |rule: &Property<'_>| rule.value.split(';').any(|part| part.eq_ignore_ascii_case("COUNT=1"));
    view.get(known::RECURRENCE_ID).is_none()
        && (view.get(known::RDATE).is_some() || view.get(known::RRULE).is_some_and(|rule| !is_single(rule)))
}

/// `None` if the end is in doubt.
fn length(cx: &Context<'_>, view: &View<'_>, start: Moment) -> Option<i64> {
    let length = if view.get(known::DTEND).is_some() {
        let end = stamp(cx, view, known::DTEND)?.moment;
        match (start.instant(&cx.zones), end.instant(&cx.zones)) {
            (Some(start), Some(end)) => end - start,
            _ => (end.anchor == start.anchor).then_some(end.local - start.local)?,
        }
    } else if view.get(known::DURATION).is_some() {
        Duration::read(&view.sound(known::DURATION)?.value)?.total_seconds()
    } else {
        return Some(if start.anchor == Anchor::Date { DAY } else { 0 });
    };
    (length > 0).then_some(length)
}

/// As the value of a TRIGGER.
fn written(seconds: i64) -> Duration {
    Duration { days: 0, seconds, has_time: true }
}

fn rings_once(cx: &Context<'_>, alarm: Alarm<'_>, start: Moment) -> Finding {
    let message = "the alarm has a fixed time, so it goes off once and not for each instance of the series";
    let finding = Finding::new(Rule::FIXED_ALARM_IN_SERIES, alarm.property.value.span(), message);
    match (alarm.trigger, start.instant(&cx.zones)) {
        (Trigger::At(time), Some(start)) if (-7 * DAY..=0).contains(&(time - start)) => {
            finding.help(format!(
                "write TRIGGER:{} for a reminder of every instance; leave it if one reminder is meant",
                written(time - start)
            ))
        }
        _ => finding,
    }
}

fn rings_too_late(alarm: Alarm<'_>, delay: i64) -> Finding {
    let message = match delay {
        0 => "the alarm goes off when the event is over".to_owned(),
        _ => format!("the alarm goes off {} after the event is over", length_in_words(delay)),
    };
    let early = match alarm.trigger {
        Trigger::FromStart(_) => format!("write TRIGGER:-{}", alarm.property.value.trim_start_matches('+')),
        _ => "give an earlier time".to_owned(),
    };
    Finding::new(Rule::ALARM_AFTER_END, alarm.property.value.span(), message).help(format!(
        "{early} for a reminder before the start, or TRIGGER;RELATED=END:{} for a follow-up",
        written(delay)
    ))
}
