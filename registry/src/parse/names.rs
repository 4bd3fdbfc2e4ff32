//! What may be a name, and how names are offered in a diagnostic.

use super::diagnostic::{Code, Origin, Problems};

const MOST_LISTED: usize = 24;

/// The message for a name that is not among the `known` revisions.
pub(crate) fn no_revision<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    format!("there is no revision {name}. There are {}", listed(known))
}

/// The first few names to choose from. A file can have thousands, and as many mistakes that would each list them.
pub(crate) fn listed<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let first = Vec::from_iter(names.by_ref().take(MOST_LISTED)).join(", ");
    if names.next().is_some() { first + " and more" } else { first }
}

/// Names reach Rust, C, Lua and JSON, so they keep to what all of those can spell.
pub(crate) fn check_name(name: &str, origin: &Origin, problems: &mut Problems) {
    if !is_name(name, '_') {
        let message = format!("`{name}` is no name: use lower-case letters, digits and single underscores");
        problems.add(Code::Name, origin, message);
    } else if ["self", "super", "crate"].contains(&name) {
        problems.add(Code::Name, origin, format!("Rust cannot use `{name}` as a name"));
    }
}

/// Whether `name` starts with a letter, and is words of lower-case letters and digits with one `separator` between.
pub(crate) fn is_name(name: &str, separator: char) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'));
    name.starts_with(|first: char| first.is_ascii_lowercase()) && name.split(separator).all(is_word)
}
