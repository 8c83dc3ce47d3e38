//! The floors of docs/architecture.md, held by reading the paths that each source file names.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Lowest first. A module may use only those before it.
const FLOORS: &[&[&str]] = &[
    &["base", "civil"],
    &["catalog", "readers", "diagnostic"],
    &["source", "model"],
    &["value", "rules", "time"],
    &["read", "write", "edit"],
    &["check", "expand", "compare", "schema"],
    &["engine"],
    &["report", "config", "lsp"],
    &["cli", "web"],
    &["invariants"],
];

/// A path from the crate's root, such as `["check", "zones"]`.
type Module = Vec<String>;
/// For each file, the files that it names.
type Imports = BTreeMap<Module, BTreeSet<Module>>;

fn read_sources(folder: &Path, parent: &[String], sources: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let child = [parent, &[stem.to_owned()]].concat();
        if path.is_dir() {
            read_sources(&path, &child, sources);
        } else if path.extension().is_some_and(|it| it == "rs") && !["lib", "main", "tests"].contains(&stem) {
            let module = if stem == "mod" { parent.to_vec() } else { child };
            sources.insert(module, fs::read_to_string(&path).unwrap());
        }
    }
}

/// Every path of several segments, with `a::{b, c}` spelt out. Unit tests may use any floor.
fn collect_paths(tokens: TokenStream, prefix: &[String], paths: &mut Vec<Module>) {
    let (mut path, mut continues, mut previous) = (prefix.to_vec(), !prefix.is_empty(), String::new());
    for token in tokens {
        let word = token.to_string();
        match token {
            TokenTree::Punct(_) if word == ":" => continues = previous == ":",
            TokenTree::Ident(_) if continues => path.push(word.clone()),
            TokenTree::Group(list) if continues && list.delimiter() == Delimiter::Brace => {
                collect_paths(list.stream(), &std::mem::take(&mut path), paths);
            }
            other => {
                paths.extend((path.len() > 1).then(|| path.clone()));
                continues = !prefix.is_empty() && word == ",";
                path = if continues { prefix.to_vec() } else { Vec::new() };
                match other {
                    TokenTree::Ident(_) => path.push(word.clone()),
                    TokenTree::Group(group) if !["pub", "tests"].contains(&previous.as_str()) => {
                        collect_paths(group.stream(), &[], paths);
                    }
                    _ => {}
                }
            }
        }
        continues &= word == ":" || word == ",";
        previous = word;
    }
    paths.extend((path.len() > 1).then_some(path));
}

/// The file that a path in `module` leads to. `None` for other crates, and for names in scope.
fn target(module: &Module, path: &[String], sources: &BTreeMap<Module, String>) -> Option<Module> {
    let supers = path.iter().take_while(|segment| *segment == "super").count();
    let whole = match path[0].as_str() {
        "crate" => path[1..].to_vec(),
        "self" => [module, &path[1..]].concat(),
        _ => [&module[..module.len() - supers], &path[supers..]].concat(),
    };
    let known = (1..=whole.len()).rev().find(|&length| sources.contains_key(&whole[..length]));
    Some(whole[..known.unwrap_or(0)].to_vec()).filter(|file| file != module)
}

fn imports(sources: &BTreeMap<Module, String>) -> Imports {
    let of_file = |(module, text): (&Module, &String)| {
        let mut paths = Vec::new();
        collect_paths(text.parse().unwrap(), &[], &mut paths);
        (module.clone(), paths.iter().filter_map(|path| target(module, path, sources)).collect())
    };
    sources.iter().map(of_file).collect()
}

/// The crate's root offers names from every floor, so it ranks above them all.
fn rank(module: &Module) -> usize {
    let Some(top) = module.first() else { return usize::MAX };
    FLOORS.concat().iter().position(|name| name == top).unwrap_or_else(|| panic!("{top} is on no floor"))
}

fn upward(imports: &Imports) -> Vec<String> {
    let all = imports.iter().flat_map(|(from, targets)| targets.iter().map(move |to| (from, to)));
    all.filter(|(from, to)| rank(to) > rank(from))
        .map(|(from, to)| format!("{} -> {}", from.join("::"), to.join("::")))
        .collect()
}

/// Imports among the entries of each folder, where a subfolder counts as one and `mod.rs` as another.
fn among_neighbours(imports: &Imports) -> Imports {
    let mut graph = Imports::new();
    for (from, to) in imports.iter().flat_map(|(from, targets)| targets.iter().map(move |to| (from, to))) {
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let entry = |module: &Module| {
            [&module[..shared], &[module.get(shared).map_or("mod", String::as_str).to_owned()]].concat()
        };
        graph.entry(entry(from)).or_default().insert(entry(to));
    }
    graph
}

/// What is left once all that leads into no circle, or that no circle leads to, is taken away.
fn circles(imports: &Imports) -> Vec<String> {
    let mut graph = among_neighbours(imports);
    loop {
        let before = graph.clone();
        graph.values_mut().for_each(|targets| targets.retain(|to| before.contains_key(to)));
        graph.retain(|from, targets| !targets.is_empty() && before.values().any(|it| it.contains(from)));
        if graph == before {
            break;
        }
    }
    let names =
        |targets: &BTreeSet<Module>| Vec::from_iter(targets.iter().map(|to| &*to[to.len() - 1])).join(", ");
    graph.iter().map(|(from, targets)| format!("{} -> {}", from.join("::"), names(targets))).collect()
}

fn imports_of_calint() -> Imports {
    let mut sources = BTreeMap::new();
    read_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut sources);
    imports(&sources)
}

#[test]
fn no_import_points_up() {
    let found = upward(&imports_of_calint());
    assert!(found.is_empty(), "these imports point to a higher floor:\n{}", found.join("\n"));
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let found = circles(&imports_of_calint());
    assert!(found.is_empty(), "give what these share a file of its own:\n{}", found.join("\n"));
}

#[test]
fn a_wrong_import_is_seen_however_it_is_written() {
    let with = |text: &str| {
        let files = [("base", ""), ("base/a", text), ("base/b", "use super::a::A;"), ("cli", "")];
        imports(
            &files.map(|(path, text)| (path.split('/').map(str::to_owned).collect(), text.to_owned())).into(),
        )
    };
    for text in
        ["use crate::{base::b::B, cli::X};", "fn f() { g(crate::cli::x()) }", "use super::super::cli;"]
    {
        assert_eq!(upward(&with(text)), ["base::a -> cli"], "{text}");
    }
    assert_eq!(upward(&with("use crate::Linter;")), ["base::a -> "]);
    assert_eq!(circles(&with("use super::{b::B};")), ["base::a -> b", "base::b -> a"]);
    let harmless =
        with("// crate::cli::X\nconst T: &str = \"super::b::B\"; mod tests { use crate::cli::X; }");
    assert_eq!((upward(&harmless), circles(&harmless)), (vec![], vec![]));
}
