//! Turns the registry into Rust. Cargo runs this again whenever the YAML, and so `bmp-registry`, changes.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use bmp_registry::Registry;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let registry = Registry::built_in()?;
    let source = bmp_codegen::rust(&registry, &registry.revisions.iter().collect::<Vec<_>>());
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("generated.rs"), source)?)
}
