//! From rule files to a [`RuleSet`]: names first, then each file's entries, then severities.

use std::sync::{Arc, OnceLock};

use super::audience::{Audience, is_about_readers};
use super::compile_definition::Compiler;
use super::definitions::{About, Cardinality, ComponentDefinition, ParameterDefinition, PropertyDefinition};
use super::error::{RuleFileError, refuse_if};
use super::file::{Entries, RuleFile};
use super::load::load;
use super::recipe::{Recipe, SetupError};
use super::set::{RuleSet, UserRule};
use super::table::NameTable;
use crate::base::closest;
use crate::base::limits::DEFINED_NAMES;
use crate::base::names::{is_experimental, is_name};
use crate::catalog::{CATALOG, Rule, Severities, Severity};
use crate::model::{ComponentId, ParameterId, PropertyId};
use crate::value::ValueType;

impl RuleSet {
    pub fn new(recipe: Recipe) -> Result<Self, SetupError> {
        compile(recipe)
    }

    /// The specifications, and no profile.
    pub fn standard() -> Arc<Self> {
        static STANDARD: OnceLock<Arc<RuleSet>> = OnceLock::new();
        let compile =
            || Arc::new(Self::new(Recipe::default()).expect("tests compile the built-in rule files"));
        Arc::clone(STANDARD.get_or_init(compile))
    }
}

fn compile(recipe: Recipe) -> Result<RuleSet, SetupError> {
    let files = load(&recipe)?;
    let mut set = RuleSet {
        recipe,
        rscale_draft: false,
        audience: Audience::DEFAULT,
        components: Vec::new(),
        properties: Vec::new(),
        parameters: Vec::new(),
        types: Vec::new(),
        constraints: Vec::with_capacity(files.iter().map(|loaded| loaded.file.constraints.len()).sum()),
        zone_references: Vec::new(),
        component_names: NameTable::starting_with(ComponentId::KNOWN),
        property_names: NameTable::starting_with(PropertyId::KNOWN),
        parameter_names: NameTable::starting_with(ParameterId::KNOWN),
        user_rules: Vec::new(),
        severities: Severities {
            levels: CATALOG.iter().map(|page| page.severity).collect(),
            ..Severities::default()
        },
        shared_names: Default::default(),
    };
    // Names come first, so that a file may refer to what a later one defines.
    for loaded in &files {
        declare(&mut set, &loaded.file, loaded.yaml.is_some()).map_err(|error| loaded.error_at(error))?;
    }
    make_blank_definitions(&mut set);
    for loaded in &files {
        let spec = loaded.file.spec.as_deref();
        let mut compiler = Compiler { set: &mut set, spec, verify: loaded.yaml.is_some() || cfg!(test) };
        compiler.file(&loaded.file).map_err(|error| loaded.error_at(error))?;
    }
    for property in set.properties.iter_mut().filter(|property| property.types.is_empty()) {
        property.types.push(ValueType::Text);
    }
    let properties = (0..).map(PropertyId).zip(&set.properties);
    set.zone_references = properties.filter(|(_, it)| it.names_zone()).map(|(id, _)| id).collect();
    apply_choices(&mut set)?;
    let in_files = files.iter().filter(|loaded| loaded.yaml.is_some()).flat_map(|it| &it.file.severity.0);
    let named = in_files.map(|(name, _)| name).chain(set.recipe.severities.iter().map(|(name, _)| name));
    let named = named.chain(set.recipe.select.iter().flatten());
    set.severities.configured = named.filter_map(|name| set.rule_named(name)).collect();
    set.audience = set.audience.settled(set.recipe.readers.as_deref(), &set.severities)?;
    put_errors_first(&mut set);
    Ok(set)
}

fn declare(set: &mut RuleSet, file: &RuleFile, is_users: bool) -> Result<(), RuleFileError> {
    const NOT_A_NAME: &str = "is not a name: use letters, digits and `-`";
    fn too_many() -> String {
        format!("is one name too many; calint takes {DEFINED_NAMES} of each kind, with its own")
    }
    fn intern<T>(table: &mut NameTable, section: &str, entries: &Entries<T>) -> Result<(), RuleFileError> {
        entries.each(section, |name, _| {
            refuse_if(!is_name(name), name, NOT_A_NAME)?;
            refuse_if(usize::from(table.intern(name)) >= DEFINED_NAMES, name, &too_many())
        })
    }
    if is_users {
        file.components.each("components", |name, entry| {
            near_miss(&set.component_names, "component", name, &entry.about)
        })?;
        file.properties.each("properties", |name, entry| {
            near_miss(&set.property_names, "property", name, &entry.about)
        })?;
        file.parameters.each("parameters", |name, entry| {
            near_miss(&set.parameter_names, "parameter", name, &entry.about)
        })?;
    }
    intern(&mut set.component_names, "components", &file.components)?;
    intern(&mut set.property_names, "properties", &file.properties)?;
    intern(&mut set.parameter_names, "parameters", &file.parameters)?;
    file.rules.each("rules", |name, entry| {
        refuse_if(!is_name(name), name, NOT_A_NAME)?;
        refuse_if(set.severities.levels.len() >= DEFINED_NAMES, name, &too_many())?;
        refuse_if(set.rule_named(name).is_some(), name, "is a rule already; change it under `severity`")?;
        set.severities.levels.push(entry.severity.severity());
        set.user_rules.push(UserRule {
            name: name.to_owned(),
            finds: entry.finds.clone(),
            why: entry.why.clone().unwrap_or_default(),
            help: entry.help.clone().unwrap_or_default(),
            reference: entry.reference.clone().unwrap_or_default(),
        });
        Ok(())
    })
}

/// A misspelt name would define something new, and leave what was meant unchecked. An `about` or an
/// `X-` shows that a name is new on purpose.
fn near_miss(table: &NameTable, kind: &str, name: &str, about: &Option<String>) -> Result<(), RuleFileError> {
    let is_suspect = table.find(name).is_none() && !is_experimental(name) && about.is_none();
    match closest(name, table.names()).filter(|_| is_suspect) {
        Some(near) => {
            let message =
                format!("unknown {kind} `{name}`; did you mean `{near}`? If it is new, give it an `about`");
            Err(RuleFileError::new(name, message))
        }
        None => Ok(()),
    }
}

fn make_blank_definitions(set: &mut RuleSet) {
    fn abouts(table: &NameTable) -> impl Iterator<Item = About> {
        table.names().map(|name| About { name: name.to_owned(), ..About::default() })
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

/// A name is reported once, so a warning about it must not get in before an error.
fn put_errors_first(set: &mut RuleSet) {
    let is_lesser = |rule| set.severity(rule) != Some(Severity::Error);
    let lesser: Vec<bool> =
        set.constraints.iter().map(|constraint| constraint.rule.is_some_and(is_lesser)).collect();
    for component in &mut set.components {
        component.constraints.sort_by_key(|&index| lesser[index]);
    }
}

/// The recipe's own choices of rules, which outrank every file's.
fn apply_choices(set: &mut RuleSet) -> Result<(), SetupError> {
    let find = |name: &str| {
        let names = set.rule_names();
        set.rule_named(name).ok_or_else(|| SetupError::unknown("rule", name, names))
    };
    let mut severities = set.severities.levels.clone();
    for (name, severity) in &set.recipe.severities {
        severities[usize::from(find(name)?.0)] = *severity;
    }
    if let Some(selected) = &set.recipe.select {
        let before = std::mem::replace(&mut severities, vec![None; set.severities.levels.len()]);
        for name in selected {
            let index = usize::from(find(name)?.0);
            let chosen = set.recipe.severities.iter().any(|(other, _)| other == name);
            // Such a rule is off in most of its forms.
            let is_on =
                |level: &Severity| chosen || *level > Severity::Info || !is_about_readers(Rule(index as u16));
            severities[index] = before[index].filter(is_on).or((!chosen).then_some(Severity::Warning));
        }
    }
    let mut waivers: foldhash::HashMap<String, Vec<Rule>> = Default::default();
    for (name, uid) in &set.recipe.waivers {
        waivers.entry(uid.clone()).or_default().push(find(name)?);
    }
    (set.severities.levels, set.severities.waivers) = (severities, waivers);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::profile_names;

    #[test]
    fn every_built_in_file_compiles() {
        let profiles = profile_names().map(str::to_owned).collect();
        let set = compile(Recipe { profiles, ..Recipe::default() }).unwrap();
        assert!(
            set.property_id("dtstart").is_some_and(|id| set.property(id).types[0] == ValueType::DateTime)
        );
    }
}
