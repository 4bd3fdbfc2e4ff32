//! Cases against a decoder or a collector.

pub(super) mod collector;
pub(super) mod decoder;
mod pdml;
pub(super) mod run;
