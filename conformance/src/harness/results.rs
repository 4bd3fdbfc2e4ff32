//! The result of `test`, as its JSON has it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::formats::events::Event;
use crate::suite::{CONTROL_ID, Level, NotApplicable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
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
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Crash => "crash",
            Self::Timeout => "timeout",
            Self::Unsupported => "unsupported",
            Self::Known => "known",
        }
    }

    pub(crate) fn is_failure(self) -> bool {
        matches!(self, Self::Fail | Self::Crash | Self::Timeout)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct CaseResult {
    pub(crate) id: String,
    pub(crate) revision: String,
    pub(crate) verdict: Verdict,
    /// A result that is read without a level counts as a `must`.
    #[serde(default)]
    pub(crate) level: Level,
    /// Why it is less than a `must`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) level_reason: Option<String>,
    pub(crate) title: String,
    /// The rules that the case covers. Reports list it under the first.
    pub(crate) rules: Vec<String>,
    /// Where its revision states that rule.
    pub(crate) spec: String,
    pub(crate) generated: bool,
    /// Why it did not pass.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) reason: Option<String>,
    /// Why it failed on a process that had served other cases, though not on a fresh one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) after_others: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) evidence: Option<Evidence>,
}

impl CaseResult {
    /// A wrong answer to a `should` is only a warning. A crash or a hang never is.
    pub(crate) fn is_warning(&self) -> bool {
        self.verdict == Verdict::Fail && self.level == Level::Should
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Evidence {
    /// Lines of annotated hex.
    pub(crate) bytes: Vec<String>,
    pub(crate) expected: Vec<Event>,
    pub(crate) actual: Vec<Event>,
    /// How many expected events came before those here, in a long case.
    #[serde(default)]
    pub(crate) omitted: usize,
    /// The end of what the subject wrote to standard error.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) stderr: String,
    /// The command that runs this case alone.
    pub(crate) rerun: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Results {
    pub(crate) format: u32,
    pub(crate) subject: String,
    pub(crate) version: Option<String>,
    pub(crate) cases: Vec<CaseResult>,
    /// The cases that could not follow to a new or overlaid revision.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) not_applicable: Vec<NotApplicable>,
    /// How many runs of each level have each verdict.
    #[serde(default)]
    pub(crate) levels: BTreeMap<Level, BTreeMap<Verdict, usize>>,
    /// A failed `should` fails the run.
    #[serde(default)]
    pub(crate) deny_warnings: bool,
    /// What fails the run besides its cases: a broken set-up, or a list of known failures that is out of date.
    pub(crate) problems: Vec<String>,
    pub(crate) passed: bool,
}

impl Results {
    pub(crate) const FORMAT: u32 = 1;

    /// Whether the control case failed, so that no other was run.
    pub(crate) fn is_set_up_broken(&self) -> bool {
        !self.problems.is_empty() && self.cases.iter().all(|case| case.id == CONTROL_ID)
    }

    pub(crate) fn fails_on(&self, case: &CaseResult) -> bool {
        case.verdict.is_failure() && (self.deny_warnings || !case.is_warning())
    }
}
