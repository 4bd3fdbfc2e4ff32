//! The BGP Monitoring Protocol as data.
//!
//! YAML files describe IANA's tables, each revision of the version 4 draft, and the rules. Loading
//! merges and checks them, so that whatever reads a [`Registry`] can trust it.
//!
//! ```
//! let registry = bmp_registry::Registry::built_in()?;
//! let table = &registry.revision("draft-20").unwrap().tables["route_monitoring_tlv"];
//! assert_eq!(table.entries["bgp_message"].code, Some(7));
//! # Ok::<(), bmp_registry::Diagnostics>(())
//! ```

mod check;
mod describe;
mod diff;
#[cfg(feature = "iana")]
pub mod iana;
mod load;
mod merge;
mod model;
mod parse;

pub use diff::Change;
pub use model::{Entry, Features, Field, FieldType, Layout, Registry, Revision, Standing, Table};
pub use parse::diagnostic::{Diagnostic, Diagnostics};
#[cfg(feature = "schema")]
pub use parse::file::schema;
pub use parse::file::{Clash, IndexRule, Level, Policy, Range, Requirement, Resolution, Role, Rule, Side, TableKind};
pub use parse::source::{Source, YamlLimits, decode_text, printable};
