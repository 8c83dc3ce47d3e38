//! Text and numbers, as the pages show them.

use maud::{Markup, html};

use crate::base::clean::{clean, shorten, stand_in};
use crate::report::spelling::counted;

/// At most `most` characters on one line, with nothing that is invisible or reorders the text.
pub(super) fn one_line(text: &str, most: usize) -> String {
    shorten(text.trim(), most).replace("\r\n", " ").chars().map(|it| visible(it, ' ')).collect()
}

/// The same, but line breaks stay.
pub(super) fn paragraphs(text: &str, most: usize) -> String {
    shorten(text.trim(), most).replace("\r\n", "\n").chars().map(|it| visible(it, '\n')).collect()
}

fn visible(character: char, line_break: char) -> char {
    match character {
        '\n' => line_break,
        '\t' => ' ',
        _ => stand_in(character).unwrap_or(character),
    }
}

/// A message, with what it quotes in backticks set as code.
pub(super) fn prose(text: &str) -> Markup {
    let text = clean(text);
    if text.matches('`').count() % 2 == 1 {
        return html! { (text) };
    }
    html! {
        @for (index, piece) in text.split('`').enumerate() {
            @if index % 2 == 0 { (piece) } @else { code { bdi { (piece) } } }
        }
    }
}

/// "12,345".
pub(super) fn number(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", number(count / 1000), count % 1000) }
}

/// "12,345 errors".
pub(super) fn amount(count: usize, noun: &str) -> String {
    counted(count, noun).replacen(&count.to_string(), &number(count), 1)
}
