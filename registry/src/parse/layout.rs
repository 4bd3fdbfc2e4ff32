//! Layouts as they are written. The comments here are also the JSON Schema's descriptions.

use std::fmt;

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{self, Deserializer, MapAccess, Visitor};

use super::expression::Expression;

file_types! {
    /// The fields of a TLV's value, of a record inside one, or of a message after its common header.
    pub(crate) struct LayoutDefinition {
        /// What it says.
        pub(crate) title: Option<String>,
        /// Where it is defined.
        pub(crate) spec: Option<String>,
        /// The fields, in wire order.
        pub(crate) fields: Vec<FieldDefinition>,
    }

    /// One field of a layout, or one case of a union.
    #[derive(Default)]
    pub(crate) struct FieldDefinition {
        /// Its name in Rust and JSON. A case has none.
        pub(crate) name: Option<String>,
        /// A built-in type such as `u8`, `utf8` or `prefix`, a table, or a layout. A union has `switch` in its place.
        pub(crate) r#type: Option<String>,
        /// What it says.
        pub(crate) title: Option<String>,
        /// The bytes of one `bytes` or text. Or the earlier field that gives the bytes of this whole field, as in
        /// `length`, `length - 4` or `words * 4`.
        pub(crate) size: Option<Word>,
        /// It is a list of this many items: a number, or an earlier field.
        pub(crate) count: Option<Word>,
        /// The value may end before this field.
        #[serde(default)]
        pub(crate) optional: bool,
        /// It is a list that runs to the end of its `size`, or of the value.
        #[serde(default)]
        pub(crate) repeated: bool,
        /// It is there only if this holds of earlier fields, as in `kind == routing` or `flags.has_label`.
        pub(crate) when: Option<Expression>,
        /// The addresses and prefixes in it are IPv6 if this holds of earlier fields, and IPv4 if not.
        pub(crate) ipv6_if: Option<Expression>,
        /// This number is the length of its whole record, or of the rest of that.
        pub(crate) length_of: Option<Extent>,
        /// The earlier field whose value chooses among `cases`.
        pub(crate) switch: Option<String>,
        /// For each value of that field, by name or number, a type or a field with no name. `otherwise` is for the
        /// rest, which are `bytes` without it.
        #[serde(default)]
        pub(crate) cases: IndexMap<String, Case>,
        /// The table of a `peer_header`'s flags, if it has flags of its own.
        pub(crate) flags: Option<String>,
        /// The least that a number may be.
        pub(crate) min: Option<u64>,
        /// The most that a number may be.
        pub(crate) max: Option<u64>,
        /// The only numbers or codes that it may be.
        #[serde(default)]
        pub(crate) values: Vec<Word>,
        /// In a TLV with the role `parsing`, what this number says: a meaning, or a map of meanings to conditions.
        pub(crate) means: Option<Meanings>,
    }

    /// What a length covers.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Extent {
        /// All of its layout, itself included.
        Record,
        /// The fields after it.
        Rest,
    }

    /// What a number in a Stateless Parsing TLV says of the UPDATE.
    #[derive(Copy, Eq, Hash)]
    #[non_exhaustive]
    pub enum Meaning {
        /// The rest is about this AFI. With none, it is about all families.
        Afi,
        /// The rest is about this SAFI.
        Safi,
        /// Unless it is 0, NLRIs have path IDs.
        PathIds,
        /// The router's ADD-PATH mode: 1 to receive, 2 to send, 3 for both.
        AddPathMode,
        /// Unless it is 0, NLRIs may have several labels.
        LabelStacks,
        /// The most labels that an NLRI may have.
        LabelCount,
        /// AS numbers have 4 bytes, or 2 if it is 0.
        FourOctetAs,
    }
}

/// A number or a name, as its text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Word(pub(crate) String);

/// A case of a union: a type's name, or a field with no name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Case(pub(crate) FieldDefinition);

/// Each meaning of a number, with the condition that it has that meaning under.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Meanings(pub(crate) Vec<(Meaning, Option<Expression>)>);

// These three are read by hand, because an untagged enum would lose the line of a mistake.

impl<'de> Deserialize<'de> for Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Word(String::new()))
    }
}

impl Visitor<'_> for Word {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number that is not negative, or a name")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Self, E> {
        Ok(Self(number.to_string()))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self, E> {
        Ok(Self(text.into()))
    }
}

impl<'de> Deserialize<'de> for Case {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Case(FieldDefinition::default()))
    }
}

impl<'de> Visitor<'de> for Case {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a type, `nothing`, or a field with no name")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Self, E> {
        Ok(Self(FieldDefinition { r#type: Some(name.into()), ..self.0 }))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self, A::Error> {
        FieldDefinition::deserialize(MapAccessDeserializer::new(map)).map(Self)
    }
}

impl<'de> Deserialize<'de> for Meanings {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Meanings(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Meanings {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a meaning such as `path_ids`, or a map of meanings to conditions")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Self, E> {
        let meaning = Meaning::deserialize(StrDeserializer::<E>::new(name))?;
        Ok(Self(vec![(meaning, None)]))
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

#[cfg(feature = "schema")]
mod schemas {
    use std::borrow::Cow;

    use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

    use super::{Case, FieldDefinition, Meaning, Meanings, Word};

    impl JsonSchema for Word {
        fn schema_name() -> Cow<'static, str> {
            "Word".into()
        }

        fn json_schema(_: &mut SchemaGenerator) -> Schema {
            json_schema!({"oneOf": [{"type": "integer", "minimum": 0}, {"type": "string"}]})
        }
    }

    impl JsonSchema for Case {
        fn schema_name() -> Cow<'static, str> {
            "Case".into()
        }

        fn json_schema(generator: &mut SchemaGenerator) -> Schema {
            json_schema!({"oneOf": [{"type": "string"}, generator.subschema_for::<FieldDefinition>()]})
        }
    }

    impl JsonSchema for Meanings {
        fn schema_name() -> Cow<'static, str> {
            "Meanings".into()
        }

        fn json_schema(generator: &mut SchemaGenerator) -> Schema {
            let meaning = generator.subschema_for::<Meaning>();
            let map =
                json_schema!({"type": "object", "propertyNames": meaning, "additionalProperties": {"type": "string"}});
            json_schema!({"oneOf": [meaning, map]})
        }
    }
}
