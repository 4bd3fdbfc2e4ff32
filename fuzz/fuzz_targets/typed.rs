//! Any typed message encodes to its predicted length, and decodes to itself.

#![no_main]

#[path = "../../conformance/tests/laws/mod.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|typed: laws::Typed<'_>| laws::typed_messages_decode_to_themselves(&typed));
