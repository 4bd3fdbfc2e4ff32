//! Reads all that decoding put off, to find a message's faults.

use super::{Extension, Fault, Frame, Message, PeerUp, RouteMirroring, RouteMonitoring, StatsReport};
use crate::bgp::{AttributeType, AttributeValue, Fit, PathAttributes, Pdu, Update};
use crate::layout::FieldValue;
use crate::peer::{Peer, Rib};
use crate::schema::{Field, FieldKind, Role};
use crate::tlv::{Index, Tlv, Tlvs};
use crate::wire::{Cause, Decode, Encode, Error};

type Report<'r, 'a> = &'r mut dyn FnMut(Fault<'a>);

impl<'a> Message<'a> {
    /// Reports all that the other methods leave out or work around.
    ///
    /// This reads every value of the message, which decoding does not. One cause is reported once:
    /// an NLRI that does not parse does not also put the indexes after it out of range.
    pub fn for_each_fault(&self, mut report: impl FnMut(Fault<'a>)) {
        let report: Report<'_, 'a> = &mut report;
        match self {
            Self::RouteMonitoring(monitoring) => monitoring.inspect(report),
            Self::StatsReport(stats) => stats.inspect(report),
            Self::RouteMirroring(mirroring) => mirroring.inspect(report),
            Self::PeerUp(up) => up.inspect(report),
            Self::Extension(extension) => extension.inspect(report),
            Self::PeerDown(down) if !down.trailing.is_empty() => report(Fault::Trailing(down.trailing)),
            _ => _ = inspect_tlvs(self.tlvs(), None, report),
        }
    }

    /// The first fault that makes the message [malformed](Fault::is_malformed).
    pub fn malformation(&self) -> Option<Fault<'a>> {
        let mut first = None;
        self.for_each_fault(|fault| first = first.or(fault.is_malformed().then_some(fault)));
        first
    }
}

/// Inspects each TLV but the first `container`, whose owner knows better. Returns whether they all frame.
fn inspect_tlvs<'a>(mut tlvs: Tlvs<'a>, container: Option<Role>, report: Report<'_, 'a>) -> bool {
    let (table, mut has_container) = (tlvs.table(), false);
    for tlv in &mut tlvs {
        if Some(tlv.role()) == container {
            if core::mem::replace(&mut has_container, true) {
                report(Fault::ContainerRepeated(tlv));
            }
            continue;
        }
        match tlv.fields() {
            Some(Ok(fields)) if tlv.spec().is_some_and(|spec| spec.fields.iter().any(can_hide_faults)) => {
                fields.for_each(|(_, value)| inspect_value(value, report));
            }
            Some(Ok(_)) => {}
            Some(Err(error)) => report(Fault::TlvValue(table, tlv, error)),
            None if tlv.lacks_pen() => report(Fault::TlvPen(tlv)),
            None => report(Fault::TlvUnknown(table, tlv)),
        }
    }
    tlvs.error().map(|error| report(Fault::TlvFraming(error))).is_none()
}

fn can_hide_faults(field: &Field) -> bool {
    matches!(field.kind, FieldKind::Record(_) | FieldKind::Union(_) | FieldKind::Tlvs(_) | FieldKind::Attributes)
}

/// A value is sound if the TLVs and attributes inside it frame. Their own values may not be.
fn inspect_value<'a>(value: FieldValue<'a>, report: Report<'_, 'a>) {
    match value {
        FieldValue::Record(fields) => fields.for_each(|(_, value)| inspect_value(value, report)),
        FieldValue::List(items) => items.for_each(|item| inspect_value(item, report)),
        FieldValue::Tlvs(tlvs) => _ = inspect_tlvs(tlvs, None, report),
        FieldValue::Attributes(attributes) => inspect_attributes(&attributes, report),
        _ => {}
    }
}

fn inspect_attributes<'a>(attributes: &PathAttributes<'a>, report: Report<'_, 'a>) {
    let update = attributes.as_update();
    for attribute in update.attributes() {
        if let Err(error) = attribute.value() {
            report(Fault::Attribute(attribute, error));
        }
    }
    if let Some(error) = update.attributes_error() {
        report(Fault::Update(error));
    }
    update.sections().filter_map(|section| section.error()).for_each(|error| report(Fault::Nlri(error)));
}

impl<'a> Extension<'a> {
    fn inspect(&self, report: Report<'_, 'a>) {
        self.fields().filter(|(field, _)| !field.of_message).for_each(|(_, value)| inspect_value(value, report));
        if !self.trailing().is_empty() {
            report(Fault::Trailing(self.after_fields()));
        }
        let tlvs = &self.contents.tlvs;
        let framed = inspect_tlvs(tlvs.clone(), Some(Role::Pdu), report);
        let (space, _) = tlvs.place();
        let can_have_routes = space.specs(tlvs.revision()).iter().any(|spec| spec.role == Role::Pdu);
        let count = match self.routes() {
            Some(routes) => {
                // The router has said that the UPDATE is broken, and shows it as it was.
                if tlvs.with_role(Role::ErroredPdu).is_none() {
                    routes.inspect_pdu(report);
                }
                routes.update().ok().and_then(Update::nlri_count)
            }
            None if can_have_routes && framed => Some(0),
            // The indexes count something that only the extension knows.
            None => return,
        };
        self.contents.inspect_indexes(count, framed, report);
    }
}

impl<'a> PeerUp<'a> {
    fn inspect(&self, report: Report<'_, 'a>) {
        let mut offset = Frame::HEADER_LEN + Peer::SIZE.unwrap_or(0) + self.endpoints.encoded_len();
        for open in [self.sent, self.received] {
            let length = open.encoded_len();
            if open.parameters.into_iter().any(|parameter| parameter.is_malformed()) {
                report(Fault::Capability { offset, length });
            }
            offset += length;
        }
        inspect_tlvs(self.tlvs.clone(), None, report);
    }
}

impl<'a> RouteMirroring<'a> {
    fn inspect(&self, report: Report<'_, 'a>) {
        let is_errored = self.is_errored();
        inspect_tlvs(self.tlvs.clone(), None, &mut |fault| match fault {
            // The router has said that the message is broken, and shows it as it was.
            Fault::TlvValue(_, tlv, _) if is_errored && tlv.role() == Role::Pdu => {}
            _ => report(fault),
        });
    }
}

impl<'a> StatsReport<'a> {
    fn inspect(&self, report: Report<'_, 'a>) {
        let framed = inspect_tlvs(self.tlvs.clone(), Some(Role::Statistics), report);
        match (&self.body, self.tlvs.with_role(Role::Statistics)) {
            (Ok((declared, statistics)), _) => {
                let found = statistics.clone().unnamed().count();
                if inspect_tlvs(statistics.clone(), None, report) && found != *declared as usize {
                    report(Fault::StatsCount { offset: statistics.offset() - 4, declared: *declared, found });
                }
            }
            (Err(error), Some(tlv)) => report(Fault::TlvValue(self.tlvs.table(), tlv, *error)),
            (Err(error), None) if framed => report(Fault::ContainerMissing(*error)),
            (Err(_), None) => {}
        }
    }
}

impl<'a> RouteMonitoring<'a> {
    fn inspect(&self, report: Report<'_, 'a>) {
        let has_tlvs = self.tlvs.revision().features.indexed_tlvs;
        let framed = !has_tlvs || inspect_tlvs(self.tlvs.clone(), Some(Role::Pdu), report);
        match &self.update {
            Err(error) if error.cause() == Cause::Missing && framed => report(Fault::ContainerMissing(*error)),
            Err(error) if error.cause() == Cause::Missing => {}
            _ => self.inspect_pdu(report),
        }
        if let (Ok(update), true) = (&self.update, has_tlvs) {
            self.inspect_indexes(update.nlri_count(), framed, report);
        }
    }

    fn inspect_pdu(&self, report: Report<'_, 'a>) {
        match &self.update {
            Ok(update) => self.inspect_update(update, report),
            Err(error) => return report(Fault::Update(*error)),
        }
        if let Err(error) = self.trailing.finish("bgp_message") {
            report(self.trailing_fault(error));
        }
    }

    fn trailing_fault(&self, error: Error) -> Fault<'a> {
        match self.tlvs.with_role(Role::Pdu) {
            _ if Pdu::starts(self.trailing.remaining()) => Fault::SecondPdu(self.trailing),
            Some(tlv) => Fault::TlvValue(self.tlvs.table(), tlv, error),
            None => Fault::Trailing(self.trailing),
        }
    }

    fn inspect_update(&self, update: &Update<'a>, report: Report<'_, 'a>) {
        for attribute in update.attributes() {
            // RFC 8671 §5.2 lets mandatory attributes be empty until policy has run.
            let may_be_empty = || {
                let mandatory = matches!(attribute.kind(), AttributeType::ORIGIN | AttributeType::NEXT_HOP);
                mandatory && attribute.bytes().is_empty() && self.peer.rib() == Rib::AdjRibOutPre
            };
            match attribute.value() {
                Ok(AttributeValue::AsPath(path)) if path.width() != update.declared().as_width => {
                    report(Fault::AsWidth(attribute, path.width()));
                }
                Ok(AttributeValue::AsPath(path)) if attribute.as_width_fit() == Fit::LikelyDeclared => {
                    report(Fault::AsWidthInDoubt(attribute, path.width()));
                }
                Err(error) if !may_be_empty() => report(Fault::Attribute(attribute, error)),
                _ => {}
            }
        }
        if let Some(error) = update.attributes_error() {
            report(Fault::Update(error));
        }
        for section in update.sections() {
            match section.path_ids_fit() {
                Fit::Declared => {}
                Fit::LikelyDeclared => report(Fault::PathIdsInDoubt(section)),
                _ if self.declared => report(Fault::PathIds(section)),
                _ => {}
            }
            if section.is_withdrawal() && section.labels_fit().is_other() {
                report(Fault::WithdrawnLabels(section));
            }
            if !section.unparsed().is_empty() {
                report(section.error().map_or(Fault::UnknownFamily(section), Fault::Nlri));
            }
        }
    }

    /// With no `count`, or with a group that could not be read, there is no telling whether an index is bad.
    fn inspect_indexes(&self, count: Option<u16>, mut groups_known: bool, report: Report<'_, 'a>) {
        for group in self.tlvs.clone().filter(|tlv| tlv.role() == Role::Group) {
            groups_known &= self.inspect_group(group, count, report);
        }
        let has_group_bit = self.tlvs.revision().features.group_bit != 0;
        let undefined = |id| groups_known && self.matches.definition(id).is_none();
        for tlv in self.tlvs.clone().filter(|tlv| !tlv.role().is_structural()) {
            match (tlv.index(), count) {
                (Some(Index::Nlri(number)), Some(count)) if number > count && (has_group_bit || undefined(number)) => {
                    report(Fault::IndexRange(tlv, count));
                }
                (Some(Index::Group(id)), _) if undefined(id) => report(Fault::UndefinedGroup(tlv)),
                _ => {}
            }
        }
    }

    /// Returns whether the group has an ID.
    fn inspect_group(&self, group: Tlv<'a>, count: Option<u16>, report: Report<'_, 'a>) -> bool {
        let Some((id, members)) = group.as_group() else { return false };
        let Some(definition) = id.and_then(|id| self.matches.definition(id)) else {
            report(Fault::GroupId(group));
            return false;
        };
        let group_bit = self.tlvs.revision().features.group_bit;
        let is_bad =
            |&member: &u16| member == 0 || member & group_bit != 0 || count.is_some_and(|count| member > count);
        if definition != group.span().start {
            report(Fault::GroupRepeated(group));
        } else if let Some(member) = members.iter().find(is_bad) {
            report(Fault::GroupMember(group, member));
        }
        true
    }
}
