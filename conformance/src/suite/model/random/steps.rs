//! The seeded steps of a session: which peer does what, and when.

use super::dice::Dice;
use super::{tlvs, updates};
use crate::suite::model::session::{Action, Peer, PeerKind, Reason, Session, Side, Statistic, Step};

const START_OF_2000: u32 = 946_684_800;

const HOLD_TIMER_EXPIRED: u8 = 4;
const CEASE: u8 = 6;

/// RFC 7854 and RFC 8671 have this many types of statistic, numbered from 0.
const STAT_TYPES: u32 = 18;
/// RFC 9069 §5.6 has only these for a Loc-RIB.
const LOC_RIB_STAT_TYPES: [u32; 2] = [8, 10];

pub(super) fn next_step(dice: &mut Dice, session: &Session) -> Step {
    let peer = dice.between(0, session.peers.len() as u32 - 1) as usize;
    let action = action(dice, session, peer);
    let seconds = (dice.number(32) as u32).max(START_OF_2000);
    let any = dice.between(0, 999_999);
    let microseconds = dice.pick(&[0, 1, any, any, 999_999]);
    Step { peer, seconds, microseconds, action }
}

/// Most actions are UPDATEs, and the first always is.
fn action(dice: &mut Dice, session: &Session, peer_position: usize) -> Action {
    let peer = &session.peers[peer_position];
    let roll = if session.steps.is_empty() { 0 } else { dice.between(0, 11) };
    match roll {
        8 => Action::Report(statistics(dice, peer)),
        9 if peer.kind != PeerKind::LocRib => Action::MirrorKeepalive,
        10 | 11 => Action::Down(peer_down_reason(dice), tlvs::of_peer_down(dice)),
        _ => Action::Update(Box::new(updates::update(dice, session, peer_position))),
    }
}

fn statistics(dice: &mut Dice, peer: &Peer) -> Vec<Statistic> {
    let mut codes = dice.list(1, 4, |dice| stat_type(dice, peer));
    // This key brings equal types together without putting the report in ascending order.
    codes.sort_by_key(|code| code * 7 % STAT_TYPES);
    codes.dedup();

    let mut statistics = Vec::new();
    for code in codes {
        statistics.push(Statistic { code: code as u16, family: dice.pick(&peer.families), value: dice.number(64) });
    }
    statistics
}

fn stat_type(dice: &mut Dice, peer: &Peer) -> u32 {
    if peer.kind == PeerKind::LocRib { dice.pick(&LOC_RIB_STAT_TYPES) } else { dice.between(0, STAT_TYPES - 1) }
}

fn peer_down_reason(dice: &mut Dice) -> Reason {
    let from = dice.pick(&Side::BOTH);
    match dice.between(1, 6) {
        1 => Reason::Notification { from, code: HOLD_TIMER_EXPIRED, subcode: 0 },
        2 | 3 => Reason::Notification { from, code: CEASE, subcode: dice.between(2, 8) as u8 },
        4 => Reason::FsmEvent(dice.between(0, 28) as u16),
        5 => Reason::RemoteNoData,
        _ => Reason::Deconfigured,
    }
}
