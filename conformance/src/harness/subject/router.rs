//! The `router` part of a subject file. The comments here are also the JSON Schema's descriptions.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use bmp::bgp::Distinguisher;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use super::version::version_number;

/// A second for timestamps that have no fraction, and half of one for a clock that NTP keeps.
const DEFAULT_TOLERANCE: f64 = 1.5;
/// In seconds. Scenarios pause for twice the tolerance, so a clock that is further off has to be set.
const LONGEST_TOLERANCE: f64 = 60.0;
const MOST_AT_ONCE: u8 = 16;

/// How a router is peered with and monitored. It accepts the BGP session, and connects to the station.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Router {
    /// Where it accepts BGP. The default is 127.0.0.1 and `{bgp_port}`.
    pub(crate) bgp: Option<SocketAddr>,
    /// Where it sends BMP, which is where the suite listens. The default is 127.0.0.1 and `{port}`.
    pub(crate) station: Option<SocketAddr>,
    /// The address that it expects the suite's BGP peer to have.
    pub(crate) peer_address: IpAddr,
    /// The AS that it expects that peer to have: another than its own, and below 65,536.
    pub(crate) peer_as: u16,
    /// The IPv4 next hop of the peer's routes.
    pub(crate) next_hop: Ipv4Addr,
    /// The IPv6 next hop of the peer's routes.
    pub(crate) ipv6_next_hop: Option<Ipv6Addr>,
    /// What it has and is configured for.
    pub(crate) offers: Vec<Offer>,
    /// What it also offers from some version on, such as `"10.0": [loc_rib]`. The `version` command says which it is.
    #[serde(default)]
    offers_since: IndexMap<String, Vec<Offer>>,
    /// The seconds between its Stats Reports.
    #[serde(default)]
    stats_interval: u16,
    /// The seconds between its attempts to reach the station, which are allowed on top of the timeout.
    #[serde(default)]
    retry_interval: u16,
    /// The seconds by which its timestamps may be off, through its clock or their precision. The default is 1.5.
    clock_tolerance: Option<f64>,
    /// The name of the table that the peer is in, as a VRF/Table Name TLV should give it.
    pub(crate) table_name: Option<String>,
    /// For the offer `vrf`: another peer, which is in a VRF.
    pub(crate) vrf: Option<Vrf>,
    /// For the offers `rib_out_pre` and `rib_out_post`: a peer whose routes it passes on to the first.
    pub(crate) second_peer: Option<SecondPeer>,
    /// How many copies of its `command` may run at once, each for one scenario. The default is 1.
    at_once: Option<u8>,
}

/// A VRF, and the suite's peer in it. That peer has the same AS as the first.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Vrf {
    /// The address that the router expects that peer to have.
    pub(crate) peer_address: IpAddr,
    /// Where the router accepts that peer, if not where it accepts the first.
    pub(crate) bgp: Option<SocketAddr>,
    /// The VRF's route distinguisher, such as `"64497:100"`.
    #[serde(deserialize_with = "parse_distinguisher")]
    #[schemars(with = "String")]
    pub(crate) rd: Distinguisher,
    /// The VRF's name, as a VRF/Table Name TLV should give it.
    pub(crate) table_name: Option<String>,
}

/// The source of the routes that the router sends to the suite's first peer.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SecondPeer {
    /// The address that the router expects it to have.
    pub(crate) peer_address: IpAddr,
    /// Its AS: another than the router's and the first peer's, and below 65,536.
    pub(crate) peer_as: u16,
    /// Where the router accepts it, if not where it accepts the first.
    pub(crate) bgp: Option<SocketAddr>,
}

/// Something that a scenario may need of a router.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Offer {
    PrePolicy,
    PostPolicy,
    LocRib,
    RibOutPre,
    RibOutPost,
    Ipv6,
    Vpn,
    Vrf,
    Policy,
    AddPath,
    TwoByteAs,
    Stats,
    Mirroring,
}

impl Router {
    pub(crate) fn stats_period(&self) -> Duration {
        Duration::from_secs(self.stats_interval.into())
    }

    pub(crate) fn retry_period(&self) -> Duration {
        Duration::from_secs(self.retry_interval.into())
    }

    pub(crate) fn tolerance(&self) -> Duration {
        Duration::from_secs_f64(self.clock_tolerance.unwrap_or(DEFAULT_TOLERANCE))
    }

    pub(crate) fn copies_at_once(&self) -> usize {
        self.at_once.unwrap_or(1).into()
    }

    /// The same router, with all that it offers in the version that this line of text names.
    pub(crate) fn in_version(&self, version: Option<&str>) -> Self {
        let number = version.and_then(version_number);
        let mut router = self.clone();
        for (since, offers) in &self.offers_since {
            if version_number(since) <= number {
                router.offers.extend(offers);
            }
        }
        router
    }

    /// What its keys say that cannot be, and the key to point at.
    pub(super) fn mistake(&self, has_version: bool) -> Option<(&'static str, String)> {
        let all_offers = Vec::from_iter(self.offers.iter().chain(self.offers_since.values().flatten()).copied());
        let offers_rib_out = all_offers.contains(&Offer::RibOutPre) || all_offers.contains(&Offer::RibOutPost);
        let second_peer = self.second_peer.as_ref();
        let mut other_addresses =
            self.vrf.iter().map(|vrf| vrf.peer_address).chain(second_peer.map(|second| second.peer_address));
        let is_version = |text: &String| text.split('.').all(|part| part.parse::<u32>().is_ok());

        Some(if all_offers.contains(&Offer::Vrf) && self.vrf.is_none() {
            ("offers", "the offer `vrf` needs the key `vrf`, with its `peer_address` and `rd`".into())
        } else if offers_rib_out && second_peer.is_none() {
            ("offers", "an Adj-RIB-Out needs the key `second_peer`, with its `peer_address` and `peer_as`".into())
        } else if second_peer.is_some_and(|second| second.peer_as == self.peer_as) {
            ("second_peer", "give it another AS than the first peer's, or the router may pass nothing on".into())
        } else if other_addresses.any(|address| address == self.peer_address) {
            ("peer_address", "each of the suite's peers needs an address of its own".into())
        } else if let Some(since) = self.offers_since.keys().find(|since| !is_version(since)) {
            ("offers_since", format!("{since:?} is no version number, such as \"10.0\""))
        } else if !self.offers_since.is_empty() && !has_version {
            ("offers_since", "this needs the subject's `version` command".into())
        } else if self.clock_tolerance.is_some_and(|seconds| !(0.0..=LONGEST_TOLERANCE).contains(&seconds)) {
            ("clock_tolerance", format!("write a number of seconds from 0 to {LONGEST_TOLERANCE}"))
        } else if self.at_once.is_some_and(|copies| !(1..=MOST_AT_ONCE).contains(&copies)) {
            ("at_once", format!("write a number from 1 to {MOST_AT_ONCE}"))
        } else if self.copies_at_once() > 1 && (self.bgp.is_some() || self.station.is_some()) {
            ("at_once", "copies cannot share the addresses `bgp` and `station`".into())
        } else {
            return None;
        })
    }
}

fn parse_distinguisher<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Distinguisher, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
}
