//! Which readers matter to a user, and how much is said of what harms them.

use crate::base::closest;
use crate::catalog::{CATALOG, Rule, Severities, Severity};
use crate::readers::{Effects, Form, READERS, ReaderSet};

use super::recipe::SetupError;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Audience {
    pub readers: ReaderSet,
    /// The profile `portable` is on.
    pub is_portable: bool,
    /// Some rule of that profile is shown in all its forms, so its checks must run in full.
    pub wants_all_checks: bool,
}

/// Whether its findings are shown only if they harm a reader.
pub(super) fn is_about_readers(rule: Rule) -> bool {
    CATALOG.get(usize::from(rule.0)).is_some_and(|page| page.group == "portable")
}

impl Audience {
    pub const DEFAULT: Self = Self { readers: ReaderSet::ALL, is_portable: false, wants_all_checks: false };

    /// An empty list of names stands for all.
    pub(super) fn settled(
        self,
        names: Option<&[String]>,
        severities: &Severities,
    ) -> Result<Self, SetupError> {
        let readers = names.filter(|names| !names.is_empty()).map_or(Ok(ReaderSet::ALL), ReaderSet::named);
        let mut rules = (0..CATALOG.len() as u16).map(Rule);
        let wants_all_checks =
            rules.any(|rule| self.wants_all_forms(rule, severities) && is_about_readers(rule));
        Ok(Self { readers: readers.map_err(unknown_reader)?, wants_all_checks, ..self })
    }

    fn wants_all_forms(self, rule: Rule, severities: &Severities) -> bool {
        let is_asked_for = || self.is_portable || severities.configured.contains(&rule);
        severities.of(rule).is_some_and(|severity| severity > Severity::Info || is_asked_for())
    }

    pub(super) fn shows(self, form: &'static Form, severities: &Severities) -> bool {
        let is_wanted = form.is_severe() || self.wants_all_forms(form.rule, severities);
        is_wanted && severities.of(form.rule).is_some() && Effects::new(Some(form), self.readers).is_harmful()
    }

    /// Under `portable`, an info that harms a reader is a warning, unless the user has given it its severity.
    pub(super) fn severity(self, rule: Rule, effects: Effects, severities: &Severities) -> Option<Severity> {
        // It holds for viewers in one zone only.
        let is_open = || rule != Rule::VIEWER_CLOCK_CHANGE && !severities.configured.contains(&rule);
        let is_raised = self.is_portable && effects.is_harmful() && is_open();
        severities.of(rule).map(|severity| if is_raised { severity.max(Severity::Warning) } else { severity })
    }
}

fn unknown_reader(name: &str) -> SetupError {
    let names = || READERS.iter().map(|reader| reader.name);
    let lower = name.to_ascii_lowercase();
    let hint = match (lower.as_str(), closest(name, names())) {
        ("google" | "apple" | "outlook", _) => {
            format!("; it cannot be measured, but the profile `{lower}` rests on public reports of it")
        }
        ("gnome" | "evolution", _) => "; its library is `libecal`".to_owned(),
        ("kde" | "korganizer", _) => "; its library is `kcalendarcore`".to_owned(),
        (_, Some(near)) => format!("; did you mean `{near}`?"),
        _ => String::new(),
    };
    let stop = if hint.ends_with('?') { "" } else { "." };
    let message =
        format!("unknown reader `{name}`{hint}{stop} The readers are {}", Vec::from_iter(names()).join(", "));
    SetupError { message, unknown_name: Some(name.to_owned()) }
}
