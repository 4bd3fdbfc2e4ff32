//! Builds a message again from its typed values, through the API that a user would use.

use bmp::__private::Visitor;
use bmp::bgp::{AttributeValue, Destination, Nlri, Section, Update, UpdateBuilder};
use bmp::schema::{Role, TlvTable};
use bmp::value::{
    InitiationTlv, PeerUpDownTlv, RouteMirroringTlv, RouteMonitoringTlv, Statistic, StatsReportTlv, TerminationTlv,
};
use bmp::{
    BuildError, Decode, Encode, Encoder, Extension, Frame, Index, List, Message, MessageBuilder, Opaque, Statistics,
    Tlv, TlvValue,
};

/// `message` must not be malformed.
pub(super) fn rebuild(message: &Message<'_>, frame: Frame<'_>, has_overlays: bool) -> Result<Vec<u8>, BuildError> {
    let mut encoder = Encoder::new(message.revision());
    if let Message::Extension(extension) = message {
        // What an overlay adds or changes has no Rust type. Its JSON is built again all the same.
        return if has_overlays { Ok(frame.bytes().into()) } else { rebuild_extension(extension, message) };
    }
    let mut builder = match message {
        Message::Initiation(_) => encoder.initiation(),
        Message::Termination(_) => encoder.termination(),
        Message::RouteMonitoring(it) => encoder.route_monitoring(&it.peer.header()),
        Message::RouteMirroring(it) => encoder.route_mirroring(&it.peer.header()),
        Message::StatsReport(it) => encoder.stats_report(&it.peer.header()),
        Message::PeerUp(it) => encoder.peer_up(&it.peer.header(), it.endpoints, &it.sent, &it.received),
        Message::PeerDown(it) => encoder.peer_down(&it.peer.header(), it.reason, it.data),
        _ => encoder.raw(message.message_type()),
    };
    if message.tlvs().next().is_none() {
        contents(&mut builder, message);
    }
    for tlv in message.tlvs() {
        match message.tlvs().table() {
            TlvTable::RouteMonitoring | TlvTable::StatsReport
                if matches!(tlv.role(), Role::Pdu | Role::Statistics)
                    && tlv.index().is_none_or(|it| it == Index::All) =>
            {
                contents(&mut builder, message);
            }
            TlvTable::Initiation => typed::<InitiationTlv<'_>>(&mut builder, &tlv),
            TlvTable::Termination => typed::<TerminationTlv<'_>>(&mut builder, &tlv),
            TlvTable::PeerUpDown => typed::<PeerUpDownTlv<'_>>(&mut builder, &tlv),
            TlvTable::RouteMirroring => typed::<RouteMirroringTlv<'_>>(&mut builder, &tlv),
            TlvTable::RouteMonitoring => typed::<RouteMonitoringTlv<'_>>(&mut builder, &tlv),
            _ => typed::<StatsReportTlv<'_>>(&mut builder, &tlv),
        }
    }
    let stray = match message {
        Message::RouteMonitoring(it) => it.trailing(),
        Message::PeerDown(it) => it.trailing(),
        Message::Unknown(frame, _) => frame.body().remaining(),
        _ => &[],
    };
    builder.raw(&stray).finish()?;
    drop(builder);
    Ok(encoder.into_bytes())
}

fn rebuild_extension(extension: &Extension<'_>, message: &Message<'_>) -> Result<Vec<u8>, BuildError> {
    struct Body<'e, 'a>(&'e Extension<'a>, &'e Message<'a>, Result<Vec<u8>, BuildError>);
    struct OneTlv<'b, 'm, 'a>(&'b mut MessageBuilder<'m>, Tlv<'a>);

    impl<'a> Visitor<'a> for OneTlv<'_, '_, 'a> {
        fn tlvs<T: TlvValue<'a>>(&mut self) {
            typed::<T>(self.0, &self.1);
        }
    }

    impl<'a> Visitor<'a> for Body<'_, 'a> {
        fn body<T: Decode<'a> + Encode>(&mut self) {
            let Self(extension, message, built) = self;
            let Ok(body) = extension.parse::<T>() else { return };
            let mut encoder = Encoder::new(message.revision());
            let mut builder = encoder.extension(extension.spec().name, &body);
            message.tlvs().for_each(|tlv| bmp::value::__visit(tlv.table_name(), &mut OneTlv(&mut builder, tlv)));
            let finished = builder.raw(&extension.trailing()).finish();
            drop(builder);
            *built = finished.map(|()| encoder.into_bytes());
        }
    }

    let spec = extension.spec();
    let mut body = Body(extension, message, Err(BuildError::Invalid { field: spec.name, reason: "has no Rust type" }));
    bmp::value::__visit(spec.layout, &mut body);
    body.2
}

/// A value that its layout accepts must have a Rust type. One that it refuses, where that is no malformation, is bytes.
fn choose<'a, T: TlvValue<'a>>(tlv: &Tlv<'a>) -> Option<Result<T, Opaque<'a>>> {
    match tlv.fields() {
        Some(Err(_)) => tlv.get()?.ok().map(Err),
        _ if tlv.spec().is_some_and(|spec| spec.has_yielded) => tlv.get()?.ok().map(Err),
        _ => tlv.get()?.ok().map(Ok),
    }
}

fn typed<'a, T: TlvValue<'a>>(builder: &mut MessageBuilder<'_>, tlv: &Tlv<'a>) {
    let index = tlv.index().unwrap_or(Index::All);
    match choose::<T>(tlv) {
        Some(Ok(value)) => _ = builder.tlv_at(index, &value),
        Some(Err(bytes)) => _ = builder.tlv_at(index, &bytes),
        None => {}
    }
}

fn statistic(statistics: &mut Statistics<'_>, tlv: &Tlv<'_>) {
    match choose::<Statistic<'_>>(tlv) {
        Some(Ok(value)) => _ = statistics.push(&value),
        Some(Err(bytes)) => _ = statistics.push(&bytes),
        None => {}
    }
}

fn contents(builder: &mut MessageBuilder<'_>, message: &Message<'_>) {
    match message {
        Message::StatsReport(it) => {
            _ = builder.statistics(|list| it.statistics().for_each(|tlv| statistic(list, &tlv)))
        }
        Message::RouteMonitoring(it) => {
            _ = builder.update(|builder| it.update().into_iter().for_each(|it| update(builder, it)))
        }
        _ => {}
    }
}

fn nlris<'a>(section: Option<Section<'a>>) -> Vec<Nlri<'a>> {
    let unknown =
        |bytes| Nlri { path_id: None, labels: List::default(), rd: None, destination: Destination::Opaque(bytes) };
    let rest = section.map(|it| it.unparsed()).filter(|rest| !rest.is_empty()).map(unknown);
    section.iter().flat_map(Section::routes).map(|route| route.nlri()).chain(rest).collect()
}

fn update(builder: &mut UpdateBuilder<'_>, update: &Update<'_>) {
    let (withdrawn, announced) = update.plain_sections();
    nlris(withdrawn).into_iter().fold(&mut *builder, UpdateBuilder::withdraw);
    for attribute in update.attributes() {
        builder.flags(attribute.flags());
        // Lists are copied out, so that they are written item by item and not as the bytes that they were.
        match attribute.value().unwrap_or(AttributeValue::Other(attribute.kind(), attribute.bytes())) {
            AttributeValue::AsPath(path) => {
                let segments: Vec<_> =
                    path.segments().map(|segment| (segment.kind(), Vec::from_iter(segment))).collect();
                builder.as_width(path.width()).as_path(segments.iter().map(|(kind, asns)| (*kind, &asns[..])))
            }
            AttributeValue::MpReach(it) if it.reserved == 0 => {
                builder.mp_reach(it.family, it.next_hop, nlris(update.section_in(&attribute)))
            }
            AttributeValue::MpUnreach(it) => builder.mp_unreach(it.family, nlris(update.section_in(&attribute))),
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
    nlris(announced).into_iter().fold(builder, UpdateBuilder::announce);
}
