//! Checks that hold in every dialect: an element's name, its attributes, and what strays into it.

use super::dialect::Dialect;
use super::markup::{self, Attribute, is_space};
use super::reader::Reader;
use super::tree::{Namespace, Node, XCAL_NAMESPACE};
use crate::base::names::{fixed_name, is_name};
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};

impl<'a> Reader<'a, '_, '_> {
    /// Checks the tag of an element that takes no attributes.
    #[inline(always)]
    pub fn check_tag(&mut self, node: &Node) {
        if !node.is_plain || node.namespace != self.setting.namespace {
            self.check_unusual_tag(node);
        }
    }

    #[cold]
    fn check_unusual_tag(&mut self, node: &Node) {
        self.check_name(node);
        for attribute in markup::attributes(self.decoder.text, node.start_tag()) {
            self.reject_attribute(node, attribute);
        }
    }

    /// Checks an element that holds nothing but other elements.
    #[inline]
    pub fn check_container(&mut self, node: &Node) {
        self.check_tag(node);
        self.check_no_text(node);
    }

    pub fn check_name(&mut self, node: &Node) {
        let name = self.name(node);
        if node.namespace == Namespace::None && self.setting.namespace == Namespace::Xcal {
            let message = format!("{} is in no namespace, unlike the calendar around it", self.tag(node));
            let finding = Finding::new(Rule::WRONG_XML_NAMESPACE, node.name, message);
            self.findings.add_to_group("", finding.help(format!("put it in {XCAL_NAMESPACE}")));
        }
        if !is_name(name) {
            let message = format!("{} is no iCalendar name", quote(name));
            let edits = fixed_name(name).map(|fixed| self.rename(node, &fixed)).unwrap_or_default();
            let finding = Finding::new(Rule::INVALID_NAME, node.name, message);
            self.findings.add(finding.fix(Safety::Unsafe, "write `-` for `_`", edits));
        } else if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
            let lower = name.to_ascii_lowercase();
            let edits = self.rename(node, &lower);
            let message = format!("xCal writes {} in lower case", self.tag(node));
            let finding = Finding::new(Rule::UPPER_CASE_NAME, node.name, message).cite("RFC 6321 3.4");
            self.findings.add_to_group(name, finding.fix(Safety::Safe, format!("write <{lower}>"), edits));
        }
    }

    /// The edits, unless the dialect is one that calint leaves as it is.
    pub fn editable(&self, edits: impl IntoIterator<Item = Edit>) -> Vec<Edit> {
        edits.into_iter().filter(|_| self.setting.dialect == Dialect::Rfc).collect()
    }

    pub fn rename(&self, node: &Node, name: &str) -> Vec<Edit> {
        self.editable(
            [Some(node.name), node.closing_name()]
                .into_iter()
                .flatten()
                .map(|span| Edit::replace(span, name)),
        )
    }

    /// Reports an attribute that has no place in the model. Those that only steer XML tools pass.
    pub fn reject_attribute(&mut self, node: &Node, attribute: Attribute<'a>) {
        let (prefix, local) = markup::split_name(attribute.name);
        let is_for_tools = matches!(local, "schemaLocation" | "noNamespaceSchemaLocation" | "space");
        if attribute.declared_prefix().is_some() || (!prefix.is_empty() && is_for_tools) {
            return;
        }
        let (name, tag) = (quote(attribute.name), self.tag(node));
        if prefix.is_empty() {
            let mut finding = Finding::new(
                Rule::UNEXPECTED_ATTRIBUTE,
                attribute.span,
                format!("{tag} has no attribute {name}"),
            );
            if self.setting.dialect.is_flat() {
                finding = finding.help("remove it").cite(self.setting.dialect.specification());
            }
            // Without it, the calendar would say less than its author meant.
            if self.names_component(node) && self.rules.property_id(local).is_some() {
                let name = local.to_ascii_lowercase();
                finding = finding.help(format!("write it as the property element <{name}>"));
            } else if !self.setting.dialect.is_flat() && self.rules.parameter_id(local).is_some() {
                finding = finding.help(match local.to_ascii_lowercase().as_str() {
                    "value" => "name the value element after this type, and remove the attribute".to_owned(),
                    name => format!("write it as the element <{name}> in the property's <parameters>"),
                });
            }
            self.findings.add(finding);
            // It may have been meant as a parameter, without which the value would be misjudged.
            self.is_faulty |= self.rules.parameter_id(local).is_some();
        } else {
            let message = format!("the attribute {name} on {tag} has no place in a calendar");
            let finding = Finding::new(Rule::IGNORED_XML, attribute.span, message);
            self.findings.add_to_group(attribute.name, finding);
        }
    }

    #[inline]
    pub fn check_no_text(&mut self, node: &Node) {
        if node.has_text() {
            self.stray_text(node);
        }
    }

    #[cold]
    fn stray_text(&mut self, node: &Node) {
        let text = self.decoder.text;
        let run = markup::tokens(text, Span::new(node.first_text as usize, text.len())).next();
        let run = text[run.map_or(node.name, |token| token.span).range()].trim_end_matches(is_space);
        let line = run.lines().next().unwrap_or(run);
        let message = format!("{} holds elements, not text such as {}", self.tag(node), quote(line));
        self.findings.add(Finding::new(Rule::STRAY_XML_TEXT, Span::of(text, line), message));
    }

    /// For a foreign element anywhere but among properties.
    #[cold]
    pub fn ignore(&mut self, node: &Node) {
        let message =
            format!("the foreign element {} is not among properties, so it is ignored", self.tag(node));
        self.findings.add(Finding::new(Rule::IGNORED_XML, node.start_tag(), message));
    }

    /// `allowed` says what the parent holds instead.
    #[cold]
    pub fn misplaced(&self, node: &Node, parent: &Node, allowed: &str) -> Finding {
        let message = format!("{} cannot be in {}, which holds {allowed}", self.tag(node), self.tag(parent));
        let finding = Finding::new(Rule::MISPLACED_ELEMENT, node.start_tag(), message);
        if self.setting.dialect.is_flat() {
            finding.cite(self.setting.dialect.specification())
        } else {
            finding
        }
    }

    #[cold]
    pub fn markup_in_text(&mut self, node: &Node, parent: &Node) {
        self.fail(
            self.misplaced(node, parent, "only text").help("remove the markup, or write its `<` as &lt;"),
        );
    }
}
