//! Mistakes in rule files, and how they are put to the user.

use super::locate::{self, Step};
use super::recipe::{SetupError, unknown};

#[derive(Debug)]
pub(super) struct RuleFileError {
    message: String,
    /// The key or value at fault.
    word: String,
    /// The definition or constraint that the word is in.
    entry: Vec<Step>,
}

impl RuleFileError {
    pub fn new(word: &str, message: impl Into<String>) -> Self {
        Self { message: message.into(), word: word.to_owned(), entry: Vec::new() }
    }

    pub fn unknown<'n>(kind: &str, name: &str, known: impl IntoIterator<Item = &'n str>) -> Self {
        Self::new(name, unknown(kind, name, known))
    }

    pub fn with_hint(mut self, hint: &str) -> Self {
        if !self.message.ends_with('?') {
            self.message = format!("{}; {hint}", self.message);
        }
        self
    }

    /// Says, from the inside out, where the word is.
    pub fn under(mut self, key: &str) -> Self {
        self.entry.insert(0, Step::Key(key.to_owned()));
        self
    }

    pub fn in_item(mut self, index: usize) -> Self {
        self.entry.insert(0, Step::Index(index));
        self
    }

    /// A condition's key has its scope before the name.
    fn is_word(&self, text: &str) -> bool {
        text == self.word || text.split_once('.').is_some_and(|(_, name)| name == self.word)
    }

    /// Points at the word, or else at the start of its entry. Built-in files have no `yaml`.
    pub fn into_error(self, file: &str, yaml: Option<&str>) -> SetupError {
        let find = |any: bool| {
            locate::find(yaml?, |scalar| {
                scalar.path.starts_with(&self.entry) && (any || self.is_word(scalar.text))
            })
        };
        error_at(file, find(false).or_else(|| find(true)), &self.message)
    }
}

pub(super) fn error_at(file: &str, place: Option<(usize, usize)>, message: &str) -> SetupError {
    SetupError::new(match place {
        Some((line, column)) => format!("{file}:{line}:{column}: {message}"),
        None => format!("{file}: {message}"),
    })
}

/// `Err` with this message, about this word, if the condition holds.
pub(super) fn refuse_if(condition: bool, word: &str, message: &str) -> Result<(), RuleFileError> {
    if condition { Err(RuleFileError::new(word, format!("`{word}` {message}"))) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use crate::rules::recipe::{Recipe, UserFile};
    use crate::rules::set::RuleSet;

    fn error(yaml: &str) -> String {
        let files = vec![UserFile { name: "h".into(), yaml: yaml.into() }];
        RuleSet::new(Recipe { files, ..Recipe::default() }).expect_err(yaml).to_string()
    }

    /// `«` marks where the mistake must be reported, in a file that starts with the version.
    #[track_caller]
    fn assert_mistakes(cases: &[(&str, &str)]) {
        let wrong: Vec<_> = cases
            .iter()
            .filter_map(|(body, message)| {
                let (before, _) = body.split_once('«').unwrap();
                let column = before.rsplit('\n').next().unwrap().len() + 1;
                let place = format!("h:{}:{column}: ", before.matches('\n').count() + 2);
                let error = error(&format!("version: 1\n{}\n", body.replace('«', "")));
                (!error.starts_with(&place) || !error.contains(message)).then(|| format!("{body}\n{error}"))
            })
            .collect();
        assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
    }

    #[test]
    fn the_version_is_checked_first() {
        assert!(error("shapes: []\nversion: 2").starts_with("h:2:10: this version is not supported"));
        assert_eq!(error(""), "h:1:1: a rule file must say `version: 1`");
        assert_eq!(error("about: x"), "h:1:1: a rule file must say `version: 1`");
    }

    #[test]
    fn misspellings_get_their_place_and_a_suggestion() {
        assert_mistakes(&[
            ("«component: {}", "did you mean `components`?"),
            ("components:\n  VEVENT:\n    «requierd: [URL]", "did you mean `required`?"),
            (
                "components:\n  VTODO: {required: [URL]}\n  VEVENT:\n    required:\n    - URL\n    - «LOCATON",
                "`LOCATION`?",
            ),
            ("components: {VEVENT: {required: [«X-ROOM]}}", "define a new one under `properties`"),
            ("components: {«VEVNT: {required: [URL]}}", "did you mean `VEVENT`?"),
            ("properties: {X-A: {types: [«INTEGR]}}", "did you mean `INTEGER`?"),
            ("properties: {X-A: {types: [«NUMBER]}}", "the types are"),
            ("properties: {X-A: {form: «utk}}", "did you mean `utc`?"),
            ("properties: {«X_A: {}}", "is not a name"),
            ("severity: {«unknown-propety: error}", "did you mean `unknown-property`?"),
            ("severity: {unknown-property: «fatal}", "`error`, `warning`, `info`, `off`"),
            ("extends: [strict, «caldev]", "did you mean `caldav`?"),
            ("rules: {«empty-uid: {severity: info, finds: x}}", "is a rule already"),
            ("constraints:\n- {require: [URL]}\n- {require: [URL], rule: «house}", "under `rules`"),
            ("constraints: [{forbid: [«VALRM]}]", "did you mean `VALARM`?"),
            ("constraints: [{when: {parent: [«VEVNT]}, require: [URL]}]", "did you mean `VEVENT`?"),
            ("constraints: [{when: {«calendar.METHD: present}, require: [URL]}]", "did you mean `METHOD`?"),
            ("constraints: [{when: {STATUS: «CANCELLED}, require: [URL]}]", "a list: [CANCELLED]"),
        ]);
    }

    #[test]
    fn bad_syntax_and_repeats_get_their_place() {
        assert_mistakes(&[
            ("components:\n«\tVEVENT: {}", "no tab"),
            ("about: a«: b", "mapping values are not allowed"),
            ("properties:\n  X-A: {}\n  «x-a: {}", "`x-a` is given twice"),
            ("constraints:\n- require: [URL]\n  in: VEVENT\n  «require: [GEO]", "`require` is given twice"),
            ("components: {VEVENT: «[URL]}", "expected a map"),
            ("rules: {mine: «{severity: info}}", "missing key `finds`"),
            ("properties: {X-A: {pattern: «'[a-'}}", "unclosed character class"),
            ("properties: {X-A: {pattern: «'a)|(b'}}", "unopened group"),
        ]);
    }

    #[test]
    fn mistakes_about_time_are_named() {
        let cases = [
            ("instances: {hours: ['08:00', '18:00'], zone: «Europe/Berln}", "did you mean `Europe/Berlin`?"),
            ("no-overlap: true, zone: «'+01:00'", "a name of the IANA database"),
            ("require: URL, «zone: UTC", "needs `instances` or `no-overlap`"),
            ("instances: {hours: ['08:00', «'25:00']}", "is no time of day"),
            ("instances: {hours: [«'8:60', '18:00']}", "is no time of day"),
            ("instances: {hours: [«8, 18]}", "is no time of day"),
            ("instances: {«hours: '08:00-18:00'}", "takes two times"),
            ("instances: {«hours: ['08:00', '08:00']}", "leaves no time"),
            ("instances: {weekdays: [MO, «Tuesday]}", "is no weekday"),
            ("instances: {«weekdays: []}", "at least one day"),
            ("instances: {«weekday: [MO]}", "did you mean `weekdays`?"),
            ("instances: {from: «2027-02-30}", "is no date"),
            ("instances: {«from: 2027-07-01, to: 2027-06-30}", "later than `to`"),
            ("instances: {«max-count: 0}", "at least 1"),
            ("instances: {max-count: «-1}", "a whole number"),
            ("«instances: {zone: UTC}", "needs `weekdays`"),
            ("length: {max: «90min}", "a duration such as PT90M"),
            ("length: {«min: PT2H, max: 3600}", "greater than `max`"),
            ("length: {«min: -PT5M}", "must not be negative"),
            ("«length: {}", "needs `min` or `max`"),
            ("in: «VALARM, length: {max: PT1H}", "has no instances"),
            ("property: DTEND, «length: {max: PT1H}", "a whole event"),
            ("no-overlap: «LOCATON", "did you mean `LOCATION`?"),
            ("no-overlap: «3", "a property such as LOCATION"),
            ("property: PRIORITY, «max: PT1H", "the value is a number"),
            ("property: [«'*', URL], max-length: 5", "stands alone"),
            ("property: '*', «once: true", "not `*`"),
            ("require: URL, «when-any: []", "never hold"),
            ("require: URL, when-any: [{«CLAS: [PUBLIC]}]", "did you mean `CLASS`?"),
            ("require: URL, «when-any: [{value: [A]}]", "needs `property`"),
            ("require: URL, «message: 'at {instance}'", "only {name} and {value}"),
        ];
        let cases = cases.map(|(keys, message)| (format!("constraints: [{{{keys}}}]"), message));
        assert_mistakes(&cases.each_ref().map(|(body, message)| (body.as_str(), *message)));
    }

    #[test]
    fn settings_that_cannot_work_are_refused() {
        assert_mistakes(&[
            ("properties: {X-A: {types: [INTEGER], «min: 2, max: 1}}", "greater than `max`"),
            ("properties: {X-A: {«max: 1}}", "needs a value of type INTEGER"),
            ("constraints: [«{in: [], require: URL}]", "an empty list matches nothing"),
            ("properties: {X-A: {«open: true}}", "needs `values`"),
            ("properties: {X-A: {values: [A], misspellings: {B: «C}}}", "not among the `values`"),
            ("properties: {X-A: {«list: true, parts: [{name: a}]}}", "cannot be combined"),
            ("properties: {CLASS: {«values: [PUBLIC]}}", "to narrow it, write a constraint"),
            ("properties: {DTSTART: {«types: [DATE]}}", "to narrow it, write a constraint"),
            ("components: {VEVENT: {required: [URL], repeatable: [«URL]}}", "in two lists"),
            ("constraints: [{«in: VEVENT}]", "asserts nothing"),
            ("constraints: [{«values: [A]}]", "needs `property` or `parameter`"),
            ("constraints: [{require: [URL], forbid: [«URL]}]", "both required and forbidden"),
            ("constraints: [{«exclusive: [URL]}]", "two names"),
            ("constraints: [{property: URL, «types: [DATE]}]", "no type that URL can have"),
            ("constraints: [{require: [URL], «removal: safe}]", "needs `forbid` or `reject`"),
            ("constraints: [{require: [URL], «message: 'no {nam}'}]", "only {name} and {value}"),
            ("constraints: [{«when: {value: [A]}, require: [URL]}]", "needs `property`"),
            ("constraints: [{in: VCALENDAR, «same: SUMMARY}]", "only UID"),
        ]);
    }
}
