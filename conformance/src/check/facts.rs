//! A value as the conditions of a rule see it. `docs/registry.md` says how their names are followed.

use bmp_registry::{Expression, Operand, Rule, Term};

#[derive(Clone, Debug)]
pub(crate) enum Fact<'a> {
    /// A number, with its name if it is a code that has one.
    Number(u64, Option<&'a str>),
    /// Text, bytes or the like. A condition can only ask whether there is any.
    Opaque {
        has_contents: bool,
    },
    /// Fields, the flags that are set, or TLVs, by their names.
    Record(Vec<(&'a str, Fact<'a>)>),
    /// A field that holds TLVs. A condition can leave out the field's name, and write `reuse` for `tlvs.reuse`.
    TlvsByName(Vec<(&'a str, Fact<'a>)>),
    /// A record of one field. A condition can leave out that field's name too.
    OnlyField(&'a str, Box<Fact<'a>>),
    List(Vec<Fact<'a>>),
}

impl<'a> Fact<'a> {
    pub(crate) fn record(mut fields: Vec<(&'a str, Self)>, has_sole_field: bool) -> Self {
        if has_sole_field && let Some((name, only)) = fields.pop() {
            return Self::OnlyField(name, Box::new(only));
        }
        Self::Record(fields)
    }

    pub(crate) fn flags(names: impl Iterator<Item = &'a str>) -> Self {
        Self::Record(names.map(|name| (name, Self::Opaque { has_contents: true })).collect())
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
        let term_holds = |term: &Term| self.any_at(&term.path, &|value| value.passes_test_of(term)) != term.negated;
        expression.alternatives.iter().any(|terms| terms.iter().all(term_holds))
    }

    /// Whether `test` is true of any value that the path leads to.
    fn any_at(&self, path: &[String], test: &dyn Fn(&Fact<'_>) -> bool) -> bool {
        let Some((step, rest)) = path.split_first() else { return test(self) };
        // A step that names a part is used up. Where a name can be left out, the whole path goes on into the part.
        let step_into = |part: &Self| part.any_at(rest, test);
        let look_through = |part: &Self| part.any_at(path, test);
        match (self, step.as_str()) {
            (Self::Record(fields) | Self::TlvsByName(fields), _) => fields.iter().any(|(name, field)| {
                (name == step && step_into(field)) || (matches!(field, Self::TlvsByName(_)) && look_through(field))
            }),
            (Self::OnlyField(name, only), _) => (name == step && step_into(only)) || look_through(only),
            (Self::List(items), "first") => items.first().is_some_and(step_into),
            (Self::List(items), "last") => items.last().is_some_and(step_into),
            (Self::List(items), "count") => step_into(&Self::Number(items.len() as u64, None)),
            (Self::List(items), _) => items.iter().any(look_through),
            _ => false,
        }
    }

    /// A term with no comparison asks whether the value is neither zero nor empty.
    fn passes_test_of(&self, term: &Term) -> bool {
        match (self, &term.comparison) {
            (Self::Number(number, name), Some(comparison)) => {
                let is_operand = match &comparison.operand {
                    Operand::Numbers(range) => range.contains(number),
                    Operand::Name(wanted) => *name == Some(wanted),
                    _ => false,
                };
                is_operand == comparison.matches
            }
            (Self::OnlyField(_, only), Some(_)) => only.passes_test_of(term),
            (Self::List(items), Some(_)) => items.iter().any(|item| item.passes_test_of(term)),
            (_, Some(_)) => false,
            (Self::Number(number, _), None) => *number != 0,
            (Self::Opaque { has_contents }, None) => *has_contents,
            (Self::List(items), None) => !items.is_empty(),
            (Self::TlvsByName(tlvs), None) => !tlvs.is_empty(),
            (Self::Record(_) | Self::OnlyField(..), None) => true,
        }
    }
}
