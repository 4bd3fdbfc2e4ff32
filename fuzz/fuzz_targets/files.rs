//! The capture, hex and JSON readers survive any file, and TCP reassembly restores any stream.

#![no_main]

#[path = "../../conformance/tests/laws/mod.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    laws::any_file_is_read_or_refused(bytes);
    let plan = &bytes[bytes.len().saturating_sub(80)..];
    if let Ok(delivery) = arbitrary::Unstructured::new(plan).arbitrary() {
        laws::reassembly_restores_the_stream(bytes, &delivery);
    }
});
