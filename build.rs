//! Turns `rules/` into forms that cost nothing at start-up: the catalog and the readers' data into
//! constants, and each rule file into JSON, which parses many times faster than YAML.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs};

use serde::Deserialize;
use serde::de::DeserializeOwned;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    severity: String,
    finds: String,
    why: String,
    help: String,
    reference: String,
    fix: Option<String>,
    example: Example,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Example {
    frame: Option<String>,
    profile: Option<String>,
    constraint: Option<String>,
    bad: String,
    good: String,
}

/// What the binary needs of `rules/readers/measured.json`.
#[derive(Deserialize)]
struct Measured {
    version: u32,
    viewer: String,
    readers: Vec<Reader>,
    forms: Vec<Form>,
}

#[derive(Deserialize)]
struct Reader {
    name: String,
    title: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Form {
    rule: String,
    form: String,
    about: String,
    named: bool,
    literal: bool,
    patterns: BTreeMap<String, String>,
    verdicts: BTreeMap<String, Vec<String>>,
}

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=rules");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("catalog.rs"), catalog()?)?;
    let files = embed("SPECIFICATIONS", "rules")? + &embed("PROFILES", "rules/profiles")?;
    fs::write(out.join("rule_files.rs"), files)?;
    let measured: Measured = serde_json::from_str(&fs::read_to_string("rules/readers/measured.json")?)?;
    if measured.version != 1 {
        return Err("rules/readers/measured.json has an unknown version".into());
    }
    fs::write(out.join("readers.rs"), readers(&measured)?)?;
    fs::write(out.join("forms.rs"), forms(measured)?)?;
    Ok(())
}

/// The folder's YAML files by stem, in name order.
fn load<T: DeserializeOwned>(folder: &str) -> Result<BTreeMap<String, T>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(Path::new(folder))? {
        let path = entry?.path();
        if let (Some(stem), Some("yaml")) = (path.file_stem(), path.extension().and_then(|e| e.to_str())) {
            // Going through `Value` refuses repeated keys, which a plain map would swallow.
            let parsed = serde_yaml::from_str::<serde_yaml::Value>(&fs::read_to_string(&path)?)
                .and_then(serde_yaml::from_value)
                .map_err(|error| format!("{}: {error}", path.display()))?;
            files.insert(stem.to_string_lossy().into_owned(), parsed);
        }
    }
    Ok(files)
}

fn embed(constant: &str, folder: &str) -> Result<String> {
    let mut code = format!("pub(crate) static {constant}: &[(&str, &str)] = &[\n");
    for (name, content) in load::<serde_json::Value>(folder)? {
        writeln!(code, "({name:?}, {:?}),", content.to_string())?;
    }
    Ok(code + "];\n")
}

fn catalog() -> Result<String> {
    let mut rules = BTreeMap::new();
    for (group, entries) in load::<BTreeMap<String, Entry>>("rules/catalog")? {
        for (name, entry) in entries {
            if rules.insert(name.clone(), (group.clone(), entry)).is_some() {
                return Err(format!("the rule {name} is in the catalog twice").into());
            }
        }
    }
    // Rules that only rule files report have no use for their constant.
    let mut constants = String::from("#[allow(dead_code)]\nimpl Rule {\n");
    let mut pages = String::from("pub(crate) static CATALOG: &[Page] = &[\n");
    for (index, (name, (group, entry))) in rules.iter().enumerate() {
        let constant = constant(name);
        writeln!(constants, "pub(crate) const {constant}: Rule = Rule({index});")?;
        let severity = match entry.severity.as_str() {
            "error" => "Some(Severity::Error)",
            "warning" => "Some(Severity::Warning)",
            "info" => "Some(Severity::Info)",
            "off" => "None",
            other => return Err(format!("{name}: unknown severity {other}").into()),
        };
        let Entry { finds, why, help, reference, fix, example, .. } = entry;
        let Example { frame, profile, constraint, bad, good } = example;
        let frame = frame.as_deref().unwrap_or("event");
        writeln!(
            pages,
            "Page {{ name: {name:?}, group: {group:?}, severity: {severity}, finds: {finds:?}, \
             why: {why:?}, help: {help:?}, reference: {reference:?}, fix: {fix:?}, \
             example: Example {{ frame: {frame:?}, profile: {profile:?}, constraint: {constraint:?}, \
             bad: {bad:?}, good: {good:?} }} }},"
        )?;
    }
    Ok(constants + "}\n" + &pages + "];\n")
}

fn constant(rule: &str) -> String {
    rule.to_uppercase().replace('-', "_")
}

fn variant(word: &str) -> String {
    word[..1].to_uppercase() + &word[1..]
}

fn readers(measured: &Measured) -> Result<String> {
    let mut code = format!("pub(crate) const VIEWER_ZONE: &str = {:?};\n", measured.viewer);
    code += "pub(crate) const READERS: &[Reader] = &[\n";
    for Reader { name, title } in &measured.readers {
        writeln!(code, "Reader {{ name: {name:?}, title: {title:?} }},")?;
    }
    Ok(code + "];\n")
}

fn forms(Measured { readers, mut forms, .. }: Measured) -> Result<String> {
    forms.retain(|form| form.rule != "ordinary");
    forms.sort_by(|a, b| a.rule.cmp(&b.rule));
    let (mut statics, mut list) = (String::new(), String::from("static FORMS: &[Form] = &[\n"));
    for (index, form) in forms.iter().enumerate() {
        let verdict = |reader: &Reader| {
            let Some(effects) = form.verdicts.get(&reader.name) else { return "None".to_owned() };
            format!(
                "Some(&[{}])",
                Vec::from_iter(effects.iter().map(|it| format!("Effect::{}", variant(it)))).join(", ")
            )
        };
        let mut patterns = "None".to_owned();
        if !form.named {
            let own = form_patterns(form);
            writeln!(statics, "static PATTERNS_{index}: [Pattern; {}] = [{}];", own.len(), own.join(", "))?;
            patterns = format!("Some(&PATTERNS_{index})");
        }
        let Form { form: name, about, literal, .. } = form;
        let (rule, verdicts) = (constant(&form.rule), Vec::from_iter(readers.iter().map(verdict)).join(", "));
        writeln!(
            list,
            "Form {{ rule: Rule::{rule}, name: {name:?}, about: {about:?}, is_literal: {literal}, \
             patterns: {patterns}, verdicts: [{verdicts}] }},"
        )?;
    }
    Ok(statics + &list + "];\n")
}

fn form_patterns(form: &Form) -> Vec<String> {
    let mut patterns = form.patterns.clone();
    if patterns.entry("in".to_owned()).or_insert_with(|| "VEVENT".to_owned()) == "any" {
        patterns.remove("in");
    }
    patterns
        .iter()
        .map(|(subject, source)| format!("Pattern::new(Subject::{}, {source:?})", variant(subject)))
        .collect()
}
