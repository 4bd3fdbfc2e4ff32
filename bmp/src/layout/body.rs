//! All that follows a message's common header, read by the layout of its type.

use super::fields::{FieldValue, Fields};
use super::walk::{Setting, Walk};
use crate::peer::Peer;
use crate::schema::{MessageSpec, Revision};
use crate::tlv::Tlvs;
use crate::wire::{Error, Inherited, Reader};

/// A body that fits its layout, with the parts that the codec itself acts on.
pub(crate) struct Body<'a> {
    pub(crate) peer: Option<Peer<'a>>,
    pub(crate) tlvs: Option<Tlvs<'a>>,
    /// The first field that is a BGP message.
    pub(crate) pdu: Option<Reader<'a>>,
    /// What follows the last field.
    pub(crate) trailing: Reader<'a>,
}

impl<'a> Body<'a> {
    pub(crate) fn read(
        spec: &'static MessageSpec,
        bytes: Reader<'a>,
        revision: &'static Revision,
    ) -> Result<Self, Error> {
        let Fields(mut walk) = Self::fields(spec, bytes, revision);
        let mut body = Self { peer: None, tlvs: None, pdu: None, trailing: Reader::default() };
        while let Some(part) = walk.next()? {
            match FieldValue::of(part) {
                Some(FieldValue::Peer(peer, _)) if part.field.of_message => body.peer = Some(peer),
                Some(FieldValue::Tlvs(tlvs)) if part.field.of_message => body.tlvs = Some(tlvs),
                Some(FieldValue::Pdu(_)) => body.pdu = body.pdu.or(Some(part.bytes)),
                _ => {}
            }
        }
        Ok(Self { trailing: walk.finish(spec.name)?, ..body })
    }

    /// The fields of a body that has been [`read`](Self::read).
    pub(crate) fn fields(spec: &'static MessageSpec, bytes: Reader<'a>, revision: &'static Revision) -> Fields<'a> {
        Fields(Walk::new(spec.fields, bytes, Setting { revision, inherited: Inherited::default() }))
    }
}
