//! The fixer, in every format.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| calint::invariants::fixes_settle(bytes));
