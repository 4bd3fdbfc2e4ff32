//! Cases against a decoder or a collector.

mod collector;
mod decoder;
mod judge;
mod outcome;
mod pdml;
pub(super) mod run;
mod shrinking;
mod trial;
