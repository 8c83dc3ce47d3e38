//! SARIF 2.1.0.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::each::{message_with_part, write_entries};
use super::members::{Members, write_value};
use super::reference::write_page;
use super::run::{Entry, FileReport, Run};
use super::spelling::percent_encode;
use crate::base::clean::clean;
use crate::catalog::Severity;
use crate::diagnostic::{LocatedFix, Location};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
/// GitHub's code scanning refuses a run with more.
const MOST_RESULTS: usize = 25_000;

pub(super) fn omission(run: &Run) -> Option<String> {
    let total: usize = run.files.iter().map(|file| file.diagnostics.len()).sum();
    (total > MOST_RESULTS).then(|| {
        format!("the SARIF report is cut to {MOST_RESULTS} of {total} results, errors first, as GitHub's code scanning takes no more")
    })
}

fn entries(run: &Run) -> Vec<Entry<'_>> {
    let mut entries: Vec<_> = run.entries().collect();
    if entries.len() > MOST_RESULTS {
        entries.sort_by_key(|&(file, index)| Reverse(file.diagnostics[index].severity));
        entries.truncate(MOST_RESULTS);
    }
    entries
}

pub(super) fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    let mut rules: BTreeMap<&str, Value> = BTreeMap::new();
    for (file, diagnostic) in run.diagnostics() {
        rules.entry(&diagnostic.rule).or_insert_with(|| rule(file, &diagnostic.rule, diagnostic.severity));
    }
    let (names, descriptors): (Vec<_>, Vec<_>) = rules.into_iter().unzip();
    let notification = |level, text: &str| json!({"level": level, "message": {"text": plain(text)}});
    let failures = run.failures.iter().map(|failure| notification("error", &failure.to_string()));
    let notifications: Vec<_> =
        failures.chain(omission(run).map(|text| notification("warning", &text))).collect();
    write!(
        out,
        r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"columnKind":"unicodeCodePoints","tool":"#
    )?;
    write_value(
        out,
        &json!({"driver": {"name": "calint", "version": env!("CARGO_PKG_VERSION"), "rules": descriptors}}),
    )?;
    out.write_all(b",\n\"invocations\":")?;
    write_value(
        out,
        &json!([{"executionSuccessful": run.failures.is_empty(), "toolExecutionNotifications": notifications}]),
    )?;
    out.write_all(b",\n\"results\":[")?;
    write_entries(out, &entries(run), ",", |out, &(file, index)| result(out, file, index, &names))?;
    out.write_all(b"]}]}\n")
}

fn level(severity: Severity) -> &'static str {
    if severity == Severity::Info { "note" } else { severity.as_str() }
}

fn rule(file: &FileReport, name: &str, severity: Severity) -> Value {
    let rules = &file.linter.rules;
    let mut descriptor = json!({"id": name, "defaultConfiguration": {"level": level(severity)}});
    if let Some(rule) = rules.rule_named(name) {
        let info = rules.info(rule);
        let text = |parts: &[&str]| {
            let given: Vec<_> =
                parts.iter().map(|part| part.trim_end()).filter(|part| !part.is_empty()).collect();
            json!({"text": given.join("\n")})
        };
        descriptor["shortDescription"] = text(&[info.finds]);
        descriptor["fullDescription"] = text(&[info.finds, info.why]);
        descriptor["help"] =
            text(&[info.help, info.reference, &format!("`calint explain {name}` says more.")]);
        // No site has the rule's page, so the report carries it.
        let mut page = Vec::new();
        write_page(&mut page, rules, rule, 1).expect("memory takes any page");
        descriptor["help"]["markdown"] = String::from_utf8_lossy(&page).into();
    }
    descriptor
}

fn result(out: &mut Vec<u8>, file: &FileReport, index: usize, rules: &[&str]) -> io::Result<()> {
    let (diagnostic, uri) = (&file.diagnostics[index], uri(&file.name));
    let place = |out: &mut Vec<u8>, location| {
        out.text(r#""physicalLocation":{"artifactLocation":{"uri":"#, Some(&uri));
        region(out, r#"},"region":"#, location);
        out.raw("}");
    };
    out.text("\n{\"ruleId\":", Some(&diagnostic.rule));
    out.number(r#","ruleIndex":"#, rules.partition_point(|&name| name < &*diagnostic.rule));
    out.text(r#","level":"#, Some(level(diagnostic.severity)));
    out.text(r#","message":{"text":"#, Some(&plain(&message_with_part(diagnostic))));
    out.list(r#"},"locations":"#, &[diagnostic.location], |out, &location| place(out, location));
    let related: Vec<_> = diagnostic.related.iter().enumerate().collect();
    out.list(r#","relatedLocations":"#, &related, |out, &(id, related)| {
        out.number(r#""id":"#, id);
        out.text(r#","message":{"text":"#, Some(&plain(&related.message)));
        out.raw("},");
        place(out, related.location);
    });
    write!(out, r#","partialFingerprints":{{"calint/v1":"{:032x}"}}"#, file.fingerprints[index])?;
    if let Some(offered) = diagnostic.fix.as_ref().filter(|fix| changes_text(fix)) {
        out.list(r#","fixes":"#, &[offered], |out, offered| fix(out, &uri, offered));
    }
    out.text(r#","properties":{"uid":"#, diagnostic.uid.as_deref());
    if file.name.contains("://") {
        out.text(r#","feed":"#, Some(&file.name));
    }
    out.text(r#","effect":"#, diagnostic.effects.sentence().as_deref());
    super::json::effects(out, diagnostic.effects);
    out.text(r#","help":"#, diagnostic.help.as_deref());
    out.text(r#","reference":"#, diagnostic.reference.as_deref());
    out.write_all(b"}}")
}

/// Lines and columns cannot express a new encoding, or the removal of a byte-order mark.
fn changes_text(fix: &LocatedFix) -> bool {
    fix.edits.iter().any(|(location, text)| location.span.len() > 0 || !text.is_empty())
}

fn fix(out: &mut Vec<u8>, uri: &str, fix: &LocatedFix) {
    out.text(r#""description":{"text":"#, Some(&plain(&fix.title)));
    out.text(r#"},"properties":{"safety":"#, Some(fix.safety.as_str()));
    out.text(r#"},"artifactChanges":[{"artifactLocation":{"uri":"#, Some(uri));
    out.list(r#"},"replacements":"#, &fix.edits, |out, (location, text)| {
        region(out, r#""deletedRegion":"#, *location);
        out.text(r#","insertedContent":{"text":"#, Some(text));
        out.raw("}");
    });
    out.raw("}]");
}

fn region(out: &mut Vec<u8>, lead: &str, Location { start, end, .. }: Location) {
    out.raw(lead);
    out.number(r#"{"startLine":"#, start.line);
    out.number(r#","startColumn":"#, start.column);
    out.number(r#","endLine":"#, end.line);
    out.number(r#","endColumn":"#, end.column);
    out.number(r#","byteOffset":"#, start.offset);
    out.number(r#","byteLength":"#, end.offset - start.offset);
    out.raw("}");
}

/// In a message, `[text](target)` is a link and `{0}` a placeholder.
fn plain(text: &str) -> String {
    let text = clean(text);
    if !text.contains(['{', '}', ']']) {
        return text.into_owned();
    }
    let text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") { text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]") } else { text }
}

fn uri(name: &str) -> String {
    // GitHub's code scanning refuses a file with any other scheme than `file`.
    if let Some((_, feed)) = name.split_once("://") {
        let segments = feed.split('/').filter(|segment| !matches!(*segment, "" | "." | ".."));
        return segments.map(|segment| percent_encode(segment, b"*@+=,;&")).collect::<Vec<_>>().join("/");
    }
    let path = if cfg!(windows) { name.replace('\\', "/") } else { name.to_owned() };
    match std::path::Path::new(name).is_absolute() {
        true => format!("file:///{}", percent_encode(path.trim_start_matches('/'), b"/:")),
        false => percent_encode(&path, b"/").into_owned(),
    }
}
