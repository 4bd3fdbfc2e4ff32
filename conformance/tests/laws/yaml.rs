//! The readers of overlays and vectors survive any file.

use bmp_registry::{Registry, Source};
use bmpspec::Tools;
use serde_json::Value;

use super::common::{TOOLS, after_initiation};

/// YAML is refused with the place of its mistake, or is sound. A sound overlay can be generated from and decoded with.
pub fn any_yaml_is_read_or_refused(file: &[u8]) {
    if let Err(error) = TOOLS.run_vectors(file) {
        assert_has_place(&error);
    }
    let source = Source::new("overlay", file);
    // Loading the whole registry is slow, and only worth it for what could be an overlay.
    if !could_be_overlay(&source) {
        return;
    }
    match Tools::with_overlay(file) {
        Ok(tools) => {
            assert_generates_rust(source);
            assert_decodes_and_encodes(&tools);
        }
        Err(error) => assert_has_place(&error),
    }
}

/// The error points into the file, unless it asks for a rebuild.
fn assert_has_place(error: &bmpspec::Error) {
    let text = error.to_string();
    assert!(text.contains("--> ") || text.contains("rebuild"), "{error}");
}

fn could_be_overlay(source: &Source) -> bool {
    let Ok(document) = source.parse::<Value>() else { return false };
    document.get("format").is_some() && document.get("cases").is_none()
}

fn assert_generates_rust(overlay: Source) {
    let registry = Registry::load(Source::built_in(), vec![overlay]).unwrap();
    assert!(bmp_codegen::overlay_rust(&registry).contains("pub mod revisions"));
}

fn assert_decodes_and_encodes(tools: &Tools) {
    let termination = [4, 0, 0, 0, 6, 5];
    let session = after_initiation(&termination);
    let lines = tools.decode(session.as_slice(), "auto").unwrap();
    assert_eq!(tools.encode(lines.as_bytes()).unwrap(), [session]);
}
