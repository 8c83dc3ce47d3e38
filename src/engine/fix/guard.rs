//! The one guard on safe fixes: all that was readable before them reads the same after.

use std::cell::{LazyCell, OnceCell};
use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use super::patch::OffsetMap;
use crate::base::span::Span;
use crate::catalog::{CATALOG, Rule, Severity};
use crate::check::{Index, entry_at};
use crate::diagnostic::Diagnostic;
use crate::engine::meaning::{Fact, Kind, Meaning};
use crate::rules::RuleSet;

/// A top-level component, or `None` for all that is outside them.
pub(super) type Owner = Option<Span>;

pub(crate) struct Guard<'g> {
    meanings: &'g [Meaning],
    indexes: &'g [Index],
    /// Needed only where something has changed.
    faults: LazyCell<Faults, Box<dyn FnOnce() -> Faults + 'g>>,
}

impl<'g> Guard<'g> {
    pub fn new(
        meanings: &'g [Meaning],
        indexes: &'g [Index],
        diagnostics: &'g [Diagnostic],
        (rules, text): (&'g RuleSet, &'g str),
    ) -> Self {
        Self {
            meanings,
            indexes,
            faults: LazyCell::new(Box::new(move || Faults::of(diagnostics, rules, text))),
        }
    }

    /// Those whose meaning is not the same in the fixed file.
    pub(super) fn changed(&self, after: &[Meaning], edits: &OffsetMap) -> BTreeSet<Owner> {
        let owner_before = |meaning: &Meaning| self.owner(edits.offset_before(meaning.start));
        let is_untouched = |(before, now): (&Meaning, &Meaning)| {
            now.has_facts_of(before) && edits.offset_before(now.start) == before.start
        };
        if after.len() == self.meanings.len() && self.meanings.iter().zip(after).all(is_untouched) {
            return BTreeSet::new();
        }
        let mut now: HashMap<Owner, SmallVec<[&Meaning; 1]>> = HashMap::default();
        after.iter().for_each(|meaning| now.entry(owner_before(meaning)).or_default().push(meaning));
        let (anywhere, outside) = (OnceCell::new(), OnceCell::new());
        let mut changed = BTreeSet::new();
        for before in self.meanings {
            let owner = self.owner(before.start);
            let parts = now.get(&owner).map_or(&[][..], SmallVec::as_slice);
            let is_same = match (owner, parts) {
                (_, [only]) if only.has_facts_of(before) => true,
                (None, _) => self.is_kept(before, outside.get_or_init(|| hashes(parts.iter().copied()))),
                // It may be the copy of another.
                (Some(span), []) if edits.deletes(span) => {
                    self.is_kept(before, anywhere.get_or_init(|| hashes(after)))
                }
                (Some(span), _) => {
                    let now = hashes(parts.iter().copied());
                    self.is_kept(before, &now) && (!self.is_whole(before, span) || now == hashes([before]))
                }
            };
            changed.extend((!is_same).then_some(owner));
        }
        changed
    }

    /// The facts that no safe fix may change.
    pub fn readable(&self, meaning: &'g Meaning) -> impl Iterator<Item = &'g Fact> {
        let is_sound = |fact: &Fact| !self.faults.touch(fact.span);
        let has_start = meaning.facts.iter().any(|fact| fact.kind == Kind::Start && is_sound(fact));
        meaning.facts.iter().filter(move |fact| match fact.kind {
            Kind::Property | Kind::Start => is_sound(fact),
            Kind::Schedule => has_start && is_sound(fact),
            Kind::Unreadable => false,
        })
    }

    fn is_kept(&self, before: &'g Meaning, now: &HashSet<u64>) -> bool {
        self.readable(before).all(|fact| now.contains(&fact.hash))
    }

    /// Whether there is nothing in it that a fix could bring to light.
    fn is_whole(&self, meaning: &Meaning, span: Span) -> bool {
        meaning.facts.iter().all(|fact| fact.kind != Kind::Unreadable) && !self.faults.touch(span)
    }

    fn owner(&self, offset: u32) -> Owner {
        entry_at(self.indexes, offset).map(|entry| entry.record.span)
    }
}

fn hashes<'m>(meanings: impl IntoIterator<Item = &'m Meaning>) -> HashSet<u64> {
    meanings.into_iter().flat_map(|meaning| &meaning.facts).map(|fact| fact.hash).collect()
}

/// The stretches of text that cannot be taken at their word, in order and apart.
struct Faults(Vec<Span>);

impl Faults {
    fn of(diagnostics: &[Diagnostic], rules: &RuleSet, text: &str) -> Self {
        let mut spans = Vec::new();
        for diagnostic in diagnostics {
            if !rules.rule_named(&diagnostic.rule).is_some_and(makes_unreadable) {
                continue;
            }
            spans.push(diagnostic.location.span);
            // Only its fix knows where the other occurrences are.
            if let Some(fix) = diagnostic.fix.as_ref().filter(|_| diagnostic.count > 1) {
                spans.extend(fix.all_edits(text).map(|(span, _)| span));
            }
        }
        Self(Span::merged(spans))
    }

    fn touch(&self, span: Span) -> bool {
        let next = self.0.get(self.0.partition_point(|fault| fault.end < span.start));
        next.is_some_and(|fault| fault.start <= span.end)
    }
}

/// By the default severity, so that no setting changes what is guarded. The author of a rule file
/// answers for the fixes that it declares safe.
fn makes_unreadable(rule: Rule) -> bool {
    match rule {
        // What stands twice, or out of place, can be read all the same.
        Rule::CONFLICTING_PROPERTIES
        | Rule::DUPLICATE_OVERRIDE
        | Rule::DUPLICATE_UID
        | Rule::PROPERTY_AFTER_COMPONENT
        | Rule::REPEATED_PROPERTY
        | Rule::UNDEFINED_TZID => false,
        Rule::UNKNOWN_TOKEN => true,
        _ => CATALOG.get(usize::from(rule.0)).is_none_or(|page| page.severity == Some(Severity::Error)),
    }
}

#[cfg(test)]
mod tests {
    use crate::base::span::Span;
    use crate::diagnostic::{Diagnostic, LocatedFix, Location, Safety};
    use crate::engine::fix::draft::{Draft, Trial};
    use crate::engine::planned::PlannedRules;
    use crate::source::Input;

    const FILE: &str = "BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:a\nX-WR-CALNAME:Choir\n\
        BEGIN:VTIMEZONE\nTZID:Office\nBEGIN:STANDARD\nDTSTART:19700101T000000\nTZOFFSETFROM:+0100\n\
        TZOFFSETTO:+0100\nEND:STANDARD\nEND:VTIMEZONE\n\
        BEGIN:VEVENT\nUID:a@example.com\nDTSTAMP:20260101T000000Z\nDTSTART;TZID=Office:2026-01-05T10:00:00\n\
        DURATION:PT1H\nRRULE:FREQ=DAILY;COUNT=90\nEXDATE:20260106T090000Z\nSUMMARY:Tea, then cake\n\
        PRIORITY:high\nORGANIZER;CN=Desk:mailto:desk@example.com\n\
        BEGIN:VALARM\nACTION:AUDIO\nTRIGGER:-PT60M\nEND:VALARM\nEND:VEVENT\nEND:VCALENDAR\n";

    /// Whether a fix that claims to be safe may make this replacement.
    fn is_kept(old: &str, new: &str) -> bool {
        let (rules, input) = (PlannedRules::standard(), Input::new(FILE.as_bytes()));
        let draft = Draft::new(&rules, input).unwrap();
        let mut place =
            Location { span: Span::of(FILE, FILE.matches(old).next().unwrap()), ..Location::default() };
        (place.start.offset, place.end.offset) = (place.span.start(), place.span.end());
        let edits = vec![(place, new.to_owned())];
        let fix = Some(LocatedFix { safety: Safety::Safe, title: String::new(), edits, rewrite: None });
        let diagnostic = Diagnostic { fix, ..draft.examined.diagnostics[0].clone() };
        let outcome = Trial::new(&rules, input, Safety::Safe, &draft).attempt(&[&diagnostic]);
        outcome.map_err(|harm| assert_eq!(harm.reason, "subscribers would see something else")).is_ok()
    }

    #[test]
    fn another_spelling_of_the_same_is_kept() {
        for (old, new) in [
            ("Tea,", "Tea\\,"),
            ("2026-01-05T10:00:00", "20260105T100000"),
            ("DURATION:PT1H", "DTEND:20260105T100000Z"),
            ("COUNT=90", "UNTIL=20260404T090000Z"),
            ("EXDATE:20260106T090000Z", "EXDATE;TZID=Office:20260106T100000"),
            ("-PT60M", "-PT1H"),
            ("PRIORITY:high", "priority:1"),
        ] {
            assert!(is_kept(old, new), "{old} to {new}");
        }
    }

    #[test]
    fn a_change_to_what_was_readable_is_not() {
        for (old, new) in [
            ("Tea,", "Tea"),
            ("Choir", "Band"),
            ("TZOFFSETFROM:+0100\nTZOFFSETTO:+0100", "TZOFFSETFROM:+0200\nTZOFFSETTO:+0200"),
            ("2026-01-05T10:00:00", "20260105T110000"),
            ("PT1H", "PT2H"),
            ("COUNT=90", "COUNT=89"),
            ("EXDATE:20260106T090000Z\n", ""),
            ("CN=Desk", "CN=Front"),
            ("desk@", "lead@"),
            ("-PT60M", "PT60M"),
        ] {
            assert!(!is_kept(old, new), "{old} to {new}");
        }
    }
}
