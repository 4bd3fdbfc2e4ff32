//! Whole messages.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::scalars::{Address, Named, UpTo, any_hex};
use super::tlv::identify;
use crate::bgp::{Encoding, Notification, Open, Pdu, PduType, Update};
use crate::message::{Message, Peer, PeerDownData, RouteMonitoring, StatsReport};
use crate::schema::{Revision, Role};
use crate::tlv::Tlv;
use crate::wire::{Hex, Reader};

impl Serialize for Message<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (revision, message_type, tlvs) = (self.revision(), self.message_type(), self.tlvs());
        let mut map = serializer.serialize_map(None)?;
        entries!(map,
            "version" => revision.version,
            "revision" => revision.name,
            "type" => Named(message_type.name_in(revision), message_type.0.into()),
            "peer" ?=> self.peer().map(|peer| InRevision(peer, revision)),
        );
        match self {
            Self::RouteMonitoring(monitoring) if !revision.features.indexed_tlvs => {
                update_entries(&mut map, "update", monitoring)?
            }
            Self::StatsReport(stats) if !revision.features.stats_container => {
                stats_entries(&mut map, "statistics", stats)?
            }
            Self::Unknown(frame, _) => map.serialize_entry("unparsed", &Hex(frame.body().remaining()))?,
            _ => {
                fixed_entries(&mut map, self)?;
                let container =
                    tlvs.clone().find(|tlv| matches!(tlv.role(), Role::Pdu | Role::Statistics)).map(|tlv| tlv.span());
                let each =
                    tlvs.clone().map(|tlv| InMessage { tlv, message: self, is_read: Some(tlv.span()) == container });
                entries!(map, "tlvs" => UpTo(each, tlvs.unparsed()));
            }
        }
        map.end()
    }
}

fn fixed_entries<M: SerializeMap>(map: &mut M, message: &Message<'_>) -> Result<(), M::Error> {
    match message {
        Message::PeerUp(up) => {
            entries!(map,
                "local_address" => Address(up.endpoints.local_address),
                "local_port" => up.endpoints.local_port,
                "remote_port" => up.endpoints.remote_port,
                "sent_open" => up.sent,
                "received_open" => up.received,
            );
        }
        Message::PeerDown(down) => {
            entries!(map, "reason" => Named(down.reason.name_in(message.revision()), down.reason.0.into()));
            match down.data {
                PeerDownData::Notification(notification) => map.serialize_entry("notification", &notification)?,
                PeerDownData::FsmEvent(event) => map.serialize_entry("fsm_event", &event)?,
                PeerDownData::None => {}
            }
            entries!(map, "trailing" ?=> any_hex(down.trailing()));
        }
        _ => {}
    }
    Ok(())
}

fn update_entries<M: SerializeMap>(map: &mut M, key: &str, monitoring: &RouteMonitoring<'_>) -> Result<(), M::Error> {
    if let Ok(update) = monitoring.update() {
        map.serialize_entry(key, update)?;
    }
    entries!(map, "trailing" ?=> any_hex(monitoring.trailing()));
    Ok(())
}

fn stats_entries<M: SerializeMap>(map: &mut M, key: &str, stats: &StatsReport<'_>) -> Result<(), M::Error> {
    let statistics = stats.statistics();
    entries!(map, "count" ?=> stats.declared_count().filter(|&count| count as usize != statistics.clone().count()));
    map.serialize_entry(key, &statistics)
}

struct InRevision<'a>(Peer<'a>, &'static Revision);

impl Serialize for InRevision<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (header, revision) = (self.0.header(), self.1);
        object!(serializer,
            "type" => Named(header.peer_type.name_in(revision), header.peer_type.0.into()),
            "flags" => self.0.header_flags(revision),
            "distinguisher" => header.distinguisher,
            "address" => Address(header.address),
            "as" => header.asn,
            "bgp_id" => Address(header.bgp_id),
            "seconds" => header.seconds,
            "microseconds" => header.microseconds,
        )
    }
}

/// A TLV, with the message that has read what is inside it.
struct InMessage<'m, 'a> {
    tlv: Tlv<'a>,
    message: &'m Message<'a>,
    /// It is the message's first BGP Message or Stats TLV.
    is_read: bool,
}

impl Serialize for InMessage<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { tlv, message, is_read } = self;
        let (reader, encoding) =
            (tlv.reader(), if let Message::RouteMirroring(it) = message { it.encoding } else { Encoding::default() });
        let typed = |serializer: S| {
            let mut map = serializer.serialize_map(None)?;
            identify(&mut map, tlv, true).map(|()| map)
        };
        let mut map;
        match message {
            Message::RouteMonitoring(monitoring) if *is_read && monitoring.update().is_ok() => {
                map = typed(serializer)?;
                update_entries(&mut map, "value", monitoring)?;
            }
            Message::StatsReport(stats) if *is_read && stats.declared_count().is_some() => {
                map = typed(serializer)?;
                stats_entries(&mut map, "value", stats)?;
            }
            _ if tlv.role() == Role::Pdu && tlv.parse::<Pdu<'_>>().is_ok() => {
                map = typed(serializer)?;
                map.serialize_entry("value", &AnyPdu(reader, encoding))?;
            }
            _ => return tlv.serialize(serializer),
        }
        map.end()
    }
}

/// A BGP message with a sound header, typed as far as its body allows.
struct AnyPdu<'a>(Reader<'a>, Encoding);

impl Serialize for AnyPdu<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(reader, encoding) = *self;
        if let Ok(update) = Update::decode(&mut { reader }, encoding) {
            update.serialize(serializer)
        } else if let Ok(open) = reader.read_all::<Open<'_>>("") {
            open.serialize(serializer)
        } else if let Ok(notification) = reader.read_all::<Notification<'_>>("") {
            notification.serialize(serializer)
        } else {
            match reader.read_all("").ok() {
                Some(Pdu { kind: PduType::KEEPALIVE, body: [] }) => object!(serializer, "type" => PduType::KEEPALIVE),
                pdu => pdu.serialize(serializer),
            }
        }
    }
}
