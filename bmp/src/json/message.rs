//! Whole messages.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::peer::InRevision;
use super::scalars::{Address, Named, UpTo, any_hex};
use super::tlv::identify;
use crate::bgp::{Encoding, Notification, Open, Pdu, PduType, Update};
use crate::layout::FieldValue;
use crate::message::{Extension, Message, PeerDownData, RouteMonitoring, StatsReport};
use crate::schema::Role;
use crate::tlv::Tlv;
use crate::wire::{Encode, Hex, Reader};

impl Serialize for Message<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (revision, message_type) = (self.revision(), self.message_type());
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
            Self::Extension(extension) => {
                entries!(map, "fields" => OwnFields(extension), "trailing" ?=> any_hex(extension.trailing()));
                if extension.fields().any(|(field, value)| field.of_message && matches!(value, FieldValue::Tlvs(_))) {
                    tlv_entries(&mut map, self)?;
                }
            }
            _ => {
                fixed_entries(&mut map, self)?;
                tlv_entries(&mut map, self)?;
            }
        }
        map.end()
    }
}

fn tlv_entries<M: SerializeMap>(map: &mut M, message: &Message<'_>) -> Result<(), M::Error> {
    let tlvs = message.tlvs();
    let container = tlvs.clone().find(|tlv| matches!(tlv.role(), Role::Pdu | Role::Statistics)).map(|tlv| tlv.span());
    let each = tlvs.clone().map(|tlv| InMessage { tlv, message, is_read: Some(tlv.span()) == container });
    map.serialize_entry("tlvs", &UpTo(each, tlvs.unparsed()))
}

/// An extension's fields, but for its per-peer header and its TLVs, which have the keys that all messages have.
struct OwnFields<'m, 'a>(&'m Extension<'a>);

impl Serialize for OwnFields<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let update = self.0.routes().and_then(|routes| routes.update().ok());
        let mut map = serializer.serialize_map(None)?;
        for (field, value, span) in
            self.0.fields().with_spans().filter(|(field, ..)| !field.of_message && !field.is_computed)
        {
            match (value, update) {
                (FieldValue::Pdu(_), Some(update)) if update.span() == span => {
                    map.serialize_entry(field.name, update)?
                }
                (FieldValue::Pdu(pdu), _) => {
                    let bytes = pdu.to_bytes().unwrap_or_default();
                    map.serialize_entry(field.name, &AnyPdu(Reader::new(&bytes), Encoding::default()))?;
                }
                (value, _) => map.serialize_entry(field.name, &value)?,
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
        let routes = match message {
            Message::RouteMonitoring(monitoring) => Some(monitoring),
            Message::Extension(extension) => extension.routes(),
            _ => None,
        };
        let mut map;
        match (message, routes) {
            (_, Some(routes)) if *is_read && routes.update().is_ok() => {
                map = typed(serializer)?;
                update_entries(&mut map, "value", routes)?;
            }
            (Message::StatsReport(stats), _) if *is_read && stats.declared_count().is_some() => {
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
