//! Knows a sentence again without keeping it.

use std::fmt;

const SKETCH_DIGITS: u32 = 32;
/// Two sentences with this many digits of their sketches in common have about two fifths of their phrases in common.
const LIKE: u32 = 14;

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
        let phrases = Vec::from_iter(words.chunks(1).chain(words.windows(2)).map(|phrase| hash(&phrase.join(" "))));
        let digit = |function: u32| {
            let least = phrases.iter().map(|phrase| mix(phrase ^ mix(function.into()))).min();
            u128::from(least.unwrap_or(0) & 0xf)
        };
        let sketch = (0..SKETCH_DIGITS).fold(0, |sketch, function| sketch << 4 | digit(function));
        Self { exact: mix(hash(&words.join(" "))) as u32, sketch }
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let (exact, sketch) = text.split_once('-')?;
        Some(Self { exact: u32::from_str_radix(exact, 16).ok()?, sketch: u128::from_str_radix(sketch, 16).ok()? })
    }

    /// How alike two sentences are, or `None` if too little for one to be the other reworded.
    pub(super) fn likeness(self, other: Self) -> Option<u32> {
        let differences = self.sketch ^ other.sketch;
        let same = (0..SKETCH_DIGITS).filter(|digit| differences >> (4 * digit) & 0xf == 0).count() as u32;
        (same >= LIKE).then_some(same)
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:08x}-{:032x}", self.exact, self.sketch)
    }
}

/// Without punctuation, and without the numbers of sections, figures and tables, which move with every revision.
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

/// Comparisons and minus signs, which say as much as words do.
fn with_signs_spelt(sentence: &str) -> String {
    let spell = |word: &str| match word.strip_prefix('-') {
        Some(number) if number.starts_with(|first: char| first.is_ascii_digit()) => format!("minus {number} "),
        _ => format!("{word} "),
    };
    let signs = [("!=", " unequal "), ("<", " less "), (">", " greater "), ("=", " equal ")];
    signs
        .iter()
        .fold(sentence.split_whitespace().map(spell).collect(), |text: String, (sign, word)| text.replace(sign, word))
}

/// FNV-1a. Stored fingerprints rest on this and on `mix`, so neither can change.
fn hash(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

/// The output step of SplitMix64.
fn mix(mut number: u64) -> u64 {
    number = number.wrapping_add(0x9e37_79b9_7f4a_7c15);
    number = (number ^ number >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    number = (number ^ number >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    number ^ number >> 31
}
