//! Splits wire notation into tokens.

pub(super) enum Token<'t> {
    LineEnd,
    /// A `|`, which ends a TCP write.
    Cut,
    /// The text from a `#` to the end of its line.
    Comment(&'t str),
    /// The text between two `"`.
    Quoted(&'t str),
    /// Hex, a part or a keyword, with the text in its parentheses if it has any.
    Word {
        word: &'t str,
        inside: Option<&'t str>,
    },
}

/// Takes the first token off `text`. `None` if only blanks are left.
pub(super) fn next_token<'t>(text: &mut &'t str) -> Result<Option<Token<'t>>, String> {
    let trimmed = text.trim_start_matches(is_blank);
    let Some(first) = trimmed.chars().next() else { return Ok(None) };
    let after_first = &trimmed[first.len_utf8()..];
    let (token, rest) = match first {
        '\n' => (Token::LineEnd, after_first),
        '|' => (Token::Cut, after_first),
        '#' => {
            let line_end = after_first.find('\n').unwrap_or(after_first.len());
            let (comment, rest) = after_first.split_at(line_end);
            (Token::Comment(comment), rest)
        }
        '"' => {
            let (quoted, rest) = after_first.split_once('"').ok_or("a quote is not closed")?;
            (Token::Quoted(quoted), rest)
        }
        _ => split_word(trimmed)?,
    };
    *text = rest;
    Ok(Some(token))
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() && character != '\n'
}

fn ends_word(character: char) -> bool {
    character.is_whitespace() || "()|#\"".contains(character)
}

/// The word at the start of `text`, and the text after it. The word is empty if `text` starts with a parenthesis.
fn split_word(text: &str) -> Result<(Token<'_>, &str), String> {
    let (word, rest) = text.split_at(text.find(ends_word).unwrap_or(text.len()));
    let Some(opened) = rest.strip_prefix('(') else {
        return Ok((Token::Word { word, inside: None }, rest));
    };
    let close = closing_parenthesis(opened).ok_or("a `(` is not closed")?;
    Ok((Token::Word { word, inside: Some(&opened[..close]) }, &opened[close + 1..]))
}

/// The position of the parenthesis that closes one which was opened just before `text`.
fn closing_parenthesis(text: &str) -> Option<usize> {
    let mut depth = 0;
    // Parentheses do not count in a comment or a quote. This is the byte that ends the current one.
    let mut skip_to = None;
    for (position, byte) in text.bytes().enumerate() {
        if let Some(end) = skip_to {
            if byte == end {
                skip_to = None;
            }
            continue;
        }
        match byte {
            b'#' => skip_to = Some(b'\n'),
            b'"' => skip_to = Some(b'"'),
            b'(' => depth += 1,
            b')' if depth == 0 => return Some(position),
            b')' => depth -= 1,
            _ => {}
        }
    }
    None
}
