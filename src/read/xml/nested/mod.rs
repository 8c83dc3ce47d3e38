//! RFC 6321 and its draft, where properties, parameters and values are elements inside one another.

mod parameters;
mod property;
mod structured;
mod value;

use super::dialect::Dialect;
use super::reader::Reader;
use super::tree::{Element, Namespace, Node};
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::Component;

impl<'a, 't> Reader<'a, 't, '_> {
    pub(super) fn nested_component(&mut self, element: Element<'t>) -> Component<'a> {
        self.check_container(&element);
        self.is_faulty = false;
        self.component_with(&element, |reader| {
            let (mut properties, mut components) = (None, None);
            for child in element.children() {
                if reader.is_foreign(&child) {
                    reader.ignore(&child);
                } else if reader.is(&child, "properties") {
                    reader.check_wrapper(&child, &mut properties, components);
                    reader.inside(&child, |reader| reader.property_list(child));
                } else if reader.is(&child, "components") {
                    reader.check_wrapper(&child, &mut components, None);
                    reader.inside(&child, |reader| reader.component_list(child));
                } else {
                    reader.unwrapped(child, &element);
                }
            }
        })
    }

    /// Checks an element that may appear once, and before `follower`.
    #[inline]
    fn check_wrapper(&mut self, node: &Node, first: &mut Option<Span>, follower: Option<Span>) {
        self.check_container(node);
        if let Some(first) = *first {
            let message = format!("{} may appear only once here", self.tag(node));
            let finding = Finding::new(Rule::MISPLACED_ELEMENT, node.start_tag(), message);
            self.findings.add(finding.related(first, "first given here").help("merge the two"));
        } else if let Some(follower) = follower {
            self.out_of_order(node, follower);
        }
        first.get_or_insert(node.start_tag());
    }

    #[cold]
    fn out_of_order(&mut self, node: &Node, follower: Span) {
        let finding = Finding::new(
            Rule::ELEMENT_OUT_OF_ORDER,
            node.start_tag(),
            format!("{} comes too late", self.tag(node)),
        );
        self.findings.add_to_group(self.name(node), finding.related(follower, "it belongs before this"));
    }

    fn property_list(&mut self, list: Element<'t>) {
        for child in list.children() {
            if self.is_done() {
                return;
            }
            let is_unknown_outsider =
                child.namespace != self.setting.namespace && !self.names_property(&child);
            if self.is_foreign(&child) || is_unknown_outsider {
                self.is_faulty = false;
                self.foreign_property(&child);
                continue;
            }
            match self.rules.property_id(self.name(&child)) {
                None if self.names_component(&child) => self.unwrapped(child, &list),
                id => self.nested_property(child, id),
            }
        }
    }

    fn component_list(&mut self, list: Element<'t>) {
        for child in list.children() {
            if self.is_done() {
                return;
            } else if self.is_foreign(&child) {
                self.ignore(&child);
            } else if self.is_component(child) {
                let component = self.nested_component(child);
                self.components.push(component);
            } else {
                self.unwrapped(child, &list);
            }
        }
    }

    /// Reads a property or a component that is not in its wrapper.
    #[cold]
    fn unwrapped(&mut self, element: Element<'t>, parent: &Node) {
        let is_component = self.is_component(element);
        let wrapper = if is_component { "<components>" } else { "<properties>" };
        if self.is(&element, "properties") || self.is(&element, "components") {
            self.findings.add(self.misplaced(&element, parent, "no further wrapper"));
            return self.inside(&element, |reader| match reader.is(&element, "properties") {
                true => reader.property_list(element),
                false => reader.component_list(element),
            });
        }
        let message =
            format!("{} must be inside {wrapper}, not directly in {}", self.tag(&element), self.tag(parent));
        let finding = Finding::new(Rule::MISSING_WRAPPER, element.start_tag(), message);
        self.findings.add_to_group(wrapper, finding.help(format!("move it into {wrapper}")));
        if is_component {
            let component = self.nested_component(element);
            self.components.push(component);
        } else {
            self.nested_property(element, self.rules.property_id(self.name(&element)));
        }
    }

    /// Reports a spelling of RFC 6321 in a file of the draft, or the reverse. `how` is what the
    /// file's own dialect writes.
    #[cold]
    fn mixed(&mut self, span: Span, what: &str, how: &str, edits: Vec<Edit>) {
        let own = self.setting.dialect;
        let other = if own == Dialect::Rfc { Dialect::Daboo } else { Dialect::Rfc };
        let message = format!(
            "{what} follows {}, but the rest of the file follows {}",
            other.specification(),
            own.specification()
        );
        let title = format!("write {how}");
        let finding = Finding::new(Rule::MIXED_XCAL_DIALECTS, span, message).help(&title);
        self.findings.add(finding.fix(Safety::Safe, title, self.editable(edits)));
    }

    /// Edits that put an element called `name` around the content of `parent`. The white space that lays it
    /// out stays outside, where it is no part of the value.
    fn wrap_content(&self, parent: &Node, name: &str) -> Vec<Edit> {
        let prefix = &self.decoder.text[parent.span.start() + 1..parent.name.start()];
        if !parent.is_leaf() || !parent.has_text() || parent.namespace != Namespace::Xcal {
            return Vec::new();
        }
        let content = Span::of(self.decoder.text, self.decoder.text[parent.content.range()].trim_ascii());
        self.editable([
            Edit::insert(content.start(), format!("<{prefix}{name}>")),
            Edit::insert(content.end(), format!("</{prefix}{name}>")),
        ])
    }
}
