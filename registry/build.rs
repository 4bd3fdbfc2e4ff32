//! Embeds every YAML file under `data/`, so that adding one needs no Rust.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=data");
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    let mut files = Vec::new();
    for folder in ["revisions", "extensions", "rules", "requirements"] {
        for file in fs::read_dir(root.join("data").join(folder))? {
            let path = file?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if !name.starts_with('.') && (name.ends_with(".yaml") || name.ends_with(".yml")) {
                files.push(format!("({:?}, include_bytes!({path:?})),", format!("registry/data/{folder}/{name}")));
            }
        }
    }
    files.sort();
    let out = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&out).join("files.rs"), format!("&[{}]", files.join("\n")))
}
