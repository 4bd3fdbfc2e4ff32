//! A value as the conditions of a rule see it. `docs/registry.md` says how their names are followed.

use bmp_registry::{Expression, Operand, Rule, Term};

#[derive(Clone, Debug)]
pub(crate) enum Fact<'a> {
    /// A number, with its name if it is a code that has one.
    Number(u64, Option<&'a str>),
    /// Text, bytes or the like, and whether that has anything in it.
    Other(bool),
    /// Fields, the flags that are set, or TLVs, by their names.
    Record(Vec<(&'a str, Fact<'a>)>),
    /// The TLVs among a record's fields, whose names are the record's too.
    Tlvs(Vec<(&'a str, Fact<'a>)>),
    /// A record that stands for its only field as well.
    Sole(&'a str, Box<Fact<'a>>),
    List(Vec<Fact<'a>>),
}

impl<'a> Fact<'a> {
    pub(crate) fn record(mut fields: Vec<(&'a str, Self)>, has_sole_field: bool) -> Self {
        if has_sole_field && let Some((name, only)) = fields.pop() {
            return Self::Sole(name, Box::new(only));
        }
        Self::Record(fields)
    }

    pub(crate) fn flags(names: impl Iterator<Item = &'a str>) -> Self {
        Self::Record(names.map(|name| (name, Self::Other(true))).collect())
    }

    /// Whether this keeps a rule. `None` if the rule's `when` does not hold.
    pub(crate) fn keeps(&self, rule: &Rule) -> Option<bool> {
        let applies = rule.when.as_ref().is_none_or(|when| self.satisfies(when));
        if !applies {
            return None;
        }
        let has_required = rule.require.as_ref().is_none_or(|required| self.satisfies(required));
        Some(has_required && rule.forbid.as_ref().is_none_or(|forbidden| !self.satisfies(forbidden)))
    }

    fn satisfies(&self, expression: &Expression) -> bool {
        expression.alternatives.iter().any(|terms| terms.iter().all(|term| self.satisfies_term(term)))
    }

    fn satisfies_term(&self, term: &Term) -> bool {
        self.passes(&term.path, term) != term.negated
    }

    /// Whether any value that the path leads to passes the term's test.
    fn passes(&self, path: &[String], term: &Term) -> bool {
        let Some((step, rest)) = path.split_first() else { return self.passes_itself(term) };
        let field_passes = |name: &str, fact: &Self| {
            (name == step && fact.passes(rest, term)) || (matches!(fact, Self::Tlvs(_)) && fact.passes(path, term))
        };
        match (self, step.as_str()) {
            (Self::Record(fields) | Self::Tlvs(fields), _) => {
                fields.iter().any(|(name, fact)| field_passes(name, fact))
            }
            (Self::Sole(name, only), _) => (name == step && only.passes(rest, term)) || only.passes(path, term),
            (Self::List(items), "first") => items.first().is_some_and(|item| item.passes(rest, term)),
            (Self::List(items), "last") => items.last().is_some_and(|item| item.passes(rest, term)),
            (Self::List(items), "count") => Self::Number(items.len() as u64, None).passes(rest, term),
            (Self::List(items), _) => items.iter().any(|item| item.passes(path, term)),
            _ => false,
        }
    }

    /// A term with no comparison asks whether the value is neither zero nor empty.
    fn passes_itself(&self, term: &Term) -> bool {
        match (self, &term.comparison) {
            (Self::Number(number, name), Some(comparison)) => {
                let is_operand = match &comparison.operand {
                    Operand::Numbers(range) => range.contains(number),
                    Operand::Name(wanted) => *name == Some(wanted),
                    _ => false,
                };
                is_operand == comparison.matches
            }
            (Self::Sole(_, only), Some(_)) => only.passes_itself(term),
            (Self::List(items), Some(_)) => items.iter().any(|item| item.passes_itself(term)),
            (_, Some(_)) => false,
            (Self::Number(number, _), None) => *number != 0,
            (Self::Other(has_contents), None) => *has_contents,
            (Self::List(items), None) => !items.is_empty(),
            (Self::Tlvs(tlvs), None) => !tlvs.is_empty(),
            (Self::Record(_) | Self::Sole(..), None) => true,
        }
    }
}
