//! Keeps JSON from steering a terminal.

use std::borrow::Cow;

/// JSON with the control characters escaped that JSON itself allows and a terminal would obey.
pub(crate) fn escape_controls(json: &[u8]) -> Cow<'_, [u8]> {
    if json.is_ascii() && !json.contains(&0x7f) {
        return json.into();
    }
    let mut safe = String::with_capacity(json.len());
    for character in String::from_utf8_lossy(json).chars() {
        if steers_terminal(character) {
            safe += &format!("\\u{:04x}", character as u32);
        } else {
            safe.push(character);
        }
    }
    safe.into_bytes().into()
}

/// DEL, the C1 controls, the separators of lines and paragraphs, and the controls of text direction.
fn steers_terminal(character: char) -> bool {
    matches!(character, '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
