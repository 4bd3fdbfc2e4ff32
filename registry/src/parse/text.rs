//! Text in any encoding that YAML allows, and text that is safe to print.

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and makes every line end in `\n`.
///
/// The error is the number of the first line that is not valid in the encoding.
pub fn decode_text(bytes: &[u8]) -> Result<String, usize> {
    let mut text = String::with_capacity(bytes.len());
    let is_valid = match Encoding::detect(bytes) {
        Encoding::Utf8 => push_utf8(bytes, &mut text),
        Encoding::Utf16(order) => push_utf16(bytes, order, &mut text),
        Encoding::Utf32(order) => push_utf32(bytes, order, &mut text),
    };
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    if is_valid { Ok(text) } else { Err(text.matches('\n').count() + 1) }
}

enum Encoding {
    Utf8,
    Utf16(ByteOrder),
    Utf32(ByteOrder),
}

#[derive(Clone, Copy)]
enum ByteOrder {
    BigEndian,
    LittleEndian,
}

impl Encoding {
    /// With no byte-order mark, the zeros around a first ASCII character give the encoding away (YAML 1.2 §5.2).
    fn detect(bytes: &[u8]) -> Self {
        match bytes {
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => Self::Utf32(ByteOrder::BigEndian),
            [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => Self::Utf32(ByteOrder::LittleEndian),
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Self::Utf16(ByteOrder::BigEndian),
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Self::Utf16(ByteOrder::LittleEndian),
            _ => Self::Utf8,
        }
    }
}

impl ByteOrder {
    fn read(self, code_unit: &[u8]) -> u32 {
        let shift_in = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
        match self {
            Self::BigEndian => code_unit.iter().fold(0, shift_in),
            Self::LittleEndian => code_unit.iter().rfold(0, shift_in),
        }
    }
}

// Each of these three appends the characters before the first invalid one, and returns whether all were valid.

fn push_utf8(bytes: &[u8], text: &mut String) -> bool {
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if !chunk.invalid().is_empty() {
            return false;
        }
    }
    true
}

fn push_utf16(bytes: &[u8], order: ByteOrder, text: &mut String) -> bool {
    let code_units = bytes.chunks_exact(2).map(|code_unit| order.read(code_unit) as u16);
    for character in char::decode_utf16(code_units) {
        let Ok(character) = character else { return false };
        text.push(character);
    }
    bytes.len().is_multiple_of(2)
}

fn push_utf32(bytes: &[u8], order: ByteOrder, text: &mut String) -> bool {
    for code_unit in bytes.chunks_exact(4) {
        let Some(character) = char::from_u32(order.read(code_unit)) else { return false };
        text.push(character);
    }
    bytes.len().is_multiple_of(4)
}

/// Escapes whatever could steer a terminal, end a line or reverse the text around it.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
                safe.extend(character.escape_unicode());
            }
            _ if character.is_control() => safe.extend(character.escape_default()),
            _ => safe.push(character),
        }
    }
    safe
}
