//! `calint init`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::folder::{Folder, Ran, backwards, events, faultless, objections};

const TEMPLATE: &str =
    "---\nlayout: none\n---\nBEGIN:VCALENDAR\n{% for talk in site.talks %}\nEND:VCALENDAR\n";

fn repository() -> Folder {
    Folder::new().with(".git/HEAD", "").with("feeds/old news.ics", backwards())
}

fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let of = |path: PathBuf| match path.is_dir() {
        true => files(&path),
        false => [(path.clone(), std::fs::read(path).unwrap())].into(),
    };
    folder.read_dir().unwrap().flat_map(|entry| of(entry.unwrap().path())).collect()
}

fn yaml(folder: &Folder, name: &str) -> Value {
    serde_yaml::from_str(&folder.read(name)).unwrap()
}

/// Holds `init` to all that it promises.
#[track_caller]
fn init(folder: &Folder, flags: &str) -> Ran {
    let (state, line) = (|| files(&folder.path("")), format!("init {flags}"));
    let before = state();
    let preview = folder.run(&format!("{line} --dry-run")).expect(0).stdout;
    assert_eq!(state(), before);
    let ran = folder.run(&line).expect(0);
    assert_eq!(preview.replace("Would write", "Wrote").replace("Would add", "Added"), ran.stdout);
    let after = state();
    for (path, new) in after.iter().filter(|(path, new)| before.get(*path) != Some(new)) {
        let mut rest = new.iter();
        assert!(
            before.get(path).into_iter().flatten().all(|old| rest.any(|new| new == old)),
            "{path:?} lost text"
        );
        assert!(ran.stdout.contains(path.file_name().unwrap().to_str().unwrap()), "{path:?} is not told of");
    }
    folder.run("check --deny-warnings").expect(0);
    folder.run(&line).expect(0).says("nothing to write");
    assert_eq!(state(), after);
    ran
}

#[test]
fn old_faults_pass_and_a_new_one_fails_even_after_another_run() {
    let folder = repository().with("Team.ICS", faultless()).with("site/a [1].ics", TEMPLATE);
    init(&folder, "").says("Found 2 calendars and 1 template.").says("1 old fault");
    assert_eq!(folder.read(".gitattributes"), "*.ICS -text\n*.ics -text\n");
    assert_eq!(objections("schema/config.schema.json", &yaml(&folder, "calint.yaml")), [""; 0]);
    assert_eq!(yaml(&folder, ".pre-commit-config.yaml")["repos"][0]["hooks"][0]["language"], "system");
    folder.run("check --show-files").omits("site");
    folder.run("check --no-baseline").expect(1);
    folder.write("new.ics", events([(1, "DTEND:20260105T090000Z")]));
    folder.run("init").expect(0).says("finds faults beyond it");
    folder.run("check").expect(1).says("new.ics").omits("old news");
}

#[test]
fn an_old_fault_follows_its_file_when_renamed_but_is_new_in_another() {
    let folder = repository().with("b.ics", faultless());
    init(&folder, "");
    folder.write("b.ics", backwards());
    folder.run("check").expect(1);
    std::fs::remove_file(folder.path("feeds/old news.ics")).unwrap();
    folder.run("check").expect(0);
}

#[test]
fn existing_files_keep_what_they_have() {
    let hooks = "# Ours\r\nrepos:\r\n-   repo: meta\r\n    hooks: [{id: identity}]\r\nci: {skip: []}\r\n";
    let folder = repository()
        .with(".gitattributes", "*.ics -text\n* text=auto")
        .with(".calint.yaml", "profiles: [strict] # all\nexclude: [vendor/]")
        .with("feed.ics", TEMPLATE)
        .with("vendor/a.ics", backwards())
        .with(".pre-commit-config.yaml", hooks)
        .with(".github/workflows/calendars.yml", "name: Other # no calint\n");
    init(&folder, "--from example/calint@v1.0").omits("OWNER");
    assert_eq!(folder.read(".gitattributes"), "*.ics -text\n* text=auto\n*.ics -text\n");
    assert_eq!(
        yaml(&folder, ".pre-commit-config.yaml")["repos"][1]["repo"],
        "https://github.com/example/calint"
    );
    let workflow = yaml(&folder, ".github/workflows/calendars-2.yml");
    assert_eq!(workflow["jobs"]["calint"]["steps"][1]["uses"], "example/calint@v1.0");
    assert!(!folder.path("calint.yaml").exists() && !folder.read("calint-baseline.json").contains("vendor"));
}

#[test]
fn a_gitlab_job_goes_in_a_stage_that_exists() {
    let folder =
        repository().with(".gitlab-ci.yml", "stages: [build]\npages:\n  script: !reference [.a, script]\n");
    init(&folder, "").says("replace OWNER/calint");
    assert!(folder.read(".gitlab-ci.yml").contains("\n\ncalint:\n  stage: build\n"));
    assert!(!folder.path(".pre-commit-config.yaml").exists());
}

#[test]
fn each_configuration_below_the_top_gets_its_settings() {
    let folder = repository()
        .with("feeds/calint.yaml", "{profiles: [strict]}")
        .with("feeds/feed.ics", TEMPLATE)
        .with("own/calint.yaml", "baseline: known.json\n")
        .with("own/a.ics", backwards());
    init(&folder, "--with github");
    assert_eq!(yaml(&folder, "feeds/calint.yaml")["baseline"], "../calint-baseline.json");
    assert!(folder.read("own/known.json").contains("\"a.ics\""));
}

#[test]
fn from_a_subfolder_it_works_at_the_top() {
    let folder = repository();
    let in_feeds = |line| Ran::of(folder.command(line).current_dir(folder.path("feeds")));
    in_feeds("init").expect(0).says("whose top is ../");
    in_feeds("check").expect(0).says("beyond the 1 in the baseline");
    folder.run("check").expect(0);
}

#[test]
fn nothing_is_written_without_calendars_or_after_a_failure() {
    for (folder, status, why) in [
        (Folder::new().with("README", ""), 0, "no calendar files found"),
        (repository().with("calint.yaml", "exlude: []"), 2, "unknown key"),
        (repository().with("calint-baseline.json", "[]"), 2, "not a baseline"),
    ] {
        let before = files(&folder.path(""));
        folder.run("init").expect(status).complains(why);
        assert_eq!(files(&folder.path("")), before);
    }
    repository().run("init --from a/b@$(c)").expect(2).complains("OWNER/calint@REVISION");
}

#[test]
fn a_file_that_cannot_take_an_addition_is_left_alone() {
    let folder = repository().with(".pre-commit-config.yaml", "repos: [");
    folder.run("init").expect(0).says("by hand").says("    repo: local");
    assert_eq!(folder.read(".pre-commit-config.yaml"), "repos: [");
}

#[test]
fn the_flags_outrank_a_configured_baseline() {
    let folder = repository().with("calint.yaml", "baseline: known.json");
    folder.run("check").expect(2).complains("known.json: cannot read");
    for _ in 0..2 {
        folder.run("check --write-baseline known.json").expect(0).complains("Wrote 1 fault");
    }
    folder.run("check --show-settings").says("baseline: known.json");
    folder.write("none.json", r#"{"version": 1, "files": {}}"#);
    folder.run("check --baseline none.json").expect(1);
}

#[test]
fn a_mention_of_calint_is_no_gate() {
    let folder = repository().with(".pre-commit-config.yaml", "exclude: calint-baseline.json\nrepos: []\n");
    init(&folder, "--from me/calint@v1").says("calint-wheel");
    assert_eq!(yaml(&folder, ".pre-commit-config.yaml")["repos"][0]["hooks"][0]["id"], "calint");
}

#[test]
fn it_tells_what_git_or_the_check_would_leave_out() {
    let folder = Folder::new().with(".gitignore", "*.json\n").with(".well-known/a.ics", backwards());
    for arguments in [["init", "--quiet"], ["add", "--all"]] {
        let git = std::process::Command::new("git").args(arguments).current_dir(folder.path("")).status();
        // The tests need nothing but Rust.
        let Ok(status) = git else { return };
        assert!(status.success());
    }
    folder
        .run("init")
        .expect(0)
        .says("git add --force calint-baseline.json")
        .says("ignored: .well-known/a.ics.");
}
