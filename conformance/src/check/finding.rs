//! What `check` has to say.

use std::ops::Range;

use bmp_registry::{Level, Rule, printable};
use serde::Serialize;

/// One cause, however often it showed.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Finding {
    pub(crate) rule: String,
    pub(crate) level: Level,
    pub(crate) spec: String,
    /// It is about the input as a whole, so its session, message and offset mean nothing.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) of_input: bool,
    /// The messages that it showed in.
    pub(crate) count: u64,
    pub(crate) session: usize,
    pub(crate) message: u64,
    pub(crate) offset: u64,
    /// In a capture, the packet that completes the message, counted from 1, and when it was captured.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) packet: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) time: Option<String>,
    /// The router's address, or its sysName where the input has no addresses.
    pub(crate) router: Option<String>,
    pub(crate) peer: Option<String>,
    pub(crate) expected: String,
    pub(crate) seen: String,
    pub(crate) excerpt: Option<Excerpt>,
}

impl Finding {
    pub(super) fn of_input(id: &str, rule: &Rule, seen: &str) -> Self {
        Self {
            rule: id.into(),
            level: rule.level,
            spec: rule.spec.clone().unwrap_or_default(),
            of_input: true,
            count: 1,
            session: 0,
            message: 0,
            offset: 0,
            packet: None,
            time: None,
            router: None,
            peer: None,
            expected: rule.text.clone(),
            seen: printable(seen),
            excerpt: None,
        }
    }
}

/// The guilty bytes, and some around them.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Excerpt {
    /// Where `bytes` start in their message.
    pub(crate) from: usize,
    #[serde(serialize_with = "as_hex")]
    pub(crate) bytes: Vec<u8>,
    /// Where the guilty bytes are in their message.
    pub(crate) guilty: Range<usize>,
}

fn as_hex<S: serde::Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    bmp::Hex(bytes).serialize(serializer)
}

impl Excerpt {
    const ROW: usize = 16;
    const MOST_ROWS: usize = 5;

    pub(super) fn new(message: &[u8], guilty: Range<usize>) -> Option<Self> {
        let guilty = guilty.start.min(message.len().checked_sub(1)?)..guilty.end.min(message.len());
        let from = (guilty.start / Self::ROW).saturating_sub(1) * Self::ROW;
        let to = guilty.end.max(guilty.start + 1).next_multiple_of(Self::ROW).min(from + Self::MOST_ROWS * Self::ROW);
        Some(Self { from, bytes: message[from..to.min(message.len())].to_vec(), guilty })
    }

    /// The rows as text, each with a line of carets under it if it has guilty bytes.
    pub(crate) fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (offset, row) in self.rows() {
            lines.push(format!(
                "{offset:5} | {}",
                crate::stream::hex::spaced(&Vec::from_iter(row.iter().map(|cell| cell.0)))
            ));
            let carets: String = row.iter().map(|&(_, is_guilty)| if is_guilty { "^^ " } else { "   " }).collect();
            lines.extend(carets.contains('^').then(|| format!("      | {}", carets.trim_end().replace("^ ^", "^^^"))));
        }
        lines
    }

    /// Each row's offset, and its bytes with whether each is guilty.
    pub(crate) fn rows(&self) -> Vec<(usize, Vec<(u8, bool)>)> {
        let marked: Vec<_> =
            self.bytes.iter().zip(self.from..).map(|(&byte, at)| (byte, self.guilty.contains(&at))).collect();
        marked.chunks(Self::ROW).zip((self.from..).step_by(Self::ROW)).map(|(row, at)| (at, row.to_vec())).collect()
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct SessionSummary {
    pub(crate) session: usize,
    pub(crate) revision: Option<&'static str>,
    /// The revisions that the bytes cannot decide between, if there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) remaining: Vec<&'static str>,
    pub(crate) messages: u64,
    pub(crate) address: Option<std::net::SocketAddr>,
    pub(crate) sys_name: Option<String>,
    /// Some finding first showed in it.
    #[serde(skip)]
    pub(super) has_finding: bool,
}

/// The sessions of a long live run that are only counted.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Unlisted {
    pub(crate) sessions: usize,
    pub(crate) messages: u64,
}

impl SessionSummary {
    /// Its router's address and sysName, as far as they are known.
    pub(crate) fn router(&self) -> Option<String> {
        let address = self.address.map(|address| address.ip().to_string());
        let name = self.sys_name.as_ref().map(|name| format!("\"{name}\""));
        [address, name].into_iter().flatten().reduce(|address, name| format!("{address} {name}"))
    }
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
    pub(crate) allowed: std::collections::BTreeMap<String, u64>,
    #[serde(skip)]
    pub(crate) deny_warnings: bool,
    /// Why the run stopped early, or had nothing to judge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) failure: Option<String>,
    pub(crate) passed: bool,
}

impl Verdict {
    /// The same, of a run that stopped early or had nothing to judge.
    pub(crate) fn failed_by(self, cause: &impl ToString) -> Self {
        Self { failure: Some(printable(&cause.to_string())), passed: false, ..self }
    }

    /// The session that a finding first showed in.
    pub(crate) fn session_of(&self, finding: &Finding) -> Option<&SessionSummary> {
        let position = self.sessions.binary_search_by_key(&finding.session, |summary| summary.session);
        position.ok().filter(|_| !finding.of_input).map(|position| &self.sessions[position])
    }

    pub(crate) fn is_failure(&self, finding: &Finding) -> bool {
        finding.level == Level::Error || (self.deny_warnings && finding.level == Level::Warning)
    }

    pub(crate) fn count(&self, level: Level) -> usize {
        self.findings.iter().filter(|finding| finding.level == level).count()
    }
}
