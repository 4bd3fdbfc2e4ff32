//! OPEN (RFC 4271 §4.2), with extended parameter lengths (RFC 9072).

use alloc::vec::Vec;
use core::fmt;
use core::net::Ipv4Addr;

use super::pdu::{self, PduType};
use super::{Capability, Family, FamilySet};
use crate::wire::{BuildError, Decode, Encode, Error, List, Reader, fit};

/// The header and the fields before the parameters, in the form of RFC 4271.
const FIXED_LEN: usize = pdu::HEADER_LEN + 10;
/// The type of the parameter that holds capabilities.
const CAPABILITIES: u8 = 2;
/// What marks the form of RFC 9072, in the place of the first parameter's type.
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

    fn code(&self) -> u8 {
        match self {
            Self::Capabilities(_) => CAPABILITIES,
            Self::Other { code, .. } => *code,
        }
    }

    fn value_len(&self) -> usize {
        match self {
            Self::Capabilities(list) => list.encoded_len(),
            Self::Other { value, .. } => value.len(),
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

    /// Reads the next parameter from the wire.
    fn read(&mut self) -> Result<Parameter<'a>, Error> {
        let field = "OPEN parameter";
        let reader = &mut self.wire;
        let code = reader.read(field)?;
        let length = if self.wide_lengths { reader.read::<u16>(field)? } else { reader.read::<u8>(field)?.into() };
        let value = reader.split(length, field)?;
        if code == CAPABILITIES
            && let Ok(capabilities) = value.read_all(field)
        {
            return Ok(Parameter::Capabilities(capabilities));
        }
        Ok(Parameter::Other { code, value: value.remaining() })
    }

    /// Reads each parameter once, so that iterating cannot fail.
    fn check(mut self) -> Result<(), Error> {
        while !self.wire.is_empty() {
            self.read()?;
        }
        Ok(())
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
        for capability in self.capabilities() {
            if let Capability::FourOctetAs(asn) = capability {
                return asn;
            }
        }
        self.my_as.into()
    }

    /// The families that it lists. One that lists none has IPv4 unicast.
    pub fn families(&self) -> FamilySet {
        let listed = self.capabilities().filter_map(|capability| match capability {
            Capability::Multiprotocol { family, .. } => Some(FamilySet::only(family)),
            _ => None,
        });
        listed.reduce(|all, more| all | more).unwrap_or(FamilySet::only(Family::IPV4_UNICAST))
    }

    /// The form that it is written in.
    fn form(&self) -> Form {
        if let Some(old_length) = self.extended {
            return Form::Extended { old_length };
        }
        // In the old form, a first parameter of type 255 would be taken for the new form's marker.
        let looks_extended = self.parameters.take(1).any(|first| first.code() == EXTENDED_LENGTH);
        if looks_extended || self.parameters_len(Form::Old) > u8::MAX.into() {
            Form::Extended { old_length: u8::MAX }
        } else {
            Form::Old
        }
    }

    fn parameters_len(&self, form: Form) -> usize {
        let header_len = match form {
            Form::Old => 2,
            Form::Extended { .. } => 3,
        };
        self.parameters.map(|parameter| header_len + parameter.value_len()).sum()
    }
}

/// How the lengths of an OPEN's parameters are written.
#[derive(Clone, Copy)]
enum Form {
    /// Each takes one byte (RFC 4271).
    Old,
    /// Each takes two bytes (RFC 9072). The old length field and a marker come before the first.
    Extended { old_length: u8 },
}

impl Form {
    fn write_length(self, length: usize, out: &mut Vec<u8>) -> Result<(), BuildError> {
        match self {
            Self::Old => fit::<u8>("OPEN parameter", length)?.encode(out),
            Self::Extended { .. } => fit::<u16>("OPEN parameter", length)?.encode(out),
        }
    }
}

impl<'a> Decode<'a> for Open<'a> {
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let mut body = pdu::body_of(reader, PduType::OPEN, "1, an OPEN")?;
        let version = body.read("OPEN version")?;
        let my_as = body.read("OPEN AS")?;
        let hold_time = body.read("OPEN hold time")?;
        let bgp_id = body.read("OPEN BGP ID")?;

        let old_length: u8 = body.read("OPEN parameters length")?;
        let is_extended = old_length != 0 && body.remaining().first() == Some(&EXTENDED_LENGTH);
        let length = if is_extended {
            let [_marker, high, low] = body.read::<[u8; 3]>("OPEN parameters length")?;
            u16::from_be_bytes([high, low])
        } else {
            old_length.into()
        };
        let wire = body.split(length, "OPEN parameters")?;
        body.finish("OPEN")?;

        let parameters = Parameters { wire, wide_lengths: is_extended, given: &[] };
        parameters.check()?;
        Ok(Self { version, my_as, hold_time, bgp_id, parameters, extended: is_extended.then_some(old_length) })
    }
}

impl Encode for Open<'_> {
    fn encoded_len(&self) -> usize {
        let form = self.form();
        let marker_and_length = match form {
            Form::Old => 0,
            Form::Extended { .. } => 3,
        };
        FIXED_LEN + marker_and_length + self.parameters_len(form)
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        pdu::write_header(out, PduType::OPEN, self.encoded_len())?;
        out.push(self.version);
        self.my_as.encode(out)?;
        self.hold_time.encode(out)?;
        self.bgp_id.encode(out)?;

        let form = self.form();
        if let Form::Extended { old_length } = form {
            if old_length == 0 {
                return Err(BuildError::Invalid { field: "OPEN", reason: "cannot mark its extended form with 0" });
            }
            out.extend([old_length, EXTENDED_LENGTH]);
        }
        form.write_length(self.parameters_len(form), out)?;
        for parameter in self.parameters {
            out.push(parameter.code());
            form.write_length(parameter.value_len(), out)?;
            match parameter {
                Parameter::Capabilities(list) => list.encode(out)?,
                Parameter::Other { value, .. } => value.encode(out)?,
            }
        }
        Ok(())
    }
}
