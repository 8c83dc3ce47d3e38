//! Character data as the model needs it: references resolved, CDATA sections opened, comments left
//! out, and iCalendar's escapes put in, all with the way back to the source.

use bumpalo::Bump;

use super::dtd::Dtd;
use super::markup::{self, Kind, is_space};
use super::tree::Node;
use crate::base::limits::XML_ENTITY_DEPTH;
use crate::base::scan;
use crate::base::span::Span;
use crate::model::{Text, TextBuilder};

/// Past this many references or escapes, the rest of a value is not mapped piece by piece.
const MOST_PIECES: usize = 10_000;
/// Likewise for the items of a list, and the lines of base64.
const MOST_ITEMS: usize = 1_000_000;

/// Reads text that is known to be well-formed.
#[derive(Clone, Copy)]
pub(super) struct Decoder<'a, 'd> {
    pub text: &'a str,
    pub dtd: &'d Dtd<'a>,
    pub arena: &'a Bump,
}

struct Output<'a> {
    builder: TextBuilder<'a>,
    pieces: usize,
    /// The reference whose entity is being read, which all its text maps to; and how deep that is.
    reference: Option<(Span, usize)>,
    is_attribute: bool,
}

impl Output<'_> {
    #[inline]
    fn push(&mut self, text: &str, source: Span) {
        self.pieces += 1;
        match self.pieces {
            _ if text.is_empty() => {}
            ..MOST_PIECES => self.builder.push(text, self.reference.map_or(source, |(span, _)| span)),
            _ => self.builder.push_filler(text),
        }
    }
}

impl<'a> Decoder<'a, '_> {
    #[inline(always)]
    pub fn verbatim(self, span: Span) -> Text<'a> {
        Text::verbatim(self.text, span.range())
    }

    /// All the text inside an element. `<br/>` is a line break, and other tags are left out.
    #[inline(always)]
    pub fn content(self, node: &Node) -> Text<'a> {
        self.content_without(node, b"<&\r").unwrap_or_else(|| self.decode(node.content, false))
    }

    /// The content in iCalendar's spelling; see [`Decoder::escape`].
    #[inline(always)]
    pub fn escaped_content(self, node: &Node, separator: Option<u8>) -> Text<'a> {
        self.content_without(node, b"<&\r\n\\,;").unwrap_or_else(|| {
            let at_once = separator.is_none().then(|| self.escaped_at_once(node.content)).flatten();
            at_once.unwrap_or_else(|| self.escape(self.content(node), separator))
        })
    }

    /// Decodes and escapes in one pass, if the text is short and has no markup but XML's own entities.
    fn escaped_at_once(self, content: Span) -> Option<Text<'a>> {
        let bytes = Some(self.text.as_bytes()).filter(|_| content.len() < MOST_PIECES / 2)?;
        let (mut escaped, mut copied) =
            (TextBuilder::new(self.arena, content.len() + 16, 16), content.start());
        loop {
            let at = copied + scan::first_of(&bytes[copied..], b"<&\r\n\\,;");
            if at > copied {
                escaped.push(&self.text[copied..at], Span::new(copied, at));
            }
            let (text, length) = match bytes[at..] {
                _ if at == content.end() => return Some(escaped.finish(content)),
                [b'&', b'a', b'm', b'p', b';', ..] => ("&", 5),
                [b'&', b'l', b't', b';', ..] => ("<", 4),
                [b'&', b'g', b't', b';', ..] => (">", 4),
                [b'&' | b'<' | b'\r', ..] | [] => return None,
                [byte, ..] => (escape_of(byte), 1),
            };
            copied = at + length;
            escaped.push(text, Span::new(at, copied));
        }
    }

    /// The search may run on into the end tag, which spares it a slow last stretch.
    #[inline(always)]
    fn content_without<const N: usize>(self, node: &Node, bytes: &[u8; N]) -> Option<Text<'a>> {
        if node.content.end == node.span.end {
            return Some(Text::new("", node.span));
        }
        let length = scan::first_of(&self.text.as_bytes()[node.content.start()..], bytes);
        (length == node.content.len()).then(|| self.verbatim(node.content))
    }

    pub fn attribute(self, value: Span) -> Text<'a> {
        let written = self.verbatim(value);
        if written.contains(['&', '\t', '\r', '\n']) { self.decode(value, true) } else { written }
    }

    fn decode(self, span: Span, is_attribute: bool) -> Text<'a> {
        let builder = TextBuilder::new(self.arena, span.len(), 8);
        let mut output = Output { builder, pieces: 0, reference: None, is_attribute };
        self.markup(span, &mut output);
        output.builder.finish(span)
    }

    fn markup(self, within: Span, output: &mut Output<'a>) {
        for token in markup::tokens(self.text, within) {
            let span = token.span;
            match token.kind {
                Kind::Text => self.references(span, output),
                Kind::Cdata => {
                    self.lines(Span::new(span.start() + "<![CDATA[".len(), span.end() - 3), output)
                }
                Kind::Start | Kind::Empty
                    if markup::split_name(markup::tag_name(self.text, span)).1 == "br" =>
                {
                    output.push("\n", span);
                }
                _ => {}
            }
        }
    }

    fn references(self, within: Span, output: &mut Output<'a>) {
        let mut copied = within.start();
        for (name, span) in markup::references(self.text, within) {
            self.lines(Span::new(copied, span.start()), output);
            copied = span.end();
            let outer = output.reference;
            let (whole, depth) = outer.unwrap_or((span, 0));
            if let Some(mut c) = markup::character(name) {
                // An entity's character references are resolved once more when it is used.
                let rest = &self.text[copied..within.end()];
                if outer.is_some()
                    && c == '&'
                    && name.starts_with('#')
                    && let Some(end) = rest.bytes().take(12).position(|byte| byte == b';')
                    && let Some(inner) = markup::character(&rest[..end])
                {
                    (c, copied) = (inner, copied + end + 1);
                }
                output.push(c.encode_utf8(&mut [0; 4]), span);
            } else if let Some(&value) = self.dtd.entities.get(name).filter(|_| depth <= XML_ENTITY_DEPTH) {
                output.reference = Some((whole, depth + 1));
                self.markup(value, output);
                output.reference = outer;
            } else {
                output.push("\u{FFFD}", span);
            }
        }
        self.lines(Span::new(copied, within.end()), output);
    }

    /// XML reads CRLF and CR as LF, and in an attribute all of them as a space.
    #[inline]
    fn lines(self, within: Span, output: &mut Output<'a>) {
        let (mut rest, is_attribute) = (&self.text[within.range()], output.is_attribute);
        let find = |rest: &str| match is_attribute {
            true => memchr::memchr3(b'\r', b'\n', b'\t', rest.as_bytes()),
            false => memchr::memchr(b'\r', rest.as_bytes()),
        };
        while let Some(at) = find(rest) {
            let end = at + if rest[at..].starts_with("\r\n") { 2 } else { 1 };
            output.push(&rest[..at], Span::of(self.text, &rest[..at]));
            output.push(if is_attribute { " " } else { "\n" }, Span::of(self.text, &rest[at..end]));
            rest = &rest[end..];
        }
        output.push(rest, Span::of(self.text, rest));
    }

    /// The text in iCalendar's spelling. `separator` is left bare, as it separates items or parts.
    pub fn escape(self, text: Text<'a>, separator: Option<u8>) -> Text<'a> {
        let next = |from: usize| from + scan::first_of(&text.as_bytes()[from..], b"\\,;\n");
        let first = next(0);
        if first == text.len() {
            return text;
        }
        let mut escaped = TextBuilder::new(self.arena, text.len() + 16, 16);
        let (mut copied, mut pieces) = (0, 0);
        let places =
            std::iter::successors(Some(first), |&at| Some(next(at + 1)).filter(|&at| at < text.len()));
        for (at, byte) in
            places.map(|at| (at, text.as_bytes()[at])).filter(|&(_, byte)| Some(byte) != separator)
        {
            let start = at - usize::from(byte == b'\n' && text[..at].ends_with('\r'));
            let escape = escape_of(byte);
            pieces += 1;
            if pieces < MOST_PIECES {
                escaped.append(text.slice(copied..start));
                escaped.push(escape, text.slice(start..at + 1).span());
            } else {
                escaped.push_filler(&text[copied..start]);
                escaped.push_filler(escape);
            }
            copied = at + 1;
        }
        escaped.append(text.slice(copied..text.len()));
        escaped.finish(text.span())
    }

    /// Base64 may be wrapped anywhere.
    pub fn without_space(self, text: Text<'a>) -> Text<'a> {
        let text = trim(text);
        if !text.contains(is_space) {
            return text;
        }
        self.join(text.as_str().split(is_space).map(|word| text.slice(text.range_of(word))), "", text.span())
    }

    /// `fallback` is the span of an empty result.
    pub fn join(
        self,
        items: impl IntoIterator<Item = Text<'a>>,
        separator: &str,
        fallback: Span,
    ) -> Text<'a> {
        let mut joined = TextBuilder::new(self.arena, 64, 4);
        for (index, item) in
            items.into_iter().filter(|item| !(separator.is_empty() && item.is_empty())).enumerate()
        {
            joined.push_filler(if index > 0 { separator } else { "" });
            if index < MOST_ITEMS {
                joined.append(item);
            } else {
                joined.push_filler(&item);
            }
        }
        joined.finish(fallback)
    }
}

#[inline(always)]
fn escape_of(byte: u8) -> &'static str {
    match byte {
        b'\n' => "\\n",
        b',' => "\\,",
        b';' => "\\;",
        _ => "\\\\",
    }
}

#[inline(always)]
pub(super) fn trim(text: Text<'_>) -> Text<'_> {
    let trimmed = text.as_str().trim_ascii();
    if trimmed.len() == text.len() { text } else { text.slice(text.range_of(trimmed)) }
}
