//! Turns byte streams into sessions of decoded messages, for a [`Sink`] to print, convert or judge.

mod choice;
mod opening;
mod piece;
mod reading;
mod resync;
mod sessions;
mod sink;
mod splitter;
mod stamps;
mod streams;
mod trial;
mod unread;

pub(crate) use choice::Choice;
pub(crate) use sink::{Break, Item, Place, Reading, Sink};
pub(crate) use streams::{Feed, Outcome};
