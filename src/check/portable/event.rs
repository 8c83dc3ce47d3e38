//! An event's times, and the search for its instances in a stretch of time.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::LazyLock;

use crate::check::context::Context;
use crate::check::stamp::{Stamp, Timing};
use crate::check::view::View;
use crate::check::work::budget;
use crate::civil::DAY;
use crate::diagnostic::{Finding, Safety};
use crate::model::{Property, known};
use crate::readers::VIEWER_ZONE;
use crate::time::recurrence::{Budget, LAST_TIME};
use crate::time::zone::database::Database;
use crate::time::zone::{Clock, Shift};
use crate::time::{Anchor, Series, Timeline};
use crate::value::Duration;

/// How far a series is followed.
const HORIZON: i64 = 5 * 366 * DAY;

pub(super) static VIEWER: LazyLock<&Clock> = LazyLock::new(|| {
    Database::built_in().named(VIEWER_ZONE).expect("the readers ran in a zone of the database").clock()
});

pub(super) struct Event<'e> {
    pub cx: &'e Context<'e>,
    pub view: &'e View<'e>,
    pub start: Stamp<'e>,
    pub end: Option<Stamp<'e>>,
    pub duration: Option<(Duration, &'e Property<'e>)>,
    pub series: Option<&'e Series>,
    pub budget: RefCell<Budget>,
}

impl<'e> Event<'e> {
    /// `None` for other components, and without a sound start.
    pub fn new(
        cx: &'e Context<'e>,
        view: &'e View<'e>,
        timing: &Timing<'e>,
        series: Option<&'e Series>,
    ) -> Option<Self> {
        let start = timing.start.filter(|_| view.component.is(known::VEVENT))?;
        let duration = view.sound(known::DURATION).and_then(|it| Some((Duration::read(&it.value)?, it)));
        let budget = RefCell::new(budget(cx, view.component.span.len()));
        Some(Self { cx, view, start, end: timing.end, duration, series, budget })
    }

    pub fn anchor(&self) -> Anchor {
        self.start.moment.anchor
    }

    pub fn timeline(&self) -> Timeline<'e> {
        Timeline { anchor: self.anchor(), zones: &self.cx.zones }
    }

    pub fn has_rule(&self) -> bool {
        self.series.is_some_and(|series| !series.rules.is_empty())
    }

    pub fn repeats(&self) -> bool {
        self.has_rule() || self.series.is_some_and(|series| !series.added.is_empty())
    }

    pub fn is_in_series(&self) -> bool {
        self.repeats() || self.view.get(known::RECURRENCE_ID).is_some()
    }

    /// A finding on the DURATION of an all-day event, with the help and the fix to write DTEND.
    pub fn with_end_date(&self, finding: impl FnOnce(&str) -> Option<Finding>) -> Option<Finding> {
        let (_, property) = self.duration.filter(|_| self.end.is_none())?;
        let end = Some(self.start.moment.local + self.length().max(DAY)).filter(|&end| end <= LAST_TIME)?;
        let line = format!("DTEND;VALUE=DATE:{}", self.timeline().moment(end).written());
        let (help, edits) = (format!("write {line}"), self.cx.editor.replace_property(property.span, &line));
        Some(finding(&help)?.fix(Safety::Safe, help, edits))
    }

    /// The DTEND or DURATION, if it is sound.
    pub fn ending(&self) -> Option<&'e Property<'e>> {
        self.end.map(|end| end.property).or(self.duration.map(|(_, property)| property))
    }

    /// The key of the end of the instance that starts at a local time.
    pub fn end_of(&self, local: i64) -> i64 {
        let timeline = self.timeline();
        match (self.end, self.duration) {
            (Some(end), _) => {
                timeline.key(local) + timeline.likely_key(end.moment) - timeline.key(self.start.moment.local)
            }
            (_, Some((duration, _))) => {
                let days = duration.days.clamp(0, LAST_TIME / DAY);
                timeline.key(local + days * DAY) + duration.seconds.clamp(0, LAST_TIME)
            }
            _ => timeline.key(local),
        }
    }

    /// In seconds, for the first instance.
    pub fn length(&self) -> i64 {
        let start = self.start.moment.local;
        (self.end_of(start) - self.timeline().key(start)).max(0)
    }

    /// The first instance that starts within these local times, and is not excluded.
    pub fn first_in(&self, locals: Range<i64>) -> Option<i64> {
        let Some(series) = self.series else {
            return Some(self.start.moment.local).filter(|start| locals.contains(start));
        };
        let (zones, budget) = (&self.cx.zones, &mut *self.budget.borrow_mut());
        budget.spend((series.added.len() + series.excluded.len()) as u64).ok()?;
        let (mut instances, mut exclusions) = (series.instances(zones), series.exclusions(zones));
        let mut from = locals.start;
        loop {
            let local = instances.first_between(from, locals.end - 1, budget).ok()??;
            if !exclusions.has(local, instances.timeline.key(local), budget).ok()? {
                return Some(local);
            }
            from = local + 1;
        }
    }

    /// The changes of a clock that may come near one of its instances.
    pub fn shifts<'c>(&self, clock: &'c Clock) -> impl Iterator<Item = Shift> + use<'c> {
        let start = self.start.moment.local;
        let last = start + if self.repeats() { HORIZON } else { 0 } + self.length().min(HORIZON);
        let times = start - 2 * DAY..last + 2 * DAY;
        let shifts = clock.stretches(times.start, times.end).flat_map(|stretch| &stretch.shifts);
        shifts.copied().filter(move |shift| times.contains(&shift.at))
    }
}
