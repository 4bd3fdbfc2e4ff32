//! Finds numbers for the fields of a layout that make a condition hold, or fail.

use bmp_registry::{Condition, Field, Layout, Test};

use super::choice::Choice;
use super::scalars;

/// What is wanted of a test.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Pass,
    Fail,
}

/// Whether a field with this number passes a test.
pub(super) fn passes(test: &Test, number: u32) -> bool {
    let is_in_range = (test.from..=test.to).contains(&(number & test.mask));
    is_in_range != test.outside
}

/// A condition holds if all the tests of one alternative pass. The first alternative is taken.
pub(super) fn choices_to_hold<'a>(layout: &'a Layout, condition: &Condition) -> Vec<Choice<'a>> {
    let tests = Vec::from_iter(condition.alternatives.iter().take(1).flatten());
    choices(layout, &tests, Outcome::Pass)
}

/// A condition fails if one test of each alternative fails. The first test of each is taken.
pub(super) fn choices_to_fail<'a>(layout: &'a Layout, condition: &Condition) -> Vec<Choice<'a>> {
    let tests = Vec::from_iter(condition.alternatives.iter().filter_map(|tests| tests.first()));
    choices(layout, &tests, Outcome::Fail)
}

fn choices<'a>(layout: &'a Layout, tests: &[&Test], wanted: Outcome) -> Vec<Choice<'a>> {
    let mut choices = Vec::new();
    for field in &layout.fields {
        let own_tests = Vec::from_iter(tests.iter().copied().filter(|test| field.slot == Some(test.field.slot)));
        if let Some(number) = number_for(field, &own_tests, wanted) {
            choices.push(Choice::Number(field, number.into()));
        }
    }
    choices
}

/// A number that gives all of a field's tests the wanted outcome. One that the field allows is preferred.
fn number_for(field: &Field, tests: &[&Test], wanted: Outcome) -> Option<u32> {
    let mut numbers = candidates(tests, wanted);
    numbers.retain(|&number| u64::from(number) <= scalars::largest(field));
    numbers.retain(|&number| tests.iter().all(|test| outcome(test, number) == wanted));
    let allowed = numbers.iter().find(|&&number| scalars::is_allowed(field, number.into()));
    allowed.or(numbers.first()).copied()
}

fn outcome(test: &Test, number: u32) -> Outcome {
    if passes(test, number) { Outcome::Pass } else { Outcome::Fail }
}

/// The numbers that are worth trying: the flags that the tests call for, and the edges of their ranges.
fn candidates(tests: &[&Test], wanted: Outcome) -> Vec<u32> {
    let mut numbers = Vec::new();
    if tests.iter().any(|test| is_of_flag(test)) {
        numbers.push(flags_for(tests, wanted));
    }
    for test in tests {
        numbers.extend([test.from, test.to.saturating_add(1), test.from.saturating_sub(1)]);
    }
    numbers
}

/// Whether a test looks at some bits of its field, and not at the whole number.
fn is_of_flag(test: &Test) -> bool {
    test.mask != u32::MAX
}

/// The flags that must be set for their tests to have the wanted outcome.
fn flags_for(tests: &[&Test], wanted: Outcome) -> u32 {
    let mut flags = 0;
    for test in tests.iter().filter(|test| is_of_flag(test)) {
        let passes_when_set = (test.from != 0) != test.outside;
        if passes_when_set == (wanted == Outcome::Pass) {
            flags |= test.mask;
        }
    }
    flags
}
