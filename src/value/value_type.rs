//! The types of values.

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
                $(if crate::base::scan::same_token(name, $name) {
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
