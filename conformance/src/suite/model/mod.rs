//! Valid sessions as data, from which both the bytes and the expected events follow. Neither passes through the codec.
//!
//! Comments cite the numbered readings of `docs/readings.md`.

mod crossed;
mod half_withdrawn;
mod look_alikes;
mod random;
mod recipe;
mod render;
mod routes;
mod session;
mod shrink;
mod sizes;

pub(super) use crossed::crossed;
pub(super) use half_withdrawn::half_withdrawn;
pub(super) use look_alikes::look_alikes;
pub(crate) use random::Draw;
pub(super) use recipe::Recipe;
pub(super) use render::render;
pub(crate) use session::Session;
pub(crate) use shrink::shrink;
pub(super) use sizes::sizes;
