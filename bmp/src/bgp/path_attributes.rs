//! Path attributes outside any UPDATE.

use alloc::vec::Vec;

use super::attribute::AsPaths;
use super::{AsWidth, Attribute, Attributes, Encoding, FamilySet, Update};
use crate::wire::{BuildError, Cause, Decode, Encode, Error, Reader, Scope, saturate};

/// What is left of the longest UPDATE after its header and its two lengths.
const LONGEST: u16 = u16::MAX - 23;

/// Path attributes, which take the rest of a value.
#[derive(Clone, Copy, Debug, Default)]
pub struct PathAttributes<'a> {
    reader: Reader<'a>,
    as_width: AsWidth,
}

impl<'a> PathAttributes<'a> {
    /// The attributes in these bytes, each with its header, as an [`AttributeValue`](super::AttributeValue) encodes.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { reader: Reader::new(bytes), as_width: AsWidth::Four }
    }

    /// Their bytes.
    pub fn bytes(&self) -> &'a [u8] {
        self.reader.remaining()
    }

    /// The attributes, in wire order. AS numbers are read in the width that fits.
    pub fn iter(&self) -> Attributes<'a> {
        self.as_update().attributes()
    }

    /// An UPDATE that has only these attributes. Reading it finds the NLRIs in the MP attributes.
    pub(crate) fn as_update(&self) -> Update<'a> {
        let declared = Encoding { as_width: self.as_width, path_ids: FamilySet::NONE, label_stacks: FamilySet::ALL };
        let length = self.bytes().len().min(LONGEST.into());
        Update::of_attributes(Reader::at(&self.bytes()[..length], self.reader.offset()), declared)
    }
}

impl<'a> Decode<'a> for PathAttributes<'a> {
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        Self::decode_in(reader, Scope::NONE)
    }

    fn decode_in(reader: &mut Reader<'a>, scope: Scope) -> Result<Self, Error> {
        let mut rest = *reader;
        while !rest.is_empty() {
            match Attribute::read(&mut rest, AsPaths::default()) {
                Ok(_) => {}
                // Of a fuzzer's seed, the whole attributes at the start are taken.
                Err(_) if scope.is_seed => break,
                Err(error) => return Err(error),
            }
        }
        let length = rest.offset() - reader.offset();
        if length > LONGEST.into() {
            let cause = Cause::Length { found: saturate(length), least: 0, most: LONGEST };
            return Err(Error::new(reader.offset(), "", cause));
        }
        let as_width = if scope.has_two_byte_as { AsWidth::Two } else { AsWidth::Four };
        Ok(Self { reader: reader.split(length, "")?, as_width })
    }
}

impl Encode for PathAttributes<'_> {
    fn encoded_len(&self) -> usize {
        self.bytes().len()
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        let invalid = BuildError::Invalid { field: "path attributes", reason: "are not whole, or are too long" };
        Self::decode(&mut Reader::new(self.bytes())).map_err(|_| invalid)?;
        self.bytes().encode(out)
    }
}

impl PartialEq for PathAttributes<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.bytes() == other.bytes()
    }
}

impl Eq for PathAttributes<'_> {}
