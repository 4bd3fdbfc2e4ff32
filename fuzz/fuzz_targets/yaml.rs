//! The overlay and vector readers survive any file.

#![no_main]

#[path = "../../conformance/tests/laws/mod.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|file: &[u8]| laws::any_yaml_is_read_or_refused(file));
