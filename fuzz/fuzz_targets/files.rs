//! Every reader survives any file, TCP reassembly restores any stream, and no container gets a router blamed.

#![no_main]

#[path = "../../conformance/tests/laws/mod.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    laws::any_file_is_read_or_refused(bytes);
    // The end of the input also chooses the segments and the containers.
    let plan = &bytes[bytes.len().saturating_sub(80)..];
    if let Ok(delivery) = arbitrary::Unstructured::new(plan).arbitrary() {
        laws::reassembly_restores_the_stream(bytes, &delivery);
    }
    if let Ok(packaging) = arbitrary::Unstructured::new(plan).arbitrary() {
        laws::a_clean_session_is_read_or_the_container_is_named(&packaging);
    }
});
