//! A codec for the BGP Monitoring Protocol: version 3, and every revision of the version 4 draft.
//!
//! It does no I/O, copies nothing and loses nothing. A [`Framer`] cuts a stream into [`Frame`]s, a
//! [`Session`] reads each as a [`Message`] that borrows its bytes, and an [`Encoder`] builds them.
//! Every number comes from a YAML registry, by way of a [`Revision`] that is chosen at run time.
//!
//! ```
//! use bmp::bgp::{AttributeValue, Origin, Prefix};
//! use bmp::value::VrfTableName;
//! use bmp::{Encoder, Framer, Index, Message, PeerHeader, Session};
//!
//! let peer = PeerHeader::new([192, 0, 2, 1], 64500, [192, 0, 2, 1]);
//! let prefix: Prefix = "198.51.100.0/24".parse()?;
//! let mut encoder = Encoder::default(); // draft-20
//! encoder
//!     .route_monitoring(&peer)
//!     .tlv_at(Index::Nlri(1), &VrfTableName { text: "red".into() })
//!     .update(|update| {
//!         update.attribute(AttributeValue::Origin(Origin::IGP)).as_sequence(&[64500]).announce(prefix);
//!     })
//!     .finish()?;
//!
//! let mut framer = Framer::new();
//! let mut session = Session::auto();
//! let mut chunk = encoder.bytes();
//! let frame = framer.next_frame(&mut chunk)?.expect("a whole message");
//! let Message::RouteMonitoring(monitoring) = session.decode(frame)? else { panic!() };
//! let route = monitoring.routes().next().unwrap();
//! assert_eq!(route.prefix(), Some(prefix));
//! let table = monitoring.tlvs_for(&route).find_map(|tlv| tlv.get::<VrfTableName>());
//! assert_eq!(table.unwrap()?.text.to_str(), Some("red"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Decoding reads all that can be read, as a station must. [`Message::for_each_fault`] tells what
//! could not be read, or was not what it was declared to be.
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | `MessageReader`, for any `std::io::Read`. Without it the crate needs only `alloc` |
//! | `serde` | `Serialize` for messages and their parts |
//! | `arbitrary` | `Arbitrary` for the values that messages are built from |
//! | `tokio` | `FrameCodec`, a `tokio-util` codec |

#![no_std]

extern crate alloc;
// The derives name this crate by its path, here as anywhere else.
extern crate self as bmp;
#[cfg(feature = "std")]
extern crate std;

pub mod bgp;
mod build;
pub mod field;
#[cfg(feature = "arbitrary")]
mod fuzzing;
mod io;
#[cfg(feature = "serde")]
mod json;
mod layout;
mod message;
mod peer;
pub mod schema;
mod session;
mod tlv;
mod wire;

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

pub use bmp_derive::{Decode, Encode, TlvValue};
pub use build::{Encoder, MessageBuilder, Statistics};
#[cfg(feature = "std")]
pub use io::MessageReader;
#[cfg(feature = "tokio")]
pub use io::{FrameCodec, OwnedFrame};
pub use layout::{FieldValue, Fields, Items};
pub use message::{
    Endpoints, Extension, Fault, Frame, Message, PeerDown, PeerDownData, PeerUp, RouteMirroring, RouteMonitoring,
    StatsReport,
};
pub use peer::{Peer, PeerHeader, PeerKey, Rib};
pub use schema::Revision;
pub use session::{Detector, Framer, Limits, Session};
pub use tlv::{Flag, Flags, Index, Opaque, Tlv, TlvId, TlvValue, Tlvs};
pub use wire::{BuildError, Cause, Decode, Encode, Error, Hex, List, ListIter, ParseError, Reader, Text};

#[cfg(all(doctest, feature = "std"))]
#[doc = concat!(include_str!("../../README.md"), include_str!("../../docs/library.md"))]
struct SamplesInTheDocs;

/// For `bmpspec` only, which judges peers by the model that they are decoded by. It may change in any release.
#[doc(hidden)]
pub mod __peers {
    pub use crate::layout::{Declaration, declarations};
    pub use crate::session::{
        Arrival, Directions, Identity, Life, Member, Negotiation, Presence, Roster, has_swapped_opens, identity,
        is_unnumbered,
    };
}

/// For the derives only.
#[doc(hidden)]
pub mod __private {
    pub use alloc::vec::Vec;

    pub use crate::field::Counted;
    pub use crate::wire::{Hole, Packer, Scope, Unpacker, check_amount, check_presence};

    /// For tests, which try each generated type without naming it.
    pub trait Visitor<'a> {
        fn tlvs<T: crate::TlvValue<'a> + Value<'a>>(&mut self) {}
        fn body<T: crate::Decode<'a> + crate::Encode + Value<'a>>(&mut self) {}
    }

    pub trait Value<'a>: Copy + PartialEq + core::fmt::Debug + Fuzzable<'a> {}
    impl<'a, T: Copy + PartialEq + core::fmt::Debug + Fuzzable<'a>> Value<'a> for T {}

    #[cfg(feature = "arbitrary")]
    pub use arbitrary::Arbitrary as Fuzzable;
    #[cfg(not(feature = "arbitrary"))]
    pub trait Fuzzable<'a> {}
    #[cfg(not(feature = "arbitrary"))]
    impl<T> Fuzzable<'_> for T {}

    /// Makes up a value whose lengths, tags and conditions agree with each other.
    #[cfg(feature = "arbitrary")]
    pub fn made_up<'a, T: crate::Decode<'a>>(source: &mut arbitrary::Unstructured<'a>) -> arbitrary::Result<T> {
        let mut seed = crate::Reader::new(source.peek_bytes(source.len()).unwrap_or_default());
        let value = seed.read_in(Scope { is_seed: true, ..Scope::NONE }, "");
        source.bytes(seed.offset())?;
        value.map_err(|_| arbitrary::Error::NotEnoughData)
    }

    /// The size of a struct whose fields have these sizes, if each of them is fixed.
    pub const fn total_size(sizes: &[Option<usize>]) -> Option<usize> {
        match sizes {
            [] => Some(0),
            [Some(first), rest @ ..] => match total_size(rest) {
                Some(rest) => Some(*first + rest),
                None => None,
            },
            [None, ..] => None,
        }
    }

    /// The error for an optional field that is there while the one before it is not.
    pub const fn gap(field: &'static str) -> crate::BuildError {
        crate::BuildError::Invalid { field, reason: "needs the optional field before it" }
    }
}
