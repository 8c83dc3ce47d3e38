//! From a file's definitions as written to those of a [`RuleSet`].

use super::consistency;
use super::definitions::{About, Cardinality, Part, Pattern, ValueRules};
use super::error::RuleFileError;
use super::file::{ComponentEntry, EngineOption, ParameterEntry, PropertyEntry, RuleFile, ValueKeys};
use super::file_time::Limit;
use super::set::RuleSet;
use super::table::NameTable;
use crate::catalog::Rule;
use crate::model::{ComponentId, ParameterId, PropertyId};
use crate::value::ValueType;

/// Adds one file to the set.
pub(super) struct Compiler<'c> {
    pub set: &'c mut RuleSet,
    pub spec: Option<&'c str>,
    /// Whether to look for contradictions and bad patterns. Tests do that for the built-in files.
    pub verify: bool,
}

fn amend<T: Clone>(field: &mut T, given: &Option<T>) {
    if let Some(value) = given {
        field.clone_from(value);
    }
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) {
    for item in items {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

impl Compiler<'_> {
    pub fn file(&mut self, file: &RuleFile) -> Result<(), RuleFileError> {
        file.severity.each("severity", |name, level| {
            let rule = self.rule(name)?;
            self.set.severities.levels[usize::from(rule.0)] = level.severity();
            Ok(())
        })?;
        for option in &file.options {
            match option {
                EngineOption::RscaleDraft => self.set.rscale_draft = true,
                EngineOption::Portable => self.set.audience.is_portable = true,
            }
        }
        file.types.each("types", |name, entry| {
            let mut about = About { name: name.to_ascii_uppercase(), ..About::default() };
            self.about(&mut about, &entry.section, &entry.about, &None);
            self.set.types.push((value_type(name)?, about));
            Ok(())
        })?;
        file.parameters.each("parameters", |name, entry| self.parameter(name, entry))?;
        file.properties.each("properties", |name, entry| self.property(name, entry))?;
        file.components.each("components", |name, entry| self.component(name, entry))?;
        file.constraints.iter().enumerate().try_for_each(|(index, entry)| {
            self.constraint(entry).map_err(|error| error.in_item(index).under("constraints"))
        })
    }

    pub fn reference(&self, section: &Option<String>) -> Option<String> {
        match (self.spec, section) {
            (Some(spec), Some(section)) if section.starts_with(|c: char| c.is_ascii_digit()) => {
                Some([spec, " ", section].concat())
            }
            (spec, section) => section.as_deref().or(spec).map(str::to_owned),
        }
    }

    fn about(
        &self,
        about: &mut About,
        section: &Option<String>,
        text: &Option<String>,
        gone: &Option<String>,
    ) {
        // The file that first defines a name stays its reference.
        about.reference = about.reference.take().or_else(|| self.reference(section));
        amend(&mut about.text, text);
        about.deprecated = gone.clone().or(about.deprecated.take());
    }

    fn parameter(&mut self, name: &str, entry: &ParameterEntry) -> Result<(), RuleFileError> {
        let index = self.parameter_id(name)?.index();
        let mut parameter = std::mem::take(&mut self.set.parameters[index]);
        self.about(&mut parameter.about, &entry.section, &entry.about, &entry.deprecated);
        amend(&mut parameter.value_type, &entry.value_type.as_deref().map(value_type).transpose()?);
        amend(&mut parameter.list, &entry.list);
        amend(&mut parameter.repeatable, &entry.repeatable);
        amend(&mut parameter.anywhere, &entry.anywhere);
        parameter.value = self.value_rules(parameter.value, entry.value_keys())?;
        if self.verify {
            consistency::parameter_value(parameter.value.as_deref(), parameter.value_type)?;
        }
        self.set.parameters[index] = parameter;
        Ok(())
    }

    fn property(&mut self, name: &str, entry: &PropertyEntry) -> Result<(), RuleFileError> {
        let index = self.property_id(name)?.index();
        let mut property = std::mem::take(&mut self.set.properties[index]);
        self.about(&mut property.about, &entry.section, &entry.about, &entry.deprecated);
        let (types, had) = (each(&entry.types, value_type)?, property.types.len());
        add_new(&mut property.types, types.iter().copied());
        if property.types.is_empty() {
            property.types.push(ValueType::Text);
        }
        amend(&mut property.explicit_type, &entry.explicit_type);
        amend(&mut property.list, &entry.list);
        amend(&mut property.anywhere, &entry.anywhere);
        if let Some(names) = &entry.parameters {
            add_new(
                property.parameters.get_or_insert_default(),
                each(names, |name| self.parameter_id(name))?,
            );
        }
        if let Some(parts) = &entry.parts {
            property.parts.clear();
            for part in parts {
                let value = self.value_rules(None, part.value_keys())?;
                property.parts.push(Part { name: part.name.clone(), optional: part.optional, value });
            }
        }
        if let Some(successor) = &entry.replaced_by {
            property.replaced_by = Some(self.property_id(successor)?);
        }
        property.placeholder = entry.placeholder.clone().or(property.placeholder);
        property.value = self.value_rules(property.value, entry.value_keys())?;
        if self.verify {
            consistency::property(entry, &types, &property, had)?;
        }
        self.set.properties[index] = property;
        Ok(())
    }

    fn component(&mut self, name: &str, entry: &ComponentEntry) -> Result<(), RuleFileError> {
        let index = self.component_id(name)?.index();
        let mut component = std::mem::take(&mut self.set.components[index]);
        self.about(&mut component.about, &entry.section, &entry.about, &entry.deprecated);
        amend(&mut component.extensible, &entry.extensible);
        amend(&mut component.any_property, &entry.any_property);
        amend(&mut component.any_order, &entry.any_order);
        add_new(&mut component.components, each(&entry.components, |name| self.component_id(name))?);
        for (names, cardinality) in [
            (&entry.required, Cardinality::Required),
            (&entry.optional, Cardinality::Optional),
            (&entry.repeatable, Cardinality::Repeatable),
        ] {
            for id in each(names, |name| self.property_id(name))? {
                component.cardinality[id.index()] = cardinality;
                component.required.retain(|&(other, _)| other != id);
                if cardinality == Cardinality::Required {
                    component.required.push((id, self.reference(&entry.section)));
                }
            }
        }
        self.set.components[index] = component;
        if self.verify { consistency::component(entry) } else { Ok(()) }
    }

    pub fn value_rules(
        &self,
        earlier: Option<Box<ValueRules>>,
        keys: ValueKeys<'_>,
    ) -> Result<Option<Box<ValueRules>>, RuleFileError> {
        let lists = keys.values.len() + keys.not_values.len() + keys.misspellings.0.len();
        let others =
            [keys.open.is_some(), keys.form.is_some(), keys.format.is_some(), keys.max_length.is_some()];
        if lists == 0
            && keys.min.or(keys.max).is_none()
            && keys.pattern.or(keys.not_pattern).is_none()
            && !others.contains(&true)
        {
            return Ok(earlier);
        }
        if self.verify {
            consistency::added_values(earlier.as_deref(), keys.values)?;
        }
        let mut rules = earlier.unwrap_or_default();
        rules.values.add(keys.values);
        rules.not_values.add(keys.not_values);
        rules.misspellings.extend_from_slice(&keys.misspellings.0);
        amend(&mut rules.open, &keys.open);
        (rules.min, rules.max) =
            (keys.min.map(Limit::number).or(rules.min), keys.max.map(Limit::number).or(rules.max));
        rules.has_duration_limit |=
            [keys.min, keys.max].iter().any(|it| matches!(it, Some(Limit::Duration(_))));
        rules.max_length = keys.max_length.map(|most| most as usize).or(rules.max_length);
        (rules.form, rules.format) = (keys.form.or(rules.form), keys.format.or(rules.format));
        rules.pattern = keys.pattern.map(|source| self.pattern(source)).transpose()?.or(rules.pattern);
        let not_pattern = keys.not_pattern.map(|source| self.pattern(source)).transpose()?;
        rules.not_pattern = not_pattern.map(Pattern::spanning_lines).or(rules.not_pattern);
        Ok(Some(rules))
    }

    pub fn pattern(&self, source: &str) -> Result<Pattern, RuleFileError> {
        let pattern = Pattern::new(source);
        // On its own too, since the anchors around it could close a stray parenthesis.
        if self.verify
            && let Some(error) = regex::Regex::new(source).err().or_else(|| pattern.compile().err().cloned())
        {
            let error = error.to_string();
            let cause = error.rsplit("error: ").next().unwrap_or_default();
            return Err(RuleFileError::new(
                source,
                format!("`{source}` is not a regular expression: {cause}"),
            ));
        }
        Ok(pattern)
    }

    pub fn rule(&self, name: &str) -> Result<Rule, RuleFileError> {
        let names = self.set.rule_names();
        self.set.rule_named(name).ok_or_else(|| {
            RuleFileError::unknown("rule", name, names).with_hint("declare a new one under `rules`")
        })
    }

    pub fn component_id(&self, name: &str) -> Result<ComponentId, RuleFileError> {
        find(&self.set.component_names, ("component", "components"), name).map(ComponentId)
    }

    pub fn property_id(&self, name: &str) -> Result<PropertyId, RuleFileError> {
        find(&self.set.property_names, ("property", "properties"), name).map(PropertyId)
    }

    pub fn parameter_id(&self, name: &str) -> Result<ParameterId, RuleFileError> {
        find(&self.set.parameter_names, ("parameter", "parameters"), name).map(ParameterId)
    }
}

fn find(table: &NameTable, (kind, section): (&str, &str), name: &str) -> Result<u16, RuleFileError> {
    let hint = || format!("define a new one under `{section}`");
    table.find(name).ok_or_else(|| RuleFileError::unknown(kind, name, table.names()).with_hint(&hint()))
}

pub(super) fn value_type(name: &str) -> Result<ValueType, RuleFileError> {
    ValueType::named(name).ok_or_else(|| {
        let names = ValueType::ALL.map(ValueType::name);
        RuleFileError::unknown("value type", name, names)
            .with_hint(&format!("the types are {}", names.join(", ")))
    })
}

pub(super) fn each<T>(
    names: &[String],
    find: impl Fn(&str) -> Result<T, RuleFileError>,
) -> Result<Vec<T>, RuleFileError> {
    names.iter().map(|name| find(name)).collect()
}
