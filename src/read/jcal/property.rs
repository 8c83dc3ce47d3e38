//! Properties and their parameters (RFC 7265 3.4, 3.5).

use bumpalo::collections::Vec as ArenaVec;

use super::json::Node;
use super::reader::{COMPONENT_FORM, Reader};
use crate::base::limits::{PARAMETERS_PER_PROPERTY, Refusal};
use crate::base::names::is_name;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::{Parameter, ParameterId, ParameterValue, Property, Text, known};
use crate::read::faults::invalid_name;
use crate::read::implied::implied_by_type;
use crate::rules::PropertyDefinition;
use crate::value::ValueType;

const PROPERTY_FORM: &str = "a property is an array of a name, parameters, a type and a value";

impl<'a> Reader<'a, '_, '_> {
    pub(super) fn property(&mut self, node: &Node<'_>) -> Result<Option<Property<'a>>, Refusal> {
        const SECTION: &str = "RFC 7265 3.4";
        self.is_faulty = false;
        let Some([name, rest @ ..]) = node.items().filter(|items| items.first().is_some_and(Node::is_string))
        else {
            self.malformed(node.span, format!("{PROPERTY_FORM}, and this is not one"), SECTION);
            return Ok(None);
        };
        let name = self.name(name);
        let id = self.rules.property_id(&name);
        if id.is_none() && (name.is("BEGIN") || name.is("END")) {
            self.malformed(name.span(), format!("{} cannot be a property's name", quote(&name)), SECTION);
        }
        let definition = id.map(|id| self.rules.property(id));
        let (mut parameters, mut value) = (&[][..], Text::new("", Span::at(node.span.end() - 1)));
        match rest {
            [wrong, ..] if wrong.members().is_none() => {
                let message =
                    format!("the parameters must be an object, if only {{}}, not {}", wrong.describe());
                self.malformed(wrong.span, message, SECTION);
            }
            [_, wrong, ..] if !wrong.is_string() => {
                let message = format!("the type must be a string such as \"text\", not {}", wrong.describe());
                self.malformed(wrong.span, message, SECTION);
            }
            [members, type_node, values @ ..] if !values.is_empty() => {
                let type_name = self.name(type_node);
                let (type_name, value_type) = self.evident_type(type_name, definition, values);
                parameters = self.parameters(members, definition, type_name, value_type)?;
                value = self.value(name, definition, value_type, values);
            }
            _ => self.malformed(node.span, format!("an item is missing: {PROPERTY_FORM}"), SECTION),
        }
        let property = Property::new(name, id, node.span, parameters, value);
        if self.is_faulty {
            property.mark_faulty();
        }
        Ok(Some(property))
    }

    /// The name of a component, property, parameter, type or rule part.
    #[inline]
    pub(super) fn name(&mut self, node: &Node<'_>) -> Text<'a> {
        let name = self.string(node);
        let is_lower = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'-';
        if name.is_empty() || !name.bytes().all(is_lower) {
            self.misnamed(name, node.span);
        }
        name
    }

    #[cold]
    fn misnamed(&mut self, name: Text<'_>, span: Span) {
        if is_name(&name) {
            let lower = name.to_ascii_lowercase();
            let message = format!("jCal writes names in lower case, and {} is not", quote(&name));
            let finding = Finding::new(Rule::UPPER_CASE_NAME, name.span(), message)
                .help(format!("write \"{lower}\""))
                .fix(Safety::Safe, "write names in lower case", vec![Edit::replace(name.span(), lower)]);
            return self.findings.add_to_group("", finding);
        }
        self.findings.add(Finding { span, ..invalid_name(name, false) });
        self.is_faulty = true;
    }

    /// The members of the object, and those parameters that the type stands for.
    fn parameters(
        &mut self,
        object: &Node<'_>,
        owner: Option<&PropertyDefinition>,
        type_name: Text<'a>,
        value_type: Option<ValueType>,
    ) -> Result<&'a [Parameter<'a>], Refusal> {
        let members = object.members().unwrap_or_default();
        if members.len() > PARAMETERS_PER_PROPERTY {
            return Err(Refusal::too_many_parameters());
        }
        let mut parameters = ArenaVec::with_capacity_in(members.len(), self.arena);
        for [name, value] in members {
            let Some(parameter) = self.parameter(name, value) else { continue };
            if parameter.id == Some(known::VALUE) {
                self.value_member(&parameter, type_name);
                continue;
            }
            self.check_unique(&parameter, &parameters, owner);
            parameters.push(parameter);
        }
        let encoding = parameters.iter().find(|it| it.id == Some(known::ENCODING) && it.says_base64());
        if let Some(encoding) = encoding.filter(|_| value_type.is_some_and(|it| it != ValueType::Binary)) {
            let message = "in jCal, only a binary value may be encoded as base64";
            let finding = Finding::new(Rule::FORBIDDEN_PARAMETER, encoding.span, message);
            self.findings
                .add(finding.help("decode the value, and remove the parameter").cite("RFC 7265 3.1"));
            self.is_faulty = true;
        }
        match value_type {
            Some(value_type) => {
                let implied = implied_by_type(owner, value_type, &parameters).into_iter().flatten();
                parameters
                    .extend(implied.map(|(id, value)| self.implied(id, Text::new(value, type_name.span()))));
            }
            None if type_name.is("unknown") => {}
            None => parameters.push(self.implied(known::VALUE, type_name)),
        }
        Ok(parameters.into_bump_slice())
    }

    fn implied(&self, id: ParameterId, text: Text<'a>) -> Parameter<'a> {
        crate::read::implied::implied_parameter(self.rules, id, text, text.span(), self.arena)
    }

    /// It has at least one value.
    fn parameter(&mut self, name_node: &Node<'_>, value: &Node<'_>) -> Option<Parameter<'a>> {
        let name = self.name(name_node);
        let items = value.items().filter(|items| !items.is_empty()).unwrap_or(std::slice::from_ref(value));
        let mut values = ArenaVec::with_capacity_in(items.len(), self.arena);
        for item in items {
            values
                .push(ParameterValue { text: self.want_string(item, "a parameter's value")?, quoted: false });
        }
        let (id, span) = (self.rules.parameter_id(&name), name_node.span.to(value.span));
        Some(Parameter { name, id, span, values: values.into_bump_slice() })
    }

    #[cold]
    fn value_member(&mut self, parameter: &Parameter<'_>, type_name: Text<'_>) {
        const SECTION: &str = "RFC 7265 3.5.1";
        if !parameter.values.iter().all(|value| value.text.is(&type_name)) {
            let message = format!(
                "jCal has no `value` parameter, and this one contradicts the type {}",
                quote(&type_name)
            );
            return self.malformed(parameter.span, message, SECTION);
        }
        let removal = Edit::delete(with_comma(self.text, parameter.span));
        let message = "jCal has no `value` parameter: the property's third item is its type";
        let finding =
            Finding::new(Rule::FORBIDDEN_PARAMETER, parameter.span, message).help("remove it").cite(SECTION);
        self.findings.add(finding.fix(Safety::Safe, "remove the parameter", vec![removal]));
    }

    /// Repeats that iCalendar forbids are left to the check of all formats.
    fn check_unique(
        &mut self,
        later: &Parameter<'_>,
        earlier: &[Parameter<'_>],
        owner: Option<&PropertyDefinition>,
    ) {
        let Some(first) = earlier.iter().find(|first| first.name.is(&later.name)) else { return };
        let is_forbidden = later.id.is_some_and(|id| !self.rules.parameter(id).repeatable)
            && owner.is_some_and(|owner| owner.parameters.is_some());
        if !is_forbidden {
            let message = format!("this object already has a member {}", quote(&later.name));
            let finding = Finding::new(Rule::REPEATED_MEMBER, later.span, message);
            self.findings.add(finding.related(first.span, "first given here"));
        }
    }
}

/// A member of an object, and the comma that parts it from a neighbour.
fn with_comma(text: &str, member: Span) -> Span {
    let before = text[..member.start()].trim_ascii_end();
    let after = text[member.end()..].trim_ascii_start();
    match (before.strip_suffix(','), after.strip_prefix(',')) {
        (Some(kept), _) => Span::new(kept.len(), member.end()),
        (None, Some(rest)) => Span::new(member.start(), text.len() - rest.trim_ascii_start().len()),
        (None, None) => Span::new(before.len(), member.end()),
    }
}

/// For a component that stops short after `name` and `lists`.
#[cold]
pub(super) fn missing_lists(name: &Node<'_>, lists: &[Node<'_>]) -> Finding {
    // A component has an array where a property has its parameters.
    let first = lists.first().and_then(|list| list.items()?.first()?.items()?.get(1));
    let holds_components = first.is_some_and(|second| second.items().is_some());
    let end = lists.last().filter(|_| !holds_components).unwrap_or(name).span.end();
    let missing = ", []".repeat(2 - lists.len());
    Finding::new(Rule::MALFORMED_JCAL, name.span, format!("an item is missing: {COMPONENT_FORM}"))
        .help("add [] for each list that is empty")
        .cite("RFC 7265 3.3")
        .fix(
            if holds_components { Safety::Unsafe } else { Safety::Safe },
            "add the empty list",
            vec![Edit::insert(end, missing)],
        )
}
