//! Values for properties that are missing. docs/fixes.md lists them.

use crate::base::stable_hash::fnv1a;
use crate::check::context::Context;
use crate::check::view::View;
use crate::model::{Component, PropertyId, known};
use crate::value::{DateTime, TimeForm, text};

/// A value for a missing property, from the rule files or the content; never from the clock or chance.
pub(super) fn derive_value(cx: &Context<'_>, view: &View<'_>, id: PropertyId) -> Option<String> {
    match id {
        known::UID => (!may_share_uid(cx, view)).then(|| content_uid(view)),
        // A zone's only observance changes nothing.
        known::TZOFFSETFROM if is_zone_of_one_observance(view.parent?.component) => {
            Some(view.sound(known::TZOFFSETTO)?.value.as_str().to_owned())
        }
        // Never the start, which may lie ahead: the next real stamp must count as newer.
        known::DTSTAMP => {
            let stamp = |&id| DateTime::read(&view.sound(id)?.value).filter(|time| time.local > 0);
            let local =
                [known::LAST_MODIFIED, known::CREATED].iter().find_map(stamp).map_or(0, |time| time.local);
            Some(DateTime::new(local, TimeForm::Utc).to_string())
        }
        _ => Some(text::escape(cx.rules.property(id).placeholder.as_deref()?).into_owned()),
    }
}

/// Whether it is an override, or a series that may have one. With a UID each, both would be shown.
fn may_share_uid(cx: &Context<'_>, view: &View<'_>) -> bool {
    // The other components may be in another piece of the file, so only the text can tell.
    let search = || {
        let text = &cx.editor.text[cx.calendar.component.span.range()];
        text.contains("RECURRENCE-ID") || text.contains("recurrence-id")
    };
    view.get(known::RECURRENCE_ID).is_some()
        || (view.get(known::RRULE).or(view.get(known::RDATE)).is_some()
            && *cx.mentions_override.get_or_init(search))
}

fn is_zone_of_one_observance(component: &Component<'_>) -> bool {
    component.is(known::VTIMEZONE) && component.components.len() == 1
}

/// A version 8 UUID from the content. Time stamps are left out, so that a feed generated again gets
/// the same UIDs.
fn content_uid(view: &View<'_>) -> String {
    let mut content = String::new();
    describe(view.component, 3, &mut content);
    let hash = fnv1a(content.bytes());
    let hex = format!("{:032x}", hash & !(0xF << 76 | 0x3 << 62) | 0x8 << 76 | 0x2 << 62);
    [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
}

/// Takes in so many `levels` of components, since each of them may need a UID of its own.
fn describe(component: &Component<'_>, levels: usize, content: &mut String) {
    for property in component.properties {
        if matches!(property.id, Some(known::DTSTAMP | known::LAST_MODIFIED | known::CREATED)) {
            continue;
        }
        content.push_str(&property.name.to_ascii_uppercase());
        // Whether VALUE is spelt out differs between the formats.
        for parameter in property.parameters.iter().filter(|parameter| parameter.id != Some(known::VALUE)) {
            content.extend([";", &parameter.name.to_ascii_uppercase()]);
            content.extend(parameter.values.iter().flat_map(|value| ["=", value.text.as_str()]));
        }
        content.extend([":", &property.value, "\n"]);
    }
    if levels > 1 {
        component.components.iter().for_each(|child| describe(child, levels - 1, content));
    }
}
