//! The order in which rules are listed.

/// Orders citations as a reader would: RFCs before drafts, and §4.9 before §4.10.
pub(crate) fn reading_order(citation: &str) -> (bool, String, Vec<u32>) {
    let (document, section) = citation.split_once(" §").unwrap_or((citation, ""));
    (!document.starts_with("RFC"), document.into(), section.split('.').filter_map(|part| part.parse().ok()).collect())
}
