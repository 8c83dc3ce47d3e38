//! What calint refuses to do, so that no input can exhaust time or memory. docs/limits.md lists them.

use std::fmt;
use std::ops::RangeInclusive;

pub(crate) const FILE_BYTES: usize = 1 << 30;
/// A configuration, rule file or baseline.
pub(crate) const SETTINGS_BYTES: usize = 128 << 20;
/// Components, properties, parameters or rules, with the built-in ones. Keeps every number within 16 bits.
pub(crate) const DEFINED_NAMES: usize = 10_000;
/// Of one configuration.
pub(crate) const OVERRIDES: usize = 1000;
/// A longer list of `values` gives no "did you mean".
pub(crate) const SUGGESTED_TOKENS: usize = 500;
pub(crate) const THREADS: usize = 256;
/// A longer UID is cut short in reports, where each diagnostic repeats it.
pub(crate) const REPORTED_UID_CHARACTERS: usize = 500;
/// Components inside one another.
pub(crate) const COMPONENT_DEPTH: usize = 64;
/// XML elements, or the arrays and objects of JSON or YAML, inside one another.
pub(crate) const MARKUP_DEPTH: usize = 256;
pub(crate) const XML_ATTRIBUTES: usize = 256;
/// Declarations in scope at one element.
pub(crate) const XML_NAMESPACES: usize = 100;
pub(crate) const XML_NAMESPACE_BYTES: usize = 2000;
/// In one tree. The parser sets this one, and the depth of entities.
pub(crate) const XML_NAMESPACES_IN_ALL: usize = u16::MAX as usize;
/// Declarations in one DTD.
pub(crate) const XML_ENTITIES: usize = 1000;
pub(crate) const XML_ENTITY_DEPTH: usize = 10;
/// What entities may add to a document; likewise attribute defaults and copied namespace declarations.
pub(crate) const XML_EXPANSION_BYTES: usize = 16 << 20;
/// Elements, texts and comments in one tree. A large calendar is checked in pieces, each a tree.
pub(crate) const XML_NODES: usize = 16_000_000;
/// What writing out the exponents of JSON numbers may add to a file.
pub(crate) const EXPONENT_DIGITS: usize = 16 << 20;
/// Multiparts and attached messages inside one another.
pub(crate) const MAIL_DEPTH: usize = 32;
/// Parts in base64 or quoted-printable inside one another, each of which is a copy.
pub(crate) const MAIL_ENCODINGS: usize = 4;
/// Messages and parts of any type in one file.
pub(crate) const MAIL_PARTS: usize = 100_000;
pub(crate) const PROPERTIES_PER_COMPONENT: usize = 2_000_000;
pub(crate) const VALUES_PER_PARAMETER: usize = 100_000;
pub(crate) const PARAMETERS_PER_PROPERTY: usize = 1000;
pub(crate) const FINDINGS: usize = 500_000;
/// Further ones are counted on the last.
pub(crate) const FINDINGS_PER_RULE_AND_COMPONENT: usize = 100;

/// The fuzzer seeks rules that use up all the work allowed, so it is allowed less.
const FUZZING_DIVISOR: u64 = if cfg!(fuzzing) { 4000 } else { 1 };
/// The work of recurrence searches, shared among a file's series by size. A step is about 30 ns.
pub(crate) const RECURRENCE_STEPS_PER_FILE: u64 = 10_000_000 / FUZZING_DIVISOR;
/// What a series gets at least, however large the file.
pub(crate) const RECURRENCE_STEPS_PER_BYTE: u64 = 2;
/// RRULEs and EXRULEs of one component that are expanded.
pub(crate) const RULES_PER_SERIES: usize = 16;

/// How far the constraints about time follow a series that has no end.
pub(crate) const HORIZON_YEARS: i32 = 10;
/// For following series to their instances, and as many again for comparing those.
pub(crate) const INSTANCE_STEPS_PER_FILE: u64 = 80_000_000;

/// A VTIMEZONE beyond one of these three is not evaluated: its RRULEs, the work for a year of it,
/// and its onsets in a year.
pub(crate) const OBSERVANCE_RULES: usize = 500;
pub(crate) const OBSERVANCE_STEPS: u64 = 2000;
pub(crate) const ONSETS_PER_YEAR: usize = 32;
/// How far a series is compared with its zone, past its start or the zone database's release.
pub(crate) const SERIES_YEARS_IN_ZONE: i32 = 5;
/// Zones of one calendar that get a suggestion or generated rules in one round of fixing.
pub(crate) const ZONES_FIXED: usize = 100;
/// The same for a file, shared evenly among its calendars.
pub(crate) const ZONES_FIXED_PER_FILE: usize = 2000;

/// A longer recurrence rule is judged as it is written, with no guess at its separators.
pub(crate) const REPUNCTUATED_RULE_BYTES: usize = 100_000;
/// A fault that stands more often in one property is reported but not fixed.
pub(crate) const EDITS_PER_PROPERTY: usize = 100_000;
/// The faults throughout a file, such as blank lines, that `--fix` fixes; and so the edits of one fix.
pub(crate) const FAULTS_FIXED: usize = 4_000_000;
/// A fix with more lists none in reports; `--fix` still makes them all.
pub(crate) const LISTED_EDITS: usize = 10_000;
/// The parameters of a DTSTART that fixes copy to each of many EXDATEs or overrides.
pub(crate) const COPIED_PARAMETER_BYTES: usize = 1000;
/// A zone name, XML prefix or indentation that a fix would write many times.
pub(crate) const REPEATED_BYTES: usize = 100;
/// Each fix in xCal or jCal rewrites its property, and each item may need one. A property whose
/// items times its bytes exceed this, as some 300 dates do, is reported but not fixed.
pub(crate) const MARKUP_EDIT_WORK: usize = 1 << 23;

/// The steps that all searches of `calint expand` share, and those that each has of its own.
pub(crate) const EXPANSION_STEPS: u64 = 40_000_000 / FUZZING_DIVISOR;
pub(crate) const EXPANSION_STEPS_PER_OCCURRENCE: u64 = 200;
/// Where `calint expand` stops without `--to` or `--limit`, and where it stops with `--to` alone.
pub(crate) const DEFAULT_OCCURRENCES: usize = 1000;
pub(crate) const OCCURRENCES: usize = 1_000_000;
/// The summaries and UIDs of all the occurrences that it finds, with 64 bytes more for each.
pub(crate) const EXPANSION_BYTES: usize = 256 << 20;

/// The occurrences that an HTML page lists, and the most that `--limit` can make of that.
pub(crate) const PAGE_OCCURRENCES: usize = 20_000;
pub(crate) const MOST_PAGE_OCCURRENCES: usize = 100_000;
/// How far a page lists series past the time zone database's release.
pub(crate) const PAGE_YEARS_AHEAD: i32 = 5;
/// Of a title or place, and of a description.
pub(crate) const PAGE_LABEL_CHARACTERS: usize = 200;
pub(crate) const PAGE_NOTES_CHARACTERS: usize = 2000;
/// All the descriptions of one calendar.
pub(crate) const PAGE_DESCRIPTION_BYTES: usize = 2 << 20;
/// Notes on what could not be expanded.
pub(crate) const PAGE_REMARKS: usize = 20;
/// What an HTML report lists.
pub(crate) const PAGE_FILES: usize = 500;
pub(crate) const PAGE_CALENDARS: usize = 12;
pub(crate) const PAGE_KINDS: usize = 200;
pub(crate) const PAGE_FINDINGS: usize = 1000;
pub(crate) const PAGE_FINDINGS_PER_KIND: usize = 100;
pub(crate) const PAGE_FAULTS_PER_EVENT: usize = 10;

/// Rounds of fixing one file: as many as the work allows, where a round costs the file's bytes and
/// 1 KiB for each diagnostic.
pub(crate) const FIX_ROUNDS: RangeInclusive<usize> = 8..=1000;
pub(crate) const FIX_WORK: usize = 256 << 20;
/// How many further fixes, each uncovered by the last, one fix may need in order to add no error.
pub(crate) const DEPENDENT_FIXES: usize = 3;
/// The instances of each rule that are compared around a safe fix, besides the last, and the work for it.
pub(crate) const COMPARED_INSTANCES: usize = 30;
pub(crate) const COMPARED_RULE_STEPS: u64 = 1000;
/// Of one list, in `calint convert`.
pub(crate) const CONVERTED_ITEMS: usize = 1_000_000;

/// Of `calint schema`. A step is about 50 ns.
pub(crate) const GRAMMAR_STEPS: usize = 30_000_000;

/// The input is beyond one of calint's stated limits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    what: &'static str,
    limit: usize,
}

impl Refusal {
    /// `what` names the things counted, in the plural: "levels of nested components".
    pub(crate) fn new(what: &'static str, limit: usize) -> Self {
        Self { what, limit }
    }

    pub(crate) fn too_large() -> Self {
        Self::new("bytes in one file", FILE_BYTES)
    }

    pub(crate) fn too_deep() -> Self {
        Self::new("levels of nested components", COMPONENT_DEPTH)
    }

    pub(crate) fn too_many_parameters() -> Self {
        Self::new("parameters on one property", PARAMETERS_PER_PROPERTY)
    }

    pub(crate) fn too_many_properties() -> Self {
        Self::new("properties in one component", PROPERTIES_PER_COMPONENT)
    }

    pub(crate) fn too_many_findings() -> Self {
        Self::new("findings in one file", FINDINGS)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "refused: beyond the limit of {} {}", self.limit, self.what)
    }
}

impl std::error::Error for Refusal {}
