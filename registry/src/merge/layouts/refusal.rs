//! Why a field is refused.

use crate::parse::diagnostic::Code;

pub(super) struct Refusal {
    pub(super) code: Code,
    /// The key at fault, or `None` if the field as a whole is.
    pub(super) key: Option<&'static str>,
    pub(super) message: String,
}

impl Refusal {
    pub(super) fn of_field(code: Code, message: impl Into<String>) -> Self {
        Self { code, key: None, message: message.into() }
    }

    pub(super) fn of_key(code: Code, key: &'static str, message: impl Into<String>) -> Self {
        Self { code, key: Some(key), message: message.into() }
    }
}
