//! Single properties that are legal, and that a reader cannot take.

use super::report::{add_habit, finding};
use crate::base::quote;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::view::View;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Property, known};
use crate::time::zone::database::{Database, Iana};

pub(super) fn check(cx: &Context<'_>, view: &View<'_>, findings: &mut Findings<'_>) {
    let component = view.component;
    for property in component.properties.iter().filter(|property| !property.is_faulty()) {
        let found = match property.id {
            Some(known::VERSION) => version_range(cx, property),
            Some(known::REQUEST_STATUS) => request_status(cx, property),
            Some(known::TZID) if property.value.is_empty() => empty_zone_name(cx, property),
            _ if component.is(known::VTIMEZONE) || component.is_observance() => zone_parameter(cx, property),
            _ if property.name.is("X-WR-TIMEZONE") && view.parent.is_none() => calendar_zone(cx, property),
            _ if property.name.is("X-MICROSOFT-CDO-ALLDAYEVENT") => all_day_flag(cx, view, property),
            _ => None,
        };
        add_habit(found, findings);
    }
    if let Some(second) = view.all(known::DESCRIPTION).nth(1).filter(|_| component.is(known::VJOURNAL)) {
        let kind = (Rule::UNPORTABLE_PROPERTY, "journal-descriptions");
        let (message, help) =
            ("the entry has a second DESCRIPTION", "join the texts in one, with \\n between them");
        add_habit(finding(cx, kind, second.span, message, help), findings);
    }
    // In a feed, that is reported already.
    let is_message = cx.calendar.get(known::METHOD).is_some_and(|method| !method.value.is("PUBLISH"));
    if is_message && component.is(known::VEVENT) && view.get(known::DTSTART).is_none() {
        let (message, help) = ("the event has no DTSTART", "repeat the event's DTSTART in the message");
        add_habit(finding(cx, (Rule::UNPORTABLE_TIME, "no-start"), component.begin, message, help), findings);
    }
}

fn with_value(cx: &Context<'_>, finding: Finding, property: &Property<'_>, value: &str) -> Finding {
    let edits = cx.editor.change(property, &[Change::Value(0..property.value.len(), value)]);
    finding.fix(Safety::Unsafe, format!("write {}", quote(value)), edits)
}

fn version_range(cx: &Context<'_>, property: &Property<'_>) -> Option<Finding> {
    property.value.contains(';').then_some(())?;
    let kind = (Rule::UNPORTABLE_PROPERTY, "version-range");
    let found = finding(cx, kind, property.value.span(), "VERSION gives a range", "write VERSION:2.0")?;
    Some(with_value(cx, found, property, "2.0"))
}

fn request_status(cx: &Context<'_>, property: &Property<'_>) -> Option<Finding> {
    let mut pieces = property.value.split(';');
    let (message, help) = match (pieces.next()?.split('.').count(), pieces.count()) {
        (3.., _) => ("the status code has three numbers", "give only its first two"),
        (_, 3..) => {
            ("the status has a semicolon in its text or data", "leave out the data after the description")
        }
        _ => return None,
    };
    finding(cx, (Rule::UNPORTABLE_PROPERTY, "request-status"), property.value.span(), message, help)
}

fn all_day_flag(cx: &Context<'_>, view: &View<'_>, property: &Property<'_>) -> Option<Finding> {
    view.sound(known::DTSTART).filter(|start| start.value.len() > 8 && property.value.is("TRUE"))?;
    let message = "the event is marked as all-day, but starts at a time";
    let help = "give DTSTART and DTEND as dates, with VALUE=DATE";
    finding(cx, (Rule::UNPORTABLE_PROPERTY, "all-day-flag"), property.span, message, help)
}

fn empty_zone_name(cx: &Context<'_>, property: &Property<'_>) -> Option<Finding> {
    let help = "give the zone its IANA name, such as Europe/Berlin, here and wherever it is used";
    finding(cx, (Rule::UNPORTABLE_ZONE, "empty-name"), property.span, "the zone's name is empty", help)
}

fn zone_parameter(cx: &Context<'_>, property: &Property<'_>) -> Option<Finding> {
    let parameter =
        property.parameters.first().filter(|_| property.is(known::TZID) || property.name.is("TZNAME"))?;
    let message = format!("{} has a parameter", property.name.to_ascii_uppercase());
    let found = finding(cx, (Rule::UNPORTABLE_ZONE, "parameter"), parameter.span, message, "remove it")?;
    let edits = cx.editor.change(property, &[Change::RemoveParameter(parameter)]);
    Some(found.fix(Safety::Safe, "remove the parameter", edits))
}

fn calendar_zone(cx: &Context<'_>, property: &Property<'_>) -> Option<Finding> {
    Database::built_in().named(&property.value).is_none().then_some(())?;
    let kind = (Rule::UNPORTABLE_ZONE, "calendar-zone");
    let message =
        format!("X-WR-TIMEZONE is {}, which is not a name of the IANA database", quote(&property.value));
    let Some(meant) = Database::built_in().meant_by(&property.value).map(Iana::primary_name) else {
        return finding(
            cx,
            kind,
            property.span,
            message,
            "write a name such as Europe/Berlin, or remove the line",
        );
    };
    Some(with_value(
        cx,
        finding(cx, kind, property.value.span(), message, format!("write {meant}"))?,
        property,
        meant,
    ))
}
