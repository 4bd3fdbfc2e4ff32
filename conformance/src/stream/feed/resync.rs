//! Looks for a message among bytes that do not start with one.

use bmp::code::MessageType;
use bmp::{Frame, Message, Peer, Revision, Session, revisions};

/// Longer than a BGP message with room for TLVs. A longer candidate is not worth the wait.
const LONGEST: usize = 1 << 17;
/// Each byte that is passed over pays for trying this many, so a search is linear however many headers there seem to be.
const CREDIT_PER_BYTE: usize = 4;

/// Those of the catalog, since an overlay may have moved the UPDATE or added a message type.
pub(super) type Revisions = &'static [&'static Revision];

pub(super) enum Verdict {
    /// A message starts here.
    Found,
    NotHere,
    /// There is no telling without more bytes.
    Wait,
}

#[derive(Debug)]
pub(super) struct Search {
    revisions: Revisions,
    credit: usize,
}

impl Search {
    pub(super) fn new(revisions: Revisions) -> Self {
        Self { revisions, credit: 2 * LONGEST }
    }

    /// Whether `bytes` start with a message that is sound in some revision.
    pub(super) fn try_at(&mut self, bytes: &[u8]) -> Verdict {
        let length = match bytes.first_chunk().map(|header| plausible_length(header, self.revisions)) {
            None => return Verdict::Wait,
            Some(Some(length)) if length <= LONGEST.min(self.credit) => length,
            Some(_) => return self.pass_over(),
        };
        match Frame::split(&mut { bytes }) {
            Ok(Some(frame)) if is_sound(frame, self.revisions) => Verdict::Found,
            Ok(None) => Verdict::Wait,
            _ => {
                self.credit -= length;
                self.pass_over()
            }
        }
    }

    /// Some bytes were passed over without being tried.
    pub(super) fn pass_over_more(&mut self, bytes: usize) {
        self.credit = self.credit.saturating_add(bytes.saturating_mul(CREDIT_PER_BYTE));
    }

    fn pass_over(&mut self) -> Verdict {
        self.credit = self.credit.saturating_add(CREDIT_PER_BYTE);
        Verdict::NotHere
    }
}

pub(super) fn has_known_type(header: &[u8; Frame::HEADER_LEN], revisions: Revisions) -> bool {
    let [version, .., code] = *header;
    MessageType(code).name_in(revisions::DEFAULT).is_some()
        || revisions.iter().any(|revision| revision.version == version && revision.message(code).is_some())
}

pub(super) fn plausible_length(header: &[u8; Frame::HEADER_LEN], revisions: Revisions) -> Option<usize> {
    Frame::length_in(header).ok().filter(|_| has_known_type(header, revisions))
}

fn is_sound(frame: Frame<'_>, revisions: Revisions) -> bool {
    let is_plain = |peer: Peer<'_>| peer.peer_type().name_in(revisions::DEFAULT).is_some();
    revisions.iter().filter(|revision| revision.version == frame.version()).any(|revision| {
        let mut session = Session::new(revision);
        let Ok(message) = session.decode(frame) else { return false };
        // Zeros read as empty strings, and are everywhere.
        let says_something = || message.tlvs().any(|tlv| tlv.spec().is_some() && !tlv.bytes().is_empty());
        let is_whole = || message.malformation().is_none();
        message.peer().is_none_or(is_plain)
            && match &message {
                // The BGP marker is proof enough, whatever else is wrong.
                Message::RouteMonitoring(monitoring) => monitoring.update().is_ok(),
                Message::PeerUp(_) => true,
                Message::PeerDown(down) => {
                    down.reason.name_in(revision).is_some() && down.trailing().is_empty() && is_whole()
                }
                Message::StatsReport(stats) => stats.statistics().next().is_some() && is_whole(),
                Message::Extension(extension) if message.tlvs().next().is_none() => {
                    extension.trailing().is_empty() && is_whole()
                }
                _ => says_something() && is_whole(),
            }
    })
}
