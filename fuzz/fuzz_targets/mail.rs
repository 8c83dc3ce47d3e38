//! The mail reader, and all that follows it.

#![no_main]

use calint::invariants::{OF_FILES, try_one};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| try_one(OF_FILES, &[b"MIME-Version: 1.0\r\n", bytes].concat()));
