//! The source lines of a finding, with its spans marked.

use std::ops::Range;

use maud::{Markup, html};

use super::text::prose;
use crate::diagnostic::Diagnostic;
use crate::report::excerpt::Excerpt;

pub(super) fn snippet(file_text: &str, diagnostic: &Diagnostic) -> Markup {
    let excerpt = Excerpt::new(file_text, diagnostic);
    let related = diagnostic.part.as_ref().map_or(&diagnostic.related, |part| &part.related);
    let others = related.iter().map(|related| Some(&related.message));
    let labels: Vec<_> = [diagnostic.label.as_ref()].into_iter().chain(others).zip(&excerpt.marks).collect();
    html! {
        div.snippet {
            @for (number, line) in excerpt.source_lines() {
                div {
                    code.number { (number) " " }
                    span.source {
                        code { (marked(&excerpt, &line)) }
                        @for (index, (label, mark)) in labels.iter().enumerate() {
                            @if let Some(label) = label.filter(|_| (line.start..=line.end).contains(&mark.end)) {
                                " " span.label.info[index > 0] { "↳ " (prose(label)) }
                            }
                        }
                    }
                }
            }
        }
    }
}

/// Where marks overlap, the finding's own wins.
fn marked(excerpt: &Excerpt, line: &Range<usize>) -> Markup {
    let ends = excerpt.marks.iter().flat_map(|mark| [mark.start, mark.end]);
    let mut cuts: Vec<_> = ends.filter(|at| line.contains(at)).chain([line.start, line.end]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let is_empty_mark = |at: usize| excerpt.marks[0] == (at..at);
    html! {
        @for (&start, &end) in cuts.iter().zip(&cuts[1..]) {
            @if is_empty_mark(start) { mark {} }
            @let piece = &excerpt.text[start..end];
            @match excerpt.marks.iter().position(|mark| mark.contains(&start)) {
                Some(index) => mark.info[index > 0] { (piece) },
                None => (piece),
            }
        }
        @if is_empty_mark(line.end) { mark {} }
    }
}
