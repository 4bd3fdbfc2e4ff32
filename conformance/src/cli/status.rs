//! How a command that could run has ended.

#[derive(Clone, Copy)]
pub(super) enum Status {
    /// All is well.
    Passed,
    /// A case failed, or the input is at fault.
    Failed,
}

impl Status {
    pub(super) fn passed_if(all_is_well: bool) -> Self {
        if all_is_well { Self::Passed } else { Self::Failed }
    }
}
