//! Kinds of fault, and which to deal with first.

use std::cmp::Reverse;
use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use crate::catalog::Severity;
use crate::diagnostic::{Diagnostic, Stakes};
use crate::readers::{Effect, Effects, Harm, READERS};

/// What diagnostics share if one explanation serves for all. It is finer than a rule: a missing UID and
/// a missing DTSTAMP are two kinds. Quoted values, numbers and dates make no difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Kind<'d> {
    rule: &'d str,
    severity: Severity,
    stakes: Stakes,
    /// A hash of the message without its particulars.
    wording: u64,
    /// A hash of what each harmed reader does.
    harm: u64,
}

impl<'d> Kind<'d> {
    pub fn of(diagnostic: &'d Diagnostic) -> Self {
        Self {
            rule: &diagnostic.rule,
            severity: diagnostic.severity,
            stakes: diagnostic.reach.stakes,
            wording: wording(own_message(diagnostic)),
            harm: harm(diagnostic.effects),
        }
    }
}

/// Groups items by the kind of their diagnostics. Errors come first and, of one severity, what harms
/// subscribers most. Otherwise the order stays, also within a group. No group is empty.
pub(super) fn by_kind<'d, T>(
    items: impl IntoIterator<Item = T>,
    diagnostic_of: impl Fn(&T) -> &'d Diagnostic,
) -> Vec<Vec<T>> {
    let mut places: HashMap<Kind<'d>, usize> = HashMap::default();
    let mut groups: Vec<Vec<T>> = Vec::new();
    let mut last: Option<(&Diagnostic, usize)> = None;
    for item in items {
        let diagnostic = diagnostic_of(&item);
        let place = match last.filter(|(last, _)| are_plainly_alike(last, diagnostic)) {
            Some((_, place)) => place,
            None => *places.entry(Kind::of(diagnostic)).or_insert(groups.len()),
        };
        last = Some((diagnostic, place));
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(item);
    }
    groups.sort_by_cached_key(|group| Reverse(urgency(diagnostic_of(&group[0]))));
    groups
}

/// A generator's habit repeats one message, which is cheaper to compare than to take apart.
fn are_plainly_alike(one: &Diagnostic, other: &Diagnostic) -> bool {
    let traits = |it: &Diagnostic| (it.severity, it.reach.stakes, it.count);
    one.message == other.message
        && one.rule == other.rule
        && traits(one) == traits(other)
        && one.effects.is_same(other.effects)
}

pub(super) fn urgency(diagnostic: &Diagnostic) -> impl Ord + use<> {
    let harm = Some(diagnostic.effects.harm()).filter(|_| diagnostic.effects.is_harmful());
    (diagnostic.severity, danger(diagnostic), harm, diagnostic.reach.stakes)
}

/// What subscribers suffer, by measurement or plainly. The least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Danger {
    /// Nothing is known against it.
    Unknown,
    AddsOrResizes,
    StopsFewReaders,
    LosesOrMoves,
    /// Nobody can read the file, or Thunderbird or half the readers do not.
    StopsMany,
}

pub(super) fn danger(diagnostic: &Diagnostic) -> Danger {
    let effects = diagnostic.effects;
    let stopped =
        || effects.harmed().filter(|&(_, effect)| effect >= Effect::Hangs).map(|(reader, _)| reader);
    let stops_many =
        stopped().any(|reader| reader == "thunderbird") || 2 * stopped().count() >= READERS.len();
    let measured = effects.harmed().map(|(_, effect)| match effect {
        Effect::Resizes | Effect::Adds => Danger::AddsOrResizes,
        Effect::Moves | Effect::Loses => Danger::LosesOrMoves,
        Effect::Hangs | Effect::Refuses if stops_many => Danger::StopsMany,
        Effect::Hangs | Effect::Refuses => Danger::StopsFewReaders,
    });
    let plain = match diagnostic.reach.stakes {
        Stakes::File => Danger::StopsMany,
        // Where each reader has been measured, that tells more.
        Stakes::Events if !is_fully_measured(effects) => Danger::LosesOrMoves,
        _ => Danger::Unknown,
    };
    measured.fold(plain, Danger::max)
}

fn is_fully_measured(effects: Effects) -> bool {
    let mut harmed: Vec<&str> = effects.harmed().map(|(reader, _)| reader).collect();
    harmed.dedup();
    effects.harm() == Harm::None || harmed.len() + effects.unharmed().count() == READERS.len()
}

fn harm(effects: Effects) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    effects.harmed().for_each(|harmed| harmed.hash(&mut hasher));
    hasher.finish()
}

/// The message without the count of the later occurrences that it stands for.
pub(super) fn own_message(diagnostic: &Diagnostic) -> &str {
    let counted = (diagnostic.count > 1).then(|| diagnostic.message.rsplit_once(" (and ")).flatten();
    counted.map_or(&diagnostic.message, |(own, _)| own)
}

fn wording(message: &str) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    let mut follows_number = false;
    for word in message.split('`').step_by(2).flat_map(str::split_ascii_whitespace) {
        let word = word.trim_end_matches([',', ':', ';']);
        let is_number = word.bytes().any(|byte| byte.is_ascii_digit());
        if !(is_number || is_of_a_date(word) || (follows_number && is_unit(word))) {
            hasher.write(word.as_bytes());
        }
        follows_number = is_number;
    }
    hasher.finish()
}

/// The words that come and go with the time that a message names.
#[rustfmt::skip]
fn is_of_a_date(word: &str) -> bool {
    matches!(
        word,
        "Monday" | "Tuesday" | "Wednesday" | "Thursday" | "Friday" | "Saturday" | "Sunday"
            | "January" | "February" | "March" | "April" | "May" | "June" | "July" | "August"
            | "September" | "October" | "November" | "December"
            | "at" | "first" | "last" | "nearest" | "early" | "late"
    )
}

fn is_unit(word: &str) -> bool {
    let singular = word.strip_suffix('s').unwrap_or(word);
    matches!(singular, "second" | "minute" | "hour" | "day" | "week" | "month" | "year" | "time" | "UTC")
}

#[cfg(test)]
mod tests {
    use super::wording;

    #[test]
    fn particulars_make_no_difference() {
        for [one, other] in [
            ["`X` is not a known property", "`TWO WORDS` is not a known property"],
            ["the event ends 1 hour before it starts", "the event ends 6 days 22 hours before it starts"],
            ["DTSTART is Sunday 2004-04-04, which", "DTSTART is Friday 2003-03-14 at 03:00 UTC, which"],
            ["no day 31, first September 2004", "no day 29, first February 2005"],
        ] {
            assert_eq!(wording(one), wording(other), "{one}");
        }
    }

    #[test]
    fn names_and_causes_do() {
        for [one, other] in [
            ["VEVENT has no UID", "VEVENT has no DTSTAMP"],
            ["VEVENT has no UID", "VTODO has no UID"],
            ["`1` is not a date-time: it has no time of day", "`1` is not a date-time: there is no month 34"],
        ] {
            assert_ne!(wording(one), wording(other), "{one}");
        }
    }
}
