//! Recurrence rules (RFC 7265 3.6.10, RFC 7529 9).

use super::json::{Kind, Node};
use super::reader::Reader;
use crate::base::quote;
use crate::model::{Text, TextBuilder};
use crate::value::recur::{Part, PartForm};
use crate::value::spelling::date_or_date_time;

const SECTION: &str = "RFC 7265 3.6.10";

impl<'a> Reader<'a, '_, '_> {
    pub(super) fn push_recur(&mut self, builder: &mut TextBuilder<'a>, node: &Node<'_>) {
        let Some(members) = node.members() else {
            self.wrong_json_type(node, "a recurrence rule", "an object of its parts", None);
            return;
        };
        for (index, [name, value]) in members.iter().enumerate() {
            let name = self.name(name);
            builder.push_filler(if index > 0 { ";" } else { "" });
            builder.push(&name.to_ascii_uppercase(), name.span());
            builder.push_filler("=");
            let (form, is_list) =
                Part::named(&name).map_or((None, true), |part| (Some(part.form()), part.is_list()));
            let items = value.items().filter(|items| is_list && !items.is_empty());
            for (index, item) in items.unwrap_or(std::slice::from_ref(value)).iter().enumerate() {
                builder.push_filler(if index > 0 { "," } else { "" });
                if let Some(text) = self.part_value(name, form, item) {
                    builder.push(&text, text.span());
                }
            }
        }
    }

    fn part_value(&mut self, name: Text<'_>, form: Option<PartForm>, node: &Node<'_>) -> Option<Text<'a>> {
        let is_leap_month = || node.is_string() && self.raw(node.inner()).ends_with(['L', 'l']);
        let text = match (form, node.kind) {
            (Some(PartForm::Number | PartForm::Month) | None, Kind::Number) => {
                self.want_number(node, "", true)?
            }
            (Some(PartForm::Month), _) if is_leap_month() => self.string(node),
            (Some(PartForm::Number | PartForm::Month), _) => self.want_number(node, &quote(&name), true)?,
            (Some(PartForm::Word), Kind::Number) => {
                self.wrong_json_type(node, &quote(&name), "a string", None);
                return None;
            }
            (_, Kind::String { .. }) => self.string(node),
            _ => self.want_string(node, &quote(&name))?,
        };
        if text.contains([',', ';', '=']) {
            if !self.is_faulty {
                let message = format!("{} is more than one value; a list is an array", quote(&text));
                self.malformed(node.span, message, SECTION);
            }
            return None;
        }
        if form != Some(PartForm::Time) {
            return Some(text);
        }
        Some(self.respell(text, date_or_date_time(&text)))
    }
}
