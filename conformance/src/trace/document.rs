//! The plain text of an RFC or a draft, as paragraphs, whatever its pages.

use regex_lite::Regex;

/// The width that the RFC Editor's tools fill lines to.
const LINE_WIDTH: usize = 72;
/// The document's name is among these first lines.
const FRONT_MATTER: usize = 60;

pub(super) struct Paragraph {
    /// Such as `§4.2`, or empty before the first.
    pub(super) section: String,
    /// Each line with its number, from 1.
    pub(super) lines: Vec<(usize, String)>,
}

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

/// `RFC 7854`, or a draft's name with its revision.
pub(super) fn name(text: &str) -> Option<String> {
    let rfc = pattern(r"^\s*Request for Comments: (\d+)");
    let draft = pattern(r"^\s*(draft-[a-z0-9-]+)(\.txt)?\s*$");
    text.lines().take(FRONT_MATTER).find_map(|line| match rfc.captures(line) {
        Some(found) => Some(format!("RFC {}", &found[1])),
        None => Some(draft.captures(line)?[1].to_owned()),
    })
}

pub(super) fn paragraphs(text: &str) -> Vec<Paragraph> {
    let heading = pattern(r"^(?:(\d+(?:\.\d+)*)\.?|Appendix ([A-Z])\.|([A-Z](?:\.\d+)+)\.?)\s+\S");
    let page_edge = pattern(r"\[Page \d+\]$|^(RFC \d+|Internet.Draft)\s{2,}.*\d{4}$");
    let bullet = pattern(r"^\s*([*o+-]|\d+\.)\s{2,}\S");
    let mut paragraphs: Vec<Paragraph> = Vec::new();
    let mut section = String::new();
    let mut gap = Gap::Blank;
    for (number, raw) in (1..).zip(text.lines()) {
        let line = raw.trim_start_matches('\u{c}').trim_end();
        if page_edge.is_match(line) || (line.is_empty() && raw.contains('\u{c}')) {
            gap = Gap::Page;
            continue;
        } else if line.is_empty() {
            gap = gap.max(Gap::Blank);
            continue;
        }
        let new_section = heading.captures(line).filter(|_| gap != Gap::None);
        if let Some(number) = new_section.as_ref().and_then(|found| found.iter().skip(1).flatten().next()) {
            section = format!("§{}", number.as_str());
        }
        let open = paragraphs.last_mut().filter(|_| new_section.is_none() && !bullet.is_match(line));
        match open.filter(|open| gap == Gap::None || (gap == Gap::Page && open.goes_on_with(line))) {
            Some(open) => open.lines.push((number, line.into())),
            None => paragraphs.push(Paragraph { section: section.clone(), lines: vec![(number, line.into())] }),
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
    /// Whether the first line of the next page belongs to it, which the blank lines around a page's edge hide.
    fn goes_on_with(&self, line: &str) -> bool {
        let Some((_, last)) = self.lines.last() else { return false };
        let next_word = line.split_whitespace().next().unwrap_or_default();
        let was_full = last.chars().count() + 1 + next_word.chars().count() > LINE_WIDTH;
        let is_keyword = next_word.len() > 2 && next_word.chars().all(|letter| letter.is_ascii_uppercase());
        let is_open = !last.ends_with(['.', ':']) && last.starts_with(' ');
        next_word.starts_with(|first: char| first.is_lowercase()) || (is_open && (was_full || is_keyword))
    }
}
