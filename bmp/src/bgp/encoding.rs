//! What an UPDATE is said to be written in, and what to do when its bytes say otherwise.
//!
//! Real routers negotiate ADD-PATH and leave the IDs out, or send them undeclared, and the wrong
//! reading often parses. The declared reading wins unless it fails, is implausible, or this view has
//! already shown the fault (reading 8 in `docs/readings.md`).

use super::nlri::Shape;
use super::{AsPath, AsWidth, FamilySet};

/// What the bytes of an UPDATE do not say about themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Encoding {
    /// The width of AS numbers in AS_PATH.
    pub as_width: AsWidth,
    /// The families whose NLRIs have path IDs (RFC 7911).
    pub path_ids: FamilySet,
    /// The families whose NLRIs may have several labels (RFC 8277 §2.3).
    pub label_stacks: FamilySet,
}

/// The ways in which one view of one peer has contradicted its declaration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Habits {
    omits_path_ids: bool,
    other_as_width: bool,
    /// Kept by family, because plain NLRIs of a sound family often parse as if they had IDs.
    adds_path_ids: FamilySet,
}

/// How far a run of NLRIs parses in one shape.
#[derive(Clone, Copy)]
pub(super) struct Scan {
    pub(super) count: u16,
    /// The bytes from the first NLRI that does not parse.
    pub(super) unparsed: usize,
    plausible: bool,
}

impl Scan {
    #[inline(always)]
    fn of(mut bytes: &[u8], shape: Shape) -> Self {
        let (mut count, mut oddities) = (0, 0);
        while let Some(nlri) = if shape.path_ids { bytes.get(4..) } else { Some(bytes) }
            && let Some(extent) = shape.measure(nlri)
        {
            // Misread, a small ID is several default routes, and a /25 to /32 is a huge ID and a default route.
            if nlri[0] == 0 && extent.length <= 2 {
                oddities += if !shape.path_ids { 1 } else { 2 * u32::from(bytes[0] != 0) };
            }
            bytes = &nlri[extent.length..];
            count += 1;
        }
        Self { count, unparsed: bytes.len(), plausible: bytes.is_empty() && oddities < 2 }
    }
}

impl Habits {
    /// Scans `bytes`, and turns `shape.path_ids` round if they fit better that way.
    #[inline(always)]
    pub(super) fn fit_path_ids(&mut self, bytes: &[u8], shape: &mut Shape, family: FamilySet) -> Scan {
        let declared = Scan::of(bytes, *shape);
        let shown = if shape.path_ids { self.omits_path_ids } else { self.adds_path_ids.meets(family) };
        if declared.plausible && !shown {
            return declared;
        }
        let (scan, path_ids) = self.try_other_way(bytes, *shape, family, declared);
        shape.path_ids = path_ids;
        scan
    }

    #[cold]
    fn try_other_way(&mut self, bytes: &[u8], shape: Shape, family: FamilySet, declared: Scan) -> (Scan, bool) {
        let other = Scan::of(bytes, Shape { path_ids: !shape.path_ids, ..shape });
        if bytes.is_empty() || !other.plausible {
            return (declared, shape.path_ids);
        }
        match shape.path_ids {
            true => self.omits_path_ids = true,
            false => self.adds_path_ids = self.adds_path_ids | family,
        }
        (other, !shape.path_ids)
    }

    /// The width to read a path in, or `None` if it fits in neither.
    #[inline]
    pub(super) fn fit_as_width(&mut self, path: AsPath<'_>) -> Option<AsWidth> {
        let valid = path.is_valid();
        if valid && !self.other_as_width { Some(path.width) } else { self.try_other_width(path, valid) }
    }

    #[cold]
    fn try_other_width(&mut self, path: AsPath<'_>, valid: bool) -> Option<AsWidth> {
        let other = AsPath { width: path.width.other(), ..path };
        // The top half of a small 4-byte AS reads as AS 0, which no path has (RFC 7607).
        if !path.bytes.is_empty() && other.is_valid() && other.hops().all(|asn| asn != 0) {
            self.other_as_width = true;
            return Some(other.width);
        }
        valid.then_some(path.width)
    }
}
