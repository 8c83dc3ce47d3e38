//! The catalog's examples: as a page shows them, and as the files that the tests check.

use std::fmt::Write as _;

const HEAD: &str = "BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:-//Example//Rules//EN";
const ID: &str = "UID:a@example.com\nDTSTAMP:20260101T000000Z";
const EVENT: &str = "BEGIN:VEVENT\nUID:b@example.com\nDTSTAMP:20260101T000000Z\n\
                     DTSTART:20260105T100000Z\nDURATION:PT1H\nSUMMARY:Review\nEND:VEVENT";

fn expand(example: &str, berlin: &str) -> String {
    let macros = [("{HEAD}", HEAD), ("{ID}", ID), ("{EVENT}", EVENT), ("{BERLIN}", berlin)];
    macros.iter().fold(example.to_owned(), |text, (name, lines)| text.replace(name, lines))
}

/// The stretches of text, each with the `{0xE9}` byte that comes before it.
fn pieces(text: &str) -> impl Iterator<Item = (Option<u8>, &str)> {
    text.split("{0x").enumerate().map(|(index, piece)| match piece.split_once('}').filter(|_| index > 0) {
        Some((hex, rest)) => (u8::from_str_radix(hex, 16).ok(), rest),
        None => (None, piece),
    })
}

/// An example with its shorthand spelt out for a reader.
pub(crate) fn readable(example: &str) -> String {
    let text =
        expand(example.trim_end_matches('\n'), "BEGIN:VTIMEZONE\nTZID:Europe/Berlin\n…\nEND:VTIMEZONE");
    pieces(&text.replace("{EOF}", "‹end of file›")).fold(String::new(), |mut shown, (byte, rest)| {
        if let Some(byte) = byte {
            let _ = write!(shown, "‹byte {byte:02X}›");
        }
        shown + rest
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog::{CATALOG, Page, Severity};
    use crate::diagnostic::Location;
    use crate::engine::Linter;
    use crate::rules::recipe::{Recipe, UserFile};

    const BERLIN: &str = "BEGIN:VTIMEZONE\nTZID:Europe/Berlin\n\
        BEGIN:DAYLIGHT\nDTSTART:19810329T020000\nRRULE:FREQ=YEARLY;BYMONTH=3;BYDAY=-1SU\n\
        TZOFFSETFROM:+0100\nTZOFFSETTO:+0200\nEND:DAYLIGHT\n\
        BEGIN:STANDARD\nDTSTART:19961027T030000\nRRULE:FREQ=YEARLY;BYMONTH=10;BYDAY=-1SU\n\
        TZOFFSETFROM:+0200\nTZOFFSETTO:+0100\nEND:STANDARD\nEND:VTIMEZONE";

    fn framed(frame: &str, body: &str) -> String {
        let unless = |named: &str, filler| if body.to_uppercase().contains(named) { "" } else { filler };
        match frame {
            "event" => {
                let zone = if body.contains("Europe/Berlin") { "{BERLIN}\n" } else { "" };
                let start = unless("DTSTART", "DTSTART:20260105T100000Z\n");
                let summary = unless("SUMMARY", "SUMMARY:Review\n");
                framed("calendar", &format!("{zone}BEGIN:VEVENT\n{ID}\n{start}{summary}{body}\nEND:VEVENT"))
            }
            "calendar" => format!("{HEAD}\n{body}\nEND:VCALENDAR"),
            "xcal-event" => format!(
                "<icalendar xmlns=\"urn:ietf:params:xml:ns:icalendar-2.0\"><vcalendar><properties>\n\
                 <prodid><text>-//Example//Rules//EN</text></prodid><version><text>2.0</text></version>\n\
                 </properties><components><vevent><properties>\n<uid><text>a@example.com</text></uid>\n\
                 <dtstamp><date-time>2026-01-01T00:00:00Z</date-time></dtstamp>\n{}{}{body}\n\
                 </properties></vevent></components></vcalendar></icalendar>",
                unless("<DTSTART", "<dtstart><date-time>2026-01-05T10:00:00Z</date-time></dtstart>\n"),
                unless("<SUMMARY", "<summary><text>Review</text></summary>\n"),
            ),
            "file" => body.to_owned(),
            other => panic!("unknown frame `{other}`"),
        }
    }

    fn file(frame: &str, example: &str) -> Vec<u8> {
        let text = expand(&framed(frame, example.strip_suffix('\n').unwrap_or(example)), BERLIN);
        let text = text.strip_suffix("{EOF}").map_or_else(|| format!("{text}\n"), str::to_owned);
        pieces(&text.replace('\n', "\r\n"))
            .flat_map(|(byte, rest)| byte.into_iter().chain(rest.bytes()))
            .collect()
    }

    fn linter(page: &Page) -> Linter {
        let profiles = page.example.profile.iter().map(|&name| name.to_owned()).collect();
        let file =
            |keys| UserFile { name: "house".into(), yaml: format!("version: 1\nconstraints: [{keys}]") };
        let files = page.example.constraint.map(file).into_iter().collect();
        Linter::from_recipe(Recipe { profiles, files, ..Recipe::default() }).unwrap()
    }

    fn mistake(page: &Page) -> Option<String> {
        let linter = linter(page);
        let check = |example| linter.check(&file(page.example.frame, example)).unwrap().diagnostics;
        let (bad, good) = (check(page.example.bad), check(page.example.good));
        let Some(own) = bad.iter().find(|found| *found.rule == *page.name) else {
            return Some(format!("`bad` gets {:?}", bad.iter().map(|found| &found.rule).collect::<Vec<_>>()));
        };
        if own.fix.is_some() && page.fix.is_none() {
            return Some("`bad` gets a fix that the page does not mention".to_owned());
        }
        let unwanted =
            good.iter().find(|found| *found.rule == *page.name || found.severity == Severity::Error)?;
        Some(format!("`good` gets {}: {}", unwanted.rule, unwanted.message))
    }

    #[test]
    fn every_bad_example_gets_its_rule_and_no_good_one_does() {
        let pages = CATALOG.iter().filter(|page| page.example.frame != "text");
        let mistakes: Vec<_> =
            pages.filter_map(|page| Some(format!("{}: {}", page.name, mistake(page)?))).collect();
        assert!(mistakes.is_empty(), "\n{}", mistakes.join("\n"));
    }

    /// All that a user is told of each of the rule's own diagnostics.
    fn described(page: &Page) -> String {
        let bytes = file(page.example.frame, page.example.bad);
        let report = linter(page).check(&bytes).unwrap();
        let place = |Location { start, end, span }| {
            let text = crate::base::clean::shorten(&report.text[span.range()], 120);
            format!("{}:{}-{}:{} {text:?}", start.line, start.column, end.line, end.column)
        };
        let mut lines = Vec::new();
        for found in report.diagnostics.iter().filter(|found| *found.rule == *page.name) {
            lines.push(format!("{}: {}", found.severity.as_str(), found.message));
            lines.push(format!("span: {}", place(found.location)));
            lines.extend(found.label.iter().map(|label| format!("label: {label}")));
            lines.extend(
                found.related.iter().map(|it| format!("related: {} {}", place(it.location), it.message)),
            );
            lines.extend(found.advice());
            if let Some(fix) = &found.fix {
                lines.push(format!("{} fix: {}", fix.safety.as_str(), fix.title));
                lines.extend(fix.edits.iter().map(|(at, new)| format!("  {} -> {new:?}", place(*at))));
            }
        }
        lines.join("\n")
    }

    #[test]
    fn every_bad_example_matches_its_snapshot() {
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/snapshots"));
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        let _scope = settings.bind_to_scope();
        for page in CATALOG.iter().filter(|page| page.example.frame != "text") {
            insta::assert_snapshot!(page.name, described(page));
        }
    }

    #[test]
    fn shorthand_is_spelt_out() {
        assert_eq!(readable("{ID}\nA:{0xE9}{b}{EOF}\n"), format!("{ID}\nA:‹byte E9›{{b}}‹end of file›"));
    }
}
