//! The Rust back end. It builds tokens, parses them again, and prints them.

mod attributes;
mod codes;
mod constants;
mod fields;
mod generator;
mod names;
mod revisions;
mod tlv_enums;
mod tlv_specs;
mod types;
mod values;

use bmp_registry::{Registry, Revision};
use generator::{Generator, Target};
use quote::quote;

/// The codec's own source: every type, and the tables of `revisions`.
pub fn rust(registry: &Registry, revisions: &[&Revision]) -> String {
    Generator { registry, revisions, target: Target::Codec }.file()
}

/// Source for a crate that depends on the codec: the types and revision tables that overlays add or change.
pub fn overlay_rust(registry: &Registry) -> String {
    let revisions: Vec<_> = registry.revisions.iter().filter(|revision| revision.overlaid).collect();
    Generator { registry, revisions: &revisions, target: Target::UserCrate }.file()
}

impl Generator<'_> {
    fn file(&self) -> String {
        let codes = self.codes();
        let values = self.values();
        let revisions = self.revision_tables();
        let tlv_table = self.is_for_codec().then(|| self.tlv_table_module());
        let file = quote! {
            /// Code points and flags. A number that no constant names is an ordinary value.
            pub mod code { #codes }
            /// The values of TLVs and statistics, and an enum of those that each message can have.
            pub mod value { #values }
            /// The revisions, as tables to choose from at run time.
            pub mod revisions { #revisions }
            #tlv_table
        };
        let file = syn::parse2(file).expect("a checked registry makes valid Rust");
        format!(
            "// Generated from the BMP registry by bmp-codegen. Edit the YAML, not this.\n{}",
            prettyplease::unparse(&file)
        )
    }
}
