//! The `router` part of a subject file. The comments here are also the JSON Schema's descriptions.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use bmp::bgp::Distinguisher;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use super::version::version_number;

/// This allows a second for timestamps that have no fraction, and half a second for a clock that NTP keeps.
const DEFAULT_TOLERANCE: f64 = 1.5;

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
    pub(super) offers_since: IndexMap<String, Vec<Offer>>,
    /// The seconds between its Stats Reports.
    #[serde(default)]
    stats_interval: u16,
    /// The seconds between its attempts to reach the station, which are allowed on top of the timeout.
    #[serde(default)]
    retry_interval: u16,
    /// The seconds by which its timestamps may be off, through its clock or their precision. The default is 1.5.
    pub(super) clock_tolerance: Option<f64>,
    /// The name of the table that the peer is in, as a VRF/Table Name TLV should give it.
    pub(crate) table_name: Option<String>,
    /// For the offer `vrf`: another peer, which is in a VRF.
    pub(crate) vrf: Option<Vrf>,
    /// For the offers `rib_out_pre` and `rib_out_post`: a peer whose routes it passes on to the first.
    pub(crate) second_peer: Option<SecondPeer>,
    /// How many copies of its `command` may run at once, each for one scenario. The default is 1.
    pub(super) at_once: Option<u8>,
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

    pub(super) fn offers_in_any_version(&self, offer: Offer) -> bool {
        self.offers.contains(&offer) || self.offers_since.values().any(|offers| offers.contains(&offer))
    }
}

fn parse_distinguisher<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Distinguisher, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
}
