//! A conformance suite, linter, decoder and converter for the BGP Monitoring Protocol.
//!
//! Most people want the `bmpspec` command, which is [`main`]. [`Tools`] does the same work on bytes in
//! memory, for a test or a fuzzer. To read and write BMP in a program, use the `bmp-codec` crate.
//!
//! ```
//! let tools = bmpspec::Tools::new();
//! // An Initiation with no sysName and no sysDescr.
//! let verdict = tools.check(&[3, 0, 0, 0, 6, 4][..], "auto")?;
//! assert_eq!(verdict["findings"][0]["rule"], "tlv.missing");
//! # Ok::<(), bmpspec::Error>(())
//! ```

mod catalog;
mod check;
mod cli;
mod convert;
mod encode;
mod error;
mod feed;
mod hex;
mod input;
mod limits;
mod pcap;
mod print;
mod process;
mod report;
mod router;
mod run;
mod subject;
mod suite;
mod tools;
mod words;

pub use cli::main;
pub use error::Error;
pub use tools::Tools;
