//! Writes an UPDATE straight into a buffer.

use alloc::vec::Vec;

use super::attribute_value::write_asn;
use super::pdu::{self, PduType};
use super::{AsWidth, Attribute, AttributeType, AttributeValue, Family, MpReach, NextHop, Nlri, SegmentKind};
use crate::wire::{BuildError, Encode, fit, patch_length};

/// The three parts of an UPDATE, in the order that they are written.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Part {
    Withdrawn,
    Attributes,
    Announced,
}

/// Builds an UPDATE: withdrawals first, then attributes, then announcements.
///
/// Lengths and flags are computed. The first error is kept, and returned when the message is finished.
pub struct UpdateBuilder<'o> {
    out: &'o mut Vec<u8>,
    part: Part,
    /// Where the length of the current part goes.
    length_at: usize,
    as_width: AsWidth,
    next_flags: Option<u8>,
    error: Option<BuildError>,
}

impl<'o> UpdateBuilder<'o> {
    /// Appends an UPDATE, with its BGP header, to `out`. After an error `out` is as it was.
    #[inline]
    pub fn write(out: &'o mut Vec<u8>, as_width: AsWidth, build: impl FnOnce(&mut Self)) -> Result<(), BuildError> {
        let start = out.len();
        pdu::write_header(out, PduType::UPDATE, 0)?;
        let length_at = out.len();
        out.extend_from_slice(&[0, 0]);
        let mut update = Self { out, part: Part::Withdrawn, length_at, as_width, next_flags: None, error: None };
        build(&mut update);
        update.write_in(Part::Announced, |out| {
            let length = out.len() - start;
            patch_length(out, start + pdu::MARKER.len(), "UPDATE", length)
        });
        update.error.map_or(Ok(()), |error| {
            update.out.truncate(start);
            Err(error)
        })
    }

    /// Withdraws an IPv4 unicast route.
    #[inline]
    pub fn withdraw<'n>(&mut self, nlri: impl Into<Nlri<'n>>) -> &mut Self {
        self.write_in(Part::Withdrawn, |out| write_nlri(nlri.into(), Family::IPV4_UNICAST, out))
    }

    /// Announces an IPv4 unicast route.
    #[inline]
    pub fn announce<'n>(&mut self, nlri: impl Into<Nlri<'n>>) -> &mut Self {
        self.write_in(Part::Announced, |out| write_nlri(nlri.into(), Family::IPV4_UNICAST, out))
    }

    /// Adds an attribute.
    #[inline(always)]
    pub fn attribute(&mut self, value: AttributeValue<'_>) -> &mut Self {
        self.attribute_with(value.kind(), |out| value.encode(out))
    }

    /// Gives the next attribute these flags in place of its type's. Extended Length is added where it is needed.
    #[inline]
    pub fn flags(&mut self, flags: u8) -> &mut Self {
        self.next_flags = Some(flags);
        self
    }

    /// Writes AS_PATH in this width from now on, whatever the message declares.
    #[inline]
    pub fn as_width(&mut self, width: AsWidth) -> &mut Self {
        self.as_width = width;
        self
    }

    /// Adds an AS_PATH that is one sequence, in as many segments as that takes.
    #[inline]
    pub fn as_sequence(&mut self, asns: &[u32]) -> &mut Self {
        self.as_path(asns.chunks(u8::MAX.into()).map(|asns| (SegmentKind::SEQUENCE, asns)))
    }

    /// Adds an AS_PATH of these segments.
    #[inline]
    pub fn as_path<'s>(&mut self, segments: impl IntoIterator<Item = (SegmentKind, &'s [u32])>) -> &mut Self {
        self.path(AttributeType::AS_PATH, self.as_width, segments)
    }

    /// Adds an AS4_PATH of these segments.
    pub fn as4_path<'s>(&mut self, segments: impl IntoIterator<Item = (SegmentKind, &'s [u32])>) -> &mut Self {
        self.path(AttributeType::AS4_PATH, AsWidth::Four, segments)
    }

    /// Announces routes of any family, in an MP_REACH_NLRI.
    #[inline]
    pub fn mp_reach<'n>(
        &mut self,
        family: Family,
        next_hop: NextHop<'_>,
        nlris: impl IntoIterator<Item = impl Into<Nlri<'n>>>,
    ) -> &mut Self {
        self.attribute_with(AttributeType::MP_REACH, |out| {
            AttributeValue::MpReach(MpReach { family, next_hop, reserved: 0, nlri: &[] }).encode(out)?;
            nlris.into_iter().try_for_each(|nlri| write_nlri(nlri.into(), family, out))
        })
    }

    /// Withdraws routes of any family, in an MP_UNREACH_NLRI.
    #[inline]
    pub fn mp_unreach<'n>(
        &mut self,
        family: Family,
        nlris: impl IntoIterator<Item = impl Into<Nlri<'n>>>,
    ) -> &mut Self {
        self.attribute_with(AttributeType::MP_UNREACH, |out| {
            family.encode(out)?;
            nlris.into_iter().try_for_each(|nlri| write_nlri(nlri.into(), family, out))
        })
    }

    /// Makes this UPDATE the End-of-RIB marker of a family. Nothing else belongs in it.
    pub fn end_of_rib(&mut self, family: Family) -> &mut Self {
        if family == Family::IPV4_UNICAST { self } else { self.mp_unreach(family, None::<Nlri<'_>>) }
    }

    /// Adds bytes, unchecked, to the withdrawn routes, the attributes and the NLRI field, where each is not empty.
    pub fn raw(&mut self, withdrawn: &[u8], attributes: &[u8], announced: &[u8]) -> &mut Self {
        let parts = [(Part::Withdrawn, withdrawn), (Part::Attributes, attributes), (Part::Announced, announced)];
        for (part, bytes) in parts.into_iter().filter(|(_, bytes)| !bytes.is_empty()) {
            self.write_in(part, |out| bytes.encode(out));
        }
        self
    }

    #[inline]
    fn path<'s>(
        &mut self,
        kind: AttributeType,
        width: AsWidth,
        segments: impl IntoIterator<Item = (SegmentKind, &'s [u32])>,
    ) -> &mut Self {
        self.attribute_with(kind, |out| {
            for (kind, asns) in segments {
                if asns.is_empty() {
                    return Err(BuildError::Length {
                        field: "AS path segment",
                        length: 0,
                        least: 1,
                        most: u8::MAX.into(),
                    });
                }
                [kind.0, fit("AS path segment", asns.len())?].encode(out)?;
                asns.iter().try_for_each(|&asn| write_asn(asn, width, out))?;
            }
            Ok(())
        })
    }

    /// Adds an attribute whose value `write` appends. Its length gets one byte, and is widened if need be.
    #[inline(always)]
    fn attribute_with(
        &mut self,
        kind: AttributeType,
        write: impl FnOnce(&mut Vec<u8>) -> Result<(), BuildError>,
    ) -> &mut Self {
        let flags = self.next_flags.take().unwrap_or(kind.usual_flags());
        self.write_in(Part::Attributes, |out| {
            let start = out.len();
            [flags, kind.0, 0].encode(out)?;
            write(out)?;
            let length = out.len() - start - 3;
            match u8::try_from(length) {
                Ok(length) if flags & Attribute::EXTENDED_LENGTH == 0 => {
                    out[start + 2] = length;
                    Ok(())
                }
                _ => widen_length(out, start, length),
            }
        })
    }

    /// Moves on to `part`, lets `write` append to it, and keeps the first error.
    #[inline(always)]
    fn write_in(&mut self, part: Part, write: impl FnOnce(&mut Vec<u8>) -> Result<(), BuildError>) -> &mut Self {
        let entered = if self.part == part { Ok(()) } else { self.enter(part) };
        if let Err(error) = entered.and_then(|()| write(self.out)) {
            self.error.get_or_insert(error);
        }
        self
    }

    /// Moves on to a later part, and fills in the lengths of those that this ends.
    #[inline]
    fn enter(&mut self, part: Part) -> Result<(), BuildError> {
        if part < self.part {
            return Err(BuildError::Invalid {
                field: "UPDATE",
                reason: "takes withdrawals, then attributes, then announcements",
            });
        }
        if self.part == Part::Withdrawn {
            self.patch_part_length("withdrawn routes")?;
            self.length_at = self.out.len();
            self.out.extend_from_slice(&[0, 0]);
        }
        self.part = part;
        if part == Part::Announced { self.patch_part_length("path attributes") } else { Ok(()) }
    }

    #[inline]
    fn patch_part_length(&mut self, field: &'static str) -> Result<(), BuildError> {
        let length = self.out.len() - self.length_at - 2;
        patch_length(self.out, self.length_at, field, length)
    }
}

/// Gives the attribute that begins at `start` a length of two bytes.
fn widen_length(out: &mut Vec<u8>, start: usize, length: usize) -> Result<(), BuildError> {
    out[start] |= Attribute::EXTENDED_LENGTH;
    out.insert(start + 2, 0);
    patch_length(out, start + 2, "attribute", length)
}

#[inline(always)]
fn write_nlri(nlri: Nlri<'_>, family: Family, out: &mut Vec<u8>) -> Result<(), BuildError> {
    if !nlri.suits(family) {
        return Err(BuildError::Invalid { field: "NLRI", reason: "does not have the form of its address family" });
    }
    nlri.encode(out)
}
