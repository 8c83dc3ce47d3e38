//! The calendars of one `multipart/alternative` must show the same (RFC 6047 2.4), however each spells it.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::engine::examine::examine_file;
use crate::engine::expand::expand;
use crate::engine::planned::PlannedRules;
use crate::expand::{Expansion, Occurrence};
use crate::model::{Component, Property, known};
use crate::read::Document;
use crate::read::mail::{Kind, Mail, Part};
use crate::rules::RuleSet;
use crate::source::{Input, is_mail};
use crate::time::instances::{Time, Window};
use crate::time::{Moment, Zones};
use crate::value::text::unescape;

const COMPARED_OCCURRENCES: usize = 1000;
/// For each file, as every expansion has a budget of its own. Times that are written alike need none.
const EXPANDED_PAIRS: usize = 16;
/// Alternatives in several languages differ in these.
const TEXTS: [&str; 3] = ["SUMMARY", "LOCATION", "DESCRIPTION"];
/// With what their absence means. Letter case does not matter in them.
const TOKENS: [(&str, &str); 4] = [("STATUS", ""), ("SEQUENCE", "0"), ("ORGANIZER", ""), ("ATTENDEE", "")];
const TIMES: [&str; 12] = [
    "DTSTART",
    "DTEND",
    "DUE",
    "DURATION",
    "RRULE",
    "EXRULE",
    "RDATE",
    "EXDATE",
    "RECURRENCE-ID",
    "TZID",
    "TZOFFSETFROM",
    "TZOFFSETTO",
];

pub(super) struct Alternatives<'m> {
    groups: HashMap<usize, Group<'m>>,
    /// How many calendars each bundle holds.
    bundles: HashMap<usize, usize>,
    expanded_pairs: usize,
}

#[derive(Default)]
struct Group<'m> {
    kinds: BTreeSet<Kind>,
    /// Parts of one type are there to offer several languages.
    has_translations: bool,
    first: Option<(Input<'m>, &'m str, Shown)>,
}

/// What a part shows, but for its occurrences.
#[derive(Default)]
struct Shown {
    /// By UID and RECURRENCE-ID.
    entries: BTreeMap<(String, Option<i64>), Entry>,
    method: Option<(String, Span)>,
    /// All that the occurrences depend on, as written.
    times: Vec<String>,
    begin: Span,
}

struct Entry {
    begin: Span,
    start: Span,
    end: Span,
    recurrence: Span,
    details: Vec<Detail>,
}

struct Detail {
    name: &'static str,
    values: BTreeSet<String>,
    language: Option<String>,
    span: Span,
}

impl<'m> Alternatives<'m> {
    pub fn new(mail: &Mail<'_>) -> Self {
        let mut new = Self { groups: HashMap::default(), bundles: HashMap::default(), expanded_pairs: 0 };
        for part in mail.parts.iter().filter(|part| part.kind != Kind::Attachment) {
            if let Some(group) = part.alternative.map(|group| new.groups.entry(group).or_default()) {
                group.has_translations |= !group.kinds.insert(part.kind);
            }
            part.bundle.into_iter().for_each(|bundle| *new.bundles.entry(bundle).or_default() += 1);
        }
        new
    }

    /// Holds a part against the first of its alternatives. Parts come in file order.
    pub fn compare(
        &mut self,
        part: &'m Part<'_>,
        input: Input<'m>,
        document: &Document<'_>,
    ) -> Option<Finding> {
        if part.kind == Kind::Attachment || part.bundle.is_some_and(|bundle| self.bundles[&bundle] > 1) {
            return None;
        }
        let group =
            self.groups.get_mut(&part.alternative?).filter(|it| it.has_translations || it.kinds.len() > 1)?;
        let shown = Shown::of(document, !group.has_translations).filter(|_| !is_mail(part.body))?;
        let Some((first_input, number, first)) = &group.first else {
            group.first = Some((input, &part.number, shown));
            return None;
        };
        let (span, difference) = shown.other_entries(first).or_else(|| {
            let is_worth_expanding = shown.times != first.times && self.expanded_pairs < EXPANDED_PAIRS;
            self.expanded_pairs += usize::from(is_worth_expanding);
            let times = is_worth_expanding.then(|| shown.other_times(input, *first_input));
            times.flatten().or_else(|| shown.other_details(first))
        })?;
        let message = format!("this part differs from its alternative, part {number}: {difference}");
        Some(Finding::new(Rule::MAIL_ALTERNATIVES_DIFFER, span, message))
    }
}

fn here_and_there(what: &str, [here, there]: [Option<String>; 2]) -> String {
    let [here, there] = [here, there].map(|value| value.unwrap_or_else(|| "missing".to_owned()));
    format!("{what} is {here} here, but {there} there")
}

impl Shown {
    /// `None` if a fault, which is reported already, leaves that in doubt.
    fn of(document: &Document<'_>, with_texts: bool) -> Option<Self> {
        let mut shown = Self { begin: document.calendars.first()?.root.begin, ..Self::default() };
        for root in document.calendars.iter().map(|calendar| &calendar.root) {
            let zones = Zones::new(root, &RuleSet::standard());
            shown.method =
                root.property(known::METHOD).map(|it| (it.value.to_ascii_uppercase(), it.value.span()));
            for component in root.components {
                if root.cut_off || component.properties.iter().any(|it| it.is_faulty() && is_compared(it)) {
                    return None;
                }
                shown.times.extend([component].into_iter().chain(component.components).map(written_times));
                if component.is_entry() {
                    let uid = unescape(&component.property(known::UID)?.value).into_owned();
                    let instance =
                        component.property(known::RECURRENCE_ID).and_then(|id| Moment::of(id, &zones));
                    let instance = instance.map(|id| id.instant(&zones).unwrap_or(id.local));
                    shown.entries.insert((uid, instance), Entry::of(component, with_texts));
                }
            }
        }
        Some(shown)
    }

    fn entry(&self, uid: &str) -> Option<&Entry> {
        let ((own, _), entry) = self.entries.range((uid.to_owned(), None)..).next()?;
        (own == uid).then_some(entry)
    }

    fn other_entries(&self, first: &Self) -> Option<(Span, String)> {
        if let Some(((uid, _), entry)) = self.entries.iter().find(|((uid, _), _)| first.entry(uid).is_none())
        {
            return Some((entry.begin, format!("the UID {} is missing there", quote(uid))));
        }
        if let Some((uid, _)) = first.entries.keys().find(|(uid, _)| self.entry(uid).is_none()) {
            return Some((self.begin, format!("the UID {} is missing here", quote(uid))));
        }
        // Beside its series, an override may be another spelling of what the rule says.
        let is_unmatched = |key @ (uid, _): &(String, Option<i64>)| {
            let series = (uid.clone(), None);
            ![first.entries.get(key), first.entries.get(&series), self.entries.get(&series)]
                .iter()
                .any(Option::is_some)
        };
        let (_, entry) = self.entries.iter().find(|(key, _)| is_unmatched(key))?;
        Some((entry.begin, "there, RECURRENCE-ID names another instance".to_owned()))
    }

    fn other_times(&self, own: Input<'_>, first: Input<'_>) -> Option<(Span, String)> {
        let [own, first] = [occurrences(own)?, occurrences(first)?];
        // Beyond the end of a list that the limit has cut, nothing is known.
        let cut =
            [&own, &first].into_iter().filter(|it| it.has_more()).filter_map(|it| it.occurrences.last());
        let horizon = cut.map(|last| last.start.order()).min().unwrap_or(i64::MAX);
        let [own, first] = [&own, &first].map(|it| by_uid(&it.occurrences, horizon));
        own.keys().chain(first.keys()).find_map(|uid| {
            let entry = self.entry(uid)?;
            let [own, first] = [&own, &first].map(|all| all.get(uid).map_or(&[][..], Vec::as_slice));
            (0..own.len().max(first.len())).find_map(|index| {
                let pair = [own.get(index), first.get(index)];
                let (starts, ends) = (pair.map(|it| it.map(|it| it.start)), pair.map(|it| it?.end));
                let (span, what, times) = match (agree(starts), index) {
                    (true, _) if agree(ends) => return None,
                    (true, _) => (entry.end, "the end".to_owned(), ends),
                    (false, 0) => (entry.start, "the start".to_owned(), starts),
                    (false, _) => (entry.recurrence, format!("occurrence {}", index + 1), starts),
                };
                Some((span, here_and_there(&what, times.map(|time| time.map(|time| time.to_string())))))
            })
        })
    }

    fn other_details(&self, first: &Self) -> Option<(Span, String)> {
        if let (Some((own, span)), Some((other, _))) = (&self.method, &first.method)
            && own != other
        {
            return Some((*span, here_and_there("METHOD", [own, other].map(|it| Some(quote(it))))));
        }
        let pairs = self.entries.iter().filter_map(|(key, own)| Some((own, first.entries.get(key)?)));
        let mut details = pairs.flat_map(|(own, other)| own.details.iter().zip(&other.details));
        let (own, other) = details.find(|(own, other)| own.contradicts(other))?;
        let only = [(own, other), (other, own)].map(|(a, b)| a.values.difference(&b.values).next());
        Some((own.span, here_and_there(own.name, only.map(|value| value.map(|value| quote(value))))))
    }
}

impl Detail {
    fn contradicts(&self, other: &Self) -> bool {
        let is_translation = self.language.as_ref().zip(other.language.as_ref()).is_some_and(|(a, b)| a != b);
        self.values != other.values && !is_translation
    }
}

impl Entry {
    fn of(component: &Component<'_>, with_texts: bool) -> Self {
        let place = |names: &[&str]| {
            let property =
                names.iter().find_map(|name| component.properties.iter().find(|it| it.name.is(name)));
            property.map_or(component.begin, |property| property.value.span())
        };
        let detail = |name: &'static str, normalised: &dyn Fn(&str) -> String, default: &str| {
            let given = component.properties.iter().filter(|it| it.name.is(name));
            let values = given.map(|it| normalised(&unescape(&it.value))).filter(|value| value != default);
            let first = component.properties.iter().find(|it| it.name.is(name) && TEXTS.contains(&name));
            let language = first.and_then(|it| it.parameter_value(known::LANGUAGE));
            let language = language.map(|tag| tag.to_ascii_lowercase());
            Detail { name, values: values.collect(), language, span: place(&[name]) }
        };
        let is_encoded = component.properties.iter().any(|it| it.is_base64() && !it.name.is("ATTACH"));
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let texts = TEXTS.iter().filter(|_| with_texts && !is_encoded).map(|name| detail(name, &words, ""));
        let token =
            |text: &str| text.parse::<i64>().map_or_else(|_| text.to_lowercase(), |it| it.to_string());
        Self {
            begin: component.begin,
            start: place(&["DTSTART", "DUE"]),
            end: place(&["DTEND", "DUE", "DURATION"]),
            recurrence: place(&["RRULE", "RDATE", "EXDATE"]),
            details: TOKENS
                .iter()
                .map(|(name, default)| detail(name, &token, default))
                .chain(texts)
                .collect(),
        }
    }
}

fn is_time(property: &Property<'_>) -> bool {
    property.is(known::UID) || TIMES.iter().any(|name| property.name.is(name))
}

fn is_compared(property: &Property<'_>) -> bool {
    is_time(property)
        || TEXTS.into_iter().chain(TOKENS.map(|(name, _)| name)).any(|name| property.name.is(name))
}

fn written_times(component: &Component<'_>) -> String {
    let written = |property: &Property<'_>| {
        let parameters = [known::TZID_PARAMETER, known::RANGE].map(|id| property.parameter_value(id));
        let parameters = parameters.map(|value| value.map(|value| value.as_str()));
        format!("{}{parameters:?}{}", property.name.to_ascii_uppercase(), property.value.as_str())
    };
    component
        .properties
        .iter()
        .filter(|it| is_time(it))
        .map(written)
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect()
}

/// `None` unless all of the part can be expanded.
fn occurrences(input: Input<'_>) -> Option<Expansion> {
    let window = Window { from: None, to: None, limit: COMPARED_OCCURRENCES, with_cancelled: true };
    let (rules, mut expansion) = (PlannedRules::standard(), Expansion::new(window));
    expand(&rules, &mut [&mut expansion], |review| examine_file(&rules, input, review)).ok()?;
    (expansion.refusal.is_none() && expansion.notes.is_empty()).then_some(expansion)
}

fn by_uid(occurrences: &[Occurrence], horizon: i64) -> BTreeMap<&str, Vec<&Occurrence>> {
    let mut lists: BTreeMap<&str, Vec<&Occurrence>> = BTreeMap::new();
    for occurrence in occurrences.iter().filter(|it| it.start.order() < horizon) {
        lists.entry(occurrence.uid.as_deref().unwrap_or_default()).or_default().push(occurrence);
    }
    lists
}

fn agree(times: [Option<Time>; 2]) -> bool {
    match times {
        [Some(own), Some(other)] => own.agrees_with(other),
        [own, other] => own == other,
    }
}
