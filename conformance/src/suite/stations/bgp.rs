//! The BGP message header, OPEN with its capabilities, and NOTIFICATION (RFC 4271 §4).

use super::cursor::Cursor;
use super::family::Family;
use super::quirk::Quirk;
use super::report::Fault;

pub(super) const MARKER: [u8; 16] = [0xff; 16];
pub(super) const HEADER_LENGTH: usize = 19;

const OPEN: u8 = 1;
pub(super) const UPDATE: u8 = 2;
const NOTIFICATION: u8 = 3;

const CAPABILITIES_PARAMETER: u8 = 2;
const EXTENDED_LENGTH_PARAMETER: u8 = 255;

const MULTIPLE_LABELS: u8 = 8;
const FOUR_OCTET_AS: u8 = 65;
const ADD_PATH: u8 = 69;

const CEASE: u8 = 6;

/// Reads a BGP message of the given type, and returns what follows its header.
pub(super) fn read_message<'a>(cursor: &mut Cursor<'a>, expected_type: u8, quirk: Quirk) -> Result<Cursor<'a>, Fault> {
    if cursor.array::<16>()? != MARKER {
        return Err(Fault::Malformed("the BGP marker is not all ones"));
    }
    let length = usize::from(cursor.u16()?);
    if quirk == Quirk::ExtendedMessagesRefused && length > 4096 {
        return Err(Fault::Malformed("the BGP length is over 4,096"));
    }
    if cursor.u8()? != expected_type {
        return Err(Fault::Malformed("the BGP message has the wrong type"));
    }
    let body_length = length.checked_sub(HEADER_LENGTH).ok_or(Fault::Malformed("the BGP length is below 19"))?;
    cursor.take(body_length).map(Cursor::new)
}

/// Reads a NOTIFICATION, and returns its code and subcode.
pub(super) fn read_notification(cursor: &mut Cursor, quirk: Quirk) -> Result<[u8; 2], Fault> {
    let mut body = read_message(cursor, NOTIFICATION, quirk)?;
    let [code, subcode] = body.array()?;
    match quirk {
        Quirk::CeaseSubcodesPast8Refused if code == CEASE && subcode > 8 => Err(Fault::Malformed("unknown subcode")),
        Quirk::NotificationDataRefused if !body.is_empty() => Err(Fault::Malformed("the NOTIFICATION is too long")),
        _ => Ok([code, subcode]),
    }
}

/// What ADD-PATH or Multiple Labels says of one family.
#[derive(Clone, Copy)]
pub(super) struct FamilyEntry {
    pub(super) family: Family,
    /// The Send/Receive field of ADD-PATH, or the Count of Multiple Labels.
    value: u8,
}

/// The capabilities that change how an UPDATE is read.
#[derive(Clone, Default)]
pub(super) struct Capabilities {
    pub(super) add_path: Vec<FamilyEntry>,
    pub(super) multiple_labels: Vec<Family>,
    pub(super) four_octet_as: bool,
}

impl Capabilities {
    pub(super) fn from_open(cursor: &mut Cursor, quirk: Quirk) -> Result<Self, Fault> {
        let open = read_message(cursor, OPEN, quirk)?;
        let mut parameters = read_capability_parameters(open, quirk)?;
        if quirk == Quirk::FirstParameterOnly {
            parameters.truncate(1);
        }
        let mut capabilities = Self::default();
        for mut parameter in parameters {
            while !parameter.is_empty() {
                capabilities.read_one(&mut parameter, quirk)?;
                if quirk == Quirk::FirstCapabilityOnly {
                    break;
                }
            }
        }
        Ok(capabilities)
    }

    /// Reads a code, a length and a value (RFC 5492 §4).
    pub(super) fn read_one(&mut self, cursor: &mut Cursor, quirk: Quirk) -> Result<(), Fault> {
        let code = cursor.u8()?;
        let value = cursor.take_after_u8()?;
        match code {
            ADD_PATH if quirk == Quirk::AddPathFirstFamilyOnly => self.add_path.extend(family_entries(value).take(1)),
            ADD_PATH => self.add_path.extend(family_entries(value)),
            MULTIPLE_LABELS => {
                // A count below 2 is ignored (RFC 8277 §2.1).
                for entry in family_entries(value).filter(|entry| entry.value >= 2) {
                    self.multiple_labels.push(entry.family);
                }
            }
            FOUR_OCTET_AS => self.four_octet_as = true,
            // The quirk knows only the codes that routers commonly send.
            _ if quirk == Quirk::UnknownCapabilityRefused && !matches!(code, 1..=9 | 64..=73 | 128) => {
                return Err(Fault::Malformed("unknown capability"));
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.add_path.extend(other.add_path);
        self.multiple_labels.extend(other.multiple_labels);
        self.four_octet_as |= other.four_octet_as;
    }

    /// Returns the family's Send/Receive field, which is 0 if the family is not listed.
    pub(super) fn add_path_mode(&self, family: Family) -> u8 {
        self.add_path.iter().rfind(|entry| entry.family == family).map_or(0, |entry| entry.value)
    }
}

/// Returns the values of an OPEN's Capabilities parameters, in either format (RFC 9072 §2).
fn read_capability_parameters(mut open: Cursor, quirk: Quirk) -> Result<Vec<Cursor>, Fault> {
    let _version_as_hold_time_and_identifier: [u8; 9] = open.array()?;
    let mut length = u16::from(open.u8()?);
    let is_extended = length != 0 && open.rest().first() == Some(&EXTENDED_LENGTH_PARAMETER);
    if is_extended {
        if quirk == Quirk::ExtendedOpenRefused {
            return Err(Fault::Malformed("unknown optional parameter"));
        }
        let _extended_length_type = open.u8()?;
        length = open.u16()?;
    }
    let mut parameters = Cursor::new(open.take(length)?);
    let mut values = Vec::new();
    while !parameters.is_empty() {
        let parameter_type = parameters.u8()?;
        let value = if is_extended { parameters.take_after_u16()? } else { parameters.take_after_u8()? };
        if parameter_type == CAPABILITIES_PARAMETER {
            values.push(Cursor::new(value));
        }
    }
    Ok(values)
}

/// Splits a capability into entries of an AFI, a SAFI and one more byte.
fn family_entries(value: &[u8]) -> impl Iterator<Item = FamilyEntry> {
    let (entries, _left_over) = value.as_chunks::<4>();
    entries.iter().map(|&[afi_high, afi_low, safi, value]| {
        let afi = u16::from_be_bytes([afi_high, afi_low]);
        FamilyEntry { family: Family { afi, safi }, value }
    })
}
