//! Values that are new each time. Completion is the only part of calint that reads the clock or chance.

use std::hash::{BuildHasher, RandomState};
use std::time::{SystemTime, UNIX_EPOCH};

use crate::civil::Date;
use crate::model::Syntax;
use crate::value::{DateTime, TimeForm};

/// A version 4 UUID, as RFC 7986 5.3 recommends. The system's randomness comes in the hasher's keys.
pub(super) fn uid() -> String {
    let keys = RandomState::new();
    let random = u128::from(keys.hash_one(0)) << 64 | u128::from(keys.hash_one(1));
    let hex = format!("{:032x}", random & !(0xF << 76 | 0x3 << 62) | 0x4 << 76 | 0x2 << 62);
    [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
}

/// In seconds from 1970.
pub(super) fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs() as i64)
}

/// A date or time as the format writes it.
pub(super) fn spell(time: DateTime, syntax: Syntax) -> String {
    let (basic, date) = (time.to_string(), Date::of(time.local));
    match time.form {
        _ if syntax == Syntax::Ics => basic,
        TimeForm::Date => date.to_string(),
        _ => format!("{date}{}:{}:{}", &basic[8..11], &basic[11..13], &basic[13..]),
    }
}
