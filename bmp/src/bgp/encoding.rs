//! What an UPDATE is said to be written in, and what to do when its bytes say otherwise.
//!
//! Real routers negotiate ADD-PATH and leave the IDs out, or send them undeclared, and the wrong reading often parses.
//! The same holds for the width of AS numbers, and for stacks of labels. Reading 8 in `docs/readings.md` has the rules.

use super::nlri::Shape;
use super::scan::{self, Scan};
use super::{AsPath, AsWidth, FamilySet, Nlri};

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

/// How some bytes were read, where there are two ways.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fit {
    /// As declared, with no reason for doubt.
    #[default]
    Declared,
    /// As declared, though the other way is plausible too.
    LikelyDeclared,
    /// The other way, though they also parse as declared.
    LikelyOther,
    /// The other way, which is the only one that earlier bytes of this view fitted.
    OtherAgain,
    /// The other way, since they do not parse as declared.
    OnlyOther,
}

impl Fit {
    pub(crate) fn is_other(self) -> bool {
        !matches!(self, Self::Declared | Self::LikelyDeclared)
    }

    pub(crate) fn is_guess(self) -> bool {
        matches!(self, Self::LikelyDeclared | Self::LikelyOther)
    }
}

/// What is known of how one view of one peer writes its UPDATEs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Habits {
    /// The families in which it has left out declared path IDs, sent them, and sent undeclared ones.
    omits_path_ids: FamilySet,
    keeps_path_ids: FamilySet,
    adds_path_ids: FamilySet,
    /// A Bloom filter of the stacks that it has announced whose bytes are also one label and an ordinary prefix.
    doubtful_stacks: u64,
    keeps_as_width: bool,
    breaks_as_width: bool,
    /// The AS that its paths start with, if they come from another AS than the receiver's.
    pub(crate) first_as: u32,
    /// The BGP session has 2-byte AS numbers.
    pub(crate) has_narrow_session: bool,
}

impl Habits {
    /// Scans `bytes`, and turns `shape.path_ids` round if they fit better that way.
    #[inline]
    pub(super) fn fit_path_ids(&mut self, bytes: &[u8], shape: &mut Shape, family: FamilySet) -> (Scan, Fit) {
        let declared = Scan::of(bytes, *shape);
        if self.trusts(declared, *shape, family) {
            return (declared, Fit::Declared);
        }
        let (other, fit) = self.weigh_path_ids(bytes, *shape, family, declared);
        shape.path_ids ^= fit.is_other();
        (if fit.is_other() { other } else { declared }, fit)
    }

    /// Whether NLRIs that scan like this as declared need no second look.
    #[inline]
    pub(super) fn trusts(&self, declared: Scan, shape: Shape, family: FamilySet) -> bool {
        let is_trusted = match shape.path_ids {
            true => self.keeps_path_ids.meets(family) && !self.omits_path_ids.meets(family),
            false => declared.oddities == 0 && !self.adds_path_ids.meets(family),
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
            let shown = if shape.path_ids { &mut self.omits_path_ids } else { &mut self.adds_path_ids };
            *shown = *shown | family;
            Fit::OnlyOther
        } else if shape.path_ids {
            self.weigh_declared_ids(declared, other, other_shape.is_ordinary(bytes))
        } else if self.adds_path_ids.meets(family) {
            Fit::OtherAgain
        } else if !declared.is_credible() || (!shape.is_ordinary(bytes) && other_shape.is_ordinary(bytes)) {
            Fit::LikelyOther
        } else {
            Fit::Declared
        };
        (other, fit)
    }

    /// For bytes that parse with their declared path IDs and without.
    fn weigh_declared_ids(&self, with_ids: Scan, without: Scan, is_ordinary_without: bool) -> Fit {
        if !is_ordinary_without {
            Fit::Declared
        } else if self.omits_path_ids != FamilySet::NONE {
            Fit::OtherAgain
        } else if with_ids.oddities > 0 && without.oddities == 0 {
            // A lone /25 is more common than a default route whose ID spells one.
            Fit::LikelyOther
        } else {
            Fit::LikelyDeclared
        }
    }

    /// For labelled NLRIs of which some start with a label that is not the bottom of a stack.
    ///
    /// Turns `shape.label_stacks` on if they are stacks where none should be.
    #[cold]
    pub(super) fn fit_labels(&mut self, bytes: &[u8], shape: &mut Shape) -> Fit {
        let single = Shape { label_stacks: false, ..*shape };
        let stacked = Shape { label_stacks: true, ..*shape };
        let has_stack = |shape: Shape| shape.nlris(bytes).any(|nlri| nlri.labels.len() > 1);
        let parses_as_well = Scan::of(bytes, stacked).unparsed == Scan::of(bytes, single).unparsed;
        let doubtful = single
            .nlris(bytes)
            .zip(stacked.nlris(bytes))
            .filter(|(one, several)| one != several && scan::is_ordinary(one));
        let mut marks = doubtful.map(|(_, several)| mark_of(&several));
        if shape.label_stacks {
            self.doubtful_stacks = marks.fold(self.doubtful_stacks, |all, mark| all | mark);
            return Fit::Declared;
        }
        let fit = if has_stack(single) {
            Fit::OnlyOther
        } else if !parses_as_well || !has_stack(stacked) || !stacked.is_ordinary(bytes) {
            Fit::Declared
        } else if !single.is_ordinary(bytes) || marks.any(|mark| self.doubtful_stacks & mark == mark) {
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
        (self.keeps_as_width && is_plainly_wide(path)) || self.stays_after_weighing(path)
    }

    #[inline(never)]
    fn stays_after_weighing(&self, path: AsPath<'_>) -> bool {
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
        let has_as_zero = |path: AsPath<'_>| path.hops().any(|asn| asn == 0);
        if path.bytes.is_empty() || !other.is_valid() || has_as_zero(other) {
            self.keeps_as_width |= is_valid && !path.bytes.is_empty();
            return is_valid.then_some(Fit::Declared);
        } else if !is_valid {
            self.breaks_as_width = true;
            return Some(Fit::OnlyOther);
        }
        let starts_right = |path: AsPath<'_>| path.hops().next() == Some(self.first_as);
        Some(if starts_right(path) && !has_as_zero(path) {
            Fit::Declared
        } else if self.breaks_as_width {
            Fit::OtherAgain
        } else if starts_right(other) || has_as_zero(path) {
            Fit::LikelyOther
        } else if self.keeps_as_width {
            Fit::Declared
        } else if self.has_narrow_session && other.width == AsWidth::Two {
            Fit::LikelyOther
        } else {
            Fit::LikelyDeclared
        })
    }
}

/// Whether a path can only have 4-byte AS numbers. In two bytes, the top half of its small first AS would be AS 0.
#[inline]
fn is_plainly_wide(path: AsPath<'_>) -> bool {
    path.width == AsWidth::Four && matches!(path.bytes, [_, _, 0, 0, ..]) && path.is_valid()
}

/// The bits that stand for an NLRI's labels in a Bloom filter.
fn mark_of(nlri: &Nlri<'_>) -> u64 {
    let mix = |hash: u64, value: u32| (hash ^ u64::from(value)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32);
    let hash = nlri.labels.iter().map(|label| label.value()).fold(0, mix);
    (0..4).fold(0, |mark, part| mark | 1 << (hash >> (6 * part) & 63))
}
