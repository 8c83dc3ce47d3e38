//! The rule reference: the list, one rule's page, and the manual's pages, all from the catalog.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::json;

use super::members::write_value;
use super::style::{BOLD, Palette, of_severity};
use crate::base::capitalised;
use crate::base::clean::{clean, clean_name};
use crate::catalog::{CATALOG, Page, Rule, Severity};
use crate::readers::{Effects, Form};
use crate::rules::{RuleSet, profile_names, readable};

/// Users' rules have none.
fn page(rule: Rule) -> Option<&'static Page> {
    CATALOG.get(usize::from(rule.0))
}

pub(crate) fn level(rules: &RuleSet, rule: Rule) -> &'static str {
    rules.severity(rule).map_or("off", Severity::as_str)
}

fn group(rule: Rule) -> &'static str {
    page(rule).map_or("your rules", |page| page.group)
}

/// By heading.
fn groups(rules: &RuleSet) -> BTreeMap<String, Vec<Rule>> {
    let heading = |stem: &str| match stem {
        "xcal" | "jcal" => stem.replace("cal", "Cal"),
        _ => capitalised(&stem.replace('-', " ")),
    };
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    rules.all_rules().for_each(|rule| groups.entry(heading(group(rule))).or_default().push(rule));
    groups
}

pub(crate) fn write_list(out: &mut dyn Write, rules: &RuleSet, palette: Palette) -> io::Result<()> {
    let width = rules.rule_names().map(str::len).max().unwrap_or(0);
    for (heading, members) in groups(rules) {
        writeln!(out, "{}", palette.paint(BOLD, heading))?;
        for rule in members {
            let style = rules.severity(rule).map(of_severity).unwrap_or_default();
            let level = palette.paint(style, format!("{:7}", level(rules, rule)));
            let fix = if page(rule).is_some_and(|page| page.fix.is_some()) { "fix" } else { "" };
            let info = rules.info(rule);
            writeln!(out, "  {:width$}  {level}  {fix:3}  {}", info.name, clean(info.finds.trim_end()))?;
        }
        writeln!(out)?;
    }
    writeln!(out, "Profiles: {}.", profile_names().collect::<Vec<_>>().join(", "))?;
    writeln!(out, "`calint explain RULE` shows a rule's page.")
}

pub(crate) fn write_json(out: &mut dyn Write, rules: &RuleSet) -> io::Result<()> {
    let entry = |rule| {
        let info = rules.info(rule);
        json!({"name": info.name, "group": group(rule), "severity": level(rules, rule), "finds": info.finds,
            "why": info.why, "help": info.help, "reference": info.reference, "fix": page(rule).and_then(|page| page.fix)})
    };
    let (entries, profiles): (Vec<_>, Vec<_>) =
        (rules.all_rules().map(entry).collect(), profile_names().collect());
    write_value(out, &json!({"version": 1, "rules": entries, "profiles": profiles}))?;
    writeln!(out)
}

/// One rule's page in Markdown, which also reads well in a terminal. `depth` is that of its title.
pub(crate) fn write_page(out: &mut dyn Write, rules: &RuleSet, rule: Rule, depth: usize) -> io::Result<()> {
    let info = rules.info(rule);
    writeln!(out, "{} {}\n\nSeverity: {}.", "#".repeat(depth), info.name, level(rules, rule))?;
    let help = if info.help.is_empty() { String::new() } else { sentence(info.help) };
    let sections = [
        ("What it finds", prose(info.finds)),
        ("Why it matters", prose(info.why)),
        ("What readers do", page(rule).map(|_| effects(rules, rule)).unwrap_or_default()),
        ("Example", page(rule).map(example).unwrap_or_default()),
        ("How to fix it", prose(&help)),
        ("Fix safety", prose(page(rule).map_or("", |page| page.fix.unwrap_or("There is no automatic fix.")))),
        ("Reference", info.reference.to_owned()),
    ];
    for (heading, text) in sections.iter().filter(|(_, text)| !text.is_empty()) {
        writeln!(out, "\n{} {heading}\n\n{}", "#".repeat(depth + 1), clean_lines(text.trim_end()))?;
    }
    Ok(())
}

/// A line for each measured form.
fn effects(rules: &RuleSet, rule: Rule) -> String {
    let line = |form: &'static Form| {
        let sentence = Effects::new(Some(form), rules.audience.readers).sentence()?;
        Some(format!("- {}. Effect: {sentence}.\n", prose(form.about)))
    };
    let lines: String = Form::of_rule(rule).iter().filter_map(line).collect();
    match page(rule).map(|page| page.group) {
        _ if !lines.is_empty() => lines,
        Some("clients") => {
            "Google, Apple and Outlook cannot be measured, so this rule rests on public reports.".into()
        }
        _ => "No effect has been measured.".into(),
    }
}

/// A rule file of someone else's may say anything.
fn clean_lines(text: &str) -> String {
    text.lines().map(clean_name).collect::<Vec<_>>().join("\n")
}

fn sentence(phrase: &str) -> String {
    let phrase = phrase.trim_end();
    capitalised(phrase) + if phrase.ends_with(['.', '?']) { "" } else { "." }
}

/// Markdown would take `<text>` outside backticks for a tag, and hide it.
fn prose(text: &str) -> String {
    let escape = |(index, stretch): (usize, &str)| {
        if index % 2 == 0 { stretch.replace('<', "\\<") } else { stretch.to_owned() }
    };
    text.trim_end().split('`').enumerate().map(escape).collect::<Vec<_>>().join("`")
}

fn example(page: &Page) -> String {
    let place = match page.example.frame {
        "event" | "xcal-event" => ", in an event",
        "calendar" => ", in a calendar",
        _ => "",
    };
    let profile = page.example.profile.map(|name| format!(", under `--profile {name}`")).unwrap_or_default();
    let house = page.example.constraint.map(|keys| format!(", with the constraint `{keys}` in a rule file"));
    let (bad, good) = (readable(page.example.bad), readable(page.example.good));
    let house = house.unwrap_or_default();
    format!("Bad{place}{profile}{house}:\n\n```text\n{bad}\n```\n\nGood:\n\n```text\n{good}\n```")
}

/// An index, then every rule's page. The manual has the same in a file for each.
pub(crate) fn write_markdown(out: &mut dyn Write, rules: &RuleSet) -> io::Result<()> {
    writeln!(
        out,
        "# Rules\n\nGenerated from `rules/catalog/`. `calint explain RULE` shows a rule's page in a terminal."
    )?;
    writeln!(
        out,
        "Profiles and your [configuration](configuration.md) change the severities, and turn on the rules that are off."
    )?;
    let groups = groups(rules);
    for (heading, members) in &groups {
        writeln!(out, "\n## {heading}\n\n| Rule | Severity | Fix | Finds |\n|---|---|---|---|")?;
        for &rule in members {
            let info = rules.info(rule);
            let fix = if page(rule).is_some_and(|page| page.fix.is_some()) { "yes" } else { "" };
            let finds = prose(info.finds).replace('|', "\\|").replace('\n', " ");
            writeln!(out, "| [{0}](#{0}) | {1} | {fix} | {finds} |", info.name, level(rules, rule))?;
        }
    }
    writeln!(out, "\n## Every rule")?;
    rules.all_rules().try_for_each(|rule| writeln!(out).and_then(|()| write_page(out, rules, rule, 3)))
}
