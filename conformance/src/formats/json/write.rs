//! `--format json`: the codec's own form of a message, with its place.

use bmp::Message;
use serde::Serialize;

use super::serializer;
use crate::error::Result;
use crate::stream::feed::{Item, Place};

/// The version of this format.
pub(crate) const FORMAT: u8 = 1;

#[derive(Serialize)]
struct Line<'a, T> {
    format: u8,
    session: usize,
    offset: u64,
    #[serde(flatten)]
    message: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

pub(crate) fn write(out: &mut Vec<u8>, item: &Item<'_, '_>, error: Option<&str>) -> Result<()> {
    let Place { session, offset, .. } = item.place;
    let written = match item.decoded {
        Ok(message) => serializer::write(out, &Line { format: FORMAT, session, offset, message, error }),
        // With its fixed fields unreadable, a message is no better understood than one of an unknown type.
        Err(_) => {
            let message = Message::Unknown(item.frame, item.revision);
            serializer::write(out, &Line { format: FORMAT, session, offset, message, error })
        }
    };
    Ok(written?)
}
