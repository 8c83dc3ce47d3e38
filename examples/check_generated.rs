//! Checks a calendar that a program has just written, as its tests would: `cargo run --example check_generated`.

use std::error::Error;

use calint::Linter;

/// Stands for your generator.
fn feed(summary: &str) -> String {
    let lines = [
        "BEGIN:VCALENDAR",
        "VERSION:2.0",
        "PRODID:-//Example//Generator//EN",
        "BEGIN:VEVENT",
        "UID:0e1c5bb2-6c0f-4f2b-9d55-1f2a7c3e8a41",
        "DTSTAMP:20260101T000000Z",
        "DTSTART:20260105T100000Z",
        "DURATION:PT1H",
        &format!("SUMMARY:{summary}"),
        "END:VEVENT",
        "END:VCALENDAR",
    ];
    lines.join("\r\n") + "\r\n"
}

fn main() -> Result<(), Box<dyn Error>> {
    let linter = Linter::builder().profile("strict").build()?;
    assert!(!linter.check(feed("Review").as_bytes())?.has_errors());

    // This generator forgets to escape text.
    let calendar = feed("Review, then lunch");
    let report = linter.check(calendar.as_bytes())?;
    for diagnostic in report.diagnostics() {
        println!("{diagnostic}");
    }
    assert!(report.has_errors());
    Ok(())
}
