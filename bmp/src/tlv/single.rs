//! One TLV, and the types that its value can be read as.

use alloc::vec::Vec;
use core::ops::Range;

use super::Index;
use crate::schema::{Revision, Role, Space, TlvSpec};
use crate::wire::{BuildError, Cause, Decode, Encode, Error, Inherited, Reader, Scope};

pub(super) const PEN_LEN: usize = 4;

/// Which TLV a value belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TlvId {
    /// Whichever has this name in the revision.
    Named(&'static str),
    /// This type, with no PEN, in any revision.
    Numbered(u16),
    /// A vendor's.
    Enterprise {
        /// The vendor's Private Enterprise Number.
        pen: u32,
        /// The type, without the E-bit.
        code: u16,
    },
}

/// The value of a TLV or statistic, or a choice of several. It can be derived.
///
/// ```
/// use bmp::{Decode, Encode, Encoder, Frame, Session, TlvValue};
///
/// #[derive(Debug, PartialEq, Decode, Encode, TlvValue)]
/// #[bmp(pen = 32473, code = 1)]
/// struct Chassis {
///     slots: u8,
///     watts: Option<u16>,
/// }
///
/// let chassis = Chassis { slots: 8, watts: Some(900) };
/// let mut encoder = Encoder::default();
/// encoder.initiation().tlv(&chassis).finish()?;
/// assert_eq!(encoder.bytes()[6..], [0x80, 1, 0, 7, 0, 0, 0x7e, 0xd9, 8, 3, 0x84]);
///
/// let mut session = Session::auto();
/// let message = session.decode(Frame::split(&mut encoder.bytes())?.unwrap())?;
/// assert_eq!(message.tlvs().find_map(|tlv| tlv.get()), Some(Ok(chassis)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait TlvValue<'a>: Encode + Sized {
    /// The name of the table that these TLVs are from, where they stand inside another value. For the derives only.
    #[doc(hidden)]
    const TABLE: &'static str = "";

    /// The TLV to write this value in.
    fn id(&self) -> TlvId;

    /// The value of `tlv`, or `None` if that is some other TLV.
    fn from_tlv(tlv: &Tlv<'a>) -> Option<Result<Self, Error>>;

    /// The layout that the revision must give the TLV. For the derives only.
    #[doc(hidden)]
    #[inline]
    fn layout(&self) -> Option<&'static str> {
        None
    }

    /// A value that is made up for a fuzzer. For the derives only.
    #[doc(hidden)]
    fn from_seed(_choice: u8, _seed: &mut Reader<'a>, _scope: Scope) -> Option<Self> {
        None
    }
}

/// The value of any TLV, as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opaque<'a> {
    /// Which TLV it is.
    pub id: TlvId,
    /// Its value.
    pub bytes: &'a [u8],
}

impl Encode for Opaque<'_> {
    fn encoded_len(&self) -> usize {
        self.bytes.len()
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        self.bytes.encode(out)
    }
}

impl<'a> TlvValue<'a> for Opaque<'a> {
    fn id(&self) -> TlvId {
        self.id
    }

    fn from_tlv(tlv: &Tlv<'a>) -> Option<Result<Self, Error>> {
        let id = match tlv.pen {
            Some(pen) => TlvId::Enterprise { pen, code: tlv.code },
            None => TlvId::Numbered(tlv.code),
        };
        Some(Ok(Self { id, bytes: tlv.bytes() }))
    }
}

/// One TLV or statistic. Its value is read when it is asked for.
#[derive(Clone, Copy, Debug)]
pub struct Tlv<'a> {
    pub(super) code: u16,
    pub(super) pen: Option<u32>,
    pub(super) index: Option<u16>,
    pub(super) value: Reader<'a>,
    pub(super) spec: Option<&'static TlvSpec>,
    pub(crate) revision: &'static Revision,
    pub(super) space: Space,
    pub(super) inherited: Inherited,
}

impl<'a> Tlv<'a> {
    /// Its type. Where there is a PEN, the E-bit is left out.
    #[inline]
    pub fn code(&self) -> u16 {
        self.code
    }

    /// The Private Enterprise Number of a vendor's TLV.
    #[inline]
    pub fn pen(&self) -> Option<u32> {
        self.pen
    }

    /// Its index, in a message whose TLVs have one.
    #[inline]
    pub fn index(&self) -> Option<Index> {
        self.index.map(|index| Index::from_wire(index, self.revision))
    }

    /// What the revision knows of its type.
    #[inline]
    pub fn spec(&self) -> Option<&'static TlvSpec> {
        self.spec
    }

    /// What the codec itself does with it.
    #[inline]
    pub fn role(&self) -> Role {
        self.spec.map_or(Role::Information, |spec| spec.role)
    }

    /// The bytes of its value, without Index or PEN.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        self.value.remaining()
    }

    /// Where it is in its message, header included.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        let header_len = if self.space.is_standard() {
            4 + self.index.encoded_len()
        } else {
            self.space.form(self.revision).header_len()
        };
        let start = self.value.offset() - header_len - self.pen.encoded_len();
        start..self.value.span().end
    }

    /// The name of the table that its type is from.
    pub fn table_name(&self) -> &'static str {
        self.space.form(self.revision).name
    }

    /// Whether it is this TLV.
    #[inline]
    pub fn is(&self, id: TlvId) -> bool {
        match id {
            TlvId::Named(name) => self.spec.is_some_and(|spec| spec.name == name),
            TlvId::Numbered(code) => (self.code, self.pen) == (code, None),
            TlvId::Enterprise { pen, code } => (self.code, self.pen) == (code, Some(pen)),
        }
    }

    /// Its value as a struct or enum of [`value`](crate::value), or of your own. `None` if it is some other TLV.
    #[inline]
    pub fn get<T: TlvValue<'a>>(&self) -> Option<Result<T, Error>> {
        T::from_tlv(self)
    }

    /// Reads its whole value as a `T`, whatever its type.
    #[inline]
    pub fn parse<T: Decode<'a>>(&self) -> Result<T, Error> {
        self.check_length()?;
        let mut rest = self.value;
        let value = rest.read_in(self.scope(), self.name())?;
        rest.finish(self.name())?;
        Ok(value)
    }

    /// Whether it has the E-bit and no room for a PEN.
    pub fn lacks_pen(&self) -> bool {
        self.pen.is_none() && needs_pen(self.code, self.revision) && self.space.form(self.revision).enterprise
    }

    #[inline]
    pub(crate) fn scope(&self) -> Scope {
        Scope::new(self.revision, self.inherited)
    }

    #[inline]
    pub(crate) fn reader(&self) -> Reader<'a> {
        self.value
    }

    #[inline]
    pub(crate) fn name(&self) -> &'static str {
        self.spec.map_or("TLV", |spec| spec.name)
    }

    /// Fails if the revision knows the TLV and does not allow it this length.
    #[inline]
    pub(crate) fn check_length(&self) -> Result<(), Error> {
        match self.spec {
            Some(spec) if !spec.allows(self.bytes().len()) => {
                let cause =
                    Cause::Length { found: self.bytes().len() as u32, least: spec.min_length, most: spec.max_length };
                Err(Error::new(self.value.offset(), spec.name, cause))
            }
            _ => Ok(()),
        }
    }
}

/// Whether the value of a TLV with this Type field starts with a PEN.
#[inline]
pub(super) fn needs_pen(code: u16, revision: &Revision) -> bool {
    code & revision.features.enterprise_bit != 0 && code != revision.features.type_without_pen
}
