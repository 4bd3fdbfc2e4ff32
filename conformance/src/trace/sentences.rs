//! The sentences that have a keyword of BCP 14.

use super::document::{Paragraph, paragraphs};

const KEYWORDS: [&str; 7] = ["MUST", "REQUIRED", "SHALL", "SHOULD", "RECOMMENDED", "MAY", "OPTIONAL"];
/// A full stop after one of these ends no sentence.
const ABBREVIATIONS: [&str; 8] = ["e.g", "i.e", "eg", "ie", "cf", "vs", "al", "Sec"];

pub(crate) struct Sentence {
    pub(crate) section: String,
    /// The line that it starts on, from 1.
    pub(crate) line: usize,
    pub(crate) text: String,
}

pub(super) fn requirements(text: &str) -> Vec<Sentence> {
    let all = paragraphs(text).into_iter().flat_map(|paragraph| sentences(&paragraph));
    all.filter(|sentence| has_keyword(&sentence.text)).collect()
}

fn sentences(paragraph: &Paragraph) -> Vec<Sentence> {
    let words = paragraph.lines.iter().flat_map(|(number, line)| line.split_whitespace().map(|word| (*number, word)));
    let mut sentences: Vec<Sentence> = Vec::new();
    let mut previous = None;
    for (line, word) in words.skip_while(|(_, word)| matches!(*word, "o" | "*" | "-" | "+")) {
        match sentences.last_mut().filter(|_| !previous.is_some_and(|previous| ends_before(previous, word))) {
            Some(open) => open.text += &format!(" {word}"),
            None => sentences.push(Sentence { section: paragraph.section.clone(), line, text: word.into() }),
        }
        previous = Some(word);
    }
    sentences
}

fn ends_before(word: &str, next: &str) -> bool {
    let Some(stem) = word.trim_end_matches([')', '"']).strip_suffix(['.', '?', '!']) else { return false };
    !ABBREVIATIONS.contains(&stem.trim_start_matches('(')) && !next.starts_with(char::is_lowercase)
}

/// The sentence that defines the keywords lists them, in quotes as a rule.
fn has_keyword(sentence: &str) -> bool {
    let is_definition =
        sentence.contains("key words") && (sentence.contains("\"MUST\"") || sentence.contains("MUST, MUST NOT"));
    !is_definition
        && sentence.split(|letter: char| !letter.is_ascii_alphanumeric()).any(|word| KEYWORDS.contains(&word))
}
