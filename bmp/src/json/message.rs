//! Whole messages.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::peer::PeerInRevision;
use super::scalars::{Address, NameOrNumber, ThenUnparsed, hex_if_any};
use super::tlv::type_entries;
use crate::bgp::{Encoding, Notification, Open, Pdu, PduType, Update};
use crate::layout::FieldValue;
use crate::message::{Extension, Message, PeerDownData, RouteMonitoring, StatsReport};
use crate::schema::Role;
use crate::tlv::Tlv;
use crate::wire::{Encode, Hex, Reader};

impl Serialize for Message<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let revision = self.revision();
        let message_type = self.message_type();
        let mut map = serializer.serialize_map(None)?;
        entries!(map,
            "version" => revision.version,
            "revision" => revision.name,
            "type" => NameOrNumber(message_type.name_in(revision), message_type.0.into()),
            "peer" ?=> self.peer().map(|peer| PeerInRevision(peer, revision)),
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
                entries!(map, "fields" => OwnFields(extension), "trailing" ?=> hex_if_any(extension.trailing()));
                if has_own_tlvs(extension) {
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

/// Whether the layout of an extension's message gives it TLVs of its own.
fn has_own_tlvs(extension: &Extension<'_>) -> bool {
    extension.fields().any(|(field, value)| field.of_message && matches!(value, FieldValue::Tlvs(_)))
}

fn tlv_entries<M: SerializeMap>(map: &mut M, message: &Message<'_>) -> Result<(), M::Error> {
    let tlvs = message.tlvs();
    let container = tlvs.clone().find(|tlv| matches!(tlv.role(), Role::Pdu | Role::Statistics));
    let container_span = container.map(|tlv| tlv.span());
    let items = tlvs.clone().map(|tlv| TlvInMessage { tlv, message, is_container: Some(tlv.span()) == container_span });
    map.serialize_entry("tlvs", &ThenUnparsed(items, tlvs.unparsed()))
}

/// An extension's fields, but for its per-peer header and its TLVs, which have the keys that all messages have.
struct OwnFields<'m, 'a>(&'m Extension<'a>);

impl Serialize for OwnFields<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let update = self.0.routes().and_then(|routes| routes.update().ok());
        let mut map = serializer.serialize_map(None)?;
        for (field, value, span) in self.0.fields().with_spans() {
            if field.of_message || field.is_computed {
                continue;
            }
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

/// Writes the fields that a Peer Up or a Peer Down has before its TLVs.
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
            entries!(map, "reason" => NameOrNumber(down.reason.name_in(message.revision()), down.reason.0.into()));
            match down.data {
                PeerDownData::Notification(notification) => map.serialize_entry("notification", &notification)?,
                PeerDownData::FsmEvent(event) => map.serialize_entry("fsm_event", &event)?,
                PeerDownData::None => {}
            }
            entries!(map, "trailing" ?=> hex_if_any(down.trailing()));
        }
        _ => {}
    }
    Ok(())
}

fn update_entries<M: SerializeMap>(map: &mut M, key: &str, monitoring: &RouteMonitoring<'_>) -> Result<(), M::Error> {
    if let Ok(update) = monitoring.update() {
        map.serialize_entry(key, update)?;
    }
    entries!(map, "trailing" ?=> hex_if_any(monitoring.trailing()));
    Ok(())
}

fn stats_entries<M: SerializeMap>(map: &mut M, key: &str, stats: &StatsReport<'_>) -> Result<(), M::Error> {
    let statistics = stats.statistics();
    // Stats Count is shown only where it is wrong, since it otherwise follows from the list.
    if let Some(count) = stats.declared_count()
        && count as usize != statistics.clone().count()
    {
        map.serialize_entry("count", &count)?;
    }
    map.serialize_entry(key, &statistics)
}

/// A TLV, with the message that has read what is inside it.
struct TlvInMessage<'m, 'a> {
    tlv: Tlv<'a>,
    message: &'m Message<'a>,
    /// It is the message's first BGP Message or Stats TLV.
    is_container: bool,
}

impl<'m, 'a> TlvInMessage<'m, 'a> {
    /// The routes that the message has read from this TLV, if it has.
    fn routes(&self) -> Option<&'m RouteMonitoring<'a>> {
        let routes = match self.message {
            Message::RouteMonitoring(monitoring) => monitoring,
            Message::Extension(extension) => extension.routes()?,
            _ => return None,
        };
        (self.is_container && routes.update().is_ok()).then_some(routes)
    }

    /// The statistics that the message has read from this TLV, if it has.
    fn stats(&self) -> Option<&'m StatsReport<'a>> {
        let Message::StatsReport(stats) = self.message else { return None };
        (self.is_container && stats.declared_count().is_some()).then_some(stats)
    }

    /// The BGP message in this TLV, if it is one that holds such and the header is sound.
    fn pdu(&self) -> Option<AnyPdu<'a>> {
        if self.tlv.role() != Role::Pdu || self.tlv.parse::<Pdu<'_>>().is_err() {
            return None;
        }
        let encoding = match self.message {
            Message::RouteMirroring(mirroring) => mirroring.encoding,
            _ => Encoding::default(),
        };
        Some(AnyPdu(self.tlv.reader(), encoding))
    }

    /// Starts its object, with the keys that say which TLV it is.
    fn start_typed<S: Serializer>(&self, serializer: S) -> Result<S::SerializeMap, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        type_entries(&mut map, &self.tlv, self.tlv.spec().map(|spec| spec.name))?;
        Ok(map)
    }
}

impl Serialize for TlvInMessage<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(routes) = self.routes() {
            let mut map = self.start_typed(serializer)?;
            update_entries(&mut map, "value", routes)?;
            return map.end();
        }
        if let Some(stats) = self.stats() {
            let mut map = self.start_typed(serializer)?;
            stats_entries(&mut map, "value", stats)?;
            return map.end();
        }
        if let Some(pdu) = self.pdu() {
            let mut map = self.start_typed(serializer)?;
            map.serialize_entry("value", &pdu)?;
            return map.end();
        }
        self.tlv.serialize(serializer)
    }
}

/// A BGP message with a sound header, typed as far as its body allows.
struct AnyPdu<'a>(Reader<'a>, Encoding);

impl Serialize for AnyPdu<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(reader, encoding) = *self;
        let mut as_update = reader;
        if let Ok(update) = Update::decode(&mut as_update, encoding) {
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
