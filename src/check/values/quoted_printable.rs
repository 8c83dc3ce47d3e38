//! The fix for quoted-printable text, which only vCalendar had.

use encoding_rs::{Encoding, UTF_8};

use crate::base::limits::EDITS_PER_PROPERTY;
use crate::check::context::Context;
use crate::diagnostic::{Finding, Safety};
use crate::edit::Change;
use crate::model::{Parameter, Property};
use crate::value::{ValueType, text};

pub(in crate::check) fn with_decoding(
    cx: &Context<'_>,
    finding: Finding,
    property: &Property<'_>,
    encoding: &Parameter<'_>,
) -> Finding {
    let has_items = property.id.is_some_and(|id| cx.rules.property(id).list);
    let is_text = cx.rules.value_type(property).is_none_or(ValueType::is_escaped);
    if !is_text || !encoding.values.iter().all(|name| name.text.is("QUOTED-PRINTABLE")) {
        return finding;
    }
    let finding = finding.help("write the text as UTF-8, with \\n for a line break");
    let charset = property.parameters.iter().find(|parameter| parameter.name.is("CHARSET"));
    let stated = charset.map_or(Some(UTF_8), |it| Encoding::for_label(it.values.first()?.text.as_bytes()));
    let items = text::items(&property.value, has_items)
        .take(EDITS_PER_PROPERTY + 1)
        .map(|item| decode(item, stated?));
    let Some(decoded) = items
        .collect::<Option<Vec<_>>>()
        .filter(|items| items.len() <= EDITS_PER_PROPERTY)
        .map(|items| items.join(","))
    else {
        return finding;
    };
    let mut changes =
        vec![Change::RemoveParameter(encoding), Change::Value(0..property.value.len(), &decoded)];
    changes.extend(charset.map(Change::RemoveParameter));
    finding.fix(Safety::Safe, "decode the text", cx.editor.change(property, &changes))
}

/// To escaped text. `None` for a soft line break, or if the result is not clean.
fn decode(value: &str, charset: &'static Encoding) -> Option<String> {
    if !charset.is_ascii_compatible() || (charset != UTF_8 && !value.is_ascii()) {
        return None;
    }
    let plain = text::unescape(value);
    let mut pieces = plain.split('=');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (hex, rest) = piece.split_at_checked(2).filter(|(hex, _)| !hex.starts_with('+'))?;
        bytes.push(u8::from_str_radix(hex, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    let decoded = charset.decode_without_bom_handling_and_without_replacement(&bytes)?;
    let escaped = text::escape(&decoded).replace('\r', "\\n");
    (!escaped.contains(text::is_control)).then_some(escaped)
}
