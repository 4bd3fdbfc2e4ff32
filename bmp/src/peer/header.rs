//! The header's fields: as values to build a message from, and as a view of a decoded message's bytes.

use alloc::vec::Vec;
use core::net::{IpAddr, Ipv4Addr};

use super::rib::Rib;
use crate::bgp::{AsWidth, Distinguisher};
use crate::code::{ExtendedPeerFlags, LocRibFlags, PeerFlags, PeerType};
use crate::field::{padded, unpadded};
use crate::schema::{CodeTable, Revision, Role};
use crate::tlv::{Flags, Tlv, Tlvs};
use crate::wire::{BuildError, Decode, Encode, Error, Inherited, Reader, Scope};

const LEN: usize = 42;

// Where each field starts in the header.
const TYPE_AT: usize = 0;
const FLAGS_AT: usize = 1;
pub(super) const DISTINGUISHER_AT: usize = 2;
pub(super) const ADDRESS_AT: usize = 10;
/// An IPv4 address has the last four of the field's sixteen bytes.
pub(super) const IPV4_ADDRESS_AT: usize = 22;
const ASN_AT: usize = 26;
pub(super) const BGP_ID_AT: usize = 30;
pub(super) const SECONDS_AT: usize = 34;
const MICROSECONDS_AT: usize = 38;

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
        let address = address.into();
        let bgp_id = bgp_id.into();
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
        inherited(flags_in_force(self.peer_type, self.flags))
    }

    /// The scope of the fields that follow a header. For the derives only.
    #[doc(hidden)]
    pub fn hand_down(header: Option<Self>, table: &str, scope: Scope) -> Scope {
        let Some(header) = header else { return scope };
        let flags = match own_table(table, scope.revision) {
            Some((_, table)) => to_usual_flags(Flags::new(&[header.flags.0], Some(table))),
            None => header.flags,
        };
        scope.under(inherited(flags_in_force(header.peer_type, flags)))
    }
}

impl From<LocRibFlags> for PeerFlags {
    fn from(flags: LocRibFlags) -> Self {
        Self(flags.0)
    }
}

/// The flags that have their usual meaning. A Loc-RIB has none, since its bits mean other things.
#[inline]
fn flags_in_force(peer_type: PeerType, flags: PeerFlags) -> PeerFlags {
    if peer_type == PeerType::LOC_RIB { PeerFlags::default() } else { flags }
}

#[inline]
fn inherited(flags: PeerFlags) -> Inherited {
    Inherited::new(flags.contains(PeerFlags::IPV6), flags.contains(PeerFlags::TWO_BYTE_AS))
}

/// The table of this name and its position in the revision, unless it is that of the usual flags.
///
/// An extension's message can give its per-peer header flags of its own.
fn own_table(name: &str, revision: Option<&'static Revision>) -> Option<(usize, &'static CodeTable)> {
    if name == "peer_flags" {
        return None;
    }
    revision?.tables.iter().enumerate().find(|(_, table)| table.name == name)
}

/// Converts a header's own flags to the usual ones of the same names.
fn to_usual_flags(own: Flags<'_>) -> PeerFlags {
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
        bytes[TYPE_AT] = self.peer_type.0;
        bytes[FLAGS_AT] = self.flags.0;
        bytes[DISTINGUISHER_AT..ADDRESS_AT].copy_from_slice(&self.distinguisher.0.to_be_bytes());
        bytes[ADDRESS_AT..ASN_AT].copy_from_slice(&padded(self.address).octets());
        let last_fields = [self.asn, self.bgp_id.to_bits(), self.seconds, self.microseconds];
        bytes[ASN_AT..].copy_from_slice(last_fields.map(u32::to_be_bytes).as_flattened());
        bytes.encode(out)
    }
}

/// The peer that a message is about.
///
/// Where the X flag defers to an Extended Flags TLV, the methods here follow that TLV.
#[derive(Clone, Copy, Debug)]
pub struct Peer<'a> {
    pub(super) bytes: &'a [u8; LEN],
    /// The flags in force, with their usual meaning.
    flags: PeerFlags,
    filtered: bool,
    own_flags: Option<OwnFlags>,
}

/// The flags of a header to which an extension's message gives a table of its own.
#[derive(Clone, Copy, Debug)]
struct OwnFlags {
    /// The position of that table in the revision.
    table_position: u16,
    /// The usual flags of the same names.
    as_usual: PeerFlags,
}

impl<'a> Decode<'a> for Peer<'a> {
    const SIZE: Option<usize> = Some(LEN);

    #[inline]
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let bytes = reader.array::<LEN>("per-peer header")?;
        let peer_type = PeerType(bytes[TYPE_AT]);
        let flags = bytes[FLAGS_AT];
        let filtered = peer_type == PeerType::LOC_RIB && LocRibFlags(flags).contains(LocRibFlags::FILTERED);
        Ok(Self { bytes, flags: flags_in_force(peer_type, PeerFlags(flags)), filtered, own_flags: None })
    }
}

impl<'a> Peer<'a> {
    /// For a message that has routes and no per-peer header.
    pub(crate) const ABSENT: Self = Self { bytes: &[0; LEN], flags: PeerFlags(0), filtered: false, own_flags: None };

    #[inline]
    pub(super) fn field<const N: usize>(&self, offset: usize) -> [u8; N] {
        *self.bytes[offset..].first_chunk().expect("each field is within the header")
    }

    /// The same peer in a message whose header has the flags of this table.
    pub(crate) fn with_flags_of(self, table: &str, revision: Option<&'static Revision>) -> Self {
        let Some((position, table)) = own_table(table, revision) else { return self };
        let own = Flags::new(&self.bytes[FLAGS_AT..DISTINGUISHER_AT], Some(table));
        let filtered = self.is_loc_rib() && own.iter().any(|flag| flag.name == Some("filtered"));
        let as_usual = to_usual_flags(own);
        let own_flags = Some(OwnFlags { table_position: position as u16, as_usual });
        Self { flags: flags_in_force(self.peer_type(), as_usual), filtered, own_flags, ..self }
    }

    /// The header's flags, at their usual places.
    #[inline]
    fn usual_flags(&self) -> PeerFlags {
        self.own_flags.map_or(PeerFlags(self.bytes[FLAGS_AT]), |own| own.as_usual)
    }

    #[inline]
    pub(crate) fn inherited(&self) -> Inherited {
        inherited(self.flags)
    }

    /// Every field of the header itself.
    #[inline]
    pub fn header(&self) -> PeerHeader {
        // The header's own V flag counts here, whatever an Extended Flags TLV says.
        let is_ipv6 = flags_in_force(self.peer_type(), self.usual_flags()).contains(PeerFlags::IPV6);
        PeerHeader {
            peer_type: self.peer_type(),
            flags: PeerFlags(self.bytes[FLAGS_AT]),
            distinguisher: self.distinguisher(),
            address: unpadded(self.field::<16>(ADDRESS_AT).into(), is_ipv6),
            asn: self.asn(),
            bgp_id: self.bgp_id(),
            seconds: u32::from_be_bytes(self.field(SECONDS_AT)),
            microseconds: u32::from_be_bytes(self.field(MICROSECONDS_AT)),
        }
    }

    /// The kind of peer.
    #[inline]
    pub fn peer_type(&self) -> PeerType {
        PeerType(self.bytes[TYPE_AT])
    }

    /// The routing instance.
    #[inline]
    pub fn distinguisher(&self) -> Distinguisher {
        Distinguisher(u64::from_be_bytes(self.field(DISTINGUISHER_AT)))
    }

    /// The address, in the family that the V flag gives. A Loc-RIB's is 0.0.0.0.
    #[inline]
    pub fn address(&self) -> IpAddr {
        if self.is_ipv6() {
            self.field::<16>(ADDRESS_AT).into()
        } else if self.is_loc_rib() {
            Ipv4Addr::UNSPECIFIED.into()
        } else {
            self.field::<4>(IPV4_ADDRESS_AT).into()
        }
    }

    /// The AS.
    #[inline]
    pub fn asn(&self) -> u32 {
        u32::from_be_bytes(self.field(ASN_AT))
    }

    /// The BGP Identifier.
    #[inline]
    pub fn bgp_id(&self) -> Ipv4Addr {
        self.field(BGP_ID_AT).into()
    }

    /// The table that the message's routes are from.
    #[inline]
    pub fn rib(&self) -> Rib {
        if self.is_loc_rib() {
            return Rib::LocRib;
        }
        let is_outbound = self.flags.contains(PeerFlags::ADJ_RIB_OUT);
        let is_post_policy = self.flags.contains(PeerFlags::POST_POLICY);
        match (is_outbound, is_post_policy) {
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

    /// The header's own flags, with their names in a revision.
    pub fn header_flags(&self, revision: &Revision) -> Flags<'a> {
        Flags::new(&self.bytes[FLAGS_AT..DISTINGUISHER_AT], self.flags_table(revision))
    }

    /// The table that names the header's own flags in a revision. An extension's message can have one of its own.
    pub fn flags_table(&self, revision: &Revision) -> Option<&'static CodeTable> {
        match self.own_flags {
            Some(own) => revision.tables.get(usize::from(own.table_position)),
            None => revision.table(if self.is_loc_rib() { "loc_rib_flags" } else { "peer_flags" }),
        }
    }

    /// Whether the header's X flag is set.
    #[inline]
    pub fn defers_flags(&self) -> bool {
        let flags = self.usual_flags();
        if self.is_loc_rib() {
            LocRibFlags(flags.0).contains(LocRibFlags::EXTENDED)
        } else {
            flags.contains(PeerFlags::EXTENDED)
        }
    }

    /// The peer as `extended` describes it, whatever the header says.
    #[must_use]
    pub fn under(self, extended: ExtendedPeerFlags<'_>) -> Self {
        let counterparts = [
            (ExtendedPeerFlags::IPV6, PeerFlags::IPV6),
            (ExtendedPeerFlags::POST_POLICY, PeerFlags::POST_POLICY),
            (ExtendedPeerFlags::TWO_BYTE_AS, PeerFlags::TWO_BYTE_AS),
            (ExtendedPeerFlags::ADJ_RIB_OUT, PeerFlags::ADJ_RIB_OUT),
        ];
        let mut flags = PeerFlags::default();
        for (extended_flag, header_flag) in counterparts {
            if extended.contains(extended_flag) {
                flags = flags | header_flag;
            }
        }
        let filtered = self.is_loc_rib() && extended.contains(ExtendedPeerFlags::FILTERED);
        Self { flags: flags_in_force(self.peer_type(), flags), filtered, ..self }
    }

    /// Applies a message's peer and its TLVs to each other.
    ///
    /// If the X flag is set, the peer takes its flags from the first sound Extended Flags TLV. The TLVs then take the
    /// peer's address family and AS width.
    #[inline]
    pub(crate) fn with_tlvs<'t>(self, tlvs: Tlvs<'t>) -> (Self, Tlvs<'t>) {
        let peer = if self.defers_flags() { self.under_first_extended_flags(tlvs.clone()) } else { self };
        (peer, tlvs.under(peer.inherited()))
    }

    #[cold]
    fn under_first_extended_flags<'t>(self, tlvs: impl Iterator<Item = Tlv<'t>>) -> Self {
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
