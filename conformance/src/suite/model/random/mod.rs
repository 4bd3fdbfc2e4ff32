//! Seeded sessions. All are valid, and mean the same under every defensible reading.
//!
//! A seed must always give the same session, so the number and the order of the draws from the dice must not change.
//! That includes the draws in struct literals, whose fields are evaluated in the order in which they are written.

mod attributes;
mod dice;
mod draw;
mod peers;
mod steps;
mod tlvs;
mod updates;
mod values;

pub(crate) use draw::Draw;
