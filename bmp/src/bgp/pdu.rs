//! The BGP header (RFC 4271 §4.1), and NOTIFICATION (§4.5).

use alloc::vec::Vec;

use crate::wire::{BuildError, Decode, Encode, Error, Reader, Scope, fit};

pub(crate) const MARKER: [u8; 16] = [0xff; 16];
pub(crate) const HEADER_LEN: usize = MARKER.len() + 3;

code_point! {
    /// The type of a BGP message.
    PduType {
        /// RFC 4271 §4.2.
        OPEN = 1 "open",
        /// RFC 4271 §4.3.
        UPDATE = 2 "update",
        /// RFC 4271 §4.5.
        NOTIFICATION = 3 "notification",
        /// RFC 4271 §4.4.
        KEEPALIVE = 4 "keepalive",
        /// RFC 2918.
        ROUTE_REFRESH = 5 "route_refresh",
    }
}

/// A BGP message of any type, up to 65,535 bytes long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct Pdu<'a> {
    /// Its type.
    pub kind: PduType,
    /// What follows the header.
    pub body: &'a [u8],
}

impl Pdu<'_> {
    /// Whether these bytes start as a BGP message does.
    pub(crate) fn starts(bytes: &[u8]) -> bool {
        bytes.starts_with(&MARKER)
    }
}

/// Reads a whole message, and returns its type and a reader of its body.
#[inline]
fn split<'a>(reader: &mut Reader<'a>) -> Result<(PduType, Reader<'a>), Error> {
    let start = *reader;
    let [marker @ .., high, low, kind] = reader.array::<HEADER_LEN>("BGP header")?;
    if *marker != MARKER {
        return Err(bad_marker(marker, start.offset()));
    }
    let length = u16::from_be_bytes([*high, *low]);
    let Some(body_length) = usize::from(length).checked_sub(HEADER_LEN) else {
        return Err(Error::value(start.offset() + MARKER.len(), "BGP length", length, "at least 19"));
    };
    let body = reader.split(body_length, "").map_err(|_| start.truncated(length.into(), "BGP message"))?;
    Ok((PduType(*kind), body))
}

/// An error about the first byte of the marker that is not all ones.
#[cold]
fn bad_marker(marker: &[u8; 16], offset: usize) -> Error {
    let (position, &byte) = marker.iter().enumerate().find(|(_, byte)| **byte != 0xff).unwrap_or((0, &0));
    Error::value(offset + position, "BGP marker", byte, "255")
}

/// Reads a whole message that must be of one type, and returns a reader of its body.
#[inline]
pub(crate) fn body_of<'a>(reader: &mut Reader<'a>, kind: PduType, expected: &'static str) -> Result<Reader<'a>, Error> {
    let (found, body) = split(reader)?;
    if found != kind {
        return Err(Error::value(body.offset() - 1, "BGP type", found.0, expected));
    }
    Ok(body)
}

#[inline]
pub(crate) fn write_header(out: &mut Vec<u8>, kind: PduType, length: usize) -> Result<(), BuildError> {
    let [high, low] = fit::<u16>("BGP message", length)?.to_be_bytes();
    let mut header = [0xff; HEADER_LEN];
    header[MARKER.len()..].copy_from_slice(&[high, low, kind.0]);
    header.encode(out)
}

impl<'a> Decode<'a> for Pdu<'a> {
    fn decode_in(reader: &mut Reader<'a>, scope: Scope) -> Result<Self, Error> {
        if !scope.is_seed {
            return Self::decode(reader);
        }
        // A fuzzer's seed would hardly ever have a marker, so a short message is made up from it.
        let [kind, length] = reader.read("")?;
        Ok(Self { kind: PduType(kind % 8), body: reader.take(usize::from(length % 32), "")? })
    }

    #[inline]
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        split(reader).map(|(kind, body)| Self { kind, body: body.remaining() })
    }
}

impl Encode for Pdu<'_> {
    fn encoded_len(&self) -> usize {
        HEADER_LEN + self.body.len()
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        write_header(out, self.kind, self.encoded_len())?;
        self.body.encode(out)
    }
}

/// A NOTIFICATION message. Its wire form includes the BGP header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct Notification<'a> {
    /// The error code.
    pub code: u8,
    /// The error subcode.
    pub subcode: u8,
    /// Whatever explains the error.
    pub data: &'a [u8],
}

impl<'a> Decode<'a> for Notification<'a> {
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let mut body = body_of(reader, PduType::NOTIFICATION, "3, a NOTIFICATION")?;
        let [code, subcode] = body.read("NOTIFICATION code and subcode")?;
        Ok(Self { code, subcode, data: body.remaining() })
    }
}

impl Encode for Notification<'_> {
    fn encoded_len(&self) -> usize {
        HEADER_LEN + 2 + self.data.len()
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        write_header(out, PduType::NOTIFICATION, self.encoded_len())?;
        out.extend([self.code, self.subcode]);
        self.data.encode(out)
    }
}
