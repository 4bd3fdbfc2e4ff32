//! Turns a modelled session into wire notation and expected events, under one revision.

mod events;
mod messages;
mod notation;
mod numbers;
mod open;
mod peer_header;
mod route_tlvs;
mod update;

pub(crate) use messages::render;
