//! The fixer, in every format.

#![no_main]

use calint::invariants::{OF_FIXES, try_one};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| try_one(OF_FIXES, bytes));
