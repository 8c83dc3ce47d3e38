//! Values, from jCal's spelling to iCalendar's (RFC 7265 3.6).

use super::json::{Kind, Node};
use super::reader::Reader;
use super::scalar::with_spelling;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::{Text, TextBuilder};
use crate::rules::PropertyDefinition;
use crate::value::{DateTime, ValueType, spelling, utc_offset};

const ESCAPED_IN_TEXT: &[u8] = b"\\\n,;";

impl<'a> Reader<'a, '_, '_> {
    /// The type that is named, unless a date is called a date-time or the reverse.
    #[inline]
    pub(super) fn evident_type(
        &mut self,
        name: Text<'a>,
        definition: Option<&PropertyDefinition>,
        values: &[Node<'_>],
    ) -> (Text<'a>, Option<ValueType>) {
        let named = ValueType::named(&name);
        let actual = match named {
            Some(ValueType::Date) => ValueType::DateTime,
            Some(ValueType::DateTime) => ValueType::Date,
            _ => return (name, named),
        };
        let has_shape = |node: &Node<'_>| spelling::compact(actual, &self.raw(node.inner())).is_some();
        if !values.iter().all(has_shape) || definition.is_some_and(|known| !known.types.contains(&actual)) {
            return (name, named);
        }
        let (lower, value) = (actual.name().to_ascii_lowercase(), values[0].inner());
        // These are the rules that iCalendar has for the same mistakes.
        let (rule, safety) = match actual {
            ValueType::Date => (Rule::MISSING_VALUE_TYPE, Safety::Safe),
            _ => (Rule::INVALID_DATE, Safety::Unsafe),
        };
        let title = format!("write the type \"{lower}\"");
        let finding =
            Finding::new(rule, value, format!("this is a {lower}, but its type is {}", quote(&name)));
        let finding = finding.related(name.span(), "the type").help(&title).cite("RFC 7265 3.4");
        self.findings.add(finding.fix(safety, title, vec![Edit::replace(name.span(), lower)]));
        (name, Some(actual))
    }

    /// `value_type` is `None` for `unknown` and for extensions, whose text is taken as it is.
    pub(super) fn value(
        &mut self,
        name: Text<'_>,
        definition: Option<&PropertyDefinition>,
        value_type: Option<ValueType>,
        values: &[Node<'_>],
    ) -> Text<'a> {
        let has_parts = value_type.is_some() && definition.is_some_and(|known| !known.parts.is_empty());
        if let [node] = values
            && !has_parts
            && let Some(text) = self.simple(node, value_type)
        {
            return text;
        }
        let is_list = PropertyDefinition::is_list(definition, value_type);
        let values = match values {
            [first, .., last] if !is_list => {
                let form = if has_parts { "one value, an array of its parts" } else { "only one value" };
                let message = format!("{} takes {form}", name.to_ascii_uppercase());
                self.malformed(values[1].span.to(last.span), message, "RFC 7265 3.4");
                std::slice::from_ref(first)
            }
            _ => values,
        };
        let whole = values[0].span.to(values[values.len() - 1].span);
        let mut builder = TextBuilder::new(self.arena, whole.len(), 2 * values.len());
        for (index, node) in values.iter().enumerate() {
            builder.push_filler(if index > 0 { "," } else { "" });
            match (value_type, node.items()) {
                (Some(ValueType::Period), _) => self.push_period(&mut builder, node),
                (Some(ValueType::Recur), _) => self.push_recur(&mut builder, node),
                (Some(_), Some(parts @ [_, ..])) if has_parts || definition.is_none() => {
                    for (index, part) in parts.iter().enumerate() {
                        builder.push_filler(if index > 0 { ";" } else { "" });
                        self.push_scalar(&mut builder, part, value_type);
                    }
                }
                // A range of versions is one string, whose `;` is no text.
                (Some(ValueType::Text), None)
                    if definition.is_some_and(PropertyDefinition::has_joined_parts) && node.is_string() =>
                {
                    self.push_string(&mut builder, node, b"\\\n,");
                }
                _ if has_parts && !self.is_faulty => {
                    let what = format!("the value of {}", name.to_ascii_uppercase());
                    self.wrong_json_type(node, &what, "an array of its parts", None);
                }
                _ if has_parts => {}
                _ => self.push_scalar(&mut builder, node, value_type),
            }
        }
        builder.finish(whole)
    }

    /// The common values, which need no assembly.
    #[inline]
    fn simple(&mut self, node: &Node<'_>, value_type: Option<ValueType>) -> Option<Text<'a>> {
        let Kind::String { has_escapes: false } = node.kind else { return None };
        let text = self.raw(node.inner());
        match value_type {
            Some(ValueType::Period | ValueType::Recur) => None,
            Some(escaped) if escaped.is_escaped() => {
                memchr::memchr2(b',', b';', text.as_bytes()).is_none().then_some(text)
            }
            _ => self.scalar(node, value_type),
        }
    }

    fn push_scalar(&mut self, builder: &mut TextBuilder<'a>, node: &Node<'_>, value_type: Option<ValueType>) {
        let is_verbatim = |known| {
            !spelling::has_two_spellings(known)
                && !matches!(known, ValueType::Integer | ValueType::Float | ValueType::Boolean)
        };
        if node.is_string() && value_type.is_none_or(is_verbatim) {
            let is_escaped = value_type.is_some_and(ValueType::is_escaped);
            self.push_string(builder, node, if is_escaped { ESCAPED_IN_TEXT } else { b"" });
        } else if let Some(text) = self.scalar(node, value_type) {
            builder.push(&text, text.span());
        }
    }

    fn scalar(&mut self, node: &Node<'_>, value_type: Option<ValueType>) -> Option<Text<'a>> {
        match value_type {
            Some(ValueType::Integer) => self.want_number(node, "an integer value", true),
            Some(ValueType::Float) => self.want_number(node, "a float value", false),
            Some(ValueType::Boolean) => self.want_boolean(node),
            Some(dated) if spelling::has_two_spellings(dated) => {
                let text = self.want_string(node, "a value of this type")?;
                Some(self.respell(text, dated))
            }
            _ => self.want_string(node, "a value of this type"),
        }
    }

    /// iCalendar's spelling of a date, time or offset.
    #[inline]
    pub(super) fn respell(&mut self, text: Text<'a>, value_type: ValueType) -> Text<'a> {
        match spelling::compact(value_type, &text) {
            Some(compact) => Text::new(self.arena.alloc_str(&compact), text.span()),
            None if text.is_empty() => text,
            None => self.misspelt(text, value_type),
        }
    }

    #[cold]
    fn misspelt(&mut self, text: Text<'a>, value_type: ValueType) -> Text<'a> {
        let (rule, kind, section) = match value_type {
            ValueType::Date => (Rule::INVALID_DATE, "date", "RFC 7265 3.6.4"),
            ValueType::Time => (Rule::INVALID_TIME, "time", "RFC 7265 3.6.12"),
            ValueType::UtcOffset => (Rule::INVALID_UTC_OFFSET, "UTC offset", "RFC 7265 3.6.14"),
            _ => (Rule::INVALID_DATE_TIME, "date-time", "RFC 7265 3.6.5"),
        };
        let example = spelling::extended_example(value_type);
        let message = format!("{} is not a jCal {kind}, which has the form {example}", quote(&text));
        let mut finding = Finding::new(rule, text.span(), message).cite(section);
        let fix = fix(&text, value_type)
            .and_then(|(safety, compact)| Some((safety, spelling::extended(value_type, &compact)?, compact)));
        let mut meant = None;
        if let Some((safety, extended, compact)) = fix {
            finding = with_spelling(finding, safety, text.span(), extended.to_string());
            meant = (safety == Safety::Safe).then(|| Text::new(self.arena.alloc_str(&compact), text.span()));
        }
        self.findings.add(finding);
        self.is_faulty |= meant.is_none();
        meant.unwrap_or(text)
    }

    fn push_period(&mut self, builder: &mut TextBuilder<'a>, node: &Node<'_>) {
        let (start, end) = match node.items() {
            Some([start, end]) if start.is_string() && end.is_string() => {
                (self.string(start), self.string(end))
            }
            Some(_) => {
                let message = "a period is an array of two strings: a start, and an end or a duration";
                return self.malformed(node.span, message, "RFC 7265 3.6.9");
            }
            None => {
                let text = self.string(node);
                let Some(slash) = text.find('/').filter(|_| node.is_string()) else {
                    self.wrong_json_type(node, "a period", "an array of two strings", None);
                    return;
                };
                let (start, end) = (text.slice(0..slash), text.slice(slash + 1..text.len()));
                self.findings.add(joined_period(node.span, &self.raw(start.span()), &self.raw(end.span())));
                (start, end)
            }
        };
        let start = self.respell(start, ValueType::DateTime);
        let is_time = end.starts_with(|c: char| c.is_ascii_digit());
        let end = if is_time { self.respell(end, ValueType::DateTime) } else { end };
        builder.push(&start, start.span());
        builder.push_filler("/");
        builder.push(&end, end.span());
    }
}

/// What iCalendar's grammar makes of a misspelt value, in iCalendar's spelling.
fn fix(text: &str, value_type: ValueType) -> Option<(Safety, String)> {
    let text = text.to_ascii_uppercase();
    let fault = match value_type {
        ValueType::Date => DateTime::parse_date(&text).err(),
        ValueType::Time => DateTime::parse_time(&text).err(),
        ValueType::UtcOffset => utc_offset::parse(&text).err(),
        _ => DateTime::parse_date_time(&text).err(),
    };
    match fault {
        None => Some((Safety::Safe, text)),
        Some(fault) => fault.fix.map(|(safety, _, compact)| (safety, compact)),
    }
}

fn joined_period(span: Span, start: &str, end: &str) -> Finding {
    let message = "a period is an array of two strings, not one string with a `/`";
    with_spelling(
        Finding::new(Rule::PERIOD_AS_STRING, span, message),
        Safety::Safe,
        span,
        format!("[\"{start}\", \"{end}\"]"),
    )
}
