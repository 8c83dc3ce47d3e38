//! A feed or a download that calls itself an invitation. Its METHOD is the one fault, and not all
//! that iTIP's tables would then miss in each event.

use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::plan::method::{REPLACED, count_with, has_several_uids};
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::known;

pub(super) fn check(cx: &Context<'_>, findings: &mut Findings<'_>) {
    let Some(method) = cx.mistaken_method else { return };
    let (calendar, name) = (cx.calendar.component, method.value.to_ascii_uppercase());
    let (fault, to_invite) = match has_several_uids(calendar) {
        true => ("holds several entries, as a feed does", "send each UID on its own, with"),
        false => ("names no organizer and no attendee", "add"),
    };
    let message = format!("METHOD:{name} is for inviting people to one entry, but the calendar {fault}");
    let edits = cx.editor.change(method, &[Change::Value(0..method.value.len(), "PUBLISH")]);
    // A published calendar must not list attendees.
    let edits = if count_with(calendar, known::ATTENDEE) == 0 { edits } else { Vec::new() };
    findings.add(
        Finding::new(Rule::FEED_SENT_AS_REQUEST, method.value.span(), message)
            .help(format!(
                "write METHOD:PUBLISH for a feed or a download; to invite people, {to_invite} ORGANIZER and ATTENDEE"
            ))
            .fix(Safety::Unsafe, "write METHOD:PUBLISH", edits)
            .formerly(REPLACED),
    );
}
