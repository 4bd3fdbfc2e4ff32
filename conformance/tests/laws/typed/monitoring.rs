//! The law for a Route Monitoring message.

use std::collections::BTreeSet;
use std::net::IpAddr;

use arbitrary::Arbitrary;
use bmp::bgp::{AttributeValue, Family, NextHop, Nlri, Prefix, UpdateBuilder};
use bmp::schema::Role;
use bmp::value::RouteMonitoringTlv;
use bmp::{Encode, Encoder, Index, Message, MessageBuilder};

use super::law::Law;

/// AS_PATH, MP_UNREACH_NLRI and MP_REACH_NLRI come before the made-up attributes.
const FIXED_ATTRIBUTES: usize = 3;

#[derive(Arbitrary, Debug)]
pub(super) struct Routes<'a> {
    // These are sets, because a prefix that comes twice is a sign of misread path IDs.
    withdrawn: BTreeSet<Prefix>,
    announced: BTreeSet<Prefix>,
    path: Vec<u16>,
    attributes: Vec<AttributeValue<'a>>,
}

pub(super) fn check(law: &Law, routes: &Routes<'_>, tlvs: &[(Index, RouteMonitoringTlv<'_>)]) {
    let parts = UpdateParts::new(routes);
    let mut without_tlvs = Encoder::new(law.revision);
    if start(&mut without_tlvs, law, &parts).finish().is_err() {
        return;
    }
    law.holds(
        tlvs.to_vec(),
        without_tlvs.bytes().len(),
        |encoder| start(encoder, law, &parts),
        |message| parts.assert_are_in(message),
    );
}

fn start<'e>(encoder: &'e mut Encoder, law: &Law, parts: &UpdateParts<'_>) -> MessageBuilder<'e> {
    let mut message = encoder.route_monitoring(&law.peer);
    message.update(|update| parts.write(update, law.peer.address));
    message
}

/// Made-up routes, sorted into the fields of an UPDATE.
struct UpdateParts<'a> {
    withdrawn_ipv4: Vec<Prefix>,
    withdrawn_ipv6: Vec<Prefix>,
    announced_ipv6: Vec<Prefix>,
    announced_ipv4: Vec<Prefix>,
    path: Vec<u32>,
    attributes: Vec<AttributeValue<'a>>,
}

impl<'a> UpdateParts<'a> {
    fn new(routes: &Routes<'a>) -> Self {
        let (withdrawn_ipv4, withdrawn_ipv6) = ipv4_and_ipv6(&routes.withdrawn);
        let (announced_ipv4, announced_ipv6) = ipv4_and_ipv6(&routes.announced);
        let path = routes.path.iter().copied().map(u32::from).collect();
        let attributes = routes.attributes.iter().copied().filter(|value| value.to_bytes().is_ok()).collect();
        Self { withdrawn_ipv4, withdrawn_ipv6, announced_ipv6, announced_ipv4, path, attributes }
    }

    fn write(&self, update: &mut UpdateBuilder<'_>, next_hop: IpAddr) {
        for &prefix in &self.withdrawn_ipv4 {
            update.withdraw(prefix);
        }
        update.as_sequence(&self.path);
        update.mp_unreach(Family::IPV6_UNICAST, self.withdrawn_ipv6.clone());
        update.mp_reach(Family::IPV6_UNICAST, NextHop::Ip(next_hop), self.announced_ipv6.clone());
        for &value in &self.attributes {
            update.attribute(value);
        }
        for &prefix in &self.announced_ipv4 {
            update.announce(prefix);
        }
    }

    fn assert_are_in(&self, message: &Message<'_>) {
        let Message::RouteMonitoring(monitoring) = message else { panic!("{message:?}") };
        let update = monitoring.update().unwrap();
        let attributes = update.attributes().skip(FIXED_ATTRIBUTES).map(|attribute| attribute.value().unwrap());
        assert!(attributes.eq(self.attributes.iter().copied()));

        // These TLVs can declare an encoding that the UPDATE was not written in.
        if message.tlvs().any(|tlv| matches!(tlv.role(), Role::Parsing | Role::PeerFlags)) {
            return;
        }
        assert!(update.as_path().unwrap().hops().eq(self.path.iter().copied()));
        let withdrawn =
            self.withdrawn_ipv4.iter().chain(&self.withdrawn_ipv6).map(|&prefix| (Nlri::from(prefix), true));
        let announced =
            self.announced_ipv6.iter().chain(&self.announced_ipv4).map(|&prefix| (Nlri::from(prefix), false));
        assert!(update.routes().map(|route| (route.nlri(), route.is_withdrawn())).eq(withdrawn.chain(announced)));
    }
}

fn ipv4_and_ipv6(prefixes: &BTreeSet<Prefix>) -> (Vec<Prefix>, Vec<Prefix>) {
    prefixes.iter().copied().partition(|prefix| prefix.address().is_ipv4())
}
