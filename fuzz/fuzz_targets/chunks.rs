//! Any way of cutting a stream gives the same result.

#![no_main]

#[path = "../../conformance/tests/laws/mod.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The end of the input also chooses how it is cut.
    let sizes = &bytes[bytes.len().saturating_sub(5)..];
    laws::chunks_make_no_difference(bytes, sizes);
});
