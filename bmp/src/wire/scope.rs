//! What a value needs to know of what stands around it.

use super::error::BuildError;
use crate::schema::Revision;

/// The address family and the AS width that a per-peer header, or a flag, sets for all that follows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Inherited(u8);

impl Inherited {
    const IPV6: u8 = 1;
    const TWO_BYTE_AS: u8 = 2;

    #[inline]
    pub(crate) fn new(is_ipv6: bool, has_two_byte_as: bool) -> Self {
        Self((u8::from(is_ipv6) * Self::IPV6) | (u8::from(has_two_byte_as) * Self::TWO_BYTE_AS))
    }
}

/// What a value needs to know of the message and the fields around it. For the derives only.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    /// With none, a value is read or written outside any message.
    pub(crate) revision: Option<&'static Revision>,
    /// The family of addresses, if a flag gives one.
    pub(crate) is_ipv6: Option<bool>,
    pub(crate) has_two_byte_as: bool,
    /// The bytes are not from a message. They are a fuzzer's random seed, from which a valid value is made up.
    pub(crate) is_seed: bool,
    /// For a list, how many items it has.
    pub(crate) count: Option<usize>,
    /// For a union, its tag.
    pub(crate) tag: Option<u64>,
    /// For a per-peer header, the table of its flags.
    pub(crate) peer_flags: &'static str,
}

#[allow(missing_docs, reason = "only the derives call these")]
impl Scope {
    pub const NONE: Self = Self {
        revision: None,
        is_ipv6: None,
        has_two_byte_as: false,
        is_seed: false,
        count: None,
        tag: None,
        peer_flags: "",
    };

    #[inline]
    pub(crate) fn new(revision: &'static Revision, inherited: Inherited) -> Self {
        Self { revision: Some(revision), ..Self::NONE }.under(inherited)
    }

    /// The same scope with another address family and AS width.
    #[inline]
    pub(crate) fn under(self, inherited: Inherited) -> Self {
        let has_two_byte_as = inherited.0 & Inherited::TWO_BYTE_AS != 0;
        Self { is_ipv6: Some(inherited.0 & Inherited::IPV6 != 0), has_two_byte_as, ..self }
    }

    #[inline]
    pub(crate) fn inherited(self) -> Inherited {
        Inherited::new(self.is_ipv6 == Some(true), self.has_two_byte_as)
    }

    #[inline]
    pub fn with_family(self, is_ipv6: bool) -> Self {
        Self { is_ipv6: Some(is_ipv6), ..self }
    }

    #[inline]
    pub fn with_count(self, count: Option<usize>) -> Self {
        Self { count, ..self }
    }

    #[inline]
    pub fn with_tag(self, tag: u64) -> Self {
        Self { tag: Some(tag), ..self }
    }

    #[inline]
    pub fn with_peer_flags(self, peer_flags: &'static str) -> Self {
        Self { peer_flags, ..self }
    }

    #[inline]
    pub fn tag(self) -> u64 {
        self.tag.unwrap_or(u64::MAX)
    }

    /// Checks that the case of a union that is being written `fits` the union's tag, if that is known.
    #[inline]
    pub fn check_tag(self, fits: impl FnOnce(u64) -> bool, field: &'static str) -> Result<(), BuildError> {
        if self.tag.is_none_or(fits) {
            Ok(())
        } else {
            Err(BuildError::Invalid { field, reason: "is not the case that its tag names" })
        }
    }
}
