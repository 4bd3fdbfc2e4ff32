//! Where the fields of the common header and the per-peer header are in a message.

use std::ops::Range;

/// For a finding with no bytes to show.
pub(super) const NOWHERE: Range<usize> = 0..0;

pub(super) const VERSION: Range<usize> = 0..1;
pub(super) const MESSAGE_LENGTH: Range<usize> = 1..5;
pub(super) const MESSAGE_TYPE: Range<usize> = 5..6;

pub(super) const PEER_TYPE: Range<usize> = 6..7;
pub(super) const PEER_FLAGS: Range<usize> = 7..8;
pub(super) const PEER_DISTINGUISHER: Range<usize> = 8..16;
pub(super) const PEER_ADDRESS: Range<usize> = 16..32;
/// The Peer AS and the Peer BGP ID.
pub(super) const PEER_IDENTITY: Range<usize> = 32..40;
pub(super) const TIMESTAMP: Range<usize> = 40..48;
pub(super) const PEER_HEADER_END: usize = TIMESTAMP.end;
