//! What the draft of 2002 wants declared in the internal subset: entities for URIs, their
//! notations, and extensions. Also its rules on the DOCTYPE and on namespaces.

use std::collections::BTreeSet;

use crate::base::clean::brief;
use crate::base::limits::{PARAMETERS_PER_PROPERTY, Refusal};
use crate::base::names::is_experimental;
use crate::base::{closest, quote};
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::model::Text;
use crate::read::xml::content::trim;
use crate::read::xml::dialect::Dialect;
use crate::read::xml::markup::{self, Attribute};
use crate::read::xml::reader::Reader;
use crate::read::xml::tree::{Namespace, Node};
use crate::value::ValueType;

const PUBLIC_ID: &str = "-//IETF//DTD XCAL//iCalendar XML//EN";
/// What applying one default costs, in bytes of the budget.
const DEFAULT_COST: usize = 64;
/// With more, an undeclared one gets no "did you mean".
const COMPARED_ENTITIES: usize = 20;

impl<'a> Reader<'a, '_, '_> {
    /// Whether the document is of the type that the draft's DTD defines.
    fn follows_dtd(&self) -> bool {
        self.setting.dialect == Dialect::Many && !self.setting.is_embedded
    }

    pub(super) fn check_doctype(&mut self) {
        let Some(doctype) = self.decoder.dtd.doctype.filter(|_| self.follows_dtd()) else { return };
        let (span, message) = match (doctype.public_id, doctype.system_id) {
            (Some(id), _) if self.decoder.attribute(id).split_ascii_whitespace().eq(PUBLIC_ID.split(' ')) => {
                return;
            }
            (Some(id), _) => (id, format!("the public identifier of the draft's DTD is {PUBLIC_ID}")),
            (None, Some(id)) => {
                (id, format!("the DOCTYPE names a DTD without the public identifier {PUBLIC_ID}"))
            }
            (None, None) => return,
        };
        self.findings.add(Finding::new(Rule::WRONG_PUBLIC_IDENTIFIER, span, message));
    }

    /// An element's attributes and the defaults declared for it, without namespace declarations.
    pub(super) fn attributes(&mut self, node: &Node) -> Vec<Attribute<'a>> {
        let (text, dtd) = (self.decoder.text, self.decoder.dtd);
        let mut attributes: Vec<_> = markup::attributes(text, node.start_tag()).collect();
        let written = attributes.len();
        for &default in dtd.defaults.get(markup::tag_name(text, node.start_tag())).into_iter().flatten() {
            if attributes.len() > PARAMETERS_PER_PROPERTY {
                self.refusal = Some(Refusal::too_many_parameters());
                break;
            }
            if !self.spend(DEFAULT_COST + default.name.len() + default.value.len()) {
                break;
            }
            // A default may not use an entity that the document has not been measured for.
            let is_literal =
                markup::references(text, default.value).all(|(name, _)| markup::character(name).is_some());
            if is_literal
                && default.value.len() > 0
                && attributes[..written].iter().all(|own| own.name != default.name)
            {
                attributes.push(default);
            }
        }
        attributes.retain(|attribute| {
            let is_declaration = attribute.declared_prefix().is_some();
            if is_declaration && self.follows_dtd() {
                self.check_namespace(*attribute);
            }
            !is_declaration
        });
        attributes
    }

    fn check_namespace(&mut self, declaration: Attribute<'a>) {
        let uri = self.decoder.attribute(declaration.value);
        if !matches!(Namespace::of(&uri), Namespace::Many | Namespace::None) {
            let message =
                format!("a document of this draft may use no other namespace, such as {}", quote(&uri));
            self.findings
                .add_to_group(&uri, Finding::new(Rule::FOREIGN_NAMESPACE, declaration.span, message));
        }
    }

    pub(super) fn check_flat_name(&mut self, node: &Node) {
        if !node.is_plain {
            self.check_name(node);
        }
        let name = markup::tag_name(self.decoder.text, node.start_tag());
        if self.follows_dtd() && is_experimental(self.name(node)) && !self.decoder.dtd.elements.contains(name)
        {
            let message = format!("the extension {} is not declared in the internal subset", self.tag(node));
            let finding = Finding::new(Rule::UNDECLARED_EXTENSION, node.name, message);
            self.findings.add_to_group(
                name,
                finding.help(format!("add <!ELEMENT {} (#PCDATA)> to the DOCTYPE", brief(name))),
            );
        }
    }

    pub(super) fn check_attribute_declared(&mut self, node: &Node, attribute: Attribute<'a>) {
        let (element, name) = (markup::tag_name(self.decoder.text, node.start_tag()), attribute.name);
        if self.follows_dtd()
            && is_experimental(name)
            && !self.decoder.dtd.attributes.get(element).is_some_and(|names| names.contains(name))
        {
            let (element, name) = (brief(element), brief(name));
            let message = format!("the extension {} is not declared for {}", quote(&name), self.tag(node));
            let finding = Finding::new(Rule::UNDECLARED_EXTENSION, attribute.name_span(), message)
                .help(format!("add <!ATTLIST {element} {name} CDATA #IMPLIED> to the DOCTYPE"));
            self.findings.add_to_group(&format!("{element} {name}"), finding);
        }
    }

    /// The URI of the unparsed entity that an attribute names.
    pub(super) fn entity_uri(&mut self, attribute: Attribute<'a>) -> Text<'a> {
        let (name, dtd) = (trim(self.decoder.attribute(attribute.value)), self.decoder.dtd);
        let entity = dtd.external_entities.get(name.as_str());
        let Some((uri, notation)) = entity.and_then(|entity| Some((entity.uri, entity.notation?))) else {
            let message = match entity.is_some() || dtd.entities.contains_key(name.as_str()) {
                true => format!(
                    "the entity {} has no NDATA, so `{}` cannot name it",
                    quote(&name),
                    attribute.name
                ),
                false => {
                    format!("`{}` names an entity, and {} is not declared", attribute.name, quote(&name))
                }
            };
            let mut finding = Finding::new(Rule::UNDECLARED_ENTITY, name.span(), message);
            // The names are sorted, as the first of several equally near ones is suggested.
            let names = dtd.external_entities.keys().copied();
            let names = BTreeSet::from_iter(
                (names.len() <= COMPARED_ENTITIES).then_some(names).into_iter().flatten(),
            );
            if let Some(near) = closest(&name, names).filter(|&near| near != &*name) {
                finding = finding.help(format!("did you mean {near}?"));
            }
            self.fail(finding);
            return name;
        };
        let notation = self.decoder.verbatim(notation);
        if self.spend(uri.len() + notation.len())
            && !dtd.notations.contains(notation.as_str())
            && draft_type(&notation).is_none()
            && *notation != *"X-NAME"
        {
            let message = format!("the notation {} is not declared", quote(&notation));
            let finding = Finding::new(Rule::UNDECLARED_NOTATION, notation.span(), message);
            self.findings.add_to_group(&notation, finding);
        }
        self.decoder.verbatim(uri)
    }
}

/// The type that one of the notations of the draft's own DTD stands for.
pub(super) fn draft_type(notation: &str) -> Option<ValueType> {
    match notation {
        "CALADR" => Some(ValueType::CalAddress),
        _ => ValueType::ALL.into_iter().find(|value_type| value_type.name() == notation),
    }
}
