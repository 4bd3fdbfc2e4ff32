//! Registry in, source text out.
//!
//! `bmp-codec` runs [`rust`] from its build script. Your crate can run [`overlay_rust`] from its own,
//! to get typed values and revision tables for an overlay:
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     bmp_codegen::build_overlay(&["acme.yaml"], "acme.rs")
//! }
//! ```

mod c;
mod markdown;
mod rust;
mod wireshark;

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use bmp_registry::{Registry, Source, YamlLimits};

pub use c::c_header;
pub use markdown::{escape as escape_markdown, markdown};
pub use rust::{overlay_rust, rust};
pub use wireshark::wireshark;

/// For a build script: lays `overlays` over the built-in registry, and writes their Rust to `file_name` in `OUT_DIR`.
pub fn build_overlay(overlays: &[impl AsRef<Path>], file_name: &str) -> Result<(), Box<dyn Error>> {
    let mut sources = Vec::new();
    for path in overlays {
        println!("cargo::rerun-if-changed={}", path.as_ref().display());
        sources.push(Source::read(path.as_ref(), YamlLimits::default())?);
    }
    let registry = Registry::load(Source::built_in(), sources)?;
    let folder = env::var_os("OUT_DIR").ok_or("OUT_DIR is not set; call this from a build script")?;
    Ok(fs::write(Path::new(&folder).join(file_name), overlay_rust(&registry))?)
}
