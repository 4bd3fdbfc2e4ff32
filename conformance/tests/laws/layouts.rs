//! What is read by a layout as data is what the Rust types and the codec's own readers read.

use std::cell::OnceCell;

use arbitrary::Unstructured;
use bmp::__private::{Value, Visitor};
use bmp::schema::MessageSpec;
use bmp::{Decode, Encode, Encoder, FieldValue, Frame, Message, Revision, Session, TlvValue, revisions};

/// A message that the codec's own reader finds sound fits the layout of its type, with the same peer and TLVs.
pub fn layouts_agree_with_readers(mut bytes: &[u8], choice: u8) {
    let revision = revisions::ALL[usize::from(choice) % revisions::ALL.len()];
    let mut session = Session::new(revision);
    while let Ok(Some(frame)) = Frame::split(&mut bytes) {
        let Ok(message) = session.decode(frame) else { continue };
        let mut is_sound = !matches!(message, Message::Unknown(..));
        message.for_each_fault(|_| is_sound = false);
        if !is_sound {
            continue;
        }
        let fields = frame.fields(message.revision()).unwrap().unwrap_or_else(|error| panic!("{error}: {message:?}"));
        let mut peer = None;
        let mut tlvs = Vec::new();
        for (field, value) in fields {
            match value {
                FieldValue::Peer(it, _) if field.of_message => peer = Some(it.header()),
                FieldValue::Tlvs(it) if it.table_name() == message.tlvs().table_name() => {
                    tlvs.extend(it.map(|tlv| tlv.span()))
                }
                _ => {}
            }
        }
        assert_eq!(peer, message.peer().map(|peer| peer.header()));
        assert_eq!(tlvs, Vec::from_iter(message.tlvs().map(|tlv| tlv.span())), "{message:?}");
    }
}

/// A made-up message of an extension decodes to its typed values. Returns its bytes, if the seed made one.
pub fn extensions_decode_to_themselves(seed: &[u8], choice: u8) -> Option<(&'static Revision, Vec<u8>)> {
    let specs = revisions::ALL.iter().flat_map(|&revision| revision.messages.iter().map(move |spec| (revision, spec)));
    let specs = Vec::from_iter(specs.filter(|(_, spec)| spec.code > bmp::code::MessageType::ROUTE_MIRRORING.0));
    let (revision, spec) = specs[usize::from(choice) % specs.len()];
    let built = [OnceCell::new(), OnceCell::new()];
    let mut session = Session::new(revision);
    let mut maker =
        Maker { revision, spec, source: Unstructured::new(seed), session: Some(&mut session), built: &built };
    bmp::value::__visit(spec.layout, &mut maker);
    built.iter().rev().find_map(OnceCell::get).map(|bytes| (revision, bytes.clone()))
}

struct Maker<'a> {
    revision: &'static Revision,
    spec: &'static MessageSpec,
    source: Unstructured<'a>,
    session: Option<&'a mut Session>,
    /// The message with no TLV of its own, and with one.
    built: &'a [OnceCell<Vec<u8>>; 2],
}

impl<'a> Maker<'a> {
    fn fields(&self, position: usize) -> bmp::Fields<'a> {
        let frame = Frame::split(&mut self.built[position].get().unwrap().as_slice()).unwrap().unwrap();
        frame.fields(self.revision).unwrap().unwrap()
    }

    fn own_tlvs(&self, position: usize) -> Option<bmp::Tlvs<'a>> {
        self.fields(position).find_map(|(field, value)| match value {
            FieldValue::Tlvs(tlvs) if field.of_message => Some(tlvs),
            _ => None,
        })
    }
}

impl<'a> Visitor<'a> for Maker<'a> {
    fn body<T: Decode<'a> + Encode + Value<'a>>(&mut self) {
        let Ok(body) = self.source.arbitrary::<T>() else { return };
        let mut encoder = Encoder::new(self.revision);
        if encoder.extension(self.spec.name, &body).finish().is_err() {
            return;
        }
        let bytes = self.built[0].get_or_init(|| encoder.into_bytes());
        let session = self.session.take().unwrap();
        let Ok(Message::Extension(read)) = session.decode(Frame::split(&mut bytes.as_slice()).unwrap().unwrap()) else {
            panic!("{body:?} does not decode")
        };
        assert_eq!(read.parse::<T>(), Ok(body));
        self.own_tlvs(0).inspect(|tlvs| bmp::value::__visit(tlvs.table_name(), self));
    }

    fn tlvs<T: TlvValue<'a> + Value<'a>>(&mut self) {
        let Ok(value) = self.source.arbitrary::<T>() else { return };
        let mut encoder = Encoder::new(self.revision);
        let body = &self.built[0].get().unwrap()[Frame::HEADER_LEN..];
        if !matches!(value.id(), bmp::TlvId::Named(_))
            || encoder.extension(self.spec.name, &body).tlv(&value).finish().is_err()
        {
            return;
        }
        self.built[1].get_or_init(|| encoder.into_bytes());
        assert_eq!(self.own_tlvs(1).unwrap().next().unwrap().get::<T>(), Some(Ok(value)));
    }
}
