//! Values that are made of several elements: parts, periods and recurrence rules.

use super::value::invalid;
use crate::base::quote;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::model::{Text, TextBuilder};
use crate::read::xml::content::trim;
use crate::read::xml::dialect::Dialect;
use crate::read::xml::reader::Reader;
use crate::read::xml::tree::Element;
use crate::rules::PropertyDefinition;
use crate::value::ValueType;
use crate::value::recur::{Part, PartForm};
use crate::value::spelling::{self, date_or_date_time};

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
        let Some(slots) = self.by_part(parent, members, definition) else { return self.raw(members, parent) };
        if let Some((part, _)) =
            definition.parts.iter().zip(&slots).find(|(part, slot)| !part.optional && slot.is_none())
        {
            let message = format!("{} lacks <{}>", self.tag(&property), part.name);
            let finding = Finding::new(Rule::WRONG_PARTS, property.span, message).cite("RFC 6321 3.4.1");
            self.fail(finding.help(format!("write {}", part_tags(definition))));
        } else if is_draft && parent.span == property.span {
            self.mixed(
                property.span,
                "leaving out <value> around the parts",
                "the parts inside <value>",
                Vec::new(),
            );
        }
        let decoder = self.decoder;
        let parts = definition.parts.iter().zip(slots);
        let texts =
            parts.filter_map(|(part, slot)| Some(self.part_text(slot?, definition.types[0], part.optional)));
        decoder.join(texts, ";", property.span)
    }

    /// The element for each part of the definition. `None` if one has no place, which is reported.
    fn by_part(
        &mut self,
        parent: Element<'t>,
        members: &[Element<'t>],
        definition: &PropertyDefinition,
    ) -> Option<Vec<Option<Element<'t>>>> {
        let mut slots: Vec<Option<Element<'t>>> = vec![None; definition.parts.len()];
        for member in members {
            let index = definition.parts.iter().position(|part| self.is(member, &part.name));
            let Some(index) = index.filter(|&index| slots[index].is_none()) else {
                let finding =
                    self.misplaced(member, &parent, &format!("one each of {}", part_tags(definition)));
                self.fail(finding.cite("RFC 6321 3.4.1"));
                return None;
            };
            if let Some(follower) = slots[index..].iter().flatten().next() {
                self.out_of_order(member, follower.start_tag());
            }
            slots[index] = Some(*member);
        }
        Some(slots)
    }

    fn part_text(&mut self, element: Element<'t>, value_type: ValueType, is_optional: bool) -> Text<'a> {
        if !value_type.is_escaped() {
            let text = self.typed(element, value_type);
            self.check_single(&element, text, value_type);
            return text;
        }
        let text = self.leaf(element);
        if is_optional && text.is_empty() {
            self.needless(&element);
        }
        self.decoder.escape(text, None)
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
                // The halves are read in the spelling that the first one has, as the form is reported whole.
                let dialect = self.setting.dialect;
                if self.decoder.content(&start).contains('-') {
                    self.setting.dialect = Dialect::Rfc;
                }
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
        let help = "write it like <start>2026-01-05T10:00:00Z</start><duration>PT1H</duration>";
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
        let mut members: Vec<(Option<Part>, Element<'t>)> = self
            .members(element)
            .into_iter()
            .map(|member| (Part::named(self.name(&member)), member))
            .collect();
        let mut lists: Vec<Part> = Vec::new();
        members.sort_by_cached_key(|&(part, _)| match part {
            Some(Part::Rscale) => 0,
            Some(Part::Freq) => 1,
            Some(part) if part.is_list() => {
                3 + lists.iter().position(|&list| list == part).unwrap_or_else(|| {
                    lists.push(part);
                    lists.len() - 1
                })
            }
            Some(Part::Wkst | Part::Skip) => usize::MAX,
            _ => 2,
        });
        let mut rule = TextBuilder::new(self.decoder.arena, 64, 2 * members.len());
        let mut previous = None;
        for (part, member) in members {
            if previous == Some(part) && part.is_some_and(Part::is_list) {
                rule.push_filler(",");
            } else {
                rule.push_filler(if previous.is_some() { ";" } else { "" });
                let upper = self.decoder.arena.alloc_str(self.name(&member));
                upper.make_ascii_uppercase();
                rule.push(upper, member.start_tag());
                rule.push_filler("=");
            }
            rule.append(self.rule_part(part, member));
            previous = Some(part);
        }
        rule.finish(element.span)
    }

    fn rule_part(&mut self, part: Option<Part>, element: Element<'t>) -> Text<'a> {
        if part == Some(Part::Until) {
            return self.until(element);
        }
        let text = self.token(element);
        if text.contains([',', ';', '=']) {
            let message = format!("{} holds one value, and {} is not one", self.tag(&element), quote(&text));
            self.fail(invalid(ValueType::Recur, text, message));
        }
        let Some(part) = part.filter(|part| part.form() != PartForm::Word) else { return text };
        // XML Schema's integers may have any number of leading zeros, and the positive ones a sign.
        let text = if text.starts_with('+') && !part.is_signed() { text.slice(1..text.len()) } else { text };
        let (sign, digits) = text.split_at(usize::from(text.starts_with(['+', '-'])));
        let zeros =
            digits.bytes().take(digits.len().saturating_sub(2)).take_while(|&byte| byte == b'0').count();
        if zeros == 0 {
            return text;
        }
        let halves = [text.slice(0..sign.len()), text.slice(sign.len() + zeros..text.len())];
        self.decoder.join(halves, "", element.span)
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

fn part_tags(definition: &PropertyDefinition) -> String {
    definition.parts.iter().map(|part| format!("<{}>", part.name)).collect::<Vec<_>>().join(", ")
}
