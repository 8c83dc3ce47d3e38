//! The fix that makes one calendar of several.

use foldhash::HashMap;

use crate::base::span::Span;
use crate::diagnostic::Edit;
use crate::edit::Editor;
use crate::model::known;
use crate::read::Calendar;

/// `None` unless nothing would be lost: the calendars differ only in their components, and time
/// zones of one name are written alike.
pub(super) fn edits(calendars: &[Calendar<'_>], editor: Editor<'_>) -> Option<Vec<Edit>> {
    let text = editor.text;
    // A scheduling message is about one UID.
    if calendars.first()?.root.property(known::METHOD).is_some_and(|method| !method.value.is("PUBLISH")) {
        return None;
    }
    let first_frame = frame(calendars.first()?, text)?;
    let mut zones: HashMap<&str, &str> = HashMap::default();
    let (mut edits, mut previous) = (Vec::new(), None::<&Calendar<'_>>);
    for calendar in calendars {
        if frame(calendar, text)? != first_frame {
            return None;
        }
        let (mut copies, mut first_kept) = (Vec::new(), calendar.pieces.first().map(|piece| piece.start));
        for component in calendar.root.components {
            let written = &text[component.span.range()];
            let name = component.property(known::TZID).filter(|_| component.is(known::VTIMEZONE));
            match name.and_then(|name| zones.insert(name.value.as_str(), written)) {
                Some(earlier) if earlier != written => return None,
                Some(_) => copies.push(component.span),
                None => first_kept = Some(first_kept.unwrap_or(u32::MAX).min(component.span.start)),
            }
        }
        if let Some(previous) = previous {
            let between = text.get(previous.root.span.end()..calendar.root.span.start())?;
            if !between.trim_matches(['\r', '\n', '\t', ' ', ',']).is_empty() {
                return None;
            }
            let first_kept = first_kept?;
            edits.extend(editor.join(contents(previous)?, first_kept as usize));
            // Copies at the start go with the join.
            let later_copies = copies.into_iter().filter(|copy| copy.start > first_kept);
            edits.extend(later_copies.flat_map(|copy| editor.remove(copy)));
        }
        previous = Some(calendar);
    }
    Some(edits)
}

/// The text before a calendar's components and after them. `None` if there is more to it than that.
fn frame<'t>(calendar: &Calendar<'_>, text: &'t str) -> Option<[&'t str; 2]> {
    let (root, contents) = (&calendar.root, contents(calendar)?);
    let is_whole = !calendar.implied && !root.cut_off && root.span.contains(contents);
    if !is_whole || root.properties.iter().any(|property| property.span.start > contents.start) {
        return None;
    }
    Some([&text[root.span.start()..contents.start()], &text[contents.end()..root.span.end()]])
}

/// From the first component to the last.
fn contents(calendar: &Calendar<'_>) -> Option<Span> {
    let read = calendar.root.components.iter().map(|component| component.span);
    read.chain(calendar.pieces.iter().copied()).reduce(Span::to)
}
