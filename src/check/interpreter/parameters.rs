//! A property's parameters against their definitions (RFC 5545 3.2).

use super::attribution::Attribution;
use super::membership::{Reported, deprecated, unknown};
use super::{restrictions, value};
use crate::base::names::{is_experimental, is_name};
use crate::base::span::Span;
use crate::base::{alternatives, closest};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::fixes;
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Parameter, ParameterId, Property, Syntax, Text, known};
use crate::rules::{Constraint, Member, PropertyDefinition, ValueRules};
use crate::value::{ValueType, parse};

#[inline]
pub(super) fn check(
    cx: &Context<'_>,
    property: &Property<'_>,
    owner: Option<&PropertyDefinition>,
    reported: &mut Reported,
    findings: &mut Findings<'_>,
) {
    let listed = owner.and_then(|owner| owner.parameters.as_deref());
    for (index, parameter) in property.parameters.iter().enumerate() {
        if cx.editor.syntax != Syntax::Ics {
            parameter
                .values
                .iter()
                .for_each(|item| value::check_controls(cx, property, item.text, true, findings));
        }
        let Some(id) = parameter.id else {
            if !is_experimental(&parameter.name) && is_name(&parameter.name) {
                findings.add(unknown_parameter(cx, property, listed, parameter));
            }
            continue;
        };
        let definition = cx.rules.parameter(id);
        let is_in_place = listed.is_none_or(|listed| listed.contains(&id))
            || id == known::VALUE
            || definition.anywhere
            || is_experimental(&definition.about.name);
        let earlier = property.parameters[..index].iter().find(|earlier| earlier.id == Some(id));

        let fault = match earlier {
            Some(first) if !definition.repeatable && listed.is_some() => {
                Some(repeated(cx, property, first, parameter))
            }
            _ => check_values(cx, property, parameter, id),
        };
        if let Some(finding) = fault {
            findings.add(finding);
            reported.insert(Member::Parameter(id));
        } else if let Some(owner) = owner.filter(|_| !is_in_place) {
            // A TZID on a time that must be in UTC is part of that fault.
            if id != known::TZID_PARAMETER || owner.value.as_ref().is_none_or(|rules| rules.form.is_none()) {
                findings.add(misplaced(cx, owner, parameter, id));
            }
        } else if definition.about.deprecated.is_some() {
            findings.add(deprecated(&definition.about, parameter.name.span()));
        }
    }
}

/// Applies a constraint's value keys to one parameter.
#[inline]
pub(super) fn restrict(
    cx: &Context<'_>,
    property: &Property<'_>,
    id: ParameterId,
    constraint: &Constraint,
    reported: &mut Reported,
    findings: &mut Findings<'_>,
) {
    if let (Some(rules), Some(parameter)) = (&constraint.value, property.parameter(id))
        && !reported.contains(&Member::Parameter(id))
        && let Some(finding) =
            restrict_values(cx, property, parameter, id, (rules, Attribution::Constraint(constraint)))
    {
        findings.add(finding);
        reported.insert(Member::Parameter(id));
    }
}

#[inline]
fn check_values(
    cx: &Context<'_>,
    property: &Property<'_>,
    parameter: &Parameter<'_>,
    id: ParameterId,
) -> Option<Finding> {
    let definition = cx.rules.parameter(id);
    let attribution = Attribution::Definition(&definition.about);
    if parameter.values.len() > 1 && !definition.list {
        if matches!(id, known::VALUE | known::TZID_PARAMETER) {
            property.mark_faulty();
        }
        return Some(attribution.word(several_values(cx, parameter, definition.value_type), "", ""));
    }
    if id == known::TZID_PARAMETER {
        return quoted_tzid(cx, parameter);
    }
    if id == known::VALUE {
        return None;
    }
    if definition.value_type != ValueType::Text {
        for item in parameter.values {
            if let Err(fault) = parse(definition.value_type, &item.text) {
                let fixed = fault.fixed(&item.text);
                let mut finding = attribution.word(fault.into_finding(item.text), "", "");
                if let Some((safety, value)) = fixed {
                    finding = with_new_value(cx, finding, property, parameter, (safety, &value));
                }
                return Some(finding);
            }
        }
    }
    let finding = restrict_values(cx, property, parameter, id, (definition.value.as_deref()?, attribution))?;
    if id != known::ENCODING {
        return Some(finding);
    }
    // In an encoding that is not known, the value cannot be judged.
    property.mark_faulty();
    let is_only = property.parameters.iter().filter(|other| other.id == Some(id)).count() == 1;
    Some(if is_only {
        crate::check::values::quoted_printable::with_decoding(cx, finding, property, parameter)
    } else {
        finding
    })
}

#[inline]
fn restrict_values(
    cx: &Context<'_>,
    property: &Property<'_>,
    parameter: &Parameter<'_>,
    id: ParameterId,
    (rules, attribution): (&ValueRules, Attribution<'_>),
) -> Option<Finding> {
    let definition = cx.rules.parameter(id);
    parameter.values.iter().find_map(|item| {
        let subject = restrictions::Subject {
            name: &definition.about.name,
            value_type: definition.value_type,
            property: None,
        };
        let fault = restrictions::check(cx, rules, item.text, subject)?;
        let finding = attribution.word(fault.finding, subject.name, &item.text);
        Some(match fault.replacement {
            Some((safety, new)) => with_new_value(cx, finding, property, parameter, (safety, &new)),
            None => finding,
        })
    })
}

fn with_new_value(
    cx: &Context<'_>,
    finding: Finding,
    property: &Property<'_>,
    parameter: &Parameter<'_>,
    (safety, value): (Safety, &str),
) -> Finding {
    if parameter.values.len() > 1 {
        return finding;
    }
    let edits = cx.editor.change(property, &[Change::SetParameter(&parameter.name, value)]);
    finding.fix(safety, format!("write {value}"), edits)
}

/// Suggests a known name only if the property takes that parameter, and the parameter this value.
#[cold]
fn unknown_parameter(
    cx: &Context<'_>,
    property: &Property<'_>,
    listed: Option<&[ParameterId]>,
    parameter: &Parameter<'_>,
) -> Finding {
    let is_zone = ["TZ", "TIMEZONE", "TIME-ZONE", "ZONE"].iter().any(|name| parameter.name.is(name));
    let near = (is_zone.then_some("TZID"))
        .or_else(|| closest(&parameter.name, cx.rules.parameters.iter().map(|known| &*known.about.name)))
        .and_then(|name| {
            Some((name, cx.rules.parameter_id(name).filter(|&id| could_be(cx, parameter, id, listed))?))
        });
    let name = parameter.name;
    let finding = unknown(Rule::UNKNOWN_PARAMETER, "parameter", &name, name.span(), near.map(|it| it.0));
    let Some((near, id)) = near else { return finding };
    let remove = Change::RemoveParameter(parameter);
    match (property.parameter(id), parameter.values) {
        (Some(given), _) if fixes::same_values(given, parameter) => {
            let finding = finding.help(format!("remove it, as {near} says the same"));
            finding.fix(Safety::Unsafe, "remove it", cx.editor.change(property, &[remove]))
        }
        (Some(_), _) => Finding { help: None, ..finding },
        (None, _) if cx.editor.syntax == Syntax::Ics => {
            finding.fix(Safety::Unsafe, format!("write {near}"), vec![Edit::replace(name.span(), near)])
        }
        (None, [only]) => {
            let edits = cx.editor.change(property, &[remove, Change::SetParameter(near, &only.text)]);
            finding.fix(Safety::Unsafe, format!("write {near}"), edits)
        }
        (None, _) => finding,
    }
}

/// Whether the parameter's place and values would suit the known one.
fn could_be(
    cx: &Context<'_>,
    parameter: &Parameter<'_>,
    id: ParameterId,
    listed: Option<&[ParameterId]>,
) -> bool {
    let definition = cx.rules.parameter(id);
    let tokens = definition.value.as_ref().map(|rules| &rules.values).filter(|list| !list.is_empty());
    let takes = |text: &str| match id {
        known::VALUE => ValueType::named(text).is_some(),
        _ => parse(definition.value_type, text).is_ok() && tokens.is_none_or(|list| list.has(text)),
    };
    (id == known::VALUE || definition.anywhere || listed.is_none_or(|listed| listed.contains(&id)))
        && parameter.values.iter().all(|item| takes(&item.text))
}

#[cold]
fn repeated(
    cx: &Context<'_>,
    property: &Property<'_>,
    first: &Parameter<'_>,
    later: &Parameter<'_>,
) -> Finding {
    let message = format!(
        "{} may appear only once on {}",
        later.name.to_ascii_uppercase(),
        property.name.to_ascii_uppercase()
    );
    let finding =
        Finding::new(Rule::REPEATED_PARAMETER, later.span, message).related(first.span, "first given here");
    if !fixes::same_parameter(first, later) {
        return finding;
    }
    finding.fix(
        Safety::Safe,
        "remove the repeat",
        cx.editor.change(property, &[Change::RemoveParameter(later)]),
    )
}

#[cold]
fn misplaced(
    cx: &Context<'_>,
    owner: &PropertyDefinition,
    parameter: &Parameter<'_>,
    id: ParameterId,
) -> Finding {
    let message = format!("{} has no meaning on {}", cx.rules.parameter(id).about.name, owner.about.name);
    let allowed = owner.parameters.iter().flatten().map(|&id| &cx.rules.parameter(id).about.name);
    let help = match alternatives(allowed) {
        none if none.is_empty() => format!("remove it; {} takes no parameters", owner.about.name),
        allowed => format!("remove it; {} takes {allowed}", owner.about.name),
    };
    Attribution::Definition(&owner.about).word(
        Finding::new(Rule::MISPLACED_PARAMETER, parameter.span, message).help(help),
        "",
        "",
    )
}

#[cold]
fn several_values(cx: &Context<'_>, parameter: &Parameter<'_>, value_type: ValueType) -> Finding {
    let name = parameter.name.to_ascii_uppercase();
    let is_bare = parameter.values.iter().all(|item| !item.quoted && !item.text.contains('"'));
    if cx.editor.syntax != Syntax::Ics || !is_bare {
        return Finding::new(
            Rule::MALFORMED_PARAMETER,
            parameter.span,
            format!("{name} takes only one value"),
        )
        .help("keep one of them");
    }
    let span = Span::new(parameter.values[0].text.span().start(), parameter.span.end());
    let finding = Finding::new(
        Rule::UNQUOTED_PARAMETER,
        span,
        format!("{name} takes one value, so a `,` in it needs quotes"),
    );
    let is_free_text = value_type == ValueType::Text
        && parameter.id.is_some_and(|id| id != known::VALUE && cx.rules.parameter(id).value.is_none());
    if !is_free_text {
        return finding.help("keep one of the values; if they are one, put it in double quotes");
    }
    // Parameters have no backslash escapes, so once in quotes the backslash would show.
    let escaped =
        parameter.values[..parameter.values.len() - 1].iter().filter(|item| item.text.ends_with('\\'));
    let mut edits: Vec<Edit> = escaped
        .map(|item| Edit::delete(item.text.slice(item.text.len() - 1..item.text.len()).span()))
        .collect();
    let written = &cx.editor.text[span.range()];
    let others = [("'", "'"), ("“", "”"), ("„", "“")];
    let other =
        others.into_iter().find(|(open, close)| written.starts_with(open) && written.ends_with(close));
    let (safety, help) = match other {
        Some(_) => (Safety::Unsafe, "write plain double quotes around the value"),
        None if edits.is_empty() => (Safety::Safe, "put the value in double quotes"),
        None => (Safety::Unsafe, "put the value in double quotes, and remove the backslash"),
    };
    let (open, close) = other.unwrap_or_default();
    let ends = [&written[..open.len()], &written[written.len() - close.len()..]];
    edits.extend(ends.map(|end| Edit::replace(Span::of(cx.editor.text, end), "\"")));
    finding.help(help).fix(safety, "put it in quotes", edits)
}

/// Section 3.2 demands quotes around `,`, `;` and `:`, while 3.2.19's grammar has none. A name with
/// those characters therefore has no legal form, and is let be.
#[inline]
fn quoted_tzid(cx: &Context<'_>, parameter: &Parameter<'_>) -> Option<Finding> {
    let name: Text<'_> = parameter.values.first().filter(|item| item.quoted)?.text;
    if name.contains([',', ';', ':']) {
        return None;
    }
    let inner = name.span();
    let finding = Finding::new(Rule::QUOTED_TZID, parameter.span, "the TZID parameter takes no quotes");
    let opening = cx.editor.text[..inner.start()].rfind('"')?;
    let edits = [opening, parameter.span.end() - 1].map(|at| Edit::delete(Span::new(at, at + 1)));
    Some(finding.fix(Safety::Safe, "remove the quotes", edits.into()))
}
