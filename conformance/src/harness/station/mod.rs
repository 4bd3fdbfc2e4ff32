//! Cases against a decoder or a collector.

mod collector;
mod decoder;
mod judge;
mod outcome;
mod parallel;
mod pass;
mod pdml;
pub(super) mod run;
mod runner;
mod shrinking;
