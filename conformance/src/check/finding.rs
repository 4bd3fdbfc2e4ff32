//! A broken rule, with where it first showed and how often.

use bmp_registry::{Level, Rule, printable};
use serde::Serialize;

use super::excerpt::Excerpt;

/// One cause, however often it showed.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Finding {
    pub(crate) rule: String,
    pub(crate) level: Level,
    pub(crate) spec: String,
    /// It is about the input as a whole, so its session, message and offset mean nothing.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) of_input: bool,
    /// How many messages it showed in.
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
