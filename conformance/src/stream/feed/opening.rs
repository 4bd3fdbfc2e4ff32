//! Decides whether a stream starts with a common header, good or bad, and not inside a message or with another
//! protocol.

use bmp::Frame;
use bmp::code::MessageType;
use bmp::revisions::VERSIONS;

use super::resync::{CommonHeader, Revisions, Search, Verdict, has_known_type, holds_message, plausible_length};
use crate::stream::input::Start;

/// This is enough to hold the rest of an ordinary message, and the next.
const LOOK_AHEAD: usize = 1 << 14;

/// Whether more bytes may follow on from those that are being judged.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum More {
    MayFollow,
    NoneFollows,
}

/// The first bytes of a stream, and what else is known of it.
pub(super) struct Opening<'a> {
    /// There is at least one.
    pub(super) bytes: &'a [u8],
    pub(super) more: More,
    pub(super) start: Start,
    pub(super) revisions: Revisions,
    pub(super) longest_message: usize,
}

/// The first six bytes, read as a common header.
struct Header {
    version: u8,
    length: usize,
    message_type: MessageType,
    has_known_version: bool,
    has_known_type: bool,
}

impl Header {
    fn parse(bytes: &CommonHeader, revisions: Revisions) -> Self {
        let [version, length @ .., message_type] = *bytes;
        Self {
            version,
            length: u32::from_be_bytes(length) as usize,
            message_type: MessageType(message_type),
            has_known_version: VERSIONS.contains(&version),
            has_known_type: has_known_type(bytes, revisions),
        }
    }

    fn looks_right(&self) -> bool {
        self.has_known_version && self.has_known_type
    }
}

impl Opening<'_> {
    pub(super) fn judge(&self) -> Verdict {
        let Some(header) = self.bytes.first_chunk() else { return self.judge_partial_header() };
        let header = Header::parse(header, self.revisions);
        if !(Frame::HEADER_LEN..=self.longest_message).contains(&header.length) {
            return self.judge_bad_length(&header);
        }
        if header.looks_right() && (self.start == Start::Connection || self.starts_with_sound_message()) {
            return Verdict::Found;
        }
        if !header.has_known_version && !header.has_known_type {
            return Verdict::NotHere;
        }
        self.judge_by_what_follows(&header)
    }

    fn is_file(&self) -> bool {
        self.start == Start::File
    }

    fn starts_with_sound_message(&self) -> bool {
        matches!(Search::new(self.revisions).try_at(self.bytes), Verdict::Found)
    }

    fn judge_partial_header(&self) -> Verdict {
        match self.more {
            More::MayFollow => Verdict::Wait,
            More::NoneFollows => Verdict::found_if(self.is_file() && VERSIONS.contains(&self.bytes[0])),
        }
    }

    fn judge_bad_length(&self, header: &Header) -> Verdict {
        if !header.looks_right() || !self.is_file() {
            return Verdict::NotHere;
        }
        // Bytes inside a message can look like such a header: a NEXT_HOP, or a type and the zeros after it.
        let is_wild_length = header.length == 0 || header.length >= 1 << 24;
        let may_be_inside_message = is_wild_length && header.message_type != MessageType::INITIATION;
        if !may_be_inside_message {
            return Verdict::Found;
        }
        if self.bytes.len() < LOOK_AHEAD && self.more == More::MayFollow {
            return Verdict::Wait;
        }
        let ahead = &self.bytes[..self.bytes.len().min(LOOK_AHEAD)];
        Verdict::found_if(!holds_message(ahead, self.revisions))
    }

    /// A doubtful header is one if its length leads to another, or to the very end.
    fn judge_by_what_follows(&self, header: &Header) -> Verdict {
        let is_credible = header.looks_right() || self.is_file();
        let after = self.bytes.get(header.length..).unwrap_or_default();
        if let Some(next) = after.first_chunk() {
            let is_plausible = plausible_length(next, self.revisions).is_some();
            let has_same_version = header.version != 0 && next[0] == header.version;
            return Verdict::found_if(is_plausible || (is_credible && has_same_version));
        }
        if self.more == More::MayFollow {
            return Verdict::Wait;
        }
        if self.bytes.len() == header.length {
            return Verdict::found_if(is_credible);
        }
        Verdict::found_if(header.looks_right() && self.is_file() && !holds_message(self.bytes, self.revisions))
    }
}
