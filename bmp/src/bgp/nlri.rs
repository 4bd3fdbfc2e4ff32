//! One NLRI: where it ends, and what is in it.

use alloc::vec::Vec;
use core::fmt;

use super::family::Format;
use super::{Distinguisher, Encoding, Family, Prefix};
use crate::wire::{BuildError, Error, List, Reader, fit};
use crate::{Decode, Encode};

const LABEL_LEN: usize = 3;
const DISTINGUISHER_LEN: usize = 8;

/// The three bytes of a label: 20 bits of value, 3 reserved, and the bottom-of-stack bit (RFC 8277 §2.2).
#[derive(Clone, Copy, PartialEq, Eq, Hash, Decode, Encode)]
pub struct Label(pub [u8; LABEL_LEN]);

impl Label {
    /// What stands in a withdrawal where an announcement has its labels (RFC 8277 §2.4).
    pub const WITHDRAWN: Self = Self([0x80, 0, 0]);

    /// A label, unless the value needs more than 20 bits.
    pub const fn new(value: u32, is_bottom: bool) -> Option<Self> {
        let [_, a, b, c] = (value << 4 | is_bottom as u32).to_be_bytes();
        if value >> 20 == 0 { Some(Self([a, b, c])) } else { None }
    }

    /// Its 20-bit value.
    pub const fn value(self) -> u32 {
        u32::from_be_bytes([0, self.0[0], self.0[1], self.0[2]]) >> 4
    }

    /// Whether it says that it is the last.
    pub const fn is_bottom(self) -> bool {
        self.0[2] & 1 != 0
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Label({}, {:#06b})", self.value(), self.0[2] & 0x0f)
    }
}

/// All that one NLRI says. A [`Prefix`] converts into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nlri<'a> {
    /// Its path ID (RFC 7911).
    pub path_id: Option<u32>,
    /// Its labels, in a labelled or VPN family.
    pub labels: List<'a, Label>,
    /// Its route distinguisher, in a VPN family.
    pub rd: Option<Distinguisher>,
    /// What it leads to.
    pub destination: Destination<'a>,
}

/// What an NLRI leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Destination<'a> {
    /// An IP prefix.
    Prefix(Prefix),
    /// The whole NLRI of any other family, with its own type and length.
    Opaque(&'a [u8]),
}

impl From<Prefix> for Nlri<'_> {
    #[inline]
    fn from(prefix: Prefix) -> Self {
        Self { path_id: None, labels: List::default(), rd: None, destination: Destination::Prefix(prefix) }
    }
}

impl Nlri<'_> {
    /// Whether it has just the parts that NLRIs of this family have.
    #[inline]
    pub fn suits(&self, family: Family) -> bool {
        let (format, _) = family.format_and_set();
        let has_labels_and_rd = (!self.labels.is_empty(), self.rd.is_some());
        match (self.destination, format) {
            (Destination::Prefix(prefix), Format::Prefix | Format::Labelled | Format::Vpn) => {
                prefix.address().is_ipv6() == family.is_ipv6()
                    && has_labels_and_rd == (format != Format::Prefix, format == Format::Vpn)
            }
            (Destination::Prefix(_), _) | (_, Format::Prefix | Format::Labelled | Format::Vpn) => false,
            (Destination::Opaque(bytes), _) => {
                let is_one_nlri =
                    Shape::of(family, false).measure(bytes).is_some_and(|extent| extent.length == bytes.len());
                (is_one_nlri || format == Format::Unknown) && has_labels_and_rd == (false, false)
            }
        }
    }
}

impl Encode for Nlri<'_> {
    #[inline]
    fn encoded_len(&self) -> usize {
        let destination = match self.destination {
            Destination::Prefix(prefix) => 1 + prefix.byte_len(),
            Destination::Opaque(bytes) => bytes.len(),
        };
        self.path_id.encoded_len() + self.labels.encoded_len() + self.rd.encoded_len() + destination
    }

    #[inline(always)]
    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        self.path_id.encode(out)?;
        if let Destination::Prefix(prefix) = self.destination {
            let before = self.labels.encoded_len() + self.rd.encoded_len();
            out.push(fit("NLRI, in bits,", before * 8 + usize::from(prefix.length()))?);
        }
        self.labels.encode(out)?;
        self.rd.encode(out)?;
        match self.destination {
            Destination::Prefix(prefix) => prefix.write_address(out),
            Destination::Opaque(bytes) => out.extend_from_slice(bytes),
        }
        Ok(())
    }
}

/// How the NLRIs of one section are encoded, which is all that it takes to tell where each ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) format: Format,
    /// The length of the longest prefix that the family allows.
    pub(super) max_bits: u8,
    pub(super) path_ids: bool,
    pub(super) withdrawn: bool,
    /// Labels run to the bottom-of-stack bit. Otherwise that bit is ignored wherever one label fits.
    pub(super) label_stacks: bool,
}

/// The size of one NLRI in bytes, without any path ID.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) length: usize,
    /// The bytes of labels and distinguisher between the length and the prefix.
    pub(super) before_prefix: u8,
}

impl Shape {
    #[inline]
    pub(super) const fn of(family: Family, withdrawn: bool) -> Self {
        let (format, _) = family.format_and_set();
        let max_bits = match format {
            Format::RouteTarget => 96,
            _ if family.is_ipv6() => 128,
            _ => 32,
        };
        Self { format, max_bits, path_ids: false, withdrawn, label_stacks: false }
    }

    /// The shape that the Peer Up or the TLVs say a section has.
    #[inline]
    pub(super) fn declared(family: Family, withdrawn: bool, encoding: Encoding) -> Self {
        let (_, family_set) = family.format_and_set();
        // A withdrawal has one label's worth, whatever was negotiated (RFC 8277 §2.4).
        let label_stacks = !withdrawn && encoding.label_stacks.intersects(family_set);
        Self { path_ids: encoding.path_ids.intersects(family_set), label_stacks, ..Self::of(family, withdrawn) }
    }

    /// Measures the NLRI at the start of `bytes`, if there is a whole and possible one.
    #[inline(always)]
    pub(super) fn measure(self, bytes: &[u8]) -> Option<Extent> {
        let bits = *bytes.first()?;
        if self.format != Format::Prefix {
            return self.measure_other(bytes);
        }
        let length = nlri_size(bits);
        (bits <= self.max_bits && length <= bytes.len()).then_some(Extent { length, before_prefix: 0 })
    }

    /// The same for every format but plain prefixes. It is out of line to keep the loop over those small.
    #[inline(never)]
    fn measure_other(self, bytes: &[u8]) -> Option<Extent> {
        let extent = match (self.format, bytes) {
            (Format::Labelled | Format::Vpn, &[bits, ref labels @ ..]) => {
                Extent { length: nlri_size(bits), before_prefix: self.before_prefix(bits, labels)? }
            }
            _ => Extent { length: self.opaque_length(bytes)?, before_prefix: 0 },
        };
        (extent.length <= bytes.len()).then_some(extent)
    }

    /// The size that an NLRI with no IP prefix claims, its own type and length included.
    fn opaque_length(self, bytes: &[u8]) -> Option<usize> {
        let two_bytes = |high, low| usize::from(u16::from_be_bytes([high, low]));
        Some(match (self.format, bytes) {
            (Format::RouteTarget, &[bits, ..]) if bits <= self.max_bits => nlri_size(bits),
            (Format::Vpls, &[high, low, ..]) => 2 + two_bytes(high, low),
            (Format::Evpn, &[_, length, ..]) => 2 + usize::from(length),
            (Format::FlowSpec, &[length @ ..0xf0, ..]) => 1 + usize::from(length),
            (Format::FlowSpec, &[high, low, ..]) => 2 + two_bytes(high & 0x0f, low),
            (Format::LinkState, &[_, _, high, low, ..]) => 4 + two_bytes(high, low),
            _ => return None,
        })
    }

    /// The bytes of labels and distinguisher in an NLRI of this many bits, if they leave a possible prefix.
    #[inline]
    fn before_prefix(self, bits: u8, labels: &[u8]) -> Option<u8> {
        let mut before = if self.format == Format::Vpn { DISTINGUISHER_LEN } else { 0 };
        // Senders older than RFC 8277 stack labels without saying so, which shows when the rest is too long for a
        // prefix. The two usual fillers of a withdrawal (§2.4) never start a stack.
        let may_be_one_label = !self.label_stacks || (self.withdrawn && matches!(labels, [0x80 | 0, 0, 0, ..]));
        for (position, label) in labels.chunks_exact(LABEL_LEN).enumerate() {
            before += LABEL_LEN;
            let prefix_fits = usize::from(bits).checked_sub(before * 8)? <= self.max_bits.into();
            let is_bottom = label[LABEL_LEN - 1] & 1 != 0;
            if is_bottom || (prefix_fits && may_be_one_label && position == 0) {
                return prefix_fits.then_some(before as u8);
            }
        }
        None
    }

    /// Reads an NLRI that [`measure`](Self::measure) found.
    #[inline]
    pub(super) fn read(self, bytes: &[u8], before_prefix: u8, path_id: Option<u32>) -> Nlri<'_> {
        let Some(prefix) = self.prefix(bytes, before_prefix) else {
            return Nlri { path_id, labels: List::default(), rd: None, destination: Destination::Opaque(bytes) };
        };
        let before = &bytes[1..=before_prefix.into()];
        let (labels, rd) = match before.split_last_chunk() {
            Some((labels, rd)) if self.format == Format::Vpn => (labels, Some(Distinguisher(u64::from_be_bytes(*rd)))),
            _ => (before, None),
        };
        Nlri { path_id, labels: List::from_wire(labels), rd, destination: Destination::Prefix(prefix) }
    }

    /// The prefix of an NLRI that [`measure`](Self::measure) found, if its family has prefixes.
    #[inline]
    pub(super) fn prefix(self, bytes: &[u8], before_prefix: u8) -> Option<Prefix> {
        let (bits, address) = match (self.format, bytes) {
            (Format::Prefix, [bits, address @ ..]) => (*bits, address),
            (Format::Labelled | Format::Vpn, [bits, rest @ ..]) => {
                (bits - before_prefix * 8, rest.get(before_prefix.into()..)?)
            }
            _ => return None,
        };
        Some(Prefix::from_wire(self.max_bits > 32, bits, address))
    }

    /// Why [`measure`](Self::measure) finds nothing here.
    #[cold]
    pub(super) fn explain(self, mut reader: Reader<'_>) -> Error {
        if self.path_ids
            && let Err(error) = reader.read::<u32>("path ID")
        {
            return error;
        }
        let bytes = reader.remaining();
        let expected = match (self.format, bytes.first()) {
            (Format::Prefix | Format::RouteTarget, Some(&bits)) if bits > self.max_bits => {
                "a length that the family allows"
            }
            (Format::Prefix | Format::Labelled | Format::Vpn, Some(&bits)) if nlri_size(bits) > bytes.len() => {
                return reader.truncated(nlri_size(bits), "NLRI");
            }
            (Format::Labelled | Format::Vpn, Some(_)) => "a length that labels and a prefix can fill",
            _ => return reader.truncated(self.opaque_length(bytes).unwrap_or(bytes.len() + 1), "NLRI"),
        };
        Error::value(reader.offset(), "NLRI length", bytes[0], expected)
    }
}

/// The size in bytes of an NLRI that gives its length in bits, the byte of that length included.
#[inline]
pub(super) fn nlri_size(bits: u8) -> usize {
    (usize::from(bits) + 15) >> 3
}
