//! `--show-files` and `--show-settings`: what would be checked, and how.

use std::io::{self, Write};
use std::path::Path;

use super::arguments::Arguments;
use super::discover::{self, Target};
use crate::base::clean::{clean, clean_name};
use crate::cli::console::Console;
use crate::cli::outcome::{Failure, Status};
use crate::config::paths::relative;
use crate::config::{Resolver, Settings, unreadable};
use crate::report::reference::level;
use crate::rules::RuleSet;
use crate::time::zone::database::Database;

pub(super) fn run(
    arguments: &Arguments,
    resolver: &std::sync::Arc<Resolver>,
    console: &Console,
) -> Result<Status, Failure> {
    let mut targets: Vec<Target> = discover::targets(arguments.origins()?, arguments, resolver).collect();
    targets.sort_by_cached_key(Target::order);
    let mut listed = Vec::new();
    for target in &mut targets {
        target.failure.take().map_or(Ok(()), Err)?;
        if let Some(Err(error)) = target.origin.path().map(Path::metadata) {
            return Err(Failure::about(target.origin.name(), unreadable(&error)));
        }
        let path = arguments.path_of(&target.origin);
        listed.push((target.origin.name(), path, resolver.settings(path)?));
    }
    if listed.is_empty() {
        console.warning(discover::nothing_found());
    }
    console.results(|out, _| {
        listed.iter().try_for_each(|(name, path, settings)| {
            writeln!(out, "{}", clean_name(name))?;
            if arguments.show_settings {
                write_settings(out, *path, settings, arguments, resolver)
            } else {
                Ok(())
            }
        })
    })?;
    Ok(Status::Passed)
}

fn write_settings(
    out: &mut dyn Write,
    path: Option<&Path>,
    settings: &Settings,
    arguments: &Arguments,
    resolver: &Resolver,
) -> io::Result<()> {
    let Settings { linter, config, encoding } = settings;
    let (rules, standard) = (&linter.rules, RuleSet::standard());
    let overrides = path.map(|path| config.overrides_for(&resolver.absolute(path))).unwrap_or_default();
    let changed = rules.all_rules().filter(|&rule| {
        standard
            .rule_named(rules.info(rule).name)
            .is_none_or(|same| standard.severity(same) != rules.severity(rule))
    });
    let severities = changed.map(|rule| format!("{}={}", rules.info(rule).name, level(rules, rule)));
    let file =
        config.path.as_ref().map_or("none".to_owned(), |file| relative(resolver.working_folder(), file));
    let rows: [(&str, Vec<String>); 11] = [
        ("configuration", vec![file]),
        ("overrides", overrides.iter().map(|index| (index + 1).to_string()).collect()),
        ("profiles", rules.recipe.profiles.clone()),
        ("rule files", rules.recipe.files.iter().map(|file| file.name.clone()).collect()),
        ("changed severities", severities.collect()),
        ("waivers", rules.recipe.waivers.iter().map(|(rule, uid)| format!("{rule} for {uid}")).collect()),
        ("supported RSCALE", rules.recipe.supported_rscale.clone().unwrap_or_default()),
        ("encoding", encoding.iter().map(|encoding| encoding.name().to_owned()).collect()),
        ("time zones", Vec::from_iter(rules.recipe.tzdb.map(|_| Database::of(rules).release()))),
        (
            "baseline",
            Vec::from_iter(
                arguments
                    .baseline_for(config)
                    .map(|path| relative(resolver.working_folder(), &resolver.absolute(path))),
            ),
        ),
        ("fails on", vec![arguments.failing(config).as_str().to_owned()]),
    ];
    rows.iter()
        .filter(|(_, values)| !values.is_empty())
        .try_for_each(|(name, values)| writeln!(out, "  {name}: {}", clean(&values.join(", "))))
}
