//! What `check` found, as a compiler would say it.

use askama::Template;
use bmp_registry::Level;

use super::grouping::{Group, RouterRow, by_router, by_rule};
use super::style::{BLUE, BOLD, DIM, GREEN, RED, YELLOW};
use crate::check::{Finding, SessionSummary, Verdict};
use crate::english::{count, either, wrap};
use crate::error::{Context, Result};

/// The most sessions that the summary lists one by one.
const LISTED_SESSIONS: usize = 30;

fn tone(level: Level) -> anstyle::Style {
    match level {
        Level::Error => RED,
        Level::Warning => YELLOW,
        Level::Note => BLUE,
    }
}

pub(crate) fn finding(finding: &Finding) -> String {
    of_one_rule(finding, &[])
}

/// A finding in full, and then in brief the other routers and causes that break its rule.
fn of_one_rule(finding: &Finding, others: &[&Finding]) -> String {
    let tone = tone(finding.level);
    let mut text = format!("{tone}{}[{}]{tone:#}{BOLD}: {}{BOLD:#}\n", finding.level, finding.rule, finding.seen);
    text += &format!("{BLUE}    -->{BLUE:#} {}\n", place(finding));
    text.extend(parties(finding).map(|parties| format!("        {parties}\n")));
    for line in finding.excerpt.iter().flat_map(|excerpt| excerpt.lines()) {
        let (gutter, content) = line.split_once('|').unwrap_or_default();
        let style = if content.contains('^') { tone } else { anstyle::Style::new() };
        text += &format!("{BLUE}{gutter}|{BLUE:#}{style}{content}{style:#}\n");
    }
    for other in others {
        text += &format!("{BLUE}   also{BLUE:#} {}\n", place(other));
        text.extend(parties(other).map(|parties| format!("        {parties}\n")));
        text.extend((other.seen != finding.seen).then(|| format!("        {}\n", other.seen)));
    }
    let rule = wrap(&format!("{}: {}", finding.spec, finding.expected), "        ");
    text + &format!("{BLUE}      ={BLUE:#} {}\n\n", rule.trim_start())
}

fn parties(finding: &Finding) -> Option<String> {
    let roles = [("router", &finding.router), ("peer", &finding.peer)];
    let named = roles.into_iter().filter_map(|(role, name)| Some(format!("{role} {}", name.as_ref()?)));
    named.reduce(|router, peer| format!("{router}, {peer}"))
}

pub(super) fn place(finding: &Finding) -> String {
    if finding.of_input {
        return "the input".into();
    }
    let mut place = format!("session {}, message {}, offset {}", finding.session, finding.message, finding.offset);
    place.extend(finding.packet.map(|packet| format!(", packet {packet}")));
    place.extend(finding.time.as_ref().map(|time| format!(" at {time}")));
    if finding.count > 1 { format!("{place}, the first of {} messages", finding.count) } else { place }
}

/// All the findings, after a table of the routers if there are several.
pub(crate) fn all(verdict: &Verdict) -> String {
    let mut text = table_of_routers(verdict);
    text.extend(by_rule(verdict).iter().map(|group| of_one_rule(group.first, &group.others)));
    text
}

/// Empty unless there are several.
fn table_of_routers(verdict: &Verdict) -> String {
    let routers = by_router(verdict);
    if routers.len() < 2 {
        return String::new();
    }
    let width = routers.iter().map(|row| row.router.chars().count()).max().unwrap_or(0).clamp("Router".len(), 60);
    let mut text = format!("{BOLD}{:width$}  Errors  Warnings  Messages{BOLD:#}\n", "Router");
    for RouterRow { router, errors, warnings, messages } in routers {
        text += &format!("{router:width$}  {errors:6}  {warnings:8}  {messages:8}\n");
    }
    text + "\n"
}

fn revision(session: &SessionSummary) -> String {
    match session.revision {
        Some(revision) if session.remaining.is_empty() => revision.into(),
        Some(revision) => format!("{revision} (the bytes fit {})", either(&session.remaining)),
        None => "no revision".into(),
    }
}

fn tally(verdict: &Verdict) -> String {
    let unlisted = verdict.unlisted.unwrap_or_default();
    let messages = verdict.sessions.iter().map(|session| session.messages).sum::<u64>() + unlisted.messages;
    let [errors, warnings, notes] =
        [Level::Error, Level::Warning, Level::Note].map(|level| count(verdict.count(level), &level.to_string()));
    let allowed: String =
        verdict.allowed.iter().map(|(rule, times)| format!("; {rule} allowed {}", count(times, "time"))).collect();
    format!(
        "{errors}, {warnings} and {notes} in {} of {}{allowed}",
        count(messages, "message"),
        count(verdict.sessions.len() + unlisted.sessions, "session")
    )
}

/// What a summary has beyond the usual.
#[derive(Clone, Copy)]
pub(crate) struct Detail {
    /// For findings that were printed as they came, before their counts were known.
    pub(crate) counts: bool,
    /// The ID of each rule that the feed exercised.
    pub(crate) exercised: bool,
}

/// What follows the findings.
pub(crate) fn summary(verdict: &Verdict, detail: Detail) -> String {
    let mut text = if detail.counts { table_of_routers(verdict) } else { String::new() };
    for finding in verdict.findings.iter().filter(|finding| detail.counts && !finding.of_input) {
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
        (verdict.sessions.len() + verdict.unlisted.unwrap_or_default().sessions)
            .checked_sub(LISTED_SESSIONS + 1)
            .map(|more| format!("and {}\n", count(more + 1, "more session"))),
    );
    let rules = verdict.exercised.len() + verdict.not_exercised.len();
    text += &format!("\nThe feed exercised {} of {rules} rules", verdict.exercised.len());
    text += &match detail.exercised {
        true => format!(":\n{DIM}{}{DIM:#}\n\n", wrap(&verdict.exercised.join(", "), "  ")),
        false => ", which --exercised lists.\n".into(),
    };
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
    routers: Vec<RouterRow>,
    groups: Vec<Group<'a>>,
}

pub(super) fn html(verdict: &Verdict) -> Result<Vec<u8>> {
    Page { verdict, summary: tally(verdict), routers: by_router(verdict), groups: by_rule(verdict) }
        .render()
        .map(String::into_bytes)
        .context("cannot make the HTML")
}
