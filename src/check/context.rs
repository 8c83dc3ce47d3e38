//! What the checks of one calendar share, on all threads.

use std::sync::{Arc, OnceLock};

use super::plan::conditions::holds_in;
use super::plan::{Plan, PlanCache, Plans, method};
use super::view::View;
use crate::base::limits::{ZONES_FIXED, ZONES_FIXED_PER_FILE};
use crate::base::quote;
use crate::catalog::Severity;
use crate::diagnostic::{Finding, Findings};
use crate::edit::{Change, Editor};
use crate::model::{ComponentId, Property, Syntax, known};
use crate::read::Calendar;
use crate::rules::{Condition, Constraint, Member, RuleSet, Scope, Subject};
use crate::source::Enclosure;
use crate::time::Zones;
use crate::value::Fault;

pub(crate) struct Context<'c> {
    pub rules: &'c RuleSet,
    pub editor: Editor<'c>,
    pub zones: Zones,
    /// It has all the calendar's properties and VTIMEZONEs, but maybe not its other components.
    pub(super) calendar: View<'c>,
    pub(super) implied: bool,
    /// The size of all that shares the limit on recurrence work.
    pub(super) file_bytes: usize,
    /// How many of its zones get a suggestion or generated rules.
    pub(super) zones_fixed: usize,
    /// A METHOD that is itself the fault, so that its constraints are left out.
    pub(super) mistaken_method: Option<&'c Property<'c>>,
    /// Whether its text has a RECURRENCE-ID, once that has been asked.
    pub(super) mentions_override: OnceLock<bool>,
    plans: Arc<Plans>,
}

impl<'c> Context<'c> {
    pub fn new(
        calendar: &'c Calendar<'c>,
        editor: Editor<'c>,
        plans: &PlanCache,
        enclosure: Enclosure,
    ) -> Self {
        let mistaken_method = method::mistaken(&calendar.root, editor.rules);
        Self::with(calendar, editor, plans, enclosure, mistaken_method)
    }

    /// For a calendar that is still being written, whose METHOD is taken at its word.
    pub(super) fn of_draft(calendar: &'c Calendar<'c>, editor: Editor<'c>) -> Self {
        Self::with(calendar, editor, &PlanCache::default(), Enclosure::NONE, None)
    }

    fn with(
        calendar: &'c Calendar<'c>,
        editor: Editor<'c>,
        plans: &PlanCache,
        enclosure: Enclosure,
        mistaken_method: Option<&'c Property<'c>>,
    ) -> Self {
        let rules = editor.rules;
        let view = View::new(&calendar.root, None, rules, &mut Default::default());
        let is_active = |constraint: &Constraint| {
            constraint.rule.is_none_or(|rule| rules.severity(rule).is_some())
                && constraint.calendar_when.iter().all(|condition| holds_in(rules, condition, &view))
                && mistaken_method.is_none_or(|mistaken| !method::brings_in(mistaken, constraint))
        };
        let plans = plans.get(rules, rules.constraints.iter().map(is_active).collect());
        Self {
            rules,
            editor,
            zones: Zones::new(&calendar.root, rules),
            calendar: view,
            implied: calendar.implied,
            file_bytes: editor.text.len().max(enclosure.bytes),
            zones_fixed: ZONES_FIXED.min(ZONES_FIXED_PER_FILE / enclosure.parts),
            mistaken_method,
            mentions_override: OnceLock::new(),
            plans,
        }
    }

    #[inline]
    pub(super) fn plan(&self, id: ComponentId) -> &Plan {
        self.plans.of(self.rules, id)
    }

    #[inline]
    pub(super) fn plans(&self) -> &Plans {
        &self.plans
    }

    /// Whether a component's checks ask which other components the calendar has. Those cannot be
    /// answered piece by piece.
    pub fn needs_whole_calendar(&self) -> bool {
        if method::inviting(self.calendar.component).is_some() {
            return true;
        }
        let top_level = &self.rules.component(known::VCALENDAR).components;
        self.rules.constraints.iter().any(|constraint| {
            let is_top = constraint.components.is_empty()
                || constraint.components.iter().any(|id| top_level.contains(id));
            let asks = |condition: &Condition| match condition.subject {
                Subject::Member(_, Member::Component(known::VTIMEZONE)) => false,
                Subject::Member(scope, Member::Component(_) | Member::AnyComponent) => {
                    scope == Scope::Calendar || (scope == Scope::Parent && is_top)
                }
                _ => false,
            };
            constraint.conditions().any(|(_, condition)| asks(condition))
                && constraint
                    .calendar_when
                    .iter()
                    .all(|condition| asks(condition) || holds_in(self.rules, condition, &self.calendar))
        })
    }

    /// An error also marks the property as faulty.
    pub(super) fn report(&self, property: &Property<'_>, finding: Finding, findings: &mut Findings<'_>) {
        if self.rules.severity(finding.rule) == Some(Severity::Error) {
            property.mark_faulty();
        }
        findings.add(finding);
    }

    /// A grammar's fault as a finding with its fix. `parsed` is the slice of the value that it is in.
    #[cold]
    pub(super) fn value_finding(&self, property: &Property<'_>, parsed: &str, fault: Box<Fault>) -> Finding {
        let mut fault = fault.shift(property.value.range_of(parsed).start);
        let fix = fault.fix.take();
        if self.editor.syntax != Syntax::Ics {
            // The model has iCalendar's spelling, but the user knows the value as the file has it.
            let written = self.editor.text[property.value.span_of(parsed).range()].trim_matches('"');
            if !written.contains(['<', '[', '{', '\n']) {
                fault.message = fault.message.replacen(&quote(parsed), &quote(written), 1);
            }
        }
        let finding = fault.into_finding(property.value);
        let Some((safety, range, new)) = fix else { return finding };
        let title = match (new.is_empty(), range.is_empty()) {
            (true, _) => format!("remove {}", quote(&property.value[range.clone()])),
            (false, true) => format!("insert {}", quote(&new)),
            (false, false) => format!("write {}", quote(&new)),
        };
        finding.fix(safety, title, self.editor.change(property, &[Change::Value(range, &new)]))
    }
}
