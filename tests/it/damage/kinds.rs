//! What generators and people do to a calendar.

use regex::{Captures, Regex};

use super::Dice;

enum Harm {
    /// A replacement, which may name the pattern's groups.
    Write(&'static str),
    /// The second group, after the first, goes through this.
    Change(fn(&str) -> String),
}
use Harm::{Change, Write};

pub struct Kind {
    pub name: &'static str,
    pattern: Regex,
    harm: &'static Harm,
}

const KINDS: &[(&str, &str, Harm)] = &[
    (
        "lost line break",
        r"^((?:UID|DTST|DTEND|DURA|SUMM|LOCA|RRULE|EXDATE|STATUS|URL|ORGA|GEO|TRIG).*)\n",
        Write("$1"),
    ),
    ("lost line break after BEGIN or END", r"^((?:BEGIN|END):V(?:EVENT|ALARM))\n", Write("$1")),
    ("raw line break in text", r"^(DESCRIPTION:[^\\\n]*)\\n([a-zD])", Write("$1\n$2")),
    ("fold without its space", r"^((?:RRULE:FREQ=WEE|DTSTART.*:20|URL:https://exa))", Write("$1\n")),
    ("blank line", r"^(DTSTART)", Write("\n$1")),
    ("indented line", r"^(BEGIN:VEVENT|END:VEVENT)", Write("  $1")),
    (
        "space after a line",
        r"^((?:DTST|DTEND|DURA|RRULE|STATUS|URL|END:|BEGIN:|TZOFF|TRIG).*)$",
        Write("$1 "),
    ),
    ("space after every line", r"\A()((?s).*)", Change(|file| file.replace('\n', " \n"))),
    (
        "space after the colon",
        r"^((?:DTSTART|DTEND|DURATION|RRULE|URL|TRIGGER|PRIORITY)[^:\n]*:)",
        Write("$1 "),
    ),
    ("spaces around a parameter", r"^(DT\w+);(TZID|VALUE)=", Write("$1; $2 = ")),
    ("colon for a semicolon", r"^(DT\w+|EXDATE|ATTENDEE|LOCATION);", Write("$1:")),
    ("semicolon for the colon", r"^(DTSTART|DTEND|SUMMARY|STATUS|DURATION|RRULE|TRIGGER):", Write("$1;")),
    ("equals sign for the colon", r"^(DTSTART|DTEND|STATUS|DURATION|PRIORITY):", Write("$1=")),
    ("delimiters swapped", r"^(\w+);((?:PARTSTAT|VALUE|TZID)=[^:\n]*):", Write("$1:$2;")),
    ("lost colon", r"^(TRIGGER|DTSTART|DTEND|DURATION):", Write("$1")),
    ("rule without its name", r"^RRULE:(FREQ=WEEKLY)", Write("$1")),
    ("comma between rule parts", r"^(RRULE:FREQ=WEEKLY);", Write("$1,")),
    ("escaped rule", r"^(RRULE:FREQ=WEEKLY);", Write(r"$1\;")),
    ("semicolon after a rule", r"^(RRULE:.*)$", Write("$1;")),
    ("FREQ last", r"^RRULE:(FREQ=WEEKLY);(.*)$", Write("RRULE:$2;$1")),
    ("UNTIL as a date", r"(WEEKLY;UNTIL=\d{8})T\d+Z", Write("$1")),
    ("UNTIL without Z", r"(WEEKLY;UNTIL=\d{8}T\d+)Z", Write("$1")),
    ("unescaped text", r"^((?:SUMMARY|LOCATION|DESCRIPTION):)(.*\\[,;].*)", Change(unescaped)),
    ("text escaped twice", r"^((?:SUMMARY|LOCATION):)(.*\\[,;].*)", Change(|text| text.replace('\\', r"\\"))),
    ("unescaped backslashes", r"^(DESCRIPTION:)(.*\\\\.*)", Change(|text| text.replace(r"\\", r"\"))),
    ("JSON's slashes", r"^((?:DESCRIPTION|URL):)(.*/.*)", Change(|text| text.replace('/', r"\/"))),
    ("JSON's quotes", "^(DESCRIPTION:)(.*\".*)", Change(|text| text.replace('"', "\\\""))),
    ("JSON's letters", r"^((?:SUMMARY|LOCATION):)(.*[^\x00-\x7F].*)", Change(unicode_escapes)),
    ("escaped CRLF", r"^(DESCRIPTION:[^\\\n]*)\\n", Write(r"$1\r\n")),
    ("escaped colon", r"^((?:URL|SUMMARY|DESCRIPTION):[^:\n]*):", Write(r"$1\:")),
    ("HTML entity", r"^(SUMMARY:Q)&", Write(r"$1&amp\;")),
    ("encoded twice", r"^((?:SUMMARY|LOCATION):)(.*[éö].*)", Change(decoded_as_latin1)),
    ("quoted-printable", r"^LOCATION:Köln", Write("LOCATION;ENCODING=QUOTED-PRINTABLE:K=C3=B6ln")),
    ("unquoted parameter", "^(ORGANIZER;[A-Z-]+=)\"(.*)\"", Write("$1$2")),
    ("escaped parameter", "^(ORGANIZER;CN=)\"(.*),(.*)\"", Write(r"$1$2\,$3")),
    ("escaped in quotes", "^(ORGANIZER;CN=\".*),", Write(r"$1\,")),
    ("quoted TZID", r";TZID=([^:\n]*)", Write(";TZID=\"$1\"")),
    ("no mailto", r"^((?:ORGANIZER|ATTENDEE)[^\x22\n]*):mailto:", Write("$1:")),
    ("mailto twice", r":mailto:", Write(":mailto:mailto:")),
    ("space after mailto", r":mailto:", Write(":mailto: ")),
    ("name for an address", r"^(ORGANIZER):mailto:.*", Write("$1:mailto:Front Desk")),
    ("escaped GEO", r"^(GEO:[\d.]*);", Write(r"$1\;")),
    ("comma in GEO", r"^(GEO:[\d.]*);", Write("$1,")),
    ("ISO 8601 time", r"^((?:DTSTART|DTEND|EXDATE).*:20[0-2]\d)(\d\d)(\d\dT\d\d)(30)", Write("$1-$2-$3:$4:")),
    ("ISO 8601 date", r"(=DATE:\d{4})(\d\d)", Write("$1-$2-")),
    ("time without seconds", r"^((?:DTSTART|DTEND).*T\d\d30)00", Write("$1")),
    ("lower-case time", r"^(DTSTART:)(.*Z)$", Change(|time| time.to_lowercase())),
    ("date without its type", r";VALUE=DATE:", Write(":")),
    ("midnight on a date", r"^(DT\w+;VALUE=DATE:\d{8})$", Write("${1}T000000")),
    ("exception as a date", r"^(EXDATE|RECURRENCE-ID)[^:\n]*:(\d{8})T.*", Write("$1;VALUE=DATE:$2")),
    ("exception without its zone", r"^(EXDATE|RECURRENCE-ID);TZID=[^:\n]*", Write("$1")),
    (
        "placeholder for a time",
        r"^((?:DTSTART|DTEND|EXDATE)[^:\n]*:)20[0-2]\d+(?:T\d\d3000Z?)?$",
        Write("${1}undefined"),
    ),
    ("duration without T", r"^(DURATION:P|TRIGGER:-P)T(\d+H)", Write("$1$2")),
    ("days after T", r"^(DURATION:P|TRIGGER:-P)(\d+D)", Write("${1}T$2")),
    ("offset with a colon", r"^(TZOFFSET\w+:[+-]\d\d)", Write("$1:")),
    ("no VTIMEZONE", r"BEGIN:VTIMEZONE\n(?s).*END:VTIMEZONE\n", Write("")),
    ("empty VTIMEZONE", r"BEGIN:DAYLIGHT\n(?s).*END:STANDARD\n", Write("")),
    ("lower-case zone", r"(;TZID=)([^:\n]*)", Change(|zone| zone.to_lowercase())),
    ("misspelt parameter", r";TZID=", Write(";TZIP=")),
    ("misspelt property", r"^(LOCATI|DESCRIPTI)ON", Write("${1}N")),
    ("American spelling", r"^STATUS:CANCELLED", Write("STATUS:CANCELED")),
    ("repeated line", r"^((?:SUMMARY|DTSTART|STATUS|EXDATE|DTSTAMP).*\n)", Write("$1$1")),
    ("repeated event", r"^(BEGIN:VEVENT\n(?s:.*?)END:VEVENT\n)", Write("$1$1")),
    (
        "property after an alarm",
        r"^((?:LOCA|STATUS|URL|RRULE).*\n)(BEGIN:VALARM\n(?s:.*?)END:VALARM\n)",
        Write("$2$1"),
    ),
    ("no END", r"^END:V(?:EVENT|ALARM)\n", Write("")),
    ("no DTSTAMP", r"^DTSTAMP.*\n", Write("")),
    ("empty exception", r"^(RRULE:FREQ=WEEKLY.*\n)", Write("${1}EXDATE:\n")),
    ("a script's notice", r"\A", Write("Notice: undefined index in feed.php on line 7\n")),
    ("cut off", r"^(DTEND|DURATION|LOCATION)(?s).*", Write("$1")),
];

fn unescaped(text: &str) -> String {
    text.replace(r"\,", ",").replace(r"\;", ";")
}

fn unicode_escapes(text: &str) -> String {
    text.chars().map(|c| if c.is_ascii() { c.to_string() } else { format!("\\u{:04x}", c as u32) }).collect()
}

fn decoded_as_latin1(text: &str) -> String {
    encoding_rs::WINDOWS_1252.decode(text.as_bytes()).0.into_owned()
}

pub fn all() -> Vec<Kind> {
    let compiled = |pattern: &str| Regex::new(&format!("(?m){pattern}")).unwrap();
    KINDS.iter().map(|(name, pattern, harm)| Kind { name, pattern: compiled(pattern), harm }).collect()
}

impl Kind {
    /// Damages one place, as a person does, or all, as a generator does. `None` if there is no such place.
    pub fn apply(&self, calendar: &str, dice: &mut Dice) -> Option<String> {
        let places = self.pattern.find_iter(calendar).count();
        let only = (places > 0).then(|| (dice.below(3) > 0).then(|| dice.below(places)))?;
        let mut indexes = 0..;
        let damage = |found: &Captures<'_>| {
            let (mut new, index) = (String::new(), indexes.next());
            match self.harm {
                _ if only.is_some() && only != index => new.push_str(&found[0]),
                Write(replacement) => found.expand(replacement, &mut new),
                Change(change) => new.extend([&found[1], &change(&found[2])]),
            }
            new
        };
        Some(self.pattern.replace_all(calendar, damage).into_owned())
    }
}

/// Ways to save a file, none of which changes what it says.
pub fn saved(calendar: &str, dice: &mut Dice) -> Vec<u8> {
    let with_crlf = calendar.replace('\n', "\r\n");
    match dice.below(8) {
        0 | 1 => calendar.into(),
        2 => format!("\u{FEFF}{with_crlf}").into(),
        3 => format!("\u{FEFF}{with_crlf}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => with_crlf.into(),
    }
}
