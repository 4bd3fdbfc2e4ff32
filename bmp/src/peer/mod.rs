//! The per-peer header (RFC 7854 §4.2, RFC 8671 §4, RFC 9069 §5.1, draft-20 §5.6.3).

mod header;
mod key;
mod rib;

pub use header::{Peer, PeerHeader};
pub(crate) use key::PeerBytes;
pub use key::PeerKey;
pub use rib::Rib;
