//! The XML readers, and all that follows it.

#![no_main]

use calint::invariants::{OF_FILES, try_one};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.trim_ascii_start().first() == Some(&b'<') {
        try_one(OF_FILES, bytes);
    }
});
