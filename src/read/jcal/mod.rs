//! jCal (RFC 7265), with the rule parts of RFC 7529.

pub(crate) mod json;
mod property;
mod reader;
mod recur;
mod scalar;
mod value;

use std::borrow::Cow;

use bumpalo::Bump;
use bumpalo::collections::Vec as ArenaVec;
use json::{ALL_LEVELS, Failure, Kind, Node, Parser};
use reader::{COMPONENT_FORM, File, Reader};

use super::document::{Calendar, Document, Job, PieceReader, Split};
use super::faults::not_a_calendar;
use crate::base::limits::{COMPONENT_DEPTH, Refusal};
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Finding, Findings};
use crate::model::{Component, Property, Syntax};
use crate::source::PIECE_BYTES;

/// The whole text is validated first, keeping only the spans of the calendars' members. Each member
/// is then parsed by itself, so that no tree of the whole file ever exists.
pub(crate) fn read<'a>(job: Job<'a>, findings: &mut Findings<'_>) -> Result<Document<'a>, Refusal> {
    let Job { text, rules, arena, release, .. } = job;
    let is_stream = opened(text).and_then(opened).is_some();
    let name = if is_stream { opened(text).and_then(leading_name) } else { leading_name(text) };
    let name = name.as_deref();
    let is_jcal = name.is_some_and(|name| rules.component_id(name).is_some());
    let levels = if is_jcal { 2 + usize::from(is_stream) } else { 0 };
    let outline = Bump::new();
    let root = match Parser::new(text, 0, &outline).releasing(release).document(levels) {
        Ok(root) if is_jcal => root,
        Err(Failure::Refused(refusal)) => return Err(refusal),
        Err(Failure::Invalid(finding)) => {
            findings.add(*finding);
            return Ok(Document::empty(Syntax::Jcal));
        }
        Ok(_) => {
            findings.add(other_json(text, name));
            return Ok(Document::empty(Syntax::Jcal));
        }
    };
    let file = File { text, rules };
    let mut reader = Reader::new(file, arena, findings);
    let (mut calendars, mut loose, mut scratch) = (Vec::new(), Vec::new(), Bump::new());
    for node in root.items().filter(|_| is_stream).unwrap_or(std::slice::from_ref(&root)) {
        if leading_name(&text[node.span.range()]).is_some_and(|name| name.eq_ignore_ascii_case("vcalendar")) {
            calendars.extend(reader.calendar(node, job, &mut scratch)?);
        } else {
            loose.extend(reader.whole_component(node.span.start(), &mut scratch)?.0);
        }
    }
    if !loose.is_empty() {
        calendars.push(reader.implied_calendar(&loose));
    }
    Ok(Document { syntax: Syntax::Jcal, calendars, piece_reader: Some(Box::new(file)) })
}

/// What follows the `[` that the text starts with.
fn opened(text: &str) -> Option<&str> {
    text.trim_ascii_start().strip_prefix('[')
}

/// The string that an array starts with.
fn leading_name(text: &str) -> Option<Cow<'_, str>> {
    let written = opened(text)?.trim_ascii_start().strip_prefix('"')?.split_once('"')?.0;
    match written.contains('\\') {
        true => serde_json::from_str::<String>(&format!("\"{written}\"")).ok().map(Cow::Owned),
        false => Some(written.into()),
    }
}

fn other_json(text: &str, name: Option<&str>) -> Finding {
    let head = &text[..text.floor_char_boundary(4096)];
    let is_jscalendar = head.contains("\"@type\"")
        && head.contains("\"uid\"")
        && ["\"Event\"", "\"Task\"", "\"Group\"", "\"jsevent\""].iter().any(|kind| head.contains(kind));
    let finding = match name {
        Some("vcard") => not_a_calendar(text, "a jCard (contact data)"),
        _ if is_jscalendar => {
            let message = "this is JSCalendar (RFC 8984), which calint does not read".to_owned();
            Finding { message, ..not_a_calendar(text, "") }
        }
        _ => not_a_calendar(text, "a JSON document"),
    };
    finding
        .help("jCal is an array that starts with \"vcalendar\", or an array of such arrays")
        .cite("RFC 7265 3.2")
}

impl<'a, 'f, 'r> Reader<'a, 'f, 'r> {
    fn new(file: File<'a>, arena: &'a Bump, findings: &'f mut Findings<'r>) -> Self {
        Self { text: file.text, rules: file.rules, arena, findings, is_faulty: false }
    }

    /// Reports what has no place in the model.
    #[cold]
    fn malformed(&mut self, span: Span, message: impl Into<String>, section: &'static str) {
        self.findings.add(Finding::new(Rule::MALFORMED_JCAL, span, message).cite(section));
        self.is_faulty = true;
    }

    /// The tree of the value at `start`, which has been validated.
    fn parse<'t>(&self, start: usize, scratch: &'t mut Bump) -> Node<'t>
    where
        'a: 't,
    {
        scratch.reset();
        let nothing = Node { span: Span::new(start, self.text.len()), kind: Kind::Null };
        Parser::new(self.text, start, scratch).value(ALL_LEVELS).unwrap_or(nothing)
    }

    fn calendar(
        &mut self,
        node: &Node<'_>,
        Job { split, release, .. }: Job<'_>,
        scratch: &mut Bump,
    ) -> Result<Option<Calendar<'a>>, Refusal> {
        let Some((mut root, own, children)) = self.shell(node) else { return Ok(None) };
        let mut properties = ArenaVec::with_capacity_in(own.len(), self.arena);
        for property in own {
            let tree = self.parse(property.span.start(), scratch);
            properties.extend(self.property(&tree)?);
        }
        let mut pieces = Vec::new();
        if let Split::Except(exceptions) = split {
            pieces = self.pieces(children, release);
            pieces.retain(|piece| exceptions.binary_search(piece).is_err());
        }
        let mut components = Vec::new();
        for child in children {
            let next = pieces.partition_point(|piece| piece.end <= child.span.start);
            if pieces.get(next).is_none_or(|piece| !piece.contains(child.span)) {
                components.extend(self.whole_component(child.span.start(), scratch)?.0);
            }
        }
        root.properties = properties.into_bump_slice();
        root.components = self.arena.alloc_slice_copy(&components);
        Ok(Some(Calendar { root, pieces, implied: false }))
    }

    /// Runs of events, tasks and journal entries that are long enough to be worth a thread.
    fn pieces(&self, components: &[Node<'_>], release: &dyn Fn(&[u8])) -> Vec<Span> {
        let (mut pieces, mut run) = (Vec::new(), None::<Span>);
        for node in components {
            let is_entry = matches!(
                leading_name(&self.text[node.span.range()]).as_deref(),
                Some("vevent" | "vtodo" | "vjournal")
            );
            release(self.text[node.span.range()].as_bytes());
            run = is_entry.then(|| run.map_or(node.span, |run| run.to(node.span)));
            pieces.extend(run.take_if(|run| run.len() >= PIECE_BYTES));
        }
        pieces
    }

    fn implied_calendar(&mut self, components: &[Component<'a>]) -> Calendar<'a> {
        let first = components[0];
        let message = format!("this {} is in no calendar", first.name.to_ascii_uppercase());
        self.findings.add(
            Finding::new(Rule::MISSING_CALENDAR, first.begin, message)
                .help("put it among the components of [\"vcalendar\", [...], [...]]")
                .cite("RFC 7265 3.2"),
        );
        let span = first.span.to(components[components.len() - 1].span);
        Calendar::implied(first.begin, span, &[], self.arena.alloc_slice_copy(components))
    }

    /// The top-level component at `start`, and where its text ends.
    fn whole_component(
        &mut self,
        start: usize,
        scratch: &mut Bump,
    ) -> Result<(Option<Component<'a>>, usize), Refusal> {
        let tree = self.parse(start, scratch);
        Ok((self.component(&tree, 2)?, tree.span.end()))
    }

    fn component(&mut self, node: &Node<'_>, depth: usize) -> Result<Option<Component<'a>>, Refusal> {
        if depth > COMPONENT_DEPTH {
            return Err(Refusal::too_deep());
        }
        if self.findings.is_full() {
            return Err(Refusal::too_many_findings());
        }
        let Some((mut component, own, children)) = self.shell(node) else { return Ok(None) };
        let mut properties: ArenaVec<'a, Property<'a>> = ArenaVec::with_capacity_in(own.len(), self.arena);
        for property in own {
            properties.extend(self.property(property)?);
        }
        let mut components = ArenaVec::with_capacity_in(children.len(), self.arena);
        for child in children {
            components.extend(self.component(child, depth + 1)?);
        }
        // What could not be read may be just what it lacks.
        component.cut_off |= properties.len() < own.len();
        component.properties = properties.into_bump_slice();
        component.components = components.into_bump_slice();
        Ok(Some(component))
    }

    /// A component without its content, and the nodes of its properties and of its components.
    fn shell<'t>(&mut self, node: &Node<'t>) -> Option<(Component<'a>, &'t [Node<'t>], &'t [Node<'t>])> {
        const SECTION: &str = "RFC 7265 3.3";
        let Some([name, lists @ ..]) =
            node.items().filter(|items| items.first().is_some_and(Node::is_string))
        else {
            self.malformed(node.span, format!("{COMPONENT_FORM}, and this is not one"), SECTION);
            return None;
        };
        let (mut own, children) = (lists.first().and_then(Node::items), lists.get(1).and_then(Node::items));
        if let Some(wrong) = lists.iter().take(2).find(|list| list.items().is_none()) {
            self.malformed(
                wrong.span,
                format!("found {} in place of an array: {COMPONENT_FORM}", wrong.describe()),
                SECTION,
            );
        } else if let Some(extra) = lists.get(2) {
            self.malformed(extra.span, format!("one item too many: {COMPONENT_FORM}"), SECTION);
        } else if lists.len() < 2 {
            self.findings.add(property::missing_lists(name, lists));
        }
        if let Some(first) = own.and_then(<[Node<'_>]>::first).filter(|first| first.is_string()) {
            self.malformed(first.span, "each property needs an array of its own in this list", SECTION);
            own = None;
        }
        let children = match children {
            Some([first, ..]) if first.is_string() => {
                self.malformed(first.span, "each component needs an array of its own in this list", SECTION);
                None
            }
            other => other,
        };
        let text = self.name(name);
        let component = Component {
            name: text,
            id: self.rules.component_id(&text),
            begin: name.span,
            span: node.span,
            properties: &[],
            components: &[],
            cut_off: own.is_none() || (children.is_none() && lists.len() > 1),
        };
        Some((component, own.unwrap_or_default(), children.unwrap_or_default()))
    }
}

impl PieceReader for File<'_> {
    fn read<'p>(
        &'p self,
        piece: Span,
        arena: &'p Bump,
        findings: &mut Findings<'_>,
    ) -> Result<Option<&'p [Component<'p>]>, Refusal> {
        let mut reader = Reader::new(*self, arena, findings);
        let (mut components, mut scratch, mut at) = (Vec::new(), Bump::new(), piece.start());
        while let Some(gap) = self.text[at..piece.end().max(at)].find('[') {
            let (component, end) = reader.whole_component(at + gap, &mut scratch)?;
            components.extend(component);
            at = end;
        }
        Ok(Some(arena.alloc_slice_copy(&components)))
    }
}
