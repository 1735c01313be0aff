//! The sections of an LP file that describe variables.

use super::keywords::List;
use super::lexer::Kind;
use super::reader::Reader;
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::{Relation, signed};
use crate::trusted::model::{Condition, Range, SosKind, Variable};
use crate::trusted::number::{Rational, RationalExt};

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
            self.draft.state_bound(variable, relation, end)?;
        }
        if let Kind::Compare(second) = self.token.kind {
            if first.is_some_and(|first| first == second || first != second.mirrored()) {
                refuse!("a double bound needs two `<=` or two `>=`");
            }
            self.advance()?;
            let end = self.side(name)?;
            self.draft.state_bound(variable, second, end)?;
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

    /// A variable outside the rows, where a new name is most often a misspelling.
    fn declared_variable(&mut self) -> Result<usize, Fault> {
        let (name, known) = (self.token.text, self.draft.stated.len());
        let variable = self.variable()?;
        if variable == known {
            self.warn(name, UNUSED);
        }
        Ok(variable)
    }

    /// One entry of a section that lists variables.
    pub(super) fn listed(&mut self, list: List) -> Result<(), Fault> {
        if self.at_unknown_heading() {
            refuse!("{} is neither a section that is supported nor a variable of the model", Quoted(self.token.text));
        }
        if let Some(variables) = self.variables_with_commas() {
            variables.into_iter().for_each(|variable| self.enter(variable, list));
            return self.advance().map(drop);
        }
        let variable = self.declared_variable()?;
        self.enter(variable, list);
        if matches!(list, List::Semicontinuous | List::Semiinteger)
            && self.token.kind == Kind::Compare(Relation::AtLeast)
        {
            self.advance()?;
            let threshold = signed(self.signs()?.unwrap_or(false), self.number()?);
            self.thresholds.insert(variable, threshold);
        }
        Ok(())
    }

    /// Whether a new word stands as a heading does: alone at the margin, above an indented variable.
    fn at_unknown_heading(&self) -> bool {
        let (word, next) = (self.token, self.ahead);
        (word.starts_line && !word.is_indented && self.draft.find(word.text).is_none())
            && word.text.bytes().all(|byte| byte.is_ascii_alphabetic())
            && (next.starts_line && next.is_indented && self.draft.find(next.text).is_some())
    }

    /// The variables in a token such as `x,` or `x,y` that is no name itself. CPLEX and Xpress allow these commas.
    fn variables_with_commas(&self) -> Option<Vec<usize>> {
        let text = Some(self.token.text).filter(|text| text.contains(',') && self.draft.find(text).is_none())?;
        let whole_name = self.draft.find(text.trim_matches(',')).map(|variable| vec![variable]);
        whole_name
            .or_else(|| text.split(',').filter(|name| !name.is_empty()).map(|name| self.draft.find(name)).collect())
    }

    fn enter(&mut self, variable: usize, list: List) {
        self.draft.model.variables[variable].integer |= list != List::Semicontinuous;
        match list {
            List::Generals => {}
            List::Integers => self.integers.push(variable),
            List::Binaries => self.binaries.push(variable),
            List::Semicontinuous | List::Semiinteger => self.draft.stated[variable].semicontinuous = true,
        }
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
        self.add_set(name, kind, members);
        Ok(())
    }

    pub(super) fn add_set(&mut self, name: Option<&str>, kind: SosKind, members: Vec<(usize, Rational)>) {
        let conditions = &mut self.draft.model.conditions;
        let name = name.map_or_else(|| format!("sos{}", conditions.len() + 1), str::to_owned);
        conditions.push(Condition::ordered_set(name, kind, members));
    }

    /// Applies what the lists say of bounds, which may come before or after `Bounds`.
    pub(super) fn settle_bounds(&mut self) -> Result<(), Fault> {
        let draft = &mut self.draft;
        for variable in &self.binaries {
            let bounds = &mut draft.model.variables[*variable].bounds;
            *bounds = bounds.intersect(&Range::unit());
        }
        let warnings = &mut draft.context.warnings;
        for variable in &self.integers {
            let Variable { name, bounds, .. } = &draft.model.variables[*variable];
            if bounds.upper.is_none() && !draft.stated[*variable].upper {
                warnings.about(name, "a variable under `Integers` has no upper bound, where CPLEX and Xpress take 1");
            }
        }
        for (index, (variable, stated)) in draft.model.variables.iter_mut().zip(&mut draft.stated).enumerate() {
            if !stated.lower && variable.bounds.is_empty() {
                warnings.about(&variable.name, "an upper bound is negative, but the lower bound is still 0");
            }
            if let Some(threshold) = self.thresholds.remove(&index) {
                // The bounds hold besides the threshold, so a positive lower bound rules out 0.
                let lower = variable.bounds.lower.take().filter(|lower| !lower.is_negative());
                let Some(lower) = lower.filter(|_| !threshold.is_negative()) else {
                    refuse!("{} has a threshold and may be negative, which is not supported", Quoted(&variable.name));
                };
                stated.semicontinuous =
                    lower.is_zero() && !variable.bounds.upper.as_ref().is_some_and(Rational::is_negative);
                variable.bounds.lower = Some(lower.max(threshold));
            }
        }
        Ok(())
    }
}
