//! The revision and the bound that a message is written under.

use bmp::Revision;

use crate::error::{Result, fail};
use crate::limits::past;

/// What a message is written in, and how long it may get.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) revision: &'static Revision,
    pub(super) longest: usize,
    /// The family that a flag gives to the addresses here, if that is known.
    pub(super) is_ipv6: Option<bool>,
}

impl Target {
    pub(super) fn check_length(self, length: usize) -> Result<()> {
        if length > self.longest {
            return Err(fail!("the message is {}", past("message-bytes", self.longest)));
        }
        Ok(())
    }
}
