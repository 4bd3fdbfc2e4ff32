//! Values that can be a bit field, a union's tag, or the subject of a condition.

/// A value that is a number on the wire: an integer, a code or flags.
pub trait Number {
    /// Its number.
    fn to_number(&self) -> u64;

    /// The value of a number that fits.
    fn from_number(number: u64) -> Self;
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Number for $type {
            #[inline]
            fn to_number(&self) -> u64 {
                (*self).into()
            }

            #[inline]
            fn from_number(number: u64) -> Self {
                number as Self
            }
        }
    )*};
}

integers!(u8, u16, u32, u64);

impl Number for bool {
    #[inline]
    fn to_number(&self) -> u64 {
        (*self).into()
    }

    #[inline]
    fn from_number(number: u64) -> Self {
        number != 0
    }
}

/// A field that is not there counts as 0.
impl<T: Number> Number for Option<T> {
    #[inline]
    fn to_number(&self) -> u64 {
        self.as_ref().map_or(0, T::to_number)
    }

    #[inline]
    fn from_number(number: u64) -> Self {
        Some(T::from_number(number))
    }
}
