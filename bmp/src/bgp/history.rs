//! Chooses how to read an UPDATE whose bytes may contradict its declared encoding.
//!
//! Real routers negotiate ADD-PATH and leave the IDs out, or send them undeclared, and the wrong reading often parses.
//! The same holds for the width of AS numbers, and for stacks of labels. Reading 8 in `docs/readings.md` has the rules.

use super::nlri::Shape;
use super::scan::{self, Scan};
use super::{AsPath, AsWidth, FamilySet, Fit, Nlri};

/// What the earlier UPDATEs of one view of one peer, and its Peer Up, have shown of its encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ViewHistory {
    /// The families in which it has left out declared path IDs.
    omits_path_ids: FamilySet,
    /// The families in which it has sent declared path IDs.
    keeps_path_ids: FamilySet,
    /// The families in which it has sent undeclared path IDs.
    adds_path_ids: FamilySet,
    /// A Bloom filter of the stacks that it has announced whose bytes are also one label and an ordinary prefix.
    doubtful_stacks: u64,
    /// It has sent an AS_PATH that fits only the declared width.
    keeps_as_width: bool,
    /// It has sent an AS_PATH that fits only the other width.
    breaks_as_width: bool,
    /// The AS that its paths start with, if they come from another AS than the receiver's.
    pub(crate) first_as: u32,
    /// The BGP session has 2-byte AS numbers.
    pub(crate) has_narrow_session: bool,
}

impl ViewHistory {
    /// Chooses whether `bytes` have path IDs, and sets `shape.path_ids` to that. Returns their scan in that shape.
    #[inline]
    pub(super) fn fit_path_ids(&mut self, bytes: &[u8], shape: &mut Shape, family: FamilySet) -> (Scan, Fit) {
        let declared = Scan::of(bytes, *shape);
        if self.trusts(declared, *shape, family) {
            return (declared, Fit::Declared);
        }
        let (other, fit) = self.weigh_path_ids(bytes, *shape, family, declared);
        if !fit.is_other() {
            return (declared, fit);
        }
        shape.path_ids = !shape.path_ids;
        (other, fit)
    }

    /// Whether NLRIs that scan like this as declared need no second look.
    #[inline]
    pub(super) fn trusts(&self, declared: Scan, shape: Shape, family: FamilySet) -> bool {
        let is_trusted = if shape.path_ids {
            self.keeps_path_ids.intersects(family) && !self.omits_path_ids.intersects(family)
        } else {
            declared.oddities == 0 && !self.adds_path_ids.intersects(family)
        };
        is_trusted && declared.unparsed == 0
    }

    /// Returns the scan of the other way, and which way to take.
    #[cold]
    fn weigh_path_ids(&mut self, bytes: &[u8], shape: Shape, family: FamilySet, declared: Scan) -> (Scan, Fit) {
        let other_shape = Shape { path_ids: !shape.path_ids, ..shape };
        let other = Scan::of(bytes, other_shape);
        let fit = if bytes.is_empty() {
            Fit::Declared
        } else if !other.is_credible() {
            if shape.path_ids && declared.unparsed == 0 {
                self.keeps_path_ids = self.keeps_path_ids | family;
            }
            Fit::Declared
        } else if declared.unparsed != 0 {
            let families = if shape.path_ids { &mut self.omits_path_ids } else { &mut self.adds_path_ids };
            *families = *families | family;
            Fit::OnlyOther
        } else if shape.path_ids {
            self.weigh_declared_ids(declared, other, other_shape.is_ordinary(bytes))
        } else if self.adds_path_ids.intersects(family) {
            Fit::OtherAgain
        } else if !declared.is_credible() || (!shape.is_ordinary(bytes) && other_shape.is_ordinary(bytes)) {
            Fit::LikelyOther
        } else {
            Fit::Declared
        };
        (other, fit)
    }

    /// Chooses for bytes that parse both with their declared path IDs and without them.
    fn weigh_declared_ids(&self, with_ids: Scan, without: Scan, is_ordinary_without: bool) -> Fit {
        if !is_ordinary_without {
            Fit::Declared
        } else if self.omits_path_ids != FamilySet::NONE {
            Fit::OtherAgain
        } else if with_ids.oddities > 0 && without.oddities == 0 {
            // A lone /25 is more common than a default route whose path ID has the same bytes.
            Fit::LikelyOther
        } else {
            Fit::LikelyDeclared
        }
    }

    /// Chooses between single labels and stacks, for NLRIs of which some start with a label that is not a bottom one.
    ///
    /// Turns `shape.label_stacks` on if they are stacks where none should be.
    #[cold]
    pub(super) fn fit_labels(&mut self, bytes: &[u8], shape: &mut Shape) -> Fit {
        let single = Shape { label_stacks: false, ..*shape };
        let stacked = Shape { label_stacks: true, ..*shape };
        let parses_as_well = Scan::of(bytes, stacked).unparsed == Scan::of(bytes, single).unparsed;
        let mut doubtful = doubtful_stacks_in(bytes, single, stacked);
        if shape.label_stacks {
            self.doubtful_stacks = doubtful.fold(self.doubtful_stacks, |all, bits| all | bits);
            return Fit::Declared;
        }
        let fit = if has_stack(bytes, single) {
            Fit::OnlyOther
        } else if !parses_as_well || !has_stack(bytes, stacked) || !stacked.is_ordinary(bytes) {
            Fit::Declared
        } else if !single.is_ordinary(bytes) || doubtful.any(|bits| self.doubtful_stacks & bits == bits) {
            Fit::LikelyOther
        } else {
            Fit::Declared
        };
        shape.label_stacks = fit.is_other() && parses_as_well;
        fit
    }

    /// Whether a path is to be read as declared, and shows nothing new about this view.
    #[inline]
    pub(super) fn is_as_declared(&self, path: AsPath<'_>) -> bool {
        (self.keeps_as_width && is_plainly_wide(path)) || self.is_unchanged_by_weighing(path)
    }

    #[inline(never)]
    fn is_unchanged_by_weighing(&self, path: AsPath<'_>) -> bool {
        let mut afterwards = *self;
        afterwards.fit_as_width(path) == Some(Fit::Declared) && afterwards == *self
    }

    /// How to read a path, or `None` if it fits in neither width.
    #[inline]
    pub(super) fn fit_as_width(&mut self, path: AsPath<'_>) -> Option<Fit> {
        if is_plainly_wide(path) {
            self.keeps_as_width = true;
            return Some(Fit::Declared);
        }
        self.weigh_as_width(path, path.is_valid())
    }

    #[inline(never)]
    fn weigh_as_width(&mut self, path: AsPath<'_>, is_valid: bool) -> Option<Fit> {
        let other = AsPath { width: path.width.other(), ..path };
        if path.bytes.is_empty() || !other.is_valid() || has_as_zero(other) {
            self.keeps_as_width |= is_valid && !path.bytes.is_empty();
            return is_valid.then_some(Fit::Declared);
        }
        if !is_valid {
            self.breaks_as_width = true;
            return Some(Fit::OnlyOther);
        }
        Some(self.likelier_as_width(path, other))
    }

    /// Chooses for a path that is valid in both widths.
    fn likelier_as_width(&self, declared: AsPath<'_>, other: AsPath<'_>) -> Fit {
        if self.starts_as_expected(declared) && !has_as_zero(declared) {
            Fit::Declared
        } else if self.breaks_as_width {
            Fit::OtherAgain
        } else if self.starts_as_expected(other) || has_as_zero(declared) {
            Fit::LikelyOther
        } else if self.keeps_as_width {
            Fit::Declared
        } else if self.has_narrow_session && other.width == AsWidth::Two {
            Fit::LikelyOther
        } else {
            Fit::LikelyDeclared
        }
    }

    fn starts_as_expected(&self, path: AsPath<'_>) -> bool {
        path.hops().next() == Some(self.first_as)
    }
}

/// Whether a path can only have 4-byte AS numbers. In two bytes, the top half of its small first AS would be AS 0.
#[inline]
fn is_plainly_wide(path: AsPath<'_>) -> bool {
    path.width == AsWidth::Four && matches!(path.bytes, [_, _, 0, 0, ..]) && path.is_valid()
}

fn has_as_zero(path: AsPath<'_>) -> bool {
    path.hops().any(|asn| asn == 0)
}

/// Whether any NLRI has several labels when it is read in this shape.
fn has_stack(bytes: &[u8], shape: Shape) -> bool {
    shape.nlris(bytes).any(|nlri| nlri.labels.len() > 1)
}

/// The Bloom filter's bits for each stack whose NLRI also reads as one label and an ordinary prefix.
fn doubtful_stacks_in(bytes: &[u8], single: Shape, stacked: Shape) -> impl Iterator<Item = u64> {
    let readings = single.nlris(bytes).zip(stacked.nlris(bytes));
    let doubtful = readings.filter(|(with_one, with_stack)| with_one != with_stack && scan::is_ordinary(with_one));
    doubtful.map(|(_, with_stack)| bloom_bits(&with_stack))
}

/// The bits that stand for an NLRI's labels in a Bloom filter. There are up to four of the 64.
fn bloom_bits(nlri: &Nlri<'_>) -> u64 {
    let mut hash = 0u64;
    for label in nlri.labels {
        hash = (hash ^ u64::from(label.value())).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32);
    }
    let mut bits = 0;
    for part in 0..4 {
        let position = (hash >> (6 * part)) & 63;
        bits |= 1 << position;
    }
    bits
}
