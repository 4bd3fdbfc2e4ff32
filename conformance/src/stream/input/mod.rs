//! Turns input as people have it into byte streams: captures, hex dumps and raw bytes, gzipped or not.

mod capture;
mod detect;
mod dump;
mod live;
mod packet;
mod streams;
mod tcp;

pub(crate) use detect::read;
pub(crate) use live::{Live, address};
pub(crate) use streams::{Contents, Origin, Stamp, Start, Streams};
