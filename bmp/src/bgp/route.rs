//! The routes of an UPDATE, section by section.

use core::fmt;
use core::ops::Range;

use super::family::Format;
use super::nlri::{Shape, nlri_size};
use super::{Family, Fit, Nlri, Prefix};
use crate::wire::{Error, Reader};

/// One NLRI of an UPDATE, announced or withdrawn.
#[derive(Clone, Copy)]
pub struct Route<'a> {
    form: Form,
    bytes: &'a [u8],
    /// The bytes of labels and distinguisher between the length and the prefix.
    before_prefix: u8,
    /// It is 0 unless `shape` has path IDs.
    path_id: u32,
    /// It is 0 if the route has no index.
    index: u16,
    family: Family,
    shape: Shape,
}

impl<'a> Route<'a> {
    /// Its prefix, with no stray bits. Families such as EVPN have none.
    #[inline]
    pub fn prefix(&self) -> Option<Prefix> {
        let prefix = match (self.form, self.bytes) {
            (Form::Ipv4, [bits, address @ ..]) => Prefix::from_wire(false, *bits, address).masked(),
            (Form::Ipv6, [bits, address @ ..]) => Prefix::from_wire(true, *bits, address).masked(),
            _ => self.shape.prefix(self.bytes, self.before_prefix)?.masked(),
        };
        Some(prefix)
    }

    /// Whether it is withdrawn, and not announced.
    #[inline]
    pub fn is_withdrawn(&self) -> bool {
        self.shape.withdrawn
    }

    /// Its family.
    #[inline]
    pub fn family(&self) -> Family {
        self.family
    }

    /// Its path ID (RFC 7911).
    #[inline]
    pub fn path_id(&self) -> Option<u32> {
        self.shape.path_ids.then_some(self.path_id)
    }

    /// Its place among the UPDATE's NLRIs, from 1. It has none after NLRIs that could not be counted.
    #[inline]
    pub fn index(&self) -> Option<u16> {
        (self.index != 0).then_some(self.index)
    }

    /// All its parts, as they are on the wire.
    #[inline]
    pub fn nlri(&self) -> Nlri<'a> {
        self.shape.read(self.bytes, self.before_prefix, self.path_id())
    }
}

impl fmt::Debug for Route<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(if self.is_withdrawn() { "Withdrawn" } else { "Announced" }).field(&self.nlri()).finish()
    }
}

/// Where a section is in its UPDATE's body, and how it was read. An UPDATE has room for four of these.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    pub(super) start: u16,
    /// Where the first NLRI that does not parse starts, or else `end`.
    pub(super) parsed_end: u16,
    pub(super) end: u16,
    /// The index of its first route, or 0 if earlier NLRIs could not be counted.
    pub(super) first_index: u16,
    pub(super) family: Family,
    pub(super) shape: Shape,
    pub(super) path_ids_fit: Fit,
    pub(super) labels_fit: Fit,
}

impl Placement {
    pub(super) const UNUSED: Self = Self {
        start: 0,
        parsed_end: 0,
        end: 0,
        first_index: 0,
        family: Family::IPV4_UNICAST,
        shape: Shape::of(Family::IPV4_UNICAST, false),
        path_ids_fit: Fit::Declared,
        labels_fit: Fit::Declared,
    };
}

/// One run of NLRIs: the withdrawn routes, those of an MP attribute, or the NLRI field.
#[derive(Clone, Copy, Debug)]
pub struct Section<'a> {
    pub(super) body: Reader<'a>,
    pub(super) placement: Placement,
}

impl<'a> Section<'a> {
    /// Its routes, up to the first that does not parse.
    #[inline]
    pub fn routes(&self) -> impl Iterator<Item = Route<'a>> + Clone + use<'a> {
        Cursor::new(self.body.remaining(), &self.placement)
    }

    /// The family of its routes.
    #[inline]
    pub fn family(&self) -> Family {
        self.placement.family
    }

    /// Whether its routes are withdrawn.
    #[inline]
    pub fn is_withdrawal(&self) -> bool {
        self.placement.shape.withdrawn
    }

    /// Whether its routes were read with path IDs.
    #[inline]
    pub fn has_path_ids(&self) -> bool {
        self.placement.shape.path_ids
    }

    /// Where it is in its message.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        let in_message = |position: u16| self.body.offset() + usize::from(position);
        in_message(self.placement.start)..in_message(self.placement.end)
    }

    /// The bytes from the first NLRI that does not parse. Of an unknown family, that is all of them.
    #[inline]
    pub fn unparsed(&self) -> &'a [u8] {
        &self.body.remaining()[self.placement.parsed_end.into()..self.placement.end.into()]
    }

    /// Why an NLRI of a known family does not parse.
    pub(crate) fn error(&self) -> Option<Error> {
        let Placement { shape, parsed_end, .. } = self.placement;
        let reader = Reader::at(self.unparsed(), self.body.offset() + usize::from(parsed_end));
        (!reader.is_empty() && shape.format != Format::Unknown).then(|| shape.explain(reader))
    }

    pub(crate) fn path_ids_fit(&self) -> Fit {
        self.placement.path_ids_fit
    }

    pub(crate) fn labels_fit(&self) -> Fit {
        self.placement.labels_fit
    }
}

/// Sets apart the NLRIs that are a length and a prefix and nothing else, which take far less work.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
enum Form {
    Ipv4,
    Ipv6,
    Other,
}

impl Form {
    #[inline]
    fn of(shape: Shape) -> Self {
        match (shape.format, shape.path_ids) {
            (Format::Prefix, false) if shape.max_bits > 32 => Self::Ipv6,
            (Format::Prefix, false) => Self::Ipv4,
            _ => Self::Other,
        }
    }
}

/// The unread routes of one section.
#[derive(Clone, Debug)]
pub(super) struct Cursor<'a> {
    form: Form,
    bytes: &'a [u8],
    index: u16,
    family: Family,
    shape: Shape,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn new(body: &'a [u8], placement: &Placement) -> Self {
        let bytes = body.get(placement.start.into()..placement.parsed_end.into()).unwrap_or_default();
        Self {
            form: Form::of(placement.shape),
            bytes,
            index: placement.first_index,
            family: placement.family,
            shape: placement.shape,
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }
}

impl<'a> Iterator for Cursor<'a> {
    type Item = Route<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Route<'a>> {
        let Self { form, mut bytes, index, family, shape } = *self;
        // An index of 0 stands for none, and stays so.
        self.index += u16::from(index != 0);
        if form != Form::Other {
            let (bytes, rest) = bytes.split_at_checked(nlri_size(*bytes.first()?))?;
            self.bytes = rest;
            return Some(Route { form, bytes, before_prefix: 0, path_id: 0, index, family, shape });
        }
        let mut path_id = &[0; 4];
        if shape.path_ids {
            (path_id, bytes) = bytes.split_first_chunk()?;
        }
        let extent = shape.measure(bytes)?;
        let (bytes, rest) = bytes.split_at(extent.length);
        self.bytes = rest;
        Some(Route {
            form,
            bytes,
            before_prefix: extent.before_prefix,
            path_id: u32::from_be_bytes(*path_id),
            index,
            family,
            shape,
        })
    }
}
