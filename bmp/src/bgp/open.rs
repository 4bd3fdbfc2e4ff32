//! OPEN (RFC 4271 §4.2), with extended parameter lengths (RFC 9072).

use alloc::vec::Vec;
use core::fmt;
use core::net::Ipv4Addr;

use super::pdu::{self, PduType};
use super::{Capability, Family, FamilySet};
use crate::wire::{BuildError, Decode, Encode, Error, List, Reader, fit};

const FIXED_LEN: usize = pdu::HEADER_LEN + 10;
const CAPABILITIES: u8 = 2;
const EXTENDED_LENGTH: u8 = 255;
/// What stands in for a 4-byte AS in a 2-byte field (RFC 6793).
const AS_TRANS: u16 = 23456;

/// An OPEN message. Its wire form includes the BGP header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Open<'a> {
    /// The BGP version: 4.
    pub version: u8,
    /// The 2-byte AS field. [`asn`](Self::asn) gives the real one.
    pub my_as: u16,
    /// The hold time in seconds.
    pub hold_time: u16,
    /// The BGP Identifier.
    pub bgp_id: Ipv4Addr,
    /// The optional parameters.
    pub parameters: Parameters<'a>,
    /// With RFC 9072's form, the byte in the old length's place, usually 255. Parameters that are too
    /// long for the old form get the new one regardless.
    pub extended: Option<u8>,
}

/// An optional parameter of an OPEN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameter<'a> {
    /// One or more capabilities.
    Capabilities(List<'a, Capability<'a>>),
    /// Any other type, or capabilities that overrun their parameter.
    Other {
        /// Its type.
        code: u8,
        /// Its value.
        value: &'a [u8],
    },
}

impl Parameter<'_> {
    /// Whether it is a list of capabilities that overruns, or has a malformed one.
    pub fn is_malformed(&self) -> bool {
        match self {
            Self::Capabilities(list) => list.iter().any(|capability| capability.is_malformed()),
            Self::Other { code, .. } => *code == CAPABILITIES,
        }
    }

    fn code_and_length(&self) -> (u8, usize) {
        match self {
            Self::Capabilities(list) => (CAPABILITIES, list.encoded_len()),
            Self::Other { code, value } => (*code, value.len()),
        }
    }
}

/// The parameters of an OPEN. Like a [`List`], it is a view of the wire or of your slice.
#[derive(Clone, Copy, Default)]
pub struct Parameters<'a> {
    wire: Reader<'a>,
    wide_lengths: bool,
    given: &'a [Parameter<'a>],
}

impl<'a> Parameters<'a> {
    /// These parameters.
    pub fn new(parameters: &'a [Parameter<'a>]) -> Self {
        Self { given: parameters, ..Self::default() }
    }

    fn read(&mut self) -> Result<Parameter<'a>, Error> {
        let (reader, field) = (&mut self.wire, "OPEN parameter");
        let code = reader.read(field)?;
        let length = if self.wide_lengths { reader.read::<u16>(field)? } else { reader.read::<u8>(field)?.into() };
        let value = reader.split(length, field)?;
        let capabilities = (code == CAPABILITIES).then(|| value.read_all(field).ok()).flatten();
        Ok(capabilities.map_or(Parameter::Other { code, value: value.remaining() }, Parameter::Capabilities))
    }
}

impl<'a> Iterator for Parameters<'a> {
    type Item = Parameter<'a>;

    fn next(&mut self) -> Option<Parameter<'a>> {
        if self.wire.is_empty() { self.given.split_off_first().copied() } else { self.read().ok() }
    }
}

impl PartialEq for Parameters<'_> {
    fn eq(&self, other: &Self) -> bool {
        Iterator::eq(*self, *other)
    }
}

impl Eq for Parameters<'_> {}

impl fmt::Debug for Parameters<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(*self).finish()
    }
}

impl<'a> Open<'a> {
    /// An OPEN with a hold time of 180 seconds. An AS above 65,535 also needs [`Capability::FourOctetAs`].
    pub fn new(asn: u32, bgp_id: Ipv4Addr, parameters: &'a [Parameter<'a>]) -> Self {
        let my_as = asn.try_into().unwrap_or(AS_TRANS);
        Self { version: 4, my_as, hold_time: 180, bgp_id, parameters: Parameters::new(parameters), extended: None }
    }

    /// The capabilities of all its parameters.
    pub fn capabilities(&self) -> impl Iterator<Item = Capability<'a>> + use<'a> {
        self.parameters.flat_map(|parameter| match parameter {
            Parameter::Capabilities(list) => list,
            Parameter::Other { .. } => List::default(),
        })
    }

    /// The speaker's AS, from the 4-octet AS capability if it has one.
    pub fn asn(&self) -> u32 {
        let wide =
            self.capabilities().find_map(|it| if let Capability::FourOctetAs(asn) = it { Some(asn) } else { None });
        wide.unwrap_or(self.my_as.into())
    }

    /// The families that it lists. One that lists none has IPv4 unicast.
    pub fn families(&self) -> FamilySet {
        let family = |it| if let Capability::Multiprotocol { family, .. } = it { Some(family) } else { None };
        let mut listed = self.capabilities().filter_map(family).peekable();
        if listed.peek().is_some() { listed.collect() } else { [Family::IPV4_UNICAST].into_iter().collect() }
    }

    /// The form's first byte if it is the extended one, and the length of the parameters in that form.
    fn form(&self) -> (Option<u8>, usize) {
        let length = |header: usize| self.parameters.map(|it| header + it.code_and_length().1).sum::<usize>();
        // In the old form, a first parameter of type 255 would be taken for the new form's marker.
        let looks_extended = self.parameters.take(1).any(|first| first.code_and_length().0 == EXTENDED_LENGTH);
        let forced = (looks_extended || length(2) > u8::MAX.into()).then_some(u8::MAX);
        let extended = self.extended.or(forced);
        (extended, length(if extended.is_some() { 3 } else { 2 }))
    }
}

impl<'a> Decode<'a> for Open<'a> {
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let mut body = pdu::body_of(reader, PduType::OPEN, "1, an OPEN")?;
        let (version, my_as) = (body.read("OPEN version")?, body.read("OPEN AS")?);
        let (hold_time, bgp_id) = (body.read("OPEN hold time")?, body.read("OPEN BGP ID")?);
        let old_length: u8 = body.read("OPEN parameters length")?;
        let extended = (old_length != 0 && body.remaining().first() == Some(&EXTENDED_LENGTH)).then_some(old_length);
        let length = match extended {
            Some(_) => {
                body.read::<[u8; 3]>("OPEN parameters length").map(|[_, high, low]| u16::from_be_bytes([high, low]))?
            }
            None => old_length.into(),
        };
        let wire = body.split(length, "OPEN parameters")?;
        body.finish("OPEN")?;
        let parameters = Parameters { wire, wide_lengths: extended.is_some(), given: &[] };
        let mut unread = parameters;
        while !unread.wire.is_empty() {
            unread.read()?;
        }
        Ok(Self { version, my_as, hold_time, bgp_id, parameters, extended })
    }
}

impl Encode for Open<'_> {
    fn encoded_len(&self) -> usize {
        let (extended, length) = self.form();
        FIXED_LEN + if extended.is_some() { 3 } else { 0 } + length
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        let (extended, length) = self.form();
        let write_length = |length, out: &mut Vec<u8>| match extended {
            Some(_) => fit::<u16>("OPEN parameter", length)?.encode(out),
            None => fit::<u8>("OPEN parameter", length)?.encode(out),
        };
        pdu::write_header(out, PduType::OPEN, self.encoded_len())?;
        out.push(self.version);
        List::new(&[self.my_as, self.hold_time]).encode(out)?;
        self.bgp_id.encode(out)?;
        match extended {
            Some(0) => {
                return Err(BuildError::Invalid { field: "OPEN", reason: "cannot mark its extended form with 0" });
            }
            Some(old_length) => out.extend([old_length, EXTENDED_LENGTH]),
            None => {}
        }
        write_length(length, out)?;
        for parameter in self.parameters {
            let (code, length) = parameter.code_and_length();
            out.push(code);
            write_length(length, out)?;
            match parameter {
                Parameter::Capabilities(list) => list.encode(out)?,
                Parameter::Other { value, .. } => value.encode(out)?,
            }
        }
        Ok(())
    }
}
