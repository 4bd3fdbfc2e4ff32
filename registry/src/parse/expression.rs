//! Conditions, such as `kind == routing and not flags.denied`, and amounts, such as `length - 4`.

use std::fmt;
use std::ops::RangeInclusive;

use serde::de::{self, Deserialize, Deserializer, Visitor};

use super::names::is_name;

/// This is more than any real condition has. There is a bound because each term is tried for every message.
const MOST_WORDS: usize = 200;

/// A condition. It holds if all the terms of any one of its alternatives do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expression {
    /// What stands between the `or`s.
    pub alternatives: Vec<Vec<Term>>,
    text: String,
}

/// One test, such as `not flags.denied` or `cost > 5`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// It starts with `not`.
    pub negated: bool,
    /// The names that lead to the value.
    pub path: Vec<String>,
    /// What the value is compared with. Without this, it has to be there, and a number or flag not zero.
    pub comparison: Option<Comparison>,
}

/// What a value is compared with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// `==`, `<`, `>`, `<=` and `>=` want the value to match, and `!=` wants it not to.
    pub matches: bool,
    /// What it is to match.
    pub operand: Operand,
}

/// What a value is to match.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operand {
    /// Any of these numbers.
    Numbers(RangeInclusive<u64>),
    /// The code of this name.
    Name(String),
}

impl Expression {
    fn parse(text: &str) -> Result<Self, String> {
        let words = words(text);
        if words.len() > MOST_WORDS {
            return Err(format!("a condition has at most {MOST_WORDS} words"));
        }
        let mut alternatives = Vec::new();
        for alternative in words.split(|&word| word == "or") {
            let terms = alternative.split(|&word| word == "and").map(term);
            alternatives.push(terms.collect::<Result<_, _>>()?);
        }
        Ok(Self { alternatives, text: words.join(" ") })
    }

    /// Every term, of any alternative.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.alternatives.iter().flatten()
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Splits text into names and operators, which need no spaces between them.
fn words(text: &str) -> Vec<&str> {
    let is_operator = |character: char| "=!<>+-*".contains(character);
    let mut words = Vec::new();
    for mut piece in text.split_whitespace() {
        while !piece.is_empty() {
            let starts_with_operator = piece.starts_with(is_operator);
            let end = piece.find(|character| is_operator(character) != starts_with_operator).unwrap_or(piece.len());
            words.push(&piece[..end]);
            piece = &piece[end..];
        }
    }
    words
}

fn term(words: &[&str]) -> Result<Term, String> {
    parse_term(words).ok_or_else(|| {
        format!(
            "`{}` is no test. Write `name`, `flags.flag`, `kind == code` or `cost > 5`, perhaps after `not`, and join \
             them with `and` and `or`, with no brackets",
            words.join(" ")
        )
    })
}

fn parse_term(words: &[&str]) -> Option<Term> {
    let negated = words.first() == Some(&"not");
    let test = if negated { &words[1..] } else { words };
    let comparison = match *test {
        [_path] => None,
        [_path, operator, operand] => Some(comparison(operator, operand)?),
        _ => return None,
    };
    let path = test[0];
    if !path.split('.').all(|step| is_name(step, '_')) {
        return None;
    }
    Some(Term { negated, path: path.split('.').map(String::from).collect(), comparison })
}

fn comparison(operator: &str, operand: &str) -> Option<Comparison> {
    let operand = match (operator, number(operand)) {
        ("==" | "!=", Some(number)) => Operand::Numbers(number..=number),
        ("==" | "!=", None) if is_name(operand, '_') => Operand::Name(operand.into()),
        ("<", Some(number)) => Operand::Numbers(0..=number.checked_sub(1)?),
        ("<=", Some(number)) => Operand::Numbers(0..=number),
        (">", Some(number)) => Operand::Numbers(number.checked_add(1)?..=u64::MAX),
        (">=", Some(number)) => Operand::Numbers(number..=u64::MAX),
        _ => return None,
    };
    Some(Comparison { matches: operator != "!=", operand })
}

/// A number in decimal, or in hex after `0x`.
pub(crate) fn number(text: &str) -> Option<u64> {
    match text.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

/// A [`number`] that fits 16 bits.
pub(crate) fn small_number(text: &str) -> Option<u16> {
    number(text)?.try_into().ok()
}

/// The parts of an amount such as `words * 4 - 2`.
pub(crate) struct WrittenAmount<'a> {
    pub(crate) name: &'a str,
    pub(crate) times: u16,
    pub(crate) plus: i32,
}

pub(crate) fn amount(text: &str) -> Option<WrittenAmount<'_>> {
    let words = words(text);
    let (&name, after_name) = words.split_first()?;
    let (times, after_factor) = match after_name {
        ["*", digits, rest @ ..] => (small_number(digits)?, rest),
        _ => (1, after_name),
    };
    let plus = match *after_factor {
        [] => 0,
        ["+", digits] => i32::from(small_number(digits)?),
        ["-", digits] => -i32::from(small_number(digits)?),
        _ => return None,
    };
    if times == 0 || !is_name(name, '_') {
        return None;
    }
    Some(WrittenAmount { name, times, plus })
}

impl<'de> Deserialize<'de> for Expression {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(ExpressionVisitor)
    }
}

/// Parses the text while it is visited, so that an error carries the text's own position.
struct ExpressionVisitor;

impl Visitor<'_> for ExpressionVisitor {
    type Value = Expression;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a condition such as `kind == routing and not flags.denied`")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Expression, E> {
        Expression::parse(text).map_err(E::custom)
    }
}

#[cfg(feature = "schema")]
impl schemars::JsonSchema for Expression {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Condition".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({"type": "string"})
    }
}
