//! A message of a type that an extension adds. All that is known of it is in the registry.

use bmp::{Extension, FieldValue, Message};

use super::excuse::Excuse;
use super::judge::Judge;
use super::peers::KnownPeer;
use super::spans::PEER_TYPE;
use super::{faults, header, timestamps, tlv_order, tlvs};

pub(super) fn check(judge: &mut Judge<'_, '_>, extension: &Extension<'_>, message: &Message<'_>) {
    let Some(entry) = judge.catalog.entry(judge.revision, "message_type", extension.spec().name) else { return };
    check_peer_headers(judge, extension, message);
    judge.excusing(unknown_tag_excuse(extension), |judge| {
        faults::check(judge, message, &mut KnownPeer::default());
        tlv_order::check(judge, message);
        timestamps::check_tlvs(judge, message);
    });
    tlvs::check_body(judge, entry, extension.fields());
}

/// An extension may put a per-peer header anywhere among its fields.
fn check_peer_headers(judge: &mut Judge<'_, '_>, extension: &Extension<'_>, message: &Message<'_>) {
    for (_, value, span) in extension.fields().with_spans() {
        if let FieldValue::Peer(peer, _) = value {
            judge.shifted(span.start - PEER_TYPE.start, |judge| header::check_in_extension(judge, &peer, message));
        }
    }
}

/// What follows a tag that nobody has described may have any form.
fn unknown_tag_excuse(extension: &Extension<'_>) -> Option<Excuse> {
    let has_unknown_tag =
        extension.fields().any(|(field, value)| field.slot.is_some() && matches!(value, FieldValue::Code(_, None)));
    has_unknown_tag.then_some(Excuse::note("a code that decides the message's form is unknown"))
}
