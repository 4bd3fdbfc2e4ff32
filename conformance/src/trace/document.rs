//! The plain text of an RFC or a draft, as paragraphs, whatever its pages.

use regex_lite::Regex;

/// The width that the RFC Editor's tools fill lines to.
const LINE_WIDTH: usize = 72;
/// The document's name is among these first lines.
const FRONT_MATTER: usize = 60;
const FORM_FEED: char = '\u{c}';

pub(super) struct Paragraph {
    /// This is such as `§4.2`, or empty before the first section.
    pub(super) section: String,
    pub(super) lines: Vec<Line>,
}

pub(super) struct Line {
    /// Lines are numbered from 1.
    pub(super) number: usize,
    pub(super) text: String,
}

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

/// `RFC 7854`, or a draft's name with its revision.
pub(super) fn name(text: &str) -> Option<String> {
    let rfc = pattern(r"^\s*Request for Comments: (\d+)");
    let draft = pattern(r"^\s*(draft-[a-z0-9-]+)(\.txt)?\s*$");
    for line in text.lines().take(FRONT_MATTER) {
        if let Some(found) = rfc.captures(line) {
            return Some(format!("RFC {}", &found[1]));
        }
        if let Some(found) = draft.captures(line) {
            return Some(found[1].to_owned());
        }
    }
    None
}

/// Recognizes the lines that give a document its structure.
struct Patterns {
    heading: Regex,
    page_header_or_footer: Regex,
    bullet: Regex,
}

impl Patterns {
    fn new() -> Self {
        Self {
            heading: pattern(r"^(?:(\d+(?:\.\d+)*)\.?|Appendix ([A-Z])\.|([A-Z](?:\.\d+)+)\.?)\s+\S"),
            page_header_or_footer: pattern(r"\[Page \d+\]$|^(RFC \d+|Internet.Draft)\s{2,}.*\d{4}$"),
            bullet: pattern(r"^\s*([*o+-]|\d+\.)\s{2,}\S"),
        }
    }

    /// The number of the section that this line is the heading of, such as `4.2` or `A`.
    fn section_number<'l>(&self, line: &'l str) -> Option<&'l str> {
        let found = self.heading.captures(line)?;
        // Each form of heading has a group of its own.
        let number = found.iter().skip(1).flatten().next()?;
        Some(number.as_str())
    }
}

pub(super) fn paragraphs(text: &str) -> Vec<Paragraph> {
    let patterns = Patterns::new();
    let mut paragraphs: Vec<Paragraph> = Vec::new();
    let mut section = String::new();
    let mut gap = Gap::Blank;
    for (number, raw) in (1..).zip(text.lines()) {
        let text = raw.trim_start_matches(FORM_FEED).trim_end();
        if patterns.page_header_or_footer.is_match(text) || (text.is_empty() && raw.contains(FORM_FEED)) {
            gap = Gap::Page;
            continue;
        }
        if text.is_empty() {
            gap = gap.max(Gap::Blank);
            continue;
        }
        let new_section = if gap == Gap::None { None } else { patterns.section_number(text) };
        if let Some(section_number) = new_section {
            section = format!("§{section_number}");
        }
        let starts_paragraph = new_section.is_some() || patterns.bullet.is_match(text);
        let line = Line { number, text: text.into() };
        match paragraphs.last_mut() {
            Some(last) if !starts_paragraph && last.goes_on_with(text, gap) => last.lines.push(line),
            _ => paragraphs.push(Paragraph { section: section.clone(), lines: vec![line] }),
        }
        gap = Gap::None;
    }
    paragraphs
}

/// What is between a line and the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Blank,
    Page,
}

impl Paragraph {
    fn goes_on_with(&self, line: &str, gap: Gap) -> bool {
        match gap {
            Gap::None => true,
            Gap::Blank => false,
            Gap::Page => self.goes_on_across_page(line),
        }
    }

    /// Whether the first line of the next page belongs to it. There are blank lines between pages either way, so only
    /// the words can show that.
    fn goes_on_across_page(&self, line: &str) -> bool {
        let Some(Line { text: last, .. }) = self.lines.last() else { return false };
        let next_word = line.split_whitespace().next().unwrap_or_default();
        if next_word.starts_with(char::is_lowercase) {
            return true;
        }
        let is_unfinished = !last.ends_with(['.', ':']) && last.starts_with(' ');
        let had_no_room = last.chars().count() + 1 + next_word.chars().count() > LINE_WIDTH;
        let is_keyword = next_word.len() > 2 && next_word.chars().all(|letter| letter.is_ascii_uppercase());
        is_unfinished && (had_no_room || is_keyword)
    }
}
