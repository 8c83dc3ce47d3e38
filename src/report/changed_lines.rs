//! Which lines differ between two files, in linear time however much has changed.

use similar::{Algorithm, DiffOp, capture_diff_slices};

use crate::engine::fix::Kept;

type Lines<'l> = &'l [&'l [u8]];

/// Only the lines between those in `kept` are compared.
pub(super) fn changes(old: Lines<'_>, new: Lines<'_>, kept: &[Kept]) -> Vec<DiffOp> {
    let mut script = Script::default();
    let (mut kept, mut new_lines) = (kept.iter().peekable(), with_offsets(new).peekable());
    for (old_index, start) in with_offsets(old) {
        let end = start + old[old_index].len();
        while kept.next_if(|run| run.old + run.len < end).is_some() {}
        let Some(run) = kept.peek().filter(|run| run.old <= start) else { continue };
        while new_lines.next_if(|&(_, offset)| offset < run.new + start - run.old).is_some() {}
        if let Some((new_index, _)) = new_lines.next_if(|&(index, _)| new[index] == old[old_index]) {
            script.compare(&old[..old_index], &new[..new_index]);
            script.push(true, 1, 1);
        }
    }
    script.compare(old, new);
    script.changes
}

fn with_offsets(lines: Lines<'_>) -> impl Iterator<Item = (usize, usize)> {
    lines.iter().scan(0, |offset, line| Some(std::mem::replace(offset, *offset + line.len()))).enumerate()
}

/// The changes so far, and how many lines of each file they cover.
#[derive(Default)]
struct Script {
    changes: Vec<DiffOp>,
    old_at: usize,
    new_at: usize,
}

impl Script {
    fn push(&mut self, is_equal: bool, old_len: usize, new_len: usize) {
        let (old_index, new_index) = (self.old_at, self.new_at);
        match self.changes.last_mut() {
            Some(DiffOp::Equal { len, .. }) if is_equal => *len += old_len,
            _ if is_equal => self.changes.push(DiffOp::Equal { old_index, new_index, len: old_len }),
            _ => self.changes.push(DiffOp::Replace { old_index, old_len, new_index, new_len }),
        }
        (self.old_at, self.new_at) = (old_index + old_len, new_index + new_len);
    }

    /// Goes on to the ends of these lines, a window at a time.
    fn compare(&mut self, old: Lines<'_>, new: Lines<'_>) {
        const WINDOW: usize = 2048;
        const LONG_MATCH: usize = 3;
        while self.old_at < old.len() || self.new_at < new.len() {
            let (old, new) = (&old[self.old_at..], &new[self.new_at..]);
            let [old_window, new_window] = [old, new].map(|lines| &lines[..lines.len().min(WINDOW)]);
            if !share_a_line(old_window, new_window) {
                self.push(false, old_window.len(), new_window.len());
                continue;
            }
            let mut found = capture_diff_slices(Algorithm::Myers, old_window, new_window);
            // The end of a window is no true end, so what follows its last long match is compared again.
            let is_anchor =
                |change: &DiffOp| matches!(change, DiffOp::Equal { len, .. } if *len >= LONG_MATCH);
            let anchor = found.iter().rposition(is_anchor).filter(|&last| {
                old.len().max(new.len()) > WINDOW
                    && found[last].old_range().end.max(found[last].new_range().end) > WINDOW / 4
            });
            found.truncate(anchor.map_or(found.len(), |last| last + 1));
            for change in found {
                self.push(
                    matches!(change, DiffOp::Equal { .. }),
                    change.old_range().len(),
                    change.new_range().len(),
                );
            }
        }
    }
}

fn share_a_line(old: Lines<'_>, new: Lines<'_>) -> bool {
    let new: foldhash::HashSet<_> = new.iter().collect();
    old.iter().any(|line| new.contains(line))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(text: &str) -> Vec<&[u8]> {
        text.split_inclusive('\n').map(str::as_bytes).collect()
    }

    #[test]
    fn changes_across_many_windows_are_the_fewest_and_rebuild_the_new_file() {
        let old: String = (0..20_000).map(|n| format!("line {n}\n")).collect();
        let edited = |n| match n % 50 {
            0 => String::new(),
            10 | 30 => format!("added\nline {n}\n"),
            _ => format!("line {n}\n"),
        };
        let new: String = (0..20_000).map(edited).collect();
        let (old, new) = (lines(&old), lines(&new));
        let (mut rebuilt, mut touched) = (Vec::<&[u8]>::new(), 0);
        for change in changes(&old, &new, &[]) {
            if let DiffOp::Equal { .. } = change {
                rebuilt.extend(&old[change.old_range()]);
            } else {
                rebuilt.extend(&new[change.new_range()]);
                touched += change.old_range().len() + change.new_range().len();
            }
        }
        assert!(rebuilt == new);
        assert_eq!(touched, 3 * 20_000 / 50);
    }
}
