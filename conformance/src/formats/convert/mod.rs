//! Rewrites sessions in another revision, and counts whatever that cannot carry.

mod claims;
mod converter;
mod groups;
mod losses;
mod monitoring;
mod stateless;
mod tlvs;
mod values;
mod verify;

pub(crate) use converter::Converter;
