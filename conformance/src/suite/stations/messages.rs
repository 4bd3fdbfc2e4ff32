//! The messages that give one event each: Initiation, Termination, Peer Up, Peer Down and Route Mirroring.

use super::bgp::{self, Capabilities};
use super::config::Config;
use super::cursor::Cursor;
use super::names::{self, name_or_number};
use super::notation::padded_address;
use super::peer_header::PeerHeader;
use super::peers::Peers;
use super::quirk::Quirk;
use super::report::{Event, Fault, Report, new_event, set};
use super::tlv::{Kind, Registry, Tlv, read_tlvs};
use super::tlv_values::{decode_text, describe_tlvs};

const LOCAL_NOTIFICATION: u8 = 1;
const LOCAL_FSM_EVENT: u8 = 2;
const REMOTE_NOTIFICATION: u8 = 3;
const LOCAL_TLVS: u8 = 6;

/// Reads an Initiation, and keeps its sysName in `router` (RFC 7854 §4.3).
pub(super) fn initiation(
    body: Cursor,
    config: Config,
    router: &mut Option<String>,
    report: &mut Report,
) -> Result<(), Fault> {
    let tlvs = read_tlvs(body, Registry::Initiation, config, report)?;
    let keeps_old_name = config.quirk == Quirk::FirstSysNameKept && router.is_some();
    if !keeps_old_name && let Some(sys_name) = tlvs.iter().rfind(|tlv| tlv.kind == Kind::SysName) {
        *router = Some(decode_text(sys_name.value, config.quirk));
    }
    report_with_tlvs(new_event("initiation"), &tlvs, config, report);
    Ok(())
}

/// Reads a Termination (RFC 7854 §4.5).
pub(super) fn termination(mut body: Cursor, config: Config, report: &mut Report) -> Result<(), Fault> {
    if config.quirk == Quirk::TerminationHasPeerHeader {
        PeerHeader::read(&mut body, config)?;
    }
    let tlvs = read_tlvs(body, Registry::Termination, config, report)?;
    report_with_tlvs(new_event("termination"), &tlvs, config, report);
    Ok(())
}

/// Reads a Peer Up, and remembers its OPENs (RFC 7854 §4.10).
pub(super) fn peer_up(mut body: Cursor, config: Config, peers: &mut Peers, report: &mut Report) -> Result<(), Fault> {
    let quirk = config.quirk;
    let mut header = PeerHeader::read(&mut body, config)?;
    let local_address = body.array()?;
    let local_port = body.u16()?;
    let remote_port = body.u16()?;
    let sent = Capabilities::from_open(&mut body, quirk)?;
    let received = Capabilities::from_open(&mut body, quirk)?;
    let tlvs = read_tlvs(body, Registry::PeerUpDown, config, report)?;
    header.apply_extended_flags(&tlvs);

    let is_repeated = !header.is_loc_rib() && peers.views(&header).contains(&header.view());
    if quirk == Quirk::IgnoresSecondPeerUp && is_repeated {
        return Ok(());
    }
    peers.peer_up(&header, sent, received);

    let is_ipv6 = header.is_ipv6() && quirk != Quirk::LocalAddressAlwaysIpv4;
    let mut event = header.event("peer_up");
    set(&mut event, "local_address", padded_address(local_address, is_ipv6));
    set(&mut event, "local_port", local_port);
    set(&mut event, "remote_port", remote_port);
    report_with_tlvs(event, &tlvs, config, report);
    Ok(())
}

/// Reads a Peer Down, and forgets the peer (RFC 7854 §4.9, draft §5.3).
pub(super) fn peer_down(mut body: Cursor, config: Config, peers: &mut Peers, report: &mut Report) -> Result<(), Fault> {
    let mut header = PeerHeader::read(&mut body, config)?;
    let reason = body.u8()?;
    let after_reason = body;
    let reason_keys = read_reason_data(reason, &mut body, config.quirk)?;
    let tlv_bytes = match (config.quirk, reason) {
        (Quirk::NotificationNotSkipped, LOCAL_NOTIFICATION | REMOTE_NOTIFICATION) => after_reason,
        (Quirk::FsmEventNotSkipped, LOCAL_FSM_EVENT) => after_reason,
        _ => body,
    };
    let mut tlvs = Vec::new();
    if config.is_v4() || reason == LOCAL_TLVS {
        tlvs = read_tlvs(tlv_bytes, Registry::PeerUpDown, config, report)?;
        header.apply_extended_flags(&tlvs);
    }
    peers.peer_down(&header);

    let mut event = header.event("peer_down");
    event.extend(reason_keys);
    report_with_tlvs(event, &tlvs, config, report);
    Ok(())
}

fn read_reason_data(reason: u8, body: &mut Cursor, quirk: Quirk) -> Result<Event, Fault> {
    let mut keys = Event::new();
    set(&mut keys, "reason", name_or_number(names::PEER_DOWN_REASONS, reason));
    match reason {
        LOCAL_NOTIFICATION | REMOTE_NOTIFICATION => {
            set(&mut keys, "notification", bgp::read_notification(body, quirk)?)
        }
        LOCAL_FSM_EVENT if quirk == Quirk::FsmEventOneByte => set(&mut keys, "fsm_event", body.u16()? >> 8),
        LOCAL_FSM_EVENT => set(&mut keys, "fsm_event", body.u16()?),
        LOCAL_TLVS if quirk == Quirk::Reason6Refused => return Err(Fault::Malformed("unknown reason")),
        _ => {}
    }
    Ok(keys)
}

/// Reads a Route Mirroring (RFC 7854 §4.7). Its BGP message may be an errored one, so only the type is read.
pub(super) fn route_mirroring(mut body: Cursor, config: Config, report: &mut Report) -> Result<(), Fault> {
    let mut header = PeerHeader::read(&mut body, config)?;
    // A Loc-RIB has no messages to mirror (RFC 9069 §5.5).
    if header.is_loc_rib() {
        return Ok(());
    }
    let tlvs = read_tlvs(body, Registry::RouteMirroring, config, report)?;
    header.apply_extended_flags(&tlvs);

    let mut event = header.event("mirror");
    let message = tlvs.iter().find(|tlv| tlv.kind == Kind::BgpMessage);
    // The type is the last byte of the BGP header.
    let bgp_type = message.and_then(|tlv| tlv.value.get(bgp::HEADER_LENGTH - 1));
    match bgp_type {
        Some(bgp_type) => set(&mut event, "bgp_type", name_or_number(names::BGP_TYPES, *bgp_type)),
        None if config.quirk == Quirk::MirrorNeedsBgpMessage => return Ok(()),
        None => {}
    }
    report_with_tlvs(event, &tlvs, config, report);
    Ok(())
}

fn report_with_tlvs(mut event: Event, tlvs: &[Tlv], config: Config, report: &mut Report) {
    set(&mut event, "tlvs", describe_tlvs(tlvs, config.quirk));
    report.events.push(event);
}
