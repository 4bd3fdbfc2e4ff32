//! Keeps JSON from steering a terminal.

/// JSON with the control characters escaped that JSON itself allows and a terminal would obey.
pub(crate) fn escape_controls(json: &[u8]) -> std::borrow::Cow<'_, [u8]> {
    if json.is_ascii() && !json.contains(&0x7f) {
        return json.into();
    }
    let mut safe = String::with_capacity(json.len());
    for character in String::from_utf8_lossy(json).chars() {
        match character {
            '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                safe += &format!("\\u{:04x}", character as u32)
            }
            _ => safe.push(character),
        }
    }
    safe.into_bytes().into()
}
