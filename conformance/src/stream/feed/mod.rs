//! Turns byte streams into sessions of decoded messages, for a [`Sink`] to print, convert or judge.

mod reading;
mod resync;
mod sessions;
mod sink;
mod splitter;
mod stamps;
mod unread;

pub(crate) use reading::Choice;
pub(crate) use sessions::{Feed, Outcome};
pub(crate) use sink::{Break, Item, Place, Reading, Sink};
