//! What comes along when YAML is copied from a web page or a chat. The parser's own words for these mislead.

/// The line and column of the first such thing, and what to do about it.
pub(super) fn debris(text: &str) -> Option<((usize, usize), String)> {
    text.lines().zip(1..).find_map(|(line, number)| {
        let (column, advice) = fence(line).or_else(|| odd_space(line))?;
        Some(((number, column), advice))
    })
}

fn fence(line: &str) -> Option<(usize, String)> {
    let is_fence = line.starts_with("```") || line.starts_with("~~~");
    is_fence.then(|| (1, "this is the fence of a Markdown code block; remove it, and its twin".into()))
}

/// Only one that stands where YAML needs a space. In a title or a comment it does no harm.
fn odd_space(line: &str) -> Option<(usize, String)> {
    let mut previous = None;
    for (character, column) in line.chars().zip(1..).take_while(|&(character, _)| character != '#') {
        let is_odd = (character.is_whitespace() && !character.is_ascii()) || character == '\u{200b}';
        if is_odd && matches!(previous, None | Some(':' | ',' | '-' | '{' | '[' | '}' | ']')) {
            let name = if character == '\u{a0}' { "a no-break space" } else { "an unusual space" };
            let advice =
                format!("this is {name} (U+{:04X}), which YAML takes for a letter; use plain spaces", character as u32);
            return Some((column, advice));
        } else if character != ' ' {
            previous = Some(character);
        }
    }
    None
}
