//! Finds messages in the byte stream by their common headers (RFC 7854 §4.1).

use super::config::Config;
use super::cursor::Cursor;
use super::quirk::Quirk;
use super::report::Fault;

const HEADER_LENGTH: usize = 6;
const LAST_MESSAGE_TYPE: u8 = 6;

/// How many bytes arrive at a time for `Quirk::SplitHeaderLosesFraming`.
const READ_SIZE: usize = 1024;

pub(super) struct Message<'a> {
    pub(super) message_type: u8,
    pub(super) body: &'a [u8],
    /// The offset of the next message.
    pub(super) end: usize,
}

pub(super) fn message_at(session: &[u8], offset: usize, config: Config) -> Result<Message<'_>, Fault> {
    if config.quirk == Quirk::SplitHeaderLosesFraming && offset % READ_SIZE + HEADER_LENGTH > READ_SIZE {
        return Err(Fault::Fatal("the common header is incomplete"));
    }
    let mut cursor = Cursor::new(session.get(offset..).unwrap_or_default());
    if cursor.u8()? != config.version {
        return Err(Fault::Malformed("the version is not that of the session"));
    }
    let mut length = cursor.u32()? as usize;
    if config.quirk == Quirk::MessageLength16Bits {
        length &= 0xffff;
    }
    let message_type = cursor.u8()?;
    let body_length = length.checked_sub(HEADER_LENGTH).ok_or(Fault::Malformed("the length is below 6"))?;
    Ok(Message { message_type, body: cursor.take(body_length)?, end: offset + length })
}

/// Finds the next offset that looks like the start of a message, once framing is lost.
pub(super) fn resynchronize(session: &[u8], lost_at: usize, config: Config) -> Option<usize> {
    (lost_at + 1..session.len()).find(|&offset| looks_like_message(session, offset, config))
}

/// Whether a message of a known type is at the offset, with the right version or the session's end after it.
fn looks_like_message(session: &[u8], offset: usize, config: Config) -> bool {
    let Ok(message) = message_at(session, offset, config) else { return false };
    let next_version = session.get(message.end);
    message.message_type <= LAST_MESSAGE_TYPE && next_version.is_none_or(|version| *version == config.version)
}
