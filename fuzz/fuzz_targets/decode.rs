//! Any bytes, in any revision, are decoded, checked, and encoded back through JSON.

#![no_main]

#[path = "../../conformance/tests/laws/mod.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The last byte of the input also chooses the revision.
    let choice = bytes.last().copied().unwrap_or(0);
    laws::nothing_is_lost(bytes, choice);
});
