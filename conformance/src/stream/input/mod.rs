//! Turns input as people have it into byte streams: captures, OpenBMP records, text, raw bytes and sockets.

mod big_endian;
mod capture;
mod compression;
mod detect;
mod flow;
mod fragments;
mod host_port;
mod link;
mod link_guess;
mod live;
mod openbmp;
mod order;
mod packet;
mod pcap;
mod pipe;
pub(crate) mod recording;
mod signatures;
mod source;
mod streams;
mod tcp;
mod text;
mod tunnel;

pub(crate) use compression::Unpacked;
pub(crate) use detect::Inputs;
pub(crate) use host_port::address;
pub(crate) use live::Live;
pub(crate) use order::first_time;
pub(crate) use pipe::Pipe;
pub(crate) use streams::{Origin, Stamp, Start, Streams, TICK, Trial, Unread};
