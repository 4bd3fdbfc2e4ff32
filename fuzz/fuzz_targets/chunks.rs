//! Any way of cutting a stream gives the same result.

#![no_main]

#[path = "../../conformance/tests/laws/mod.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| laws::chunks_make_no_difference(
    bytes,
    &bytes[bytes.len().saturating_sub(5)..]
));
