//! Seeded sessions. All are valid, and mean the same under every defensible reading.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::dice::Dice;
use super::random_routes::{self, asn, distinguisher, text, unknown_tlv};
use super::recipe::Recipe;
use super::routes::{Family, Tlv};
use super::session::{Action, Peer, PeerKind, Reason, Router, Session, Side, Statistic, Step};

const START_OF_2000: u32 = 946_684_800;

/// One session of a seed's series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Draw {
    pub(crate) seed: u64,
    /// Counted from 1.
    pub(crate) number: u32,
}

impl Draw {
    pub(crate) fn id(self) -> String {
        format!("random/seed-{}/{}", self.seed, self.number)
    }

    pub(crate) fn of_id(id: &str) -> Option<Self> {
        let (seed, number) = id.strip_prefix("random/seed-")?.split_once('/')?;
        Some(Self { seed: seed.parse().ok()?, number: number.parse().ok()? }).filter(|draw| draw.id() == id)
    }

    pub(crate) fn recipe(self) -> Recipe {
        let title = format!("Session {} of seed {}", self.number, self.seed);
        Recipe::new(self.id(), title, &["station.session"], &["prefix"], move || self.session())
    }

    pub(crate) fn session(self) -> Session {
        let dice = &mut Dice::new(self.seed, self.number.into());
        let router = router(dice);
        // Few stations know every family, so most sessions keep to the common ones.
        let choice = if dice.one_in(2) { &Family::ALL[..2] } else { &Family::ALL };
        let families = dice.list(1, 3, |dice| dice.pick(choice));
        let mut peers = vec![peer(dice, &router, &families)];
        for _ in 0..dice.between(0, 2) {
            let another = peer(dice, &router, &families);
            let earlier = dice.pick(&peers);
            peers.push(if dice.one_in(2) { look_alike(dice, &earlier, another) } else { another });
        }
        let reasons = ["administratively_closed", "unspecified", "out_of_resources", "redundant_connection"];
        let termination = dice.maybe(5, |dice| dice.pick(&reasons));
        let cut_every = dice.maybe(8, |dice| dice.between(100, 1500) as usize);
        let mut session = Session { router, peers, steps: Vec::new(), termination, cut_every };
        for _ in 0..dice.between(3, 9) {
            let step = step(dice, &session);
            session.steps.push(step);
        }
        session
    }
}

fn router(dice: &mut Dice) -> Router {
    let mut tlvs = dice.list(0, 2, |dice| Tlv::Text("string", text(dice)));
    tlvs.extend(dice.maybe(4, unknown_tlv));
    Router {
        name: format!("router-{}.example.net", dice.between(1, 99)),
        asn: dice.pick(&[64501, 65536, 4_200_000_001]),
        bgp_id: Ipv4Addr::new(dice.pick(&[10, 172, 203]), 16, 255, dice.between(1, 254) as u8),
        tlvs,
    }
}

fn peer(dice: &mut Dice, router: &Router, choice: &[Family]) -> Peer {
    let families = Vec::from_iter(Family::ALL.into_iter().filter(|family| choice.contains(family)));
    let mut peer = if dice.one_in(4) { loc_rib(dice, router, &families) } else { bgp_peer(dice, router, &families) };
    peer.add_path = families.iter().copied().filter(|_| dice.one_in(3)).collect();
    if peer.kind != PeerKind::LocRib {
        let offer = dice.maybe(3, |dice| (dice.pick(&[Side::Router, Side::Peer]), dice.pick(&families)));
        peer.lone_offer = offer.filter(|(_, family)| !peer.add_path.contains(family));
    }
    peer.has_label_stacks = dice.one_in(3);
    peer.other_capabilities = dice.pick(&[0, 0, 1, 4]);
    peer.has_parameter_per_capability = dice.one_in(2);
    peer.tlvs.extend(dice.maybe(3, |dice| Tlv::Text("string", text(dice))));
    peer.tlvs.extend(dice.maybe(4, |dice| Tlv::Text("admin_label", text(dice))));
    peer.tlvs.extend(dice.maybe(6, unknown_tlv));
    peer
}

fn loc_rib(dice: &mut Dice, router: &Router, families: &[Family]) -> Peer {
    let instance = dice.maybe(2, distinguisher);
    let name = if instance.is_some() { text(dice) } else { "global".into() };
    Peer {
        is_filtered: dice.one_in(4),
        tlvs: vec![Tlv::Text("vrf_table_name", name)],
        ..Peer::loc_rib(router, instance.unwrap_or(0), families)
    }
}

fn bgp_peer(dice: &mut Dice, router: &Router, families: &[Family]) -> Peer {
    let host = dice.between(1, 254);
    let address: IpAddr = match dice.between(1, 5) {
        1 => Ipv6Addr::from_bits(0x2001_0db8 << 96 | u128::from(dice.next())).into(),
        2 => Ipv6Addr::from_bits(0xfe80 << 112 | u128::from(host)).into(),
        _ => Ipv4Addr::new(dice.pick(&[10, 172, 203]), 17, 128, host as u8).into(),
    };
    let kind = dice.pick(&[PeerKind::Global, PeerKind::Global, PeerKind::RdInstance, PeerKind::LocalInstance]);
    let has_two_byte_as = router.asn <= 0xffff && dice.one_in(3);
    let ephemeral = dice.between(1024, 65535) as u16;
    Peer {
        kind,
        distinguisher: if kind == PeerKind::Global { 0 } else { distinguisher(dice) },
        asn: if dice.one_in(4) { router.asn } else { asn(dice, has_two_byte_as) },
        bgp_id: Ipv4Addr::new(dice.pick(&[10, 203]), 18, 0, host as u8),
        ports: dice.pick(&[(179, ephemeral), (ephemeral, 179)]),
        has_two_byte_as,
        ..Peer::new(address, families)
    }
}

/// A peer that differs from `earlier` in one field of its identity, or is that peer come back, with the capabilities of
/// `another`.
fn look_alike(dice: &mut Dice, earlier: &Peer, another: Peer) -> Peer {
    let mut peer = Peer {
        add_path: another.add_path,
        lone_offer: None,
        has_label_stacks: another.has_label_stacks,
        ..earlier.clone()
    };
    let other_host = |address: Ipv4Addr| Ipv4Addr::from_bits(address.to_bits() ^ 0x0001_0000);
    match (dice.between(1, 3), peer.kind) {
        (1, _) => {}
        (2, PeerKind::LocRib) => peer.bgp_id = other_host(peer.bgp_id),
        (2, _) => match &mut peer.address {
            IpAddr::V4(address) => *address = other_host(*address),
            IpAddr::V6(address) => *address = Ipv6Addr::from_bits(address.to_bits() ^ 1 << 56),
        },
        (_, kind) => {
            peer.kind = if kind == PeerKind::Global { PeerKind::RdInstance } else { kind };
            peer.distinguisher = distinguisher(dice);
            peer.tlvs = vec![Tlv::Text("vrf_table_name", text(dice))];
        }
    }
    peer
}

fn step(dice: &mut Dice, session: &Session) -> Step {
    let position = dice.between(0, session.peers.len() as u32 - 1) as usize;
    let peer = &session.peers[position];
    let action = match if session.steps.is_empty() { 0 } else { dice.between(0, 11) } {
        8 => Action::Report(statistics(dice, peer)),
        9 if peer.kind != PeerKind::LocRib => Action::MirrorKeepalive,
        10 | 11 => Action::Down(reason(dice), Vec::from_iter(dice.maybe(3, |dice| Tlv::Text("string", text(dice))))),
        _ => Action::Update(Box::new(random_routes::update(dice, session, position))),
    };
    let seconds = (dice.number(32) as u32).max(START_OF_2000);
    let any = dice.between(0, 999_999);
    Step { peer: position, seconds, microseconds: dice.pick(&[0, 1, any, any, 999_999]), action }
}

fn statistics(dice: &mut Dice, peer: &Peer) -> Vec<Statistic> {
    // RFC 9069 §5.6 has two for a Loc-RIB, and RFC 7854 and RFC 8671 eighteen in all.
    let mut codes =
        dice.list(1, 4, |dice| if peer.kind == PeerKind::LocRib { dice.pick(&[8, 10]) } else { dice.between(0, 17) });
    codes.sort_by_key(|code| code * 7 % 18);
    codes.dedup();
    let statistic = |code| Statistic { code: code as u16, family: dice.pick(&peer.families), value: dice.number(64) };
    codes.into_iter().map(statistic).collect()
}

fn reason(dice: &mut Dice) -> Reason {
    const HOLD_TIMER_EXPIRED: u8 = 4;
    const CEASE: u8 = 6;
    let from = dice.pick(&[Side::Router, Side::Peer]);
    match dice.between(1, 6) {
        1 => Reason::Notification { from, code: HOLD_TIMER_EXPIRED, subcode: 0 },
        2 | 3 => Reason::Notification { from, code: CEASE, subcode: dice.between(2, 8) as u8 },
        4 => Reason::FsmEvent(dice.between(0, 28) as u16),
        5 => Reason::RemoteNoData,
        _ => Reason::Deconfigured,
    }
}
