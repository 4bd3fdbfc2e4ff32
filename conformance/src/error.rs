//! Why a command could not run.

use std::fmt::Display;
use std::io;

/// Why something could not be done. Faults in a feed are not errors: they are results.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A YAML file is wrong. The text shows the line, and is safe to print.
    #[error("{0}")]
    Yaml(String),
    /// Anything else, with its place and cause.
    #[error("{0}")]
    Other(String),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl From<bmp_registry::Diagnostics> for Error {
    fn from(errors: bmp_registry::Diagnostics) -> Self {
        Self::Yaml(errors.to_string())
    }
}

impl From<Box<bmp_registry::Diagnostic>> for Error {
    fn from(error: Box<bmp_registry::Diagnostic>) -> Self {
        Self::Yaml(error.to_string())
    }
}

impl From<bmp_registry::Diagnostic> for Error {
    fn from(error: bmp_registry::Diagnostic) -> Self {
        Self::Yaml(error.to_string())
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Io(error.into())
    }
}

impl From<bmp::BuildError> for Error {
    fn from(error: bmp::BuildError) -> Self {
        Self::Other(error.to_string())
    }
}

/// An [`Error::Other`], from the arguments of `format!`.
macro_rules! fail {
    ($($arguments:tt)*) => { $crate::error::Error::Other(format!($($arguments)*)) };
}
pub(crate) use fail;

pub(crate) trait Context<T> {
    /// Puts the place or the task in front of an error.
    fn context(self, place: impl Display) -> Result<T>;
}

impl<T, E: Display> Context<T> for Result<T, E> {
    fn context(self, place: impl Display) -> Result<T> {
        self.map_err(|cause| fail!("{place}: {cause}"))
    }
}
