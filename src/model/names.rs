//! Names as small integers, and the few that checks which compare values need to know.

macro_rules! ids {
    ($($id:ident in $list:ident { $($constant:ident = $name:literal,)* })*) => {
        $(
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub(crate) struct $id(pub u16);

            impl $id {
                pub fn index(self) -> usize {
                    usize::from(self.0)
                }

                /// The names of the constants of [`known`], by number.
                pub const KNOWN: &[&str] = &[$($name,)*];
            }

            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum $list { $($constant,)* }
        )*

        pub(crate) mod known {
            use super::*;
            $($(pub(crate) const $constant: $id = $id($list::$constant as u16);)*)*
        }
    };
}

ids! {
    ComponentId in Components {
        VCALENDAR = "VCALENDAR",
        VEVENT = "VEVENT",
        VTODO = "VTODO",
        VJOURNAL = "VJOURNAL",
        VFREEBUSY = "VFREEBUSY",
        VTIMEZONE = "VTIMEZONE",
        STANDARD = "STANDARD",
        DAYLIGHT = "DAYLIGHT",
        VALARM = "VALARM",
    }
    PropertyId in Properties {
        ACKNOWLEDGED = "ACKNOWLEDGED",
        ACTION = "ACTION",
        ATTENDEE = "ATTENDEE",
        CALENDAR_TZID = "CALENDAR-TZID",
        CATEGORIES = "CATEGORIES",
        COMPLETED = "COMPLETED",
        CREATED = "CREATED",
        DESCRIPTION = "DESCRIPTION",
        DTEND = "DTEND",
        DTSTAMP = "DTSTAMP",
        DTSTART = "DTSTART",
        DUE = "DUE",
        DURATION = "DURATION",
        EXDATE = "EXDATE",
        EXRULE = "EXRULE",
        FREEBUSY = "FREEBUSY",
        LAST_MODIFIED = "LAST-MODIFIED",
        LOCATION = "LOCATION",
        METHOD = "METHOD",
        ORGANIZER = "ORGANIZER",
        PERCENT_COMPLETE = "PERCENT-COMPLETE",
        PROXIMITY = "PROXIMITY",
        RDATE = "RDATE",
        RECURRENCE_ID = "RECURRENCE-ID",
        RELATED_TO = "RELATED-TO",
        REQUEST_STATUS = "REQUEST-STATUS",
        RRULE = "RRULE",
        SEQUENCE = "SEQUENCE",
        STATUS = "STATUS",
        STYLED_DESCRIPTION = "STYLED-DESCRIPTION",
        SUMMARY = "SUMMARY",
        TRANSP = "TRANSP",
        TRIGGER = "TRIGGER",
        TZID = "TZID",
        TZOFFSETFROM = "TZOFFSETFROM",
        TZOFFSETTO = "TZOFFSETTO",
        TZUNTIL = "TZUNTIL",
        UID = "UID",
        VERSION = "VERSION",
        XML = "XML",
    }
    ParameterId in Parameters {
        DERIVED = "DERIVED",
        ENCODING = "ENCODING",
        LANGUAGE = "LANGUAGE",
        PARTSTAT = "PARTSTAT",
        RANGE = "RANGE",
        RELATED = "RELATED",
        ROLE = "ROLE",
        TZID_PARAMETER = "TZID",
        VALUE = "VALUE",
    }
}
