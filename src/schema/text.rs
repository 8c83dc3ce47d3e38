//! The text of a grammar: named patterns, and RELAX NG's compact syntax.

use std::collections::BTreeMap;
use std::fmt::Write as _;

use foldhash::HashMap;

use super::work::{Work, steps_for};

const WIDTH: usize = 110;

/// Named patterns, each written once.
pub(super) struct Definitions<'w> {
    bodies: BTreeMap<String, String>,
    names: HashMap<String, String>,
    /// The last number that each wish was given.
    numbers: HashMap<String, usize>,
    work: &'w Work,
}

impl<'w> Definitions<'w> {
    pub fn new(work: &'w Work) -> Self {
        Self { bodies: BTreeMap::new(), names: HashMap::default(), numbers: HashMap::default(), work }
    }

    /// The name of `body`: an earlier one if it has one, else `wish`, numbered if that is taken.
    pub fn define(&mut self, wish: &str, body: String) -> String {
        self.work.spend(steps_for(wish) + steps_for(&body));
        if let Some(name) = self.names.get(&body) {
            return name.clone();
        }
        let (mut name, number) = (wish.to_owned(), self.numbers.entry(wish.to_owned()).or_insert(1));
        while self.bodies.contains_key(&name) {
            *number += 1;
            name = format!("{wish}.{number}");
        }
        self.names.insert(body.clone(), name.clone());
        self.bodies.insert(name.clone(), body);
        name
    }

    pub fn write(&self, out: &mut String) {
        for (name, body) in &self.bodies {
            write_wrapped(out, &format!("{name} = {body}"));
        }
    }
}

/// Breaks lines at the spaces outside literals.
fn write_wrapped(out: &mut String, definition: &str) {
    let (mut column, mut quoted) = (0, false);
    let words = definition.split(|c| {
        quoted ^= c == '"';
        c == ' ' && !quoted
    });
    for word in words {
        if column > 0 && column + 1 + word.len() > WIDTH {
            out.push_str("\n ");
            column = 1;
        }
        if column > 0 {
            out.push(' ');
            column += 1;
        }
        out.push_str(word);
        column += word.len();
    }
    out.push('\n');
}

/// A string literal. It holds no `"` but those around it, and no line break.
pub(super) fn literal(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            // Escapes are replaced before literals are read, so a quote needs the other kind around it.
            '"' => out.push_str(r#"" ~ '\x{22}' ~ ""#),
            'x' if out.ends_with('\\') => out.push_str(r#"" ~ "x"#),
            _ if c.is_control() => _ = write!(out, r"\x{{{:X}}}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out + "\""
}

pub(super) fn distinct(items: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut seen = foldhash::HashSet::default();
    items.into_iter().filter(|item| seen.insert(item.clone())).collect()
}

pub(super) fn choice(items: impl IntoIterator<Item = String>) -> String {
    join(distinct(items), " | ", "notAllowed")
}

pub(super) fn interleave(items: Vec<String>) -> String {
    join(items, " & ", "empty")
}

fn join(mut items: Vec<String>, operator: &str, nothing: &str) -> String {
    match items.len() {
        0 => nothing.to_owned(),
        1 => items.remove(0),
        _ => format!("({})", items.join(operator)),
    }
}

/// xCal's name for a component, property, parameter or type. `None` if XML allows no such name.
pub(super) fn element_name(name: &str) -> Option<String> {
    name.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| name.to_ascii_lowercase())
}

pub(super) fn element(name: &str, content: &str) -> String {
    match element_name(name) {
        Some(name) => format!("element {name} {{ {content} }}"),
        None => "notAllowed".to_owned(),
    }
}

/// Any element but the named ones, with any content.
pub(super) fn other_element<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    let names: Vec<_> = names.into_iter().filter_map(element_name).collect();
    match names.is_empty() {
        true => "element * { anything }".to_owned(),
        false => format!("element * - ({}) {{ anything }}", names.join(" | ")),
    }
}
