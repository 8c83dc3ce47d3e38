//! The jCal reader, and all that follows it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.trim_ascii_start().first() == Some(&b'[') {
        calint::invariants::any_file_is_handled(bytes);
    }
});
