//! The value types and their grammars, in iCalendar's spelling.

pub(crate) mod address;
mod any;
pub(crate) mod binary;
mod date_time;
pub(crate) mod digits;
mod duration;
mod fault;
pub(crate) mod foreign_escape;
pub(crate) mod format;
pub(crate) mod mojibake;
pub(crate) mod number;
pub(crate) mod percent_encoded;
mod period;
pub(crate) mod placeholder;
pub(crate) mod recur;
pub(crate) mod spelling;
pub(crate) mod text;
pub(crate) mod uri;
pub(crate) mod utc_offset;

pub(crate) use any::{evident_type, parse};
pub(crate) use date_time::{DateTime, TimeForm};
pub(crate) use duration::Duration;
pub(crate) use fault::{Fault, Parsed};
pub(crate) use period::Period;
pub(crate) use recur::Recur;

macro_rules! value_types {
    ($($(#[$meta:meta])* $variant:ident = $name:literal,)*) => {
        /// The 14 types of RFC 5545 and the two of RFC 9253.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub(crate) enum ValueType {
            $($(#[$meta])* $variant,)*
        }

        impl ValueType {
            pub const ALL: [Self; 16] = [$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            pub fn named(name: &str) -> Option<Self> {
                $(if crate::scan::same_token(name, $name) {
                    return Some(Self::$variant);
                })*
                None
            }
        }
    };
}

value_types! {
    Date = "DATE",
    DateTime = "DATE-TIME",
    #[default]
    Text = "TEXT",
    Uri = "URI",
    Duration = "DURATION",
    Binary = "BINARY",
    Boolean = "BOOLEAN",
    CalAddress = "CAL-ADDRESS",
    Float = "FLOAT",
    Integer = "INTEGER",
    Period = "PERIOD",
    Recur = "RECUR",
    Time = "TIME",
    UtcOffset = "UTC-OFFSET",
    Uid = "UID",
    XmlReference = "XML-REFERENCE",
}

impl ValueType {
    /// Whether its values use backslash escapes.
    pub fn is_escaped(self) -> bool {
        matches!(self, Self::Text | Self::Uid)
    }

    pub fn is_uri(self) -> bool {
        matches!(self, Self::Uri | Self::CalAddress)
    }

    /// Whether RFC 5545 lets a property list several values of this type.
    pub fn can_form_list(self) -> bool {
        use ValueType::*;
        matches!(self, Date | DateTime | Duration | Float | Integer | Period | Text | Time)
    }
}
