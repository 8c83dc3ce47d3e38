//! The parts and values that a recurrence rule can still take. Each is tried on the rule's own
//! parser, so that completion and the checks cannot disagree.

use std::collections::BTreeMap;

use gen_lsp_types::CompletionItemKind;

use super::candidate::{Candidate, Insertion, Rank};
use super::fresh;
use crate::catalog::Rule;
use crate::civil::scale::Scale;
use crate::civil::{DAY, Date, new_year};
use crate::expand::rule_in_words;
use crate::lsp::document::Spot;
use crate::model::{Syntax, known};
use crate::time::{Anchor, Moment, Zones};
use crate::value::recur::{Frequency, Part, PartForm, Reading, WEEKDAYS};
use crate::value::{DateTime, TimeForm};

/// Every candidate is parsed with the whole rule, and no real rule is this long.
const MOST_WORDS: usize = 500;
/// Stands in for any UNTIL, which each format spells in its own way.
const SOME_UNTIL: &str = "99990101";

type Parts = BTreeMap<Part, Vec<String>>;

/// A rule that is being typed, without the word at the cursor.
struct Draft<'d> {
    spot: &'d Spot<'d>,
    zones: Zones,
    start: Option<Moment>,
    parts: Parts,
    earlier: Vec<Part>,
    later: Vec<Part>,
}

pub(super) fn candidates(spot: &Spot<'_>, before: &str, after: &str, in_value: bool) -> Vec<Candidate> {
    let after = after.trim_start_matches(is_in_word);
    let Some(draft) = Draft::new(spot, before, after) else { return Vec::new() };
    match (in_value, draft.earlier.last()) {
        (true, Some(&part)) => draft.values(part),
        (true, None) => Vec::new(),
        (false, _) => draft.names(spot.editor.syntax == Syntax::Ics && !after.starts_with('=')),
    }
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '+' | '-')
}

fn numbers(ranges: &[std::ops::RangeInclusive<i32>]) -> Vec<String> {
    let mut numbers: Vec<i32> = ranges.iter().cloned().flatten().collect();
    numbers.sort_by_key(|number| (*number < 0, number.abs()));
    numbers.iter().map(i32::to_string).collect()
}

/// All that is worth offering in some rule.
fn choices(part: Part) -> Vec<String> {
    let words = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
    match part {
        Part::Rscale => Scale::names().map(str::to_owned).collect(),
        Part::Freq => ["DAILY", "WEEKLY", "MONTHLY", "YEARLY", "HOURLY", "MINUTELY", "SECONDLY"]
            .map(String::from)
            .into(),
        Part::Until => words(&[SOME_UNTIL]),
        Part::Count | Part::Interval => numbers(&[2..=12]),
        Part::BySecond | Part::ByMinute => numbers(&[0..=59]),
        Part::ByHour => numbers(&[0..=23]),
        Part::ByDay => {
            let places = ["", "1", "2", "3", "4", "5", "-1", "-2"];
            places.iter().flat_map(|nth| WEEKDAYS.map(|day| format!("{nth}{day}"))).collect()
        }
        Part::ByMonthDay => numbers(&[1..=31, -31..=-1]),
        Part::ByYearDay => numbers(&[1..=366, -7..=-1]),
        Part::ByWeekNo => numbers(&[1..=53, -2..=-1]),
        Part::ByMonth => {
            numbers(&[1..=13]).into_iter().chain((1..=12).map(|month| format!("{month}L"))).collect()
        }
        Part::BySetPos => numbers(&[1..=5, -5..=-1]),
        Part::Wkst => words(&WEEKDAYS),
        Part::Skip => words(&["OMIT", "YES", "BACKWARD", "FORWARD"]),
    }
}

fn spelled(parts: &Parts) -> String {
    let given = parts.iter().filter(|(_, values)| !values.is_empty());
    Vec::from_iter(given.map(|(part, values)| format!("{}={}", part.name(), values.join(",")))).join(";")
}

impl<'d> Draft<'d> {
    /// In every format a rule is a row of words, in which each part's name is followed by its values.
    fn new(spot: &'d Spot<'d>, before: &str, after: &str) -> Option<Self> {
        let (mut parts, mut current) = (Parts::new(), None);
        let (mut earlier, mut later) = (Vec::new(), Vec::new());
        for (text, names) in [(before, &mut earlier), (after, &mut later)] {
            for (count, word) in text.split(|c| !is_in_word(c)).filter(|word| !word.is_empty()).enumerate() {
                match (Part::named(word), current) {
                    _ if count > MOST_WORDS => return None,
                    (Some(part), _) => {
                        names.push(part);
                        current = Some(part);
                        parts.entry(part).or_default();
                    }
                    (None, Some(Part::Until)) => drop(parts.insert(Part::Until, vec![SOME_UNTIL.to_owned()])),
                    (None, Some(part)) => parts.entry(part).or_default().push(word.to_ascii_uppercase()),
                    (None, None) => {}
                }
            }
        }
        let zones = Zones::new(&spot.calendar.root, spot.editor.rules);
        let start = spot.component().property(known::DTSTART).and_then(|start| Moment::of(start, &zones));
        Some(Self { spot, zones, start, parts, earlier, later })
    }

    fn faults(&self, parts: &Parts) -> usize {
        let faults = Reading::new(&spelled(parts), self.spot.editor.rules.rscale_draft).faults;
        faults.iter().filter(|fault| fault.rule != Rule::MISSING_FREQ).count()
    }

    /// The values that add no fault, each with the rule that it makes.
    fn legal(&self, part: Part) -> impl Iterator<Item = (String, Parts)> {
        let mut others = self.parts.clone();
        let given = others.remove(&part).filter(|_| part.is_list()).unwrap_or_default();
        others.insert(part, given.clone());
        let faults = self.faults(&others);
        choices(part).into_iter().filter_map(move |value| {
            let mut parts = others.clone();
            parts.entry(part).or_default().push(value.clone());
            let is_legal =
                !given.contains(&value) && self.suits_start(part, &value) && self.faults(&parts) <= faults;
            is_legal.then_some((value, parts))
        })
    }

    /// A series of dates has no times of day (RFC 5545 3.3.10).
    fn suits_start(&self, part: Part, value: &str) -> bool {
        let is_finer_than_days = match part {
            Part::Freq => Frequency::ALL.iter().any(|it| it.name() == value && *it < Frequency::Daily),
            _ => matches!(part, Part::ByHour | Part::ByMinute | Part::BySecond),
        };
        !is_finer_than_days || self.start.is_none_or(|start| start.anchor != Anchor::Date)
    }

    /// Whether the format lets a part stand at the cursor.
    fn has_place_for(&self, part: Part) -> bool {
        let is_new = !self.parts.contains_key(&part);
        match self.spot.editor.syntax {
            Syntax::Ics => is_new && (part <= Part::Freq || self.earlier.contains(&Part::Freq)),
            Syntax::Jcal => is_new,
            // xCal's parts have an order, and a list is a repeated element.
            Syntax::Xcal | Syntax::OldXcal => {
                (is_new || part.is_list())
                    && self.earlier.iter().all(|&other| other <= part)
                    && self.later.iter().all(|&other| part <= other)
            }
        }
    }

    fn names(&self, with_equals_sign: bool) -> Vec<Candidate> {
        // A part that has no value yet still rules others out.
        let ends = [Part::Count, Part::Until];
        let has_end = ends.iter().any(|end| self.parts.contains_key(end));
        let allowed = Part::ALL.into_iter().filter(|&(part, _)| {
            self.has_place_for(part)
                && !(has_end && ends.contains(&part))
                && self.legal(part).next().is_some()
        });
        let candidate = |(part, name): (Part, &str)| Candidate {
            rank: match part {
                Part::Freq => Rank::Lacking,
                Part::Until | Part::Count | Part::Interval | Part::ByDay => Rank::Likely,
                Part::Rscale | Part::BySecond | Part::ByMinute | Part::ByHour => Rank::Rare,
                _ => Rank::Allowed,
            },
            insertion: with_equals_sign
                .then(|| Insertion { text: format!("{name}="), ..Insertion::default() }),
            ..Candidate::word(name, CompletionItemKind::Field)
        };
        allowed.map(candidate).collect()
    }

    fn values(&self, part: Part) -> Vec<Candidate> {
        let syntax = self.spot.editor.syntax;
        let candidate = |(value, parts): (String, Parts)| {
            // In jCal the cursor is in a string, where no number belongs.
            if syntax == Syntax::Jcal && part.form() != PartForm::Time && value.parse::<i32>().is_ok() {
                return None;
            }
            let mut endless = parts;
            endless.remove(&Part::Until);
            let (label, detail) = match part {
                Part::Until => {
                    (fresh::spell(self.end_of_year(), syntax), Some("the end of the year".to_owned()))
                }
                _ => (value, rule_in_words(&spelled(&endless), self.spot.editor.rules.rscale_draft)),
            };
            Some(Candidate { detail, ..Candidate::word(label, CompletionItemKind::EnumMember) })
        };
        self.legal(part).filter_map(candidate).collect()
    }

    /// The last moment of the year in which the series starts, in the form that UNTIL must have.
    fn end_of_year(&self) -> DateTime {
        let start = self.start.unwrap_or(Moment { local: fresh::now(), anchor: Anchor::Utc });
        let local = new_year(Date::of(start.local).year + 1) - 1;
        match start.anchor {
            Anchor::Date => DateTime::new(local + 1 - DAY, TimeForm::Date),
            Anchor::Floating if !self.spot.component().is_observance() => {
                DateTime::new(local, TimeForm::Local)
            }
            _ => {
                let instant = Moment { local, ..start }.instant(&self.zones).unwrap_or(local);
                DateTime::new(instant.min(new_year(10_000) - 1), TimeForm::Utc)
            }
        }
    }
}
