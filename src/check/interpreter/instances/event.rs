//! What is kept of an event, task or journal entry for the constraints about time.

use crate::base::clean::brief;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::plan::conditions::{Place, applies};
use crate::check::view::View;
use crate::diagnostic::Findings;
use crate::model::{Property, PropertyId, known};
use crate::rules::{Assertion, Constraint, RuleSet, TimeAssertion};
use crate::time::instances::{Instance, Placed, Placement};
use crate::time::{Anchor, Length, Zones};
use crate::value::text;

pub(in crate::check) struct Event {
    pub(super) placement: Placement,
    uid: Option<Box<str>>,
    /// Unescaped and cut short. It is kept only if the event may overlap another.
    pub(super) summary: Option<Box<str>>,
    pub(super) name: &'static str,
    /// "event", "task" or "entry".
    pub(super) noun: &'static str,
    pub(super) spans: Spans,
    /// In order. A cancelled event has none.
    pub(super) demands: Vec<Demand>,
    pub(super) bookings: Vec<Booking>,
}

/// Of values, apart from the first.
pub(super) struct Spans {
    pub whole: Span,
    pub start: Span,
    /// DTEND, DUE or DURATION.
    pub end: Option<Span>,
    pub rule: Option<Span>,
}

/// An assertion whose conditions the event meets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Demand {
    constraint: usize,
    assertion: usize,
}

/// A room, person or thing that the event takes up.
pub(super) struct Booking {
    pub demand: Demand,
    /// Unescaped. Empty for `no-overlap: true`.
    pub item: Box<str>,
}

impl Demand {
    pub fn constraint(self, rules: &RuleSet) -> &Constraint {
        &rules.constraints[self.constraint]
    }

    pub fn assertion(self, rules: &RuleSet) -> &TimeAssertion {
        match &self.constraint(rules).assertions[self.assertion] {
            Assertion::Time(assertion) => assertion,
            _ => unreachable!("a demand is made only of an assertion about time"),
        }
    }

    pub fn rule(self, rules: &RuleSet) -> Rule {
        self.constraint(rules).rule.unwrap_or(self.assertion(rules).rule())
    }

    pub fn shares_constraint(self, other: Self) -> bool {
        self.constraint == other.constraint
    }
}

impl Placed for Event {
    fn placement(&self) -> &Placement {
        &self.placement
    }

    fn uid(&self) -> Option<&str> {
        self.uid.as_deref()
    }
}

impl Event {
    /// `None` if nothing is asked of it, and it has no say in the instances of another component.
    pub fn of(cx: &Context<'_>, view: &View<'_>, findings: &Findings<'_>) -> Option<Self> {
        let (name, noun) = match view.component.id? {
            _ if cx.calendar.get(known::METHOD).is_some_and(|method| method.value.is("CANCEL")) => {
                return None;
            }
            known::VEVENT => ("VEVENT", "event"),
            known::VTODO => ("VTODO", "task"),
            known::VJOURNAL => ("VJOURNAL", "entry"),
            _ => return None,
        };
        let mut event = Self {
            placement: Placement::read(view.component, &cx.zones, cx.rules.rscale_draft).0,
            uid: view.get(known::UID).map(|uid| uid.value.as_str().into()),
            summary: None,
            name,
            noun,
            spans: Spans::of(view),
            demands: Vec::new(),
            bookings: Vec::new(),
        };
        if !event.placement.is_cancelled {
            // A waived event is left out altogether, so that a waiver covers either side of an overlap.
            let wanted = demands_on(cx, view).filter(|demand| findings.wants(demand.rule(cx.rules)));
            wanted.for_each(|demand| event.add(cx, view, demand));
            event.demands.sort_unstable();
        }
        if !event.bookings.is_empty() {
            let summary = view.get(known::SUMMARY).filter(|summary| !summary.value.is_empty());
            event.summary = summary.map(|it| brief(&text::unescape(&it.value)).into());
        }
        let is_part_of_series = event.placement.recurs() || event.placement.recurrence_id.is_some();
        (event.is_asked_about() || is_part_of_series).then_some(event)
    }

    pub(super) fn is_asked_about(&self) -> bool {
        !self.demands.is_empty() || !self.bookings.is_empty()
    }

    pub(super) fn has(&self, demand: Demand) -> bool {
        self.demands.binary_search(&demand).is_ok()
    }

    fn add(&mut self, cx: &Context<'_>, view: &View<'_>, demand: Demand) {
        match demand.assertion(cx.rules) {
            TimeAssertion::NoOverlap(_) if !takes_up_time(view, demand.constraint(cx.rules)) => {}
            TimeAssertion::NoOverlap(None) => self.bookings.push(Booking { demand, item: "".into() }),
            TimeAssertion::NoOverlap(Some(id)) => {
                self.bookings.extend(booked_items(cx, view, *id).map(|item| Booking { demand, item }));
            }
            limit @ (TimeAssertion::MinLength(_) | TimeAssertion::MaxLength(_))
                if !has_sound_length(view)
                    || self.ends_before_start(&cx.zones)
                    || self.always_keeps_to(limit, &cx.zones) => {}
            _ => self.demands.push(demand),
        }
    }

    /// That has been reported.
    fn ends_before_start(&self, zones: &Zones) -> bool {
        match (&self.placement.series, self.placement.length) {
            (Some(series), Some(Length::Until(end))) => {
                let timeline = series.timeline(zones);
                timeline.likely_key(end) < timeline.key(series.start.local)
            }
            (_, Some(Length::Lasting(duration))) => duration.total_seconds() < 0,
            _ => false,
        }
    }

    /// Whether the first instance shows that all have an allowed length, so that none need be followed.
    fn always_keeps_to(&self, limit: &TimeAssertion, zones: &Zones) -> bool {
        let (TimeAssertion::MinLength(allowed) | TimeAssertion::MaxLength(allowed), Some(series)) =
            (limit, &self.placement.series)
        else {
            return false;
        };
        let has_days =
            allowed.days != 0 || matches!(self.placement.length, Some(Length::Lasting(own)) if own.days != 0);
        let varies = has_days && matches!(series.start.anchor, Anchor::Zone(_));
        !varies
            && series.added.iter().all(|(_, period)| period.is_none())
            && !breaks_length(&Instance::new(self, series.start, zones), limit, zones)
    }
}

/// The days of a limit follow the clock, as those of a DURATION do, and its hours are exact.
pub(super) fn breaks_length(instance: &Instance<'_, Event>, limit: &TimeAssertion, zones: &Zones) -> bool {
    let length = |days| if days == 0 { instance.length() } else { instance.length_on_clock(zones) };
    match limit {
        TimeAssertion::MinLength(least) => length(least.days).is_some_and(|it| it < least.total_seconds()),
        TimeAssertion::MaxLength(most) => length(most.days).is_some_and(|it| it > most.total_seconds()),
        _ => false,
    }
}

impl Spans {
    fn of(view: &View<'_>) -> Self {
        let first = |ids: &[PropertyId]| ids.iter().find_map(|&id| view.get(id)).map(|it| it.value.span());
        Self {
            whole: view.component.span,
            start: first(&[known::DTSTART, known::DUE, known::RECURRENCE_ID]).unwrap_or(view.component.begin),
            end: first(&[known::DTEND, known::DUE, known::DURATION]),
            rule: first(&[known::RRULE]),
        }
    }
}

fn demands_on<'v>(cx: &'v Context<'_>, view: &'v View<'v>) -> impl Iterator<Item = Demand> + 'v {
    let planned = view.component.id.iter().flat_map(|&id| &cx.plan(id).on_instances).copied();
    let place = Place { view, property: None };
    planned
        .filter(move |&index| applies(cx.rules, &cx.calendar, &cx.rules.constraints[index], place))
        .flat_map(|constraint| {
            let assertions = cx.rules.constraints[constraint].assertions.iter().enumerate();
            let about_time = assertions.filter(|(_, assertion)| matches!(assertion, Assertion::Time(_)));
            about_time.map(move |(assertion, _)| Demand { constraint, assertion })
        })
}

/// A task that is only due has no length, and a faulty end has been reported.
fn has_sound_length(view: &View<'_>) -> bool {
    let mut ends = [known::DTEND, known::DUE, known::DURATION].into_iter().filter_map(|id| view.get(id));
    view.sound(known::DTSTART).is_some() && !view.component.cut_off && !ends.any(Property::is_faulty)
}

/// Tasks and journal entries do so only for a constraint that names them.
fn takes_up_time(view: &View<'_>, constraint: &Constraint) -> bool {
    (view.component.is(known::VEVENT) || !constraint.components.is_empty())
        && !view.get(known::TRANSP).is_some_and(|transparency| transparency.value.is("TRANSPARENT"))
}

fn booked_items<'v>(
    cx: &Context<'_>,
    view: &View<'v>,
    id: PropertyId,
) -> impl Iterator<Item = Box<str>> + use<'v> {
    let is_list = cx.rules.property(id).list;
    let present = view.all(id).filter(|property| !is_absent_attendee(property));
    let items = present.flat_map(move |property| text::items(property.value.as_str(), is_list));
    items.map(|item| Box::<str>::from(text::unescape(item).trim())).filter(|item| !item.is_empty())
}

fn is_absent_attendee(property: &Property<'_>) -> bool {
    let says = |id, word| property.parameter_value(id).is_some_and(|value| value.is(word));
    property.is(known::ATTENDEE)
        && (says(known::PARTSTAT, "DECLINED")
            || says(known::PARTSTAT, "DELEGATED")
            || says(known::ROLE, "NON-PARTICIPANT"))
}
