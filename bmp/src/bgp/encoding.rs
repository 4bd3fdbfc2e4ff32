//! What an UPDATE is declared to be written in, and how well its bytes fit that.

use super::{AsWidth, FamilySet};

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

/// How some bytes were read, where there is a declared way and another, such as with path IDs and without.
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
    /// Whether the bytes were read the other way.
    pub(crate) fn is_other(self) -> bool {
        !matches!(self, Self::Declared | Self::LikelyDeclared)
    }

    /// Whether both ways are plausible, and the view has not shown which it means.
    pub(crate) fn is_guess(self) -> bool {
        matches!(self, Self::LikelyDeclared | Self::LikelyOther)
    }
}
