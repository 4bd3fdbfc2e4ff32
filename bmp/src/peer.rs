//! The per-peer header (RFC 7854 §4.2, RFC 8671 §4, RFC 9069 §5.1, draft-20 §5.6.3).

use alloc::vec::Vec;
use core::net::{IpAddr, Ipv4Addr};

use crate::bgp::{AsWidth, Distinguisher};
use crate::code::{ExtendedPeerFlags, LocRibFlags, PeerFlags, PeerType};
use crate::field::{padded, unpadded};
use crate::schema::{CodeTable, Revision, Role};
use crate::tlv::{Flags, Tlv, Tlvs};
use crate::wire::{BuildError, Decode, Encode, Error, Inherited, Reader, Scope};

const LEN: usize = 42;

/// Which of a router's tables a route is from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rib {
    /// As received from the peer.
    AdjRibInPre,
    /// As received, after inbound policy.
    AdjRibInPost,
    /// To be sent to the peer, before outbound policy.
    AdjRibOutPre,
    /// As sent to the peer.
    AdjRibOutPost,
    /// As selected by the router.
    LocRib,
}

impl Rib {
    /// Its name, such as `adj_rib_in_pre`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::AdjRibInPre => "adj_rib_in_pre",
            Self::AdjRibInPost => "adj_rib_in_post",
            Self::AdjRibOutPre => "adj_rib_out_pre",
            Self::AdjRibOutPost => "adj_rib_out_post",
            Self::LocRib => "loc_rib",
        }
    }
}

/// The fields of a per-peer header, as they are on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct PeerHeader {
    /// The kind of peer.
    pub peer_type: PeerType,
    /// The flags. For a Loc-RIB they are [`LocRibFlags`], which convert into this.
    pub flags: PeerFlags,
    /// The routing instance.
    pub distinguisher: Distinguisher,
    /// The peer's address. It decodes as IPv6 if the V flag is set or IPv4's padding is not zero.
    pub address: IpAddr,
    /// The peer's AS.
    pub asn: u32,
    /// The peer's BGP Identifier.
    pub bgp_id: Ipv4Addr,
    /// Seconds since 1970, or 0 if the time is unknown.
    pub seconds: u32,
    /// Microseconds past that.
    pub microseconds: u32,
}

impl PeerHeader {
    /// The header of a peer in the global instance, before policy, with no time.
    pub fn new(address: impl Into<IpAddr>, asn: u32, bgp_id: impl Into<Ipv4Addr>) -> Self {
        let (address, bgp_id) = (address.into(), bgp_id.into());
        let flags = if address.is_ipv6() { PeerFlags::IPV6 } else { PeerFlags::default() };
        Self {
            peer_type: PeerType::GLOBAL,
            flags,
            distinguisher: Distinguisher(0),
            address,
            asn,
            bgp_id,
            seconds: 0,
            microseconds: 0,
        }
    }

    /// The header of a router's global Loc-RIB, with no time.
    pub fn loc_rib(asn: u32, bgp_id: impl Into<Ipv4Addr>) -> Self {
        Self { peer_type: PeerType::LOC_RIB, ..Self::new(Ipv4Addr::UNSPECIFIED, asn, bgp_id) }
    }

    #[inline]
    pub(crate) fn inherited(&self) -> Inherited {
        inherited(meaning(self.peer_type, self.flags))
    }

    /// The scope of the fields that follow a header. For the derives only.
    #[doc(hidden)]
    pub fn hand_down(header: Option<Self>, table: &str, scope: Scope) -> Scope {
        let Some(header) = header else { return scope };
        let own =
            own_table(table, scope.revision).map(|(_, table)| by_names(Flags::new(&[header.flags.0], Some(table))));
        scope.under(inherited(meaning(header.peer_type, own.unwrap_or(header.flags))))
    }
}

impl From<LocRibFlags> for PeerFlags {
    fn from(flags: LocRibFlags) -> Self {
        Self(flags.0)
    }
}

/// The flags that have their usual meaning, which for a Loc-RIB is none.
#[inline]
fn meaning(peer_type: PeerType, flags: PeerFlags) -> PeerFlags {
    if peer_type == PeerType::LOC_RIB { PeerFlags::default() } else { flags }
}

#[inline]
fn inherited(flags: PeerFlags) -> Inherited {
    Inherited::new(flags.contains(PeerFlags::IPV6), flags.contains(PeerFlags::TWO_BYTE_AS))
}

/// The table of a header that has flags of its own, with its position in the revision.
fn own_table(name: &str, revision: Option<&'static Revision>) -> Option<(usize, &'static CodeTable)> {
    revision?.tables.iter().enumerate().find(|(_, table)| table.name == name && name != "peer_flags")
}

/// Flags of a header's own, as the usual ones of the same names.
fn by_names(own: Flags<'_>) -> PeerFlags {
    let usual = own.iter().filter_map(|flag| match flag.name? {
        "ipv6" => Some(PeerFlags::IPV6),
        "post_policy" => Some(PeerFlags::POST_POLICY),
        "two_byte_as" => Some(PeerFlags::TWO_BYTE_AS),
        "adj_rib_out" => Some(PeerFlags::ADJ_RIB_OUT),
        "extended" => Some(PeerFlags::EXTENDED),
        _ => None,
    });
    usual.fold(PeerFlags::default(), |all, flag| all | flag)
}

impl Decode<'_> for PeerHeader {
    const SIZE: Option<usize> = Some(LEN);

    fn decode(reader: &mut Reader<'_>) -> Result<Self, Error> {
        Self::decode_in(reader, Scope::NONE)
    }

    fn decode_in(reader: &mut Reader<'_>, scope: Scope) -> Result<Self, Error> {
        Ok(Peer::decode(reader)?.with_flags_of(scope.peer_flags, scope.revision).header())
    }
}

impl Encode for PeerHeader {
    fn encoded_len(&self) -> usize {
        LEN
    }

    #[inline]
    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        let mut bytes = [0; LEN];
        bytes[..2].copy_from_slice(&[self.peer_type.0, self.flags.0]);
        bytes[2..10].copy_from_slice(&self.distinguisher.0.to_be_bytes());
        bytes[10..26].copy_from_slice(&padded(self.address).octets());
        bytes[26..].copy_from_slice(
            [self.asn, self.bgp_id.to_bits(), self.seconds, self.microseconds].map(u32::to_be_bytes).as_flattened(),
        );
        bytes.encode(out)
    }
}

/// What tells the peers of a session apart.
///
/// It is the type, distinguisher and address or, for a Loc-RIB, the distinguisher and BGP ID.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PeerKey([u64; 4]);

impl PeerKey {
    /// The key of the same Loc-RIB with a BGP ID of zero, which some routers send in its Peer Up.
    pub fn without_bgp_id(self) -> Option<Self> {
        let Self([_, _, distinguisher, kind]) = self;
        (kind == PeerType::LOC_RIB.0.into()).then_some(Self([0, 0, distinguisher, kind]))
    }
}

/// All of a header that a peer's identity is made from. Comparing it is quicker than working that out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PeerBytes {
    /// From the distinguisher to the BGP ID.
    fields: [u8; 32],
    peer_type: PeerType,
    is_ipv6: bool,
    is_filtered: bool,
}

/// The peer that a message is about.
///
/// Where the X flag defers to an Extended Flags TLV, the methods here follow that TLV.
#[derive(Clone, Copy, Debug)]
pub struct Peer<'a> {
    bytes: &'a [u8; LEN],
    /// The flags in force, with their usual meaning.
    flags: PeerFlags,
    filtered: bool,
    /// Where the header has flags of its own: their table's position in the revision, and what they say.
    own_flags: Option<(u16, PeerFlags)>,
}

impl<'a> Decode<'a> for Peer<'a> {
    const SIZE: Option<usize> = Some(LEN);

    #[inline]
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let bytes @ &[peer_type, flags, ..] = reader.array::<LEN>("per-peer header")?;
        let filtered = PeerType(peer_type) == PeerType::LOC_RIB && LocRibFlags(flags).contains(LocRibFlags::FILTERED);
        Ok(Self { bytes, flags: meaning(PeerType(peer_type), PeerFlags(flags)), filtered, own_flags: None })
    }
}

impl<'a> Peer<'a> {
    /// For a message that has routes and no per-peer header.
    pub(crate) const NOBODY: Self = Self { bytes: &[0; LEN], flags: PeerFlags(0), filtered: false, own_flags: None };

    #[inline]
    fn field<const N: usize>(&self, offset: usize) -> [u8; N] {
        *self.bytes[offset..].first_chunk().expect("each field is within the header")
    }

    /// The same peer in a message whose header has the flags of this table.
    pub(crate) fn with_flags_of(self, table: &str, revision: Option<&'static Revision>) -> Self {
        let Some((position, table)) = own_table(table, revision) else { return self };
        let own = Flags::new(&self.bytes[1..2], Some(table));
        let filtered = self.is_loc_rib() && own.iter().any(|flag| flag.name == Some("filtered"));
        let flags = by_names(own);
        Self { flags: meaning(self.peer_type(), flags), filtered, own_flags: Some((position as u16, flags)), ..self }
    }

    /// The header's flags, at their usual places.
    #[inline]
    fn usual_flags(&self) -> PeerFlags {
        self.own_flags.map_or(PeerFlags(self.bytes[1]), |(_, flags)| flags)
    }

    #[inline]
    pub(crate) fn inherited(&self) -> Inherited {
        inherited(self.flags)
    }

    /// Every field of the header itself.
    #[inline]
    pub fn header(&self) -> PeerHeader {
        let flags = PeerFlags(self.bytes[1]);
        PeerHeader {
            peer_type: self.peer_type(),
            flags,
            distinguisher: self.distinguisher(),
            address: unpadded(
                self.field::<16>(10).into(),
                meaning(self.peer_type(), self.usual_flags()).contains(PeerFlags::IPV6),
            ),
            asn: self.asn(),
            bgp_id: self.bgp_id(),
            seconds: u32::from_be_bytes(self.field(34)),
            microseconds: u32::from_be_bytes(self.field(38)),
        }
    }

    /// The kind of peer.
    #[inline]
    pub fn peer_type(&self) -> PeerType {
        PeerType(self.bytes[0])
    }

    /// The routing instance.
    #[inline]
    pub fn distinguisher(&self) -> Distinguisher {
        Distinguisher(u64::from_be_bytes(self.field(2)))
    }

    /// The address, in the family that the V flag gives. A Loc-RIB's is 0.0.0.0.
    #[inline]
    pub fn address(&self) -> IpAddr {
        match self.is_ipv6() {
            true => self.field::<16>(10).into(),
            false if self.is_loc_rib() => Ipv4Addr::UNSPECIFIED.into(),
            false => self.field::<4>(22).into(),
        }
    }

    /// The AS.
    #[inline]
    pub fn asn(&self) -> u32 {
        u32::from_be_bytes(self.field(26))
    }

    /// The BGP Identifier.
    #[inline]
    pub fn bgp_id(&self) -> Ipv4Addr {
        self.field(30).into()
    }

    /// The table that the message's routes are from.
    #[inline]
    pub fn rib(&self) -> Rib {
        match (self.flags.contains(PeerFlags::ADJ_RIB_OUT), self.flags.contains(PeerFlags::POST_POLICY)) {
            _ if self.is_loc_rib() => Rib::LocRib,
            (false, false) => Rib::AdjRibInPre,
            (false, true) => Rib::AdjRibInPost,
            (true, false) => Rib::AdjRibOutPre,
            (true, true) => Rib::AdjRibOutPost,
        }
    }

    /// Whether it is a Loc-RIB that shows only some of its routes.
    #[inline]
    pub fn is_filtered(&self) -> bool {
        self.filtered
    }

    /// The width that the A flag declares.
    #[inline]
    pub fn as_width(&self) -> AsWidth {
        if self.flags.contains(PeerFlags::TWO_BYTE_AS) { AsWidth::Two } else { AsWidth::Four }
    }

    /// What tells it from the session's other peers.
    #[inline]
    pub fn key(&self) -> PeerKey {
        let word = |offset| u64::from_be_bytes(self.field(offset));
        let (low, high) = match self.is_ipv6() {
            true => (word(18), word(10)),
            false => (u32::from_be_bytes(self.field(if self.is_loc_rib() { 30 } else { 22 })).into(), 0),
        };
        PeerKey([low, high, word(2), u64::from(self.is_ipv6()) << 8 | u64::from(self.bytes[0])])
    }

    pub(crate) fn identifying_bytes(&self) -> PeerBytes {
        PeerBytes {
            fields: self.field(2),
            peer_type: self.peer_type(),
            is_ipv6: self.is_ipv6(),
            is_filtered: self.filtered,
        }
    }

    #[inline]
    pub(crate) fn has_bytes(&self, other: &PeerBytes) -> bool {
        self.bytes[2..34] == other.fields
            && self.peer_type() == other.peer_type
            && self.is_ipv6() == other.is_ipv6
            && self.filtered == other.is_filtered
    }

    /// The header's own flags, with their names in a revision.
    pub fn header_flags(&self, revision: &Revision) -> Flags<'a> {
        Flags::new(&self.bytes[1..2], self.flags_table(revision))
    }

    /// The table that names the header's own flags in a revision. An extension's message can have one of its own.
    pub fn flags_table(&self, revision: &Revision) -> Option<&'static CodeTable> {
        match self.own_flags {
            Some((position, _)) => revision.tables.get(usize::from(position)),
            None => revision.table(if self.is_loc_rib() { "loc_rib_flags" } else { "peer_flags" }),
        }
    }

    /// Whether the header's X flag is set.
    #[inline]
    pub fn defers_flags(&self) -> bool {
        match self.is_loc_rib() {
            true => LocRibFlags(self.usual_flags().0).contains(LocRibFlags::EXTENDED),
            false => self.usual_flags().contains(PeerFlags::EXTENDED),
        }
    }

    /// The peer as `extended` describes it, whatever the header says.
    #[must_use]
    pub fn under(self, extended: ExtendedPeerFlags<'_>) -> Self {
        let same = [
            (ExtendedPeerFlags::IPV6, PeerFlags::IPV6),
            (ExtendedPeerFlags::POST_POLICY, PeerFlags::POST_POLICY),
            (ExtendedPeerFlags::TWO_BYTE_AS, PeerFlags::TWO_BYTE_AS),
            (ExtendedPeerFlags::ADJ_RIB_OUT, PeerFlags::ADJ_RIB_OUT),
        ];
        let set = same.into_iter().filter(|&(bit, _)| extended.contains(bit));
        let flags = set.fold(PeerFlags::default(), |flags, (_, flag)| flags | flag);
        let filtered = self.is_loc_rib() && extended.contains(ExtendedPeerFlags::FILTERED);
        Self { flags: meaning(self.peer_type(), flags), filtered, ..self }
    }

    /// The peer under the first sound Extended Flags among `tlvs`, if the X flag defers to them, and the TLVs under it.
    #[inline]
    pub(crate) fn with<'t>(self, tlvs: Tlvs<'t>) -> (Self, Tlvs<'t>) {
        let peer = if self.defers_flags() { self.under_first(tlvs.clone()) } else { self };
        (peer, tlvs.under(peer.inherited()))
    }

    #[cold]
    fn under_first<'t>(self, tlvs: impl Iterator<Item = Tlv<'t>>) -> Self {
        let extended = tlvs.filter(|tlv| tlv.role() == Role::PeerFlags).find_map(|tlv| tlv.parse().ok());
        extended.map_or(self, |flags| self.under(flags))
    }

    /// Whether it is a Loc-RIB, and no real peer.
    #[inline]
    pub fn is_loc_rib(&self) -> bool {
        self.peer_type() == PeerType::LOC_RIB
    }

    #[inline]
    pub(crate) fn is_ipv6(&self) -> bool {
        self.flags.contains(PeerFlags::IPV6)
    }
}
