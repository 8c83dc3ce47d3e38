//! From rule files to a [`RuleSet`]: loading, definitions and severities.

use super::definitions::{Pattern, ValueRules};
use super::embedded::{PROFILES, SPECIFICATIONS};
use super::file::{ComponentEntry, EngineOption, Level, ParameterEntry, PropertyEntry, RuleFile, ValueKeys};
use super::recipe::{Recipe, SetupError, unknown};
use super::set::UserRule;
use super::table::NameTable;
use super::{
    About, CATALOG, Cardinality, ComponentDefinition, ComponentId, ParameterDefinition, ParameterId, Part,
    PropertyDefinition, PropertyId, Rule, RuleSet, is_experimental, is_name, profile_names,
};
use crate::diagnostic::Severity;
use crate::value::ValueType;

const FORMAT_VERSION: u32 = 1;
/// Keeps every number within 16 bits.
const MOST_NAMES: usize = 10_000;

/// A mistake in a rule file, in words.
pub(super) type Mistake = String;

struct Loaded {
    name: String,
    file: RuleFile,
    built_in: bool,
}

pub(super) fn compile(recipe: Recipe) -> Result<RuleSet, SetupError> {
    let files = load(&recipe)?;
    let mut set = RuleSet {
        recipe,
        rscale_draft: false,
        components: Vec::new(),
        properties: Vec::new(),
        parameters: Vec::new(),
        types: Vec::new(),
        constraints: Vec::new(),
        component_names: ComponentId::table(),
        property_names: PropertyId::table(),
        parameter_names: ParameterId::table(),
        user_rules: Vec::new(),
        severities: CATALOG.iter().map(|page| page.severity).collect(),
        waivers: Default::default(),
    };
    let blame = |loaded: &Loaded, mistake| SetupError::new(format!("{}: {mistake}", loaded.name));
    // Names come first, so that a file may refer to what a later one defines.
    for loaded in &files {
        declare(&mut set, &loaded.file).map_err(|mistake| blame(loaded, mistake))?;
    }
    make_blank_definitions(&mut set);
    for loaded in &files {
        let spec = loaded.file.spec.as_deref();
        let mut compiler = Compiler { set: &mut set, spec, built_in: loaded.built_in };
        compiler.file(&loaded.file).map_err(|mistake| blame(loaded, mistake))?;
    }
    for property in set.properties.iter_mut().filter(|property| property.types.is_empty()) {
        property.types.push(ValueType::Text);
    }
    apply_choices(&mut set)?;
    Ok(set)
}

fn load(recipe: &Recipe) -> Result<Vec<Loaded>, SetupError> {
    let mut specifications = SPECIFICATIONS.to_vec();
    specifications.sort_by_key(|&(name, _)| (name != "rfc5545", name.starts_with("draft")));
    let mut files = specifications.into_iter().map(load_built_in).collect::<Result<Vec<_>, _>>()?;
    let mut own = Vec::new();
    for user in &recipe.files {
        let file = serde_yaml::from_str(user.yaml.trim_start_matches('\u{FEFF}'))
            .map_err(|error| SetupError::new(format!("{}: {error}", user.name)))?;
        own.push(Loaded { name: user.name.clone(), file, built_in: false });
    }
    for name in recipe.profiles.iter().chain(own.iter().flat_map(|loaded| &loaded.file.extends)) {
        load_profile(name, &mut files)?;
    }
    files.extend(own);
    Ok(files)
}

fn load_built_in((name, json): (&str, &str)) -> Result<Loaded, SetupError> {
    let file = serde_json::from_str(json).map_err(|error| SetupError::new(format!("{name}: {error}")))?;
    Ok(Loaded { name: name.to_owned(), file, built_in: true })
}

fn load_profile(name: &str, files: &mut Vec<Loaded>) -> Result<(), SetupError> {
    let Some(&profile) = PROFILES.iter().find(|&&(known, _)| known == name) else {
        return Err(SetupError::unknown("profile", name, profile_names()));
    };
    if !files[SPECIFICATIONS.len()..].iter().any(|loaded| loaded.name == name) {
        let loaded = load_built_in(profile)?;
        loaded.file.extends.iter().try_for_each(|base| load_profile(base, files))?;
        files.push(loaded);
    }
    Ok(())
}

fn declare(set: &mut RuleSet, file: &RuleFile) -> Result<(), Mistake> {
    if file.version != FORMAT_VERSION {
        return Err(format!(
            "version {} is not supported; this calint reads version {FORMAT_VERSION}",
            file.version
        ));
    }
    fn intern<T>(table: &mut NameTable, entries: &[(String, T)]) -> Result<(), Mistake> {
        for (name, _) in entries {
            if !is_name(name) {
                return Err(format!("`{name}` is not a name: use letters, digits and `-`"));
            }
            if usize::from(table.intern(name)) >= MOST_NAMES {
                return Err(format!("more than {MOST_NAMES} names are defined"));
            }
        }
        Ok(())
    }
    intern(&mut set.component_names, &file.components.0)?;
    intern(&mut set.property_names, &file.properties.0)?;
    intern(&mut set.parameter_names, &file.parameters.0)?;
    for (name, entry) in &file.rules.0 {
        if !is_name(name) || set.rule_named(name).is_some() || set.severities.len() >= MOST_NAMES {
            return Err(format!("`{name}` cannot be a new rule's name: it is taken, or not a name"));
        }
        set.severities.push(severity(entry.severity));
        set.user_rules.push(UserRule {
            name: name.clone(),
            finds: entry.finds.clone(),
            why: entry.why.clone().unwrap_or_default(),
            help: entry.help.clone().unwrap_or_default(),
            reference: entry.reference.clone().unwrap_or_default(),
        });
    }
    Ok(())
}

fn make_blank_definitions(set: &mut RuleSet) {
    fn abouts(table: &NameTable) -> impl Iterator<Item = About> {
        (0..table.len() as u16)
            .map(|number| About { name: table.name(number).to_owned(), ..About::default() })
    }
    set.parameters = abouts(&set.parameter_names)
        .map(|about| ParameterDefinition { about, ..Default::default() })
        .collect();
    set.properties = abouts(&set.property_names)
        .map(|about| {
            let experimental = is_experimental(&about.name);
            let parameters = (!experimental).then(Vec::new);
            PropertyDefinition { about, parameters, anywhere: experimental, ..Default::default() }
        })
        .collect();
    let cardinality = vec![Cardinality::Unlisted; set.properties.len()];
    set.components = abouts(&set.component_names)
        .map(|about| ComponentDefinition { about, cardinality: cardinality.clone(), ..Default::default() })
        .collect();
}

fn severity(level: Level) -> Option<Severity> {
    match level {
        Level::Error => Some(Severity::Error),
        Level::Warning => Some(Severity::Warning),
        Level::Info => Some(Severity::Info),
        Level::Off => None,
    }
}

/// The recipe's own choices of rules, which outrank every file's.
fn apply_choices(set: &mut RuleSet) -> Result<(), SetupError> {
    let find = |name: &str| {
        let names = set.all_rules().map(|rule| set.info(rule).name);
        set.rule_named(name).ok_or_else(|| SetupError::unknown("rule", name, names))
    };
    let mut severities = set.severities.clone();
    for (name, severity) in &set.recipe.severities {
        severities[usize::from(find(name)?.0)] = *severity;
    }
    if let Some(selected) = &set.recipe.select {
        let before = std::mem::replace(&mut severities, vec![None; set.severities.len()]);
        for name in selected {
            let index = usize::from(find(name)?.0);
            let chosen = set.recipe.severities.iter().any(|(other, _)| other == name);
            severities[index] = before[index].or((!chosen).then_some(Severity::Warning));
        }
    }
    let mut waivers: foldhash::HashMap<String, Vec<Rule>> = Default::default();
    for (name, uid) in &set.recipe.waivers {
        waivers.entry(uid.clone()).or_default().push(find(name)?);
    }
    (set.severities, set.waivers) = (severities, waivers);
    Ok(())
}

/// Adds one file to the set.
pub(super) struct Compiler<'c> {
    pub set: &'c mut RuleSet,
    spec: Option<&'c str>,
    built_in: bool,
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
    fn file(&mut self, file: &RuleFile) -> Result<(), Mistake> {
        for (name, level) in &file.severity.0 {
            let rule = self.rule(name)?;
            self.set.severities[usize::from(rule.0)] = severity(*level);
        }
        for option in &file.options {
            match option {
                EngineOption::RscaleDraft => self.set.rscale_draft = true,
            }
        }
        for (name, entry) in &file.types.0 {
            let mut about = About { name: name.to_ascii_uppercase(), ..About::default() };
            self.about(&mut about, &entry.section, &entry.about, &None);
            self.set.types.push((value_type(name)?, about));
        }
        file.parameters.0.iter().try_for_each(|(name, entry)| self.parameter(name, entry))?;
        file.properties.0.iter().try_for_each(|(name, entry)| self.property(name, entry))?;
        file.components.0.iter().try_for_each(|(name, entry)| self.component(name, entry))?;
        file.constraints.iter().try_for_each(|entry| self.constraint(entry))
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

    fn parameter(&mut self, name: &str, entry: &ParameterEntry) -> Result<(), Mistake> {
        let index = self.parameter_id(name)?.index();
        let mut parameter = std::mem::take(&mut self.set.parameters[index]);
        self.about(&mut parameter.about, &entry.section, &entry.about, &entry.deprecated);
        amend(&mut parameter.value_type, &entry.value_type.as_deref().map(value_type).transpose()?);
        amend(&mut parameter.list, &entry.list);
        amend(&mut parameter.repeatable, &entry.repeatable);
        amend(&mut parameter.anywhere, &entry.anywhere);
        parameter.value = self.value_rules(parameter.value, entry.value_keys())?;
        self.set.parameters[index] = parameter;
        Ok(())
    }

    fn property(&mut self, name: &str, entry: &PropertyEntry) -> Result<(), Mistake> {
        let index = self.property_id(name)?.index();
        let mut property = std::mem::take(&mut self.set.properties[index]);
        self.about(&mut property.about, &entry.section, &entry.about, &entry.deprecated);
        add_new(&mut property.types, each(&entry.types, value_type)?);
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
        self.set.properties[index] = property;
        Ok(())
    }

    fn component(&mut self, name: &str, entry: &ComponentEntry) -> Result<(), Mistake> {
        let index = self.component_id(name)?.index();
        let mut component = std::mem::take(&mut self.set.components[index]);
        self.about(&mut component.about, &entry.section, &entry.about, &entry.deprecated);
        amend(&mut component.extensible, &entry.extensible);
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
        Ok(())
    }

    pub fn value_rules(
        &self,
        earlier: Option<Box<ValueRules>>,
        keys: ValueKeys<'_>,
    ) -> Result<Option<Box<ValueRules>>, Mistake> {
        let lists = keys.values.len() + keys.not_values.len() + keys.misspellings.0.len();
        let others = [keys.open.is_some(), keys.form.is_some(), keys.format.is_some()];
        if lists == 0
            && keys.min.or(keys.max).is_none()
            && keys.pattern.or(keys.not_pattern).is_none()
            && !others.contains(&true)
        {
            return Ok(earlier);
        }
        let mut rules = earlier.unwrap_or_default();
        let new: Vec<_> = keys.values.iter().filter(|value| !rules.values.contains(value)).cloned().collect();
        rules.values.extend(new);
        rules.not_values.extend_from_slice(keys.not_values);
        rules.misspellings.extend_from_slice(&keys.misspellings.0);
        amend(&mut rules.open, &keys.open);
        (rules.min, rules.max) = (keys.min.or(rules.min), keys.max.or(rules.max));
        (rules.form, rules.format) = (keys.form.or(rules.form), keys.format.or(rules.format));
        rules.pattern = keys.pattern.map(|source| self.pattern(source)).transpose()?.or(rules.pattern);
        rules.not_pattern =
            keys.not_pattern.map(|source| self.pattern(source)).transpose()?.or(rules.not_pattern);
        Ok(Some(rules))
    }

    pub fn pattern(&self, source: &str) -> Result<Pattern, Mistake> {
        let pattern = Pattern::new(source);
        if (!self.built_in || cfg!(test))
            && let Err(error) = pattern.compile()
        {
            return Err(format!("`{source}` is not a regular expression: {error}"));
        }
        Ok(pattern)
    }

    pub fn rule(&self, name: &str) -> Result<Rule, Mistake> {
        let names = self.set.all_rules().map(|rule| self.set.info(rule).name);
        self.set.rule_named(name).ok_or_else(|| unknown("rule", name, names))
    }

    pub fn component_id(&self, name: &str) -> Result<ComponentId, Mistake> {
        find(&self.set.component_names, "component", name).map(ComponentId)
    }

    pub fn property_id(&self, name: &str) -> Result<PropertyId, Mistake> {
        find(&self.set.property_names, "property", name).map(PropertyId)
    }

    pub fn parameter_id(&self, name: &str) -> Result<ParameterId, Mistake> {
        find(&self.set.parameter_names, "parameter", name).map(ParameterId)
    }
}

fn find(table: &NameTable, kind: &str, name: &str) -> Result<u16, Mistake> {
    table
        .find(name)
        .ok_or_else(|| unknown(kind, name, (0..table.len() as u16).map(|number| table.name(number))))
}

pub(super) fn value_type(name: &str) -> Result<ValueType, Mistake> {
    ValueType::named(name).ok_or_else(|| unknown("value type", name, ValueType::ALL.map(ValueType::name)))
}

pub(super) fn each<T>(
    names: &[String],
    find: impl Fn(&str) -> Result<T, Mistake>,
) -> Result<Vec<T>, Mistake> {
    names.iter().map(|name| find(name)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_file_compiles() {
        let profiles = profile_names().map(str::to_owned).collect();
        let set = compile(Recipe { profiles, ..Recipe::default() }).unwrap();
        assert!(
            set.property_id("dtstart").is_some_and(|id| set.property(id).types[0] == ValueType::DateTime)
        );
    }
}
