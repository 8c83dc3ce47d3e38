//! Value elements that hold text, from xCal's spelling to iCalendar's (RFC 6321 3.6).

use crate::base::quote;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::Text;
use crate::read::xml::content::trim;
use crate::read::xml::dialect::Dialect;
use crate::read::xml::reader::Reader;
use crate::read::xml::tree::{Element, Node};
use crate::value::{ValueType, spelling};

impl<'a, 't> Reader<'a, 't, '_> {
    /// The type that a value element is named after.
    #[inline(always)]
    pub(super) fn type_of(&self, node: &Node) -> Option<ValueType> {
        match &self.decoder.text.as_bytes()[node.name.range()] {
            b"text" => Some(ValueType::Text),
            b"date-time" => Some(ValueType::DateTime),
            b"cal-address" => Some(ValueType::CalAddress),
            _ => ValueType::named(self.name(node)),
        }
    }

    /// The text of an element that should hold no other.
    #[inline(always)]
    pub(super) fn leaf(&mut self, element: Element<'t>) -> Text<'a> {
        self.check_leaf(element);
        self.decoder.content(&element)
    }

    #[inline(always)]
    pub(super) fn check_leaf(&mut self, element: Element<'t>) {
        self.check_tag(&element);
        if let Some(child) = element.children().next() {
            self.markup_in_text(&child, &element);
        }
    }

    /// For the types of XML Schema that ignore white space around a value.
    #[inline(always)]
    pub(super) fn token(&mut self, element: Element<'t>) -> Text<'a> {
        trim(self.leaf(element))
    }

    /// For the types that RFC 6321 defines by a pattern, which leaves no room for white space.
    #[inline]
    pub(super) fn exact(&mut self, element: Element<'t>) -> Text<'a> {
        let padded = self.leaf(element);
        let text = trim(padded);
        if text.len() != padded.len() && !text.is_empty() && element.is_leaf() {
            let message = format!("{} has white space around its value", self.tag(&element));
            let is_plain = padded.as_str() == &self.decoder.text[element.content.range()];
            let edits = self.editable(is_plain.then(|| Edit::replace(element.content, text.as_str())));
            let finding = Finding::new(Rule::PADDED_XCAL_VALUE, element.span, message);
            self.findings.add_to_group("", finding.fix(Safety::Safe, "remove the white space", edits));
        }
        text
    }

    /// A value of any type but text.
    #[inline]
    pub(super) fn typed(&mut self, element: Element<'t>, value_type: ValueType) -> Text<'a> {
        match value_type {
            ValueType::Date | ValueType::DateTime | ValueType::Time | ValueType::UtcOffset => {
                let text = self.exact(element);
                self.compact(&element, text, value_type)
            }
            ValueType::Duration => self.exact(element),
            ValueType::Period => self.period(element),
            ValueType::Recur => self.recur(element),
            ValueType::Boolean => self.boolean(element),
            ValueType::Float => self.float(element),
            ValueType::Binary => {
                let text = self.leaf(element);
                self.decoder.without_space(text)
            }
            _ => self.token(element),
        }
    }

    /// iCalendar's spelling of a date, a time or an offset.
    #[inline]
    pub(super) fn compact(&mut self, node: &Node, text: Text<'a>, value_type: ValueType) -> Text<'a> {
        let Some(compact) = spelling::compact(value_type, &text) else {
            self.check_compact(node, text, value_type);
            return text;
        };
        if self.setting.dialect == Dialect::Daboo {
            self.mixed(text.span(), &quote(&text), &compact, Vec::new());
        }
        Text::new(self.decoder.arena.alloc_str(&compact), text.span())
    }

    /// For text that does not have the RFC's spelling.
    fn check_compact(&mut self, node: &Node, text: Text<'a>, value_type: ValueType) {
        let is_draft = self.setting.dialect == Dialect::Daboo;
        if let Some(extended) = spelling::extended(value_type, &text) {
            if !is_draft {
                self.mixed(
                    text.span(),
                    &quote(&text),
                    &extended,
                    vec![Edit::replace(text.span(), &*extended)],
                );
            }
            return;
        }
        if !node.is_leaf() {
            return;
        }
        let sibling = match value_type {
            ValueType::Date => Some(ValueType::DateTime),
            ValueType::DateTime if self.is(node, "date-time") => Some(ValueType::Date),
            _ => None,
        };
        let fits =
            |other| spelling::compact(other, &text).or_else(|| spelling::extended(other, &text)).is_some();
        if let Some(actual) = sibling.filter(|&other| fits(other)) {
            let name = actual.name().to_ascii_lowercase();
            let message = format!("{} is a <{name}>, not a {}", quote(&text), self.tag(node));
            let title = format!("put it in <{name}>");
            let help = match actual {
                ValueType::Date => format!("add the time of day or, if the whole day is meant, {title}"),
                _ => format!("{title} or, if the whole day is meant, leave out the time"),
            };
            let finding = invalid(value_type, text, message).help(help);
            return self.fail(finding.fix(Safety::Unsafe, title, self.rename(node, &name)));
        }
        if is_draft || text.is_empty() {
            return;
        }
        let example = spelling::extended_example(value_type);
        let message = format!("{} is not of the form {example}", quote(&text));
        let after_seconds =
            text.get(example.len()..).filter(|_| value_type != ValueType::Date).unwrap_or_default();
        let help = match after_seconds.bytes().next() {
            Some(b'+' | b'-') => {
                "xCal has no offsets: write the time in UTC with Z, or name its zone in <tzid>".to_owned()
            }
            Some(b'.') => "leave out the fraction of a second".to_owned(),
            _ if matches!(value_type, ValueType::DateTime | ValueType::Time) => {
                format!("write it like {example}, followed by Z if it is in UTC")
            }
            _ => format!("write it like {example}"),
        };
        self.fail(invalid(value_type, text, message).help(help));
    }

    /// A separator of iCalendar in one element would make it several values in the model.
    pub(super) fn check_single(&mut self, node: &Node, text: Text<'a>, value_type: ValueType) {
        if !self.is_faulty && text.contains([',', ';']) {
            let message = format!("{} holds one value, and {} is not one", self.tag(node), quote(&text));
            let help = match value_type {
                ValueType::Float => "write a decimal point, and give each value an element of its own",
                _ => "give each value an element of its own",
            };
            self.fail(invalid(value_type, text, message).help(help));
        }
    }

    fn boolean(&mut self, element: Element<'t>) -> Text<'a> {
        let text = self.token(element);
        let (is_true, dialect) = match text.as_str() {
            "true" | "1" => (true, Dialect::Rfc),
            "false" | "0" => (false, Dialect::Rfc),
            "TRUE" => (true, Dialect::Daboo),
            "FALSE" => (false, Dialect::Daboo),
            _ => {
                let allowed =
                    if self.setting.dialect == Dialect::Rfc { "true or false" } else { "TRUE or FALSE" };
                let finding = invalid(ValueType::Boolean, text, format!("{} is not {allowed}", quote(&text)));
                self.fail(finding.help(format!("write {allowed}")));
                return text;
            }
        };
        let upper = if is_true { "TRUE" } else { "FALSE" };
        if dialect != self.setting.dialect {
            let own = if dialect == Dialect::Rfc { upper.to_owned() } else { is_true.to_string() };
            self.mixed(text.span(), &quote(&text), &own, vec![Edit::replace(text.span(), &own)]);
        }
        Text::new(upper, text.span())
    }

    /// XML Schema also writes `.5`, `5.` and `5e-1`.
    fn float(&mut self, element: Element<'t>) -> Text<'a> {
        let text = self.token(element);
        let digits = text.trim_start_matches(['+', '-']);
        let is_other_form = digits.starts_with('.') || digits.ends_with('.') || digits.contains(['e', 'E']);
        match text.parse::<f64>() {
            Ok(number) if is_other_form && number.is_finite() && self.setting.dialect == Dialect::Rfc => {
                Text::new(self.decoder.arena.alloc_str(&number.to_string()), text.span())
            }
            _ => text,
        }
    }
}

#[cold]
pub(super) fn invalid(value_type: ValueType, text: Text<'_>, message: String) -> Finding {
    let (rule, reference) = match value_type {
        ValueType::Boolean => (Rule::INVALID_BOOLEAN, "RFC 6321 3.6.2"),
        ValueType::Date => (Rule::INVALID_DATE, "RFC 6321 3.6.4"),
        ValueType::DateTime => (Rule::INVALID_DATE_TIME, "RFC 6321 3.6.5"),
        ValueType::Duration => (Rule::INVALID_DURATION, "RFC 6321 3.6.6"),
        ValueType::Float => (Rule::INVALID_FLOAT, "RFC 6321 3.6.7"),
        ValueType::Integer => (Rule::INVALID_INTEGER, "RFC 6321 3.6.8"),
        ValueType::Period => (Rule::INVALID_PERIOD, "RFC 6321 3.6.9"),
        ValueType::Time => (Rule::INVALID_TIME, "RFC 6321 3.6.12"),
        ValueType::UtcOffset => (Rule::INVALID_UTC_OFFSET, "RFC 6321 3.6.14"),
        _ => (Rule::MALFORMED_RECUR_ELEMENT, "RFC 6321 3.6.10"),
    };
    Finding::new(rule, text.span(), message).cite(reference)
}
