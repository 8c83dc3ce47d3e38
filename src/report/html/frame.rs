//! What every page has: its styles, its script, and a policy that allows nothing else.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::base::clean::WORKFLOW_COMMAND;

const STYLES: &[&str] = &[
    include_str!("style/base.css"),
    include_str!("style/page.css"),
    include_str!("style/faults.css"),
    include_str!("style/calendar.css"),
];

/// Each comes after those that it imports. They share one scope in the page.
const SCRIPTS: &[&str] = &[
    include_str!("script/dom.js"),
    include_str!("script/time.js"),
    include_str!("script/entries.js"),
    include_str!("script/chip.js"),
    include_str!("script/lanes.js"),
    include_str!("script/month.js"),
    include_str!("script/hours.js"),
    include_str!("script/agenda.js"),
    include_str!("script/details.js"),
    include_str!("script/year.js"),
    include_str!("script/zones.js"),
    include_str!("script/remarks.js"),
    include_str!("script/calendar.js"),
    include_str!("script/page.js"),
];

/// Without imports, comments and indentation. Lines end in LF, as they do when a browser hashes them.
fn joined(files: &[&str]) -> String {
    let lines = files.iter().flat_map(|file| file.lines()).map(str::trim);
    let is_comment =
        |line: &str| line == "/**" || line.starts_with("* ") || line == "*/" || line.starts_with("// ");
    let kept = lines.filter(|line| !(line.is_empty() || line.starts_with("import ") || is_comment(line)));
    kept.collect::<Vec<_>>().join("\n")
}

fn hash(inline: &str) -> String {
    format!("'sha256-{}'", STANDARD.encode(hmac_sha256::Hash::hash(inline.as_bytes())))
}

pub(super) fn write_page(out: &mut dyn Write, title: &str, body: &Markup) -> io::Result<()> {
    let (style, script) = (joined(STYLES), joined(SCRIPTS));
    let policy = format!(
        "default-src 'none'; style-src {}; script-src {}; base-uri 'none'; form-action 'none'",
        hash(&style),
        hash(&script)
    );
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(policy);
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="referrer" content="no-referrer";
                title { (title) }
                style { (PreEscaped(style)) }
            }
            body {
                (body)
                script type="module" { (PreEscaped(script)) }
            }
        }
    };
    writeln!(out, "{}", page.into_string().replace(WORKFLOW_COMMAND.0, "#&#35;["))
}

pub(super) fn footer() -> Markup {
    html! {
        footer { "Written by calint " (env!("CARGO_PKG_VERSION")) ". This page is one file, and connects to nothing." }
    }
}
