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
pub use model::{Amount, Condition, Field, FieldType, Layout, Reference, Test, Union};
pub use model::{Entry, Features, Registry, Revision, Standing, Subject, Table};
pub use parse::diagnostic::{Diagnostic, Diagnostics};
pub use parse::expression::{Comparison, Expression, Operand, Term};
#[cfg(feature = "schema")]
pub use parse::file::schema;
pub use parse::file::{Auto, Clash, IndexRule, Policy, Range, Resolution, Role, TableKind};
pub use parse::layout::{Extent, Meaning};
pub use parse::rule::{Level, Requirement, Rule, Side};
pub use parse::source::{Source, YamlLimits};
pub use parse::text::{decode_text, printable};
