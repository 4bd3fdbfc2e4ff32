//! What `check` found, as a compiler would say it.

use askama::Template;
use bmp_registry::Level;

use super::style::{BLUE, BOLD, DIM, GREEN, RED, YELLOW};
use crate::check::{Finding, SessionSummary, Verdict};
use crate::english::{count, either, wrap};
use crate::error::{Context, Result};

/// The most sessions that the summary lists one by one.
const LISTED_SESSIONS: usize = 30;

pub(crate) fn finding(finding: &Finding) -> String {
    let tone = match finding.level {
        Level::Error => RED,
        Level::Warning => YELLOW,
        Level::Note => BLUE,
    };
    let mut text = format!("{tone}{}[{}]{tone:#}{BOLD}: {}{BOLD:#}\n", finding.level, finding.rule, finding.seen);
    text += &format!("{BLUE}    -->{BLUE:#} {}\n", place(finding));
    let parties = [("router", &finding.router), ("peer", &finding.peer)]
        .map(|(role, name)| Some(format!("{role} {}", name.as_ref()?)));
    if parties.iter().any(Option::is_some) {
        text += &format!("        {}\n", parties.into_iter().flatten().collect::<Vec<_>>().join(", "));
    }
    for line in finding.excerpt.iter().flat_map(|excerpt| excerpt.lines()) {
        let (gutter, content) = line.split_once('|').unwrap_or_default();
        let style = if content.contains('^') { tone } else { anstyle::Style::new() };
        text += &format!("{BLUE}{gutter}|{BLUE:#}{style}{content}{style:#}\n");
    }
    let rule = wrap(&format!("{}: {}", finding.spec, finding.expected), "        ");
    text + &format!("{BLUE}      ={BLUE:#} {}\n\n", rule.trim_start())
}

pub(super) fn place(finding: &Finding) -> String {
    let place = format!("session {}, message {}, offset {}", finding.session, finding.message, finding.offset);
    if finding.count > 1 { format!("{place}, the first of {} messages", finding.count) } else { place }
}

fn revision(session: &SessionSummary) -> String {
    match session.revision {
        Some(revision) if session.remaining.is_empty() => revision.into(),
        Some(revision) => format!("{revision} (the bytes fit {})", either(&session.remaining)),
        None => "no revision".into(),
    }
}

fn tally(verdict: &Verdict) -> String {
    let messages: u64 = verdict.sessions.iter().map(|session| session.messages).sum();
    let [errors, warnings, notes] =
        [Level::Error, Level::Warning, Level::Note].map(|level| count(verdict.count(level), &level.to_string()));
    let allowed: String =
        verdict.allowed.iter().map(|(rule, times)| format!("; {rule} allowed {}", count(times, "time"))).collect();
    format!(
        "{errors}, {warnings} and {notes} in {} of {}{allowed}",
        count(messages, "message"),
        count(verdict.sessions.len(), "session")
    )
}

/// What follows the findings. `with_counts` is for when those were printed as they came, before their counts were known.
pub(crate) fn summary(verdict: &Verdict, with_counts: bool) -> String {
    let mut text = String::new();
    for finding in verdict.findings.iter().filter(|_| with_counts) {
        text += &format!(
            "{}[{}] in {}, first in session {}\n",
            finding.level,
            finding.rule,
            count(finding.count, "message"),
            finding.session
        );
    }
    for session in verdict.sessions.iter().take(LISTED_SESSIONS) {
        let from = session.address.map_or(String::new(), |address| format!(" from {address}"));
        let name = session.sys_name.as_ref().map_or(String::new(), |name| format!(" \"{name}\""));
        text += &format!(
            "session {}{from}{name}: {} of {}\n",
            session.session,
            count(session.messages, "message"),
            revision(session)
        );
    }
    text.extend(
        verdict
            .sessions
            .len()
            .checked_sub(LISTED_SESSIONS + 1)
            .map(|more| format!("and {}\n", count(more + 1, "more session"))),
    );
    let rules = verdict.exercised.len() + verdict.not_exercised.len();
    text += &format!(
        "\nThe feed exercised {} of {rules} rules:\n{DIM}{}{DIM:#}\n\n",
        verdict.exercised.len(),
        wrap(&verdict.exercised.join(", "), "  ")
    );
    let (tone, word) = if verdict.passed { (GREEN, "passed") } else { (RED, "failed") };
    text += &format!("{tone}{word}{tone:#}: {}\n", tally(verdict));
    text + &verdict
        .findings
        .first()
        .map_or(String::new(), |first| format!("`bmpspec explain {}` shows a good and a bad example.\n", first.rule))
}

#[derive(Template)]
#[template(path = "findings.html")]
struct Page<'a> {
    verdict: &'a Verdict,
    summary: String,
}

pub(super) fn html(verdict: &Verdict) -> Result<Vec<u8>> {
    Page { verdict, summary: tally(verdict) }.render().map(String::into_bytes).context("cannot make the HTML")
}
