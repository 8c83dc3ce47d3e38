//! Whole calendars and components. Each is drafted in iCalendar, given what the rules in force ask
//! of it there, and then written in the document's format.

use std::ops::Range;

use bumpalo::Bump;
use gen_lsp_types::CompletionItemKind;

use super::candidate::{Candidate, Insertion, Rank};
use super::cursor::Opening;
use super::fresh;
use crate::base::span::Span;
use crate::check::Advice;
use crate::civil::DAY;
use crate::diagnostic::Edit;
use crate::edit::Editor;
use crate::engine::convert;
use crate::lsp::document::{Document, Spot, input};
use crate::model::{Component, ComponentId, PropertyId, Syntax, known};
use crate::read::ics::read_fragment;
use crate::rules::{Cardinality, RuleSet};
use crate::value::{DateTime, TimeForm, ValueType, text};
use crate::write::{Format, Writer};

struct Line {
    /// With its parameters.
    name: String,
    value: String,
    is_field: bool,
}

fn line(name: &str, value: impl ToString) -> Line {
    Line { name: name.to_owned(), value: value.to_string(), is_field: false }
}

/// A line whose value the user will want to change.
fn field(name: &str, value: impl ToString) -> Line {
    Line { is_field: true, ..line(name, value) }
}

struct Template {
    component: ComponentId,
    /// The everyday word for it.
    word: &'static str,
    /// What sets it apart from the plain template of its component.
    variant: &'static str,
    lines: Vec<Line>,
}

fn tomorrow(seconds: i64, form: TimeForm) -> DateTime {
    DateTime::new((fresh::now().div_euclid(DAY) + 1) * DAY + seconds, form)
}

fn morning() -> DateTime {
    tomorrow(9 * 3600, TimeForm::Utc)
}

fn templates(component: ComponentId, parent: &Component<'_>) -> Vec<Template> {
    let entry = |word, variant, times: Vec<Line>| {
        let stamp = DateTime::new(fresh::now(), TimeForm::Utc);
        let head =
            [line("UID", fresh::uid()), line("DTSTAMP", stamp), field("SUMMARY", format!("New {word}"))];
        Template { component, word, variant, lines: head.into_iter().chain(times).collect() }
    };
    let day = || field("DTSTART;VALUE=DATE", tomorrow(0, TimeForm::Date));
    match component {
        known::VEVENT => vec![
            entry("event", "", vec![field("DTSTART", morning()), field("DURATION", "PT1H")]),
            entry(
                "event",
                " (all day)",
                vec![day(), field("DTEND;VALUE=DATE", tomorrow(DAY, TimeForm::Date))],
            ),
        ],
        known::VTODO => vec![entry("task", "", vec![field("DUE", morning())])],
        // Few scheduling methods take one.
        known::VJOURNAL if parent.property(known::METHOD).is_none_or(|method| method.value.is("PUBLISH")) => {
            vec![entry("note", "", vec![day()])]
        }
        known::VALARM => {
            let lines = vec![line("ACTION", "DISPLAY"), field("DESCRIPTION", "Reminder"), trigger(parent)];
            vec![Template { component, word: "alarm", variant: "", lines }]
        }
        _ => Vec::new(),
    }
}

/// It counts from a time that the event or task has.
fn trigger(parent: &Component<'_>) -> Line {
    match [known::DTSTART, known::DUE].map(|id| parent.property(id)) {
        [Some(_), _] => field("TRIGGER", "-PT15M"),
        [_, Some(_)] => field("TRIGGER;RELATED=END", "-PT15M"),
        _ => field("TRIGGER;VALUE=DATE-TIME", morning()),
    }
}

/// A sound value for a property that a profile or a rule file requires.
fn example(rules: &RuleSet, advice: &Advice<'_>, id: PropertyId) -> String {
    let definition = rules.property(id);
    let token = advice.tokens(id, None).first().copied().or(definition.placeholder.as_deref());
    match (token, definition.types[0]) {
        (Some(token), _) => text::escape(token).into_owned(),
        (_, ValueType::CalAddress) => {
            format!("mailto:{}@example.com", definition.about.name.to_ascii_lowercase())
        }
        (_, ValueType::Uri) => "https://example.com/".to_owned(),
        (_, ValueType::Integer) => "1".to_owned(),
        (_, ValueType::Float) => vec!["1.0"; definition.parts.len().max(1)].join(";"),
        (_, ValueType::Duration) => "PT1H".to_owned(),
        (_, ValueType::DateTime) => tomorrow(0, TimeForm::Utc).to_string(),
        (_, ValueType::Date) => tomorrow(0, TimeForm::Date).to_string(),
        (_, ValueType::Recur) => "FREQ=DAILY;COUNT=2".to_owned(),
        _ => definition.about.name.to_ascii_lowercase(),
    }
}

fn spelled(lines: &[Line]) -> String {
    lines.iter().map(|line| format!("{}:{}\r\n", line.name, line.value)).collect()
}

impl Template {
    fn ics(&self, rules: &RuleSet) -> String {
        let name = &rules.component(self.component).about.name;
        format!("BEGIN:{name}\r\n{}END:{name}\r\n", spelled(&self.lines))
    }

    /// Drops the lines that the rules forbid, and adds those that they require.
    fn adapt(&mut self, rules: &RuleSet, advice: &Advice<'_>) {
        let id_of = |line: &Line| rules.property_id(line.name.split(';').next()?);
        self.lines
            .retain(|line| id_of(line).is_some_and(|id| advice.cardinality(id) != Cardinality::Unlisted));
        for (id, definition) in (0..).map(PropertyId).zip(&rules.properties) {
            if advice.requires(id) && !self.lines.iter().any(|line| id_of(line) == Some(id)) {
                let value_type =
                    definition.explicit_type.then(|| format!(";VALUE={}", definition.types[0].name()));
                let name = definition.about.name.clone() + &value_type.unwrap_or_default();
                self.lines.push(field(&name, example(rules, advice, id)));
            }
        }
    }

    /// Adapts it to being a child of the component at `spot`.
    fn adapt_inside(&mut self, spot: &Spot<'_>) -> Option<()> {
        let (arena, rules) = (Bump::new(), spot.editor.rules);
        let draft = framed(&self.ics(rules));
        let component = read_fragment(&draft, rules, &arena)?.components.first()?;
        let path: Vec<&Component<'_>> = spot.path.iter().copied().chain([component]).collect();
        self.adapt(rules, &Advice::new(spot.calendar, spot.editor, &path));
        Some(())
    }

    /// Its lines end in LF, and the last has no ending.
    fn written(&self, Editor { rules, syntax, .. }: Editor<'_>) -> Option<String> {
        let (arena, draft) = (Bump::new(), framed(&self.ics(rules)));
        let component = read_fragment(&draft, rules, &arena)?.components.first()?;
        Some(Writer::fragment(format_of(syntax)?, rules, component)?.replace("\r\n", "\n"))
    }
}

fn framed(lines: &str) -> String {
    format!("BEGIN:VCALENDAR\r\n{lines}END:VCALENDAR\r\n")
}

fn format_of(syntax: Syntax) -> Option<Format> {
    match syntax {
        Syntax::Ics => Some(Format::Ics),
        Syntax::Xcal => Some(Format::Xcal),
        Syntax::Jcal => Some(Format::Jcal),
        Syntax::OldXcal => None,
    }
}

/// Where the values of the fields have ended up in the written text.
fn fields<'l>(written: &str, syntax: Syntax, lines: impl Iterator<Item = &'l Line>) -> Vec<Range<usize>> {
    let (before, after) = match syntax {
        Syntax::Ics => (":", "\n"),
        Syntax::Jcal => ("\"", "\"]"),
        Syntax::Xcal | Syntax::OldXcal => (">", "<"),
    };
    let mut end = 0;
    let locate = |line: &Line| {
        let value = DateTime::read(&line.value).map_or(line.value.clone(), |time| fresh::spell(time, syntax));
        let start = end + written[end..].find(&[before, &value, after].concat())? + before.len();
        end = start + value.len();
        line.is_field.then_some(start..end)
    };
    lines.filter_map(locate).collect()
}

/// The whole components that take the place of the bare name `plain`. `indent` is that of its line.
pub(super) fn components(
    spot: &Spot<'_>,
    id: ComponentId,
    plain: &Candidate,
    opening: &Opening,
    indent: &str,
) -> Vec<Candidate> {
    let syntax = spot.editor.syntax;
    let candidate = |mut template: Template| {
        template.adapt_inside(spot)?;
        let mut whole = template.written(spot.editor)?.replace('\n', &format!("\n{indent}"));
        if syntax == Syntax::Xcal {
            let prefix = &opening.typed[1..];
            whole =
                whole.replace('<', &opening.typed).replace(&format!("<{prefix}/"), &format!("</{prefix}"));
        }
        let text = whole.strip_prefix(&opening.typed)?.to_owned() + opening.separator;
        let fields = fields(&text, syntax, template.lines.iter());
        Some(Candidate {
            label: format!("{}{}", plain.label, template.variant),
            kind: CompletionItemKind::Snippet,
            detail: Some(format!("a whole {}", template.word)),
            alias: Some(template.word),
            insertion: Some(Insertion { text, fields, end: Some(opening.end) }),
            ..plain.clone()
        })
    };
    templates(id, spot.component()).into_iter().filter_map(candidate).collect()
}

/// The cursor's line, if the document holds nothing but the first letters of a calendar there.
pub(super) fn first_line(document: &Document, offset: usize) -> Option<Range<usize>> {
    const STARTS: [&str; 5] = ["begin:vcalendar", "calendar", "vcalendar", "icalendar", "?xml"];
    let text = document.text();
    let start = text[..offset].rfind(['\r', '\n']).map_or(document.mark(), |at| at + 1);
    let end = text[offset..].find(['\r', '\n']).map_or(text.len(), |length| offset + length);
    let typed = text[start..end].trim_matches(['<', '>', '[', ']', '"', ' ', '\t']);
    let is_start = |word: &&str| word.get(..typed.len()).is_some_and(|it| it.eq_ignore_ascii_case(typed));
    let is_alone = text[document.mark()..start].trim().is_empty() && text[end..].trim().is_empty();
    (is_alone && STARTS.iter().any(is_start)).then_some(start..end)
}

/// An empty document has only its name and its language to tell its format.
fn intended_syntax(document: &Document) -> Syntax {
    let extension = document.uri.0.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
    let named = [extension.as_str(), &document.language].into_iter().find_map(|name| match name {
        "ics" => Some(Syntax::Ics),
        "xcs" | "xcal" | "xml" => Some(Syntax::Xcal),
        "jcal" | "json" => Some(Syntax::Jcal),
        _ => None,
    });
    named.unwrap_or(Syntax::Ics)
}

/// A calendar with one event, to replace the line that [`first_line`] found.
pub(super) fn calendar(document: &Document, first_line: Range<usize>) -> Option<Candidate> {
    let lines = vec![line("VERSION", "2.0"), field("PRODID", "-//Example//Calendar//EN")];
    let mut head = Template { component: known::VCALENDAR, word: "calendar", variant: "", lines };
    let rules = &document.linter()?.rules;
    let inside = document.mark() + 1;
    document.with_spot(&head.ics(rules), inside, |spot| {
        head.adapt(rules, &Advice::new(spot.calendar, spot.editor, &spot.path));
        Some(())
    })?;
    let event = document.with_spot(&head.ics(rules), inside, |spot| {
        let mut event = templates(known::VEVENT, spot.component()).into_iter().next()?;
        event.adapt_inside(&spot).map(|()| event)
    })?;
    let (syntax, draft) = (intended_syntax(document), framed(&(spelled(&head.lines) + &event.ics(rules))));
    let mut text = convert(input(&draft), format_of(syntax)?).ok()?.output.ok()?.replace("\r\n", "\n");
    if first_line.end < document.text().len() {
        text.pop();
    }
    let fields = fields(&text, syntax, head.lines.iter().chain(&event.lines));
    // Editors match the whole of what is replaced against the label.
    let label = match syntax {
        Syntax::Ics => "BEGIN:VCALENDAR",
        Syntax::Jcal => "[\"vcalendar\"]",
        Syntax::Xcal | Syntax::OldXcal => "<icalendar>",
    };
    let blank_lines = Span::new(0, first_line.start - document.mark());
    Some(Candidate {
        rank: Rank::Lacking,
        detail: Some("a whole calendar with one event".to_owned()),
        alias: Some(head.word),
        insertion: Some(Insertion { text, fields, end: Some(first_line.end) }),
        edits: Vec::from_iter((blank_lines.end() > 0).then(|| Edit::delete(blank_lines))),
        ..Candidate::word(label, CompletionItemKind::Snippet)
    })
}
