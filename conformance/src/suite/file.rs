//! Vector files as they are written. The comments here are also the JSON Schema's descriptions.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::formats::events::Event;

/// A file of vectors.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct VectorFile {
    /// The version of this file format: 1.
    #[expect(dead_code, reason = "the YAML reader checks it")]
    format: u32,
    /// Pieces of wire notation, for use as `$name`.
    #[serde(default)]
    pub(super) parts: IndexMap<String, String>,
    pub(super) cases: Vec<Vector>,
}

/// One whole session, and what it means.
#[derive(Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Vector {
    /// `topic/name`. It never changes.
    pub(super) id: String,
    /// What the case shows.
    pub(super) title: String,
    /// The rules that it covers.
    pub(super) rules: Vec<String>,
    /// It runs under this revision and all that extend it.
    pub(super) since: Option<String>,
    /// It runs under these revisions.
    #[serde(default)]
    pub(super) revisions: Vec<String>,
    /// What comes first: `peer-up` (the default), `initiation` or `none`.
    pub(super) opening: Option<String>,
    /// The bytes after the opening, in wire notation.
    pub(super) wire: String,
    /// The session is sent in TCP writes of this many bytes.
    pub(super) cut_every: Option<std::num::NonZeroUsize>,
    /// `unknown` makes `check` treat the bytes as a file that may start mid-session.
    pub(super) start: Option<Unknown>,
    /// The events after the opening's.
    #[serde(default)]
    pub(super) events: Vec<Event>,
    /// The rules that `check` raises.
    #[serde(default)]
    pub(super) findings: Vec<String>,
    /// The rules on the order of TLVs are left out of the comparison.
    #[serde(default)]
    pub(super) unordered: bool,
    /// A station must close the connection after these bytes.
    #[serde(default)]
    pub(super) closes: bool,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum Unknown {
    Unknown,
}

/// What all vectors share.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Common {
    #[expect(dead_code, reason = "the YAML reader checks it")]
    format: u32,
    pub(super) parts: IndexMap<String, String>,
    pub(super) revisions: IndexMap<String, IndexMap<String, String>>,
    pub(super) openings: IndexMap<String, Opening>,
    pub(super) defaults: IndexMap<String, Event>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Opening {
    pub(super) wire: String,
    pub(super) events: Vec<Event>,
}
