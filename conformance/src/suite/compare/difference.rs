//! What a comparison comes to.

#[derive(Debug, PartialEq)]
pub(crate) enum Comparison {
    Same,
    /// The case has a family or the like that the subject does not know.
    Unknown(String),
    /// Nothing is seen to be wrong, but the subject does not report what the case is about.
    Unreported(String),
    Different(Difference),
}

/// The first way in which a subject's events are not the expected ones.
#[derive(Debug, PartialEq)]
pub(crate) struct Difference {
    pub(crate) reason: String,
    /// Its position among the expected events.
    pub(crate) expected_at: usize,
    /// Its position among the subject's events.
    pub(crate) actual_at: usize,
}

impl Difference {
    /// A difference that is at no event in particular.
    pub(crate) fn of_whole_case(reason: String) -> Self {
        Self { reason, expected_at: 0, actual_at: 0 }
    }
}
