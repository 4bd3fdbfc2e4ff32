//! A revision's numbers, and the model's TLVs spelled in them.

use bmp_registry::{Entry, Registry, Revision};
use serde_json::{Value, json};

use super::routes::Tlv;
use crate::stream::hex;
use crate::suite::demand::UNSTATED;

#[derive(Clone, Copy)]
pub(super) struct Numbers<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
}

/// A TLV as one revision has it.
pub(super) struct Spelled {
    pub(super) code: u32,
    /// The PEN, if it has one, and the value, in wire notation.
    pub(super) value: String,
    /// How events show it.
    pub(super) shown: Value,
}

/// What some TLVs say of the message that they are in.
pub(super) struct Surroundings<'s> {
    /// Its position in the session.
    pub(super) message: u64,
    /// The names of the flags in its per-peer header.
    pub(super) flags: &'s [&'static str],
}

impl<'a> Numbers<'a> {
    /// The number of an entry that no station could doubt.
    pub(super) fn settled(&self, table: &str, name: &str) -> Option<(u32, &'a Entry)> {
        let mut entries = self.revision.tables.get(table)?.numbered();
        entries.find(|(_, entry)| entry.name == name && !entry.provisional && entry.pen.is_none())
    }

    pub(super) fn code(&self, table: &str, name: &str) -> Option<u32> {
        self.settled(table, name).map(|(code, _)| code)
    }

    /// The byte in which these flags are set.
    pub(super) fn flags(&self, table: &str, names: &[&str]) -> Option<u8> {
        names.iter().try_fold(0, |byte, name| Some(byte | 0x80u8.checked_shr(self.code(table, name)?)?))
    }

    /// The TLV of this name, unless the revision lacks it or has given it another layout.
    pub(super) fn named(&self, table: &str, name: &str, value: String, shown: Value) -> Option<Spelled> {
        let (code, _) = self.settled(table, name).filter(|(_, entry)| entry.layout == name)?;
        Some(Spelled { code, value, shown: json!({"type": name, "value": shown}) })
    }

    pub(super) fn spell(&self, table: &str, tlv: &Tlv, around: &Surroundings<'_>) -> Option<Spelled> {
        match tlv {
            Tlv::Text(name, text) => self.named(table, name, format!("\"{text}\""), json!(text)),
            Tlv::Timestamp { kind, seconds, microseconds } => {
                let value = format!("{:02x} {seconds:08x} {microseconds:08x}", self.code("timestamp_type", kind)?);
                self.named(
                    table,
                    "timestamp",
                    value,
                    json!({"kind": kind, "seconds": seconds, "microseconds": microseconds}),
                )
            }
            Tlv::SequenceNumber => {
                self.named(table, "sequence_number", format!("{:016x}", around.message), json!(around.message))
            }
            Tlv::ExtendedFlags => {
                let mut names = around.flags.to_vec();
                names.extend(self.code("extended_peer_flags", "extended").map(|_| "extended"));
                let value = format!("{:02x}", self.flags("extended_peer_flags", &names)?);
                self.named(table, "extended_flags", value, json!(names))
            }
            Tlv::Unknown { code, pen, value } => self.unknown(table, (*code).into(), *pen, value),
        }
    }

    fn unknown(&self, table: &str, code: u32, pen: Option<u32>, value: &[u8]) -> Option<Spelled> {
        let must_be_ignored = self.registry.citation("station.unknown-tlv", self.revision)? != UNSTATED;
        let is_taken =
            self.revision.tables.get(table)?.numbered().any(|(taken, entry)| taken == code && entry.pen == pen);
        let enterprise_bit = u32::from(self.revision.features.enterprise_bit);
        let digits = hex::digits(value);
        match pen {
            _ if is_taken || !must_be_ignored => None,
            None => Some(Spelled { code, shown: json!({"type": code, "value": digits}), value: digits }),
            Some(_) if enterprise_bit == 0 => None,
            Some(pen) => Some(Spelled {
                code: code | enterprise_bit,
                value: format!("{pen:08x} {digits}"),
                shown: json!({"type": code, "pen": pen, "value": digits}),
            }),
        }
    }

    /// TLVs that have no Index, in wire notation and as events show them.
    pub(super) fn plain_tlvs(&self, table: &str, tlvs: &[Tlv]) -> (String, Vec<Value>) {
        let around = Surroundings { message: 0, flags: &[] };
        let spelled = tlvs.iter().filter_map(|tlv| self.spell(table, tlv, &around));
        spelled.map(|tlv| (format!("{:04x} len2( {} ) ", tlv.code, tlv.value), tlv.shown)).unzip()
    }
}
