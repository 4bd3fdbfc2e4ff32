//! Reads the NLRIs in one section of an UPDATE.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::cursor::{Cursor, number};
use super::family::Family;
use super::leniency::tries_other_encodings;
use super::notation::{distinguisher, hex};
use super::peers::Encoding;
use super::quirk::Quirk;
use super::report::{Event, Fault, set};

const BAD_LENGTH: Fault = Fault::Malformed("an NLRI has a length that its family does not allow");
const BOTTOM_OF_STACK: u64 = 1;
const RECOMMENDED_COMPATIBILITY: u64 = 0x80_0000;

/// The four places in an UPDATE that hold NLRIs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    WithdrawnRoutes,
    MpReach,
    MpUnreach,
    NlriField,
}

impl Place {
    pub(super) fn withdraws(self) -> bool {
        matches!(self, Self::WithdrawnRoutes | Self::MpUnreach)
    }

    pub(super) fn is_multiprotocol(self) -> bool {
        matches!(self, Self::MpReach | Self::MpUnreach)
    }
}

pub(super) struct Section<'a> {
    pub(super) place: Place,
    pub(super) family: Family,
    /// The next hop field of MP_REACH_NLRI, and empty elsewhere.
    pub(super) next_hop: &'a [u8],
    pub(super) nlris: &'a [u8],
}

/// How far a section could be read.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    Complete,
    UnknownFamily,
    Malformed(Fault),
}

pub(super) struct Routes {
    /// The keys that identify each route.
    pub(super) keys: Vec<Event>,
    pub(super) ending: Ending,
}

impl Routes {
    pub(super) fn is_complete(&self) -> bool {
        matches!(self.ending, Ending::Complete)
    }
}

/// How a family marks the end of an NLRI.
#[derive(Clone, Copy)]
enum Layout {
    Prefix,
    RouteTarget,
    Flowspec,
    Vpls,
    Evpn,
    LinkState,
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    section: &'a Section<'a>,
    layout: Layout,
    has_path_ids: bool,
    has_label_stacks: bool,
    quirk: Quirk,
}

/// Reads a section in the declared encoding. If that does not fit, the station may try label stacks, and then the
/// opposite choice about path IDs.
pub(super) fn read_routes(section: &Section, encoding: &Encoding, quirk: Quirk) -> Routes {
    let Some(layout) = layout_of(section.family) else {
        let ending = if section.nlris.is_empty() { Ending::Complete } else { Ending::UnknownFamily };
        return Routes { keys: Vec::new(), ending };
    };
    let declared = Reader {
        section,
        layout,
        has_path_ids: expects_path_ids(section, encoding, quirk),
        has_label_stacks: expects_label_stacks(section, encoding, quirk),
        quirk,
    };
    let routes = declared.read_all();
    if routes.is_complete() || !tries_other_encodings(quirk) {
        return routes;
    }
    let alternatives =
        [Reader { has_label_stacks: true, ..declared }, Reader { has_path_ids: !declared.has_path_ids, ..declared }];
    for reader in alternatives {
        let other_routes = reader.read_all();
        if other_routes.is_complete() {
            return other_routes;
        }
    }
    routes
}

fn layout_of(family: Family) -> Option<Layout> {
    match (family.afi, family.safi) {
        (1 | 2, 1 | 2 | 4 | 128) => Some(Layout::Prefix),
        (1, 132) => Some(Layout::RouteTarget),
        (1 | 2, 133 | 134) => Some(Layout::Flowspec),
        (25, 65) => Some(Layout::Vpls),
        (25, 70) => Some(Layout::Evpn),
        (16388, 71 | 72) => Some(Layout::LinkState),
        _ => None,
    }
}

fn expects_path_ids(section: &Section, encoding: &Encoding, quirk: Quirk) -> bool {
    match quirk {
        Quirk::NoPathIdsInWithdrawals if section.place.withdraws() => false,
        Quirk::NoPathIdsInMultiprotocol if section.place.is_multiprotocol() => false,
        Quirk::AddPathForAllFamilies => !encoding.path_ids.is_empty(),
        Quirk::AddPathKeyedByAfi => encoding.path_ids.iter().any(|family| family.afi == section.family.afi),
        _ => encoding.path_ids.contains(&section.family),
    }
}

/// A withdrawal has one Compatibility field whatever was agreed (RFC 8277 §2.4).
fn expects_label_stacks(section: &Section, encoding: &Encoding, quirk: Quirk) -> bool {
    if section.place.withdraws() {
        return quirk == Quirk::CompatibilityReadAsLabels;
    }
    encoding.label_stacks.contains(&section.family) && quirk != Quirk::OneLabelOnly
}

impl Reader<'_> {
    fn read_all(&self) -> Routes {
        let mut cursor = Cursor::new(self.section.nlris);
        let mut keys = Vec::new();
        while !cursor.is_empty() {
            match self.read_one(&mut cursor) {
                Ok(route) => keys.push(route),
                Err(fault) => return Routes { keys, ending: Ending::Malformed(fault) },
            }
        }
        Routes { keys, ending: Ending::Complete }
    }

    fn read_one(&self, cursor: &mut Cursor) -> Result<Event, Fault> {
        let mut route = Event::new();
        set(&mut route, "family", self.section.family.name());
        if self.has_path_ids {
            set(&mut route, "path_id", cursor.u32()?);
        }
        if let Layout::Prefix = self.layout {
            self.read_prefix(cursor, &mut route)?;
        } else {
            let length = self.whole_length(*cursor)?;
            set(&mut route, "nlri", hex(cursor.take(length)?));
        }
        Ok(route)
    }

    /// Returns the length in bytes of the next NLRI, with its own type and length fields.
    fn whole_length(&self, mut cursor: Cursor) -> Result<usize, Fault> {
        let first = usize::from(cursor.u8()?);
        // An NLRI may be a single byte, in which case the second is not used.
        let second = usize::from(cursor.u8().unwrap_or_default());
        Ok(match self.layout {
            Layout::RouteTarget if first > 96 => return Err(BAD_LENGTH),
            Layout::Prefix | Layout::RouteTarget => 1 + first.div_ceil(8),
            Layout::Flowspec if first < 0xf0 || self.quirk == Quirk::FlowspecLengthOneByte => 1 + first,
            Layout::Flowspec => 2 + ((first & 0x0f) << 8 | second),
            Layout::Vpls => 2 + (first << 8 | second),
            Layout::Evpn => 2 + second,
            Layout::LinkState => 4 + usize::from(cursor.u16()?),
        })
    }

    /// Reads a length in bits and what it covers: any labels, any distinguisher, and the prefix.
    fn read_prefix(&self, cursor: &mut Cursor, route: &mut Event) -> Result<(), Fault> {
        let total_bits = usize::from(cursor.u8()?);
        let total_bytes = total_bits.div_ceil(8);
        let mut body = Cursor::new(cursor.take(total_bytes)?);
        if self.section.family.has_labels() {
            let labels = self.read_labels(&mut body)?;
            if !self.section.place.withdraws() {
                set(route, "labels", labels);
            }
        }
        if self.section.family.is_vpn() {
            set(route, "rd", distinguisher(body.array()?, self.quirk));
        }
        let leading_bits = (total_bytes - body.rest().len()) * 8;
        let length = total_bits.checked_sub(leading_bits).ok_or(BAD_LENGTH)?;
        set(route, "prefix", self.describe_prefix(body.rest(), length)?);
        Ok(())
    }

    fn read_labels(&self, body: &mut Cursor) -> Result<Vec<u64>, Fault> {
        let mut labels = Vec::new();
        loop {
            let field = number(&body.array::<3>()?);
            labels.push(field >> 4);
            let is_compatibility = self.section.place.withdraws() && field == RECOMMENDED_COMPATIBILITY;
            if !self.has_label_stacks || field & BOTTOM_OF_STACK != 0 || is_compatibility {
                return Ok(labels);
            }
        }
    }

    fn describe_prefix(&self, bytes: &[u8], length: usize) -> Result<String, Fault> {
        let is_ipv4 = self.section.family.is_ipv4();
        let width = if is_ipv4 { 32 } else { 128 };
        if length > width || (length == width && self.quirk == Quirk::HostRoutesRefused) {
            return Err(BAD_LENGTH);
        }
        let mut padded = [0; 16];
        for (slot, byte) in padded.iter_mut().zip(bytes) {
            *slot = *byte;
        }
        let kept_bits = match self.quirk {
            Quirk::TrailingBitsKept => 128,
            Quirk::Ipv6Prefixes64Bits => length.min(64),
            _ => length,
        };
        let host_mask = u128::MAX.checked_shr(kept_bits as u32).unwrap_or(0);
        let address = u128::from_be_bytes(padded) & !host_mask;
        if is_ipv4 {
            Ok(format!("{}/{length}", Ipv4Addr::from((address >> 96) as u32)))
        } else {
            Ok(format!("{}/{length}", Ipv6Addr::from(address)))
        }
    }
}
