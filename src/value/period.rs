//! PERIOD (RFC 5545 3.3.9).

use super::date_time::DateTime;
use super::duration::Duration;
use super::fault::{Fault, Parsed};
use crate::base::quote;
use crate::catalog::Rule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Period {
    pub start: DateTime,
    pub end: PeriodEnd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PeriodEnd {
    At(DateTime),
    After(Duration),
}

impl Period {
    pub fn parse(text: &str) -> Parsed<Self> {
        let fault = |cause: &str| {
            Fault::new(
                Rule::INVALID_PERIOD,
                0..text.len(),
                format!("{} is not a period: {cause}", quote(text)),
            )
        };
        let (first, second) =
            text.split_once('/').ok_or_else(|| fault("it needs a start, a `/`, and an end or a duration"))?;
        let start = DateTime::parse_date_time(first)?;
        let end = match second.starts_with(['P', 'p', '+', '-']) {
            true => Duration::parse(second).map(PeriodEnd::After),
            false => DateTime::parse_date_time(second).map(PeriodEnd::At),
        };
        match end.map_err(|fault| fault.shift(first.len() + 1))? {
            PeriodEnd::After(length) if length.total_seconds() <= 0 => {
                Err(fault("its duration must be positive"))
            }
            PeriodEnd::At(end)
                if end.form == start.form
                    && (end.local, end.leap_second) <= (start.local, start.leap_second) =>
            {
                Err(fault("its start must be before its end"))
            }
            end => Ok(Self { start, end }),
        }
    }
}
