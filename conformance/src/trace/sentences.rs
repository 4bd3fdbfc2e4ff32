//! The sentences that have a keyword of BCP 14.

use super::document::{Paragraph, paragraphs};

const KEYWORDS: [&str; 7] = ["MUST", "REQUIRED", "SHALL", "SHOULD", "RECOMMENDED", "MAY", "OPTIONAL"];
/// A full stop after one of these ends no sentence.
const ABBREVIATIONS: [&str; 8] = ["e.g", "i.e", "eg", "ie", "cf", "vs", "al", "Sec"];
const BULLETS: [&str; 4] = ["o", "*", "-", "+"];

pub(crate) struct Sentence {
    pub(crate) section: String,
    /// The line that it starts on, from 1.
    pub(crate) line: usize,
    pub(crate) text: String,
}

pub(super) fn requirements(text: &str) -> Vec<Sentence> {
    let all = paragraphs(text).into_iter().flat_map(|paragraph| sentences(&paragraph));
    all.filter(|sentence| has_keyword(&sentence.text) && !defines_keywords(&sentence.text)).collect()
}

fn sentences(paragraph: &Paragraph) -> Vec<Sentence> {
    let mut sentences: Vec<Sentence> = Vec::new();
    let mut previous_word = "";
    for line in &paragraph.lines {
        for word in line.text.split_whitespace() {
            match sentences.last_mut() {
                None if BULLETS.contains(&word) => {}
                Some(last) if !is_sentence_break(previous_word, word) => {
                    last.text.push(' ');
                    last.text.push_str(word);
                }
                _ => sentences.push(Sentence {
                    section: paragraph.section.clone(),
                    line: line.number,
                    text: word.into(),
                }),
            }
            previous_word = word;
        }
    }
    sentences
}

/// Whether a sentence ends between two words.
fn is_sentence_break(word: &str, next: &str) -> bool {
    let Some(stem) = word.trim_end_matches([')', '"']).strip_suffix(['.', '?', '!']) else { return false };
    !ABBREVIATIONS.contains(&stem.trim_start_matches('(')) && !next.starts_with(char::is_lowercase)
}

fn has_keyword(sentence: &str) -> bool {
    sentence.split(|letter: char| !letter.is_ascii_alphanumeric()).any(|word| KEYWORDS.contains(&word))
}

/// The sentence that defines the keywords requires nothing. It lists them, usually in quotes.
fn defines_keywords(sentence: &str) -> bool {
    sentence.contains("key words") && (sentence.contains("\"MUST\"") || sentence.contains("MUST, MUST NOT"))
}
