//! What a format's scanner finds at the cursor.

/// What belongs at the cursor. Names are as typed.
pub(super) enum Slot {
    Property,
    Component,
    End,
    Parameter {
        property: String,
        given: Vec<String>,
    },
    ParameterValue {
        property: String,
        parameter: String,
    },
    Type {
        property: String,
    },
    Value {
        property: String,
    },
    /// In a recurrence rule, with its text before the word and after the cursor.
    Rule {
        before: String,
        after: String,
        in_value: bool,
    },
}

pub(super) struct Cursor {
    pub slot: Slot,
    /// Where the word being typed starts.
    pub word: usize,
    /// Where it ends, at the cursor or after it.
    pub end: usize,
    pub opening: Option<Opening>,
    /// What to read the model from, in turn until one parses: the text itself (`None`), or a copy
    /// without the half-typed part.
    pub readings: Vec<Option<String>>,
    /// An offset that is inside the component in the text and in every copy.
    pub anchor: usize,
}

/// A place where a whole new component can go.
pub(super) struct Opening {
    /// The component's first characters, which stand before the word: `BEGIN:`, `<`, `<prefix:` or `["`.
    pub typed: String,
    /// The end of what it replaces.
    pub end: usize,
    /// What must come between it and the next.
    pub separator: &'static str,
}

pub(super) fn is_rule(property: &str) -> bool {
    ["RRULE", "EXRULE"].iter().any(|name| name.eq_ignore_ascii_case(property))
}

/// The text with spaces from `start` to the end of the cursor's line.
pub(super) fn blanked(text: &str, start: usize, cursor: usize) -> String {
    let end = text[cursor..].find(['\r', '\n']).map_or(text.len(), |length| cursor + length);
    [&text[..start], &" ".repeat(end - start), &text[end..]].concat()
}
