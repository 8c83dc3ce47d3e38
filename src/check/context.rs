//! What the checks of one calendar share, on all threads.

use std::sync::OnceLock;

use super::View;
use super::conditions::{self, Place};
use super::shortcut::{Shortcut, bit};
use crate::diagnostic::{Finding, quote};
use crate::fix::{Change, Editor};
use crate::model::{Property, Syntax};
use crate::read::Calendar;
use crate::rules::{ComponentId, Condition, Member, PropertyId, RuleSet, Scope, Subject, known};
use crate::time::Zones;
use crate::value::Fault;

pub(crate) struct Context<'c> {
    pub rules: &'c RuleSet,
    pub editor: Editor<'c>,
    pub zones: Zones,
    /// It has all the calendar's properties and VTIMEZONEs, but maybe not its other components.
    pub(super) calendar: View<'c>,
    pub(super) implied: bool,
    /// By property.
    pub(super) shortcuts: Vec<Shortcut>,
    /// By component, made on first use.
    plans: Vec<OnceLock<Plan>>,
}

/// The indexes of the constraints that can apply to one kind of component in this calendar.
#[derive(Default)]
pub(super) struct Plan {
    pub on_component: Vec<usize>,
    /// Those with `once` or `unique-by`.
    pub on_repeats: Vec<usize>,
    /// On a parameter, with that parameter's [`bit`].
    pub on_parameters: Vec<(u64, usize)>,
    /// By property.
    on_property: Vec<Vec<usize>>,
}

impl Plan {
    pub fn all(&self) -> impl Iterator<Item = usize> {
        self.on_component
            .iter()
            .chain(self.on_parameters.iter().map(|(_, index)| index))
            .chain(self.on_property.iter().flatten())
            .copied()
    }

    #[inline]
    pub fn on_property(&self, id: PropertyId) -> &[usize] {
        self.on_property.get(id.index()).map_or(&[], Vec::as_slice)
    }
}

impl<'c> Context<'c> {
    pub fn new(calendar: &'c Calendar<'c>, editor: Editor<'c>) -> Self {
        let rules = editor.rules;
        Self {
            rules,
            editor,
            zones: Zones::new(&calendar.root),
            calendar: View::new(&calendar.root, None, rules, &mut Default::default()),
            implied: calendar.implied,
            shortcuts: rules.properties.iter().map(Shortcut::of).collect(),
            plans: rules.components.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    fn holds(&self, condition: &Condition) -> bool {
        conditions::holds(self, condition, Place { view: &self.calendar, property: None })
    }

    #[inline]
    pub(super) fn plan(&self, id: ComponentId) -> &Plan {
        self.plans[id.index()].get_or_init(|| {
            let mut plan = Plan::default();
            for &index in &self.rules.component(id).constraints {
                let constraint = &self.rules.constraints[index];
                let is_off = constraint.rule.is_some_and(|rule| self.rules.severity(rule).is_none());
                if is_off || !constraint.calendar_when.iter().all(|condition| self.holds(condition)) {
                    continue;
                }
                for property in constraint.properties.iter().filter(|_| constraint.parameter.is_none()) {
                    plan.on_property.resize(plan.on_property.len().max(property.index() + 1), Vec::new());
                    plan.on_property[property.index()].push(index);
                }
                if constraint.once || constraint.unique_by.is_some() {
                    plan.on_repeats.push(index);
                }
                if !constraint.is_on_properties() {
                    plan.on_component.push(index);
                } else if let Some(parameter) = constraint.parameter {
                    plan.on_parameters.push((bit(parameter), index));
                }
            }
            plan
        })
    }

    /// Whether a component's checks ask which other components the calendar has. Those cannot be
    /// answered piece by piece.
    pub fn needs_whole_calendar(&self) -> bool {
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
            constraint.calendar_when.iter().chain(&constraint.when).chain(&constraint.unless).any(asks)
                && constraint.calendar_when.iter().all(|condition| asks(condition) || self.holds(condition))
        })
    }

    /// A grammar's fault as a finding with its fix. `parsed` is the slice of the value that it is in.
    #[cold]
    pub(super) fn value_finding(&self, property: &Property<'_>, parsed: &str, fault: Box<Fault>) -> Finding {
        let mut fault = fault.shift(property.value.range_of(parsed).start);
        let repair = fault.repair.take();
        if self.editor.syntax != Syntax::Ics {
            // The model has iCalendar's spelling, but the user knows the value as the file has it.
            let written = self.editor.text[property.value.span_of(parsed).range()].trim_matches('"');
            if !written.contains(['<', '[', '{', '\n']) {
                fault.message = fault.message.replacen(&quote(parsed), &quote(written), 1);
            }
        }
        let finding = fault.into_finding(property.value);
        let Some((safety, range, new)) = repair else { return finding };
        let title = match (new.is_empty(), range.is_empty()) {
            (true, _) => format!("remove {}", quote(&property.value[range.clone()])),
            (false, true) => format!("insert {}", quote(&new)),
            (false, false) => format!("write {}", quote(&new)),
        };
        finding.fix(safety, title, self.editor.change(property, &[Change::Value(range, &new)]))
    }
}
