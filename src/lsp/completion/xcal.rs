//! What belongs at the cursor in xCal.

use super::cursor::{Cursor, Opening, Slot, blanked, is_rule};

struct Open<'t> {
    /// With its prefix.
    tag: &'t str,
    start: usize,
    /// The local names of the children so far.
    children: Vec<String>,
}

fn local(tag: &str) -> &str {
    tag.rsplit(':').next().unwrap_or(tag)
}

/// The elements that are open at the end of `text`.
fn open_elements(text: &str) -> Vec<Open<'_>> {
    let (mut stack, mut at): (Vec<Open<'_>>, usize) = (Vec::new(), 0);
    while let Some(start) = text[at..].find('<').map(|found| at + found) {
        let rest = &text[start + 1..];
        let closer = [("!--", "-->"), ("![CDATA[", "]]>"), ("", ">")]
            .into_iter()
            .find(|(opener, _)| rest.starts_with(opener));
        let Some(inside) = closer.and_then(|(_, closer)| Some(rest.split_once(closer)?.0)) else { break };
        at = start + 1 + inside.len();
        if inside.starts_with('/') {
            stack.pop();
        } else if !inside.starts_with(['!', '?']) && !inside.ends_with('/') {
            let tag = inside.split_whitespace().next().unwrap_or_default();
            if let Some(parent) = stack.last_mut() {
                parent.children.push(local(tag).to_owned());
            }
            stack.push(Open { tag, start, children: Vec::new() });
        }
    }
    stack
}

pub(super) fn cursor(text: &str, offset: usize) -> Option<Cursor> {
    let mark = text[..offset].rfind(['<', '>'])?;
    let in_tag = text[mark..].starts_with('<');
    let typed = &text[mark + 1..offset];
    if in_tag && typed.contains(['/', '!', '?', ' ']) {
        return None;
    }
    let word = offset - if in_tag { local(typed).len() } else { typed.len() };
    let stack = open_elements(&text[..if in_tag { mark } else { offset }]);
    let list = stack.iter().rposition(|open| matches!(local(open.tag), "properties" | "components"))?;
    let names: Vec<&str> = stack[list..].iter().map(|open| local(open.tag)).collect();
    let rule = |in_value: bool| {
        let recur = &stack[list + 2];
        let after = text[offset..].split("recur>").next().unwrap_or_default();
        let prefix = &recur.tag[..recur.tag.len() - "recur".len()];
        let bare = |xml: &str| xml.replace(prefix, "");
        Slot::Rule { before: bare(&text[recur.start..word]), after: bare(after), in_value }
    };
    let slot = match (in_tag, &names[..]) {
        (true, ["components"]) => Slot::Component,
        (true, ["properties"]) => Slot::Property,
        (true, ["properties", property, "recur"]) if is_rule(property) => rule(false),
        (false, ["properties", property, "recur", _]) if is_rule(property) => rule(true),
        (true, ["properties", property]) => Slot::Type { property: (*property).to_owned() },
        (true, ["properties", property, "parameters"]) => {
            Slot::Parameter { property: (*property).to_owned(), given: stack.last()?.children.clone() }
        }
        (false, ["properties", property, "parameters", parameter, _]) => {
            Slot::ParameterValue { property: (*property).to_owned(), parameter: (*parameter).to_owned() }
        }
        (false, ["properties", property, value]) if *value != "parameters" => {
            Slot::Value { property: (*property).to_owned() }
        }
        _ => return None,
    };
    let cut = stack.get(list + 1).map_or(mark, |property| property.start);
    let closers = stack[..=list].iter().rev().map(|open| format!("</{}>", open.tag));
    let copies = [blanked(text, cut, offset), text[..cut].to_owned() + &closers.collect::<String>()];
    let readings = [None].into_iter().chain(copies.map(Some)).collect();
    let opening = matches!(slot, Slot::Component).then(|| opening(text, &text[mark..word], offset)).flatten();
    Some(Cursor { slot, word, end: offset, opening, readings, anchor: stack[list].start + 1 })
}

/// `None` if the tag being typed is that of a component which is already there.
fn opening(text: &str, typed: &str, offset: usize) -> Option<Opening> {
    let end = offset + usize::from(text[offset..].starts_with('>'));
    let next = text[end..].trim_start().strip_prefix('<')?.split('>').next()?;
    let is_new = match next.strip_prefix('/') {
        Some(closed) => local(closed.trim_end()) == "components",
        None => !matches!(local(next.trim_end_matches(['/', ' '])), "properties" | "components"),
    };
    is_new.then(|| Opening { typed: typed.to_owned(), end, separator: "" })
}
