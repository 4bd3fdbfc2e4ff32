//! Conversion between any two revisions keeps the routes.

#![no_main]

#[path = "../../conformance/tests/laws/mod.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The last two bytes of the input also choose the revisions.
    if let [.., from, to] = *bytes {
        laws::conversion_keeps_the_routes(bytes, from, to);
    }
});
