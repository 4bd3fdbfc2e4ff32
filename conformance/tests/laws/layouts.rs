//! A layout, read as data, gives what the codec's own readers give.

use bmp::{FieldValue, Frame, Message, Session};

use super::common::choose_revision;

/// A message that the codec's own reader finds sound fits the layout of its type, with the same peer and TLVs.
pub fn layouts_agree_with_readers(mut bytes: &[u8], choice: u8) {
    let mut session = Session::new(choose_revision(choice));
    while let Ok(Some(frame)) = Frame::split(&mut bytes) {
        if let Ok(message) = session.decode(frame)
            && is_sound(&message)
        {
            assert_fits_its_layout(frame, &message);
        }
    }
}

fn is_sound(message: &Message<'_>) -> bool {
    let mut has_fault = false;
    message.for_each_fault(|_| has_fault = true);
    !has_fault && !matches!(message, Message::Unknown(..))
}

fn assert_fits_its_layout(frame: Frame<'_>, message: &Message<'_>) {
    let fields = frame.fields(message.revision()).unwrap().unwrap_or_else(|error| panic!("{error}: {message:?}"));
    let mut peer_header = None;
    let mut tlv_spans = Vec::new();
    for (field, value) in fields {
        match value {
            FieldValue::Peer(peer, _) if field.of_message => peer_header = Some(peer.header()),
            FieldValue::Tlvs(tlvs) if tlvs.table_name() == message.tlvs().table_name() => {
                tlv_spans.extend(tlvs.map(|tlv| tlv.span()));
            }
            _ => {}
        }
    }
    assert_eq!(peer_header, message.peer().map(|peer| peer.header()));
    assert_eq!(tlv_spans, Vec::from_iter(message.tlvs().map(|tlv| tlv.span())), "{message:?}");
}
