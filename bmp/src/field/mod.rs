//! The types of fields that Rust has none for, and how the derives tie a field to earlier ones.
//!
//! | `#[bmp(...)]` on a field | Meaning |
//! |---|---|
//! | `bits = 4` | It is a [`Number`], or [`Computed`], of that many bits |
//! | `size = length`, `size = length - 4`, `size = words * 4` | An earlier [`Computed`] field gives its bytes |
//! | `count = items`, `count = 3` | It is [`Records`] or [`NestedTlvs`] of that many items |
//! | `length_of = record`, `length_of = rest` | This [`Computed`] field is the length of the struct, or of what follows |
//! | `when = "kind == 1"` | This `Option` is there exactly if that holds. Earlier fields are `u64`s in it |
//! | `switch = kind` | It is an enum whose variants have `#[bmp(case = 1)]`. A last one with none takes other values |
//! | `ipv6_if = "flags & 0x80 != 0"` | The family of each `IpAddr`, prefix and padded address in it |
//! | `peer_flags = "table"` | It is a per-peer header, whose V and A flags hold for the fields after it |
//!
//! ```
//! use bmp::field::{Computed, NulText, Records};
//! use bmp::{Decode, Encode, Reader};
//!
//! #[derive(Debug, PartialEq, Decode, Encode)]
//! struct Names<'a> {
//!     #[bmp(bits = 1)]
//!     has_cost: bool,
//!     #[bmp(bits = 7)]
//!     count: Computed,
//!     #[bmp(count = count)]
//!     names: Records<'a, NulText<'a>>,
//!     #[bmp(when = "has_cost != 0")]
//!     cost: Option<u16>,
//! }
//!
//! let names = ["a".into(), "b".into()];
//! let value = Names { has_cost: true, count: Computed, names: Records::new(&names), cost: Some(7) };
//! let bytes = value.to_bytes()?;
//! assert_eq!(bytes, [0x82, b'a', 0, b'b', 0, 0, 7]);
//! assert_eq!(Names::decode(&mut Reader::new(&bytes))?, value);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod address;
mod nested;
mod numbers;
mod records;
mod text;

pub use address::{AnyAddress, PaddedAddress, PaddedPrefix};
pub(crate) use address::{padded, unpadded};
pub use nested::NestedTlvs;
pub use numbers::{Computed, Uint};
#[doc(hidden)]
pub use records::Counted;
pub use records::Records;
pub use text::{FixedText, NulText};

pub use crate::bgp::{BareCapability, PathAttributes};
pub use crate::wire::Number;
