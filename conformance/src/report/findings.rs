//! What `check` found, as a compiler would say it.

use askama::Template;
use bmp_registry::Level;

use super::grouping::{Group, RouterRow, by_router, by_rule};
use super::style::{BLUE, BOLD, DIM, RED, YELLOW, passed_or_failed};
use crate::check::{Finding, SessionSummary, Verdict};
use crate::english::{count, either, wrap};
use crate::error::{Context, Result};

/// The most sessions that the summary lists one by one.
const LISTED_SESSIONS: usize = 30;
/// This lines the further lines of a finding up with the text after its arrow.
const INDENT: &str = "        ";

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
    text += &router_and_peer_line(finding);
    for line in finding.excerpt.iter().flat_map(|excerpt| excerpt.lines()) {
        let (gutter, content) = line.split_once('|').unwrap_or_default();
        let style = if content.contains('^') { tone } else { anstyle::Style::new() };
        text += &format!("{BLUE}{gutter}|{BLUE:#}{style}{content}{style:#}\n");
    }
    for other in others {
        text += &format!("{BLUE}   also{BLUE:#} {}\n", place(other));
        text += &router_and_peer_line(other);
        if other.seen != finding.seen {
            text += &format!("{INDENT}{}\n", other.seen);
        }
    }
    let rule = wrap(&format!("{}: {}", finding.spec, finding.expected), INDENT);
    text + &format!("{BLUE}      ={BLUE:#} {}\n\n", rule.trim_start())
}

/// It is empty if the finding names neither.
fn router_and_peer_line(finding: &Finding) -> String {
    match (&finding.router, &finding.peer) {
        (Some(router), Some(peer)) => format!("{INDENT}router {router}, peer {peer}\n"),
        (Some(router), None) => format!("{INDENT}router {router}\n"),
        (None, Some(peer)) => format!("{INDENT}peer {peer}\n"),
        (None, None) => String::new(),
    }
}

pub(super) fn place(finding: &Finding) -> String {
    if finding.of_input {
        return "the input".into();
    }
    let mut place = format!("session {}, message {}, offset {}", finding.session, finding.message, finding.offset);
    if let Some(packet) = finding.packet {
        place += &format!(", packet {packet}");
    }
    if let Some(time) = &finding.time {
        place += &format!(" at {time}");
    }
    if finding.count > 1 {
        place += &format!(", the first of {} messages", finding.count);
    }
    place
}

/// All the findings, after a table of the routers if there are several.
pub(crate) fn all(verdict: &Verdict) -> String {
    let mut text = table_of_routers(verdict);
    for group in by_rule(verdict) {
        text += &of_one_rule(group.first, &group.others);
    }
    text
}

/// The table is left out unless there are several routers.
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

/// The number of sessions, with those that the verdict does not list.
fn session_count(verdict: &Verdict) -> usize {
    verdict.sessions.len() + verdict.unlisted.unwrap_or_default().sessions
}

/// Such as `1 error, 0 warnings and 2 notes in 30 messages of 1 session`.
fn tally(verdict: &Verdict) -> String {
    let listed_messages: u64 = verdict.sessions.iter().map(|session| session.messages).sum();
    let messages = listed_messages + verdict.unlisted.unwrap_or_default().messages;
    let of_level = |level: Level| count(verdict.count(level), &level.to_string());
    let mut text = format!(
        "{}, {} and {} in {} of {}",
        of_level(Level::Error),
        of_level(Level::Warning),
        of_level(Level::Note),
        count(messages, "message"),
        count(session_count(verdict), "session")
    );
    for (rule, times) in &verdict.allowed {
        text += &format!("; {rule} allowed {}", count(times, "time"));
    }
    text
}

/// What a summary has beyond the usual.
#[derive(Clone, Copy)]
pub(crate) struct Detail {
    /// How often each finding was made. Those that were printed as they came could not yet say so.
    pub(crate) counts: bool,
    /// The ID of each rule that the feed exercised.
    pub(crate) exercised: bool,
}

/// What follows the findings.
pub(crate) fn summary(verdict: &Verdict, detail: Detail) -> String {
    let mut text = String::new();
    if detail.counts {
        text += &table_of_routers(verdict);
        text += &counts_of_findings(verdict);
    }
    text += &list_of_sessions(verdict);
    text += &rules_exercised(verdict, detail);
    text += &format!("{}: {}\n", passed_or_failed(verdict.passed), tally(verdict));
    if let Some(first) = verdict.findings.first() {
        text += &format!("`bmpspec explain {}` shows a good and a bad example.\n", first.rule);
    }
    text
}

fn counts_of_findings(verdict: &Verdict) -> String {
    let mut text = String::new();
    for finding in verdict.findings.iter().filter(|finding| !finding.of_input) {
        let messages = count(finding.count, "message");
        text += &format!("{}[{}] in {messages}, first in session {}\n", finding.level, finding.rule, finding.session);
    }
    text
}

fn list_of_sessions(verdict: &Verdict) -> String {
    let mut text = String::new();
    for session in verdict.sessions.iter().take(LISTED_SESSIONS) {
        text += &format!("session {}", session.session);
        if let Some(address) = session.address {
            text += &format!(" from {address}");
        }
        if let Some(name) = &session.sys_name {
            text += &format!(" \"{name}\"");
        }
        text += &format!(": {} of {}\n", count(session.messages, "message"), revision(session));
    }
    let sessions = session_count(verdict);
    if sessions > LISTED_SESSIONS {
        text += &format!("and {}\n", count(sessions - LISTED_SESSIONS, "more session"));
    }
    text
}

fn rules_exercised(verdict: &Verdict, detail: Detail) -> String {
    let rules = verdict.exercised.len() + verdict.not_exercised.len();
    let opening = format!("\nThe feed exercised {} of {rules} rules", verdict.exercised.len());
    if detail.exercised {
        format!("{opening}:\n{DIM}{}{DIM:#}\n\n", wrap(&verdict.exercised.join(", "), "  "))
    } else {
        format!("{opening}, which --exercised lists.\n")
    }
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
