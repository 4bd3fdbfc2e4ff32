//! Builds a message again from its typed values, through the API that a user would use.

use bmp::__private::Visitor;
use bmp::bgp::{Attribute, AttributeValue, Destination, Nlri, Section, Update, UpdateBuilder};
use bmp::schema::{Role, TlvTable};
use bmp::value::{
    InitiationTlv, PeerUpDownTlv, RouteMirroringTlv, RouteMonitoringTlv, Statistic, StatsReportTlv, TerminationTlv,
};
use bmp::{
    BuildError, Decode, Encode, Encoder, Extension, Index, List, Message, MessageBuilder, Opaque, Statistics, Tlv,
    TlvValue,
};

/// `message` must not be malformed.
pub(super) fn rebuild(message: &Message<'_>) -> Result<Vec<u8>, BuildError> {
    if let Message::Extension(extension) = message {
        return rebuild_extension(extension, message);
    }
    let mut encoder = Encoder::new(message.revision());
    let mut builder = start_message(&mut encoder, message);
    // With no TLVs, an UPDATE or statistics come straight after the per-peer header.
    if message.tlvs().next().is_none() {
        write_payload(&mut builder, message);
    }
    for tlv in message.tlvs() {
        write_tlv(&mut builder, message, &tlv);
    }
    builder.raw(&trailing_bytes(message)).finish()?;
    drop(builder);
    Ok(encoder.into_bytes())
}

/// Writes the headers and the fixed fields.
fn start_message<'e>(encoder: &'e mut Encoder, message: &Message<'_>) -> MessageBuilder<'e> {
    match message {
        Message::Initiation(_) => encoder.initiation(),
        Message::Termination(_) => encoder.termination(),
        Message::RouteMonitoring(monitoring) => encoder.route_monitoring(&monitoring.peer.header()),
        Message::RouteMirroring(mirroring) => encoder.route_mirroring(&mirroring.peer.header()),
        Message::StatsReport(report) => encoder.stats_report(&report.peer.header()),
        Message::PeerUp(up) => encoder.peer_up(&up.peer.header(), up.endpoints, &up.sent, &up.received),
        Message::PeerDown(down) => encoder.peer_down(&down.peer.header(), down.reason, down.data),
        _ => encoder.raw(message.message_type()),
    }
}

/// The bytes at the end of a message that the codec gives no meaning.
fn trailing_bytes<'m>(message: &'m Message<'_>) -> &'m [u8] {
    match message {
        Message::RouteMonitoring(monitoring) => monitoring.trailing(),
        Message::PeerDown(down) => down.trailing(),
        Message::Unknown(frame, _) => frame.body().remaining(),
        _ => &[],
    }
}

fn write_tlv(builder: &mut MessageBuilder<'_>, message: &Message<'_>, tlv: &Tlv<'_>) {
    match message.tlvs().table() {
        TlvTable::RouteMonitoring | TlvTable::StatsReport if holds_payload(tlv) => write_payload(builder, message),
        TlvTable::Initiation => write_tlv_as::<InitiationTlv<'_>>(builder, tlv),
        TlvTable::Termination => write_tlv_as::<TerminationTlv<'_>>(builder, tlv),
        TlvTable::PeerUpDown => write_tlv_as::<PeerUpDownTlv<'_>>(builder, tlv),
        TlvTable::RouteMirroring => write_tlv_as::<RouteMirroringTlv<'_>>(builder, tlv),
        TlvTable::RouteMonitoring => write_tlv_as::<RouteMonitoringTlv<'_>>(builder, tlv),
        _ => write_tlv_as::<StatsReportTlv<'_>>(builder, tlv),
    }
}

/// Whether a TLV is the container that the builder itself puts around an UPDATE or statistics.
fn holds_payload(tlv: &Tlv<'_>) -> bool {
    matches!(tlv.role(), Role::Pdu | Role::Statistics) && tlv.index().is_none_or(|index| index == Index::All)
}

/// The Rust types of an extension are known only by name, so they are reached through visitors.
fn rebuild_extension(extension: &Extension<'_>, message: &Message<'_>) -> Result<Vec<u8>, BuildError> {
    let spec = extension.spec();
    let untyped = BuildError::Invalid { field: spec.name, reason: "has no Rust type" };
    let mut visitor = BodyVisitor { extension, message, built: Err(untyped) };
    bmp::value::__visit(spec.layout, &mut visitor);
    visitor.built
}

/// Builds an extension's message, once it is given the type of the body.
struct BodyVisitor<'m, 'a> {
    extension: &'m Extension<'a>,
    message: &'m Message<'a>,
    built: Result<Vec<u8>, BuildError>,
}

impl<'a> Visitor<'a> for BodyVisitor<'_, 'a> {
    fn body<T: Decode<'a> + Encode>(&mut self) {
        let Ok(body) = self.extension.parse::<T>() else { return };
        let mut encoder = Encoder::new(self.message.revision());
        let mut builder = encoder.extension(self.extension.spec().name, &body);
        for tlv in self.message.tlvs() {
            bmp::value::__visit(tlv.table_name(), &mut TlvVisitor { builder: &mut builder, tlv });
        }
        let finished = builder.raw(&self.extension.trailing()).finish();
        drop(builder);
        self.built = finished.map(|()| encoder.into_bytes());
    }
}

/// Writes one TLV, once it is given the type of its table's TLVs.
struct TlvVisitor<'b, 'e, 'a> {
    builder: &'b mut MessageBuilder<'e>,
    tlv: Tlv<'a>,
}

impl<'a> Visitor<'a> for TlvVisitor<'_, '_, 'a> {
    fn tlvs<T: TlvValue<'a>>(&mut self) {
        write_tlv_as::<T>(self.builder, &self.tlv);
    }
}

/// The form in which a TLV's value is written again.
enum Rewritten<'a, T> {
    Typed(T),
    Bytes(Opaque<'a>),
}

/// A value that its layout accepts must have a Rust type, and `None` says that it has not.
///
/// A value that its layout refuses, where that is no malformation, is written as bytes. So is that of an entry which
/// has yielded its number to another.
fn rewritten<'a, T: TlvValue<'a>>(tlv: &Tlv<'a>) -> Option<Rewritten<'a, T>> {
    let is_refused = matches!(tlv.fields(), Some(Err(_)));
    if is_refused || tlv.spec().is_some_and(|spec| spec.has_yielded) {
        tlv.get()?.ok().map(Rewritten::Bytes)
    } else {
        tlv.get()?.ok().map(Rewritten::Typed)
    }
}

fn write_tlv_as<'a, T: TlvValue<'a>>(builder: &mut MessageBuilder<'_>, tlv: &Tlv<'a>) {
    let Some(value) = rewritten::<T>(tlv) else { return };
    let index = tlv.index().unwrap_or(Index::All);
    match value {
        Rewritten::Typed(value) => builder.tlv_at(index, &value),
        Rewritten::Bytes(bytes) => builder.tlv_at(index, &bytes),
    };
}

fn write_statistic(statistics: &mut Statistics<'_>, tlv: &Tlv<'_>) {
    let Some(value) = rewritten::<Statistic<'_>>(tlv) else { return };
    match value {
        Rewritten::Typed(value) => statistics.push(&value),
        Rewritten::Bytes(bytes) => statistics.push(&bytes),
    };
}

/// Writes the statistics of a Stats Report, or the UPDATE of a Route Monitoring message.
fn write_payload(builder: &mut MessageBuilder<'_>, message: &Message<'_>) {
    match message {
        Message::StatsReport(report) => {
            builder.statistics(|statistics| {
                for tlv in report.statistics() {
                    write_statistic(statistics, &tlv);
                }
            });
        }
        Message::RouteMonitoring(monitoring) => {
            builder.update(|update_builder| {
                if let Ok(update) = monitoring.update() {
                    write_update(update_builder, update);
                }
            });
        }
        _ => {}
    }
}

fn write_update(builder: &mut UpdateBuilder<'_>, update: &Update<'_>) {
    let (withdrawn, announced) = update.plain_sections();
    for nlri in nlris(withdrawn) {
        builder.withdraw(nlri);
    }
    for attribute in update.attributes() {
        write_attribute(builder, update, &attribute);
    }
    for nlri in nlris(announced) {
        builder.announce(nlri);
    }
}

/// Lists are copied out, so that they are written item by item and not as the bytes that they were.
fn write_attribute<'a>(builder: &mut UpdateBuilder<'_>, update: &Update<'a>, attribute: &Attribute<'a>) {
    builder.flags(attribute.flags());
    match attribute.value().unwrap_or(AttributeValue::Other(attribute.kind(), attribute.bytes())) {
        AttributeValue::AsPath(path) => {
            let segments: Vec<_> = path.segments().map(|segment| (segment.kind(), Vec::from_iter(segment))).collect();
            builder.as_width(path.width()).as_path(segments.iter().map(|(kind, asns)| (*kind, &asns[..])))
        }
        AttributeValue::MpReach(reach) if reach.reserved == 0 => {
            builder.mp_reach(reach.family, reach.next_hop, nlris(update.section_in(attribute)))
        }
        AttributeValue::MpUnreach(unreach) => builder.mp_unreach(unreach.family, nlris(update.section_in(attribute))),
        AttributeValue::Communities(list) => {
            builder.attribute(AttributeValue::Communities(List::new(&Vec::from_iter(list))))
        }
        AttributeValue::LargeCommunities(list) => {
            builder.attribute(AttributeValue::LargeCommunities(List::new(&Vec::from_iter(list))))
        }
        AttributeValue::ExtendedCommunities(list) => {
            builder.attribute(AttributeValue::ExtendedCommunities(List::new(&Vec::from_iter(list))))
        }
        value => builder.attribute(value),
    };
}

/// The NLRIs of a section. Bytes that could not be parsed follow as one opaque NLRI.
fn nlris(section: Option<Section<'_>>) -> Vec<Nlri<'_>> {
    let Some(section) = section else { return Vec::new() };
    let mut nlris: Vec<_> = section.routes().map(|route| route.nlri()).collect();
    let unparsed = section.unparsed();
    if !unparsed.is_empty() {
        let destination = Destination::Opaque(unparsed);
        nlris.push(Nlri { path_id: None, labels: List::default(), rd: None, destination });
    }
    nlris
}
