//! The UPDATEs that a step of a scenario stands for.

use std::net::{IpAddr, Ipv4Addr};

use bmp::List;
use bmp::bgp::{
    AsWidth, AttributeValue, ExtendedCommunity, Family, Label, NextHop, Nlri, Origin, Prefix, UpdateBuilder,
};

use super::scenario::Routes;
use crate::error::Result;
use crate::harness::subject::Router;

/// This many /128s with path IDs fit an UPDATE of 4,096 bytes.
const ROUTES_PER_UPDATE: usize = 180;
/// The route target of every VPN route, 64500:1.
const ROUTE_TARGET: [ExtendedCommunity; 1] = [ExtendedCommunity(0x0002_fbf4_0000_0001)];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Announce,
    Withdraw,
}

/// Writes the UPDATEs of one peer.
pub(super) struct Writer<'a> {
    pub(super) router: &'a Router,
    pub(super) asn: u16,
    pub(super) as_width: AsWidth,
}

impl Writer<'_> {
    pub(super) fn write(&self, routes: &Routes, change: Change) -> Result<Vec<Vec<u8>>> {
        let prefixes = Vec::from_iter(routes.prefixes.iter().flat_map(|&first| in_a_row(first, routes.count)));
        let by_family = prefixes.chunk_by(|a, b| a.address().is_ipv4() == b.address().is_ipv4());
        let mut updates = Vec::new();
        for batch in by_family.flat_map(|prefixes| prefixes.chunks(ROUTES_PER_UPDATE)) {
            let mut bytes = Vec::new();
            UpdateBuilder::write(&mut bytes, self.as_width, |update| match change {
                Change::Announce => self.announce(update, routes, batch),
                Change::Withdraw => withdraw(update, routes, batch),
            })?;
            updates.push(bytes);
        }
        Ok(updates)
    }

    /// The attributes go in the order of their types, as RFC 4271 §5 asks.
    fn announce(&self, update: &mut UpdateBuilder<'_>, routes: &Routes, prefixes: &[Prefix]) {
        let family = family(routes, prefixes[0]);
        let label = routes.label.and_then(|value| Label::new(value, true));
        let nlris = nlris(routes, prefixes, label.as_slice());

        update.attribute(AttributeValue::Origin(Origin::IGP));
        update.as_sequence(&[&[self.asn.into()], &routes.as_path[..]].concat());
        if family == Family::IPV4_UNICAST {
            update.attribute(AttributeValue::NextHop(self.router.next_hop));
        }
        if let Some(med) = routes.med {
            update.attribute(AttributeValue::Med(med));
        }
        if !routes.communities.is_empty() {
            update.attribute(AttributeValue::Communities(List::new(&routes.communities)));
        }
        if family != Family::IPV4_UNICAST {
            update.mp_reach(family, self.next_hop(routes, prefixes[0]), nlris.clone());
        }
        if routes.rd.is_some() {
            update.attribute(AttributeValue::ExtendedCommunities(List::new(&ROUTE_TARGET)));
        }
        if !routes.large_communities.is_empty() {
            update.attribute(AttributeValue::LargeCommunities(List::new(&routes.large_communities)));
        }
        if family == Family::IPV4_UNICAST {
            nlris.fold(update, UpdateBuilder::announce);
        }
    }

    fn next_hop(&self, routes: &Routes, prefix: Prefix) -> NextHop<'static> {
        let address = match prefix.address() {
            IpAddr::V4(_) => self.router.next_hop.into(),
            IpAddr::V6(_) => self.router.ipv6_next_hop.unwrap_or(self.router.next_hop.to_ipv6_mapped()).into(),
        };
        if routes.rd.is_some() { NextHop::Vpn(address) } else { NextHop::Ip(address) }
    }
}

fn withdraw(update: &mut UpdateBuilder<'_>, routes: &Routes, prefixes: &[Prefix]) {
    let label = routes.rd.map(|_| Label::WITHDRAWN);
    let nlris = nlris(routes, prefixes, label.as_slice());
    match family(routes, prefixes[0]) {
        Family::IPV4_UNICAST => nlris.fold(update, UpdateBuilder::withdraw),
        family => update.mp_unreach(family, nlris),
    };
}

fn family(routes: &Routes, prefix: Prefix) -> Family {
    match (prefix.address(), routes.rd) {
        (IpAddr::V4(_), None) => Family::IPV4_UNICAST,
        (IpAddr::V6(_), None) => Family::IPV6_UNICAST,
        (IpAddr::V4(_), Some(_)) => Family::IPV4_VPN,
        (IpAddr::V6(_), Some(_)) => Family::IPV6_VPN,
    }
}

fn nlris<'a>(routes: &Routes, prefixes: &[Prefix], labels: &'a [Label]) -> impl Iterator<Item = Nlri<'a>> + Clone {
    let labels = List::new(labels);
    prefixes.iter().map(move |&prefix| Nlri { path_id: routes.path_id, rd: routes.rd, labels, ..prefix.into() })
}

/// An IPv4 prefix and those of its length that follow it, `count` in all.
fn in_a_row(first: Prefix, count: Option<u32>) -> Vec<Prefix> {
    let (IpAddr::V4(start), Some(count)) = (first.address(), count) else { return vec![first] };
    let host_bits = 32 - u32::from(first.length());
    let addresses = (0..count).map(|step| Ipv4Addr::from_bits(start.to_bits() + step.unbounded_shl(host_bits)));
    addresses.filter_map(|address| Prefix::new(address, first.length())).collect()
}
