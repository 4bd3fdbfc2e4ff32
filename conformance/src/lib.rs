//! A conformance suite, linter, decoder and converter for the BGP Monitoring Protocol.
//!
//! Most people want the `bmpspec` command, which is [`main`]. [`Tools`] does the same work on bytes in
//! memory, for a test or a fuzzer. To read and write BMP in a program, use the `bmp-codec` crate.
//!
//! ```
//! let tools = bmpspec::Tools::new();
//! // An Initiation with no sysName and no sysDescr.
//! let verdict = tools.findings(&[3, 0, 0, 0, 6, 4][..], "auto")?;
//! assert!(!verdict.passed);
//! assert_eq!(verdict.findings[0].rule, "tlv.missing");
//! assert_eq!(verdict.findings[0].level, bmpspec::Level::Error);
//! # Ok::<(), bmpspec::Error>(())
//! ```

mod catalog;
mod check;
mod cli;
mod english;
mod error;
mod findings;
mod formats;
mod harness;
mod in_memory;
mod limits;
mod report;
mod stream;
mod suite;
mod trace;

pub use cli::main;
pub use error::Error;
pub use findings::{Finding, Level, Location, Verdict};
pub use in_memory::Tools;
