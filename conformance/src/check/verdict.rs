//! The result of a whole run: its sessions, its findings, and whether it passed.

use std::collections::BTreeMap;
use std::net::SocketAddr;

use bmp_registry::{Level, printable};
use serde::Serialize;

use super::finding::Finding;

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct SessionSummary {
    pub(crate) session: usize,
    pub(crate) revision: Option<&'static str>,
    /// The revisions that the bytes cannot decide between, if there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) remaining: Vec<&'static str>,
    pub(crate) messages: u64,
    pub(crate) address: Option<SocketAddr>,
    pub(crate) sys_name: Option<String>,
    /// Some finding first showed in it.
    #[serde(skip)]
    pub(super) has_finding: bool,
}

impl SessionSummary {
    /// Its router's address and sysName, as far as they are known.
    pub(crate) fn router(&self) -> Option<String> {
        let address = self.address.map(|address| address.ip().to_string());
        let name = self.sys_name.as_ref().map(|name| format!("\"{name}\""));
        match (address, name) {
            (Some(address), Some(name)) => Some(format!("{address} {name}")),
            (address, name) => address.or(name),
        }
    }
}

/// The sessions of a long live run that are only counted.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Unlisted {
    pub(crate) sessions: usize,
    pub(crate) messages: u64,
}

/// The result of `check`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Verdict {
    pub(crate) format: u8,
    pub(crate) sessions: Vec<SessionSummary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) unlisted: Option<Unlisted>,
    pub(crate) findings: Vec<Finding>,
    /// The rules that the feed had a chance to break.
    pub(crate) exercised: Vec<String>,
    /// The rules that hold in its revisions, and that it had no chance to break.
    pub(crate) not_exercised: Vec<String>,
    /// How often each rule of `--allow` was broken.
    pub(crate) allowed: BTreeMap<String, u64>,
    #[serde(skip)]
    pub(crate) deny_warnings: bool,
    /// Why the run stopped early, or had nothing to judge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) failure: Option<String>,
    pub(crate) passed: bool,
}

impl Verdict {
    /// Fails the verdict of a run that stopped early or had nothing to judge.
    pub(crate) fn failed_by(self, cause: &impl ToString) -> Self {
        Self { failure: Some(printable(&cause.to_string())), passed: false, ..self }
    }

    /// The session that a finding first showed in.
    pub(crate) fn session_of(&self, finding: &Finding) -> Option<&SessionSummary> {
        if finding.of_input {
            return None;
        }
        let position = self.sessions.binary_search_by_key(&finding.session, |summary| summary.session).ok()?;
        Some(&self.sessions[position])
    }

    pub(crate) fn is_failure(&self, finding: &Finding) -> bool {
        finding.level == Level::Error || (self.deny_warnings && finding.level == Level::Warning)
    }

    pub(crate) fn count(&self, level: Level) -> usize {
        self.findings.iter().filter(|finding| finding.level == level).count()
    }
}
