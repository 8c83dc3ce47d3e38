use std::error::Error;
use std::sync::Arc;

use calint::{Diagnostic, Linter, LinterBuilder, Location, Position, Refusal, Related, Report, SetupError, Severity};

fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}
fn is_error<T: Error + Send + Sync + 'static>() {}
fn is_plain<T: Copy + Default + Eq + std::fmt::Debug>() {}
fn is_ordered<T: Copy + Ord + std::hash::Hash>() {}

pub fn main() -> Result<(), Box<dyn Error>> {
    is_shareable::<(Linter, LinterBuilder, Diagnostic, Related, SetupError)>();
    is_error::<Refusal>();
    is_error::<SetupError>();
    is_plain::<(Location, Position)>();
    is_ordered::<Severity>();
    let _: [Linter; 2] = [Linter::new(), Linter::default()];
    let unknown: Result<Linter, SetupError> = LinterBuilder::default().profile("strcit").build();
    assert!(unknown.unwrap_err().to_string().contains("strict"));

    let linter = Linter::builder()
        .profile("strict")
        .rule_file("house.yaml", include_str!("house.yaml"))
        .severity("house-category", Some(Severity::Info))
        .severity("host-in-uid", None)
        .build()?;
    let checked: Result<Report<'_>, Refusal> = linter.check(include_bytes!("feeds/events.ics"));
    let report = checked?;
    assert!(report.has_errors());

    let first: &Diagnostic = &report.diagnostics()[0];
    let Diagnostic { rule, severity, message, location, related, uid, help, reference, count, .. } = first;
    let (rule, message, count): (&Arc<str>, &String, usize) = (rule, message, *count);
    let [uid, help, reference]: [&Option<String>; 3] = [uid, help, reference];
    let level: &'static str = match severity {
        Severity::Info | Severity::Warning | Severity::Error => severity.as_str(),
    };
    assert_eq!((&**rule, level, count), ("end-not-after-start", "error", 1));
    assert_eq!((uid.as_deref(), reference.as_deref()), (Some("picnic@example.com"), Some("RFC 5545 3.8.2.2")));
    assert!(help.is_some() && Severity::Info < Severity::Warning && Severity::Warning < Severity::Error);

    let Location { start: Position { line, column, offset, .. }, end, .. } = *location;
    assert_eq!([line, column, end.offset - offset], [9usize, 7, 16]);
    assert_eq!(first.to_string(), format!("9:7: error[end-not-after-start]: {message}"));
    let related: &Vec<Related> = related;
    let Related { message, location, .. } = &related[0];
    assert!(!message.is_empty() && location.start.line == 8);
    Ok(())
}
