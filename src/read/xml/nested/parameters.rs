//! The `parameters` element of a property (RFC 6321 3.5).

use bumpalo::collections::Vec as ArenaVec;

use crate::base::limits::PARAMETERS_PER_PROPERTY;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::{Parameter, ParameterValue, Text, known};
use crate::read::xml::content::trim;
use crate::read::xml::dialect::Dialect;
use crate::read::xml::reader::Reader;
use crate::read::xml::tree::{Element, Node};
use crate::value::ValueType;

impl<'a, 't> Reader<'a, 't, '_> {
    pub(super) fn parameter_list(&mut self, list: Element<'t>, property: Element<'t>) {
        if list.is_leaf() && !list.has_text() && self.setting.dialect == Dialect::Rfc {
            self.needless(&list);
        }
        for child in list.children() {
            if self.is_foreign(&child) {
                self.ignore(&child);
            } else if self.parameters.len() <= PARAMETERS_PER_PROPERTY {
                self.nested_parameter(child, property);
            }
        }
    }

    /// For an element that should be left out when it is empty.
    #[cold]
    pub(super) fn needless(&mut self, node: &Node) {
        let message = format!("an empty {} should be left out", self.tag(node));
        let edits = self.editable([Edit::delete(node.span)]);
        let finding = Finding::new(Rule::EMPTY_XCAL_ELEMENT, node.span, message);
        self.findings.add_to_group(self.name(node), finding.fix(Safety::Safe, "remove it", edits));
    }

    #[inline]
    fn nested_parameter(&mut self, element: Element<'t>, property: Element<'t>) {
        self.check_tag(&element);
        let name = self.decoder.verbatim(element.name);
        let id = self.rules.parameter_id(&name);
        if id == Some(known::VALUE) {
            return self.value_parameter(element, property);
        }
        let wanted = id.map(|id| self.rules.parameter(id).value_type);
        let mut values = ArenaVec::with_capacity_in(1, self.decoder.arena);
        for child in element.children() {
            if self.is_foreign(&child) {
                self.ignore(&child);
            } else {
                values.push(ParameterValue {
                    text: self.parameter_value(&element, child, wanted),
                    quoted: false,
                });
            }
        }
        if values.is_empty() {
            values.push(ParameterValue { text: self.bare_parameter(element, wanted), quoted: false });
        } else {
            self.check_no_text(&element);
        }
        self.parameters.push(Parameter { name, id, span: element.span, values: values.into_bump_slice() });
    }

    /// Removing one that contradicts the value element would settle the type by a guess.
    #[cold]
    fn value_parameter(&mut self, element: Element<'t>, property: Element<'t>) {
        let message = "xCal has no <value> parameter: the value element names the type";
        let finding = Finding::new(Rule::VALUE_PARAMETER_IN_XCAL, element.span, message);
        let stated = trim(self.decoder.content(&element));
        let value = property.children().take(2).find(|child| !self.is(child, "parameters"));
        self.fail(match value.is_some_and(|value| stated.is(self.name(&value))) {
            true => finding.fix(Safety::Unsafe, "remove it", self.editable([Edit::delete(element.span)])),
            false => {
                finding.help("name the value element after the type that is meant, and remove the parameter")
            }
        });
    }

    #[inline]
    fn parameter_value(
        &mut self,
        parameter: &Node,
        element: Element<'t>,
        wanted: Option<ValueType>,
    ) -> Text<'a> {
        let found = self.type_of(&element);
        // Some text parameters, such as LINKREL, hold a token or a URI.
        let fits = found == wanted
            || wanted.is_none()
            || (wanted, found) == (Some(ValueType::Text), Some(ValueType::Uri))
            || self.is(&element, "unknown");
        if let Some(wanted) = wanted.filter(|_| !fits) {
            let wanted = wanted.name().to_ascii_lowercase();
            let message = format!("{} takes a <{wanted}>, not a {}", self.tag(parameter), self.tag(&element));
            let finding = Finding::new(Rule::WRONG_VALUE_TYPE, element.start_tag(), message);
            self.fail(finding.help(format!("write <{wanted}>")).cite("RFC 6321 3.5"));
        } else if self.setting.dialect == Dialect::Daboo && wanted.is_some_and(is_bare_in_draft) {
            self.mixed(element.span, "a value element in this parameter", "its text alone", Vec::new());
        }
        match found {
            None | Some(ValueType::Text | ValueType::Uid) => self.leaf(element),
            Some(ValueType::Boolean) if self.setting.dialect == Dialect::Daboo => self.token(element),
            Some(found) => self.typed(element, found),
        }
    }

    /// The draft writes most parameters without a value element.
    fn bare_parameter(&mut self, element: Element<'t>, wanted: Option<ValueType>) -> Text<'a> {
        let text = self.decoder.content(&element);
        let name = wanted.map_or("unknown".to_owned(), |wanted| wanted.name().to_ascii_lowercase());
        let is_of_draft = wanted.is_none_or(is_bare_in_draft);
        if is_of_draft && self.setting.dialect == Dialect::Daboo {
            return trim(text);
        }
        if is_of_draft && element.has_text() {
            let what = format!("bare text in the parameter {}", self.tag(&element));
            self.mixed(
                trim(text).span(),
                &what,
                &format!("it inside <{name}>"),
                self.wrap_content(&element, &name),
            );
        } else {
            let message =
                format!("the parameter {} has no value element such as <{name}>", self.tag(&element));
            let finding =
                Finding::new(Rule::MISSING_VALUE_ELEMENT, element.span, message).cite("RFC 6321 3.5");
            self.fail(finding.fix(
                Safety::Safe,
                format!("put it in <{name}>"),
                self.wrap_content(&element, &name),
            ));
        }
        trim(text)
    }
}

fn is_bare_in_draft(value_type: ValueType) -> bool {
    !value_type.is_uri()
}
