//! Recognising what a faulty property was meant to be, to name the cause and offer a fix.

use super::{Context, View, timing, value};
use crate::diagnostic::Finding;
use crate::fix::{Change, Edit, Safety};
use crate::model::{Parameter, Property, Syntax};
use crate::rules::{Cardinality, PropertyDefinition, PropertyId, Rule, known};
use crate::time::civil::DAY;
use crate::time::{Anchor, Moment};
use crate::value::{DateTime, Duration, TimeForm, ValueType, text};

pub(super) fn same_parameter(a: &Parameter<'_>, b: &Parameter<'_>) -> bool {
    a.name.is(&b.name) && a.values.iter().map(|item| &*item.text).eq(b.values.iter().map(|item| &*item.text))
}

pub(super) fn are_identical(a: &Property<'_>, b: &Property<'_>) -> bool {
    *a.value == *b.value
        && a.parameters.len() == b.parameters.len()
        && a.parameters.iter().zip(b.parameters).all(|(a, b)| same_parameter(a, b))
}

/// Whether two properties are an end and a duration that agree.
pub(super) fn give_the_same_end(
    cx: &Context<'_>,
    view: &View<'_>,
    a: &Property<'_>,
    b: &Property<'_>,
) -> bool {
    let (duration, end) = if a.is(known::DURATION) { (a, b) } else { (b, a) };
    let agree = || {
        let (start, end) = (timing::stamp(cx, view, known::DTSTART)?.moment, Moment::of(end, &cx.zones)?);
        let duration = Duration::read(&duration.value)?;
        let after_days = Moment { local: start.local + duration.days * DAY, ..start };
        Some(match (after_days.instant(&cx.zones), end.instant(&cx.zones)) {
            (Some(from), Some(end)) => from + duration.seconds == end,
            _ => {
                start.anchor == end.anchor
                    && start.anchor != Anchor::UnknownZone
                    && after_days.local + duration.seconds == end.local
            }
        })
    };
    agree() == Some(true)
}

/// A value for a missing property, from the rule files or the content; never from the clock or chance.
pub(super) fn derive_value(cx: &Context<'_>, view: &View<'_>, id: PropertyId) -> Option<String> {
    match id {
        known::UID => Some(content_uid(view)),
        // A zone's only observance changes nothing.
        known::TZOFFSETFROM if view.parent?.component.components.len() == 1 => {
            Some(view.sound(known::TZOFFSETTO)?.value.as_str().to_owned())
        }
        known::DTSTAMP => {
            let times = [known::LAST_MODIFIED, known::CREATED, known::DTSTART, known::DUE];
            let local = times
                .iter()
                .find_map(|&id| DateTime::read(&view.get(id)?.value))
                .map_or(0, |time| time.local);
            Some(DateTime::new(local, TimeForm::Utc).to_string())
        }
        _ => Some(text::escape(cx.rules.property(id).placeholder.as_deref()?).into_owned()),
    }
}

/// A version 8 UUID from the 128-bit FNV-1a hash, which no library update can change. Time stamps are
/// left out, so that a feed generated again gets the same UIDs.
fn content_uid(view: &View<'_>) -> String {
    const BASIS: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    const PRIME: u128 = 0x0000_0000_0100_0000_0000_0000_0000_013b;
    let is_stamp = |property: &&Property<'_>| {
        matches!(property.id, Some(known::DTSTAMP | known::LAST_MODIFIED | known::CREATED))
    };
    let bytes =
        view.component.properties.iter().filter(|property| !is_stamp(property)).flat_map(|property| {
            property
                .name
                .as_str()
                .bytes()
                .map(|byte| byte.to_ascii_uppercase())
                .chain(*b":")
                .chain(property.value.as_str().bytes())
                .chain(*b"\n")
        });
    let hash = bytes.fold(BASIS, |hash, byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME));
    let hex = format!("{:032x}", hash & !(0xF << 76 | 0x3 << 62) | 0x8 << 76 | 0x2 << 62);
    [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
}

/// The one of `types` that the value plainly has.
pub(crate) fn evident_type(property: &Property<'_>, types: &[ValueType]) -> Option<ValueType> {
    if types.contains(&ValueType::Binary)
        && property.parameter_value(known::ENCODING).is_some_and(|name| name.is("BASE64"))
    {
        return Some(ValueType::Binary);
    }
    let fits = |&value_type: &ValueType| match value_type {
        ValueType::Binary => false,
        // Anything at all fits text.
        ValueType::Text | ValueType::Uid | ValueType::Recur => value_type == types[0],
        _ if value_type.can_form_list() => {
            property.value.split(',').all(|item| value::parse(value_type, item).is_ok())
        }
        _ => value::parse(value_type, &property.value).is_ok(),
    };
    types.iter().copied().find(fits)
}

/// `DTSTART:VALUE=DATE:20260105`.
pub(super) fn colon_for_semicolon(cx: &Context<'_>, property: &Property<'_>) -> Option<Finding> {
    let (name, rest) = property.value.split_once('=').filter(|_| cx.editor.syntax == Syntax::Ics)?;
    cx.rules.parameter_id(name).filter(|_| rest.contains(':'))?;
    let colon = cx.editor.text[..property.value.span().start()].rfind(':')?;
    let span = (colon..colon + 1).into();
    let message = format!("the parameter {} must follow a `;`, not a `:`", name.to_ascii_uppercase());
    let safety =
        if cx.rules.value_type(property) == Some(ValueType::Text) { Safety::Unsafe } else { Safety::Safe };
    let finding = Finding::new(Rule::MALFORMED_PARAMETER, span, message).help("write `;` here");
    Some(finding.fix(safety, "write `;`", vec![Edit::replace(span, ";")]))
}

/// For a value, or items of a list, that are empty where the type has no empty form.
pub(super) fn empty_value(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: Option<&PropertyDefinition>,
    value_type: ValueType,
) -> Finding {
    let name = property.name.to_ascii_uppercase();
    let value = property.value;
    let kept: Vec<&str> = value.as_str().split(',').filter(|item| !item.is_empty()).collect();
    if kept.is_empty() {
        let finding = Finding::new(
            Rule::EMPTY_VALUE,
            property.span,
            format!("{name} is empty, but needs a value of type {}", value_type.name()),
        );
        let is_required = |id: PropertyId| {
            cx.rules.components.iter().any(|home| home.cardinality[id.index()] == Cardinality::Required)
        };
        // Without its RECURRENCE-ID, an override would claim to be the whole series.
        let is_vital = property.id.is_some_and(is_required) || property.is(known::RECURRENCE_ID);
        let safety = if definition.is_some() { Safety::Safe } else { Safety::Unsafe };
        return if is_vital {
            finding
        } else {
            finding.fix(safety, format!("remove {name}"), cx.editor.remove(property.span))
        };
    }
    let at =
        value.find(",,").map(|at| at + 1).or(value.starts_with(',').then_some(0)).unwrap_or(value.len() - 1);
    Finding::new(
        Rule::EMPTY_VALUE,
        value.slice(at..at + 1).span(),
        format!("the list in {name} has an empty item"),
    )
    .help("remove the comma")
    .fix(
        Safety::Safe,
        "remove the empty items",
        cx.editor.change(property, &[Change::Value(0..value.len(), &kept.join(","))]),
    )
}

pub(super) fn wrong_parts(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: &PropertyDefinition,
    value_type: ValueType,
) -> Finding {
    let shape: Vec<String> = (definition.parts.iter())
        .map(|part| if part.optional { format!("[{}]", part.name) } else { part.name.clone() })
        .collect();
    let message = format!("{} has the form {}", definition.about.name, shape.join(";"));
    let finding = Finding::new(Rule::WRONG_PARTS, property.value.span(), message);
    let mended = property.value.replace("\\;", ";").replace("\\,", ";").replace(',', ";").replace(' ', "");
    let fits = mended.split(';').count() == shape.len()
        && mended.split(';').all(|part| value::parse(value_type, part).is_ok());
    if !fits || value_type.is_escaped() {
        return finding;
    }
    // `48,1` may be one number with a decimal comma.
    let is_certain = property.value.contains("\\;") || mended.split(';').all(|part| part.contains('.'));
    let edits = cx.editor.change(property, &[Change::Value(0..property.value.len(), &mended)]);
    finding.help(format!("write {mended}")).fix(
        if is_certain { Safety::Safe } else { Safety::Unsafe },
        "separate the parts with `;`",
        edits,
    )
}

/// Offers to decode quoted-printable text, which only vCalendar had.
pub(super) fn with_decoding(
    cx: &Context<'_>,
    finding: Finding,
    property: &Property<'_>,
    encoding: &Parameter<'_>,
) -> Finding {
    let is_text = cx.rules.value_type(property).is_none_or(ValueType::is_escaped);
    if !is_text || !encoding.values.iter().all(|name| name.text.is("QUOTED-PRINTABLE")) {
        return finding;
    }
    let finding = finding.help("write the text as UTF-8, with \\n for a line break");
    let Some(decoded) = decode_quoted_printable(&property.value) else { return finding };
    let changes = [Change::RemoveParameter(encoding), Change::Value(0..property.value.len(), &decoded)];
    finding.fix(Safety::Safe, "decode the text", cx.editor.change(property, &changes))
}

/// To escaped text. `None` for a soft line break, or if the result is not clean UTF-8.
fn decode_quoted_printable(value: &str) -> Option<String> {
    let mut pieces = value.split('=');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (hex, rest) = piece.split_at_checked(2)?;
        let byte = u8::from_str_radix(hex, 16).ok()?;
        bytes.extend(matches!(byte, b'\\' | b',' | b';').then_some(b'\\'));
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    let text = String::from_utf8(bytes).ok()?.replace("\r\n", "\n").replace(['\r', '\n'], "\\n");
    (!text.contains(|c: char| c.is_ascii_control() && c != '\t')).then_some(text)
}
