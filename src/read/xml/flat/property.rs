//! A property of the flat drafts: attributes for parameters, and iCalendar's spelling without its escapes.

use super::declared::draft_type;
use crate::base::names::{is_experimental, is_name};
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::model::{Parameter, ParameterValue, Text, known};
use crate::read::xml::content::trim;
use crate::read::xml::dialect::Dialect;
use crate::read::xml::markup::{self, Attribute, Kind};
use crate::read::xml::reader::Reader;
use crate::read::xml::tree::{Element, Node};
use crate::rules::PropertyDefinition;
use crate::value::ValueType;

/// What the attributes of a property say, besides its parameters.
#[derive(Default)]
struct Stated<'a> {
    value: Option<Attribute<'a>>,
    uri: Option<Attribute<'a>>,
}

impl<'a, 't> Reader<'a, 't, '_> {
    pub(in crate::read::xml) fn flat_property(&mut self, element: Element<'t>) {
        self.is_faulty = false;
        self.check_flat_name(&element);
        let is_many = self.setting.dialect == Dialect::Many;
        let mut name = self.decoder.verbatim(element.name);
        if is_many && name.is("percent") {
            name = Text::new("percent-complete", element.name);
        }
        let id = self.rules.property_id(&name);
        let definition = id.map(|id| self.rules.property(id));
        let mut stated = Stated::default();
        self.read_attributes(&element, &mut stated);
        let first = element.children().find(|child| !self.is(child, "br"));
        let may_be = |wanted: &str| definition.is_none() || name.is(wanted);
        let value = match first {
            Some(first) if is_many && definition.is_some_and(|it| it.list) && self.is(&first, "item") => {
                return self.items(element, name, stated);
            }
            Some(first)
                if is_many
                    && may_be("attach")
                    && (self.is(&first, "extref") || self.is(&first, "b64bin")) =>
            {
                self.attachment(element, first, definition, stated)
            }
            Some(first) if is_many && may_be("geo") && (self.is(&first, "lat") || self.is(&first, "lon")) => {
                self.position(element)
            }
            _ => {
                if is_many && first.is_none() && element.has_text() {
                    self.check_takes_text(&element, name);
                }
                self.text_value(element, definition, stated)
            }
        };
        self.inherit_language(definition);
        self.finish_property(name, id, element.span, value);
    }

    /// The text is still read, as the later flat draft would have it.
    fn check_takes_text(&mut self, node: &Node, name: Text<'a>) {
        let wanted = [("geo", "<lat> and <lon>"), ("categories", "an <item> for each category")];
        let Some((name, children)) = wanted.into_iter().find(|(known, _)| name.is(known)) else { return };
        let message = format!("in this draft, {} holds {children}, not text", self.tag(node));
        let finding = Finding::new(Rule::TEXT_IN_PLACE_OF_ELEMENTS, node.span, message);
        self.findings.add_to_group(name, finding.help(format!("write {children}")));
    }

    /// Adds the parameters that the attributes stand for.
    fn read_attributes(&mut self, node: &Node, stated: &mut Stated<'a>) {
        let is_many = self.setting.dialect == Dialect::Many;
        for attribute in self.attributes(node) {
            let name = if attribute.name == "xml:lang" { "language" } else { attribute.name };
            match name {
                "value" => stated.value = Some(attribute),
                "uri" if is_many => stated.uri = Some(attribute),
                _ if !is_name(name) => self.reject_attribute(node, attribute),
                _ => self.flat_parameter(node, name, attribute),
            }
        }
    }

    fn flat_parameter(&mut self, node: &Node, name: &'a str, attribute: Attribute<'a>) {
        if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
            let message = format!("xCal writes the attribute {} in lower case", quote(name));
            self.findings.add_to_group(
                name,
                Finding::new(Rule::UPPER_CASE_NAME, attribute.name_span(), message)
                    .cite(self.setting.dialect.specification()),
            );
        }
        self.check_attribute_declared(node, attribute);
        let (id, is_many) = (self.rules.parameter_id(name), self.setting.dialect == Dialect::Many);
        let text = match name {
            "altrep" | "dir" if is_many => self.entity_uri(attribute),
            _ => trim(self.decoder.attribute(attribute.value)),
        };
        // These spell out the absence of the parameter, as a DTD needs a default for it.
        let is_absent = matches!((name, text.as_str()), ("range", "THISONLY") | ("cn", ""));
        if (is_many && is_absent) || (attribute.name == "xml:lang" && text.is_empty()) {
            return;
        }
        let is_list = id.is_some_and(|id| self.rules.parameter(id).list);
        let values = text.as_str().split(|c| is_list && c == ',').map(|item| {
            let item = item.trim_ascii();
            let bare = item.strip_prefix('"').and_then(|item| item.strip_suffix('"')).unwrap_or(item);
            ParameterValue { text: text.slice(text.range_of(bare)), quoted: false }
        });
        let values = bumpalo::collections::Vec::from_iter_in(values, self.decoder.arena).into_bump_slice();
        self.parameters.push(Parameter {
            name: Text::new(name, attribute.name_span()),
            id,
            span: attribute.span,
            values,
        });
    }

    fn inherit_language(&mut self, definition: Option<&PropertyDefinition>) {
        let takes_language = definition.is_some_and(|definition| {
            definition.types[0] == ValueType::Text
                && definition.parameters.as_ref().is_some_and(|listed| listed.contains(&known::LANGUAGE))
        });
        if let Some(language) = self.setting.language
            && takes_language
            && self.parameter(known::LANGUAGE).is_none()
            && self.spend(language.len())
        {
            self.imply(known::LANGUAGE, self.decoder.attribute(language), language);
        }
    }

    /// The type that the `value` attribute names, or else the default; `None` if that is unknown.
    fn flat_type(
        &mut self,
        definition: Option<&PropertyDefinition>,
        stated: Option<Attribute<'a>>,
    ) -> Option<ValueType> {
        let Some(attribute) = stated else { return definition.map(|definition| definition.types[0]) };
        let mut name = trim(self.decoder.attribute(attribute.value));
        let is_many = self.setting.dialect == Dialect::Many;
        if let Some(value_type) = ValueType::named(&name).or_else(|| draft_type(&name).filter(|_| is_many)) {
            self.imply_type(definition, value_type, attribute.span);
            return Some(value_type);
        }
        if is_many && name.is("X-NAME") {
            return definition.map(|definition| definition.types[0]);
        }
        // A notation of the document's own is a type that iCalendar does not have.
        if is_many && self.decoder.dtd.notations.contains(name.as_str()) && !is_experimental(&name) {
            name = Text::new(self.decoder.arena.alloc_str(&format!("X-{}", name.as_str())), name.span());
        }
        self.imply(known::VALUE, name, attribute.span);
        None
    }

    fn text_value(
        &mut self,
        element: Element<'t>,
        definition: Option<&PropertyDefinition>,
        stated: Stated<'a>,
    ) -> Text<'a> {
        let value_type = self.flat_type(definition, stated.value);
        let is_many = self.setting.dialect == Dialect::Many;
        if is_many && (stated.uri.is_some() || value_type == Some(ValueType::Uri)) && definition.is_some() {
            return self.reference(element, stated.uri, value_type);
        } else if let Some(uri) = stated.uri {
            self.reject_attribute(&element, uri);
        }
        let text = self.flat_text(element);
        let has_parts = definition.is_some_and(|definition| !definition.parts.is_empty());
        let is_list = definition.is_some_and(|definition| definition.list);
        let is_encoded = self.parameter(known::ENCODING).is_some_and(|it| it.says_base64());
        let is_token =
            definition.is_some_and(|it| it.value.as_ref().is_some_and(|rules| !rules.values.is_empty()));
        match value_type {
            _ if is_encoded => self.decoder.without_space(text),
            _ if is_list => {
                let items = text.as_str().split(',').map(|item| trim(text.slice(text.range_of(item))));
                self.decoder.join(items.map(|item| self.decoder.escape(item, None)), ",", text.span())
            }
            _ if has_parts || is_token => self.decoder.escape(trim(text), has_parts.then_some(b';')),
            None | Some(ValueType::Text | ValueType::Uid) => self.decoder.escape(text, None),
            Some(ValueType::Recur) => self.decoder.without_space(text),
            Some(_) => trim(text),
        }
    }

    /// The text of an element that holds no other but `<br/>`.
    fn flat_text(&mut self, element: Element<'t>) -> Text<'a> {
        if let Some(child) = element.children().find(|child| !self.is(child, "br")) {
            self.markup_in_text(&child, &element);
        }
        let text = self.decoder.text;
        let mut sections = markup::tokens(text, element.content).filter(|token| token.kind == Kind::Cdata);
        if let Some(tag) = sections.find_map(|section| end_tag_in(text, section.span)) {
            let message =
                format!("a CDATA section may not hold markup such as {}", quote(&text[tag.range()]));
            let finding = Finding::new(Rule::MARKUP_IN_CDATA, tag, message);
            self.fail(finding.cite(format!("{} 2.9", self.setting.dialect.specification())));
        }
        self.decoder.content(&element)
    }

    /// An empty element whose `uri` attribute names an entity.
    fn reference(
        &mut self,
        element: Element<'t>,
        uri: Option<Attribute<'a>>,
        value_type: Option<ValueType>,
    ) -> Text<'a> {
        let text = trim(self.flat_text(element));
        match uri {
            Some(uri) if value_type == Some(ValueType::Uri) => {
                self.check_no_text(&element);
                return self.entity_uri(uri);
            }
            Some(uri) => {
                self.reject_attribute(&element, uri);
                self.is_faulty = true;
            }
            None => {
                let place = if self.is(&element, "attach") {
                    "<extref uri=…/> or <b64bin>"
                } else {
                    "the attribute `uri`"
                };
                self.lacks(&element, place, "name an entity there, and declare that with the URI and NDATA");
            }
        }
        text
    }

    #[cold]
    fn lacks(&mut self, node: &Node, what: &str, help: &str) {
        let message = format!("in this draft, {} needs {what}", self.tag(node));
        let finding = Finding::new(Rule::MISSING_VALUE_ELEMENT, node.span, message).help(help);
        self.fail(finding.cite("draft-ietf-calsch-many-xcal-02 4"));
    }

    fn attachment(
        &mut self,
        element: Element<'t>,
        inner: Element<'t>,
        definition: Option<&PropertyDefinition>,
        mut stated: Stated<'a>,
    ) -> Text<'a> {
        self.check_no_text(&element);
        if let Some(extra) = element.children().find(|child| child.span != inner.span) {
            self.fail(self.misplaced(&extra, &element, "one <extref> or <b64bin>"));
        }
        self.check_flat_name(&inner);
        self.read_attributes(&inner, &mut stated);
        let is_inline = self.is(&inner, "b64bin");
        let value_type = if is_inline { ValueType::Binary } else { ValueType::Uri };
        self.check_stated_type(stated.value, value_type);
        self.imply_type(definition, value_type, inner.start_tag());
        if !is_inline {
            return self.reference(inner, stated.uri, Some(value_type));
        }
        stated.uri.into_iter().for_each(|uri| self.reject_attribute(&inner, uri));
        if self.parameters.iter().all(|parameter| !parameter.name.is("fmttype")) {
            let finding = Finding::new(
                Rule::MISSING_PARAMETER,
                inner.start_tag(),
                "<b64bin> needs the attribute `fmttype`",
            );
            self.fail(finding.help("name the media type").cite("draft-ietf-calsch-many-xcal-02 2.7"));
        }
        let text = self.flat_text(inner);
        self.decoder.without_space(text)
    }

    /// For the elements whose `value` attribute allows one type only.
    fn check_stated_type(&mut self, stated: Option<Attribute<'a>>, only: ValueType) {
        if let Some(attribute) = stated.filter(|it| !trim(self.decoder.attribute(it.value)).is(only.name())) {
            let message = format!("this element's value is always of type {}", only.name());
            self.fail(
                Finding::new(Rule::WRONG_VALUE_TYPE, attribute.span, message)
                    .cite("draft-ietf-calsch-many-xcal-02 4"),
            );
        }
    }

    /// The text of `<item>`, `<lat>` or `<lon>`, whose attributes are parameters of the property.
    fn inner_value(&mut self, element: Element<'t>, only: ValueType) -> Text<'a> {
        let mut stated = Stated::default();
        self.check_flat_name(&element);
        self.read_attributes(&element, &mut stated);
        self.check_stated_type(stated.value, only);
        stated.uri.into_iter().for_each(|uri| self.reject_attribute(&element, uri));
        let text = trim(self.flat_text(element));
        self.decoder.escape(text, None)
    }

    fn position(&mut self, element: Element<'t>) -> Text<'a> {
        self.check_no_text(&element);
        if !element.children().map(|child| self.name(&child)).eq(["lat", "lon"]) {
            self.lacks(&element, "<lat> and then <lon>", "write one of each");
        }
        let decoder = self.decoder;
        decoder.join(
            element.children().map(|child| self.inner_value(child, ValueType::Float)),
            ";",
            element.span,
        )
    }

    /// Each item may have a language of its own, so a list becomes one property for each run of
    /// items with the same attributes.
    fn items(&mut self, element: Element<'t>, name: Text<'a>, stated: Stated<'a>) {
        self.check_no_text(&element);
        self.check_stated_type(stated.value, ValueType::Text);
        stated.uri.into_iter().for_each(|uri| self.reject_attribute(&element, uri));
        let (decoder, id) = (self.decoder, self.rules.property_id(&name));
        let shared = std::mem::take(&mut self.parameters);
        let written = |item: &Element<'t>| &decoder.text[item.start_tag().range()];
        let children: Vec<_> = element.children().collect();
        for run in children.chunk_by(|a, b| written(a) == written(b)) {
            if !self.spend(size_of_val(&shared[..])) {
                return;
            }
            let items = run.iter().map(|&item| {
                self.parameters.clone_from(&shared);
                if !self.is(&item, "item") {
                    self.fail(self.misplaced(&item, &element, "only <item>"));
                }
                self.inner_value(item, ValueType::Text)
            });
            let value = decoder.join(items, ",", element.span);
            self.inherit_language(id.map(|id| self.rules.property(id)));
            self.finish_property(name, id, element.span, value);
        }
    }
}

/// The first end tag or empty tag in a CDATA section. A start tag alone may be an address in brackets.
fn end_tag_in(text: &str, section: Span) -> Option<Span> {
    let inner = Span::new(section.start() + 1, section.end() - "]]>".len());
    let is_markup = |token: &markup::Token| {
        let is_tag = matches!(token.kind, Kind::End | Kind::Empty) && text[token.span.range()].ends_with('>');
        is_tag && is_name(markup::tag_name(text, token.span))
    };
    markup::tokens(text, inner).find(is_markup).map(|token| token.span)
}
