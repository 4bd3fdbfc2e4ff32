//! What is fixed for a whole session.

use super::quirk::Quirk;

#[derive(Clone, Copy)]
pub(super) struct Config {
    /// The version that every common header should have.
    pub(super) version: u8,
    pub(super) quirk: Quirk,
}

impl Config {
    pub(super) fn is_v4(self) -> bool {
        self.version == 4
    }
}
