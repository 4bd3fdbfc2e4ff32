//! Whether `check` finds in a case what the case says that it should.

use bmp_registry::Level;

use super::replay::replay;
use crate::catalog::Catalog;
use crate::check::{Checker, Finding, Options, Verdict};
use crate::error::Result;
use crate::limits::Limits;
use crate::stream::feed::Choice;
use crate::suite::case::{Case, ComparedFindings};

/// The rule that a session is in the revision that is claimed for it.
pub(crate) const REVISION_RULE: &str = "session.revision";
/// The rules on the order of TLVs.
pub(crate) const ORDER_RULES: [&str; 4] = ["tlv.order", "tlv.index-order", "group.position", "stateless.position"];

/// What `check` says of a case's bytes.
pub(crate) fn check(catalog: &Catalog, case: &Case) -> Result<Verdict> {
    let mut checker = Checker::new(catalog, Options::default(), &Limits::default())?;
    // An overlay's revision may well fit a case's odd TLV, which its author could not foresee. So under an overlay
    // other revisions are tried only if the case is about that.
    let choice = if case.names(REVISION_RULE) || !catalog.has_overlays() {
        Choice::Claimed(case.revision)
    } else {
        Choice::Trusted(case.revision)
    };
    replay(catalog, case, choice, &mut checker)?;
    Ok(checker.verdict())
}

/// The first way in which the findings of `check` are not those of the case.
pub(super) fn first_mismatch(catalog: &Catalog, case: &Case) -> Result<Option<String>> {
    let findings = check(catalog, case)?.findings;
    Ok(unexpected(case, &findings).or_else(|| at_wrong_level(case, &findings)).or_else(|| missing(case, &findings)))
}

fn unexpected(case: &Case, findings: &[Finding]) -> Option<String> {
    let extra = findings.iter().find(|finding| is_compared(case, finding) && !case.findings.contains(&finding.rule))?;
    Some(format!("`check` should not raise {}: {}", extra.rule, extra.seen))
}

fn is_compared(case: &Case, finding: &Finding) -> bool {
    let Finding { rule, level, .. } = finding;
    if case.newer_rules.contains(rule) {
        return false;
    }
    if case.names(rule) {
        return true;
    }
    match case.compared_findings {
        ComparedFindings::ErrorsAndWarnings => *level != Level::Note,
        ComparedFindings::AllButOrder => *level != Level::Note && !ORDER_RULES.contains(&rule.as_str()),
        ComparedFindings::Errors => *level == Level::Error,
        ComparedFindings::Named => false,
    }
}

fn at_wrong_level(case: &Case, findings: &[Finding]) -> Option<String> {
    for (rule, level) in &case.levels {
        if case.newer_rules.contains(rule) {
            continue;
        }
        // The findings are sorted with the worst first.
        let Some(worst) = findings.iter().find(|finding| finding.rule == *rule) else { continue };
        if worst.level != *level {
            return Some(format!("`check` should raise {rule} at the level {level}, not {}", worst.level));
        }
    }
    None
}

fn missing(case: &Case, findings: &[Finding]) -> Option<String> {
    let rule = case.findings.iter().find(|&rule| !findings.iter().any(|finding| finding.rule == *rule))?;
    Some(format!("`check` should raise {rule}"))
}
