//! Address families, and how each divides its NLRIs.

use core::ops::{BitAnd, BitOr};
use core::str::FromStr;

use crate::wire::{Ascii, ParseError, Spell, display_by_spelling};
use crate::{Decode, Encode};

/// An AFI and a SAFI (RFC 4760).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Decode, Encode)]
pub struct Family {
    /// The Address Family Identifier.
    pub afi: u16,
    /// The Subsequent Address Family Identifier.
    pub safi: u8,
}

/// Where one NLRI ends and the next begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// A length in bits, and a prefix (RFC 4271 §4.3).
    Prefix,
    /// Labels come before the prefix (RFC 8277 §2).
    Labelled,
    /// Labels and a distinguisher come before the prefix (RFC 4364 §4.3.4, RFC 4659 §3.2).
    Vpn,
    /// A length in bits, up to 96 (RFC 4684 §4).
    RouteTarget,
    /// A length of two bytes (RFC 4761).
    Vpls,
    /// A type and a length of one byte each (RFC 7432 §7).
    Evpn,
    /// A length of one byte, or of twelve bits after four set ones (RFC 8955 §4.1).
    FlowSpec,
    /// A type and a length of two bytes each (RFC 9552 §5.2).
    LinkState,
    /// The NLRIs cannot be told apart.
    Unknown,
}

macro_rules! families {
    ($($constant:ident = ($afi:literal, $safi:literal), $name:literal, $format:ident;)*) => {
        /// Gives each family its bit in a [`FamilySet`].
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Bit { $($constant),* }

        impl Family {
            $(#[doc = concat!("AFI ", $afi, ", SAFI ", $safi, ".")]
            pub const $constant: Self = Self { afi: $afi, safi: $safi };)*

            /// The families whose NLRIs this crate can tell apart.
            pub const KNOWN: &[Self] = &[$(Self::$constant),*];

            /// Its name, such as `ipv4_unicast`, if it is one of [`KNOWN`](Self::KNOWN).
            pub const fn name(self) -> Option<&'static str> {
                match self {
                    $(Self::$constant => Some($name),)*
                    _ => None,
                }
            }

            /// Its format, and the set that holds it alone.
            #[inline]
            pub(crate) const fn format_and_set(self) -> (Format, FamilySet) {
                match self {
                    $(Self::$constant => (Format::$format, FamilySet(1 << Bit::$constant as u32)),)*
                    _ => (Format::Unknown, FamilySet::NONE),
                }
            }
        }
    };
}

families! {
    IPV4_UNICAST = (1, 1), "ipv4_unicast", Prefix;
    IPV4_MULTICAST = (1, 2), "ipv4_multicast", Prefix;
    IPV4_LABELLED = (1, 4), "ipv4_labelled", Labelled;
    IPV4_VPN = (1, 128), "ipv4_vpn", Vpn;
    ROUTE_TARGET = (1, 132), "route_target", RouteTarget;
    IPV4_FLOWSPEC = (1, 133), "ipv4_flowspec", FlowSpec;
    IPV4_VPN_FLOWSPEC = (1, 134), "ipv4_vpn_flowspec", FlowSpec;
    IPV6_UNICAST = (2, 1), "ipv6_unicast", Prefix;
    IPV6_MULTICAST = (2, 2), "ipv6_multicast", Prefix;
    IPV6_LABELLED = (2, 4), "ipv6_labelled", Labelled;
    IPV6_VPN = (2, 128), "ipv6_vpn", Vpn;
    IPV6_FLOWSPEC = (2, 133), "ipv6_flowspec", FlowSpec;
    IPV6_VPN_FLOWSPEC = (2, 134), "ipv6_vpn_flowspec", FlowSpec;
    VPLS = (25, 65), "vpls", Vpls;
    EVPN = (25, 70), "evpn", Evpn;
    LINK_STATE = (16388, 71), "link_state", LinkState;
    LINK_STATE_VPN = (16388, 72), "link_state_vpn", LinkState;
}

impl Family {
    #[inline]
    pub(crate) const fn is_ipv6(self) -> bool {
        self.afi == Self::IPV6_UNICAST.afi
    }
}

impl Spell for Family {
    fn spell(&self, text: &mut Ascii) {
        match self.name() {
            Some(name) => text.text(name),
            None => text.number(self.afi).byte(b'/').number(self.safi),
        };
    }
}

display_by_spelling!(Family);

impl FromStr for Family {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let named = Self::KNOWN.iter().copied().find(|family| family.name() == Some(text));
        named.or_else(|| parse_numbers(text)).ok_or(ParseError("a family such as ipv4_unicast or 1/1"))
    }
}

/// Parses `afi/safi`.
fn parse_numbers(text: &str) -> Option<Family> {
    let (afi, safi) = text.split_once('/')?;
    Some(Family { afi: afi.parse().ok()?, safi: safi.parse().ok()? })
}

/// Some of the [known](Family::KNOWN) families. No other is ever in it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct FamilySet(u32);

impl FamilySet {
    /// No family.
    pub const NONE: Self = Self(0);
    /// Every known family.
    pub const ALL: Self = Self((1 << Family::KNOWN.len()) - 1);

    /// Whether the family is in the set.
    #[inline]
    pub const fn contains(self, family: Family) -> bool {
        self.intersects(Self::only(family))
    }

    /// The set of this one family, which is empty if the family is unknown.
    #[inline]
    pub(crate) const fn only(family: Family) -> Self {
        let (_, set) = family.format_and_set();
        set
    }

    #[inline]
    pub(crate) const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub(crate) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The families in the set.
    pub fn iter(self) -> impl Iterator<Item = Family> {
        Family::KNOWN.iter().copied().filter(move |&family| self.contains(family))
    }
}

impl FromIterator<Family> for FamilySet {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Family>>(families: I) -> Self {
        families.into_iter().fold(Self::NONE, |set, family| set | Self::only(family))
    }
}

impl BitOr for FamilySet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for FamilySet {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl core::fmt::Debug for FamilySet {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
