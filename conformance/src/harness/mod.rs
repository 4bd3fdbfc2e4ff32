//! Runs other people's programs, and our own codec, and gives each case a verdict.

#[cfg(test)]
mod coverage;
mod known;
pub(crate) mod leftovers;
mod plan;
pub(crate) mod process;
mod results;
pub(crate) mod router;
mod run;
mod station;
pub(crate) mod subject;

pub(crate) use known::KnownFailures;
pub(crate) use plan::{Random, Run};
pub(crate) use results::{CaseResult, Evidence, Results, Verdict};
pub(crate) use run::RunOutput;
