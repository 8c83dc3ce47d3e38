//! The baseline of today's faults, and the configurations that name it and exclude templates.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::plan::Plan;
use crate::cli::check::{Surveyed, any_fails_despite, baseline_text};
use crate::cli::outcome::Failure;
use crate::config::paths::relative;
use crate::config::{FILE_NAMES, amend};
use crate::report::counted;

const BASELINE: &str = "calint-baseline.json";

pub(super) fn plan(plan: &mut Plan, top: &Path, inputs: &[Surveyed]) -> Result<(), Failure> {
    // Only the nearest configuration applies to a file, so each needs its own settings.
    let mut by_configuration: BTreeMap<PathBuf, Vec<&Surveyed>> = BTreeMap::new();
    for input in inputs {
        let path = input.config.path.clone().unwrap_or_else(|| top.join(FILE_NAMES[0]));
        by_configuration.entry(path).or_default().push(input);
    }
    let mut by_baseline: BTreeMap<PathBuf, Vec<&Surveyed>> = BTreeMap::new();
    for (path, inputs) in by_configuration {
        let named = inputs[0].config.baseline.clone();
        if named.is_none() {
            name_baseline(plan, &path, &top.join(BASELINE));
        }
        let (templates, calendars): (Vec<_>, Vec<_>) =
            inputs.into_iter().partition(|input| input.is_template);
        exclude(plan, &path, &templates);
        by_baseline.entry(named.unwrap_or_else(|| top.join(BASELINE))).or_default().extend(calendars);
    }
    by_baseline.iter().try_for_each(|(path, calendars)| baseline(plan, path, top, calendars))
}

fn way_from(configuration: &Path, to: &Path) -> String {
    relative(configuration.parent().unwrap_or(configuration), to)
}

fn name_baseline(plan: &mut Plan, configuration: &Path, baseline: &Path) {
    let entry = format!("baseline: {}", amend::inline(&json!(way_from(configuration, baseline))));
    plan.add(configuration, "`calint check` uses the baseline", &entry, |old| {
        amend::with_key(if old.is_empty() { "version: 1\n" } else { old }, &entry)
    });
}

fn exclude(plan: &mut Plan, configuration: &Path, templates: &[&Surveyed]) {
    let item = |template: &&Surveyed| {
        amend::inline(&json!(amend::pattern(&way_from(configuration, &template.path))))
    };
    let items: Vec<String> = templates.iter().map(item).collect();
    let purpose = match templates {
        [] => return,
        [only] => format!("the template {} is left out", plan.name(&only.path)),
        many => format!("{} templates are left out", many.len()),
    };
    plan.add(configuration, &purpose, &format!("exclude: [{}]", items.join(", ")), |old| {
        items.iter().try_fold(old.to_owned(), |yaml, item| amend::with_item(&yaml, "exclude", item))
    });
}

/// One that exists is kept, or a second run would hide new faults.
fn baseline(plan: &mut Plan, path: &Path, top: &Path, calendars: &[&Surveyed]) -> Result<(), Failure> {
    let name = plan.name(path);
    if path.exists() {
        if any_fails_despite(path, top, calendars)? {
            plan.leave(format!(
                "{name} is kept, and `calint check` finds faults beyond it. Fix them, or accept them with:\n\
                 calint check --write-baseline {name}"
            ));
        }
        return Ok(());
    }
    let (text, faults) = baseline_text(path, calendars)?;
    plan.add(
        path,
        &format!("{} that `calint check` now accepts", counted(faults, "old fault")),
        &text,
        |_| Some(text.clone()),
    );
    if faults > 0 {
        plan.leave(
            "`calint check --no-baseline` shows the old faults, and `--fix` makes the safe fixes.".to_owned(),
        );
    }
    Ok(())
}
