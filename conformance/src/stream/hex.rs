//! Hex digits to bytes, and back.

/// The bytes of an even number of hex digits, in either case.
pub(crate) fn parse(digits: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(digits.len() / 2);
    let mut rest = digits.as_bytes();
    while let [high, low, after @ ..] = rest {
        bytes.push(digit_value(*high)? << 4 | digit_value(*low)?);
        rest = after;
    }
    rest.is_empty().then_some(bytes)
}

fn digit_value(character: u8) -> Option<u8> {
    match character {
        b'0'..=b'9' => Some(character - b'0'),
        b'a'..=b'f' => Some(character - b'a' + 10),
        b'A'..=b'F' => Some(character - b'A' + 10),
        _ => None,
    }
}

/// Bytes in hex, with a space between them.
pub(crate) fn spaced(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
}

/// Bytes in hex, with nothing between them.
pub(crate) fn digits(bytes: &[u8]) -> String {
    let mut digits = String::with_capacity(2 * bytes.len());
    for byte in bytes {
        digits.push(digit_for(byte >> 4));
        digits.push(digit_for(byte & 0xf));
    }
    digits
}

fn digit_for(nibble: u8) -> char {
    char::from(b"0123456789abcdef"[usize::from(nibble)])
}
