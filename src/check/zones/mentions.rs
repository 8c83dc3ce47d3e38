//! Each property that names a zone, checked and counted.

use super::usage::ZoneUsage;
use super::{names, times};
use crate::check::context::Context;
use crate::check::values::times::ZONED;
use crate::check::view::View;
use crate::diagnostic::Findings;
use crate::model::{Property, Text, known};
use crate::time::{Anchor, Moment, ZoneId};
use crate::value::text::unescape;
use crate::value::{DateTime, TimeForm};

impl ZoneUsage {
    /// Notes the zones that the values of properties such as CALENDAR-TZID name.
    #[inline]
    pub(super) fn references(&mut self, cx: &Context<'_>, view: &View<'_>) {
        for &id in &cx.rules.zone_references {
            for property in view.all(id).filter(|property| !property.is_faulty()) {
                let name = unescape(&property.value);
                let zone = cx.zones.find(&name);
                let used = self.of(zone, &name);
                used.mentions.push(property.value.span());
                // A calendar's properties cannot but come before its zones, which is no use too early.
                if !matches!(zone, Some(ZoneId::Own(_))) {
                    used.count_at(property.value.span());
                }
            }
        }
    }

    /// Notes a property's TZID, if it has one. `moment` is its value, if that is already parsed.
    #[inline]
    pub(super) fn property(
        &mut self,
        cx: &Context<'_>,
        property: &Property<'_>,
        moment: Option<Moment>,
        findings: &mut Findings<'_>,
    ) {
        let Some(parameter) = property.parameter(known::TZID_PARAMETER) else {
            // A line that is glued to its value may name a zone.
            self.has_unreadable |= property.is_faulty() && property.value.contains(";TZID=");
            return;
        };
        let [value] = parameter.values else {
            self.has_unreadable = true;
            return;
        };
        let (tzid, anchor) = (value.text, moment.map(|moment| moment.anchor));
        let zone = if let Some(Anchor::Zone(zone)) = anchor { Some(zone) } else { cx.zones.find(&tzid) };
        let own =
            if let Some(ZoneId::Own(index)) = zone { Some(&cx.zones.own()[index as usize]) } else { None };
        let first_item = || DateTime::read(property.value.split(',').next().unwrap_or_default());
        let has_own_error = property.is_faulty()
            || (property.id.is_some()
                && !matches!(anchor, Some(Anchor::Zone(_)))
                && first_item().is_some_and(|first| first.form == TimeForm::Date));
        if own.is_none() && has_own_error && !(zone.is_some() && keeps_its_zone(property)) {
            self.has_unreadable |= zone.is_none();
            return;
        }
        let used = self.of(zone, &tzid);
        used.count_at(parameter.span);
        if own.is_none_or(|own| own.better_name.is_some() || own.is_abbreviation || !own.is_iana_name) {
            used.mentions.push(tzid.span());
        }
        if has_own_error {
            return used.unread(&property.value);
        }
        if let Some(own) = own.filter(|own| own.name != *tzid) {
            names::other_case(cx, property, parameter, &own.name, findings);
        }
        let clock = zone.and_then(|zone| cx.zones.clock(zone));
        let mut note = |local: i64, text: Text<'_>| {
            // An exception only names an instance, which is judged with its series.
            if let Some(shift) = used.time(clock, local, text, findings)
                && let Some(known::DTSTART | known::DTEND | known::DUE | known::RDATE) = property.id
            {
                times::at_shift(shift, &tzid, local, text.span(), findings);
            }
        };
        if let Some(moment) = moment {
            return note(moment.local, property.value);
        }
        for item in property.value.as_str().split([',', '/']) {
            if let Some(time) = DateTime::read(item).filter(|time| time.form == TimeForm::Local) {
                note(time.local, property.value.slice(property.value.range_of(item)));
            }
        }
    }
}

/// Whether a faulty property will still need its zone once it is fixed.
#[cold]
fn keeps_its_zone(property: &Property<'_>) -> bool {
    ZONED.into_iter().any(|id| property.is(id))
        && property.value.contains('T')
        && !property.value.contains('Z')
        && property.parameter_value(known::VALUE).is_none_or(|value_type| !value_type.is("DATE"))
}
