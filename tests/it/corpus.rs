//! The calendars in `corpus/` against their expected diagnostics.

use std::fmt::Write as _;
use std::fs;
use std::path::{Path, PathBuf};

use calint::{Linter, Severity};

fn calendars(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension != "expected"));
    assert!(!paths.is_empty());
    paths
}

/// Errors and warnings, one to a line.
fn listing(path: &Path) -> String {
    let bytes = fs::read(path).unwrap();
    let mut out = String::new();
    for found in Linter::new()
        .check(&bytes)
        .unwrap()
        .diagnostics()
        .iter()
        .filter(|found| found.severity != Severity::Info)
    {
        let (start, end) = (found.location.start, found.location.end);
        let place = format!("{}:{}-{}:{}", start.line, start.column, end.line, end.column);
        writeln!(out, "{place} {}[{}] {}", found.severity.as_str(), found.rule, found.message).unwrap();
    }
    out
}

#[test]
fn clean_calendars_have_no_error_or_warning() {
    for path in calendars("clean") {
        assert_eq!(listing(&path), "", "in {}", path.display());
    }
}

#[test]
fn faulty_calendars_get_the_expected_diagnostics() {
    for path in calendars("faulty") {
        let (found, expected) = (listing(&path), path.with_added_extension("expected"));
        if std::env::var_os("CALINT_BLESS").is_some() {
            fs::write(&expected, &found).unwrap();
        }
        let expected = fs::read_to_string(expected).unwrap().replace("\r\n", "\n");
        assert!(!found.is_empty(), "{} has no fault", path.display());
        assert!(
            found == expected,
            "{} now gets this; if it is right, run the tests with CALINT_BLESS=1\n{found}",
            path.display()
        );
    }
}
