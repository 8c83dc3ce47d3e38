//! The hook, workflow or job that runs calint.

use std::path::Path;
use std::str::FromStr;

use serde_json::json;

use super::plan::Plan;
use super::repository::Repository;
use crate::config::amend;

const HOOKS: &str = ".pre-commit-config.yaml";
const WORKFLOWS: &str = ".github/workflows";
const PIPELINE: &str = ".gitlab-ci.yml";
const GITHUB: &str = "https://github.com/";

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Gate {
    PreCommit,
    Github,
    Gitlab,
}

/// calint's own repository.
#[derive(Clone, Debug)]
pub(super) struct Source {
    url: String,
    revision: String,
}

impl FromStr for Source {
    type Err = &'static str;

    /// Both parts go into YAML and a shell command as they are.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_plain = text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._~+/:@".contains(&byte));
        let is_whole = |(place, revision): &(&str, &str)| {
            place.contains('/') && !revision.is_empty() && !revision.contains(':')
        };
        let (place, revision) = (text.rsplit_once('@').filter(|parts| is_plain && is_whole(parts)))
            .ok_or("write OWNER/calint@REVISION or URL@REVISION")?;
        let url = if place.contains(':') || place.starts_with('/') {
            place.to_owned()
        } else {
            format!("{GITHUB}{place}")
        };
        Ok(Self { url, revision: revision.to_owned() })
    }
}

impl Source {
    fn placeholder() -> Self {
        Self { url: format!("{GITHUB}OWNER/calint"), revision: "REVISION".to_owned() }
    }

    fn install_command(&self) -> String {
        format!("cargo install --locked --git {} --rev {} calint", self.url, self.revision)
    }
}

impl Gate {
    /// Those that the repository uses, or else the hook.
    pub fn fitting(repository: &Repository) -> Vec<Self> {
        let has = |name| repository.top.join(name).exists();
        let is_used = |gate: &Self| match gate {
            Self::PreCommit => has(HOOKS),
            Self::Github => has(".github") || repository.has_remote_on("github"),
            Self::Gitlab => has(PIPELINE) || repository.has_remote_on("gitlab"),
        };
        let used: Vec<Self> =
            [Self::PreCommit, Self::Github, Self::Gitlab].into_iter().filter(is_used).collect();
        if used.is_empty() { vec![Self::PreCommit] } else { used }
    }

    pub fn plan(self, plan: &mut Plan, repository: &Repository, source: Option<&Source>) {
        let path = repository.top.join(match self {
            Self::PreCommit => HOOKS.to_owned(),
            Self::Github => free_workflow_name(&repository.top),
            Self::Gitlab => PIPELINE.to_owned(),
        });
        let workflows = repository.top.join(WORKFLOWS).read_dir().into_iter().flatten().flatten();
        let mut peers =
            workflows.filter(|_| self == Self::Github).map(|entry| entry.path()).chain([path.clone()]);
        if peers.any(|peer| plan.text(&peer).is_some_and(|text| runs_calint(&text))) {
            return;
        }
        let known = source.cloned().unwrap_or_else(Source::placeholder);
        let is_planned = match self {
            Self::PreCommit => {
                let hook = hook(source);
                plan.add(&path, "a hook that checks each commit", &hook, |old| {
                    amend::with_item(old, "repos", &hook)
                })
            }
            Self::Github => {
                let workflow = workflow(&known);
                plan.add(&path, "a workflow that checks each push", &workflow, |_| Some(workflow.clone()))
            }
            Self::Gitlab => {
                let job = job(&known, &plan.text(&path).unwrap_or_default());
                plan.add(&path, "a job that checks each push", &job, |old| {
                    amend::with_key(old, if old.is_empty() { job.trim_start() } else { &job })
                })
            }
        };
        if is_planned && self == Self::PreCommit {
            plan.leave("Run `pre-commit install`, unless you have.".to_owned());
            if source.is_some() {
                plan.leave(
                    "The hook `calint` compiles for minutes on its first run. With a wheel of calint, write\n\
                     `id: calint-wheel` and `additional_dependencies: [WHEEL]`, which takes seconds."
                        .to_owned(),
                );
            }
        } else if is_planned && source.is_none() {
            let name = plan.name(&path);
            plan.leave(format!("In {name}, replace OWNER/calint and REVISION with where you got calint and its tag or commit."));
        }
    }
}

fn runs_calint(yaml: &str) -> bool {
    let is_use = |code: &str| {
        let code = code.replace(['"', '\''], "");
        let is_hook = code.split_once("id:").is_some_and(|(_, id)| id.trim_start().starts_with("calint"));
        is_hook || code.contains("calint check") || (code.contains("uses:") && code.contains("/calint@"))
    };
    yaml.lines().any(|line| line.split('#').next().is_some_and(is_use))
}

fn free_workflow_name(top: &Path) -> String {
    let numbered = (2..).map(|number| format!("calendars-{number}"));
    let mut names =
        ["calendars".to_owned()].into_iter().chain(numbered).map(|name| format!("{WORKFLOWS}/{name}.yml"));
    names.find(|name| top.join(name).symlink_metadata().is_err()).expect("the numbers have no end")
}

/// With no source, it runs the calint on the PATH.
fn hook(source: Option<&Source>) -> String {
    match source {
        Some(Source { url, revision }) => {
            format!("repo: {url}\nrev: {}\nhooks:\n  - id: calint", amend::inline(&json!(revision)))
        }
        None => r"repo: local
hooks:
  - id: calint
    name: calint
    entry: calint check --force-exclude
    language: system
    files: (?i)\.(ics|ical|icalendar|ifb|vcs|xcs|xcal|jcal)$
    require_serial: true"
            .to_owned(),
    }
}

fn workflow(source: &Source) -> String {
    let steps = match source.url.strip_prefix(GITHUB) {
        Some(name) => format!("- uses: {}@{}", name.trim_end_matches(".git"), source.revision),
        None => {
            format!("- run: {}\n      - run: calint check --output-format github", source.install_command())
        }
    };
    format!(
        "name: Calendars

on: [push, pull_request]

permissions:
  contents: read

jobs:
  calint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@df4cb1c069e1874edd31b4311f1884172cec0e10 # v6.0.3
        with:
          persist-credentials: false
      {steps}
"
    )
}

/// It starts with a blank line.
fn job(source: &Source, pipeline: &str) -> String {
    let stages = amend::read(pipeline).and_then(|pipeline| pipeline.get("stages")?.as_array().cloned());
    // A job in a stage that the pipeline does not list makes all of it invalid.
    let stage =
        stages.filter(|stages| !stages.contains(&json!("test"))).and_then(|stages| stages.into_iter().next());
    format!(
        "
calint:
  stage: {}
  image: rust:{}
  inherit:
    default: [tags]
  script:
    - {}
    - calint check --output-format gitlab > code-quality.json || calint check
  artifacts:
    when: always
    reports:
      codequality: code-quality.json",
        amend::inline(&stage.unwrap_or(json!("test"))),
        env!("CARGO_PKG_RUST_VERSION"),
        source.install_command()
    )
}
