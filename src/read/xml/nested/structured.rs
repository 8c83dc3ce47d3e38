//! Values that are made of several elements: parts, periods and recurrence rules.

use super::value::invalid;
use crate::diagnostic::{Finding, quote};
use crate::model::{Text, TextBuilder};
use crate::read::xml::content::trim;
use crate::read::xml::dialect::Dialect;
use crate::read::xml::reader::Reader;
use crate::read::xml::tree::Element;
use crate::rules::{PropertyDefinition, Rule};
use crate::value::spelling::{PartForm, date_or_date_time, rule_part};
use crate::value::{ValueType, spelling};

impl<'a, 't> Reader<'a, 't, '_> {
    /// The children of an element that holds nothing else, without the foreign ones.
    fn members(&mut self, element: Element<'t>) -> Vec<Element<'t>> {
        self.check_container(&element);
        let (foreign, own): (Vec<_>, _) = element.children().partition(|child| self.is_foreign(child));
        foreign.iter().for_each(|child| self.ignore(child));
        own
    }

    /// The value of GEO, REQUEST-STATUS and the like (RFC 6321 3.4.1).
    pub(super) fn parts(
        &mut self,
        property: Element<'t>,
        values: &[Element<'t>],
        definition: &PropertyDefinition,
    ) -> Text<'a> {
        let is_draft = self.setting.dialect == Dialect::Daboo;
        let wrapped;
        let (parent, members) = match *values {
            [wrapper] if self.is(&wrapper, "value") => {
                if !is_draft {
                    self.mixed(
                        wrapper.start_tag(),
                        "<value> around the parts",
                        "the parts without it",
                        Vec::new(),
                    );
                }
                wrapped = self.members(wrapper);
                (wrapper, &wrapped[..])
            }
            _ => (property, values),
        };
        let wanted =
            || definition.parts.iter().map(|part| format!("<{}>", part.name)).collect::<Vec<_>>().join(", ");
        let mut slots: Vec<Option<Element<'t>>> = vec![None; definition.parts.len()];
        for member in members {
            match definition.parts.iter().position(|part| self.is(member, &part.name)) {
                Some(index) if slots[index].is_none() => {
                    if let Some(follower) = slots[index..].iter().flatten().next() {
                        self.out_of_order(member, follower.start_tag());
                    }
                    slots[index] = Some(*member);
                }
                _ => {
                    let finding = self.misplaced(member, &parent, &format!("one each of {}", wanted()));
                    self.fail(finding.cite("RFC 6321 3.4.1"));
                    return self.raw(members, parent);
                }
            }
        }
        if let Some((part, _)) =
            definition.parts.iter().zip(&slots).find(|(part, slot)| !part.optional && slot.is_none())
        {
            let message = format!("{} lacks <{}>", self.tag(&property), part.name);
            let finding = Finding::new(Rule::WRONG_PARTS, property.span, message).cite("RFC 6321 3.4.1");
            self.fail(finding.help(format!("write {}", wanted())));
        } else if is_draft && parent.span == property.span {
            self.mixed(
                property.span,
                "leaving out <value> around the parts",
                "the parts inside <value>",
                Vec::new(),
            );
        }
        let (decoder, value_type) = (self.decoder, definition.types[0]);
        let parts = definition.parts.iter().zip(slots).filter_map(|(part, slot)| {
            let element = slot?;
            if !value_type.is_escaped() {
                let text = self.typed(element, value_type);
                self.check_single(&element, text, value_type);
                return Some(text);
            }
            let text = self.leaf(element);
            if part.optional && text.is_empty() {
                self.needless(&element);
            }
            Some(decoder.escape(text, None))
        });
        decoder.join(parts, ";", property.span)
    }

    /// The text of elements that could not be understood.
    fn raw(&self, members: &[Element<'t>], parent: Element<'t>) -> Text<'a> {
        let texts =
            members.iter().map(|member| self.decoder.escape(trim(self.decoder.content(member)), None));
        self.decoder.join(texts, ";", parent.span)
    }

    pub(super) fn period(&mut self, element: Element<'t>) -> Text<'a> {
        if element.is_leaf() {
            return self.plain_period(element);
        }
        let members = self.members(element);
        match members[..] {
            [start, end]
                if self.is(&start, "start") && (self.is(&end, "end") || self.is(&end, "duration")) =>
            {
                let dialect = std::mem::replace(&mut self.setting.dialect, Dialect::Rfc);
                let end_type = if self.is(&end, "end") { ValueType::DateTime } else { ValueType::Duration };
                let halves = [self.typed(start, ValueType::DateTime), self.typed(end, end_type)];
                self.setting.dialect = dialect;
                if dialect == Dialect::Daboo {
                    self.mixed(
                        element.span,
                        "a period of two elements",
                        "it as text, with a `/`",
                        Vec::new(),
                    );
                }
                if end_type == ValueType::Duration && halves[1].starts_with(|c: char| c.is_ascii_digit()) {
                    let message = format!("{} is not a duration", quote(&halves[1]));
                    self.fail(
                        invalid(end_type, halves[1], message).help("write it like PT1H, or put it in <end>"),
                    );
                }
                self.decoder.join(halves, "/", element.span)
            }
            _ => {
                self.malformed_period(element);
                self.raw(&members, element)
            }
        }
    }

    /// The draft writes a period as iCalendar does.
    fn plain_period(&mut self, element: Element<'t>) -> Text<'a> {
        let text = self.token(element);
        let start =
            text.split_once('/').and_then(|(start, _)| spelling::extended(ValueType::DateTime, start));
        match (self.setting.dialect, start) {
            (Dialect::Daboo, _) => {}
            (_, Some(_)) => {
                self.mixed(text.span(), &quote(&text), "<start>, then <end> or <duration>", Vec::new())
            }
            (_, None) => self.malformed_period(element),
        }
        text
    }

    #[cold]
    fn malformed_period(&mut self, element: Element<'t>) {
        let message = "<period> must hold <start>, then either <end> or <duration>".to_owned();
        let help = "write <start>2026-01-05T10:00:00Z</start><duration>PT1H</duration>";
        self.fail(invalid(ValueType::Period, Text::new("", element.span), message).help(help));
    }

    /// The items of a BY part are gathered, and RSCALE and FREQ lead: the order of elements has no meaning.
    pub(super) fn recur(&mut self, element: Element<'t>) -> Text<'a> {
        if element.is_leaf() {
            let text = self.token(element);
            let message = "<recur> must hold an element for each rule part".to_owned();
            self.fail(invalid(ValueType::Recur, Text::new("", element.span), message));
            return text;
        }
        let mut members = self.members(element);
        let mut lists: Vec<&str> = Vec::new();
        let mut rank = |member: &Element<'t>| match self.name(member) {
            "rscale" => 0,
            "freq" => 1,
            // There are nine kinds of list; any further name is a fault that the checks will find.
            name if is_list_part(name) && lists.len() < 16 => {
                3 + lists.iter().position(|&list| list == name).unwrap_or_else(|| {
                    lists.push(name);
                    lists.len() - 1
                })
            }
            "wkst" | "skip" => 20,
            _ => 2,
        };
        members.sort_by_cached_key(&mut rank);
        let mut rule = TextBuilder::new(self.decoder.arena, 64, 2 * members.len());
        let mut previous = None;
        for member in members {
            let name = self.name(&member);
            if previous == Some(name) && is_list_part(name) {
                rule.push_filler(",");
            } else {
                rule.push_filler(if previous.is_some() { ";" } else { "" });
                let upper = self.decoder.arena.alloc_str(name);
                upper.make_ascii_uppercase();
                rule.push(upper, member.start_tag());
                rule.push_filler("=");
            }
            rule.append(self.rule_part(member));
            previous = Some(name);
        }
        rule.finish(element.span)
    }

    fn rule_part(&mut self, element: Element<'t>) -> Text<'a> {
        if self.is(&element, "until") {
            return self.until(element);
        }
        let text = self.token(element);
        if text.contains([',', ';', '=']) {
            let message = format!("{} holds one value, and {} is not one", self.tag(&element), quote(&text));
            self.fail(invalid(ValueType::Recur, text, message));
        }
        // XML Schema's integers may have any number of leading zeros, and the positive ones a sign.
        let is_unsigned = || {
            ["count", "interval", "bysecond", "byminute", "byhour", "bymonth"].contains(&self.name(&element))
        };
        let text = if text.starts_with('+') && is_unsigned() { text.slice(1..text.len()) } else { text };
        let is_number = || rule_part(self.name(&element)).is_some_and(|part| part.form != PartForm::Word);
        let zeros = text.bytes().take(text.len().saturating_sub(2)).take_while(|&byte| byte == b'0').count();
        if zeros > 0 && is_number() { text.slice(zeros..text.len()) } else { text }
    }

    /// The RFC's schema leaves open whether the date has a value element of its own, so both pass.
    fn until(&mut self, element: Element<'t>) -> Text<'a> {
        let inner = element.children().next().filter(|_| element.size == 2 && !element.has_text());
        if let Some(inner) = inner
            && let Some(value_type @ (ValueType::Date | ValueType::DateTime)) = self.type_of(&inner)
        {
            self.check_tag(&element);
            return self.typed(inner, value_type);
        }
        let text = self.exact(element);
        let value_type = date_or_date_time(&text);
        if text.contains([';', ',']) {
            self.check_single(&element, text, value_type);
            return text;
        }
        self.compact(&element, text, value_type)
    }
}

fn is_list_part(name: &str) -> bool {
    matches!(name.as_bytes(), [b'b' | b'B', b'y' | b'Y', ..])
}
