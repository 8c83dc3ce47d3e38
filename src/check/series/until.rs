//! UNTIL: its form against the start (RFC 5545 3.3.10), and whether it keeps the last day.

use super::site::Site;
use crate::catalog::Rule;
use crate::civil::{DAY, HOUR};
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::known;
use crate::time::recurrence::{Budget, LAST_TIME, Recurrence, Search};
use crate::time::zone::observance_end;
use crate::time::{Anchor, Moment, SeriesRule, converted_day, midnight};
use crate::value::recur::{Frequency, Part};
use crate::value::{DateTime, Recur, TimeForm, utc_offset};

/// The last local time that an UNTIL admits.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub local: i64,
    /// Whether clients agree on it.
    pub is_certain: bool,
}

/// What an UNTIL of the wrong form may mean, as the last local time that it admits.
#[derive(Clone, Copy)]
enum Meaning {
    Only(i64),
    Likely { likely: i64, other: i64 },
    Either(i64, i64),
}

#[inline]
pub(super) fn check_form(
    site: Site<'_>,
    recur: &Recur,
    until: DateTime,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> Bound {
    let (local, is_certain) = site.timeline().bound(until);
    let bound = Bound { local, is_certain: is_certain && !site.is_observance };
    if until.form == wanted_form(site) {
        return bound;
    }
    let Some(finding) = wrong_form(site, until) else { return bound };
    if site.is_observance {
        // A generator that gets this wrong does so in each of a zone's many observances.
        findings.add_to_group("time zone", with_observance_end(site, finding, recur, until, budget));
        return bound;
    }
    let endless = SeriesRule { recur: recur.clone(), until: None, excludes: false };
    let mut recurrence = endless.recurrence(site.start.moment);
    let meaning = recurrence.as_mut().and_then(|it| meaning(site, until, local, it, budget).ok());
    let meaning = meaning.unwrap_or(Meaning::Only(local));
    if meaning.latest() < site.start.moment.local && site.start.moment.anchor != Anchor::UnknownZone {
        // The same day in another form would be no better.
        let help = format!("make UNTIL {}, and later than DTSTART", in_words(wanted_form(site)));
        site.cx.report(site.property, finding.help(help), findings);
        return Bound { local, is_certain: true };
    }
    let last_by = |bound| recurrence.as_mut()?.previous(bound, budget).ok()?;
    site.cx.report(site.property, with_meaning(site, finding, meaning, last_by), findings);
    bound
}

impl Meaning {
    fn latest(self) -> i64 {
        match self {
            Self::Only(only) => only,
            Self::Likely { likely: one, other } | Self::Either(one, other) => one.max(other),
        }
    }
}

#[inline]
fn wanted_form(site: Site<'_>) -> TimeForm {
    match site.start.moment.anchor {
        _ if site.is_observance => TimeForm::Utc,
        Anchor::Date => TimeForm::Date,
        Anchor::Floating => TimeForm::Local,
        _ => TimeForm::Utc,
    }
}

fn in_words(form: TimeForm) -> &'static str {
    Anchor::in_words(match form {
        TimeForm::Date => Anchor::Date,
        TimeForm::Local => Anchor::Floating,
        TimeForm::Utc => Anchor::Utc,
    })
}

/// `None` if the value is misspelt too, which is fixed first.
#[cold]
fn wrong_form(site: Site<'_>, until: DateTime) -> Option<Finding> {
    let written = site.part(Part::Until).filter(|written| DateTime::read(written.value).is_some())?;
    let (found, start) = (in_words(until.form), site.start.moment.anchor.in_words());
    let finding = |clash: String| {
        let span = site.property.value.span_of(written.value);
        Finding::new(Rule::UNTIL_FORM, span, format!("UNTIL is {found}, but {clash}"))
            .label(format!("must be {}", in_words(wanted_form(site))))
    };
    Some(match site.is_observance {
        true => finding("in a time zone's rule it must be in UTC".to_owned()),
        false => site.with_start(finding(format!("DTSTART is {start}")), format!("starts with {start}")),
    })
}

/// `written` is the bound that the digits give on the clock of the start.
fn meaning(
    site: Site<'_>,
    until: DateTime,
    written: i64,
    recurrence: &mut Recurrence<'_>,
    budget: &mut Budget,
) -> Search<Meaning> {
    let (zones, anchor) = (&site.cx.zones, site.start.moment.anchor);
    let rather = |likely| Meaning::Likely { likely, other: written };
    if anchor == Anchor::Date {
        let Some(converted) = converted_day(written, zones).filter(|_| until.form == TimeForm::Utc) else {
            return Ok(Meaning::Only(written));
        };
        let is_its_day =
            recurrence.contains(converted.day, budget)? && !recurrence.contains(midnight(written), budget)?;
        return Ok(match converted.is_certain || is_its_day {
            true => rather(converted.day),
            false => Meaning::Either(converted.day, written),
        });
    }
    let time = written.rem_euclid(DAY);
    if time == DAY - 1 || recurrence.contains(written, budget)? {
        return Ok(Meaning::Only(written));
    }
    // The digits may be UTC, whatever form the start has.
    let converted = match anchor {
        Anchor::Floating => zones.hinted().and_then(|zone| zones.to_local(zone, written)),
        _ => Some(site.timeline().local(written)),
    };
    let next = recurrence.first_between(written, written + 14 * HOUR, budget)?;
    Ok(match (converted, next) {
        (Some(converted), _) if recurrence.contains(converted, budget)? => rather(converted),
        _ if time == 0 => rather(written + DAY - 1),
        (Some(converted), _) if anchor == Anchor::Floating => rather(converted),
        (Some(other), _) => Meaning::Likely { likely: written, other },
        // It may be that instance, in a zone east of Greenwich.
        (None, Some(next)) if (next - written) % (HOUR / 2) == 0 => Meaning::Either(next, written),
        (None, _) => Meaning::Only(written),
    })
}

/// The part that admits a local time and none later.
fn part_for(site: Site<'_>, local: i64) -> Option<String> {
    let (form, timeline) = (wanted_form(site), site.timeline());
    let time = if form == TimeForm::Utc { timeline.moment(local).instant(timeline.zones)? } else { local };
    Some(format!("UNTIL={}", DateTime::new(time.min(LAST_TIME), form)))
}

fn with_fix(site: Site<'_>, finding: Finding, safety: Safety, part: &str) -> Finding {
    let Some(written) = site.part(Part::Until) else { return finding };
    let edits = site.cx.editor.change(site.property, &[Change::Value(written.range(), part)]);
    finding.fix(safety, format!("write {part}"), edits)
}

fn with_meaning(
    site: Site<'_>,
    finding: Finding,
    meaning: Meaning,
    last_by: impl FnMut(i64) -> Option<i64>,
) -> Finding {
    let bounds = match meaning {
        Meaning::Only(only) => [only, only],
        Meaning::Likely { likely: one, other } | Meaning::Either(one, other) => [one, other],
    };
    let [Some(part), Some(other_part)] = bounds.map(|bound| part_for(site, bound)) else { return finding };
    let say = |local| Moment { local, ..site.start.moment }.spoken();
    match bounds.map(last_by) {
        [Some(last), Some(other_last)] if last != other_last => {
            let (last, other_last) = (say(last), say(other_last));
            let finding = finding
                .help(format!("write {part} to end on {last}, or {other_part} to end on {other_last}"));
            match meaning {
                Meaning::Either(..) => finding,
                _ => with_fix(site, finding, Safety::Unsafe, &part),
            }
        }
        lasts => {
            // Nobody means a rule without instances.
            let part = if matches!(lasts, [None, Some(_)]) { other_part } else { part };
            with_fix(site, finding.help(format!("write {part}")), Safety::Unsafe, &part)
        }
    }
}

fn with_observance_end(
    site: Site<'_>,
    finding: Finding,
    recur: &Recur,
    until: DateTime,
    budget: &mut Budget,
) -> Finding {
    let offset = site.view.get(known::TZOFFSETFROM).and_then(|from| utc_offset::read(&from.value));
    let Some(offset) = offset else { return finding };
    let (instant, is_certain) = observance_end(recur, site.start.moment.local, offset, until, budget);
    let part = format!("UNTIL={}", DateTime::new(instant.min(LAST_TIME), TimeForm::Utc));
    let safety = if is_certain { Safety::Safe } else { Safety::Unsafe };
    with_fix(site, finding.help(format!("write {part}")), safety, &part)
}

/// For an UNTIL of the right form that names a day or an instance, yet comes before that instance.
#[inline]
pub(super) fn check_last_day(
    site: Site<'_>,
    rule: &SeriesRule,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> Search<()> {
    let (Some(until), Some(bound)) = (rule.recur.until, rule.until) else { return Ok(()) };
    let start = site.start.moment;
    let [written_time, bound_time, start_time] =
        [until.local, bound, start.local].map(|it| it.rem_euclid(DAY));
    let is_local_time_with_z = bound < until.local && (written_time == DAY - 1 || written_time == start_time);
    let has_other_seasons_offset = matches!(start.anchor, Anchor::Zone(_)) && bound_time + HOUR == start_time;
    let day = if bound_time == 0 || has_other_seasons_offset {
        midnight(bound)
    } else if written_time == 0 || is_local_time_with_z {
        midnight(until.local)
    } else {
        return Ok(());
    };
    if start.anchor == Anchor::Date || rule.recur.frequency < Frequency::Daily || rule.recur.count.is_some() {
        return Ok(());
    }
    let Some(mut endless) = Recurrence::new(&rule.recur, start.local, false, None) else { return Ok(()) };
    // Clients end a series on its last instance, or a second before the next.
    if let Some(dropped) = endless.first_between(day.max(bound), day + DAY - 1, budget)?
        && endless.first_between(bound, bound + 1, budget)?.is_none()
    {
        findings.once(Rule::UNTIL_DROPS_LAST_DAY, "", || last_day_dropped(site, bound, dropped));
    }
    Ok(())
}

#[cold]
fn last_day_dropped(site: Site<'_>, bound: i64, dropped: i64) -> Finding {
    let [ends, instance] = [bound, dropped].map(|local| site.timeline().moment(local).spoken());
    let message = format!("the rule ends on {ends}, which leaves out the instance of {instance}");
    let finding = site.finding(Rule::UNTIL_DROPS_LAST_DAY, &[Part::Until], message);
    match [midnight(dropped) + DAY - 1, dropped - 1].map(|local| part_for(site, local)) {
        [Some(with), Some(without)] => {
            finding.help(format!("write {with} to keep that instance, or {without} to end just before it"))
        }
        _ => finding,
    }
}
