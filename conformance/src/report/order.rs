//! The order in which rules are listed.

/// A citation, which sorts as a reader would expect: RFCs before drafts, and §4.9 before §4.10.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Citation {
    is_draft: bool,
    pub(super) document: String,
    pub(super) section: Vec<u32>,
}

impl Citation {
    pub(super) fn parse(text: &str) -> Self {
        let (document, section) = text.split_once(" §").unwrap_or((text, ""));
        Self {
            is_draft: !document.starts_with("RFC"),
            document: document.into(),
            section: section.split('.').filter_map(|part| part.parse().ok()).collect(),
        }
    }
}
