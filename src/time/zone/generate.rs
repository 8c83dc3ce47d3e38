//! A VTIMEZONE from the database, in the shape that clients read best: yearly rules with BYDAY
//! wherever the zone follows one, no RDATE, and always a STANDARD part.

use std::ops::RangeInclusive;

use super::database::Iana;
use super::shift::Shift;
use crate::base::memo::Memo;
use crate::civil::{DAY, Date, days_in_month, new_year, weekday};
use crate::value::recur::WEEKDAYS;
use crate::value::text::escape;
use crate::value::{DateTime, TimeForm, utc_offset};

/// By this year every zone has settled on its last rule.
const SETTLED: i32 = 2100;
/// By this one, that rule has fallen on each of its seven dates.
const LAST_SCANNED: i32 = SETTLED + 28;

/// The week of the year in which a weekday is picked.
#[derive(Clone, Copy)]
enum Week {
    /// Month, and 1 to 4, or -1 for the last.
    Nth(u8, i8),
    /// Month, and first day.
    From(u8, u8),
    /// The first day, counted back from New Year. It can span two months.
    FromYearDay(i64),
}

impl Week {
    /// Those that hold a date, the plainest first.
    fn around(date: Date, only_plain: bool) -> Vec<Self> {
        let Date { year, month, .. } = date;
        let mut weeks: Vec<Self> = [-1, 1, 2, 3, 4].map(|nth| Self::Nth(month, nth)).into();
        if !only_plain {
            weeks.extend((1..=days_in_month(1, month) - 6).map(|first| Self::From(month, first)));
            let year_day = date.to_days() - new_year(year + 1) / DAY;
            weeks.extend((year_day - 6..=year_day.min(-7)).map(Self::FromYearDay));
        }
        weeks.retain(|week| week.holds(date));
        weeks
    }

    fn holds(self, date: Date) -> bool {
        let in_month = |month, day| Date { year: date.year, month, day }.to_days();
        let first = match self {
            Self::Nth(month, -1) => in_month(month, days_in_month(date.year, month) - 6),
            Self::Nth(month, nth) => in_month(month, nth as u8 * 7 - 6),
            Self::From(month, day) => in_month(month, day),
            Self::FromYearDay(day) => new_year(date.year + 1) / DAY + day,
        };
        (first..first + 7).contains(&date.to_days())
    }

    fn spell(self, weekday: &str) -> String {
        let seven = |first: i64| (first..first + 7).map(|day| day.to_string()).collect::<Vec<_>>().join(",");
        match self {
            Self::Nth(month, nth) => format!("BYMONTH={month};BYDAY={nth}{weekday}"),
            Self::From(month, day) => {
                format!("BYMONTH={month};BYDAY={weekday};BYMONTHDAY={}", seven(day.into()))
            }
            Self::FromYearDay(day) => format!("BYDAY={weekday};BYYEARDAY={}", seven(day)),
        }
    }
}

/// Like changes in consecutive years: one observance.
struct Run {
    first: Shift,
    last: Shift,
    label: (bool, String),
    /// Those that hold every change so far.
    weeks: Vec<Week>,
}

fn local(shift: Shift) -> i64 {
    shift.at + i64::from(shift.before)
}

fn year(shift: Shift) -> i32 {
    Date::of(local(shift)).year
}

impl Run {
    fn new(shift: Shift, label: (bool, String)) -> Self {
        let weeks = Week::around(Date::of(local(shift)), year(shift) < LAST_SCANNED);
        Self { first: shift, last: shift, label, weeks }
    }

    /// Takes in the change of the year before, if it follows the same rule.
    fn extend_back(&mut self, shift: Shift, label: &(bool, String)) -> bool {
        let date = Date::of(local(shift));
        let fits = (shift.before, shift.after) == (self.first.before, self.first.after)
            && (self.first.at - shift.at) % (7 * DAY) == 0
            && date.year + 1 == year(self.first)
            && *label == self.label
            && self.weeks.iter().any(|week| week.holds(date));
        if fits {
            self.weeks.retain(|week| week.holds(date));
            self.first = shift;
        }
        fits
    }

    fn write(&self, may_be_daylight: bool) -> String {
        let (is_summer, abbreviation) = &self.label;
        let name = if *is_summer && may_be_daylight { "DAYLIGHT" } else { "STANDARD" };
        let start = local(self.first);
        let mut lines = format!("BEGIN:{name}\nDTSTART:{}\n", DateTime::new(start, TimeForm::Local));
        if self.first != self.last {
            let days = self.weeks[0].spell(WEEKDAYS[usize::from(weekday(start.div_euclid(DAY)))]);
            let until = match year(self.last) < LAST_SCANNED {
                true => format!(";UNTIL={}", DateTime::new(self.last.at, TimeForm::Utc)),
                false => String::new(),
            };
            lines += &format!("RRULE:FREQ=YEARLY;{days}{until}\n");
        }
        let (from, to) = (utc_offset::spell(self.first.before), utc_offset::spell(self.first.after));
        lines + &format!("TZOFFSETFROM:{from}\nTZOFFSETTO:{to}\nTZNAME:{abbreviation}\nEND:{name}\n")
    }
}

/// A definition named `tzid` that is right for these years at least, as lines.
pub(crate) fn vtimezone(tzid: &str, zone: Iana, years: RangeInclusive<i32>) -> String {
    format!("BEGIN:VTIMEZONE\nTZID:{}\n{}END:VTIMEZONE", escape(tzid), observances(zone, years))
}

/// The same without the frame.
pub(crate) fn observances(zone: Iana, years: RangeInclusive<i32>) -> String {
    static GENERATED: Memo<(Iana, RangeInclusive<i32>), String> = Memo::new();
    GENERATED.get_or_make((zone, years), |(zone, years)| generate(*zone, years))
}

fn generate(zone: Iana, years: &RangeInclusive<i32>) -> String {
    let start = new_year((*years.start()).min(SETTLED));
    let mut shifts: Vec<Shift> = zone.shifts(start - 366 * DAY, new_year(LAST_SCANNED + 1)).collect();
    match shifts.iter().rposition(|shift| shift.locals().end <= start) {
        Some(in_force) => drop(shifts.drain(..in_force)),
        None => shifts.insert(0, opening(zone, start)),
    }
    // Going back in time lets today's rule reach as far as it can.
    let mut runs: Vec<Run> = Vec::new();
    for &shift in shifts.iter().rev() {
        let label = zone.label_at(shift.at.max(start));
        if !runs.iter_mut().any(|run| run.extend_back(shift, &label)) {
            runs.push(Run::new(shift, label));
        }
    }
    runs.retain(|run| run.first.locals().start < new_year(years.end() + 1));
    runs.sort_by_key(|run| run.first.at);
    let has_standard = runs.iter().any(|run| !run.label.0);
    runs.iter().map(|run| run.write(has_standard)).collect()
}

/// For a zone that had no change in the year before `start`: its last since 1970, or else its offset.
fn opening(zone: Iana, start: i64) -> Shift {
    let offset = zone.offset_at(start - 366 * DAY);
    let unchanging = Shift { at: start.min(0) - i64::from(offset), before: offset, after: offset };
    zone.shifts(-DAY, start - 366 * DAY).last().unwrap_or(unchanging)
}
