//! Looks for a message among bytes that do not start with one.

use bmp::code::MessageType;
use bmp::{Frame, Message, Peer, Revision, Session, revisions};

/// This is more than a BGP message with room for TLVs. A longer candidate is not worth the wait.
const LONGEST: usize = 1 << 17;
/// Each byte that is passed over pays for trying this many, so a search is linear however many headers there seem to
/// be.
const CREDIT_PER_BYTE: usize = 4;

/// The revisions to try. They are those of the catalog, since an overlay may have moved the UPDATE or added a message
/// type.
pub(super) type Revisions = &'static [&'static Revision];

pub(super) type CommonHeader = [u8; Frame::HEADER_LEN];

pub(super) enum Verdict {
    /// A message starts here.
    Found,
    NotHere,
    /// There is no telling without more bytes.
    Wait,
}

impl Verdict {
    pub(super) fn found_if(is_found: bool) -> Self {
        if is_found { Self::Found } else { Self::NotHere }
    }
}

#[derive(Debug)]
pub(super) struct Search {
    revisions: Revisions,
    /// How many more bytes may be decoded in vain.
    credit: usize,
}

impl Search {
    pub(super) fn new(revisions: Revisions) -> Self {
        Self { revisions, credit: 2 * LONGEST }
    }

    /// Whether `bytes` start with a message that is sound in some revision.
    pub(super) fn try_at(&mut self, bytes: &[u8]) -> Verdict {
        let Some(header) = bytes.first_chunk() else { return Verdict::Wait };
        let length = match plausible_length(header, self.revisions) {
            Some(length) if length <= LONGEST.min(self.credit) => length,
            _ => return self.pass_over(),
        };
        let mut input = bytes;
        match Frame::split(&mut input) {
            Ok(Some(frame)) if is_sound(frame, self.revisions) => Verdict::Found,
            Ok(None) => Verdict::Wait,
            _ => {
                self.credit -= length;
                self.pass_over()
            }
        }
    }

    /// Earns the credit for bytes that were passed over without being tried.
    pub(super) fn earn_credit(&mut self, bytes: usize) {
        self.credit = self.credit.saturating_add(bytes.saturating_mul(CREDIT_PER_BYTE));
    }

    fn pass_over(&mut self) -> Verdict {
        self.earn_credit(1);
        Verdict::NotHere
    }
}

pub(super) fn has_known_type(header: &CommonHeader, revisions: Revisions) -> bool {
    let [version, .., code] = *header;
    MessageType(code).name_in(revisions::DEFAULT).is_some()
        || revisions.iter().any(|revision| revision.version == version && revision.message(code).is_some())
}

pub(super) fn plausible_length(header: &CommonHeader, revisions: Revisions) -> Option<usize> {
    let length = Frame::length_in(header).ok()?;
    has_known_type(header, revisions).then_some(length)
}

/// Whether a sound message starts anywhere after the first byte.
pub(super) fn holds_message(bytes: &[u8], revisions: Revisions) -> bool {
    let mut search = Search::new(revisions);
    (1..bytes.len()).any(|start| matches!(search.try_at(&bytes[start..]), Verdict::Found))
}

fn is_sound(frame: Frame<'_>, revisions: Revisions) -> bool {
    revisions.iter().any(|revision| revision.version == frame.version() && is_sound_in(frame, revision))
}

/// Whether a frame has enough that is right for it not to be some other bytes.
fn is_sound_in(frame: Frame<'_>, revision: &'static Revision) -> bool {
    let mut session = Session::new(revision);
    let Ok(message) = session.decode(frame) else { return false };
    if !message.peer().is_none_or(has_known_peer_type) {
        return false;
    }
    let has_content = match &message {
        // The BGP marker is proof enough, whatever else is wrong.
        Message::RouteMonitoring(monitoring) => return monitoring.update().is_ok(),
        Message::PeerUp(_) => return true,
        Message::PeerDown(down) => down.reason.name_in(revision).is_some() && down.trailing().is_empty(),
        Message::StatsReport(stats) => stats.statistics().next().is_some(),
        Message::Extension(extension) if message.tlvs().next().is_none() => extension.trailing().is_empty(),
        // Empty TLVs prove nothing, since zeros read as empty strings and are everywhere.
        _ => message.tlvs().any(|tlv| tlv.spec().is_some() && !tlv.bytes().is_empty()),
    };
    has_content && message.malformation().is_none()
}

fn has_known_peer_type(peer: Peer<'_>) -> bool {
    peer.peer_type().name_in(revisions::DEFAULT).is_some()
}
