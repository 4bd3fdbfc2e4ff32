//! `bmpspec registry`.

mod check;
mod commands;
mod show;

pub(super) use check::{CheckOptions, check_files};
pub(super) use commands::run;
