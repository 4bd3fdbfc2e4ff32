//! The result of `test`, as its JSON has it.

use serde::{Deserialize, Serialize};

use crate::formats::events::Event;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Pass,
    Fail,
    Crash,
    Timeout,
    Unsupported,
    Known,
}

impl Verdict {
    pub(crate) const ALL: [Self; 6] =
        [Self::Pass, Self::Fail, Self::Crash, Self::Timeout, Self::Unsupported, Self::Known];

    pub(crate) fn name(self) -> &'static str {
        ["pass", "fail", "crash", "timeout", "unsupported", "known"][self as usize]
    }

    /// Whether it fails the run.
    pub(crate) fn is_failure(self) -> bool {
        matches!(self, Self::Fail | Self::Crash | Self::Timeout)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct CaseResult {
    pub(crate) id: String,
    pub(crate) revision: String,
    pub(crate) verdict: Verdict,
    pub(crate) title: String,
    /// The first is the one that it is listed under.
    pub(crate) rules: Vec<String>,
    /// Where its revision states that rule.
    pub(crate) spec: String,
    pub(crate) generated: bool,
    /// Why it did not pass.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) reason: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) evidence: Option<Evidence>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Evidence {
    /// Lines of annotated hex.
    pub(crate) bytes: Vec<String>,
    pub(crate) expected: Vec<Event>,
    pub(crate) actual: Vec<Event>,
    /// The command that runs this case alone.
    pub(crate) rerun: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Results {
    pub(crate) format: u32,
    pub(crate) subject: String,
    pub(crate) version: Option<String>,
    pub(crate) cases: Vec<CaseResult>,
    /// What fails the run besides its cases: a broken set-up, or a list of known failures that is out of date.
    pub(crate) problems: Vec<String>,
    pub(crate) passed: bool,
}

impl Results {
    pub(crate) const FORMAT: u32 = 1;
}
