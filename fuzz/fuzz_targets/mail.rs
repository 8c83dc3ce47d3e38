//! The mail reader, and all that follows it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| calint::invariants::any_file_is_handled(
    &[b"MIME-Version: 1.0\r\n", bytes].concat()
));
