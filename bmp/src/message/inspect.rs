//! Reads all that decoding put off, to find a message's faults.

use super::{Extension, Fault, Frame, Message, PeerUp, RouteMirroring, RouteMonitoring, StatsReport};
use crate::bgp::{Attribute, AttributeType, AttributeValue, Fit, PathAttributes, Pdu, Section, Update};
use crate::layout::FieldValue;
use crate::peer::{Peer, Rib};
use crate::schema::{Field, FieldKind, Role, TlvTable};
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
            _ => {
                inspect_tlvs(self.tlvs(), None, report);
            }
        }
    }

    /// The first fault that makes the message [malformed](Fault::is_malformed).
    pub fn malformation(&self) -> Option<Fault<'a>> {
        let mut first = None;
        self.for_each_fault(|fault| {
            if first.is_none() && fault.is_malformed() {
                first = Some(fault);
            }
        });
        first
    }
}

/// Inspects a run of TLVs, and returns whether they all frame.
///
/// The first TLV with the role of `container` is left to the caller, which has read what is inside it.
fn inspect_tlvs<'a>(mut tlvs: Tlvs<'a>, container: Option<Role>, report: Report<'_, 'a>) -> bool {
    let table = tlvs.table();
    let mut has_container = false;
    for tlv in &mut tlvs {
        if Some(tlv.role()) != container {
            inspect_tlv(tlv, table, report);
        } else if has_container {
            report(Fault::ContainerRepeated(tlv));
        } else {
            has_container = true;
        }
    }
    if let Some(error) = tlvs.error() {
        report(Fault::TlvFraming(error));
        return false;
    }
    true
}

fn inspect_tlv<'a>(tlv: Tlv<'a>, table: TlvTable, report: Report<'_, 'a>) {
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

/// Whether a field can hold TLVs or attributes, whose values are not checked along with the layout.
fn can_hide_faults(field: &Field) -> bool {
    matches!(field.kind, FieldKind::Record(_) | FieldKind::Union(_) | FieldKind::Tlvs(_) | FieldKind::Attributes)
}

/// Inspects the TLVs and attributes inside a value. It fits its layout if they frame, whatever their own values are.
fn inspect_value<'a>(value: FieldValue<'a>, report: Report<'_, 'a>) {
    match value {
        FieldValue::Record(fields) => fields.for_each(|(_, value)| inspect_value(value, report)),
        FieldValue::List(items) => items.for_each(|item| inspect_value(item, report)),
        FieldValue::Tlvs(tlvs) => {
            inspect_tlvs(tlvs, None, report);
        }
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
    for section in update.sections() {
        if let Some(error) = section.error() {
            report(Fault::Nlri(error));
        }
    }
}

impl<'a> Extension<'a> {
    fn inspect(&self, report: Report<'_, 'a>) {
        for (field, value) in self.fields() {
            if !field.of_message {
                inspect_value(value, report);
            }
        }
        if !self.trailing().is_empty() {
            report(Fault::Trailing(self.after_fields()));
        }
        let tlvs = &self.contents.tlvs;
        let all_frame = inspect_tlvs(tlvs.clone(), Some(Role::Pdu), report);
        let (space, _) = tlvs.space_and_inherited();
        let can_have_routes = space.specs(tlvs.revision()).iter().any(|spec| spec.role == Role::Pdu);
        let count = match self.routes() {
            Some(routes) => {
                // The router has said that the UPDATE is broken, and shows it as it was.
                if tlvs.with_role(Role::ErroredPdu).is_none() {
                    routes.inspect_pdu(report);
                }
                routes.update().ok().and_then(Update::nlri_count)
            }
            None if can_have_routes && all_frame => Some(0),
            // The indexes count something that only the extension knows.
            None => return,
        };
        self.contents.inspect_indexes(count, all_frame, report);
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
        let all_frame = inspect_tlvs(self.tlvs.clone(), Some(Role::Statistics), report);
        match &self.body {
            Ok(body) => {
                let declared = body.declared_count;
                let found = body.statistics.clone().without_specs().count();
                let all_statistics_frame = inspect_tlvs(body.statistics.clone(), None, report);
                if all_statistics_frame && found != declared as usize {
                    report(Fault::StatsCount { offset: body.statistics.offset() - 4, declared, found });
                }
            }
            Err(error) => match self.tlvs.with_role(Role::Statistics) {
                Some(tlv) => report(Fault::TlvValue(self.tlvs.table(), tlv, *error)),
                None if all_frame => report(Fault::ContainerMissing(*error)),
                // The Stats TLV may be among those that were lost.
                None => {}
            },
        }
    }
}

impl<'a> RouteMonitoring<'a> {
    fn inspect(&self, report: Report<'_, 'a>) {
        let has_tlvs = self.tlvs.revision().features.indexed_tlvs;
        let all_frame = !has_tlvs || inspect_tlvs(self.tlvs.clone(), Some(Role::Pdu), report);
        match &self.update {
            Err(error) if error.cause() == Cause::Missing && all_frame => report(Fault::ContainerMissing(*error)),
            // The BGP Message TLV may be among those that were lost.
            Err(error) if error.cause() == Cause::Missing => {}
            _ => self.inspect_pdu(report),
        }
        if has_tlvs && let Ok(update) = &self.update {
            self.inspect_indexes(update.nlri_count(), all_frame, report);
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

    /// The fault of having bytes after the UPDATE.
    fn trailing_fault(&self, error: Error) -> Fault<'a> {
        if Pdu::starts(self.trailing.remaining()) {
            return Fault::SecondPdu(self.trailing);
        }
        match self.tlvs.with_role(Role::Pdu) {
            Some(tlv) => Fault::TlvValue(self.tlvs.table(), tlv, error),
            None => Fault::Trailing(self.trailing),
        }
    }

    fn inspect_update(&self, update: &Update<'a>, report: Report<'_, 'a>) {
        for attribute in update.attributes() {
            self.inspect_attribute(attribute, update, report);
        }
        if let Some(error) = update.attributes_error() {
            report(Fault::Update(error));
        }
        for section in update.sections() {
            self.inspect_section(section, report);
        }
    }

    #[inline]
    fn inspect_attribute(&self, attribute: Attribute<'a>, update: &Update<'a>, report: Report<'_, 'a>) {
        match attribute.value() {
            Ok(AttributeValue::AsPath(path)) if path.width() != update.declared().as_width => {
                report(Fault::AsWidth(attribute, path.width()));
            }
            Ok(AttributeValue::AsPath(path)) if attribute.as_width_fit() == Fit::LikelyDeclared => {
                report(Fault::AsWidthInDoubt(attribute, path.width()));
            }
            Err(error) if !self.is_empty_before_policy(&attribute) => report(Fault::Attribute(attribute, error)),
            _ => {}
        }
    }

    /// RFC 8671 §5.2 lets mandatory attributes be empty until policy has run.
    fn is_empty_before_policy(&self, attribute: &Attribute<'a>) -> bool {
        let is_mandatory = matches!(attribute.kind(), AttributeType::ORIGIN | AttributeType::NEXT_HOP);
        is_mandatory && attribute.bytes().is_empty() && self.peer.rib() == Rib::AdjRibOutPre
    }

    #[inline]
    fn inspect_section(&self, section: Section<'a>, report: Report<'_, 'a>) {
        match section.path_ids_fit() {
            Fit::Declared => {}
            Fit::LikelyDeclared => report(Fault::PathIdsInDoubt(section)),
            _ if self.declared => report(Fault::PathIds(section)),
            // Nothing was declared, so neither way contradicts anything.
            _ => {}
        }
        if section.is_withdrawal() && section.labels_fit().is_other() {
            report(Fault::WithdrawnLabels(section));
        }
        if !section.unparsed().is_empty() {
            report(section.error().map_or(Fault::UnknownFamily(section), Fault::Nlri));
        }
    }

    /// Inspects the groups, and the index of each TLV against them and against the `count` of NLRIs.
    ///
    /// With no count, or with a group that could not be read, there is no telling whether an index is bad.
    fn inspect_indexes(&self, count: Option<u16>, mut groups_known: bool, report: Report<'_, 'a>) {
        for group in self.tlvs.clone().filter(|tlv| tlv.role() == Role::Group) {
            groups_known &= self.inspect_group(group, count, report);
        }
        let has_group_bit = self.tlvs.revision().features.group_bit != 0;
        let is_undefined = |id| groups_known && self.matches.definition(id).is_none();
        for tlv in self.tlvs.clone().filter(|tlv| !tlv.role().is_structural()) {
            match (tlv.index(), count) {
                (Some(Index::Nlri(number)), Some(count))
                    if number > count && (has_group_bit || is_undefined(number)) =>
                {
                    report(Fault::IndexRange(tlv, count));
                }
                (Some(Index::Group(id)), _) if is_undefined(id) => report(Fault::UndefinedGroup(tlv)),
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
        let is_no_nlri =
            |&member: &u16| member == 0 || member & group_bit != 0 || count.is_some_and(|count| member > count);
        if definition != group.span().start {
            report(Fault::GroupRepeated(group));
        } else if let Some(member) = members.iter().find(is_no_nlri) {
            report(Fault::GroupMember(group, member));
        }
        true
    }
}
