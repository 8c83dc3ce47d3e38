//! What the model does not hold.

use crate::catalog::Rule;

/// Faults after which a reader leaves something out of the model, or guesses what it is.
pub(crate) const LOSSES: &[Rule] = &[
    Rule::CUT_OFF_FILE,
    Rule::EXTRA_VALUE_ELEMENT,
    Rule::IGNORED_XML,
    Rule::ILL_FORMED_XML,
    Rule::INVALID_JSON,
    Rule::MALFORMED_JCAL,
    Rule::MALFORMED_LINE,
    Rule::MALFORMED_MAIL,
    Rule::MALFORMED_PARAMETER,
    Rule::MALFORMED_RECUR_ELEMENT,
    Rule::MISPLACED_ELEMENT,
    Rule::MISSING_VALUE_ELEMENT,
    Rule::NOT_A_CALENDAR,
    Rule::STRAY_XML_TEXT,
    Rule::TEXT_OUTSIDE_CALENDAR,
    Rule::UNBUILT_TEMPLATE,
    Rule::UNCONVERTIBLE,
    Rule::UNDECLARED_ENTITY,
    Rule::UNEXPECTED_ATTRIBUTE,
    Rule::VALUE_PARAMETER_IN_XCAL,
    Rule::VCALENDAR_1,
    Rule::WRONG_JSON_TYPE,
];
