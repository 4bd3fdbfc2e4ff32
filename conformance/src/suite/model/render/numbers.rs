//! A revision's numbers, and the model's TLVs encoded with them.

use bmp_registry::{Entry, Registry, Revision};
use serde_json::{Value, json};

use crate::stream::hex;
use crate::suite::demand::UNSTATED;
use crate::suite::model::routes::Tlv;

#[derive(Clone, Copy)]
pub(super) struct Numbers<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
}

/// A TLV as one revision has it.
pub(super) struct EncodedTlv {
    pub(super) code: u32,
    /// The PEN, if it has one, and the value, in wire notation.
    pub(super) value: String,
    /// How events show it.
    pub(super) shown: Value,
}

/// A list of TLVs as one revision has it.
#[derive(Default)]
pub(super) struct EncodedTlvs {
    pub(super) wire: String,
    /// How events show each of them.
    pub(super) shown: Vec<Value>,
}

/// What Sequence Number and Extended Flags TLVs say of the message that they are in.
#[derive(Default)]
pub(super) struct EnclosingMessage<'a> {
    /// Its position in the session.
    pub(super) position: u64,
    /// The names of the flags in its per-peer header.
    pub(super) flags: &'a [&'static str],
}

impl<'a> Numbers<'a> {
    /// Finds an entry and its number. Provisional and enterprise numbers are left out, as stations may not know them.
    fn settled_entry(&self, table: &str, name: &str) -> Option<(u32, &'a Entry)> {
        let mut entries = self.revision.tables.get(table)?.numbered();
        entries.find(|(_, entry)| entry.name == name && !entry.provisional && entry.pen.is_none())
    }

    pub(super) fn code(&self, table: &str, name: &str) -> Option<u32> {
        self.settled_entry(table, name).map(|(code, _)| code)
    }

    /// The byte in which these flags are set.
    pub(super) fn flags(&self, table: &str, names: &[&str]) -> Option<u8> {
        let mut byte = 0;
        for name in names {
            let bit_from_left = self.code(table, name)?;
            byte |= 0x80u8.checked_shr(bit_from_left)?;
        }
        Some(byte)
    }

    /// The TLV of this name, unless the revision lacks it or has given it another layout.
    pub(super) fn named_tlv(&self, table: &str, name: &str, value: String, shown: Value) -> Option<EncodedTlv> {
        let (code, entry) = self.settled_entry(table, name)?;
        if entry.layout != name {
            return None;
        }
        Some(EncodedTlv { code, value, shown: json!({"type": name, "value": shown}) })
    }

    /// Returns `None` for a TLV that is left out under this revision.
    pub(super) fn encode(&self, table: &str, tlv: &Tlv, message: &EnclosingMessage<'_>) -> Option<EncodedTlv> {
        match tlv {
            Tlv::Text(name, text) => self.named_tlv(table, name, format!("\"{text}\""), json!(text)),
            Tlv::Timestamp { kind, seconds, microseconds } => {
                let value = format!("{:02x} {seconds:08x} {microseconds:08x}", self.code("timestamp_type", kind)?);
                let shown = json!({"kind": kind, "seconds": seconds, "microseconds": microseconds});
                self.named_tlv(table, "timestamp", value, shown)
            }
            Tlv::SequenceNumber => {
                let value = format!("{:016x}", message.position);
                self.named_tlv(table, "sequence_number", value, json!(message.position))
            }
            Tlv::ExtendedFlags => self.extended_flags(table, message.flags),
            Tlv::Unknown { code, pen, value } => self.unknown_tlv(table, (*code).into(), *pen, value),
        }
    }

    fn extended_flags(&self, table: &str, header_flags: &[&'static str]) -> Option<EncodedTlv> {
        let mut names = header_flags.to_vec();
        if self.code("extended_peer_flags", "extended").is_some() {
            names.push("extended");
        }
        let value = format!("{:02x}", self.flags("extended_peer_flags", &names)?);
        self.named_tlv(table, "extended_flags", value, json!(names))
    }

    /// An unknown TLV is sent only if its type is free, and the revision tells stations to ignore such TLVs.
    fn unknown_tlv(&self, table: &str, code: u32, pen: Option<u32>, value: &[u8]) -> Option<EncodedTlv> {
        let must_be_ignored = self.registry.citation("station.unknown-tlv", self.revision)? != UNSTATED;
        let mut entries = self.revision.tables.get(table)?.numbered();
        let is_taken = entries.any(|(taken, entry)| taken == code && entry.pen == pen);
        if is_taken || !must_be_ignored {
            return None;
        }

        let digits = hex::digits(value);
        let Some(pen) = pen else {
            return Some(EncodedTlv { code, shown: json!({"type": code, "value": digits}), value: digits });
        };
        let enterprise_bit = u32::from(self.revision.features.enterprise_bit);
        if enterprise_bit == 0 {
            return None;
        }
        Some(EncodedTlv {
            code: code | enterprise_bit,
            value: format!("{pen:08x} {digits}"),
            shown: json!({"type": code, "pen": pen, "value": digits}),
        })
    }

    /// Encodes the TLVs of a message in which they have no Index.
    pub(super) fn unindexed_tlvs(&self, table: &str, tlvs: &[Tlv]) -> EncodedTlvs {
        let mut list = EncodedTlvs::default();
        for tlv in tlvs {
            if let Some(encoded) = self.encode(table, tlv, &EnclosingMessage::default()) {
                list.wire += &format!("{:04x} len2( {} ) ", encoded.code, encoded.value);
                list.shown.push(encoded.shown);
            }
        }
        list
    }
}
