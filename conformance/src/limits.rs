//! Bounds on every input. `docs/limits.md` gives the reason for each.

use bmp_registry::YamlLimits;

use crate::error::{Result, fail};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) codec: bmp::Limits,
    pub(crate) yaml: YamlLimits,
    pub(crate) sessions: usize,
    pub(crate) connections: usize,
    pub(crate) reassembly_bytes: usize,
    pub(crate) text_bytes: usize,
    pub(crate) json_values: usize,
    pub(crate) findings: usize,
    pub(crate) routes: usize,
    pub(crate) output_bytes: usize,
    pub(crate) vector_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            codec: bmp::Limits::default(),
            yaml: YamlLimits::default(),
            sessions: 50_000,
            connections: 500_000,
            reassembly_bytes: 32 << 20,
            text_bytes: 32 << 20,
            json_values: 1_000_000,
            findings: 10_000,
            routes: 10_000_000,
            output_bytes: 8 << 20,
            vector_bytes: 16 << 20,
        }
    }
}

impl Limits {
    pub(crate) const NAMES: &str = "message-bytes, peers, sessions, connections, reassembly-bytes, text-bytes, json-values, \
                                    findings, routes, output-bytes, vector-bytes, yaml-bytes, yaml-depth, yaml-values";

    /// Applies one `NAME=N`.
    pub(crate) fn set(&mut self, setting: &str) -> Result<()> {
        let (name, value) = setting.split_once('=').unwrap_or((setting, ""));
        let value: u32 = value.parse().map_err(|_| fail!("--limit {setting}: write NAME=N, with N below 2^32"))?;
        let size = value as usize;
        match name {
            "message-bytes" => self.codec.message_bytes = value,
            "peers" => self.codec.peers = value,
            "sessions" => self.sessions = size,
            "connections" => self.connections = size,
            "reassembly-bytes" => self.reassembly_bytes = size,
            "text-bytes" => self.text_bytes = size,
            "json-values" => self.json_values = size,
            "findings" => self.findings = size,
            "routes" => self.routes = size,
            "output-bytes" => self.output_bytes = size,
            "vector-bytes" => self.vector_bytes = size,
            "yaml-bytes" => self.yaml.bytes = size,
            "yaml-depth" => self.yaml.depth = size,
            "yaml-values" => self.yaml.values = size,
            _ => return Err(fail!("--limit {setting}: the limits are {}", Self::NAMES)),
        }
        Ok(())
    }
}

/// The end of a sentence about something that went past a limit.
pub(crate) fn past(name: &str, limit: impl std::fmt::Display) -> String {
    format!("past the limit of {limit} for {name}; `--limit {name}=N` raises it")
}
