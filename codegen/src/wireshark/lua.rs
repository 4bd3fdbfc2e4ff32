//! Lua's literals.

use bmp_registry::printable;

/// A table with these items, each of which may have a key.
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("{{{}}}", Vec::from_iter(items).join(", "))
}

/// A string in which nothing but letters, digits and plain punctuation stands for itself.
pub(super) fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for byte in printable(text).bytes() {
        if byte.is_ascii_alphanumeric() || b" _.,/-+:()".contains(&byte) {
            quoted.push(char::from(byte));
        } else {
            quoted += &format!("\\{byte:03}");
        }
    }
    quoted.push('"');
    quoted
}
