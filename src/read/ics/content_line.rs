//! One unfolded line as a name, parameters and a value (RFC 5545 3.1).

use bumpalo::Bump;

use super::lines::PlainLine;
use super::parameters::ParameterReader;
use crate::diagnostic::{Finding, Findings, quote};
use crate::fix::{Edit, Safety};
use crate::limits::Refusal;
use crate::model::{Parameter, Property, Text};
use crate::read::invalid_name;
use crate::rules::{PropertyId, Rule, RuleSet, is_experimental, is_name};
use crate::scan::first_of;

pub(super) enum Line<'a> {
    /// With the component's name.
    Begin(Text<'a>),
    End(Text<'a>),
    Property(Property<'a>),
    /// It ends among its parameters, which has been reported. The next line may be its rest.
    Unfinished(Property<'a>),
    /// No content line. The caller knows what it follows, and so reports it.
    Prose,
}

pub(super) struct LineReader<'a> {
    /// The whole file.
    pub source: &'a str,
    pub rules: &'a RuleSet,
    pub arena: &'a Bump,
    /// Kept for its capacity.
    pub parameters: Vec<Parameter<'a>>,
}

impl<'a> LineReader<'a> {
    /// The known property that a line names, and where the `:` or `;` after the name is.
    #[inline(always)]
    pub fn known_name(&self, line: &PlainLine<'a>) -> Option<(PropertyId, usize)> {
        let at = first_of(line.head, b":;");
        Some((self.rules.property_at_start(line.head, at).filter(|_| at < line.head.len())?, at))
    }

    #[inline]
    pub fn read(&mut self, line: Text<'a>, findings: &mut Findings<'_>) -> Result<Line<'a>, Refusal> {
        let component = |keyword: &str| {
            let name = line.strip_prefix(keyword).filter(|name| name.trim_ascii().len() == name.len())?;
            Some(line.slice(line.range_of(name)))
        };
        if let Some(boundary) =
            component("END:").map(Line::End).or_else(|| component("BEGIN:").map(Line::Begin))
        {
            return Ok(boundary);
        }
        let at = first_of(line.as_bytes(), b":;");
        let name = line.slice(0..at);
        let id = self.rules.property_id(&name);
        if at < line.len() && (id.is_some() || is_name(&name)) {
            return self.after_name(line, (name, id), at, findings);
        }
        self.read_misnamed(line, findings)
    }

    /// `at` is the `:` or `;` after the name.
    #[inline]
    pub fn after_name(
        &mut self,
        line: Text<'a>,
        (name, id): (Text<'a>, Option<PropertyId>),
        mut at: usize,
        findings: &mut Findings<'_>,
    ) -> Result<Line<'a>, Refusal> {
        let (mut parameters, mut is_faulty): (&[Parameter<'a>], bool) = (&[], false);
        if line.as_bytes()[at] == b';' {
            let mut reader = ParameterReader {
                source: self.source,
                line,
                at,
                rules: self.rules,
                arena: self.arena,
                is_faulty,
            };
            let has_value = reader.read_all(&mut self.parameters, findings)?;
            parameters = self.arena.alloc_slice_copy(&self.parameters);
            (at, is_faulty) = (reader.at, reader.is_faulty);
            if !has_value {
                let property =
                    Property::new(name, id, line.span(), parameters, line.slice(line.len()..line.len()));
                property.mark_faulty();
                return Ok(Line::Unfinished(property));
            }
        }
        let value = line.slice(at + 1..line.len());
        if id.is_none()
            && let Some(boundary) = self.boundary(name, value, parameters, findings)
        {
            return Ok(boundary);
        }
        let property = Property::new(name, id, line.span(), parameters, value);
        if is_faulty {
            property.mark_faulty();
        }
        Ok(Line::Property(property))
    }

    fn boundary(
        &self,
        name: Text<'a>,
        value: Text<'a>,
        parameters: &[Parameter<'a>],
        findings: &mut Findings<'_>,
    ) -> Option<Line<'a>> {
        let mut word = name.as_str();
        if !name.is("BEGIN") && !name.is("END") {
            // A template's debris may be glued to the front, as in `NoneBEGIN:VEVENT`.
            let debris =
                word.strip_suffix("BEGIN").or(word.strip_suffix("END")).filter(|_| !is_experimental(word))?;
            self.rules.component_id(&value).filter(|_| is_name(word))?;
            word = &word[debris.len()..];
            findings.add(stray_prefix(name.slice(0..debris.len()), word));
        }
        if let Some(parameter) = parameters.first() {
            findings.add(Finding::new(
                Rule::MALFORMED_LINE,
                parameter.span,
                format!("{word} takes no parameters"),
            ));
        }
        let component = value.slice(value.range_of(value.trim_ascii()));
        if component.len() != value.len() {
            let finding = Finding::new(
                Rule::INVALID_NAME,
                value.span(),
                "white space stands around the component's name",
            );
            let edit = Edit::replace(value.span(), component.as_str());
            findings.add(finding.fix(Safety::Safe, "remove the white space", vec![edit]));
        }
        Some(if word.len() == "END".len() { Line::End(component) } else { Line::Begin(component) })
    }

    #[cold]
    fn read_misnamed(&mut self, line: Text<'a>, findings: &mut Findings<'_>) -> Result<Line<'a>, Refusal> {
        let is_known =
            |name: &str| self.rules.property_id(name).is_some() || ["BEGIN", "END"].contains(&name);
        // Joining files that each have a byte-order mark leaves one in the middle.
        if let Some(rest) = line.strip_prefix('\u{FEFF}').filter(|rest| !rest.starts_with('\u{FEFF}')) {
            let rest = line.range_of(rest);
            let mark = line.slice(0..rest.start).span();
            let finding = Finding::new(Rule::BYTE_ORDER_MARK, mark, "the line starts with a byte-order mark");
            findings.add_to_group("inner", finding.fix(Safety::Safe, "remove it", vec![Edit::delete(mark)]));
            return self.read(line.slice(rest), findings);
        }
        if let Some(at) = line.find([':', ';']).filter(|&at| at > 0) {
            let name = line.slice(0..at);
            let mended = name.replace([' ', '\t'], "");
            let is_upper = !name.contains(|c: char| c.is_lowercase()) || name.trim_end() == mended;
            if mended.len() == name.len() || (is_upper && (is_known(&mended) || is_experimental(&mended))) {
                findings.add(invalid_name(name, is_known(&mended)));
                let name = if mended.len() == name.len() {
                    name
                } else {
                    Text::new(self.arena.alloc_str(&mended), name.span())
                };
                let read = self.after_name(line, (name, self.rules.property_id(&name)), at, findings)?;
                if let Line::Property(property) = &read {
                    property.mark_faulty();
                }
                return Ok(read);
            }
        }
        let length = line.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(line.len());
        let name = line.slice(0..length);
        if !is_known(&name) || name.contains(|c: char| c.is_lowercase()) {
            return Ok(Line::Prose);
        }
        let message = format!("a `:` must follow {}", name.as_str());
        let value = line.slice(line.range_of(line[length..].trim_start_matches([' ', '\t', '='])));
        let separator = line.slice(length..line.len() - value.len()).span();
        let edits = if value.is_empty() { Vec::new() } else { vec![Edit::replace(separator, ":")] };
        findings.add(Finding::new(Rule::MALFORMED_LINE, line.span(), message).fix(
            Safety::Unsafe,
            "add the colon",
            edits,
        ));
        let property = Property::new(name, self.rules.property_id(&name), line.span(), &[], value);
        property.mark_faulty();
        Ok(self.boundary(name, value, &[], findings).unwrap_or(Line::Property(property)))
    }
}

#[cold]
fn stray_prefix(debris: Text<'_>, keyword: &str) -> Finding {
    let message = format!("{} stands before {keyword}", quote(&debris));
    let finding = Finding::new(Rule::MALFORMED_LINE, debris.span(), message);
    finding.fix(Safety::Unsafe, "remove it", vec![Edit::delete(debris.span())])
}
