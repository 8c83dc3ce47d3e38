//! Carrying the difference between two trees that calint wrote over to the source of the first.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::Markup;
use super::tree::{Shape, Tree};
use crate::base::span::Span;
use crate::base::splice::common_ends;
use crate::diagnostic::{Edit, are_in_order};

/// What becomes of a child, by its index in the old tree and in the new.
enum Step {
    Change(usize, usize),
    Remove(usize),
    Add(usize),
}

impl Markup<'_> {
    /// `None` if something that changes has no counterpart in the source, or a comment would be lost.
    pub(super) fn carry_over(self, source: &Tree<'_>, old: &Tree<'_>, new: &Tree<'_>) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        self.node(source, old, new, &mut edits)?;
        edits.sort_by_key(|edit| edit.span);
        (are_in_order(&edits) && !edits.iter().any(|edit| self.holds_comment(edit.span))).then_some(edits)
    }

    fn node(self, source: &Tree<'_>, old: &Tree<'_>, new: &Tree<'_>, edits: &mut Vec<Edit>) -> Option<()> {
        if old.text == new.text {
            return Some(());
        } else if source.shape == Shape::EmptyTag {
            edits.push(Edit::replace(source.span, new.text));
            return Some(());
        }
        if old.key != new.key {
            edits.extend(source.key_spans.iter().map(|&span| Edit::replace(span, new.key)));
        }
        if old.content_text() == new.content_text() {
            return Some(());
        }
        match (source.shape, old.shape, new.shape) {
            (Shape::Leaf, Shape::Leaf, Shape::Leaf) => {
                edits.push(leaf(source, old.content_text(), new.content_text()))
            }
            // jCal may have a single value in an array.
            (Shape::Array, Shape::Leaf, Shape::Leaf) if source.children.len() == 1 => {
                edits.push(leaf(&source.children[0], old.content_text(), new.content_text()));
            }
            (one, two, three) if one == two && two == three => return self.children(source, old, new, edits),
            _ => edits.push(Edit::replace(source.content, new.content_text())),
        }
        Some(())
    }

    fn children(
        self,
        source: &Tree<'_>,
        old: &Tree<'_>,
        new: &Tree<'_>,
        edits: &mut Vec<Edit>,
    ) -> Option<()> {
        let counterparts = counterparts(source, old);
        let (mut anchor, mut removed) = (None, Vec::new());
        for step in steps(old, new) {
            match step {
                Step::Change(from, to) if old.children[from].text == new.children[to].text => {
                    anchor = counterparts[from].map(|child| source.children[child].span).or(anchor);
                }
                Step::Change(from, to) => {
                    let child = &source.children[counterparts[from]?];
                    self.node(child, &old.children[from], &new.children[to], edits)?;
                    anchor = Some(child.span);
                }
                // What the source only implies needs no removing.
                Step::Remove(from) => removed.extend(counterparts[from]),
                Step::Add(to) => edits.push(match anchor {
                    Some(sibling) => self.insert_after(sibling, new.children[to].text),
                    None => {
                        let inside = source.content.start() + usize::from(source.shape != Shape::Elements);
                        self.insert_first(inside, new.children[to].text)
                    }
                }),
            }
        }
        removed.sort_unstable();
        // Neighbours in JSON share a comma, and so go together.
        for run in removed.chunk_by(|first, next| first + 1 == *next && source.shape != Shape::Elements) {
            edits
                .push(self.remove(source.children[run[0]].span.to(source.children[run[run.len() - 1]].span)));
        }
        Some(())
    }
}

/// For each old child, the child of the source that has its key and as many namesakes before it.
fn counterparts(source: &Tree<'_>, old: &Tree<'_>) -> Vec<Option<usize>> {
    let mut by_key: HashMap<String, Vec<usize>> = HashMap::new();
    for (index, child) in source.children.iter().enumerate().rev() {
        by_key.entry(child.key.to_ascii_lowercase()).or_default().push(index);
    }
    old.children.iter().map(|child| by_key.get_mut(&child.key.to_ascii_lowercase())?.pop()).collect()
}

/// Keeps the common start and end, and then pairs the rest in order, in linear time.
fn steps(old: &Tree<'_>, new: &Tree<'_>) -> Vec<Step> {
    let (before, after) = (&old.children, &new.children);
    let is_same = |(first, second): &(&Tree<'_>, &Tree<'_>)| first.text == second.text;
    let head = before.iter().zip(after).take_while(is_same).count();
    let tail = before[head..].iter().rev().zip(after[head..].iter().rev()).take_while(is_same).count();
    let (mut from, mut to): (Range<usize>, Range<usize>) =
        (head..before.len() - tail, head..after.len() - tail);
    let mut steps: Vec<Step> = (0..head).map(|index| Step::Change(index, index)).collect();
    while !from.is_empty() && !to.is_empty() {
        let (first, second) = (&before[from.start], &after[to.start]);
        let next_fits = |own: &Tree<'_>, other: &Tree<'_>, next: &Tree<'_>| {
            own.text != other.text && (own.key != other.key || next.text == other.text)
        };
        if from.len() > to.len() && next_fits(first, second, &before[from.start + 1]) {
            steps.extend(from.next().map(Step::Remove));
        } else if to.len() > from.len() && next_fits(second, first, &after[to.start + 1]) {
            steps.extend(to.next().map(Step::Add));
        } else {
            steps.extend(from.next().zip(to.next()).map(|(from, to)| Step::Change(from, to)));
        }
    }
    steps.extend(to.map(Step::Add).chain(from.map(Step::Remove)));
    steps.extend((1..=tail).rev().map(|back| Step::Change(before.len() - back, after.len() - back)));
    steps
}

/// The source may spell the text differently, with references or CDATA; what is not concerned stays so.
fn leaf(source: &Tree<'_>, old: &str, new: &str) -> Edit {
    let (written, Span { start, end }) = (source.content_text(), source.content);
    let (head, tail) = common_ends(old, new);
    let (start, end, changed) = (start as usize, end as usize, old.len() - head - tail);
    // A little of the unchanged text must match too, or the place could be inside an escape.
    let span = if written.starts_with(&old[..old.ceil_char_boundary(head + changed + 4)])
        && (tail > 0 || written == old)
    {
        Span::new(start + head, start + head + changed)
    } else if written.ends_with(&old[old.floor_char_boundary(head.saturating_sub(4))..]) && head > 0 {
        Span::new(end - tail - changed, end - tail)
    } else {
        return Edit::replace(source.content, new);
    };
    Edit::replace(span, &new[head..new.len() - tail])
}
