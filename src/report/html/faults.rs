//! The faults of a run by kind, and the calendars with their events at fault marked.

use foldhash::HashMap;
use maud::{Markup, html};

use super::finding::{Finding, OnCalendar, Setting};
use super::preview::{Fault, Preview, Request};
use super::text::{amount, number, one_line};
use crate::base::capitalised;
use crate::base::limits::{
    PAGE_CALENDARS, PAGE_FINDINGS, PAGE_FINDINGS_PER_KIND, PAGE_KINDS, PAGE_OCCURRENCES,
};
use crate::diagnostic::Diagnostic;
use crate::report::kinds::by_kind;
use crate::report::run::{FileReport, Run};

/// A kind with more findings shows its first, and the others on request.
const OPEN_UP_TO: usize = 2;

/// The indexes of a file and of a diagnostic in it.
type Place = (usize, usize);

pub(crate) struct Faults {
    pub markup: Markup,
    /// That of the first fault comes first.
    pub previews: Vec<Preview>,
}

struct Builder<'r> {
    run: &'r Run,
    setting: Setting,
    previews: Vec<Preview>,
    /// By the index of the file.
    preview_indexes: HashMap<usize, usize>,
    listed_per_kind: usize,
}

impl Faults {
    pub fn of(run: &Run, setting: Setting) -> Self {
        let kinds = kinds(run);
        let listed_per_kind = (PAGE_FINDINGS / kinds.len().clamp(1, PAGE_KINDS)).min(PAGE_FINDINGS_PER_KIND);
        let mut builder = Builder {
            run,
            setting,
            previews: Vec::new(),
            preview_indexes: HashMap::default(),
            listed_per_kind,
        };
        builder.add_previews(&kinds);
        let (listed, rest) = kinds.split_at(kinds.len().min(PAGE_KINDS));
        let markup = html! {
            div.faults {
                @for (index, places) in listed.iter().enumerate() { (builder.kind(index, places)) }
                @if !rest.is_empty() {
                    p #other-kinds .left-out tabindex="-1" {
                        (amount(rest.iter().map(Vec::len).sum(), "more fault")) " of other kinds. " (where_to_see_all())
                    }
                }
            }
        };
        rest.iter().for_each(|places| builder.mark_unlisted(places, "other-kinds"));
        Self { markup, previews: builder.previews }
    }
}

fn kinds(run: &Run) -> Vec<Vec<Place>> {
    let files = run.files.iter().enumerate();
    let places =
        files.flat_map(|(number, file)| (0..file.diagnostics.len()).map(move |index| (number, index)));
    by_kind(places, |&(file, index)| &run.files[file].diagnostics[index])
}

fn where_to_see_all() -> Markup {
    html! { "They are not listed here; " code { "calint check --output-format concise" } " lists every one." }
}

impl<'r> Builder<'r> {
    fn at(&self, (file, index): Place) -> (&'r FileReport, &'r Diagnostic) {
        let file = &self.run.files[file];
        (file, &file.diagnostics[index])
    }

    fn add_previews(&mut self, kinds: &[Vec<Place>]) {
        let mut chosen = Vec::new();
        for file in kinds.iter().flatten().map(|&(file, _)| file).chain(0..self.run.files.len()) {
            if chosen.len() < PAGE_CALENDARS && !chosen.contains(&file) {
                chosen.push(file);
            }
        }
        let limit = PAGE_OCCURRENCES / chosen.len().div_ceil(3).max(1);
        for index in chosen {
            let file = &self.run.files[index];
            let Some(kept) = &file.kept else { continue };
            let own = kinds.iter().flatten().filter(|place| place.0 == index);
            let request = Request {
                name: &file.name,
                input: kept.current.input(),
                previous: kept.previous.as_ref().map(|previous| previous.input()),
                faults: own.map(|&place| self.at(place).1).collect(),
                from: None,
                to: None,
                limit,
            };
            // Without a calendar, the findings say why.
            if let Ok(Some(preview)) = Preview::new(&file.linter, &request) {
                self.preview_indexes.insert(index, self.previews.len());
                self.previews.push(preview);
            }
        }
    }

    fn kind(&mut self, index: usize, places: &[Place]) -> Markup {
        let first = self.at(places[0]).1;
        let (listed, rest) = places.split_at(places.len().min(self.listed_per_kind));
        let anchor = |nth: usize| format!("fault-{index}-{nth}");
        let findings: Vec<_> =
            listed.iter().enumerate().map(|(nth, &place)| self.finding(place, anchor(nth))).collect();
        let rest_anchor = format!("rest-{index}");
        self.mark_unlisted(rest, &rest_anchor);
        html! {
            div class={ "card kind " (first.severity.as_str()) } {
                p.kind-head {
                    span.badge { (first.severity.as_str()) } " "
                    code { (first.rule) } " "
                    @if places.len() > 1 { span.total { (amount(places.len(), "time")) } }
                }
                (findings[0])
                @if places.len() > 1 {
                    details.others open[places.len() <= OPEN_UP_TO] {
                        summary { (number(places.len() - 1)) " more of this kind" }
                        @for finding in &findings[1..] { (finding) }
                        @if !rest.is_empty() {
                            p.left-out id=(rest_anchor) tabindex="-1" {
                                "And " (number(rest.len())) " more. " (where_to_see_all())
                            }
                        }
                    }
                }
            }
        }
    }

    fn finding(&mut self, place: Place, anchor: String) -> Markup {
        let (file, diagnostic) = self.at(place);
        let on_calendar = self.mark(place, &anchor);
        let names_file = self.run.files.len() > 1;
        Finding { file, diagnostic, anchor, on_calendar, names_file, setting: self.setting }.render()
    }

    fn mark_unlisted(&mut self, places: &[Place], anchor: &str) {
        for &place in places {
            self.mark(place, anchor);
        }
    }

    fn mark(&mut self, place: Place, anchor: &str) -> Option<OnCalendar> {
        const MESSAGE_CHARACTERS: usize = 200;
        let (file, diagnostic) = self.at(place);
        let calendar = *self.preview_indexes.get(&place.0)?;
        let fault = || Fault {
            anchor: anchor.to_owned(),
            severity: diagnostic.severity.as_str(),
            message: capitalised(&one_line(&diagnostic.message, MESSAGE_CHARACTERS)).replace('`', ""),
            near: file.kept.as_ref().and_then(|kept| kept.current.date_at(diagnostic)),
        };
        Some(OnCalendar { calendar, fault: self.previews[calendar].mark(diagnostic, fault)? })
    }
}
