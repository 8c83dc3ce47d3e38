//! A mail part's header against the calendar in it (RFC 6047 2.4, 2.5; RFC 5545 8.1).

use std::collections::BTreeSet;
use std::ops::Range;

use crate::base::clean::brief;
use crate::base::quote;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::model::known;
use crate::read::Document;
use crate::read::mail::{Kind, Part};

/// What a header may say of a part's calendars. Names are in upper case.
#[derive(Default)]
pub(crate) struct Contents {
    /// `None` stands for a calendar without METHOD.
    methods: BTreeSet<Option<String>>,
    components: BTreeSet<String>,
    uids: BTreeSet<String>,
}

impl Contents {
    pub fn of(document: &Document<'_>) -> Self {
        let mut contents = Self::default();
        let is_whole = |calendar: &&crate::read::Calendar<'_>| !calendar.implied && !calendar.root.cut_off;
        for root in document.calendars.iter().filter(is_whole).map(|calendar| &calendar.root) {
            match root.property(known::METHOD) {
                Some(method) if method.is_faulty() => {}
                method => _ = contents.methods.insert(method.map(|method| method.value.to_ascii_uppercase())),
            }
            contents.components.extend(root.components.iter().map(|child| child.name.to_ascii_uppercase()));
            let uids = root.components.iter().filter_map(|child| child.property(known::UID));
            contents.uids.extend(uids.map(|uid| uid.value.to_string()));
        }
        contents
    }
}

/// The scheduling messages of a file, each told by its METHOD and a UID.
#[derive(Default)]
pub(crate) struct Invitations<'m> {
    /// Those in a text/calendar part.
    labelled: BTreeSet<(String, String)>,
    others: Vec<(&'m Part<'m>, (String, String))>,
}

impl<'m> Invitations<'m> {
    pub fn add(&mut self, part: &'m Part<'m>, contents: &Contents) {
        // A published event wants no answer, and is often just attached.
        let Some(method) = contents.methods.iter().flatten().find(|method| *method != "PUBLISH") else {
            return;
        };
        let mut keys = contents.uids.iter().map(|uid| (brief(method).to_string(), uid.clone()));
        match part.kind {
            Kind::Icalendar => self.labelled.extend(keys),
            Kind::Jcal | Kind::Attachment => self.others.extend(keys.next().map(|key| (part, key))),
            // It has a rule of its own.
            Kind::Xcal => {}
        }
    }

    /// For the parts whose message is in no text/calendar part. Spans are as those of [`check`].
    pub fn unlabelled(&self) -> impl Iterator<Item = (&'m Part<'m>, Finding)> {
        self.others.iter().filter(|(_, key)| !self.labelled.contains(key)).map(|&(part, (ref method, _))| {
            let message = format!(
                "this {} is sent only as {}, so mail clients may show a file in place of acting on it",
                quote(method),
                quote(&part.header.media_type)
            );
            let help = format!(
                "send it as iCalendar in a part of type text/calendar; method={method}; charset=UTF-8"
            );
            (
                part,
                finding(Rule::INVITATION_ONLY_ATTACHED, part.header.type_range.clone(), message).help(help),
            )
        })
    }
}

/// The findings' spans are ranges of the part, counted from the start of its header.
pub(crate) fn check(part: &Part<'_>, contents: &Contents, has_icalendar_alternative: bool) -> Vec<Finding> {
    if part.kind == Kind::Attachment {
        return Vec::new();
    }
    let lone_xcal = (part.kind == Kind::Xcal && !has_icalendar_alternative).then(|| {
        let message = "this xCal part has no text/calendar alternative";
        finding(Rule::XCAL_WITHOUT_ALTERNATIVE, part.header.type_range.clone(), message)
    });
    let findings =
        [method(part, contents), component(part, contents), charset(part), seven_bits(part), lone_xcal];
    findings.into_iter().flatten().collect()
}

fn finding(rule: Rule, range: Range<usize>, message: impl Into<String>) -> Finding {
    Finding::new(rule, range.into(), message)
}

fn method(part: &Part<'_>, contents: &Contents) -> Option<Finding> {
    let range = part.header.parameter_range("method", 0);
    let only = contents.methods.first().filter(|_| contents.methods.len() == 1).and_then(Option::as_ref);
    let Some(stated) = part.header.parameter("method") else {
        let method = only.filter(|_| part.kind == Kind::Icalendar)?;
        let message =
            format!("the calendar's METHOD is {}, but Content-Type has no `method` parameter", quote(method));
        return Some(
            finding(Rule::MISSING_MAIL_METHOD, range, message).help(format!("add ; method={method}")),
        );
    };
    let differs =
        |method: &&Option<String>| method.as_ref().is_none_or(|own| !own.eq_ignore_ascii_case(stated));
    let (actual, help) = match (contents.methods.iter().find(differs)?, only) {
        (None, _) => (
            "the calendar has no METHOD".to_owned(),
            format!(
                "add METHOD:{} to the calendar or, if it is no scheduling message, remove the parameter",
                brief(stated).to_ascii_uppercase()
            ),
        ),
        (Some(own), Some(_)) => (
            format!("the calendar's METHOD is {}", quote(own)),
            format!(
                "write method={own} here or, if the header is right, METHOD:{} in the calendar",
                brief(stated).to_ascii_uppercase()
            ),
        ),
        (Some(own), None) => (
            format!("one calendar's METHOD is {}", quote(own)),
            "give each method a part of its own".to_owned(),
        ),
    };
    let message = format!("Content-Type says the method is {}, but {actual}", quote(stated));
    Some(finding(Rule::MAIL_METHOD_DIFFERS, range, message).help(help))
}

fn component(part: &Part<'_>, contents: &Contents) -> Option<Finding> {
    // The xCal drafts give a list in one parameter, and RFC 5545 one parameter for each.
    let stated: Vec<(usize, String)> = (part.header.parameters("component").enumerate())
        .flat_map(|(index, names)| {
            names.split(',').map(move |name| (index, name.trim().to_ascii_uppercase()))
        })
        .collect();
    if stated.is_empty() || contents.components.is_empty() {
        return None;
    }
    // Time zones only serve the other components, and no sender lists them.
    let present = || contents.components.iter().filter(|name| *name != "VTIMEZONE");
    let (index, message) = match stated.iter().find(|(_, name)| !contents.components.contains(name)) {
        Some((index, name)) => {
            (*index, format!("Content-Type names the component {}, but the calendar has none", quote(name)))
        }
        None => {
            let name = present().find(|&name| stated.iter().all(|(_, own)| own != name))?;
            (0, format!("the calendar also has a {}, which Content-Type does not name", quote(name)))
        }
    };
    let finding =
        finding(Rule::MAIL_COMPONENT_DIFFERS, part.header.parameter_range("component", index), message);
    let right: Vec<String> = present().take(8).map(|name| format!("component={name}")).collect();
    Some(if right.is_empty() { finding } else { finding.help(format!("write {}", right.join("; "))) })
}

/// Bytes that are not UTF-8 at all are reported where they stand.
fn charset(part: &Part<'_>) -> Option<Finding> {
    if part.kind != Kind::Icalendar || part.body.is_ascii() || simdutf8::basic::from_utf8(part.body).is_err()
    {
        return None;
    }
    let message = match part.header.parameter("charset") {
        Some(name) if name.eq_ignore_ascii_case("UTF-8") => return None,
        Some(name) => format!("the calendar is in UTF-8, but Content-Type says {}", quote(name)),
        // Without a method it is no iMIP part, and iCalendar's own default holds.
        None if part.header.parameter("method").is_none() => return None,
        None => "the calendar is not all ASCII, but Content-Type has no `charset` parameter".to_owned(),
    };
    Some(finding(Rule::WRONG_MAIL_CHARSET, part.header.parameter_range("charset", 0), message))
}

/// A part that states no encoding may have come by an 8-bit transport, and is let be.
fn seven_bits(part: &Part<'_>) -> Option<Finding> {
    (part.header.encoding == "7bit" && !part.body.is_ascii()).then(|| {
        let message = "the part is declared as 7bit, but the calendar is not all ASCII";
        finding(Rule::WRONG_TRANSFER_ENCODING, part.header.encoding_range.clone(), message)
    })
}
