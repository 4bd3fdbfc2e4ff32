//! Route Monitoring (RFC 7854 §4.6, draft §5.2).

use super::attributes::{attributes_for, describe_attributes};
use super::bgp::{self, Capabilities};
use super::config::Config;
use super::cursor::Cursor;
use super::family::Family;
use super::indexes::{match_tlvs, number_routes};
use super::nlri::{Ending, Routes, read_routes};
use super::peer_header::PeerHeader;
use super::peers::{Encoding, Peers};
use super::quirk::Quirk;
use super::report::{Event, Fault, Report, set, text};
use super::tlv::{Kind, Registry, Tlv, mandatory, read_tlvs};
use super::tlv_values::describe_tlvs;
use super::update::Update;

pub(super) fn route_monitoring(
    mut body: Cursor,
    config: Config,
    peers: &Peers,
    report: &mut Report,
) -> Result<(), Fault> {
    let quirk = config.quirk;
    let mut header = PeerHeader::read(&mut body, config)?;
    let mut tlvs = Vec::new();
    if config.is_v4() {
        tlvs = read_tlvs(body, Registry::RouteMonitoring, config, report)?;
        header.apply_extended_flags(&tlvs);
        body = mandatory(&tlvs, Kind::BgpMessage, report)?;
    }
    let update = Update::read(bgp::read_message(&mut body, bgp::UPDATE, quirk)?, quirk, report)?;
    // Stray bytes after a version 3 UPDATE are let pass, unless they start another BGP message.
    if !body.is_empty() && (config.is_v4() || body.rest().starts_with(&bgp::MARKER)) {
        report.note(Fault::Malformed("more follows the UPDATE"));
    }

    let mut events = match update.end_of_rib {
        Some(family) => vec![end_of_rib(&header, family, &tlvs, quirk)],
        None => {
            let encoding = choose_encoding(&header, &tlvs, peers, config, report);
            route_events(&header, &update, &encoding, &tlvs, quirk, report)?
        }
    };
    if quirk == Quirk::ViewFromFirstPeerUp
        && let Some(view) = peers.views(&header).first()
    {
        for event in &mut events {
            set(event, "rib", *view);
        }
    }
    truncate_or_reorder(&mut events, quirk);
    report.events.extend(events);
    Ok(())
}

/// Uses the message's Stateless Parsing TLVs if it has any, and the Peer Up if not (draft §5.2.3).
fn choose_encoding(header: &PeerHeader, tlvs: &[Tlv], peers: &Peers, config: Config, report: &mut Report) -> Encoding {
    let mut stateless: Vec<&Tlv> = tlvs.iter().filter(|tlv| tlv.kind == Kind::StatelessParsing).collect();
    if config.quirk == Quirk::FirstStatelessTlvOnly {
        stateless.truncate(1);
    }
    let falls_back = !(config.is_v4() && config.quirk == Quirk::NoFallbackToPeerUp);
    if stateless.is_empty() && falls_back {
        return peers.encoding(header);
    }
    let mut capabilities = Capabilities::default();
    for tlv in stateless {
        if let Err(fault) = capabilities.read_one(&mut Cursor::new(tlv.value), config.quirk) {
            report.note(fault);
        }
    }
    Encoding::stateless(&capabilities, header, config.quirk)
}

fn end_of_rib(header: &PeerHeader, family: Family, tlvs: &[Tlv], quirk: Quirk) -> Event {
    let family = if quirk == Quirk::EndOfRibAlwaysIpv4 { Family::IPV4_UNICAST } else { family };
    let unindexed: Vec<Tlv> = tlvs.iter().copied().filter(|tlv| tlv.index == 0).collect();
    let mut event = header.event("end_of_rib");
    set(&mut event, "family", family.name());
    set(&mut event, "tlvs", describe_tlvs(&unindexed, quirk));
    event
}

fn route_events(
    header: &PeerHeader,
    update: &Update,
    encoding: &Encoding,
    tlvs: &[Tlv],
    quirk: Quirk,
    report: &mut Report,
) -> Result<Vec<Event>, Fault> {
    let shared_attributes = describe_attributes(&update.attributes, encoding.as_width, quirk, report);
    let routes: Vec<Routes> = update.sections.iter().map(|section| read_routes(section, encoding, quirk)).collect();
    let places = update.sections.iter().map(|section| section.place);
    let indexes = number_routes(places.zip(&routes), quirk);
    let mut matched_tlvs = match_tlvs(tlvs, &indexes, quirk)?.into_iter();

    let mut events = Vec::new();
    for (section, routes) in update.sections.iter().zip(routes) {
        match routes.ending {
            Ending::Malformed(fault) => report.note(fault),
            Ending::UnknownFamily if quirk == Quirk::UnknownFamilyEndsSession => {
                return Err(Fault::Fatal("unknown address family"));
            }
            Ending::UnknownFamily | Ending::Complete => {}
        }
        let attributes = attributes_for(section, &shared_attributes, quirk);
        let peer_keys = header.event(if section.place.withdraws() { "withdraw" } else { "announce" });
        for (route, route_tlvs) in routes.keys.into_iter().zip(&mut matched_tlvs) {
            let mut event = peer_keys.clone();
            event.extend(route);
            event.extend(attributes.clone());
            set(&mut event, "tlvs", describe_tlvs(&route_tlvs, quirk));
            events.push(event);
        }
    }
    Ok(events)
}

fn truncate_or_reorder(events: &mut Vec<Event>, quirk: Quirk) {
    match quirk {
        Quirk::Keeps16Nlris => events.truncate(16),
        Quirk::Keeps255Nlris => events.truncate(255),
        Quirk::Keeps1024Nlris => events.truncate(1024),
        Quirk::RoutesInAnotherOrder => {
            // Withdrawals stay first, so that a route in both lists ends up announced (RFC 4271 §4.3).
            events.reverse();
            events.sort_by_key(|event| text(event, "event") == "announce");
        }
        _ => {}
    }
}
