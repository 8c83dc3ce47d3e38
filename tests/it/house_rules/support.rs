//! Short calendars, and what a few constraints find in them.

use calint::{Diagnostic, Linter};

use crate::rule_files::fits_the_schema;
use crate::support::{BERLIN, calendar};

pub fn rule_file(constraint: &str) -> String {
    format!("version: 1\nconstraints:\n  - {{{constraint}}}\n")
}

/// Each event is its UID, which is its title too, and then its lines, with spaces between them. `@`
/// stands for the zone of Berlin.
pub fn events(events: &[impl AsRef<str>]) -> String {
    let event = |words: &str| {
        let (uid, lines) = words.split_once(' ').unwrap();
        let lines = lines.replace(' ', "\n").replace("@:", ";TZID=Europe/Berlin:").replace('~', " ");
        format!("BEGIN:VEVENT\nUID:{uid}\nDTSTAMP:20260101T000000Z\nSUMMARY:{uid}\n{lines}\nEND:VEVENT\n")
    };
    calendar(&(events.iter().map(|words| event(words.as_ref())).collect::<String>() + BERLIN))
}

pub struct House(Linter);

impl House {
    pub fn new(constraint: &str) -> Self {
        Self::of_file(&rule_file(constraint))
    }

    pub fn of_file(yaml: &str) -> Self {
        assert!(fits_the_schema(yaml), "{yaml}");
        Self(Linter::builder().rule_file("house.yaml", yaml).build().unwrap())
    }

    /// What the default rules do not find.
    pub fn diagnostics(&self, file: &str) -> Vec<Diagnostic> {
        let standard = Linter::new().check(file.as_bytes()).unwrap();
        let key = |found: &Diagnostic| (found.rule.clone(), found.location.start.offset);
        let known: std::collections::HashSet<_> = standard.diagnostics().iter().map(key).collect();
        let all = self.0.check(file.as_bytes()).unwrap();
        all.diagnostics().iter().filter(|found| !known.contains(&key(found))).cloned().collect()
    }

    /// Each expected finding is its UID, its count, and then words of its message.
    #[track_caller]
    pub fn finds(&self, calendar: &[&str], expected: &[(&str, usize, &str)]) {
        let found = self.diagnostics(&events(calendar));
        let fits = |(found, &(uid, count, words)): (&Diagnostic, &(&str, usize, &str))| {
            found.uid.as_deref() == Some(uid) && found.count == count && found.message.contains(words)
        };
        let shown: Vec<_> = found.iter().map(|it| (&it.uid, it.count, &it.message)).collect();
        assert!(found.len() == expected.len() && found.iter().zip(expected).all(fits), "{shown:#?}");
    }

    #[track_caller]
    pub fn passes(&self, calendar: &[&str]) {
        self.finds(calendar, &[]);
    }
}
