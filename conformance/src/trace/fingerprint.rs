//! Recognizes a sentence, even after some rewording, without storing its text.

use std::fmt;

const SKETCH_DIGITS: u32 = 32;
/// Two sentences with this many digits of their sketches in common have about two fifths of their phrases in common.
const LEAST_LIKENESS: u32 = 14;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Fingerprint {
    /// A hash of its words.
    exact: u32,
    /// A MinHash of its words and pairs of words, with one hex digit for each hash function.
    sketch: u128,
}

impl Fingerprint {
    pub(super) fn of(sentence: &str) -> Self {
        let words = words(sentence);
        let phrases = words.chunks(1).chain(words.windows(2));
        let phrase_hashes: Vec<u64> = phrases.map(|phrase| fnv1a(&phrase.join(" "))).collect();
        Self { exact: mix(fnv1a(&words.join(" "))) as u32, sketch: min_hash(&phrase_hashes) }
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let (exact, sketch) = text.split_once('-')?;
        Some(Self { exact: u32::from_str_radix(exact, 16).ok()?, sketch: u128::from_str_radix(sketch, 16).ok()? })
    }

    /// How alike two sentences are, or `None` if too little for one to be the other reworded.
    pub(super) fn likeness(self, other: Self) -> Option<u32> {
        let differences = self.sketch ^ other.sketch;
        let same = (0..SKETCH_DIGITS).filter(|digit| (differences >> (4 * digit)) & 0xf == 0).count() as u32;
        (same >= LEAST_LIKENESS).then_some(same)
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:08x}-{:032x}", self.exact, self.sketch)
    }
}

/// For each hash function, the last hex digit of the least hash that it gives any phrase.
fn min_hash(phrase_hashes: &[u64]) -> u128 {
    let mut sketch = 0;
    for function in 0..SKETCH_DIGITS {
        let seed = mix(function.into());
        let least = phrase_hashes.iter().map(|phrase| mix(phrase ^ seed)).min().unwrap_or(0);
        sketch = sketch << 4 | u128::from(least & 0xf);
    }
    sketch
}

/// A sentence's words, without punctuation, and without the numbers of sections, figures and tables, which move with
/// every revision.
///
/// Case is kept only where a whole word is in capitals, since "must" is not "MUST".
fn words(sentence: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut is_in_reference = false;
    let spelt = with_signs_spelt(sentence);
    for word in spelt.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()) {
        if is_in_reference && word.bytes().all(|byte| byte.is_ascii_digit()) {
            continue;
        }
        is_in_reference = matches!(word, "Section" | "Figure" | "Table");
        words.push(if word.chars().any(char::is_lowercase) { word.to_lowercase() } else { word.into() });
    }
    words
}

/// Spells out comparisons and minus signs, since they say as much as words do.
fn with_signs_spelt(sentence: &str) -> String {
    let mut text = String::new();
    for word in sentence.split_whitespace() {
        if let Some(number) = word.strip_prefix('-')
            && number.starts_with(|first: char| first.is_ascii_digit())
        {
            text.push_str("minus ");
            text.push_str(number);
        } else {
            text.push_str(word);
        }
        text.push(' ');
    }
    for (sign, word) in [("!=", " unequal "), ("<", " less "), (">", " greater "), ("=", " equal ")] {
        text = text.replace(sign, word);
    }
    text
}

/// Stored fingerprints rest on this and on `mix`, so neither can change.
fn fnv1a(text: &str) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    text.bytes().fold(OFFSET_BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}

/// The output step of SplitMix64.
fn mix(mut number: u64) -> u64 {
    number = number.wrapping_add(0x9e37_79b9_7f4a_7c15);
    number = (number ^ (number >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    number = (number ^ (number >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    number ^ (number >> 31)
}
