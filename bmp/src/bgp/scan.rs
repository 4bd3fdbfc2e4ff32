//! How well a run of NLRIs parses in one shape.

use core::net::IpAddr;

use super::nlri::Shape;
use super::{Destination, Nlri, Prefix};

const PATH_ID_LEN: usize = 4;
/// RFC 4364 §4.2 defines the types 0 to 2.
const LAST_DISTINGUISHER_TYPE: u64 = 2;

/// What one pass over a run of NLRIs found.
#[derive(Clone, Copy)]
pub(super) struct Scan {
    pub(super) count: u16,
    /// How many bytes there are from the first NLRI that does not parse.
    pub(super) unparsed: usize,
    /// A score for default routes, which are what a wrong reading tends to make of ordinary ones. Each counts 1 if
    /// there are no path IDs. If there are, one whose ID is 2^24 or more counts 2.
    pub(super) oddities: u32,
    /// Some NLRI's first label does not say that it is the last.
    pub(super) has_open_label: bool,
}

impl Scan {
    #[inline(always)]
    pub(super) fn of(mut bytes: &[u8], shape: Shape) -> Self {
        let mut scan = Self { count: 0, unparsed: 0, oddities: 0, has_open_label: false };
        while let Some(nlri) = if shape.path_ids { bytes.get(PATH_ID_LEN..) } else { Some(bytes) }
            && let Some(extent) = shape.measure(nlri)
        {
            let is_default_route = nlri[0] == 0 && extent.length <= 2;
            if is_default_route {
                scan.oddities += if !shape.path_ids { 1 } else { 2 * u32::from(bytes[0] != 0) };
            }
            // The first label follows the length, and its last bit is the bottom-of-stack bit.
            scan.has_open_label |= extent.before_prefix != 0 && nlri[3] & 1 == 0;
            bytes = &nlri[extent.length..];
            scan.count += 1;
        }
        Self { unparsed: bytes.len(), ..scan }
    }

    /// Whether a router might have meant the bytes this way.
    pub(super) fn is_credible(self) -> bool {
        self.unparsed == 0 && self.oddities < 2
    }
}

impl Shape {
    /// The NLRIs in `bytes`, without their path IDs, up to the first that does not parse.
    pub(super) fn nlris(self, mut bytes: &[u8]) -> impl Iterator<Item = Nlri<'_>> {
        core::iter::from_fn(move || {
            let rest = if self.path_ids { bytes.get(PATH_ID_LEN..)? } else { bytes };
            let extent = self.measure(rest)?;
            bytes = &rest[extent.length..];
            Some(self.read(&rest[..extent.length], extent.before_prefix, None))
        })
    }

    /// Whether all the NLRIs are [ordinary](is_ordinary). Those of a wrong reading seldom are.
    pub(super) fn is_ordinary(self, bytes: &[u8]) -> bool {
        self.nlris(bytes).all(|nlri| is_ordinary(&nlri))
    }
}

/// Whether a real network might have this NLRI: any distinguisher is of a known type, and any prefix is ordinary.
pub(super) fn is_ordinary(nlri: &Nlri<'_>) -> bool {
    let has_known_rd = nlri.rd.is_none_or(|rd| rd.0 >> 48 <= LAST_DISTINGUISHER_TYPE);
    has_known_rd && !matches!(nlri.destination, Destination::Prefix(prefix) if !is_ordinary_prefix(prefix))
}

/// The default route, or a network of unicast addresses with no stray bits.
fn is_ordinary_prefix(prefix: Prefix) -> bool {
    let is_unicast = match prefix.address() {
        IpAddr::V4(address) => matches!(address.octets(), [1..=223, ..]),
        IpAddr::V6(address) => matches!(address.octets(), [0x20..=0x3f | 0xfc | 0xfd, ..]),
    };
    prefix.length() == 0 || (prefix.length() >= 8 && is_unicast && prefix.masked() == prefix)
}
