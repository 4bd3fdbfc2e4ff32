//! Cases against a decoder or a collector.

mod collector;
mod decoder;
mod outcome;
mod pdml;
pub(super) mod run;
