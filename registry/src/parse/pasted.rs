//! Stray text that comes along when YAML is copied from a web page or a chat. The parser's own errors for it mislead.

use super::diagnostic::Position;

/// Something that was pasted by accident.
pub(super) struct StrayText {
    pub(super) position: Position,
    pub(super) advice: String,
}

/// The first Markdown fence or unusual space in `text`.
pub(super) fn find_stray_text(text: &str) -> Option<StrayText> {
    for (line, number) in text.lines().zip(1..) {
        if line.starts_with("```") || line.starts_with("~~~") {
            let advice = "this is the fence of a Markdown code block; remove it, and its twin".into();
            return Some(StrayText { position: Position::start_of_line(number), advice });
        }
        if let Some((space, column)) = find_unusual_space(line) {
            return Some(StrayText { position: Position { line: number, column }, advice: advice_on_space(space) });
        }
    }
    None
}

/// An unusual space and its column, but only where YAML needs a plain one. In a title or a comment it does no harm.
fn find_unusual_space(line: &str) -> Option<(char, usize)> {
    let before_comment = line.chars().take_while(|&character| character != '#');
    let mut previous = None;
    for (character, column) in before_comment.zip(1..) {
        let is_unusual = (character.is_whitespace() && !character.is_ascii()) || character == '\u{200b}';
        let needs_plain_space = matches!(previous, None | Some(':' | ',' | '-' | '{' | '[' | '}' | ']'));
        if is_unusual && needs_plain_space {
            return Some((character, column));
        }
        if character != ' ' {
            previous = Some(character);
        }
    }
    None
}

fn advice_on_space(space: char) -> String {
    let name = if space == '\u{a0}' { "a no-break space" } else { "an unusual space" };
    format!("this is {name} (U+{:04X}), which YAML takes for a letter; use plain spaces", space as u32)
}
