//! Starts and ends that are legal, but that a program's default or a slip of the finger explains best.

use super::stamp::{Stamp, Timing};
use super::view::View;
use crate::catalog::Rule;
use crate::civil::{DAY, Date, HOUR, length_in_words};
use crate::diagnostic::{Finding, Findings};
use crate::model::{Property, known};
use crate::time::{Anchor, Moment};

const YEAR: i64 = 365 * DAY;

/// The days from which Windows, .NET, spreadsheets and SQL Server count.
const OTHER_EPOCHS: [&str; 5] = ["00010101", "16010101", "17530101", "18991230", "19000101"];

/// A series may start on a round date long ago, and its length is judged with its rule.
#[inline]
pub(super) fn check(view: &View<'_>, timing: &Timing<'_>, findings: &mut Findings<'_>) {
    let Some(first) = timing.start.or(timing.end).filter(|_| view.get(known::RRULE).is_none()) else {
        return;
    };
    if first.moment.local < DAY && is_entry(view) && is_zero(first) {
        findings.once(Rule::ZERO_DATE, "", || zero_date(first));
    } else if let Some((length, end)) = timing.length(view).filter(|&(length, _)| length >= YEAR)
        && view.component.is(known::VEVENT)
        && (first.moment.anchor != Anchor::Date || length >= 10 * YEAR)
    {
        findings.once(Rule::VERY_LONG_EVENT, "", || very_long(timing, first, end, length));
    }
}

fn is_entry(view: &View<'_>) -> bool {
    matches!(view.component.id, Some(known::VEVENT | known::VTODO | known::VJOURNAL))
        && view.get(known::RECURRENCE_ID).is_none()
}

#[cold]
fn is_zero(stamp: Stamp<'_>) -> bool {
    let Moment { local, anchor } = stamp.moment;
    let is_unix_zero = match anchor {
        Anchor::Date => local == 0 || local == -DAY,
        // As the clock of some zone showed it.
        _ => (-12 * HOUR..=14 * HOUR).contains(&local) && local % (HOUR / 2) == 0,
    };
    let is_other_zero =
        local % DAY == 0 && OTHER_EPOCHS.iter().any(|&epoch| stamp.property.value.starts_with(epoch));
    is_unix_zero || is_other_zero
}

/// For an end that comes before its start.
#[cold]
pub(super) fn help_for_zero(end: Stamp<'_>) -> Option<String> {
    let (name, date) = (end.property.name.to_ascii_uppercase(), Date::of(end.moment.local));
    is_zero(end)
        .then(|| format!("programs print {date} for a missing date: give the real one, or leave {name} out"))
}

#[cold]
fn zero_date(stamp: Stamp<'_>) -> Finding {
    let (name, date) = (stamp.property.name.to_ascii_uppercase(), Date::of(stamp.moment.local));
    let message = format!("{name} is on {date}, which is what programs print for a missing date");
    Finding::new(Rule::ZERO_DATE, stamp.property.value.span(), message)
}

#[cold]
fn very_long(timing: &Timing<'_>, start: Stamp<'_>, end: &Property<'_>, length: i64) -> Finding {
    let words = if length < 2 * YEAR { length_in_words(length) } else { format!("{} years", length / YEAR) };
    let finding = Finding::new(Rule::VERY_LONG_EVENT, end.value.span(), format!("the event lasts {words}"))
        .related(start.property.value.span(), "starts here");
    let Some(end) = timing.end else { return finding };
    let [from, to] = [start, end].map(|stamp| Date::of(stamp.moment.local).year);
    match (in_year(end.moment, from), in_year(start.moment, to)) {
        (Some(earlier_end), Some(later_start))
            if (1..31 * DAY).contains(&(earlier_end.local - start.moment.local)) =>
        {
            finding.help(format!(
                "if a year is mistyped, write {} here, or {} in DTSTART",
                earlier_end.written(),
                later_start.written()
            ))
        }
        _ => finding,
    }
}

/// `None` for a leap day that the year lacks.
fn in_year(moment: Moment, year: i32) -> Option<Moment> {
    let date = Date { year, ..Date::of(moment.local) };
    let local = date.to_days() * DAY + moment.local.rem_euclid(DAY);
    (Date::of(local) == date).then_some(Moment { local, ..moment })
}
