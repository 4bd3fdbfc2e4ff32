//! Subject files as they are written. The comments here are also the JSON Schema's descriptions.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::router::Router;

/// An implementation to test. It has one of `decoder`, `station` and `router`.
#[derive(Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SubjectFile {
    /// The version of this file format: 1.
    #[expect(dead_code, reason = "the YAML reader checks it")]
    format: u32,
    /// What results call it.
    pub(crate) name: String,
    /// A command whose first line of output is its version.
    pub(crate) version: Option<String>,
    /// How to install it, for when its program is missing.
    pub(crate) install: Option<String>,
    /// The shell command that runs it. `{revision}`, `{port}`, `{bgp_port}`, `{api_port}`, `{dir}` (a scratch
    /// folder) and `{here}` (this file's folder) are replaced, here and in `files`.
    pub(crate) command: Option<String>,
    /// Files to write into `{dir}` first, by name.
    #[serde(default)]
    pub(crate) files: IndexMap<String, String>,
    /// It reads a session on standard input, prints what it found, and exits.
    pub(crate) decoder: Option<Decoder>,
    /// It is a collector that routers reach over TCP.
    pub(crate) station: Option<Station>,
    /// It is an exporter.
    pub(crate) router: Option<Router>,
    /// The revisions that it reads. The default is all. For a router, the one that it speaks.
    #[serde(default)]
    pub(crate) revisions: Vec<String>,
    /// The events that it reports, each with the keys that it reports of them. The default is all.
    /// TLVs of unknown types are expected in `tlvs` only if `unknown_tlvs` is among the keys.
    pub(crate) events: Option<IndexMap<String, Vec<String>>>,
    /// For keys such as `family` and `stat_type`, the only values that it knows. A case about another is unsupported.
    /// `tlv_type` lists the names of the TLVs that it knows.
    #[serde(default)]
    pub(crate) only: IndexMap<String, Vec<Value>>,
    /// The seconds that it may take over one case or condition, unless `--timeout` is given.
    pub(crate) timeout: Option<f64>,
    /// Where the routes are in its nested JSON: dotted paths, in which `*` stands for every item of a list or object.
    /// `map` is applied to each item found.
    #[serde(default)]
    pub(crate) each: Vec<String>,
    /// How its lines of JSON become events. Without this they are events already.
    #[serde(default)]
    pub(crate) map: Vec<MapRule>,
}

/// What a decoder reads and prints.
#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Decoder {
    /// Raw BMP in, lines of JSON out.
    Raw,
    /// A pcap in, with BMP to port 1790, and lines of JSON out.
    Pcap,
    /// A pcap of many sessions in, and Wireshark's PDML out.
    Pdml,
}

/// How a collector is reached and observed.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Station {
    /// It connects to `{port}`, and again whenever the connection ends. Otherwise it listens there.
    #[serde(default)]
    pub(crate) connects: bool,
    /// The file in `{dir}` that it appends its lines of JSON to. The default is its standard output.
    pub(crate) output: Option<String>,
    /// A shell command, with the usual placeholders, that prints the routes which it holds now: as `announce` events, or
    /// as JSON that `map` turns into them. It is then judged by that table, and not by its output.
    pub(crate) query: Option<String>,
    /// Every case gets a fresh process.
    #[serde(default)]
    pub(crate) fresh: bool,
}

/// One step from a subject's own JSON to an event. Every rule that matches a line applies, in order.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct MapRule {
    /// The values that the line must have, by dotted path. `null` means that there is none.
    #[serde(default)]
    pub(crate) when: IndexMap<String, Value>,
    /// Keys of the event. `"{path}"` stands for a value of the line, and a key with no value is left out.
    #[serde(default)]
    pub(crate) set: IndexMap<String, Value>,
    /// TLVs to add to the event, as `type: value`.
    #[serde(default)]
    pub(crate) tlvs: IndexMap<String, Value>,
    /// For keys of the event, a regular expression and what replaces each match.
    #[serde(default)]
    pub(crate) rewrite: IndexMap<String, (String, String)>,
}
