//! Imports run one way, as `docs/architecture.md` says.

use std::path::Path;

use crate::imports::Crate;

fn read(folder: &str) -> Crate {
    let mut source = Crate::default();
    source.add_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder), &[]);
    if folder == "bmp/src" {
        source.add_source(&[], &crate::run("generate rust", b"").exits(0).out.replace("::bmp::", "crate::"));
    }
    source
}

/// Each of a crate's top modules must be in one of `rows`, and import only from the rows before its own.
#[track_caller]
fn keeps_order(folder: &str, rows: &[&str]) {
    let row_of = |module: &String| {
        let row = rows.iter().position(|row| row.split(' ').any(|name| name == module));
        row.unwrap_or_else(|| panic!("{folder}/{module} is in no row"))
    };
    for (importer, imported) in read(folder).imports() {
        if let ([importer], [imported]) = (&importer[..], &imported[..]) {
            assert!(row_of(imported) <= row_of(importer), "in {folder}, {importer} imports {imported}");
        }
    }
}

#[test]
fn no_module_imports_one_that_imports_it() {
    let third_party = ["conformance/third-party/src", "conformance/third-party/src/bin/bench"];
    for folder in
        ["registry/src", "codegen/src", "bmp-derive/src", "bmp/src", "conformance/src"].iter().chain(&third_party)
    {
        assert_eq!(read(folder).circular_imports(), [""; 0], "in {folder}");
    }
}

#[test]
fn each_folder_uses_only_those_above_it() {
    keeps_order("registry/src", &["parse", "model", "merge", "check", "load describe diff iana"]);
    keeps_order(
        "bmp/src",
        &[
            "wire tlv_table schema revisions code",
            "bgp tlv peer field layout value __private",
            "message",
            "session build",
            "io json fuzzing __peers",
        ],
    );
    keeps_order(
        "conformance/src",
        &[
            "english error limits catalog",
            "stream trace",
            "formats",
            "check",
            "suite",
            "harness",
            "report findings cli in_memory",
        ],
    );
}

#[test]
fn a_circle_is_found_through_a_re_export_and_a_macro() {
    let mut source = Crate::default();
    source.add_source(
        &[],
        "mod a { use crate::Thing; }
         mod b { pub struct Thing; fn f() { println!(\"{}\", super::a::NAME); } }
         mod c { use crate::a::NAME; }
         pub use b::Thing;",
    );
    assert_eq!(source.circular_imports(), ["crate::a imports crate::b", "crate::b imports crate::a"]);
}
