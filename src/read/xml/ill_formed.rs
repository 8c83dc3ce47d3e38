//! The one error that ill-formed XML gets.

use std::ops::ControlFlow;

use roxmltree::{Error, TextPos};

use super::dtd::Dtd;
use super::markup::{self, Kind, Token, is_space, tag_name};
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;

#[derive(Debug)]
pub(super) struct IllFormed {
    error: Error,
    /// Where the parser stopped.
    pub offset: usize,
}

impl IllFormed {
    pub fn new(text: &str, error: Error) -> Self {
        let offset = match error {
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream | Error::NoRootNode => text.len(),
            _ => {
                let position = error.pos();
                let line_ends = memchr::memchr_iter(b'\n', text.as_bytes());
                let line = line_ends.take(position.row as usize - 1).last().map_or(0, |end| end + 1);
                let column = text[line..].char_indices().nth(position.col as usize - 1);
                column.map_or(text.len(), |(at, _)| line + at)
            }
        };
        Self { error, offset }
    }

    pub fn unbalanced_entity(reference: usize) -> Self {
        Self { error: Error::UnexpectedEntityCloseTag(TextPos::new(1, 1)), offset: reference }
    }

    /// `text` is what was parsed.
    pub fn finding(&self, text: &str, dtd: &Dtd<'_>) -> Finding {
        let at = self.offset;
        let (token, open) = place(text, at);
        let is_last = token.is_none_or(|token| token.span.end() == text.len() && token.kind == Kind::Text);
        let character = Span::new(at, text.ceil_char_boundary(at + 1));
        let fault = |span, message: String| Finding::new(Rule::ILL_FORMED_XML, span, message);
        let tag = token.map_or(character, |token| token.span);
        match &self.error {
            _ if token.is_some_and(|token| token.kind == Kind::Unclosed) => unclosed(text, tag, open),
            Error::NoRootNode => fault(last_line(text), "the document has no element".to_owned()),
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream => cut_off(text, open),
            Error::MalformedEntityReference(_) if is_last && open.is_some() => cut_off(text, open),
            Error::UnexpectedCloseTag(expected, found, _) => {
                let (expected, found) = (quote(&format!("</{expected}>")), quote(&format!("</{found}>")));
                let finding = fault(tag, format!("found {found} where {expected} must come first"))
                    .help("close each element before its parent; in text, write `<` as &lt;");
                open.into_iter().fold(finding, |finding, open| finding.related(open, "this is still open"))
            }
            Error::UnexpectedEntityCloseTag(_) => {
                fault(reference(text, at), "the tags in this entity do not pair up".to_owned())
                    .help("end each element in the entity that starts it")
            }
            Error::UnknownEntityReference(name, _) => {
                let why = match dtd.external_entities.contains_key(name.as_str()) {
                    true => "is external, and calint opens no external entity",
                    false if dtd.unparsable.iter().any(|span| text[span.range()].starts_with('%')) => {
                        "is not declared, unless by a parameter entity, which calint does not read"
                    }
                    false => "is not declared",
                };
                fault(reference(text, at), format!("the entity {} {why}", quote(name)))
                    .help("write the character itself or, if the `&` is part of the text, &amp;")
            }
            Error::MalformedEntityReference(_) => match reference(text, at) {
                span if text[span.range()].starts_with("&#") => {
                    fault(span, format!("{} is no character that XML allows", quote(&text[span.range()])))
                        .help("write the character that is meant: a line break or a space for a control character, one reference for a surrogate pair")
                }
                span => fault(span, "this `&` starts no reference".to_owned()).help("write &amp;"),
            },
            Error::NonXmlChar(c, _) => {
                let start = text[at..].find(*c).map_or(at, |distance| at + distance);
                let span = Span::new(start, text.ceil_char_boundary(start + 1));
                fault(span, format!("the character U+{:04X} is not allowed in XML", u32::from(*c)))
                    .help("remove it or, if it stands between words, write a space or a line break")
            }
            Error::UnknownNamespace(prefix, _) => {
                let span = Span::new(at, text.floor_char_boundary(at + prefix.len()));
                fault(span, format!("the prefix {} is not declared", quote(prefix)))
                    .help("declare it with an xmlns attribute on this element or one around it")
            }
            Error::UnexpectedDeclaration(_) => {
                fault(tag, "the XML declaration is allowed only at the very start of the file".to_owned())
                    .help(match text[..tag.start()].contains("vcalendar") {
                        true => "remove this declaration, and put every <vcalendar> inside one <icalendar>",
                        false => "remove whatever comes before it",
                    })
            }
            Error::InvalidCharacterData(_) => {
                let start = markup::tokens(text, Span::new(0, text.len()))
                    .filter(|token| token.kind == Kind::Text && token.span.end() >= at)
                    .find_map(|token| Some(token.span.start() + text[token.span.range()].find("]]>")?));
                let span = start.map_or(character, |start| Span::new(start, start + 3));
                fault(span, "`]]>` is not allowed in text".to_owned()).help("write ]]&gt;")
            }
            Error::InvalidName(_) if text[..at].ends_with('<') => {
                fault(Span::new(at - 1, at), "this `<` starts no tag".to_owned()).help("in text, write &lt;")
            }
            Error::UnknownToken(_) if open.is_none() && follows_root(text, at) => {
                let line = text[at..tag.end()].lines().next().unwrap_or_default();
                fault(Span::new(at, at + line.len()), "nothing may follow the root element".to_owned())
                    .help("if it is calendar data, move it inside the first <icalendar>; otherwise remove it")
            }
            other => {
                let said = other.to_string();
                let said = said.replace(&format!(" at {}", other.pos()), "");
                fault(character, format!("ill-formed XML: {}", &said[..said.floor_char_boundary(200)]))
            }
        }
    }
}

/// The token at an offset, and the start tag of the element that it is in.
fn place(text: &str, offset: usize) -> (Option<Token>, Option<Span>) {
    let mut innermost = None;
    let token = markup::walk(text, Span::new(0, text.len()), |token, open| {
        if offset < token.span.end() {
            innermost = open.last().copied();
            return ControlFlow::Break(token);
        }
        innermost = match token.kind {
            Kind::Start => Some(token.span),
            Kind::End => open.iter().rev().nth(1).copied(),
            _ => innermost,
        };
        ControlFlow::Continue(())
    });
    (token, innermost)
}

fn follows_root(text: &str, offset: usize) -> bool {
    markup::tokens(text, Span::new(0, offset)).any(|token| matches!(token.kind, Kind::End | Kind::Empty))
}

/// The reference that the parser stopped at or in.
fn reference(text: &str, offset: usize) -> Span {
    let start = text[..text.ceil_char_boundary(offset + 1)].rfind('&').unwrap_or(offset);
    let rest = text.get(start + 1..).unwrap_or_default();
    let name = rest.find(|c: char| !c.is_alphanumeric() && !"#-_.".contains(c)).unwrap_or(rest.len());
    let end = if rest[name..].starts_with(';') { start + name + 2 } else { start + 1 };
    Span::new(start, text.ceil_char_boundary(end))
}

fn unclosed(text: &str, markup: Span, open: Option<Span>) -> Finding {
    let written = &text[markup.range()];
    let kinds = [("<!--", "comment"), ("<![CDATA[", "CDATA section"), ("<?", "processing instruction")];
    match kinds.iter().find(|(opening, _)| written.starts_with(opening)) {
        Some((opening, what)) => {
            let span = Span::new(markup.start(), markup.start() + opening.len());
            Finding::new(Rule::ILL_FORMED_XML, span, format!("the file ends before this {what} is closed"))
        }
        None => cut_off(text, open),
    }
}

fn cut_off(text: &str, open: Option<Span>) -> Finding {
    let inside = open.map_or("a tag".to_owned(), |tag| quote(&format!("<{}>", tag_name(text, tag))));
    let finding = Finding::new(Rule::CUT_OFF_FILE, last_line(text), format!("the file ends inside {inside}"));
    open.into_iter()
        .fold(finding.cite("XML 1.0 2.1"), |finding, tag| finding.related(tag, "this is never closed"))
}

/// The end of the last line that is not blank.
fn last_line(text: &str) -> Span {
    let text = text.trim_end_matches(is_space);
    let from = text.ceil_char_boundary(text.len().saturating_sub(40));
    let line = text[from..].rsplit(['\r', '\n']).next().unwrap_or_default().trim_start_matches(is_space);
    Span::new(text.len() - line.len(), text.len())
}
