//! What a component, property or parameter means, and what a rule or a zoned time comes to.

use gen_lsp_types::{Contents, Hover, MarkupContent, MarkupKind};

use super::document::{Document, Spot};
use super::hints;
use crate::base::capitalised;
use crate::base::clean::{clean, shown_name};
use crate::base::span::Span;
use crate::check::Advice;
use crate::civil::{Date, clock};
use crate::expand::{first_occurrences, rule_in_words};
use crate::model::{Parameter, Property, known};
use crate::rules::{About, Cardinality, ValueRules};
use crate::time::{Anchor, Moment, Zones};
use crate::value::{DateTime, ValueType, utc_offset};

const OCCURRENCES: usize = 5;

pub(super) fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let (span, paragraphs) = document.with_spot(document.text(), offset, |spot| describe(&spot))?;
    let value = paragraphs.join("\n\n");
    let content = match document.client.refuses_markdown {
        true => MarkupContent { kind: MarkupKind::PlainText, value: without_markup(&value) },
        false => MarkupContent { kind: MarkupKind::Markdown, value },
    };
    (!content.value.is_empty())
        .then(|| Hover { contents: Contents::MarkupContent(content), range: Some(document.span_range(span)) })
}

fn without_markup(markdown: &str) -> String {
    let (mut plain, mut characters) = (String::new(), markdown.chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' => plain.extend(characters.next()),
            '*' | '`' => {}
            other => plain.push(other),
        }
    }
    plain
}

fn describe(spot: &Spot<'_>) -> Option<(Span, Vec<String>)> {
    let (rules, component) = (spot.editor.rules, spot.component());
    let Some(property) = component.properties.iter().find(|property| property.span.contains(spot.at)) else {
        let id = component.id.filter(|_| component.begin.contains(spot.at))?;
        return Some((component.begin, heading(&rules.component(id).about)));
    };
    match property.parameters.iter().find(|parameter| parameter.span.contains(spot.at)) {
        Some(parameter) if parameter.id.is_some() => Some((
            parameter.span,
            [of_parameter(spot, property, parameter)?, meaning(spot, property)].concat(),
        )),
        _ => Some((
            property.span,
            [meaning(spot, property), of_property(spot, property).unwrap_or_default()].concat(),
        )),
    }
}

/// The file's own words, which must not become Markdown.
fn as_text(words: &str) -> String {
    let escape = |c: char| "\\`*_[]<>!&~|".contains(c).then_some('\\').into_iter().chain([c]);
    clean(words).chars().flat_map(escape).collect()
}

fn heading(about: &About) -> Vec<String> {
    let reference = about.reference.as_ref().map(|reference| format!(" ({reference})")).unwrap_or_default();
    let deprecated = about.deprecated.as_ref().map(|instead| format!("Deprecated: {instead}."));
    let text = Some(about.text.clone()).filter(|text| !text.is_empty());
    [format!("**{}**{reference}", about.name)].into_iter().chain(text).chain(deprecated).collect()
}

fn tokens(tokens: &[&str], rules: Option<&ValueRules>) -> Option<String> {
    let range = rules.and_then(|rules| Some(format!("From {} to {}.", rules.min?, rules.max?)));
    range.or_else(|| (1..=20).contains(&tokens.len()).then(|| format!("Values: {}.", tokens.join(", "))))
}

fn of_property(spot: &Spot<'_>, property: &Property<'_>) -> Option<Vec<String>> {
    let id = property.id?;
    let definition = spot.editor.rules.property(id);
    let advice = Advice::new(spot.calendar, spot.editor, &spot.path);
    let how_often = match advice.cardinality(id) {
        Cardinality::Required => "Required, exactly once,",
        Cardinality::Optional => "Optional, at most once,",
        Cardinality::Repeatable if advice.requires(id) => "Required, at least once,",
        Cardinality::Repeatable => "Optional, any number of times,",
        Cardinality::Unlisted => "Does not belong",
    };
    let types: Vec<&str> = definition.types.iter().map(|value_type| value_type.name()).collect();
    let mut paragraphs = heading(&definition.about);
    paragraphs.push(format!(
        "{how_often} in {}. Type: {}.",
        as_text(&shown_name(&spot.component().name)),
        types.join(" or ")
    ));
    paragraphs.extend(tokens(&advice.tokens(id, None), definition.value.as_deref()));
    Some(paragraphs)
}

fn of_parameter(spot: &Spot<'_>, property: &Property<'_>, parameter: &Parameter<'_>) -> Option<Vec<String>> {
    let definition = spot.editor.rules.parameter(parameter.id?);
    let how_often = if definition.repeatable { "Any number of times" } else { "At most once" };
    let mut paragraphs = heading(&definition.about);
    paragraphs.push(format!(
        "{how_often} on a property{}.",
        if definition.list { ", with one or more values" } else { "" }
    ));
    if let Some(id) = property.id {
        let advice = Advice::new(spot.calendar, spot.editor, &spot.path);
        paragraphs.extend(tokens(&advice.tokens(id, parameter.id), definition.value.as_deref()));
    }
    Some(paragraphs)
}

fn meaning(spot: &Spot<'_>, property: &Property<'_>) -> Vec<String> {
    if spot.editor.rules.value_type(property) == Some(ValueType::Recur) {
        return of_rule(spot, property);
    }
    let value = property.value;
    let times = || value.as_str().split([',', '/']);
    let time = times().find(|time| value.span_of(time).contains(spot.at)).or(times().next());
    let zones = Zones::new(&spot.calendar.root, spot.editor.rules);
    let moment = time.and_then(DateTime::read).map(|time| Moment::new(time, property, &zones));
    let zoned = moment.filter(|moment| matches!(moment.anchor, Anchor::Zone(_)));
    let in_utc = zoned.and_then(|moment| {
        let instant = moment.instant(&zones)?;
        let (hour, minute, second) = clock(instant);
        let offset = utc_offset::spell((moment.local - instant) as i32);
        Some(format!("In UTC: `{}T{hour:02}:{minute:02}:{second:02}Z` (offset {offset})", Date::of(instant)))
    });
    // Editors without inlay hints get their words here.
    let hints = hints::of_property(spot.editor.rules, &zones, spot.component(), property);
    let hint = hints.iter().find(|hint| spot.at.end <= hint.after.end).or(hints.last());
    hint.map(|hint| capitalised(&hint.words) + ".").into_iter().chain(in_utc).collect()
}

fn of_rule(spot: &Spot<'_>, property: &Property<'_>) -> Vec<String> {
    let rules = spot.editor.rules;
    let Some(words) = rule_in_words(&property.value, rules.rscale_draft) else { return Vec::new() };
    let is_exclusion = property.is(known::EXRULE);
    let mut paragraphs =
        vec![format!("{} {}.", if is_exclusion { "Left out" } else { "Repeats" }, as_text(&words))];
    let first = first_occurrences(&spot.calendar.root, spot.component(), rules, OCCURRENCES);
    if !first.occurrences.is_empty() {
        paragraphs.extend(is_exclusion.then(|| "What remains of the series:".to_owned()));
        let lines = first.occurrences.iter().map(|one| format!("- {} `{}`", one.start.weekday(), one.start));
        paragraphs
            .push(lines.chain(first.has_more().then(|| "- …".to_owned())).collect::<Vec<_>>().join("\n"));
    }
    paragraphs
}
