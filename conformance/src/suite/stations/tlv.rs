//! Splits a list of TLVs and looks up their types (RFC 7854 §4.4, draft §4).

use super::bgp;
use super::config::Config;
use super::cursor::Cursor;
use super::quirk::Quirk;
use super::report::{Fault, Report, error_event};

pub(super) const E_BIT: u16 = 0x8000;
const RESERVED_TYPE: u16 = 0xffff;

/// Each message type numbers its TLVs in its own registry.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Registry {
    Initiation,
    Termination,
    PeerUpDown,
    RouteMirroring,
    RouteMonitoring,
    StatsReport,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    String,
    SysDescr,
    SysName,
    TableName,
    AdminLabel,
    Reason,
    Information,
    SequenceNumber,
    ExtendedFlags,
    Timestamp,
    Group,
    StatelessParsing,
    BgpMessage,
    Stats,
    Unknown,
}

#[derive(Clone, Copy)]
pub(super) struct Tlv<'a> {
    pub(super) kind: Kind,
    /// The type, without the E-bit if there is a PEN.
    pub(super) code: u16,
    pub(super) pen: Option<u32>,
    /// The index with its G-bit. It is 0 outside Route Monitoring.
    pub(super) index: u16,
    pub(super) value: &'a [u8],
}

/// Returns the TLVs that can be read, and notes why any others cannot. An `Err` refuses the whole message.
pub(super) fn read_tlvs<'a>(
    mut cursor: Cursor<'a>,
    registry: Registry,
    config: Config,
    report: &mut Report,
) -> Result<Vec<Tlv<'a>>, Fault> {
    let mut tlvs = Vec::new();
    while !cursor.is_empty() {
        let Some(mut tlv) = report.tolerate(read_tlv(&mut cursor, registry, config)) else { break };
        if let Err(fault) = identify(&mut tlv, registry, config) {
            report.note(fault);
            continue;
        }
        match (tlv.kind, config.quirk) {
            (Kind::Unknown, Quirk::IgnoresUnknownTlvs) => {}
            (Kind::Unknown, Quirk::LogsUnknownTlvs) => report.events.push(error_event("unknown TLV")),
            (Kind::Unknown, Quirk::RefusesUnknownTlvsInV3) if !config.is_v4() => {
                return Err(Fault::Malformed("unknown TLV"));
            }
            (Kind::Unknown, Quirk::UnknownTlvEndsSession) if config.is_v4() => return Err(Fault::Fatal("unknown TLV")),
            (Kind::Unknown, Quirk::UnknownTlvEndsList) if config.is_v4() => break,
            (Kind::SysName, Quirk::EmptySysNameEndsSession) if tlv.value.is_empty() => {
                return Err(Fault::Fatal("the sysName is empty"));
            }
            (Kind::BgpMessage, Quirk::TlvsAfterUpdateLost) if registry == Registry::RouteMonitoring => {
                tlvs.push(tlv);
                break;
            }
            _ => tlvs.push(tlv),
        }
    }
    Ok(tlvs)
}

/// Returns the value of a TLV that a message must have once.
pub(super) fn mandatory<'a>(tlvs: &[Tlv<'a>], kind: Kind, report: &mut Report) -> Result<Cursor<'a>, Fault> {
    let mut found = tlvs.iter().filter(|tlv| tlv.kind == kind);
    let first = found.next().ok_or(Fault::Malformed("the mandatory TLV is missing"))?;
    if found.next().is_some() {
        report.note(Fault::Malformed("the mandatory TLV is repeated"));
    }
    Ok(Cursor::new(first.value))
}

fn has_pen(code: u16, config: Config) -> bool {
    config.is_v4() && code & E_BIT != 0 && code != RESERVED_TYPE
}

/// Frames one TLV. Its type is not yet looked up, and any PEN is still in its value.
fn read_tlv<'a>(cursor: &mut Cursor<'a>, registry: Registry, config: Config) -> Result<Tlv<'a>, Fault> {
    let code = cursor.u16()?;
    let declared_length = usize::from(cursor.u16()?);
    let length = match config.quirk {
        Quirk::TlvLength8Bits => declared_length & 0xff,
        Quirk::TlvLengthSigned if declared_length >= 0x8000 => {
            return Err(Fault::Malformed("a TLV's length is negative"));
        }
        Quirk::PenOutsideLength if has_pen(code, config) => declared_length + 4,
        _ => declared_length,
    };
    let index = if registry == Registry::RouteMonitoring { cursor.u16()? } else { 0 };
    Ok(Tlv { kind: Kind::Unknown, code, pen: None, index, value: cursor.take(length)? })
}

/// Takes any PEN out of the value, looks up the type, and checks the length.
fn identify(tlv: &mut Tlv, registry: Registry, config: Config) -> Result<(), Fault> {
    if has_pen(tlv.code, config) {
        split_off_pen(tlv, registry, config.quirk)?;
    }
    if tlv.pen.is_none() || config.quirk == Quirk::PenIgnoredInLookup {
        tlv.kind = look_up(tlv, registry, config);
    }
    if has_valid_length(tlv, config.quirk) { Ok(()) } else { Err(Fault::Malformed("a TLV has the wrong length")) }
}

fn split_off_pen(tlv: &mut Tlv, registry: Registry, quirk: Quirk) -> Result<(), Fault> {
    let mut value = Cursor::new(tlv.value);
    let mut pen = value.u32()?;
    if quirk == Quirk::PenBeforeIndex && registry == Registry::RouteMonitoring {
        // The six bytes of the Index and the PEN are split after the fourth, not after the second.
        let misread_pen = u32::from(tlv.index) << 16 | pen >> 16;
        tlv.index = pen as u16;
        pen = misread_pen;
    }
    tlv.code &= !E_BIT;
    tlv.pen = Some(pen);
    tlv.value = value.rest();
    Ok(())
}

fn look_up(tlv: &Tlv, registry: Registry, config: Config) -> Kind {
    let code = if config.quirk == Quirk::TlvType8Bits { tlv.code & 0xff } else { tlv.code };
    match (registry, code) {
        (Registry::Initiation | Registry::Termination | Registry::PeerUpDown, 0) => Kind::String,
        (Registry::Initiation, 1) => Kind::SysDescr,
        (Registry::Initiation, 2) => Kind::SysName,
        (Registry::Termination, 1) => Kind::Reason,
        (Registry::PeerUpDown, 3) | (Registry::RouteMonitoring, 5) => Kind::TableName,
        (Registry::PeerUpDown, 4) => Kind::AdminLabel,
        (Registry::RouteMirroring, 0) | (Registry::RouteMonitoring, 7) => Kind::BgpMessage,
        (Registry::RouteMirroring, 1) => Kind::Information,
        (Registry::RouteMonitoring, 4) => Kind::Group,
        (Registry::RouteMonitoring, 6) => Kind::StatelessParsing,
        // Stats and Sequence Number share a type, and are told apart by length.
        (Registry::StatsReport, 1) if tlv.value.len() != 8 => Kind::Stats,
        // The draft gives these three to every registry. Where a number is taken, the older meaning wins above.
        (_, 1) if config.is_v4() => Kind::SequenceNumber,
        (_, 2) if config.is_v4() => Kind::ExtendedFlags,
        (_, 3) if config.is_v4() => Kind::Timestamp,
        _ => Kind::Unknown,
    }
}

fn has_valid_length(tlv: &Tlv, quirk: Quirk) -> bool {
    let length = tlv.value.len();
    match tlv.kind {
        Kind::TableName if quirk == Quirk::LongestTableNameRefused => (1..255).contains(&length),
        Kind::TableName => (1..=255).contains(&length),
        Kind::Reason | Kind::Information => length == 2,
        Kind::SequenceNumber => length == 8,
        Kind::ExtendedFlags => length >= 1,
        Kind::Timestamp => length == 9,
        Kind::Group => length.is_multiple_of(2),
        Kind::StatelessParsing => length >= 2,
        Kind::BgpMessage => length >= bgp::HEADER_LENGTH,
        Kind::Stats => length >= 4,
        Kind::String | Kind::SysDescr | Kind::SysName | Kind::AdminLabel | Kind::Unknown => true,
    }
}
