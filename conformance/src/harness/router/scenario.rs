//! Scenarios as they are written.

use std::str::FromStr;

use bmp::Rib;
use bmp::bgp::{Community, LargeCommunity, Prefix};
use bmp_registry::Source;
use serde::{Deserialize, Deserializer};

use crate::error::Result;
use crate::harness::subject::Offer;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[expect(dead_code, reason = "the YAML reader checks it")]
    format: u32,
    scenarios: Vec<Scenario>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Scenario {
    pub(crate) id: String,
    pub(crate) title: String,
    pub(crate) rules: Vec<String>,
    /// What the router must offer. This also chooses the views that are looked at, and the peer's capabilities.
    #[serde(default)]
    pub(crate) needs: Vec<Offer>,
    /// How many times the usual timeout each condition may take.
    pub(super) patience: Option<u32>,
    pub(super) steps: Vec<Step>,
}

impl Scenario {
    pub(crate) fn all() -> Result<Vec<Self>> {
        Ok(Source::new("conformance/scenarios.yaml", include_str!("../../../scenarios.yaml"))
            .parse::<File>()?
            .scenarios)
    }

    pub(super) fn views(&self) -> Vec<Rib> {
        let views = [
            (Offer::PrePolicy, Rib::AdjRibInPre),
            (Offer::PostPolicy, Rib::AdjRibInPost),
            (Offer::LocRib, Rib::LocRib),
        ];
        views.into_iter().filter(|(offer, _)| self.needs.contains(offer)).map(|(_, rib)| rib).collect()
    }
}

/// Each step has one of these keys.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Step {
    pub(super) station: Option<StationAction>,
    pub(super) peer: Option<PeerAction>,
    pub(super) announce: Option<Routes>,
    pub(super) withdraw: Option<Routes>,
    pub(super) expect: Option<Expectation>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum StationAction {
    Open,
    Reopen,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum PeerAction {
    Connect,
    /// Says that it has sent all its IPv4 routes.
    EndOfRib,
    /// Ends the session with a NOTIFICATION.
    Notify,
    /// Ends it by closing the connection.
    Drop,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Expectation {
    PeerUp,
    Opens,
    Addresses,
    Ports,
    /// The prefixes and path IDs that the peer has, each with its latest MED.
    Routes,
    AsPath,
    AsWidth,
    /// All but the AS path.
    Attributes,
    EndOfRib,
    PeerDown,
    Stats,
    Mirror,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Routes {
    #[serde(deserialize_with = "parsed")]
    pub(super) prefixes: Vec<Prefix>,
    /// Each IPv4 prefix stands for this many in a row.
    pub(super) count: Option<u32>,
    pub(super) path_id: Option<u32>,
    /// What follows the peer's own AS.
    #[serde(default)]
    pub(super) as_path: Vec<u32>,
    pub(super) med: Option<u32>,
    #[serde(default, deserialize_with = "parsed")]
    pub(super) communities: Vec<Community>,
    #[serde(default, deserialize_with = "parsed")]
    pub(super) large_communities: Vec<LargeCommunity>,
}

fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err: std::fmt::Display>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    Vec::<String>::deserialize(deserializer)?
        .iter()
        .map(|text| text.parse().map_err(serde::de::Error::custom))
        .collect()
}
