//! The iCalendar reader, and all that follows it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !matches!(bytes.trim_ascii_start().first(), Some(b'<' | b'[')) {
        calint::invariants::any_file_is_handled(bytes);
    }
});
