//! Finding the calendars in a document, whether they are all of it or inside XML of another kind.

use super::dialect::Dialect;
use super::markup;
use super::reader::{Reader, Setting};
use super::tree::{Element, Namespace, Node, XCAL_NAMESPACE};
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::model::Component;
use crate::read::document::Calendar;

/// What a calendar says of itself: in attributes in one draft, and in elements in the other.
const VERSION_NAMES: [&str; 2] = ["version", "prodid"];

#[derive(Default)]
pub(super) struct Found<'a> {
    /// With the way each was read.
    pub calendars: Vec<(Calendar<'a>, Setting)>,
    pub has_old_dialect: bool,
    /// Between RFC 6321 and its draft, once something has told.
    choice: Option<Dialect>,
    /// What has been looked at for that.
    pub sample: Option<Span>,
    /// The start tag of the first property or component outside any calendar.
    first_loose: Option<Span>,
}

impl<'a, 't> Reader<'a, 't, '_> {
    pub fn document(&mut self, root: Element<'t>) -> Found<'a> {
        let mut found = Found::default();
        if self.is(&root, "icalendar") {
            self.stream(root, &mut found);
        } else if self.is(&root, "vcalendar") {
            let message = "<vcalendar> must be inside the root element <icalendar>";
            self.findings
                .add(Finding::new(Rule::MISSING_WRAPPER, root.start_tag(), message).help("put it there"));
            self.calendar(root, None, &mut found);
        } else {
            self.setting.is_embedded = !root.namespace.is_calendar();
            self.search(root, &mut found);
        }
        if let Some(first) = found.first_loose {
            let calendar = self.implied_calendar(first, root.span);
            found.calendars.push((calendar, self.setting));
        } else if found.calendars.is_empty() && !self.is(&root, "icalendar") {
            let message = format!("this is {}, not a calendar", self.kind_of_document(&root));
            self.findings.add(Finding::new(Rule::NOT_A_CALENDAR, root.start_tag(), message));
        }
        found
    }

    fn kind_of_document(&self, root: &Node) -> String {
        let known = match self.name(root) {
            "html" => "an HTML page",
            "rss" => "an RSS feed",
            "feed" => "an Atom feed",
            "vcards" => "an xCard (contact data)",
            "svg" => "an SVG image",
            "multistatus" => "a WebDAV response",
            "Error" | "error" => "a server's error message",
            _ => return format!("an XML document with the root {}", self.tag(root)),
        };
        known.to_owned()
    }

    /// Looks through an element that is no part of a calendar.
    fn search(&mut self, element: Element<'t>, found: &mut Found<'a>) {
        let may_be_calendar = element.namespace != Namespace::Other;
        let has_calendar = || element.children().any(|child| self.is(&child, "vcalendar"));
        if self.is(&element, "icalendar") && (element.namespace.is_calendar() || has_calendar()) {
            self.stream(element, found);
        } else if self.is(&element, "vcalendar") && may_be_calendar && !element.is_leaf() {
            self.calendar(element, None, found);
        } else if element.namespace.is_calendar() && self.is_member(&element) {
            self.loose(element, found);
        } else {
            self.inside(&element, |reader| element.children().for_each(|child| reader.search(child, found)));
        }
    }

    fn is_member(&self, node: &Node) -> bool {
        self.names_component(node) || self.names_property(node) || self.name(node).starts_with("x-")
    }

    /// Reads an `icalendar` element.
    fn stream(&mut self, stream: Element<'t>, found: &mut Found<'a>) {
        let first = stream.children().find(|child| self.is(child, "vcalendar"));
        self.choose(first.unwrap_or(stream), Some(&stream), found);
        if self.setting.dialect.is_flat() {
            self.flat_stream(&stream);
        } else {
            let own = std::mem::replace(&mut self.setting.namespace, stream.namespace);
            self.check_container(&stream);
            self.setting.namespace = own;
        }
        let setting = self.setting;
        self.inside(&stream, |reader| {
            for child in stream.children() {
                reader.setting = setting;
                if reader.is_done() {
                    return;
                } else if reader.is(&child, "vcalendar") && !reader.is_foreign(&child) {
                    reader.calendar(child, Some(&stream), found);
                } else if reader.is_foreign(&child) {
                    reader.ignore(&child);
                } else if reader.is_member(&child) {
                    reader.loose(child, found);
                } else {
                    reader.findings.add(reader.misplaced(&child, &stream, "only <vcalendar>"));
                }
            }
        });
        if stream.children().all(|child| self.is_foreign(&child)) {
            let message = format!("{} holds no <vcalendar>", self.tag(&stream));
            let finding = Finding::new(Rule::MISSING_CALENDAR, stream.start_tag(), message);
            self.findings.add(finding.help("add one").cite("RFC 6321 3.2"));
        }
    }

    fn calendar(&mut self, element: Element<'t>, stream: Option<&Node>, found: &mut Found<'a>) {
        self.choose(element, stream, found);
        let root = match self.setting.dialect.is_flat() {
            true => self.flat_calendar(element, stream),
            false => self.nested_component(element),
        };
        found.calendars.push((Calendar { root, pieces: Vec::new(), implied: false }, self.setting));
    }

    /// Sets the dialect for a calendar, or a loose part of one, and reports it once if it is old.
    fn choose(&mut self, element: Element<'t>, stream: Option<&Node>, found: &mut Found<'a>) {
        let dialect =
            self.flat_dialect(element, stream).unwrap_or_else(|| self.nested_dialect(element, found));
        self.setting = Setting { dialect, namespace: element.namespace, language: None, ..self.setting };
        let outermost = stream.unwrap_or(&element);
        if dialect != Dialect::Rfc {
            found.has_old_dialect = true;
            self.once(
                Rule::OLD_XCAL_DIALECT,
                dialect.specification(),
                dialect.outdated(outermost.start_tag()),
            );
        }
        if let Some(wrong) = [outermost, &element].iter().find(|it| it.namespace != Namespace::Xcal)
            && !dialect.is_flat()
        {
            let place = if wrong.namespace == Namespace::None { "no namespace" } else { "another namespace" };
            let message = format!("{} is in {place}, but xCal's is {XCAL_NAMESPACE}", self.tag(wrong));
            self.once(
                Rule::WRONG_XML_NAMESPACE,
                "",
                Finding::new(Rule::WRONG_XML_NAMESPACE, wrong.start_tag(), message),
            );
        }
    }

    /// `None` if the element is in neither of the drafts that have no `<properties>`.
    fn flat_dialect(&self, element: Element<'t>, stream: Option<&Node>) -> Option<Dialect> {
        let may_be_flat = match element.namespace {
            Namespace::Many => return Some(Dialect::Many),
            Namespace::Royer => return Some(Dialect::Royer),
            Namespace::None => !self.is(&element, "icalendar"),
            Namespace::Other => {
                self.has_version_attribute(&element) || self.has_child(element, VERSION_NAMES)
            }
            _ => false,
        };
        if may_be_flat && !self.has_child(element, ["properties", "components"]) {
            let is_many = self.has_version_attribute(&element)
                || (!self.has_child(element, VERSION_NAMES)
                    && (stream.is_some_and(|it| self.has_version_attribute(it))
                        || self.decoder.dtd.doctype.is_some()));
            return Some(if is_many { Dialect::Many } else { Dialect::Royer });
        }
        let is_in_royer_stream = stream.is_some_and(|stream| self.name(stream) == "iCalendar");
        (element.namespace == Namespace::None && is_in_royer_stream && element.is_leaf())
            .then_some(Dialect::Royer)
    }

    /// The first calendar that gives evidence decides for the whole document.
    fn nested_dialect(&mut self, element: Element<'t>, found: &mut Found<'a>) -> Dialect {
        if found.choice.is_none() {
            let (choice, end) = self.rfc_or_draft(element);
            let start = found.sample.unwrap_or(element.span).start();
            (found.choice, found.sample) = (choice, Some(Span::new(start, end.max(start))));
        }
        found.choice.unwrap_or(Dialect::Rfc)
    }

    fn has_child(&self, element: Element<'t>, names: [&str; 2]) -> bool {
        let is_own = |child: &Element<'t>| {
            child.namespace != Namespace::Other || element.namespace == Namespace::Other
        };
        element.children().filter(is_own).any(|child| names.iter().any(|name| self.is(&child, name)))
    }

    fn has_version_attribute(&self, node: &Node) -> bool {
        markup::attributes(self.decoder.text, node.start_tag()).any(|it| VERSION_NAMES.contains(&it.name))
    }

    /// Reports a fact about the whole document, without counting how often it shows.
    fn once(&mut self, rule: Rule, group: &str, finding: Finding) {
        if let Some(first) = self.findings.once(rule, group, || finding) {
            first.count = 1;
        }
    }

    fn outside_calendar(&mut self, node: &Node) {
        let message = format!("{} is not inside a <vcalendar>", self.tag(node));
        let finding = Finding::new(Rule::MISSING_CALENDAR, node.start_tag(), message);
        self.findings
            .add_to_group("", finding.help("put it inside <icalendar> and <vcalendar>").cite("RFC 6321 3.2"));
    }

    /// Reads a property or component outside any calendar.
    fn loose(&mut self, element: Element<'t>, found: &mut Found<'a>) {
        if element.namespace.is_calendar() {
            self.choose(element, None, found);
        }
        if found.first_loose.is_none() && self.setting.is_embedded {
            let message =
                format!("{} is outside any calendar, so it is checked only by itself", self.tag(&element));
            self.findings.add(Finding::new(Rule::LOOSE_CALENDAR_ELEMENTS, element.start_tag(), message));
        } else if !self.setting.is_embedded {
            self.outside_calendar(&element);
        }
        found.first_loose.get_or_insert(element.start_tag());
        match (self.is_component(element), self.setting.dialect.is_flat()) {
            (true, _) => {
                let component = self.any_component(element);
                self.components.push(component);
            }
            (false, true) => self.flat_property(element),
            (false, false) => self.nested_property(element, self.rules.property_id(self.name(&element))),
        }
    }

    pub fn any_component(&mut self, element: Element<'t>) -> Component<'a> {
        if self.setting.dialect.is_flat() {
            self.flat_component(element)
        } else {
            self.nested_component(element)
        }
    }

    /// An element with an unknown name is told by what it holds.
    pub fn is_component(&self, element: Element<'t>) -> bool {
        let is_flat = self.setting.dialect.is_flat();
        let is_content = |child: Element<'t>| match is_flat {
            true => !self.is(&child, "br") && !self.is(&child, "item") && !element.has_text(),
            false => self.is(&child, "properties") || self.is(&child, "components"),
        };
        let is_wrapper = self.is(&element, "properties") || self.is(&element, "components");
        self.names_component(&element)
            || (!self.names_property(&element)
                && !is_wrapper
                && (element.children().any(is_content)
                    || (!is_flat && element.is_leaf() && !element.has_text())))
    }

    fn implied_calendar(&mut self, first: Span, span: Span) -> Calendar<'a> {
        let arena = self.decoder.arena;
        let properties = arena.alloc_slice_fill_iter(self.properties.drain(..));
        Calendar::implied(first, span, properties, arena.alloc_slice_fill_iter(self.components.drain(..)))
    }
}
