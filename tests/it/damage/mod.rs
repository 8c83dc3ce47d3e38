//! Sound calendars, damaged and then fixed. A safe fix restores the meaning or leaves the fault reported;
//! an unsafe fix restores it or declines.
//!
//! `DAMAGE_ROUNDS=200 DAMAGE_SEED=7 cargo test --test it damage -- --nocapture` runs it for longer.

mod kinds;
mod sound;

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::folder::Folder;

/// SplitMix64, so that a seed gives the same calendars for good.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    fn pick<'c, T>(&mut self, choices: &'c [T]) -> &'c T {
        &choices[self.below(choices.len())]
    }
}

struct Case {
    kind: &'static str,
    sound: String,
    damaged: Vec<u8>,
}

/// A file after one run of calint.
struct Outcome {
    /// Unfolded, with LF.
    text: String,
    /// The rules that report it, other than those about how it is saved.
    rules: BTreeSet<String>,
}

fn outcomes<'f>(flags: &str, files: impl Iterator<Item = &'f [u8]>) -> Vec<Outcome> {
    let folder = Folder::new();
    let count = files.enumerate().map(|(index, file)| folder.write(&format!("{index}.ics"), file)).count();
    let ignored =
        if flags.is_empty() { "--ignore line-ending,byte-order-mark,wrong-encoding,long-line" } else { "" };
    let report = folder.run(&format!("check --isolated --output-format json {flags} {ignored}")).json();
    let read = |index| {
        let bytes = std::fs::read(folder.path(&format!("{index}.ics"))).unwrap();
        let text = encoding_rs::UTF_8.decode(&bytes).0.replace("\r\n", "\n").replace("\n ", "");
        Outcome { text, rules: BTreeSet::new() }
    };
    let mut outcomes: Vec<Outcome> = (0..count).map(read).collect();
    for found in report["diagnostics"].as_array().unwrap() {
        let index: usize = found["path"].as_str().unwrap().trim_end_matches(".ics").parse().unwrap();
        outcomes[index].rules.insert(found["rule"].as_str().unwrap().to_owned());
    }
    outcomes
}

/// The occurrences, and all else but time zones and stamps, as other commands than `check` tell them.
fn meaning(calendar: &str) -> Option<(String, Vec<String>)> {
    const NOT_COMPARED: &str = "dtstamp dtstart dtend duration rrule exdate recurrence-id";
    fn describe(component: &Value, path: &str, lines: &mut Vec<String>) {
        let is_compared = |property: &&Value| NOT_COMPARED.split(' ').all(|name| property[0] != name);
        lines.extend(
            component[1].as_array().unwrap().iter().filter(is_compared).map(|it| format!("{path} {it}")),
        );
        let children = component[2].as_array().unwrap().iter().filter(|child| child[0] != "vtimezone");
        children.enumerate().for_each(|(index, child)| describe(child, &format!("{path}/{index}"), lines));
    }
    let (folder, mut lines) = (Folder::new(), Vec::new());
    describe(
        &serde_json::from_str(&folder.pipe("convert --to jcal -", calendar).stdout).ok()?,
        "",
        &mut lines,
    );
    lines.sort();
    Some((folder.pipe("expand --isolated --cancelled --output-format json -", calendar).stdout, lines))
}

fn means_the_same(a: &str, b: &str) -> bool {
    a == b || meaning(a).is_some_and(|a| Some(a) == meaning(b))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    RestoredBySafeFix,
    RestoredByUnsafeFix,
    LeftReported,
    NotReported,
    HiddenBySafeFix,
    WrongGuess,
}

fn judge(case: &Case, [sound, damaged, safe, guessed]: [&Outcome; 4]) -> Verdict {
    let is_reported = |outcome: &Outcome| !outcome.rules.is_subset(&sound.rules);
    let is_restored = |outcome: &Outcome| means_the_same(&outcome.text, &case.sound);
    let declines = guessed.text == safe.text;
    match is_reported(safe) {
        false if !is_restored(safe) && is_reported(damaged) => Verdict::HiddenBySafeFix,
        false if !is_restored(safe) => Verdict::NotReported,
        false if declines || is_restored(guessed) => Verdict::RestoredBySafeFix,
        true if declines => Verdict::LeftReported,
        true if is_restored(guessed) => Verdict::RestoredByUnsafeFix,
        // It has restored some places, or added a stamp, and leaves the rest reported.
        true if is_reported(guessed) && adds_no_line(guessed, safe, &case.sound) => Verdict::LeftReported,
        _ => Verdict::WrongGuess,
    }
}

/// Whether every line of the result stands in the original or in what it was made from.
fn adds_no_line(result: &Outcome, source: &Outcome, original: &str) -> bool {
    let known: BTreeSet<&str> = source.text.lines().chain(original.lines()).collect();
    result.text.lines().all(|line| known.contains(line) || line.starts_with("DTSTAMP:"))
}

#[test]
fn fixes_restore_a_damaged_calendar_or_leave_it_reported() {
    let setting = |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (mut dice, kinds) = (Dice(setting("DAMAGE_SEED", 5545)), kinds::all());
    let mut cases = Vec::new();
    for kind in (0..setting("DAMAGE_ROUNDS", 4)).flat_map(|_| &kinds) {
        let attempt = |_| {
            let sound = sound::calendar(&mut dice);
            let damaged = kinds::saved(&kind.apply(&sound, &mut dice)?, &mut dice);
            Some(Case { kind: kind.name, sound, damaged })
        };
        cases.push((0..1000).find_map(attempt).unwrap_or_else(|| panic!("no place for: {}", kind.name)));
    }
    let sound = outcomes("", cases.iter().map(|case| case.sound.as_bytes()));
    let [damaged, safe, guessed] = ["", "--fix", "--fix --unsafe-fixes"]
        .map(|flags| outcomes(flags, cases.iter().map(|case| &*case.damaged)));
    let (mut counts, mut failures) = (BTreeMap::<Verdict, usize>::new(), BTreeMap::new());
    for (index, case) in cases.iter().enumerate() {
        let verdict = judge(case, [&sound, &damaged, &safe, &guessed].map(|all| &all[index]));
        *counts.entry(verdict).or_default() += 1;
        if verdict >= Verdict::NotReported {
            let diff = |new: &Outcome| {
                similar::TextDiff::from_lines(&case.sound, &new.text)
                    .unified_diff()
                    .context_radius(1)
                    .to_string()
            };
            let (damage, result) = (diff(&damaged[index]), diff(&guessed[index]));
            let rules = &damaged[index].rules;
            failures
                .entry(case.kind)
                .or_insert(format!("{verdict:?}, {}: {rules:?}\n{damage}became\n{result}", case.kind));
        }
    }
    println!("{} calendars, {} kinds of damage: {counts:?}", cases.len(), kinds.len());
    assert!(failures.is_empty(), "{}", Vec::from_iter(failures.into_values()).join("\n"));
    assert!(
        counts[&Verdict::RestoredBySafeFix] + counts[&Verdict::RestoredByUnsafeFix] > cases.len() * 3 / 4
    );
}
