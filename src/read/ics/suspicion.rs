//! Whether a file needs a thorough reading, which looks inside every value for a lost line break or
//! delimiter. That would slow the reading of sound files, so it waits for a sign of such damage.

use bumpalo::Bump;
use wide::u8x16;

use super::delimiters::Restoration;
use super::expected::{Expected, name_of, value_start};
use super::joints::{joints, name_at_end};
use super::lines::{File, Lines};
use crate::base::span::Span;
use crate::diagnostic::Findings;

/// How much of a file is searched for damage that breaks no rule of the grammar.
const SEARCHED_BYTES: usize = 1 << 20;
/// How far before and after an error its cause is sought.
const REACH: usize = 2048;
const BLOCK: usize = 64;

impl File<'_> {
    /// Whether a name stands inside a value at the start of the file.
    pub(super) fn has_name_in_value(&self) -> bool {
        let mut read_up_to = 0;
        delimiters_after_inner_names(&self.text.as_bytes()[..self.text.len().min(SEARCHED_BYTES)], |at| {
            let before = &self.text[..at];
            let is_known = if self.text.as_bytes()[at] == b'=' {
                let rest = before.trim_end_matches(|it: char| it.is_ascii_uppercase());
                rest.ends_with(':') && self.rules.parameter_id(&before[rest.len()..]).is_some()
            } else {
                !self.text[at + 1..].starts_with(' ') && name_at_end(self.rules, before).is_some()
            };
            is_known
                && at >= read_up_to
                && !ends_folded_parameter(before)
                && self.is_damaged(at, at + 1, &mut read_up_to)
        })
    }

    /// A long line is read once, however many errors it has.
    pub(super) fn is_damaged_near(&self, errors: &[Span]) -> bool {
        let (mut starts, mut read_up_to) = (Vec::from_iter(errors.iter().map(|error| error.start())), 0);
        starts.sort_unstable();
        starts
            .into_iter()
            .any(|at| at + REACH > read_up_to && self.is_damaged(at, at + REACH, &mut read_up_to))
    }

    /// Looks at the content lines from the one that holds `from` to the one that holds `to`.
    fn is_damaged(&self, from: usize, to: usize, read_up_to: &mut usize) -> bool {
        let bytes = self.text.as_bytes();
        let starts_line = |&at: &usize| !matches!(bytes.get(at + 1), Some(b' ' | b'\t' | b'\r' | b'\n'));
        let start =
            memchr::memrchr2_iter(b'\r', b'\n', &bytes[..from]).find(starts_line).map_or(0, |at| at + 1);
        let (arena, mut ignored) = (Bump::new(), Findings::new(&self.rules.severities));
        let mut lines = Lines::new(*self, &arena, Span::new(start, bytes.len()));
        while lines.position < to && !lines.is_done() {
            let Some(line) = lines.next(&mut ignored) else { continue };
            let is_glued = value_start(&line).and_then(|at| joints(self.rules, &line, at).next()).is_some();
            // It may be the rest of the line before.
            let is_stray = Expected::of(self.rules, name_of(&line)).is_none();
            if is_glued || is_stray || Restoration::of(self.rules, &line).is_some() {
                return true;
            }
        }
        *read_up_to = lines.position;
        false
    }
}

/// Whether the last word only seems to start anew, as a fold cuts a parameter's name or value in two.
fn ends_folded_parameter(text: &str) -> bool {
    let without_word = |text| str::trim_end_matches(text, |it: char| it.is_ascii_uppercase() || it == '-');
    let before_fold = without_word(text).strip_suffix("\n ").map(|it| it.trim_end_matches('\r'));
    before_fold.is_some_and(|before| without_word(before).ends_with([';', '=']))
}

/// Whether `is_it` holds for any `:`, `;` or `=` after a word in upper case that neither starts a
/// line nor is a parameter's name or value. Each bit of a mask stands for one byte.
fn delimiters_after_inner_names(bytes: &[u8], mut is_it: impl FnMut(usize) -> bool) -> bool {
    let (blocks, rest) = bytes.as_chunks::<BLOCK>();
    let mut last = [0; BLOCK];
    last[..rest.len()].copy_from_slice(rest);
    let (mut carried_start, mut carried_inner) = (0, 0);
    for (number, block) in blocks.iter().chain([&last]).enumerate() {
        let (mut words, mut starts, mut delimiters) = (0u64, 0u64, 0u64);
        for (index, chunk) in block.as_chunks().0.iter().enumerate() {
            let chunk = u8x16::from_array(*chunk);
            let is = |byte: u8| chunk.simd_eq(u8x16::splat(byte));
            let mask = |hits: u8x16| u64::from(hits.to_bitmask()) << (16 * index);
            let (letter, in_parameter) = (chunk - u8x16::splat(b'A'), is(b';') | is(b'='));
            words |= mask(letter.min(u8x16::splat(b'Z' - b'A')).simd_eq(letter) | is(b'-'));
            starts |= mask(in_parameter | is(b'\n'));
            delimiters |= mask(in_parameter | is(b':'));
        }
        // Adding the first bit of a run of ones clears the run.
        let (sum, goes_on) = words.overflowing_add((starts << 1 | carried_start) & words);
        let inner = words & sum;
        let mut hits = delimiters & (inner << 1 | carried_inner);
        (carried_start, carried_inner) = (u64::from(goes_on) | starts >> 63, inner >> 63);
        while hits != 0 {
            if is_it(number * BLOCK + hits.trailing_zeros() as usize) {
                return true;
            }
            hits &= hits - 1;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inner_names_are_found_at_every_place_in_a_block() {
        for shift in 0..2 * BLOCK {
            let text = format!("{}\nLAST-MODIFIED;VALUE=DATE:aDTEND:b", "x".repeat(shift));
            let mut found = Vec::new();
            delimiters_after_inner_names(text.as_bytes(), |at| {
                found.push(at);
                false
            });
            assert_eq!(found, [text.len() - 2]);
        }
    }
}
