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
    /// What this file's expected events say unless they say otherwise, by the event's name.
    #[serde(default)]
    pub(super) defaults: IndexMap<String, Event>,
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
    /// The section that requires its outcome, where that is not the section of its first rule.
    pub(super) spec: Option<String>,
    /// Why it is only a `should`, though its rules would make it a `must`.
    pub(super) should: Option<String>,
    /// Why it asks only for no crash and no hang.
    pub(super) survive: Option<String>,
    /// The keys that a station must print to be judged on it. The default is those that its events spell out.
    pub(super) about: Option<Vec<String>>,
    /// It runs under this revision and all that extend it.
    pub(super) since: Option<String>,
    /// It runs under these revisions.
    #[serde(default)]
    pub(super) revisions: Vec<String>,
    /// It runs only with this optional extension turned on, in any of those revisions.
    pub(super) extension: Option<String>,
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
    /// What further sessions say, and this one after them.
    #[serde(default)]
    pub(super) then: Vec<LaterTurn>,
    /// Other outcomes that are as right as `events`.
    #[serde(default)]
    pub(super) alternatives: Vec<Alternative>,
    /// No event may have all the keys of one of these, even where a station is free.
    #[serde(default)]
    pub(super) never: Vec<Event>,
    /// Why a station may report an `error` beside the events, though the exporter broke no rule.
    pub(super) complaint: Option<String>,
    /// The rules that `check` raises.
    #[serde(default)]
    pub(super) findings: Vec<String>,
    /// For some of those, the worst level that it is raised at: `error`, `warning` or `note`.
    #[serde(default)]
    pub(super) levels: IndexMap<String, bmp_registry::Level>,
    /// The rules on the order of TLVs are left out of the comparison.
    #[serde(default)]
    pub(super) unordered: bool,
    /// Warnings and notes are left out of the comparison, unless `rules` or `findings` names them.
    #[serde(default)]
    pub(super) any_warnings: bool,
    /// A station must close the connection after these bytes.
    #[serde(default)]
    pub(super) closes: bool,
}

impl Vector {
    /// The revisions in `revisions` and in `since`.
    pub(super) fn named_revisions(&self) -> impl Iterator<Item = &String> {
        self.revisions.iter().chain(&self.since)
    }

    pub(super) fn names_revision(&self, name: &str) -> bool {
        self.named_revisions().any(|named| named == name)
    }
}

/// What one session sends next, while the others stay open.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct LaterTurn {
    /// The first session is 0. The next unused number opens a new one, which has no opening.
    pub(super) session: u8,
    /// The new session is from the router of this one, which hangs up first. Otherwise it is from another router.
    pub(super) replaces: Option<u8>,
    /// The bytes, in wire notation.
    pub(super) wire: String,
    /// What a station learns from them.
    #[serde(default)]
    pub(super) events: Vec<Event>,
}

/// What a station learns that reads the specification another way.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Alternative {
    /// That reading.
    pub(super) because: String,
    /// The events after the opening's.
    pub(super) events: Vec<Event>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum Unknown {
    Unknown,
}

/// What all vectors share, which is in `common.yaml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Common {
    #[expect(dead_code, reason = "the YAML reader checks it")]
    format: u32,
    pub(super) parts: IndexMap<String, String>,
    /// The parts that pin the numbers of each built-in revision, by the revision's name.
    pub(super) revisions: IndexMap<String, IndexMap<String, String>>,
    pub(super) openings: IndexMap<String, Opening>,
    pub(super) defaults: IndexMap<String, Event>,
}

/// The messages that come before a vector's own, and their events.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Opening {
    pub(super) wire: String,
    pub(super) events: Vec<Event>,
}
