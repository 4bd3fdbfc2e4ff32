//! A message of a type that an extension adds. All that is known of it is in the registry.

use bmp::{Extension, FieldValue, Message};

use super::excuse::Excuse;
use super::judge::Judge;
use super::peers::Known;
use super::{faults, header, metadata, order, tlvs};

pub(super) fn check(judge: &mut Judge<'_, '_>, extension: &Extension<'_>, message: &Message<'_>) {
    let Some(entry) = judge.catalog.entry(judge.revision, "message_type", extension.spec().name) else { return };
    // What follows a tag that nobody has described may have any form.
    let has_unknown_tag =
        extension.fields().any(|(field, value)| field.slot.is_some() && matches!(value, FieldValue::Code(_, None)));
    let excuse = Excuse::note("a code that decides the message's form is unknown").filter(|_| has_unknown_tag);
    for (_, value, span) in extension.fields().with_spans() {
        if let FieldValue::Peer(peer, _) = value {
            judge.shifted(span.start - header::TYPE.start, |judge| header::check_of_extension(judge, &peer, message));
        }
    }
    judge.excusing(excuse, |judge| {
        faults::check(judge, message, &mut Known::default());
        order::check(judge, message);
        metadata::check_timestamps(judge, message);
    });
    tlvs::check_body(judge, entry, extension.fields());
}
