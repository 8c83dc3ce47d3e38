//! From a constraint as written to a [`Constraint`].

use super::compile_definition::{Compiler, each, value_type};
use super::constraint::{Assertion, Condition, Constraint, Member, Scope, Subject, Test};
use super::error::{RuleFileError, refuse_if};
use super::file::{ConstraintEntry, Entries, Removal, TestEntry};
use super::name_list::Names;
use super::{compile_time, consistency};
use crate::diagnostic::Safety;

impl Compiler<'_> {
    pub fn constraint(&mut self, entry: &ConstraintEntry) -> Result<(), RuleFileError> {
        let (calendar_when, when) = self
            .conditions(&entry.when)?
            .into_iter()
            .partition(|condition| matches!(condition.subject, Subject::Member(Scope::Calendar, _)));
        let has_star = entry.property.iter().any(|name| name == "*");
        refuse_if(
            has_star && entry.property.len() > 1,
            "*",
            "stands for every property, so it stands alone",
        )?;
        let properties = if has_star { &[][..] } else { &entry.property };
        let constraint = Constraint {
            components: each(&entry.components.0, |name| self.component_id(name))?,
            properties: each(properties, |name| self.property_id(name))?,
            // A parameter on its own is looked for on every property.
            every_property: has_star && entry.parameter.is_none(),
            parameter: entry.parameter.as_deref().map(|name| self.parameter_id(name)).transpose()?,
            calendar_when,
            when,
            when_any: entry.when_any.as_deref().map_or(Ok(Vec::new()), |any| self.alternatives(any))?,
            unless: self.conditions(&entry.unless)?,
            assertions: self.assertions(entry)?,
            types: each(&entry.types.0, value_type)?,
            value: self.value_rules(None, entry.value_keys())?,
            zone: compile_time::zone(entry)?,
            rule: entry.rule.as_deref().map(|name| self.rule(name)).transpose()?,
            message: entry.message.clone(),
            help: entry.help.clone(),
            reference: self.reference(&entry.section),
            context: entry.context.clone(),
            placeholder: entry.placeholder.clone(),
            removal: entry.removal.map(|removal| match removal {
                Removal::Safe => Safety::Safe,
                Removal::Unsafe => Safety::Unsafe,
            }),
        };
        if self.verify {
            consistency::constraint(self.set, entry, &constraint)?;
        }
        let index = self.set.constraints.len();
        for (number, component) in self.set.components.iter_mut().enumerate() {
            let components = &constraint.components;
            if components.is_empty() || components.iter().any(|id| id.index() == number) {
                component.constraints.push(index);
            }
        }
        self.set.constraints.push(constraint);
        Ok(())
    }

    fn assertions(&self, entry: &ConstraintEntry) -> Result<Vec<Assertion>, RuleFileError> {
        let on_properties = !entry.property.is_empty() || entry.parameter.is_some();
        let members = |names: &Names| {
            each(&names.0, |name| match on_properties {
                true => self.parameter_id(name).map(Member::Parameter),
                false => self.member(name),
            })
        };
        let group = |names: &Names| members(names).map(|all| (!all.is_empty()).then_some(all));
        let mut assertions = Vec::from_iter(members(&entry.require)?.into_iter().map(Assertion::Require));
        assertions.extend(group(&entry.require_any)?.map(Assertion::RequireAny));
        assertions.extend(members(&entry.forbid)?.into_iter().map(Assertion::Forbid));
        assertions.extend(members(&entry.at_most_once)?.into_iter().map(Assertion::AtMostOnce));
        assertions.extend(group(&entry.exclusive)?.map(Assertion::Exclusive));
        assertions.extend(entry.reject.then_some(Assertion::Reject));
        if let Some(name) = &entry.same {
            assertions.push(Assertion::Same(self.property_id(name)?));
        }
        let unique_by = entry.unique_by.as_deref().map(|name| self.parameter_id(name)).transpose()?;
        if entry.once || unique_by.is_some() {
            assertions.push(Assertion::Unique(unique_by.filter(|_| !entry.once)));
        }
        assertions.extend(self.time_assertions(entry)?.into_iter().map(Assertion::Time));
        Ok(assertions)
    }

    fn member(&self, name: &str) -> Result<Member, RuleFileError> {
        match self.set.component_id(name) {
            _ if name == "*" => Ok(Member::AnyComponent),
            Some(id) if self.set.property_id(name).is_none() => Ok(Member::Component(id)),
            // Components' names start with V, so a misspelt one is better matched among those.
            None if name.starts_with(['V', 'v']) && self.set.property_id(name).is_none() => {
                let names = self.set.component_names.names().chain(self.set.property_names.names());
                Err(RuleFileError::unknown("component or property", name, names))
            }
            _ => self.property_id(name).map(Member::Property),
        }
    }

    fn conditions(&self, entries: &Entries<TestEntry>) -> Result<Vec<Condition>, RuleFileError> {
        entries
            .0
            .iter()
            .map(|(key, test)| Ok(Condition { subject: self.subject(key)?, test: self.test(test)? }))
            .collect()
    }

    fn alternatives(&self, entries: &[Entries<TestEntry>]) -> Result<Vec<Vec<Condition>>, RuleFileError> {
        refuse_if(entries.is_empty(), "when-any", "is empty, so it would never hold")?;
        refuse_if(
            entries.iter().any(|it| it.0.is_empty()),
            "when-any",
            "has an empty map, which always holds",
        )?;
        entries.iter().map(|entry| self.conditions(entry)).collect()
    }

    fn subject(&self, key: &str) -> Result<Subject, RuleFileError> {
        Ok(match key.split_once('.') {
            None if key == "parent" => Subject::ParentName,
            None if key == "value" => Subject::Value,
            None => Subject::Member(Scope::Here, self.member(key)?),
            Some(("parent", name)) => Subject::Member(Scope::Parent, self.member(name)?),
            Some(("calendar", name)) => Subject::Member(Scope::Calendar, self.member(name)?),
            Some(("parameter", name)) => {
                Subject::Member(Scope::Here, Member::Parameter(self.parameter_id(name)?))
            }
            Some(_) => {
                return Err(RuleFileError::new(
                    key,
                    format!("`{key}` must start with `parent.`, `calendar.` or `parameter.`"),
                ));
            }
        })
    }

    fn test(&self, entry: &TestEntry) -> Result<Test, RuleFileError> {
        Ok(match entry {
            TestEntry::Present => Test::Present,
            TestEntry::Absent => Test::Absent,
            TestEntry::OneOf(tokens) => Test::OneOf(tokens.clone()),
            TestEntry::Not(not) => Test::NoneOf(not.clone()),
            TestEntry::Type(name) => Test::Type(value_type(name)?),
            TestEntry::Matches(matches) => Test::Matches(self.pattern(matches)?),
        })
    }
}
