//! What can go wrong in each direction.

use core::fmt;
use core::ops::Range;

/// Bytes that could not be read: where, which field, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    offset: u32,
    field: &'static str,
    cause: Cause,
}

/// Why bytes could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The field runs past the end of what holds it.
    Truncated {
        /// The bytes that it needs.
        needed: u32,
        /// The bytes that are left.
        available: u32,
    },
    /// Bytes are left over after the last field.
    Trailing {
        /// How many.
        count: u32,
    },
    /// The field has a length that it cannot have.
    Length {
        /// That length.
        found: u32,
        /// The shortest that it can have.
        least: u16,
        /// The longest that it can have.
        most: u16,
    },
    /// The field has a value that it cannot have.
    Value {
        /// That value.
        found: u32,
        /// What it can have, in words.
        expected: &'static str,
    },
    /// The field, which a message must have, is not there.
    Missing,
    /// The input is past one of the [`Limits`](crate::Limits).
    Limit {
        /// The limit in force.
        limit: u32,
    },
}

impl Error {
    /// An error about `field`, which starts `offset` bytes into its message.
    #[cold]
    pub fn new(offset: usize, field: &'static str, cause: Cause) -> Self {
        Self { offset: saturate(offset), field, cause }
    }

    /// An error about a field whose value is not the `expected` one.
    #[cold]
    pub(crate) fn value(offset: usize, field: &'static str, found: impl Into<u32>, expected: &'static str) -> Self {
        Self::new(offset, field, Cause::Value { found: found.into(), expected })
    }

    /// Names the field, unless something inside it already has.
    #[inline]
    pub(crate) fn within(self, field: &'static str) -> Self {
        if self.field.is_empty() { Self { field, ..self } } else { self }
    }

    /// Where the field starts, in bytes from the start of its message.
    pub fn offset(&self) -> usize {
        self.offset as usize
    }

    /// The bytes of the message that are at fault.
    pub fn span(&self) -> Range<usize> {
        let length = match self.cause {
            Cause::Truncated { available: length, .. } | Cause::Trailing { count: length } => length,
            Cause::Length { found, .. } => found,
            Cause::Value { .. } | Cause::Limit { .. } => 1,
            Cause::Missing => 0,
        };
        self.offset()..self.offset().saturating_add(length as usize)
    }

    /// The field's name.
    pub fn field(&self) -> &'static str {
        self.field
    }

    /// What is wrong with the field.
    pub fn cause(&self) -> Cause {
        self.cause
    }
}

/// An offset or a length as an error holds it. One that is too large becomes `u32::MAX`.
pub(crate) fn saturate(number: usize) -> u32 {
    number.try_into().unwrap_or(u32::MAX)
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = if self.field.is_empty() { "the value" } else { self.field };
        write!(f, "{field} at byte {} {}", self.offset, self.cause)
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Truncated { needed, available } => {
                write!(f, "needs {}, with {available} left", ByteCount(needed as usize))
            }
            Self::Trailing { count } => write!(f, "has {} left over", ByteCount(count as usize)),
            Self::Length { found, least, most } => {
                WrongLength { length: found as usize, least: least.into(), most: most.into() }.fmt(f)
            }
            Self::Value { found, expected } => write!(f, "is {found}, and must be {expected}"),
            Self::Missing => f.write_str("is missing"),
            Self::Limit { limit } => write!(f, "is past the limit of {limit}"),
        }
    }
}

impl core::error::Error for Error {}

/// A value that does not fit where it was to be written. Nothing is ever cut down to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// It is too long or too short.
    Length {
        /// What it is.
        field: &'static str,
        /// Its length.
        length: usize,
        /// The shortest that it can be.
        least: usize,
        /// The longest that it can be.
        most: usize,
    },
    /// The revision has no way to write it in this message.
    Unsupported {
        /// What it is.
        what: &'static str,
        /// The revision's name.
        revision: &'static str,
    },
    /// It would be read back as something else.
    Invalid {
        /// What it is.
        field: &'static str,
        /// Why.
        reason: &'static str,
    },
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Length { field, length, least, most } => write!(f, "{field} {}", WrongLength { length, least, most }),
            Self::Unsupported { what, revision } => write!(f, "{revision} has no {what} in this message"),
            Self::Invalid { field, reason } => write!(f, "{field} {reason}"),
        }
    }
}

impl core::error::Error for BuildError {}

/// Text that does not spell the value that it was parsed as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParseError(pub(crate) &'static str);

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}", self.0)
    }
}

impl core::error::Error for ParseError {}

/// Shows as `1 byte` or `2 bytes`.
struct ByteCount(usize);

impl fmt::Display for ByteCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} byte{}", self.0, if self.0 == 1 { "" } else { "s" })
    }
}

/// A length, and the least and the most that it may be.
struct WrongLength {
    length: usize,
    least: usize,
    most: usize,
}

impl fmt::Display for WrongLength {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { length, least, most } = *self;
        write!(f, "has a length of {length}, and must have ")?;
        match (least == most, length < least) {
            (true, _) => write!(f, "{least}"),
            (_, true) => write!(f, "at least {least}"),
            _ => write!(f, "at most {most}"),
        }
    }
}
