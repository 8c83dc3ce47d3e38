//! The recurrence engine.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| calint::invariants::recurrence_is_consistent(bytes));
