//! One instance, and the component that it takes its details from.

use super::placement::{Placed, end_of};
use super::time::Time;
use super::window::Window;
use crate::base::span::Span;
use crate::time::moment::{Anchor, Moment};
use crate::time::series::Length;
use crate::time::timeline::Timeline;
use crate::time::zone::Zones;

pub(crate) struct Instance<'a, T> {
    pub item: &'a T,
    pub start: Time,
    pub end: Option<Time>,
    /// The clock of its start.
    pub anchor: Anchor,
    /// The item of an RDATE that gives it.
    pub listed: Option<Span>,
    /// That item gives its length too.
    pub is_period: bool,
}

impl<T> Clone for Instance<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Instance<'_, T> {}

impl<'a, T: Placed> Instance<'a, T> {
    pub fn new(item: &'a T, at: Moment, zones: &Zones) -> Self {
        let (start, end) = item.placement().times(at, zones);
        Self { item, start, end, anchor: at.anchor, listed: None, is_period: false }
    }

    pub(super) fn with_period(self, at: Moment, length: Length, zones: &Zones) -> Self {
        let (start, end) = (Time::of(at, zones), Some(end_of(at, length, at, zones)));
        Self { start, end, anchor: at.anchor, is_period: true, ..self }
    }

    pub fn is_in(&self, window: &Window) -> bool {
        window.to.is_none_or(|to| to.distance_to(self.start) < 0)
            && window.from.is_none_or(|from| {
                from.distance_to(self.start) >= 0 || self.end.is_some_and(|end| from.distance_to(end) > 0)
            })
    }

    /// In seconds.
    pub fn length(&self) -> Option<i64> {
        Some(self.end?.order() - self.start.order())
    }

    /// How far the clock of its start moves while it lasts.
    pub fn length_on_clock(&self, zones: &Zones) -> Option<i64> {
        Some(Timeline { anchor: self.anchor, zones }.local(self.end?.order()) - self.start.local())
    }
}
