//! Choosing what a page lists. Today's date has no say in it, so that the same file gives the same page.

use foldhash::HashMap;

use super::changes::{Side, first_difference};
use super::data::Preview;
use super::listing::Listing;
use super::outline::Outline;
use super::table::Table;
use crate::base::limits::{PAGE_REMARKS, PAGE_YEARS_AHEAD, Refusal};
use crate::civil::{DAY, Date, new_year};
use crate::diagnostic::Diagnostic;
use crate::engine::Linter;
use crate::report::html::text::{amount, number, one_line};
use crate::source::Input;
use crate::time::instances::{Bound, Time, Window};
use crate::time::zone::database::Database;

const YEAR: i64 = 366 * DAY;

pub(crate) struct Request<'r> {
    pub name: &'r str,
    pub input: Input<'r>,
    pub previous: Option<Input<'r>>,
    /// The most urgent first. Where not everything fits, the first in an event is in what is listed.
    pub faults: Vec<&'r Diagnostic>,
    pub from: Option<Bound>,
    pub to: Option<Bound>,
    pub limit: usize,
}

impl Preview {
    /// `None` if the input holds no calendar.
    pub fn new(linter: &Linter, request: &Request<'_>) -> Result<Option<Self>, Refusal> {
        let outline = Outline::of(linter, request.input)?;
        if !outline.has_calendar {
            return Ok(None);
        }
        let old_outline = request.previous.map(|input| Outline::of(linter, input)).transpose()?;
        let (window, listing) = choose_window(linter, request, &outline, old_outline.as_ref())?;
        let old = old_outline.as_ref().zip(request.previous);
        let old_listing =
            old.map(|(outline, input)| Listing::of(linter, input, outline, window)).transpose()?;
        let cuts = old_listing.iter().chain([&listing]).filter_map(|listing| listing.cut_at);
        let cut_at = cuts.min_by_key(|time| time.order());

        let goes_on = old_listing.iter().chain([&listing]).any(|listing| listing.goes_on);

        let mut table = Table::default();
        let new = Side { outline: &outline, instances: listing.instances };
        match old_outline.as_ref().zip(old_listing) {
            Some((outline, old)) => {
                table.add_compared(Side { outline, instances: old.instances }, new, cut_at)
            }
            None => table.add_all(&new),
        }
        let series = series_of(&outline);
        let items = series.iter().enumerate().map(|(item, &series)| (series, table.event_of(item))).collect();
        let mut preview = Self { items, ..table.preview };
        preview.event_count = series.iter().max().map_or(0, |last| last + 1);
        preview.from = window.from.map(|from| Date::of(from.time()).to_string());
        let end = window.to.filter(|_| goes_on).map(Bound::time);
        preview.until = cut_at.map(|time| time.to_string()).or(end.map(|end| Date::of(end).to_string()));
        preview.is_cut = cut_at.is_some() || (window.from.is_some() && request.from.is_none());
        preview.omission = omission(&preview, cut_at.map(Time::order).or(end.map(|end| end - 1)));
        preview.notes.extend(notes(&listing.notes));
        preview.zones = outline.zones();
        let file = one_line(request.name, 500);
        Ok(Some(Self { file, name: outline.name, errors: outline.errors, ..preview }))
    }
}

/// Everything, if that fits. Otherwise as much as fits around the time that matters.
fn choose_window(
    linter: &Linter,
    request: &Request<'_>,
    outline: &Outline,
    old: Option<&Outline>,
) -> Result<(Window, Listing), Refusal> {
    let Request { from, to, limit, .. } = *request;
    let window = Window { from, to: to.or_else(|| horizon(outline, old, from)), limit, with_cancelled: true };
    let list = |window| Listing::of(linter, request.input, outline, window).map(|listing| (window, listing));
    let whole = list(window)?;
    let focus = focus(request, outline, old);
    let reaches = |listing: &Listing, time: i64| listing.cut_at.is_none_or(|cut| cut.order() > time);
    if from.is_some() || reaches(&whole.1, focus + YEAR) {
        return Ok(whole);
    }
    let earliest = whole.1.instances.first().map_or(focus, |first| first.start.order());
    for lead in [YEAR, 31 * DAY, DAY] {
        let start = focus - lead;
        let attempt = (start > earliest).then(|| list(Window { from: Some(Bound::day_of(start)), ..window }));
        match attempt.transpose()? {
            Some(later) if later.1.instances.is_empty() => break,
            Some(later) if lead == DAY || reaches(&later.1, focus + lead) => return Ok(later),
            None if reaches(&whole.1, focus + lead) => break,
            _ => {}
        }
    }
    Ok(whole)
}

/// The release of the time zone database is the latest date that calint knows to have passed.
fn release() -> i64 {
    new_year(Database::built_in().year())
}

/// Where series are no longer listed.
fn horizon(outline: &Outline, old: Option<&Outline>, from: Option<Bound>) -> Option<Bound> {
    let versions = || old.into_iter().chain([outline]);
    let latest = versions().flat_map(Outline::starts).chain(from.map(Bound::time)).max()?;
    let year = (Database::built_in().year() + PAGE_YEARS_AHEAD).max(Date::of(latest).year + 2) + 1;
    let has_series = versions().any(|version| version.items.iter().any(|item| item.recurs));
    (has_series && year <= 9999).then(|| Bound::day_of(new_year(year)))
}

/// The first change, the first fault, or else about when the file was written.
fn focus(request: &Request<'_>, outline: &Outline, old: Option<&Outline>) -> i64 {
    let start_at_fault =
        |fault: &&Diagnostic| outline.items.get(*fault.reach.entries.first()? as usize)?.start();
    let marked = old.and_then(|old| first_difference(old, outline));
    let written = || {
        let time = outline.latest_stamp.unwrap_or(i64::MIN).max(release());
        let has_series = outline.items.iter().any(|item| item.recurs);
        let last = outline.starts().max().filter(|_| !has_series).unwrap_or(time);
        time.min(last).max(outline.starts().min().unwrap_or(time))
    };
    let focus = marked.or_else(|| request.faults.iter().find_map(start_at_fault)).unwrap_or_else(written);
    request.to.map_or(focus, |to| focus.min(to.time()))
}

/// Numbers the items, giving an override the number of its series.
fn series_of(outline: &Outline) -> Vec<usize> {
    let (mut numbers, mut count) = (HashMap::default(), 0);
    let mut all = Vec::new();
    for item in &outline.items {
        let uid = item.uid.as_deref().filter(|_| !item.is_lone());
        let number = uid.map_or(count, |uid| *numbers.entry(uid).or_insert(count));
        count = count.max(number + 1);
        all.push(number);
    }
    all
}

/// `last` is the last time that is listed.
fn omission(preview: &Preview, last: Option<i64>) -> Option<String> {
    let range = match (&preview.from, last.map(Date::of)) {
        (None, None) => return None,
        (Some(from), None) => format!("before {from}"),
        (None, Some(last)) => format!("after {last}"),
        (Some(from), Some(last)) => format!("before {from} and after {last}"),
    };
    if !preview.is_cut {
        return Some(format!("Occurrences {range} are left out."));
    }
    let mut listed: Vec<_> =
        preview.items.iter().filter_map(|&(series, event)| event.map(|_| series)).collect();
    listed.sort_unstable();
    listed.dedup();
    Some(format!(
        "This page is limited to {}, from {} of {}. Those {range} are left out, and the last day may be \
         incomplete. calint expand with --from and --to shows others.",
        amount(preview.occurrences.len(), "occurrence"),
        number(listed.len()),
        amount(preview.event_count, "event"),
    ))
}

fn notes(all: &[String]) -> impl Iterator<Item = String> {
    let more = (all.len() > PAGE_REMARKS)
        .then(|| format!("And {} more like these", number(all.len() - PAGE_REMARKS)));
    all.iter().take(PAGE_REMARKS).map(|note| one_line(note, 1000).replace('`', "\"")).chain(more)
}
