//! A seeded router and its peers.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::dice::Dice;
use super::tlvs;
use super::values::{any_asn, distinguisher, two_byte_asn};
use crate::suite::model::routes::{Family, Tlv};
use crate::suite::model::session::{AddPathOffer, Peer, PeerKind, Ports, Router, Side};

pub(super) fn router(dice: &mut Dice) -> Router {
    let tlvs = tlvs::of_initiation(dice);
    Router {
        name: format!("router-{}.example.net", dice.between(1, 99)),
        asn: dice.pick(&[64501, 65536, 4_200_000_001]),
        bgp_id: Ipv4Addr::new(dice.pick(&[10, 172, 203]), 16, 255, dice.between(1, 254) as u8),
        tlvs,
    }
}

/// One to three peers, all with the same families.
pub(super) fn peers(dice: &mut Dice, router: &Router) -> Vec<Peer> {
    let families = families(dice);
    let mut peers = vec![peer(dice, router, &families)];
    for _ in 0..dice.between(0, 2) {
        let another = peer(dice, router, &families);
        let earlier = dice.pick(&peers);
        if dice.one_in(2) {
            peers.push(look_alike(dice, earlier, another));
        } else {
            peers.push(another);
        }
    }
    peers
}

/// One to three different families, in the order of [`Family::ALL`].
fn families(dice: &mut Dice) -> Vec<Family> {
    // Few stations know every family, so most sessions keep to the common ones.
    let candidates: &[Family] = if dice.one_in(2) { &[Family::IPV4, Family::IPV6] } else { &Family::ALL };
    let picked = dice.list(1, 3, |dice| dice.pick(candidates));
    Family::ALL.into_iter().filter(|family| picked.contains(family)).collect()
}

fn peer(dice: &mut Dice, router: &Router, families: &[Family]) -> Peer {
    let mut peer = if dice.one_in(4) { loc_rib(dice, router, families) } else { bgp_peer(dice, router, families) };
    peer.add_path = dice.subset(3, families);
    if peer.kind != PeerKind::LocRib && dice.one_in(3) {
        let side = dice.pick(&Side::BOTH);
        let family = dice.pick(families);
        if !peer.has_path_ids(family) {
            peer.one_sided_add_path = Some(AddPathOffer { side, family });
        }
    }
    peer.has_label_stacks = dice.one_in(3);
    peer.unassigned_capabilities = dice.pick(&[0, 0, 1, 4]);
    peer.has_parameter_per_capability = dice.one_in(2);
    peer.tlvs.extend(tlvs::of_peer_up(dice));
    peer
}

fn loc_rib(dice: &mut Dice, router: &Router, families: &[Family]) -> Peer {
    let instance = dice.maybe(2, distinguisher);
    let name = if instance.is_some() { tlvs::table_name(dice) } else { Tlv::Text("vrf_table_name", "global".into()) };
    Peer { is_filtered: dice.one_in(4), tlvs: vec![name], ..Peer::loc_rib(router, instance.unwrap_or(0), families) }
}

fn bgp_peer(dice: &mut Dice, router: &Router, families: &[Family]) -> Peer {
    let host = dice.between(1, 254) as u8;
    let address = address(dice, host);
    let kind = dice.pick(&[PeerKind::Global, PeerKind::Global, PeerKind::RdInstance, PeerKind::LocalInstance]);
    let has_two_byte_as = router.asn <= 0xffff && dice.one_in(3);
    let ephemeral_port = dice.between(1024, 65535) as u16;
    let distinguisher = if kind == PeerKind::Global { 0 } else { distinguisher(dice) };
    let is_internal = dice.one_in(4);
    let asn = if is_internal {
        router.asn
    } else if has_two_byte_as {
        two_byte_asn(dice)
    } else {
        any_asn(dice)
    };
    let bgp_id = Ipv4Addr::new(dice.pick(&[10, 203]), 18, 0, host);
    let ports = dice.pick(&[
        Ports { local: Ports::BGP, remote: ephemeral_port },
        Ports { local: ephemeral_port, remote: Ports::BGP },
    ]);
    Peer { kind, distinguisher, asn, bgp_id, ports, has_two_byte_as, ..Peer::new(address, families) }
}

/// A global IPv6 address, a link-local one or, most often, an IPv4 address.
fn address(dice: &mut Dice, host: u8) -> IpAddr {
    match dice.between(1, 5) {
        1 => Ipv6Addr::from_bits(0x2001_0db8 << 96 | u128::from(dice.next())).into(),
        2 => Ipv6Addr::from_bits(0xfe80 << 112 | u128::from(host)).into(),
        _ => Ipv4Addr::new(dice.pick(&[10, 172, 203]), 17, 128, host).into(),
    }
}

/// A peer that has the capabilities of `another`, and the same identity as `earlier` or nearly the same.
fn look_alike(dice: &mut Dice, earlier: Peer, another: Peer) -> Peer {
    let mut peer = Peer {
        add_path: another.add_path,
        one_sided_add_path: None,
        has_label_stacks: another.has_label_stacks,
        ..earlier
    };
    match dice.between(1, 3) {
        // It is the earlier peer, which comes up again.
        1 => {}
        2 => change_address_or_bgp_id(&mut peer),
        _ => move_to_another_instance(dice, &mut peer),
    }
    peer
}

/// Flips one bit of the field that identifies the peer within its instance.
fn change_address_or_bgp_id(peer: &mut Peer) {
    if peer.kind == PeerKind::LocRib {
        peer.bgp_id = with_one_bit_flipped(peer.bgp_id);
        return;
    }
    peer.address = match peer.address {
        IpAddr::V4(address) => with_one_bit_flipped(address).into(),
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() ^ (1 << 56)).into(),
    };
}

fn with_one_bit_flipped(address: Ipv4Addr) -> Ipv4Addr {
    Ipv4Addr::from_bits(address.to_bits() ^ 0x0001_0000)
}

fn move_to_another_instance(dice: &mut Dice, peer: &mut Peer) {
    if peer.kind == PeerKind::Global {
        peer.kind = PeerKind::RdInstance;
    }
    peer.distinguisher = distinguisher(dice);
    peer.tlvs = vec![tlvs::table_name(dice)];
}
