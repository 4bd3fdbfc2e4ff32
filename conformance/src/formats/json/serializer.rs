//! Compact JSON, as `serde_json` writes it, but faster.
//!
//! Nearly every string in a table is a key or a number that needs no escape. `serde_json` looks at each of their bytes
//! in a call of its own. Here that test is inlined, and for a key it folds away. docs/performance.md has the difference.

use serde::ser::{Error as _, Impossible, Serialize, SerializeMap, SerializeSeq, Serializer};
use serde_json::Error;

use super::terminal::escape_controls;

type Result<T = ()> = std::result::Result<T, Error>;

/// Appends `value`, with no character that could steer a terminal.
pub(crate) fn write(out: &mut Vec<u8>, value: &impl Serialize) -> Result {
    value.serialize(Compact(out))
}

struct Compact<'a>(&'a mut Vec<u8>);

impl Compact<'_> {
    #[cold]
    fn by_serde_json(self, value: &(impl Serialize + ?Sized)) -> Result {
        self.0.extend_from_slice(&escape_controls(&serde_json::to_vec(value)?));
        Ok(())
    }

    /// Each item is followed by a comma, and the last one gives way to the bracket.
    #[inline]
    fn close(self, bracket: u8) -> Result {
        match self.0.last_mut() {
            Some(comma @ b',') => *comma = bracket,
            _ => self.0.push(bracket),
        }
        Ok(())
    }
}

macro_rules! integers {
    ($($method:ident($type:ty)),*) => {$(
        #[inline]
        fn $method(self, number: $type) -> Result {
            self.0.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
            Ok(())
        }
    )*};
}

/// Methods for the types that are too rare in the output to need speed.
macro_rules! rare {
    ($($method:ident($type:ty)),*) => {$(
        fn $method(self, value: $type) -> Result {
            self.by_serde_json(&value)
        }
    )*};
}

/// Methods for the types that no output has.
macro_rules! unused {
    ($($method:ident($($type:ty),*) $(-> $output:ident)?),*) => {$(
        $(type $output = Impossible<(), Error>;)?
        fn $method(self, $(_: $type),*) -> Result$(<Self::$output>)? {
            Err(Error::custom(concat!("no output uses ", stringify!($method))))
        }
    )*};
}

impl Serializer for Compact<'_> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeMap = Self;

    integers!(serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64));
    rare!(serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64), serialize_f32(f32));
    rare!(serialize_f64(f64), serialize_bool(bool), serialize_char(char), serialize_bytes(&[u8]));
    unused!(
        serialize_unit_struct(&str),
        serialize_unit_variant(&str, u32, &str),
        serialize_tuple(usize) -> SerializeTuple,
        serialize_tuple_struct(&str, usize) -> SerializeTupleStruct,
        serialize_tuple_variant(&str, u32, &str, usize) -> SerializeTupleVariant,
        serialize_struct(&str, usize) -> SerializeStruct,
        serialize_struct_variant(&str, u32, &str, usize) -> SerializeStructVariant
    );

    #[inline]
    fn serialize_str(self, text: &str) -> Result {
        if !text.bytes().all(|byte| IS_PLAIN[usize::from(byte)]) {
            return self.by_serde_json(text);
        }
        self.0.reserve(text.len() + 2);
        self.0.push(b'"');
        self.0.extend_from_slice(text.as_bytes());
        self.0.push(b'"');
        Ok(())
    }

    fn serialize_unit(self) -> Result {
        self.by_serde_json(&())
    }

    fn serialize_none(self) -> Result {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: &str, _: u32, name: &str, value: &T) -> Result {
        self.collect_map([(name, value)])
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Self> {
        self.0.push(b'[');
        Ok(self)
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Self> {
        self.0.push(b'{');
        Ok(self)
    }
}

/// For each byte, whether it can stand in a string with no escape.
const IS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b' ';
    while byte <= b'~' {
        table[byte as usize] = byte != b'"' && byte != b'\\';
        byte += 1;
    }
    table
};

impl SerializeSeq for Compact<'_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result {
        self.serialize_value(value)
    }

    #[inline]
    fn end(self) -> Result {
        self.close(b']')
    }
}

impl SerializeMap for Compact<'_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result {
        key.serialize(Compact(self.0))?;
        self.0.push(b':');
        Ok(())
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result {
        value.serialize(Compact(self.0))?;
        self.0.push(b',');
        Ok(())
    }

    #[inline]
    fn serialize_entry<K: Serialize + ?Sized, V: Serialize + ?Sized>(&mut self, key: &K, value: &V) -> Result {
        self.serialize_key(key)?;
        self.serialize_value(value)
    }

    #[inline]
    fn end(self) -> Result {
        self.close(b'}')
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_writes_what_serde_json_does() {
        let ascii = String::from_iter('\0'..='~');
        let value = serde_json::json!({"a": [], "b,": {}, &ascii: [u64::MAX, -1, 0.5, null, true, ",", "é", [[","], {"c": 0}]]});
        let mut out = Vec::new();
        super::write(&mut out, &value).unwrap();
        assert_eq!(String::from_utf8(out).unwrap(), value.to_string());
    }
}
