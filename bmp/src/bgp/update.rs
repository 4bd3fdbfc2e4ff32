//! UPDATE (RFC 4271 §4.3, RFC 4760).

use alloc::vec::Vec;
use core::ops::Range;

use super::attribute::AsPaths;
use super::attribute_value::reach_header;
use super::nlri::Shape;
use super::pdu::{self, Pdu, PduType};
use super::route::{Cursor, Placement};
use super::{
    AsPath, Attribute, AttributeType, AttributeValue, Attributes, Encoding, Family, FamilySet, Fit, Route, Section,
    ViewHistory,
};
use crate::wire::{BuildError, Encode, Error, Reader};

/// An UPDATE whose attributes and NLRIs have been found and counted.
///
/// One that is malformed past its three lengths still gives all that can be read of it.
/// [`Message::for_each_fault`](crate::Message::for_each_fault) tells what could not.
#[derive(Clone, Debug)]
pub struct Update<'a> {
    pub(super) body: Reader<'a>,
    /// The attributes, as positions in the body. Those from `attributes_parsed` on could not be read.
    pub(super) attributes_start: u16,
    pub(super) attributes_parsed: u16,
    pub(super) attributes_end: u16,
    pub(super) as_paths: AsPaths,
    pub(super) declared: Encoding,
    /// Withdrawn routes, two MP attributes and the NLRI field, as far as it has them.
    pub(super) placements: [Placement; 4],
    /// How many of the placements are in use.
    pub(super) sections: u8,
    /// How many NLRIs have an index.
    pub(super) counted: u16,
    /// Every NLRI could be counted, and so has an index.
    pub(super) complete: bool,
}

impl<'a> Update<'a> {
    /// Reads an UPDATE with its BGP header. Path IDs and AS numbers that contradict `declared` are read as they fit.
    pub fn decode(reader: &mut Reader<'a>, declared: Encoding) -> Result<Self, Error> {
        Self::decode_with(reader, declared, &mut ViewHistory::default())
    }

    /// The same in the light of a view's `history`, to which it adds what this UPDATE shows.
    #[inline]
    pub(crate) fn decode_with(
        reader: &mut Reader<'a>,
        declared: Encoding,
        history: &mut ViewHistory,
    ) -> Result<Self, Error> {
        let body = pdu::body_of(reader, PduType::UPDATE, "2, an UPDATE")?;
        let mut rest = body;
        let withdrawn_length: u16 = rest.read("withdrawn routes length")?;
        let withdrawn = rest.split(withdrawn_length, "withdrawn routes")?;
        let attributes_length: u16 = rest.read("attributes length")?;
        let attributes = rest.split(attributes_length, "path attributes")?;

        let position = |reader: Reader<'_>| (reader.offset() - body.offset()) as u16;
        let mut update = Self::blank(body, position(attributes)..position(rest), declared);
        if !withdrawn.is_empty() {
            update.place_out_of_line(withdrawn, Family::IPV4_UNICAST, true, history);
        }
        let unread = update.walk_attributes(attributes, history);
        update.attributes_parsed = position(unread);
        // What could not be read may have held NLRIs.
        update.complete &= update.attributes_parsed == update.attributes_end;
        if !rest.is_empty() {
            update.place(rest, Family::IPV4_UNICAST, false, history);
        }
        Ok(update)
    }

    /// One that has nothing but attributes, of which there are less than 64 KiB.
    pub(super) fn of_attributes(attributes: Reader<'a>, declared: Encoding) -> Self {
        let mut update = Self::blank(attributes, 0..attributes.remaining().len() as u16, declared);
        let unread = update.walk_attributes(attributes, &mut ViewHistory::default());
        update.attributes_parsed = (unread.offset() - attributes.offset()) as u16;
        update
    }

    /// One whose attributes and NLRIs have not been looked at yet.
    #[inline]
    fn blank(body: Reader<'a>, attributes: Range<u16>, declared: Encoding) -> Self {
        Self {
            body,
            attributes_start: attributes.start,
            attributes_parsed: 0,
            attributes_end: attributes.end,
            as_paths: AsPaths { width: declared.as_width, valid: false, fit: Fit::Declared },
            declared,
            placements: [Placement::UNUSED; 4],
            sections: 0,
            counted: 0,
            complete: true,
        }
    }

    /// Walks the attributes to settle the AS width and place the MP sections. Returns those that it could not read.
    #[inline(never)]
    fn walk_attributes(&mut self, mut unread: Reader<'a>, history: &mut ViewHistory) -> Reader<'a> {
        let mut has_as_path = false;
        let mut has_reach = false;
        let mut has_unreach = false;
        while unread.remaining().len() >= 3 {
            let mut rest = unread;
            let Ok(Attribute { kind, value, .. }) = Attribute::read(&mut rest, self.as_paths) else { break };
            if kind == AttributeType::AS_PATH {
                let path = AsPath { bytes: value.remaining(), width: self.as_paths.width };
                // The first AS_PATH settles the width. A second is left to be checked when it is read.
                let fit = if has_as_path { None } else { history.fit_as_width(path) };
                self.settle_as_width(fit);
                has_as_path = true;
            } else if let AttributeType::MP_REACH | AttributeType::MP_UNREACH = kind {
                let withdrawn = kind == AttributeType::MP_UNREACH;
                let was_seen = if withdrawn { &mut has_unreach } else { &mut has_reach };
                if *was_seen {
                    break;
                }
                *was_seen = true;
                self.place_mp_attribute(value, withdrawn, history);
            }
            unread = rest;
        }
        unread
    }

    /// Takes in how an AS_PATH fits. With no `fit`, the path is not known to be valid.
    #[inline]
    fn settle_as_width(&mut self, fit: Option<Fit>) {
        let AsPaths { width, fit: earlier_fit, .. } = self.as_paths;
        let width = if fit.is_some_and(Fit::is_other) { width.other() } else { width };
        self.as_paths = AsPaths { width, valid: fit.is_some(), fit: fit.unwrap_or(earlier_fit) };
    }

    /// Places the NLRIs that follow the header of MP_REACH_NLRI or MP_UNREACH_NLRI.
    #[inline]
    fn place_mp_attribute(&mut self, mut value: Reader<'a>, withdrawn: bool, history: &mut ViewHistory) {
        let family = if withdrawn { value.read("") } else { reach_header(&mut value).map(|(family, ..)| family) };
        match family {
            Ok(family) => self.place_out_of_line(value, family, withdrawn, history),
            Err(_) => self.complete = false,
        }
    }

    /// The one copy of [`place`](Self::place) that the rarer sections share.
    ///
    /// Only the NLRI field is worth an inlined copy, in which the family is a constant.
    #[inline(never)]
    fn place_out_of_line(&mut self, nlris: Reader<'a>, family: Family, withdrawn: bool, history: &mut ViewHistory) {
        self.place(nlris, family, withdrawn, history);
    }

    /// Chooses how to read a run of NLRIs, counts them, and records them as the next section.
    #[inline]
    fn place(&mut self, nlris: Reader<'a>, family: Family, withdrawn: bool, history: &mut ViewHistory) {
        let mut shape = Shape::declared(family, withdrawn, self.declared);
        let (scan, path_ids_fit) = history.fit_path_ids(nlris.remaining(), &mut shape, FamilySet::only(family));
        let labels_fit =
            if scan.has_open_label { history.fit_labels(nlris.remaining(), &mut shape) } else { Fit::Declared };
        let start = (nlris.offset() - self.body.offset()) as u16;
        let end = start + nlris.remaining().len() as u16;
        self.placements[usize::from(self.sections) % 4] = Placement {
            start,
            parsed_end: end - scan.unparsed as u16,
            end,
            first_index: if self.complete { self.counted + 1 } else { 0 },
            family,
            shape,
            path_ids_fit,
            labels_fit,
        };
        self.sections += 1;
        if self.complete {
            self.counted += scan.count;
            self.complete = scan.unparsed == 0;
        }
    }

    /// Every withdrawal and announcement, in wire order.
    #[inline]
    pub fn routes(&self) -> Routes<'a, '_> {
        let body = self.body.remaining();
        let later = self.placements.get(1..self.sections.into()).unwrap_or_default();
        Routes { body, current: Cursor::new(body, &self.placements[0]), later }
    }

    /// The runs of NLRIs, in wire order. An MP attribute is one even if it is empty.
    #[inline]
    pub fn sections(&self) -> impl Iterator<Item = Section<'a>> + Clone {
        self.placements.iter().take(self.sections.into()).map(|&placement| Section { body: self.body, placement })
    }

    /// The path attributes, in wire order.
    #[inline]
    pub fn attributes(&self) -> Attributes<'a> {
        Attributes { reader: self.part(self.attributes_start..self.attributes_parsed), as_paths: self.as_paths }
    }

    /// The value of the first attribute of this type, if there is one and it is well formed.
    #[inline]
    pub fn attribute(&self, kind: AttributeType) -> Option<AttributeValue<'a>> {
        self.attributes().find(|attribute| attribute.kind() == kind)?.value().ok()
    }

    /// The AS_PATH, if there is one and it is well formed.
    #[inline]
    pub fn as_path(&self) -> Option<AsPath<'a>> {
        if let AttributeValue::AsPath(path) = self.attribute(AttributeType::AS_PATH)? { Some(path) } else { None }
    }

    /// The family whose End-of-RIB marker this is (RFC 4724 §2).
    #[inline]
    pub fn end_of_rib(&self) -> Option<Family> {
        match self.placements.get(..self.sections.into())? {
            [] if self.attributes_start == self.attributes_end => Some(Family::IPV4_UNICAST),
            [only] if only.start == only.end && only.shape.withdrawn && self.complete => {
                (self.attributes().count() == 1).then_some(only.family)
            }
            _ => None,
        }
    }

    /// The count of NLRIs, unless some could not be counted.
    #[inline]
    pub fn nlri_count(&self) -> Option<u16> {
        self.complete.then_some(self.counted)
    }

    /// What it was said to be written in.
    pub fn declared(&self) -> Encoding {
        self.declared
    }

    /// Where it is in its message, BGP header included.
    pub fn span(&self) -> Range<usize> {
        self.body.offset() - pdu::HEADER_LEN..self.body.span().end
    }

    /// The section that an MP attribute holds.
    pub fn section_in(&self, attribute: &Attribute<'a>) -> Option<Section<'a>> {
        self.sections().find(|section| section.span().end == attribute.span().end)
    }

    /// The withdrawn routes field, and the NLRI field, where they are not empty.
    pub fn plain_sections(&self) -> (Option<Section<'a>>, Option<Section<'a>>) {
        let withdrawn = self.sections().find(|section| section.placement.start < self.attributes_start);
        let announced = self.sections().find(|section| section.placement.end > self.attributes_end);
        (withdrawn, announced)
    }

    /// The bytes from the first attribute that overruns, or that is a second MP attribute of its type.
    pub fn unparsed_attributes(&self) -> &'a [u8] {
        self.part(self.attributes_parsed..self.attributes_end).remaining()
    }

    /// Why there are [`unparsed_attributes`](Self::unparsed_attributes).
    pub(crate) fn attributes_error(&self) -> Option<Error> {
        let mut unread = self.part(self.attributes_parsed..self.attributes_end);
        if unread.is_empty() {
            return None;
        }
        Some(match Attribute::read(&mut unread, self.as_paths) {
            // An attribute that can be read was left because it is a second MP attribute of its type.
            Ok(second) => Error::value(second.span().start + 1, "attribute type", second.kind.0, "new to this UPDATE"),
            Err(error) => error,
        })
    }

    /// How many NLRIs have an index, even if later ones could not be counted.
    #[inline]
    pub(crate) fn indexed_count(&self) -> u16 {
        self.counted
    }

    /// A reader of this range of the body.
    #[inline]
    fn part(&self, range: Range<u16>) -> Reader<'a> {
        let bytes = self.body.remaining().get(range.start.into()..range.end.into()).unwrap_or_default();
        Reader::at(bytes, self.body.offset() + usize::from(range.start))
    }
}

/// The UPDATE as it came, with its BGP header.
impl Encode for Update<'_> {
    fn encoded_len(&self) -> usize {
        self.span().len()
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        Pdu { kind: PduType::UPDATE, body: self.body.remaining() }.encode(out)
    }
}

/// The routes of an [`Update`].
#[derive(Clone, Debug)]
pub struct Routes<'a, 'u> {
    body: &'a [u8],
    current: Cursor<'a>,
    later: &'u [Placement],
}

impl Default for Routes<'_, '_> {
    #[inline]
    fn default() -> Self {
        Self { body: &[], current: Cursor::new(&[], &Placement::UNUSED), later: &[] }
    }
}

impl<'a> Iterator for Routes<'a, '_> {
    type Item = Route<'a>;

    #[inline]
    fn next(&mut self) -> Option<Route<'a>> {
        while self.current.is_empty() {
            self.current = Cursor::new(self.body, self.later.split_off_first()?);
        }
        self.current.next()
    }
}
