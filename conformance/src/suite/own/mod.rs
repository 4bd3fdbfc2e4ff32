//! Runs a case against our own codec and rules, in both directions.

mod codec;
mod decoder;
mod findings;
mod rebuild;
mod replay;

pub(crate) use codec::OwnCodec;
pub(super) use decoder::families;
pub(crate) use findings::check;
pub(super) use findings::{ORDER_RULES, REVISION_RULE};
pub(super) use replay::replay;
