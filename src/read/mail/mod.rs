//! Finding the calendars in a mail: MIME structure (RFC 2045, 2046) and nothing of their content.

mod entity;
mod header;
mod transfer;

use std::ops::Range;

use bumpalo::Bump;
pub(crate) use entity::Place;
use entity::{Entity, Fault};
use header::Header;

use crate::base::limits::{MAIL_DEPTH, MAIL_ENCODINGS, MAIL_PARTS, Refusal};
use crate::source::UTF8_MARK;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Icalendar,
    Jcal,
    Xcal,
    /// A calendar file under some other media type.
    Attachment,
}

pub(crate) struct Part<'a> {
    /// As IMAP numbers parts: `2.1`.
    pub number: String,
    pub kind: Kind,
    pub header: Header<'a>,
    pub header_place: Place,
    /// With the transfer encoding undone.
    pub body: &'a [u8],
    pub body_place: Place,
    /// Whether its line endings are those of the program that saved the mail, and not the sender's.
    pub has_local_endings: bool,
    /// Tells which `multipart/alternative` it is in.
    pub alternative: Option<usize>,
    /// Tells which other multipart it is in there. Parts in one of those are no alternatives to each other.
    pub bundle: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Mail<'a> {
    pub parts: Vec<Part<'a>>,
    pub faults: Vec<Fault>,
    pub is_encrypted: bool,
    entities: usize,
}

pub(crate) fn read<'a>(bytes: &'a [u8], arena: &'a Bump) -> Result<Mail<'a>, Refusal> {
    let start = if bytes.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 };
    let mut cuts = vec![start];
    if bytes[start..].starts_with(b"From ") {
        // A mailbox, in which such a line after an empty one starts the next message.
        let follows_gap = |&at: &usize| bytes[..at].ends_with(b"\n") || bytes[..at].ends_with(b"\n\r");
        let starts = memchr::memmem::find_iter(bytes, b"\nFrom ").filter(follows_gap);
        cuts.extend(starts.map(|at| at + 1));
    }
    cuts.push(bytes.len());
    let mut mail = Mail::default();
    for (index, cut) in cuts.windows(2).enumerate() {
        let message = Entity {
            bytes: &bytes[cut[0]..cut[1]],
            place: Place::At(cut[0]),
            number: if cuts.len() > 2 { (index + 1).to_string() } else { String::new() },
            depth: 0,
            encodings: 0,
            alternative: None,
            bundle: None,
            default_type: "text/plain",
        };
        mail.entity(message, arena)?;
    }
    Ok(mail)
}

impl<'a> Mail<'a> {
    fn entity(&mut self, entity: Entity<'a>, arena: &'a Bump) -> Result<(), Refusal> {
        self.entities += 1;
        if entity.depth > MAIL_DEPTH {
            return Err(Refusal::new("levels of nested mail parts", MAIL_DEPTH));
        } else if self.entities > MAIL_PARTS {
            return Err(Refusal::new("parts in one mail file", MAIL_PARTS));
        }
        let header = Header::read(entity.bytes, entity.default_type);
        let kind = match header.media_type.as_str() {
            "text/calendar" => Some(Kind::Icalendar),
            "application/calendar+xml" => Some(Kind::Xcal),
            "application/calendar+json" => Some(Kind::Jcal),
            "message/rfc822" | "message/global" => None,
            "multipart/encrypted" | "application/pkcs7-mime" | "application/x-pkcs7-mime" => {
                self.is_encrypted = true;
                return Ok(());
            }
            other if other.starts_with("multipart/") => return self.multipart(&entity, &header, arena),
            "application/ics" | "text/x-vcalendar" => Some(Kind::Attachment),
            _ if header.has_calendar_file_name() => Some(Kind::Attachment),
            _ => return Ok(()),
        };
        let encodings =
            entity.encodings + usize::from(matches!(header.encoding.as_str(), "base64" | "quoted-printable"));
        if encodings > MAIL_ENCODINGS {
            return Err(Refusal::new("transfer encodings inside one another", MAIL_ENCODINGS));
        }
        let (body, body_place) = match transfer::decode(&entity, &header, arena) {
            Ok(decoded) => decoded,
            Err((range, message)) => {
                self.faults.push((entity.place.locate(range), message));
                return Ok(());
            }
        };
        let Some(kind) = kind else {
            let (depth, default_type) = (entity.depth + 1, "text/plain");
            let inner = Entity {
                bytes: body,
                place: body_place,
                depth,
                encodings,
                alternative: None,
                bundle: None,
                default_type,
                ..entity
            };
            return self.entity(inner, arena);
        };
        self.parts.push(Part {
            number: if entity.number.is_empty() { "1".to_owned() } else { entity.number },
            kind,
            has_local_endings: !entity.bytes[..header.length].ends_with(b"\r\n")
                && header.encoding != "base64",
            header,
            header_place: entity.place,
            body,
            body_place,
            alternative: entity.alternative,
            bundle: entity.bundle,
        });
        Ok(())
    }

    fn multipart(
        &mut self,
        entity: &Entity<'a>,
        header: &Header<'a>,
        arena: &'a Bump,
    ) -> Result<(), Refusal> {
        let boundary = header.parameter("boundary").filter(|boundary| !boundary.is_empty());
        let ranges = boundary.map(|boundary| between_boundaries(entity.bytes, header.length, boundary));
        let Some(ranges) = ranges.filter(|ranges| !ranges.is_empty()) else {
            let message = match boundary {
                None => "this multipart type has no `boundary` parameter, so its parts cannot be found",
                Some(_) => "no line of the body is this boundary, so its parts cannot be found",
            };
            self.faults
                .push((entity.place.locate(header.parameter_range("boundary", 0)), message.to_owned()));
            return Ok(());
        };
        let (alternative, bundle) = match header.media_type.as_str() {
            "multipart/alternative" => (entity.alternative.or(Some(self.entities)), entity.bundle),
            _ => (entity.alternative, entity.bundle.or(entity.alternative.and(Some(self.entities)))),
        };
        for (index, range) in ranges.into_iter().enumerate() {
            let (bytes, dot) =
                (&entity.bytes[range.clone()], if entity.number.is_empty() { "" } else { "." });
            let child = Entity {
                bytes,
                place: entity.place.skip(range.start),
                number: format!("{}{dot}{}", entity.number, index + 1),
                depth: entity.depth + 1,
                encodings: entity.encodings,
                alternative,
                bundle,
                default_type: if header.media_type == "multipart/digest" {
                    "message/rfc822"
                } else {
                    "text/plain"
                },
            };
            self.entity(child, arena)?;
        }
        Ok(())
    }
}

/// The parts after `start`. Without a closing boundary, the last runs to the end.
fn between_boundaries(bytes: &[u8], start: usize, boundary: &str) -> Vec<Range<usize>> {
    let (mut ranges, mut open, mut at) = (Vec::new(), None, start);
    for line in bytes[start..].split_inclusive(|&byte| byte == b'\n') {
        let rest = line.strip_prefix(b"--").and_then(|rest| rest.strip_prefix(boundary.as_bytes()));
        if let Some(rest @ (b"" | b"--")) = rest.map(<[u8]>::trim_ascii_end) {
            ranges.extend(open.map(|open| open..at));
            if !rest.is_empty() || ranges.len() > MAIL_PARTS {
                return ranges;
            }
            open = Some(at + line.len());
        }
        at += line.len();
    }
    ranges.extend(open.map(|open| open..at));
    ranges
}
