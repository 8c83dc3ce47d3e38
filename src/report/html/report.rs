//! The page of `calint check`.

use std::cmp::Reverse;
use std::io::{self, Write};

use maud::{Markup, html};

use super::calendar::calendars;
use super::faults::Faults;
use super::finding::Setting;
use super::frame::{footer, write_page};
use super::text::{amount, number, one_line, prose};
use super::verdict::Verdict;
use crate::base::limits::{PAGE_CALENDARS, PAGE_FILES};
use crate::catalog::Severity;
use crate::report::run::{FileReport, Run};

const NAME_CHARACTERS: usize = 500;

pub(in crate::report) fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    let (verdict, faults) = (Verdict::of(run), Faults::of(run, Setting::Report));
    let subject = match &run.files[..] {
        [only] if run.checked == 1 => one_line(&only.name, NAME_CHARACTERS),
        _ => amount(run.checked, "file"),
    };
    let has_list = run.files.len() > 1 || !run.failures.is_empty() || run.diagnostics().next().is_some();
    let has_calendar = !faults.previews.is_empty();
    let body = html! {
        div.page.split[has_list && has_calendar] {
            header {
                p.brand { b { "calint" } " · report on " bdi { (subject) } }
                h1 class={ "verdict " (verdict.tone) } { (verdict.text) }
                p.lead { (remarks(run, &faults)) }
                @if has_list && has_calendar { a.skip href="#calendar" { "Skip to the calendar" } }
            }
            main.panes {
                @if has_list {
                    section aria-labelledby="faults-title" {
                        h2 #faults-title .unseen { "Faults" }
                        @if run.files.len() > 1 { (files(run)) }
                        @if !run.failures.is_empty() { (failures(run)) }
                        (faults.markup)
                    }
                }
                @if has_calendar { section.beside aria-label="Calendar" { (calendars(&faults.previews)) } }
            }
            (footer())
        }
    };
    write_page(out, &format!("{} · {subject}", verdict.text), &body)
}

fn remarks(run: &Run, faults: &Faults) -> Markup {
    let summary = run.summary();
    html! {
        @if let ([preview], 1) = (&faults.previews[..], run.checked) {
            @if let Some(name) = &preview.name { bdi { (name) } " has " } @else { "The calendar has " }
            (amount(preview.event_count, "event"))
            @if preview.count_at_fault() > 0 { ", " (number(preview.count_at_fault())) " of them at fault" }
            ". "
        }
        @if summary.fixed > 0 { "Made " (amount(summary.fixed, "fix")) ". " }
        @if summary.baselined > 0 { "The baseline hides " (amount(summary.baselined, "known fault")) ". " }
        @match (summary.fixable, summary.fixable_unsafe) {
            (0, 0) => {}
            (safe, 0) => { code { "--fix" } " fixes " (amount(safe, "fault")) "." }
            (0, guessed) => { code { "--fix --unsafe-fixes" } " fixes " (amount(guessed, "fault")) "." }
            (safe, guessed) => {
                code { "--fix" } " fixes " (amount(safe, "fault")) ", and "
                code { "--unsafe-fixes" } " " (number(guessed)) " more."
            }
        }
    }
}

fn failures(run: &Run) -> Markup {
    html! {
        div.card.kind.files.error {
            p.kind-head { span.badge { "Not checked" } }
            @for failure in run.failures.iter().take(PAGE_FILES) { h3 { (prose(&failure.to_string())) } }
            @if run.failures.len() > PAGE_FILES {
                p.left-out { "And " (number(run.failures.len() - PAGE_FILES)) " more, which are not listed." }
            }
        }
    }
}

fn counts(file: &FileReport) -> [(usize, Severity); 3] {
    [Severity::Error, Severity::Warning, Severity::Info]
        .map(|severity| (file.diagnostics.iter().filter(|it| it.severity == severity).count(), severity))
}

/// The worst first.
fn files(run: &Run) -> Markup {
    const OPEN_UP_TO: usize = 6;
    let mut files: Vec<_> = run.files.iter().map(|file| (counts(file), file)).collect();
    files.sort_by_key(|&(counts, _)| Reverse(counts));
    let failing = run.files.iter().filter(|file| file.failing_count() > 0).count();
    html! {
        details.card.files open[files.len() <= OPEN_UP_TO] {
            summary { (amount(files.len(), "file")) @if failing > 0 { ", " (number(failing)) " failing" } }
            table {
                @for (counts, file) in files.iter().take(PAGE_FILES) {
                    tr {
                        th scope="row" { bdi { (one_line(&file.name, NAME_CHARACTERS)) } }
                        td {
                            @for &(count, severity) in counts.iter().filter(|it| it.0 > 0) {
                                " " span class={ "badge " (severity.as_str()) } { (amount(count, severity.as_str())) }
                            }
                            @if file.diagnostics.is_empty() { span.badge.passed { "no faults" } }
                        }
                    }
                }
            }
            @if files.len() > PAGE_FILES { p { (amount(files.len() - PAGE_FILES, "more file")) " not listed." } }
            @if files.len() > PAGE_CALENDARS {
                p { "The page has the calendars of " (PAGE_CALENDARS) " files at most, those at fault first." }
            }
        }
    }
}
