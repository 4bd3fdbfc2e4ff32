//! The per-peer header (RFC 7854 §4.2, RFC 8671 §4, RFC 9069 §4).

use std::net::Ipv4Addr;

use serde_json::Value;

use super::config::Config;
use super::cursor::Cursor;
use super::names::{self, name_or_number};
use super::notation::{distinguisher, padded_address, set_bits};
use super::quirk::Quirk;
use super::report::{Event, Fault, new_event, set};
use super::tlv::{Kind, Tlv};

const RD_INSTANCE: u8 = 1;
const LOCAL_INSTANCE: u8 = 2;
const LOC_RIB: u8 = 3;

const V_FLAG: u8 = 0x80;
const L_FLAG: u8 = 0x40;
const A_FLAG: u8 = 0x20;
const O_FLAG: u8 = 0x10;
const X_FLAG: u8 = 0x01;
/// The position of the X flag, counted from the left.
const X_FLAG_BIT: usize = 7;
/// A Loc-RIB has this flag in place of V, and none of L, A and O.
const F_FLAG: u8 = 0x80;

pub(super) struct PeerHeader {
    config: Config,
    pub(super) peer_type: u8,
    header_flags: u8,
    /// The flags in force: the header's, unless an Extended Flags TLV replaces them.
    flags: u8,
    pub(super) distinguisher: [u8; 8],
    address: [u8; 16],
    peer_as: u32,
    pub(super) bgp_id: u32,
    seconds: u32,
    microseconds: u32,
}

impl PeerHeader {
    pub(super) fn read(cursor: &mut Cursor, config: Config) -> Result<Self, Fault> {
        let peer_type = cursor.u8()?;
        let flags = cursor.u8()?;
        let header = Self {
            config,
            peer_type,
            header_flags: flags,
            flags,
            distinguisher: cursor.array()?,
            address: cursor.array()?,
            peer_as: cursor.u32()?,
            bgp_id: cursor.u32()?,
            seconds: cursor.u32()?,
            microseconds: cursor.u32()?,
        };
        if header.is_refused() { Err(Fault::Malformed("the per-peer header is not supported")) } else { Ok(header) }
    }

    fn is_refused(&self) -> bool {
        match self.config.quirk {
            Quirk::Ipv6PeersSkipped => self.is_ipv6(),
            Quirk::LocalInstanceRefused => self.peer_type == LOCAL_INSTANCE,
            Quirk::ReservedFlagsRefused => self.header_flags & !self.assigned_flags() != 0,
            Quirk::ZeroTimestampRefused => self.seconds == 0 && self.microseconds == 0,
            _ => false,
        }
    }

    fn assigned_flags(&self) -> u8 {
        let flags = if self.is_loc_rib() { F_FLAG } else { V_FLAG | L_FLAG | A_FLAG | O_FLAG };
        if self.config.is_v4() { flags | X_FLAG } else { flags }
    }

    /// Takes the flags from the Extended Flags TLV if the X flag says to (draft §5.6.3).
    pub(super) fn apply_extended_flags(&mut self, tlvs: &[Tlv]) {
        let extended = tlvs.iter().find(|tlv| tlv.kind == Kind::ExtendedFlags && tlv.index == 0);
        if self.header_flags & X_FLAG != 0
            && let Some(flags) = extended.and_then(|tlv| tlv.value.first())
        {
            self.flags = *flags;
        }
    }

    pub(super) fn is_loc_rib(&self) -> bool {
        self.peer_type == LOC_RIB
    }

    /// Tests V, L, A or O, none of which a Loc-RIB has.
    fn has_flag(&self, flag: u8) -> bool {
        let applies = match self.config.quirk {
            Quirk::FilteredFlagReadAsIpv6 if flag == V_FLAG => true,
            Quirk::LocRibHasAFlag if flag == A_FLAG => true,
            _ => !self.is_loc_rib(),
        };
        applies && self.flags & flag != 0
    }

    pub(super) fn is_ipv6(&self) -> bool {
        self.has_flag(V_FLAG)
    }

    pub(super) fn is_post_policy(&self) -> bool {
        self.has_flag(L_FLAG)
    }

    pub(super) fn has_two_byte_as(&self) -> bool {
        self.has_flag(A_FLAG)
    }

    pub(super) fn is_adj_rib_out(&self) -> bool {
        self.has_flag(O_FLAG)
    }

    /// Returns the Peer Address with zeros in the bytes that mean nothing.
    pub(super) fn address(&self) -> [u8; 16] {
        let mut address = self.address;
        if self.is_loc_rib() {
            address.fill(0);
        } else if !self.is_ipv6() {
            address[..12].fill(0);
        }
        address
    }

    pub(super) fn view(&self) -> &'static str {
        let quirk = self.config.quirk;
        if self.is_loc_rib() && quirk != Quirk::LocRibAsAdjRibIn {
            return "loc_rib";
        }
        let is_post_policy = self.is_post_policy();
        if !self.is_adj_rib_out() {
            return if is_post_policy { "adj_rib_in_post" } else { "adj_rib_in_pre" };
        }
        match quirk {
            Quirk::AdjRibOutAlwaysPostPolicy => "adj_rib_out_post",
            Quirk::PostPolicyHidesAdjRibOut if is_post_policy => "adj_rib_in_post",
            _ if is_post_policy => "adj_rib_out_post",
            _ => "adj_rib_out_pre",
        }
    }

    /// Starts an event with the keys that every event of a peer has.
    pub(super) fn event(&self, kind: &str) -> Event {
        let quirk = self.config.quirk;
        let is_unread = quirk == Quirk::DistinguisherOnlyForRdInstance && self.peer_type != RD_INSTANCE;
        let peer_distinguisher = if is_unread { [0; 8] } else { self.distinguisher };

        let mut event = new_event(kind);
        set(&mut event, "peer_address", padded_address(self.address(), self.is_ipv6()));
        set(&mut event, "peer_as", self.peer_as);
        set(&mut event, "peer_distinguisher", distinguisher(peer_distinguisher, quirk));
        set(&mut event, "rib", self.view());
        set(&mut event, "peer_type", name_or_number(names::PEER_TYPES, self.peer_type));
        set(&mut event, "peer_bgp_id", Ipv4Addr::from(self.bgp_id).to_string());
        set(&mut event, "peer_flags", self.describe_flags());
        set(&mut event, "peer_seconds", self.seconds);
        set(&mut event, "peer_microseconds", self.microseconds);
        event
    }

    fn describe_flags(&self) -> Value {
        let mut flags = self.header_flags;
        if self.config.quirk == Quirk::OmitsReservedFlags {
            flags &= self.assigned_flags();
        }
        set_bits(&[flags]).into_iter().map(|bit| self.describe_flag(bit)).collect()
    }

    fn describe_flag(&self, bit: usize) -> Value {
        if bit == X_FLAG_BIT && self.config.is_v4() {
            return Value::from("extended");
        }
        let flag_names = if self.is_loc_rib() { names::LOC_RIB_FLAGS } else { names::PEER_FLAGS };
        name_or_number(flag_names, bit)
    }
}
