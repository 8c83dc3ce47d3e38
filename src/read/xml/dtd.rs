//! What a document's DOCTYPE and internal subset declare. Nothing external is ever opened.

use foldhash::{HashMap, HashSet};

use super::markup::{self, Attribute, Kind, is_space};
use crate::base::span::Span;

#[derive(Debug, Default)]
pub(super) struct Dtd<'a> {
    pub doctype: Option<Doctype>,
    /// Internal general entities, with their text as written.
    pub entities: HashMap<&'a str, Span>,
    /// Of any kind, repeats included.
    pub entity_declarations: usize,
    pub external_entities: HashMap<&'a str, ExternalEntity>,
    pub notations: HashSet<&'a str>,
    pub elements: HashSet<&'a str>,
    /// By element.
    pub attributes: HashMap<&'a str, HashSet<&'a str>>,
    /// By element.
    pub defaults: HashMap<&'a str, Vec<Attribute<'a>>>,
    /// Legal declarations and parameter entity references that the parser would stumble over.
    pub unparsable: Vec<Span>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Doctype {
    pub public_id: Option<Span>,
    pub system_id: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ExternalEntity {
    pub uri: Span,
    /// The name after NDATA.
    pub notation: Option<Span>,
}

impl<'a> Dtd<'a> {
    pub fn read(text: &'a str) -> Self {
        let (mut dtd, mut is_in_subset) = (Self::default(), false);
        for token in markup::tokens(text, Span::new(0, text.len())) {
            let written = &text[token.span.range()];
            match token.kind {
                Kind::Declaration => {
                    is_in_subset |= written.ends_with('[');
                    dtd.declare(text, token.span);
                }
                Kind::Text if is_in_subset => {
                    let subset = written.split(']').next().unwrap_or_default();
                    is_in_subset = subset.len() == written.len();
                    let is_reference = |word: &&str| word.starts_with('%') && word.ends_with(';');
                    let references = subset.split(is_space).filter(is_reference);
                    dtd.unparsable.extend(references.map(|word| Span::of(text, word)));
                }
                Kind::Text | Kind::Comment => {}
                _ => break,
            }
        }
        dtd
    }

    fn declare(&mut self, text: &'a str, declaration: Span) {
        let inner = &text[declaration.start() + 2..declaration.end() - 1];
        let words: Vec<&str> = words(inner).collect();
        let literal = |word: &str| literal(word).map(|inner| Span::of(text, inner));
        if matches!(words.first(), Some(&("ATTLIST" | "NOTATION" | "ELEMENT"))) && inner.contains('>') {
            self.unparsable.push(declaration);
        }
        self.entity_declarations += usize::from(words.first() == Some(&"ENTITY"));
        match words[..] {
            ["DOCTYPE", _, "PUBLIC", public, system] => {
                self.doctype = Some(Doctype { public_id: literal(public), system_id: literal(system) });
            }
            ["DOCTYPE", ..] => {
                let system_id = words.last().and_then(|word| literal(word));
                self.doctype = Some(Doctype { public_id: None, system_id });
            }
            ["ENTITY", "%", ..] => {}
            ["ENTITY", name, value] => {
                if let Some(value) = literal(value) {
                    self.entities.entry(name).or_insert(value);
                }
            }
            ["ENTITY", name, "SYSTEM", uri, ref rest @ ..]
            | ["ENTITY", name, "PUBLIC", _, uri, ref rest @ ..] => {
                if let Some(uri) = literal(uri) {
                    let notation = rest.get(1).map(|name| Span::of(text, name));
                    self.external_entities.entry(name).or_insert(ExternalEntity { uri, notation });
                }
            }
            ["NOTATION", name, ..] => drop(self.notations.insert(name)),
            ["ELEMENT", name, ..] => drop(self.elements.insert(name)),
            ["ATTLIST", element, ref definitions @ ..] => self.declare_attributes(text, element, definitions),
            _ => {}
        }
    }

    /// Each definition is a name, a type, and a default or the lack of one.
    fn declare_attributes(&mut self, text: &'a str, element: &'a str, words: &[&'a str]) {
        let is_last = |word: &&str| matches!(*word, "#IMPLIED" | "#REQUIRED") || literal(word).is_some();
        let (names, defaults) =
            (self.attributes.entry(element).or_default(), self.defaults.entry(element).or_default());
        for definition in words.split_inclusive(is_last) {
            if let [name, .., default] = *definition
                && names.insert(name)
                && let Some(value) = literal(default)
            {
                let span = Span::of(text, name).to(Span::of(text, default));
                let attribute = Attribute { name, value: Span::of(text, value), span };
                defaults.push(attribute);
            }
        }
    }
}

/// Names, and literals with their quotes.
fn words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_space);
        let length = match rest.chars().next()? {
            quote @ ('"' | '\'') => rest[1..].find(quote)? + 2,
            _ => rest.find(|c| is_space(c) || c == '"' || c == '\'').unwrap_or(rest.len()),
        };
        let (word, after) = rest.split_at(length);
        rest = after;
        Some(word)
    })
}

fn literal(word: &str) -> Option<&str> {
    word.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])
}
