//! The sections of an LP file that describe variables.

use super::lexer::Kind;
use super::rows::signed;
use super::{Reader, Section};
use crate::trusted::format::error::{Fault, refuse};
use crate::trusted::format::literal::{End, Relation};
use crate::trusted::model::{Condition, Range, SosKind};

const UNUSED: &str = "a variable is declared, but is in neither the objective nor a constraint";

impl Reader<'_> {
    /// `x free`, `x ≤ end`, `end ≤ x` or `end ≤ x ≤ end`, with any relation.
    pub(super) fn bound(&mut self) -> Result<(), Fault> {
        let left = if self.at_left_side() {
            let mut rest = self.lexer.clone();
            let owner = rest.next().and_then(|third| if third.kind == Kind::Name { Ok(third) } else { rest.next() })?;
            Some((self.side(owner.text)?, self.relation()?.mirrored()))
        } else {
            None
        };
        let name = self.token.text;
        let variable = self.declared_variable()?;
        let first = left.as_ref().map(|(_, relation)| *relation);
        if let Some((end, relation)) = left {
            self.state_bound(variable, relation, end)?;
        }
        if let Kind::Compare(second) = self.token.kind {
            if first.is_some_and(|first| first == second || first != second.mirrored()) {
                refuse!("a double bound needs two `<=` or two `>=`");
            }
            self.advance()?;
            let end = self.side(name)?;
            self.state_bound(variable, second, end)?;
        } else if first.is_none() {
            if !self.token.is_word("free") {
                return Err(self.token.instead_of("<=, >=, = or `free`"));
            }
            self.advance()?;
            self.draft.set_lower(variable, None);
            self.draft.set_upper(variable, None);
        }
        // `x <= 5 -3 <= y` has two readings, and so has `x <= 5 y <= 3`.
        if !self.token.starts_line && self.token.kind != Kind::End {
            return Err(self.token.instead_of("a new line after a bound"));
        }
        Ok(())
    }

    fn state_bound(&mut self, variable: usize, relation: Relation, end: End) -> Result<(), Fault> {
        let Range { lower, upper } = relation.range(end)?;
        if relation != Relation::AtMost {
            self.draft.set_lower(variable, lower);
        }
        if relation != Relation::AtLeast {
            self.draft.set_upper(variable, upper);
        }
        Ok(())
    }

    /// A variable outside the rows, where a new name is most often a misspelling.
    fn declared_variable(&mut self) -> Result<usize, Fault> {
        let (name, known) = (self.token.text, self.draft.stated.len());
        let variable = self.variable()?;
        if variable == known {
            self.draft.warnings.about(name, UNUSED);
        }
        Ok(variable)
    }

    /// One variable of a section that lists them.
    pub(super) fn listed(&mut self, section: Section) -> Result<(), Fault> {
        let variable = self.declared_variable()?;
        match section {
            Section::Semicontinuous => self.draft.stated[variable].semicontinuous = true,
            _ => self.draft.model.variables[variable].integer = true,
        }
        if section == Section::Binaries {
            self.binaries.push(variable);
        }
        Ok(())
    }

    /// `name: S1:: x:1 y:2`.
    pub(super) fn set(&mut self) -> Result<(), Fault> {
        let first = self.label()?;
        let (name, kind) = if self.token.kind == Kind::Symbol(b':') { (None, first) } else { (first, self.label()?) };
        let kind = match kind {
            Some("S1" | "s1") if self.accept(b':')? => SosKind::One,
            Some("S2" | "s2") if self.accept(b':')? => SosKind::Two,
            _ => refuse!("a special ordered set must start with `name: S1::` or `name: S2::`"),
        };
        let mut members = Vec::new();
        while self.at_label() && matches!(self.lexer.clone().next()?.kind, Kind::Number | Kind::Symbol(b'+' | b'-')) {
            let variable = self.declared_variable()?;
            self.advance()?;
            members.push((variable, signed(self.signs()?.unwrap_or(false), self.number()?)));
        }
        let conditions = &mut self.draft.model.conditions;
        let name = name.map_or_else(|| format!("sos{}", conditions.len() + 1), str::to_owned);
        conditions.push(Condition::ordered_set(name, kind, members));
        Ok(())
    }

    pub(super) fn settle_bounds(&mut self) {
        let draft = &mut self.draft;
        for variable in &self.binaries {
            let bounds = &mut draft.model.variables[*variable].bounds;
            *bounds = bounds.intersect(&Range::unit());
        }
        for (variable, stated) in draft.model.variables.iter().zip(&draft.stated) {
            if !stated.lower && variable.bounds.is_empty() {
                draft.warnings.about(&variable.name, "an upper bound is negative, but the lower bound is still 0");
            }
        }
    }
}
