//! Scenarios as they are written.

use std::fmt::Display;
use std::str::FromStr;

use bmp::Rib;
use bmp::bgp::{Community, Distinguisher, LargeCommunity, Prefix};
use bmp_registry::Source;
use serde::de::Error;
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
    /// The name of a TLV that Route Monitoring must have in the revision that the subject names.
    pub(super) tlv: Option<String>,
    /// How many times the usual timeout each condition may take.
    pub(super) patience: Option<u32>,
    pub(super) steps: Vec<Step>,
}

impl Scenario {
    pub(crate) fn all() -> Result<Vec<Self>> {
        let source = Source::new("conformance/scenarios.yaml", include_str!("../../../scenarios.yaml"));
        Ok(source.parse::<File>()?.scenarios)
    }

    /// The views that it is about.
    pub(super) fn views(&self) -> Vec<Rib> {
        self.needs.iter().copied().filter_map(view_of).collect()
    }

    /// The file that `--record` keeps one of its BMP sessions in.
    pub(super) fn feed_name(&self, session: usize) -> String {
        format!("{}-{session}.bmp", self.id.replace('/', "-"))
    }
}

fn view_of(offer: Offer) -> Option<Rib> {
    match offer {
        Offer::PrePolicy => Some(Rib::AdjRibInPre),
        Offer::PostPolicy => Some(Rib::AdjRibInPost),
        Offer::LocRib => Some(Rib::LocRib),
        Offer::RibOutPre => Some(Rib::AdjRibOutPre),
        Offer::RibOutPost => Some(Rib::AdjRibOutPost),
        _ => None,
    }
}

/// Each step has one of these keys.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Step {
    pub(super) station: Option<StationAction>,
    pub(super) peer: Option<PeerAction>,
    pub(super) pause: Option<Pause>,
    pub(super) announce: Option<Routes>,
    pub(super) withdraw: Option<Routes>,
    /// What must hold before the scenario can judge anything. Another scenario fails the router if it does not.
    pub(super) given: Option<Expectation>,
    pub(super) expect: Option<Expectation>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum StationAction {
    Open,
    Reopen,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum PeerAction {
    Connect,
    /// The second peer connects, and is from now on the one that announces and withdraws.
    ConnectSource,
    /// Says that it has sent all its IPv4 routes.
    EndOfRib,
    Notify,
    Drop,
}

/// How a peer ends its session.
#[derive(Clone, Copy)]
pub(super) enum Departure {
    /// With a NOTIFICATION.
    Notify,
    /// By closing the connection.
    Drop,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Pause {
    /// Long enough for the router to act on what it was sent, and to send what it should not.
    Moment,
    /// Long enough that the time of an earlier event cannot pass for that of the next.
    Clock,
}

/// docs/testing-a-router.md says what each of these compares.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Expectation {
    PeerUp,
    Opens,
    Addresses,
    Ports,
    Instance,
    PeerDown,

    Routes,
    Paths,
    AsPath,
    AsWidth,
    Attributes,
    NothingAdded,
    Labels,
    EndOfRib,
    SentRoutes,
    SentAttributes,

    Stats,
    StatsBeforePolicy,
    SentStats,
    Mirror,

    AnnouncementTimes,
    WithdrawalTimes,
    PeerUpTime,
    PeerDownTime,
    StatsTime,
    MirrorTime,
    TimestampTlvs,
    TableNames,
    SequenceNumbers,
}

impl Expectation {
    pub(super) fn awaits_stats(self) -> bool {
        matches!(self, Self::Stats | Self::StatsBeforePolicy | Self::SentStats | Self::StatsTime)
    }
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Routes {
    #[serde(deserialize_with = "parse_each")]
    pub(super) prefixes: Vec<Prefix>,
    /// Each IPv4 prefix stands for this many in a row.
    pub(super) count: Option<u32>,
    pub(super) path_id: Option<u32>,
    /// Makes them VPN routes. To be announced, those also need a `label`.
    #[serde(default, deserialize_with = "parse_some")]
    pub(super) rd: Option<Distinguisher>,
    pub(super) label: Option<u32>,
    /// What follows the peer's own AS.
    #[serde(default)]
    pub(super) as_path: Vec<u32>,
    pub(super) med: Option<u32>,
    #[serde(default, deserialize_with = "parse_each")]
    pub(super) communities: Vec<Community>,
    #[serde(default, deserialize_with = "parse_each")]
    pub(super) large_communities: Vec<LargeCommunity>,
}

fn parse_each<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    Vec::<String>::deserialize(deserializer)?.iter().map(|text| text.parse().map_err(Error::custom)).collect()
}

fn parse_some<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(deserializer: D) -> Result<Option<T>, D::Error> {
    String::deserialize(deserializer)?.parse().map(Some).map_err(Error::custom)
}
