//! Everything that the active rule files say, ready to be looked up.

use std::sync::{Arc, OnceLock};

use super::audience::Audience;
use super::constraint::Constraint;
use super::definitions::{About, ComponentDefinition, ParameterDefinition, PropertyDefinition};
use super::recipe::Recipe;
use super::table::NameTable;
use crate::catalog::{CATALOG, Rule, Severities, Severity};
use crate::model::{ComponentId, ParameterId, Property, PropertyId, known};
use crate::readers::{Effects, Form};
use crate::value::ValueType;

#[derive(Debug)]
pub(crate) struct RuleSet {
    pub recipe: Recipe,
    /// Follow draft-ietf-calext-rscale-03 in place of RFC 7529.
    pub rscale_draft: bool,
    pub audience: Audience,
    pub components: Vec<ComponentDefinition>,
    pub properties: Vec<PropertyDefinition>,
    pub parameters: Vec<ParameterDefinition>,
    pub types: Vec<(ValueType, About)>,
    pub constraints: Vec<Constraint>,
    /// The properties whose whole value names a VTIMEZONE.
    pub zone_references: Vec<PropertyId>,
    pub(super) component_names: NameTable,
    pub(super) property_names: NameTable,
    pub(super) parameter_names: NameTable,
    pub(super) user_rules: Vec<UserRule>,
    pub severities: Severities,
    /// By rule, made on first use.
    pub(super) shared_names: OnceLock<Vec<Arc<str>>>,
}

#[derive(Debug)]
pub(super) struct UserRule {
    pub name: String,
    pub finds: String,
    pub why: String,
    pub help: String,
    pub reference: String,
}

/// What built-in and users' rules have in common. A text that is not given is empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RuleInfo<'r> {
    pub name: &'r str,
    pub finds: &'r str,
    pub why: &'r str,
    pub help: &'r str,
    pub reference: &'r str,
}

impl RuleSet {
    #[inline]
    pub fn component_id(&self, name: &str) -> Option<ComponentId> {
        self.component_names.find(name).map(ComponentId)
    }

    #[inline]
    pub fn property_id(&self, name: &str) -> Option<PropertyId> {
        self.property_names.find(name).map(PropertyId)
    }

    #[inline]
    pub fn parameter_id(&self, name: &str) -> Option<ParameterId> {
        self.parameter_names.find(name).map(ParameterId)
    }

    /// The property whose name is the first `length` of these bytes.
    #[inline(always)]
    pub fn property_at_start(&self, bytes: &[u8; 16], length: usize) -> Option<PropertyId> {
        self.property_names.find_start(bytes, length).map(PropertyId)
    }

    #[inline(always)]
    pub fn parameter_at_start(&self, bytes: &[u8; 16], length: usize) -> Option<ParameterId> {
        self.parameter_names.find_start(bytes, length).map(ParameterId)
    }

    #[inline]
    pub fn component(&self, id: ComponentId) -> &ComponentDefinition {
        &self.components[id.index()]
    }

    #[inline]
    pub fn property(&self, id: PropertyId) -> &PropertyDefinition {
        &self.properties[id.index()]
    }

    #[inline]
    pub fn parameter(&self, id: ParameterId) -> &ParameterDefinition {
        &self.parameters[id.index()]
    }

    /// The type that VALUE names, or else the default. `None` if either is unknown.
    #[inline]
    pub fn value_type(&self, property: &Property<'_>) -> Option<ValueType> {
        match property.parameter_value(known::VALUE) {
            Some(name) => ValueType::named(&name),
            None => Some(self.property(property.id?).types[0]),
        }
    }

    /// `None` if the rule is off.
    #[inline]
    pub fn severity(&self, rule: Rule) -> Option<Severity> {
        self.severities.of(rule)
    }

    /// Built-in rules by name, then users' rules.
    pub fn all_rules(&self) -> impl Iterator<Item = Rule> + use<> {
        (0..self.severities.levels.len() as u16).map(Rule)
    }

    /// That of one finding.
    pub fn severity_with(&self, rule: Rule, effects: Effects) -> Option<Severity> {
        self.audience.severity(rule, effects, &self.severities)
    }

    /// For the rules about readers: whether findings of this form are reported.
    pub fn shows(&self, rule: Rule, form: &str) -> bool {
        Form::named(rule, form).is_some_and(|form| self.audience.shows(form, &self.severities))
    }

    pub fn rule_named(&self, name: &str) -> Option<Rule> {
        let built_in = CATALOG.binary_search_by(|page| page.name.cmp(name)).ok();
        let declared = || Some(CATALOG.len() + self.user_rules.iter().position(|rule| rule.name == name)?);
        built_in.or_else(declared).map(|index| Rule(index as u16))
    }

    pub fn info(&self, rule: Rule) -> RuleInfo<'_> {
        let index = usize::from(rule.0);
        match CATALOG.get(index) {
            Some(&crate::catalog::Page { name, finds, why, help, reference, .. }) => {
                RuleInfo { name, finds, why, help, reference }
            }
            None => {
                let UserRule { name, finds, why, help, reference } = &self.user_rules[index - CATALOG.len()];
                RuleInfo { name, finds, why, help, reference }
            }
        }
    }

    pub fn rule_names(&self) -> impl Iterator<Item = &str> {
        self.all_rules().map(|rule| self.info(rule).name)
    }

    /// One copy for all diagnostics, which a report on many files then finds in the cache.
    pub fn shared_name(&self, rule: Rule) -> Arc<str> {
        let all = || self.rule_names().map(Arc::from).collect();
        Arc::clone(&self.shared_names.get_or_init(all)[usize::from(rule.0)])
    }

    #[inline]
    pub fn waived_for(&self, uid: &str) -> &[Rule] {
        self.severities.waived_for(|| crate::value::text::unescape(uid))
    }
}
