//! The calendar in a page, and the page of `calint expand`.

use std::io::{self, Write};

use maud::{Markup, PreEscaped, html};

use super::frame::{footer, write_page};
use super::preview::Preview;
use super::text::{amount, one_line};
use crate::base::clean::WORKFLOW_COMMAND;

const LISTED_WITHOUT_SCRIPTS: usize = 50;

/// The script takes the place of the plain list.
pub(super) fn calendars(previews: &[Preview]) -> Markup {
    html! {
        @if previews.len() > 1 {
            label.picker {
                "Calendar of"
                select #file .control {
                    @for (index, preview) in previews.iter().enumerate() { option value=(index) { (preview.file) } }
                }
            }
        }
        div #calendar .card.calendar tabindex="-1" { @if let Some(first) = previews.first() { (plain_list(first)) } }
        @for (index, preview) in previews.iter().enumerate() {
            script #{ "calendar-" (index) } type="application/json" { (data(preview)) }
        }
    }
}

/// Only a `<` can end a script element, and JSON has another way to write it.
fn data(preview: &Preview) -> Markup {
    let json = serde_json::to_string(preview).unwrap_or_default();
    PreEscaped(json.replace('<', "\\u003c").replace(WORKFLOW_COMMAND.0, "#\\u0023["))
}

fn plain_list(preview: &Preview) -> Markup {
    let changes = preview.occurrences.iter().filter(|shown| shown.change.is_some());
    let others = preview.occurrences.iter().filter(|shown| shown.change.is_none());
    html! {
        div.plain-list {
            h2 { "Occurrences" }
            p.lead { "Open this page in a browser with scripts on to see them all on a calendar." }
            ul {
                @for shown in changes.chain(others).take(LISTED_WITHOUT_SCRIPTS) {
                    @let event = &preview.events[shown.event];
                    li {
                        code { (shown.start) } " " bdi { (event.title) }
                        @if let Some(status) = event.status { " (" (status) ")" }
                        @if let Some(change) = shown.change { " (" (change.as_str()) ")" }
                    }
                }
            }
        }
    }
}

/// `previous` names the version that it is compared with.
pub(crate) fn write_calendar(
    out: &mut dyn Write,
    preview: &Preview,
    previous: Option<&str>,
) -> io::Result<()> {
    let title = match (&preview.name, preview.file.rsplit('/').next()) {
        (Some(name), _) => name,
        (None, None | Some("-")) => "Calendar",
        (None, Some(file_name)) => file_name,
    };
    let body = html! {
        div.page {
            header {
                p.brand { b { "calint" } " · what subscribers will see" }
                h1 { bdi { (title) } }
                p.lead {
                    (amount(preview.event_count, "event"))
                    @if title != preview.file && preview.file != "-" { " in " bdi { (preview.file) } }
                    @if let Some(previous) = previous { ", compared with " bdi { (one_line(previous, 500)) } }
                }
                @if preview.errors > 0 {
                    p.counts {
                        span.badge.error { (amount(preview.errors, "error")) }
                        span { "Calendar programs may show something else; see " code { "calint check" } "." }
                    }
                }
            }
            main { (calendars(std::slice::from_ref(preview))) }
            (footer())
        }
    };
    write_page(out, title, &body)
}
