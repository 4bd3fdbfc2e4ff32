//! The messages of extensions decode to the generated types that they were built from.

use std::cell::OnceCell;

use arbitrary::Unstructured;
use bmp::__private::{Value, Visitor};
use bmp::code::MessageType;
use bmp::schema::MessageSpec;
use bmp::{Decode, Encode, Encoder, FieldValue, Frame, Message, Revision, Session, TlvId, TlvValue, Tlvs, revisions};

/// A made-up message of an extension decodes to its typed values. Returns its bytes, if the seed made one.
pub fn extensions_decode_to_themselves(seed: &[u8], choice: u8) -> Option<(&'static Revision, Vec<u8>)> {
    let specs = extension_messages();
    let (revision, spec) = specs[usize::from(choice) % specs.len()];
    let built = Built::default();
    let mut session = Session::new(revision);
    let mut maker =
        Maker { revision, spec, source: Unstructured::new(seed), session: Some(&mut session), built: &built };
    bmp::value::__visit(spec.layout, &mut maker);
    let bytes = built.with_tlv.get().or(built.without_tlv.get())?;
    Some((revision, bytes.clone()))
}

/// Each revision's message types beyond the seven standard ones.
fn extension_messages() -> Vec<(&'static Revision, &'static MessageSpec)> {
    let mut specs = Vec::new();
    for &revision in revisions::ALL.iter() {
        for spec in revision.messages.iter().filter(|spec| spec.code > MessageType::ROUTE_MIRRORING.0) {
            specs.push((revision, spec));
        }
    }
    specs
}

/// The bytes of the made-up message. They are kept outside the [`Maker`], because decoded values borrow them for as
/// long as it lives.
#[derive(Default)]
struct Built {
    without_tlv: OnceCell<Vec<u8>>,
    with_tlv: OnceCell<Vec<u8>>,
}

/// Makes up a message. The generated code calls it with the type of the body, and then with the type of the TLVs.
struct Maker<'a> {
    revision: &'static Revision,
    spec: &'static MessageSpec,
    source: Unstructured<'a>,
    /// It is taken when the body is decoded, since the decoded message borrows it.
    session: Option<&'a mut Session>,
    built: &'a Built,
}

impl<'a> Maker<'a> {
    /// The TLVs of the message itself, if its layout has any.
    fn own_tlvs(&self, mut bytes: &'a [u8]) -> Option<Tlvs<'a>> {
        let frame = Frame::split(&mut bytes).unwrap().unwrap();
        let mut fields = frame.fields(self.revision).unwrap().unwrap();
        fields.find_map(|(field, value)| match value {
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
        let bytes = self.built.without_tlv.get_or_init(|| encoder.into_bytes());
        let frame = Frame::split(&mut bytes.as_slice()).unwrap().unwrap();
        let session = self.session.take().unwrap();
        let Ok(Message::Extension(decoded)) = session.decode(frame) else { panic!("{body:?} does not decode") };
        assert_eq!(decoded.parse::<T>(), Ok(body));
        if let Some(tlvs) = self.own_tlvs(bytes) {
            bmp::value::__visit(tlvs.table_name(), self);
        }
    }

    fn tlvs<T: TlvValue<'a> + Value<'a>>(&mut self) {
        let Ok(value) = self.source.arbitrary::<T>() else { return };
        if !matches!(value.id(), TlvId::Named(_)) {
            return;
        }
        let body = &self.built.without_tlv.get().unwrap()[Frame::HEADER_LEN..];
        let mut encoder = Encoder::new(self.revision);
        if encoder.extension(self.spec.name, &body).tlv(&value).finish().is_err() {
            return;
        }
        let bytes = self.built.with_tlv.get_or_init(|| encoder.into_bytes());
        let decoded = self.own_tlvs(bytes).unwrap().next().unwrap();
        assert_eq!(decoded.get::<T>(), Some(Ok(value)));
    }
}
