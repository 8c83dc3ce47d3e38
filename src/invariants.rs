//! What must hold for any input at all. The fuzz targets and the property tests both call these,
//! and each panics if its invariant is broken.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Debug;
use std::sync::{Once, OnceLock};

use crate::catalog::Severity;
use crate::diagnostic::{Diagnostic, Location, Reach, Safety};
use crate::engine::fix::Draft;
use crate::engine::{Linter, Report, convert};
use crate::expand::{Expansion, Occurrence};
use crate::rules::{Recipe, profile_names};
use crate::source::Input;
use crate::time::instances::{Time, Window};
use crate::time::recurrence::{Budget, Recurrence, Search};
use crate::value::recur::Recur;
use crate::value::{DateTime, TimeForm};
use crate::write::Format;

/// The default rules or, for every other length of input, all the profiles.
fn linter(bytes: &[u8]) -> Linter {
    static ALL: OnceLock<Linter> = OnceLock::new();
    let all = || {
        let recipe = Recipe { profiles: profile_names().map(str::to_owned).collect(), ..Recipe::default() };
        Linter::from_recipe(recipe).expect("the built-in profiles compile")
    };
    if bytes.len().is_multiple_of(2) { Linter::new() } else { ALL.get_or_init(all).clone() }
}

/// Panics if the input breaks it.
pub type Invariant = fn(&[u8]);

/// Checking, converting and expanding all end without a panic, and with sound results.
pub const OF_FILES: &[Invariant] = &[
    spans_are_inside_the_file,
    pieces_give_the_same_findings,
    conversions_are_well_formed,
    conversions_round_trip,
    expansion_ends,
    pieces_give_the_same_conversion,
    pieces_give_the_same_occurrences,
    pieces_give_the_same_changes,
];

/// Fixing adds no error, safe fixes keep the meaning, and fixing again changes nothing.
pub const OF_FIXES: &[Invariant] = &[
    |bytes| fixes_settle(bytes, Safety::Safe),
    |bytes| fixes_settle(bytes, Safety::Unsafe),
    pieces_give_the_same_fixes,
];

/// Tries one invariant, which keeps the fuzzer fast. The input's length picks it, so most mutations keep it.
pub fn try_one(invariants: &[Invariant], bytes: &[u8]) {
    // Handing work to another thread would cost more than the work.
    static THREADS: Once = Once::new();
    THREADS.call_once(|| {
        drop(rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global())
    });
    invariants[bytes.len() / 2 % invariants.len()](bytes);
}

/// Any of the formats, by the input's bytes.
fn some_format(bytes: &[u8]) -> Format {
    [Format::Ics, Format::Xcal, Format::Jcal][bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>() % 3]
}

/// Checking ends, and every span lies inside the file and between characters.
fn spans_are_inside_the_file(bytes: &[u8]) {
    let Ok(report) = linter(bytes).check(bytes) else { return };
    for diagnostic in &report.diagnostics {
        let related = diagnostic.related.iter().map(|related| related.location);
        let edits = diagnostic.fix.iter().flat_map(|fix| &fix.edits).map(|&(location, _)| location);
        for Location { start, end, span } in related.chain(edits).chain([diagnostic.location]) {
            assert!(start.offset <= end.offset && end.offset <= bytes.len(), "{diagnostic:?}");
            assert!(report.text.get(span.range()).is_some(), "{diagnostic:?}");
        }
    }
}

fn pieces_give_the_same_findings(bytes: &[u8]) {
    same_in_pieces(bytes, |input| linter(bytes).check_input(input).ok().map(findings));
}

fn pieces_give_the_same_conversion(bytes: &[u8]) {
    same_in_pieces(bytes, |input| {
        convert(input, some_format(bytes)).ok().map(|it| (findings(it.report), it.output))
    });
}

fn pieces_give_the_same_occurrences(bytes: &[u8]) {
    let window = Window { from: None, to: None, limit: 1 + bytes.len() % 21, with_cancelled: false };
    same_in_pieces(bytes, |input| Some(linter(bytes).expand(input, window).ok()?.0));
}

fn pieces_give_the_same_fixes(bytes: &[u8]) {
    same_in_pieces(bytes, |input| {
        linter(bytes).fix(input, Safety::Safe).ok().map(|it| (it.bytes, it.withheld))
    });
}

fn pieces_give_the_same_changes(bytes: &[u8]) {
    let linter = linter(bytes);
    // An earlier version, in which some dates, numbers and UIDs were others.
    let shifted = |(at, &byte): (usize, &u8)| if byte == b'1' && at % 3 == 0 { b'2' } else { byte };
    let earlier: Vec<u8> = bytes.iter().enumerate().map(shifted).collect();
    same_in_pieces(bytes, |input| {
        let previous = linter.snapshot(Input { bytes: &earlier, ..input }).ok()?;
        linter.check_against(input, &previous).ok().map(findings)
    });
}

/// Without the later places of a group, of which each piece knows its first, and so pieces know more.
fn findings(report: Report<'_>) -> Vec<Diagnostic> {
    let plain = |found: Diagnostic| Diagnostic {
        reach: Reach { stakes: found.reach.stakes, ..Reach::default() },
        ..found
    };
    report.diagnostics.into_iter().map(plain).collect()
}

/// `command` gives `None` for a file that it refuses, and a piece has other limits than a whole file.
fn same_in_pieces<T: Debug>(bytes: &[u8], command: impl Fn(Input<'_>) -> Option<T>) {
    let results = [true, false].map(|in_pieces| command(Input { in_pieces, ..Input::new(bytes) }));
    if let [Some(in_pieces), Some(whole)] = results {
        assert_eq!(format!("{in_pieces:?}"), format!("{whole:?}"));
    }
}

fn fixes_settle(bytes: &[u8], safety: Safety) {
    let linter = linter(bytes);
    let Some(fixed) = linter.fix(Input::new(bytes), safety).ok().and_then(|fixed| fixed.bytes) else {
        return;
    };
    let errors = |bytes| linter.check(bytes).ok().as_ref().map(count_errors);
    let shown = String::from_utf8_lossy(&fixed);
    assert!(errors(&fixed) <= errors(bytes), "fixing added an error:\n{shown}");
    if safety == Safety::Safe {
        facts_are_kept(&linter, bytes, &fixed);
        sound_events_stay_in_place(&linter, bytes, &fixed);
    }
    assert!(
        linter.fix(Input::new(&fixed), safety).is_ok_and(|again| again.bytes.is_none()),
        "unsettled:\n{shown}"
    );
}

fn count_errors(report: &Report<'_>) -> usize {
    report.diagnostics.iter().filter(|found| found.severity == Severity::Error).map(|found| found.count).sum()
}

/// What the guard promises of each round holds from the first draft to the last.
fn facts_are_kept(linter: &Linter, before: &[u8], after: &[u8]) {
    let draft = |bytes| Draft::new(&linter.rules, Input::new(bytes)).expect("both were checked while fixing");
    let (before, after) = (draft(before), draft(after));
    let kept: HashSet<u64> = after.meanings.iter().flat_map(|it| &it.facts).map(|fact| fact.hash).collect();
    let guard = before.guard(&linter.rules);
    for fact in before.meanings.iter().flat_map(|meaning| guard.readable(meaning)) {
        let [before, after] = [&before, &after].map(|draft| &draft.examined.source.text);
        assert!(kept.contains(&fact.hash), "{:?} reads differently in\n{after}", &before[fact.span.range()]);
    }
}

/// A second opinion, which does not rest on the guard: `expand` lists the same for each UID without errors.
fn sound_events_stay_in_place(linter: &Linter, before: &[u8], after: &[u8]) {
    let window = Window { from: None, to: None, limit: 40, with_cancelled: true };
    let expand = |bytes| linter.expand(Input::new(bytes), window);
    let (Ok((before, report)), Ok((after, _))) = (expand(before), expand(after)) else { return };
    let errors = report.diagnostics.iter().filter(|found| found.severity == Severity::Error);
    let uids = errors.map(|error| error.uid.as_deref().filter(|_| error.count == 1));
    let Some(faulty) = uids.collect::<Option<HashSet<&str>>>() else { return };
    let cut_off = [&before, &after].into_iter().filter(|listed| listed.has_more());
    let horizon = cut_off.filter_map(|listed| Some(listed.occurrences.last()?.start.order())).min();
    let sound = |listed: &Expansion| -> BTreeSet<_> {
        let is_compared = |it: &&Occurrence| {
            horizon.is_none_or(|horizon| it.start.order() < horizon)
                && it.uid.as_deref().is_some_and(|uid| !faulty.contains(uid))
        };
        let seen = |it: &Occurrence| {
            (it.start.order(), it.end.map(Time::order), it.summary.as_deref().map(|it| it.trim().to_owned()))
        };
        listed.occurrences.iter().filter(is_compared).map(seen).collect()
    };
    assert_eq!(sound(&before), sound(&after));
}

/// The input as each format, where it converts.
fn converted(bytes: &[u8], format: Format) -> Option<String> {
    convert(Input::new(bytes), format).ok()?.output.ok()
}

/// Whatever a reader makes of the input, the writers turn it into well-formed output or refuse it.
fn conversions_are_well_formed(bytes: &[u8]) {
    let format = some_format(bytes);
    let Some(output) = converted(bytes, format) else { return };
    let is_well_formed = match format {
        Format::Jcal => serde_json::from_str::<serde::de::IgnoredAny>(&output).is_ok(),
        Format::Xcal => roxmltree::Document::parse(&output).is_ok(),
        Format::Ics => output.split("\r\n").all(|line| line.len() <= 75 && !line.contains(['\r', '\n'])),
    };
    assert!(is_well_formed, "{output}");
}

/// A calendar without errors has none in another format, and comes back from there unchanged.
fn conversions_round_trip(bytes: &[u8]) {
    let sound = |bytes: &[u8], format| {
        let conversion = convert(Input::new(bytes), format).ok()?;
        conversion.output.ok().filter(|_| count_errors(&conversion.report) == 0)
    };
    let format = some_format(bytes);
    let Some(ics) = sound(bytes, Format::Ics) else { return };
    let Some(there) = converted(ics.as_bytes(), format) else { return };
    let back = sound(there.as_bytes(), Format::Ics).unwrap_or_else(|| panic!("no way back from\n{there}"));
    // The first trip may respell a value, as `+1` becomes `1`.
    assert_eq!(converted(back.as_bytes(), format).as_ref(), Some(&there), "from\n{ics}");
    let window = Window { from: None, to: None, limit: 8, with_cancelled: true };
    let [before, after] = [&ics, &back].map(|text| {
        let (listed, _) = Linter::new().expand(Input::new(text.as_bytes()), window).ok()?;
        Some(format!(
            "{:?}",
            listed.occurrences.iter().map(|it| (it.start, it.end, &it.summary)).collect::<Vec<_>>()
        ))
    });
    assert_eq!(before, after, "from\n{ics}");
    let lines = |text: &str| text.replace("\r\n ", "").lines().count();
    assert_eq!(lines(&ics), lines(&back), "from\n{ics}");
}

/// Makes a rule from the bytes, three to a part, so that nearly every input reaches the engine.
fn rule_from(frequency: u8, parts: &[[u8; 3]]) -> String {
    let pick =
        |names: &'static str, index: u8| names.split(' ').cycle().nth(index.into()).unwrap_or_default();
    let mut items = std::collections::BTreeMap::<&str, Vec<String>>::new();
    for &[part, a, b] in parts {
        let signed =
            |most: i32| ((i32::from(a) * 2 + i32::from(b >> 7)) % most + 1) * if b & 1 == 0 { 1 } else { -1 };
        let weekday = pick("MO TU WE TH FR SA SU", a);
        let (name, item) = match part % 14 {
            0 => ("COUNT", (u32::from(a) << (b % 24)).to_string()),
            1 => ("INTERVAL", ((u32::from(a) + 1) << (b.saturating_sub(232))).to_string()),
            2 => ("BYSECOND", (a % 61).to_string()),
            3 => ("BYMINUTE", (a % 60).to_string()),
            4 => ("BYHOUR", (a % 24).to_string()),
            5 => ("BYDAY", if b < 128 { weekday.to_owned() } else { format!("{}{weekday}", signed(6)) }),
            6 => ("BYMONTHDAY", signed(31).to_string()),
            7 => ("BYYEARDAY", signed(366).to_string()),
            8 => ("BYWEEKNO", signed(53).to_string()),
            9 => ("BYMONTH", format!("{}{}", a % 13 + 1, if b > 230 { "L" } else { "" })),
            10 => ("BYSETPOS", signed(9).to_string()),
            11 => ("WKST", weekday.to_owned()),
            12 => ("SKIP", pick("OMIT BACKWARD FORWARD", a).to_owned()),
            _ => (
                "RSCALE",
                pick("GREGORIAN HEBREW CHINESE ETHIOPIC ISLAMIC-CIVIL PERSIAN INDIAN", a).to_owned(),
            ),
        };
        let list = items.entry(name).or_default();
        list.truncate(if name.starts_with("BY") { 8 } else { 0 });
        list.push(item);
    }
    let parts: String = items.iter().map(|(name, list)| format!(";{name}={}", list.join(","))).collect();
    format!("FREQ={}{parts}", pick("SECONDLY MINUTELY HOURLY DAILY WEEKLY MONTHLY YEARLY", frequency))
}

/// Jumping to a time gives the same answers as walking there, and checks and expansion end.
pub fn recurrence_is_consistent(bytes: &[u8]) {
    let Some((&[frequency, a, b, c, d], rest)) = bytes.split_first_chunk() else { return };
    let text = rule_from(frequency, rest.as_chunks().0);
    // Mostly in our own times, and sometimes anywhere up to the year 9999.
    let start = i64::from(u32::from_le_bytes([a, b, c, d])) * if frequency < 224 { 1 } else { 59 };
    let Some(rule) = Recur::read(&text, false) else { return };
    let fresh = || Recurrence::new(&rule, start, false, None);
    let budget = || Budget::new(if cfg!(fuzzing) { 2000 } else { 20_000 });
    let Some(mut walker) = fresh() else { return };
    let walked: Vec<i64> = walker.iter_from(start, &mut budget()).map_while(Result::ok).take(12).collect();
    for pair in walked.windows(2) {
        let jump = |ask: &dyn Fn(&mut Recurrence<'_>) -> Search<Option<i64>>, expected: i64| {
            let answer = fresh().and_then(|mut recurrence| ask(&mut recurrence).ok());
            assert!(
                answer.is_none_or(|answer| answer == Some(expected)),
                "{text} from {start}: {answer:?} at {pair:?}"
            );
        };
        assert!(start <= pair[0] && pair[0] < pair[1], "{text} from {start}: {pair:?}");
        jump(&|recurrence| recurrence.next(pair[0] + 1, &mut budget()), pair[1]);
        jump(&|recurrence| recurrence.previous(pair[1] - 1, &mut budget()), pair[0]);
    }
    let time = |seconds| DateTime::new(seconds, TimeForm::Local);
    let calendar = format!(
        "BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\nDTSTART;TZID=Europe/Berlin:{}\r\nRRULE:{text}\r\nEXDATE:{}Z\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n",
        time(start),
        time(walked.last().unwrap_or(&start) + 86_400),
    );
    expansion_ends(calendar.as_bytes());
}

/// Expanding ends, within its limit.
fn expansion_ends(bytes: &[u8]) {
    const LIMIT: usize = 8;
    let window = Window { from: None, to: None, limit: LIMIT, with_cancelled: true };
    if let Ok((expansion, _)) = Linter::new().expand(Input::new(bytes), window) {
        assert!(expansion.occurrences.len() <= LIMIT);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Every corpus file, in each format that it converts to.
    fn samples() -> Vec<Vec<u8>> {
        let corpus = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
        let files =
            ["clean", "faulty"].iter().flat_map(|folder| std::fs::read_dir(corpus.join(folder)).unwrap());
        let mut paths: Vec<_> = files.map(|entry| entry.unwrap().path()).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension != "expected"));
        paths.sort();
        let read = paths.iter().map(|path| std::fs::read(path).unwrap());
        let with_conversions = read.flat_map(|bytes| {
            let others = [Format::Xcal, Format::Jcal].map(|format| converted(&bytes, format));
            others.into_iter().flatten().map(String::into_bytes).chain([bytes])
        });
        with_conversions.collect()
    }

    fn damaged() -> impl Strategy<Value = Vec<u8>> {
        let words = "\r\n|\n |\r|;|:|,|\"|\\|=|^|<|>|</|&|[|]|é|Z|BEGIN:VEVENT\r\n|END:VALARM\r\n|;TZID=Asia/Tokyo|;VALUE=DATE|";
        let debris = words.split('|').map(|word| word.as_bytes().to_vec()).chain([vec![0xE9], vec![0]]);
        let splice = (any::<Index>(), prop_oneof![0..3usize, 0..40usize], select(debris.collect::<Vec<_>>()));
        (select(samples()), prop::collection::vec(splice, 1..6)).prop_map(|(mut bytes, splices)| {
            for (at, length, debris) in splices {
                let at = at.index(bytes.len() + 1);
                bytes.splice(at..bytes.len().min(at + length), debris);
            }
            bytes
        })
    }

    /// Each was found by the fuzzer. A line break is `|`.
    const FINDS: &[&str] = &[
        "BEGIN:VAVAILABILITY|UID|SUMMARY:a|DTSTART:20260105T100000Z|END:AVAILABLE|END:VAVAILABILITY|",
        "BEGIN:VEVENT|DTEND;TZID=Europe/Berlin:202601ps://example.com/conceTHUMBNAILSTRUCTURED-DATA;\
         VALUE=TEXT;FMTTYPE=applicSTAMP:20260101T000000Z|",
        "BEGIN:VCALENDAR|BEGIN:VEVENT|UID:a|DTSTART:20260106T100000Z|RDATE:20260413T100000Z|BEGIN:VTIMEZONE|",
    ];

    #[test]
    fn what_the_fuzzer_found_stays_fixed() {
        // The length picks the rules.
        for file in FINDS.iter().flat_map(|find| ["", "\n"].map(|end| find.replace('|', "\r\n") + end)) {
            OF_FILES.iter().chain(OF_FIXES).for_each(|invariant| invariant(file.as_bytes()));
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5545), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn damaged_files_are_checked_converted_and_expanded(bytes in damaged()) {
            OF_FILES.iter().for_each(|invariant| invariant(&bytes));
        }

        #[test]
        fn fixes_of_damaged_files_settle(bytes in damaged()) {
            OF_FIXES.iter().for_each(|invariant| invariant(&bytes));
        }

        #[test]
        fn any_rule_is_consistent(bytes in prop::collection::vec(any::<u8>(), 5..20)) {
            recurrence_is_consistent(&bytes);
        }
    }
}
