//! Telling a file's format from its content.

use crate::base::scan::starts_with_token;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// Content lines, or anything not named below.
    Lines,
    Xml,
    Json,
    /// What it is in place of a calendar, such as "an HTML page".
    Other(&'static str),
}

/// How far into a file its format must show.
const HEAD: usize = 4096;

fn contains(text: &[u8], needle: &str) -> bool {
    text.windows(needle.len()).any(|window| window.eq_ignore_ascii_case(needle.as_bytes()))
}

/// Formats that are not text at all.
pub(super) fn binary(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 8] = [
        (b"\x1F\x8B", "a gzip archive"),
        (b"PK\x03\x04", "a ZIP archive"),
        (b"%PDF-", "a PDF document"),
        (b"\x89PNG", "a PNG image"),
        (b"\xFF\xD8\xFF", "a JPEG image"),
        (b"\xD0\xCF\x11\xE0", "an Outlook or Office document"),
        (b"\xFF\xFE\x00\x00", "text in UTF-32"),
        (b"\x00\x00\xFE\xFF", "text in UTF-32"),
    ];
    SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|&(_, name)| name)
}

/// `bytes` is in any encoding that extends ASCII, and has no byte-order mark.
pub(crate) fn content(bytes: &[u8]) -> Content {
    let rest = bytes.trim_ascii_start();
    let body = after_prolog(rest).unwrap_or(rest);
    let head = &body[..body.len().min(HEAD)];
    let is_xcal = || contains(head, "icalendar") || contains(head, "<vcalendar");
    let is_html = || {
        let tags =
            ["<!doctype html", "<html", "<head>", "<body", "<br", "<b>", "<pre>", "<script", "<div", "<p>"];
        tags[..2].iter().any(|tag| starts_with_token(head, tag))
            || (!is_xcal() && tags.iter().any(|tag| contains(head, tag)) && !holds_xcal(rest))
    };
    // Script output may come before a calendar, and often looks like markup.
    let calendar_follows = || first_calendar(rest).is_some();
    match head {
        [] => Content::Other("an empty file"),
        [b'<', ..] if is_html() && !contains(head, "xml:ns:icalendar") => match calendar_follows() {
            true => Content::Lines,
            false => Content::Other("an HTML page"),
        },
        [b'<', ..] if !is_xcal() && calendar_follows() && !holds_xcal(rest) => Content::Lines,
        [b'<', ..] => Content::Xml,
        [b'[' | b'{', ..] if contains(head, "\"vcalendar\"") || !calendar_follows() => Content::Json,
        _ if starts_with_token(head, "BEGIN:VCARD") && !calendar_follows() => {
            Content::Other("a vCard (contact data)")
        }
        _ if starts_with_token(head, "version https://git-lfs") => Content::Other("a Git LFS pointer"),
        _ => Content::Lines,
    }
}

/// The first tag after an XML declaration and comments, which may be long.
fn after_prolog(mut rest: &[u8]) -> Option<&[u8]> {
    while let Some(end) =
        [("<?xml", "?>"), ("<!--", "-->")].iter().find(|it| starts_with_token(rest, it.0)).map(|it| it.1)
    {
        rest = rest[memchr::memmem::find(rest, end.as_bytes())? + end.len()..].trim_ascii_start();
    }
    rest.starts_with(b"<").then_some(rest)
}

fn first_calendar(bytes: &[u8]) -> Option<usize> {
    let at = memchr::memmem::find(bytes, b"BEGIN:VCALENDAR")?;
    matches!(bytes.get(at + 15), Some(b'\r' | b'\n')).then_some(at)
}

/// Whether xCal's namespace is named before any iCalendar starts, as it is deep in an Atom feed.
fn holds_xcal(bytes: &[u8]) -> bool {
    let before = &bytes[..first_calendar(bytes).unwrap_or(bytes.len())];
    memchr::memmem::find(before, b"urn:ietf:params:xml:ns:icalendar").is_some()
}

/// The `encoding` of an XML declaration, and its offset.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<(&[u8], usize)> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let declaration = &head[..memchr::memmem::find(head, b"?>").filter(|_| head.starts_with(b"<?xml"))?];
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")? + "encoding".len()..];
    let (quote, rest) = after.trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start().split_first()?;
    Some((&rest[..memchr::memchr(*quote, rest)?], declaration.len() - rest.len()))
}

/// Whether the bytes start with the header of an Internet message or a MIME entity.
pub(crate) fn is_mail(bytes: &[u8]) -> bool {
    const FIELDS: [&str; 6] =
        ["from:", "mime-version:", "received:", "message-id:", "return-path:", "content-type:"];
    let bytes = bytes.strip_prefix(super::input::UTF8_MARK).unwrap_or(bytes);
    let mut is_mail = false;
    for (number, line) in bytes.split(|&byte| byte == b'\n').take(2000).enumerate() {
        let name = line.iter().take(998).take_while(|&&byte| byte.is_ascii_graphic() && byte != b':').count();
        let is_field = name > 0 && !matches!(line, [b'<' | b'[' | b'{', ..]) && line.get(name) == Some(&b':');
        let is_continuation = number > 0 && matches!(line, [b' ' | b'\t', ..]);
        if starts_with_token(line, "BEGIN:") {
            return false;
        } else if is_field {
            is_mail |= FIELDS.iter().any(|field| starts_with_token(line, field));
        } else if !(is_continuation || (number == 0 && line.starts_with(b"From "))) {
            return is_mail && line.trim_ascii().is_empty();
        }
    }
    is_mail
}
