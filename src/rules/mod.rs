//! Rule files, and the tables that they compile to. docs/rule-files.md describes the language.

mod audience;
mod compile;
mod compile_constraint;
mod compile_definition;
mod compile_time;
mod consistency;
mod constraint;
mod definitions;
mod error;
mod example;
mod file;
mod file_time;
mod load;
mod locate;
mod name_list;
mod recipe;
mod set;
mod table;
mod time_assertion;
mod tokens;
mod yaml;

pub(crate) use constraint::{Assertion, Condition, Constraint, Member, Scope, Subject, Test};
pub(crate) use definitions::{
    About, Cardinality, ComponentDefinition, Form, Format, PropertyDefinition, ValueRules,
};
pub(crate) use example::readable;
pub(crate) use file::Level;
pub use recipe::SetupError;
pub(crate) use recipe::{DatabaseId, Recipe, UserFile};
pub(crate) use set::RuleSet;
pub(crate) use time_assertion::{Hours, TimeAssertion};
pub(crate) use tokens::Tokens;
pub(crate) use yaml::{error_at_word, parse_yaml};

mod embedded {
    include!(concat!(env!("OUT_DIR"), "/rule_files.rs"));
}

/// The `about` line of a built-in profile.
pub(crate) fn profile_purpose(name: &str) -> String {
    let yaml = embedded::PROFILES.iter().find(|profile| profile.0 == name).map_or("", |profile| profile.1);
    let file: Option<serde_yaml::Value> = serde_yaml::from_str(yaml).ok();
    file.and_then(|file| Some(file["about"].as_str()?.to_owned())).unwrap_or_default()
}

pub(crate) fn profile_names() -> impl Iterator<Item = &'static str> {
    embedded::PROFILES.iter().map(|&(name, _)| name)
}
