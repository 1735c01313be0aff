//! The objective and the constraints of an LP file.

use super::lexer::Kind;
use super::{Reader, sense_of};
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::{End, Relation, number, spells_infinity};
use crate::trusted::model::{Affine, Condition, Constraint, Operand, Range};
use crate::trusted::number::Rational;

type Terms = Vec<(Operand, Rational)>;

impl Reader<'_> {
    pub(super) fn objective(&mut self) -> Result<(), Fault> {
        let sense = sense_of(&self.token.text.to_ascii_lowercase());
        self.draft.model.sense = sense.ok_or_else(|| self.token.instead_of("`Minimize` or `Maximize`"))?;
        self.advance()?;
        if self.token.is_word("multi") && self.ahead.kind == Kind::Symbol(b'-') && !self.token.starts_line {
            refuse!("several objectives (multi-objectives) are not supported");
        }
        self.accept(b':')?;
        self.label()?;
        if self.keyword().is_none() {
            self.draft.model.objective = self.sum(true)?;
        }
        Ok(())
    }

    pub(super) fn constraint(&mut self) -> Result<(), Fault> {
        let label = self.label()?;
        if let Some(name) = label.filter(|name| !self.labels.insert(name)) {
            refuse!("the constraint {} is declared twice", Quoted(name));
        }
        let name = label.unwrap_or_default().to_owned();
        let (body, sides) = self.comparison(&name)?;
        if self.token.kind == Kind::Implies {
            let (switch, when) = as_switch(&body, &sides).ok_or("an indicator must read `variable = 0` or `= 1`")?;
            self.advance()?;
            let (body, sides) = self.comparison(&name)?;
            let constraint = Constraint { name, body, sides };
            self.draft.model.conditions.push(Condition::Indicator { switch, when, constraint });
        } else {
            self.draft.model.constraints.push(Constraint { name, body, sides });
        }
        // Otherwise the `y` of `x >= 2 y` would silently start the next constraint.
        if !self.token.starts_line && !self.at_label() && self.token.kind != Kind::End {
            return Err(self.token.instead_of("a new line after the right-hand side, which is one number"));
        }
        Ok(())
    }

    /// `sum ≤ side`, `side ≤ sum` or `side ≤ sum ≤ side`, with any relation.
    fn comparison(&mut self, name: &str) -> Result<(Affine, Range), Fault> {
        let left = if self.at_left_side() { Some((self.side(name)?, self.relation()?.mirrored())) } else { None };
        // Some writers state a row with no entries as `name: >= 0`.
        let is_empty = left.is_none() && matches!(self.token.kind, Kind::Compare(_));
        let body = if is_empty { Affine::default() } else { self.sum(false)? };
        let Some((side, first)) = left else { return Ok((body, self.relation()?.range(self.side(name)?)?)) };
        let mut sides = first.range(side)?;
        if let Kind::Compare(second) = self.token.kind {
            if first == second || first != second.mirrored() {
                refuse!("a ranged constraint needs two `<=` or two `>=`");
            }
            self.advance()?;
            sides = sides.intersect(&second.range(self.side(name)?)?);
        }
        Ok((body, sides))
    }

    /// Whether a number and a relation come next.
    pub(super) fn at_left_side(&self) -> bool {
        let is_side = |kind, text| kind == Kind::Number || spells_infinity(text);
        match self.token.kind {
            Kind::Symbol(b'+' | b'-') => {
                is_side(self.ahead.kind, self.ahead.text)
                    && self.lexer.clone().next().is_ok_and(|third| matches!(third.kind, Kind::Compare(_)))
            }
            kind => is_side(kind, self.token.text) && matches!(self.ahead.kind, Kind::Compare(_)),
        }
    }

    pub(super) fn relation(&mut self) -> Result<Relation, Fault> {
        let Kind::Compare(relation) = self.token.kind else { return Err(self.token.instead_of("+, -, <=, >= or =")) };
        self.advance()?;
        Ok(relation)
    }

    /// A bound or side of `owner`.
    pub(super) fn side(&mut self, owner: &str) -> Result<End, Fault> {
        let negative = self.signs()?.unwrap_or(false);
        if spells_infinity(self.token.text) {
            self.advance()?;
            return Ok(End::infinite(negative));
        }
        Ok(End::Finite(signed(negative, self.number()?)).by_convention(owner, self.draft.warnings))
    }

    pub(super) fn number(&mut self) -> Result<Rational, Fault> {
        let token = self.expect(Kind::Number, "a number")?;
        number(token.text).map_err(|fault| fault.at(token.line))
    }

    /// Passes any signs, and tells whether they come to a minus.
    pub(super) fn signs(&mut self) -> Result<Option<bool>, Fault> {
        let mut negative = None;
        while let Kind::Symbol(sign @ (b'+' | b'-')) = self.token.kind {
            negative = Some(negative.unwrap_or(false) != (sign == b'-'));
            self.advance()?;
        }
        Ok(negative)
    }

    fn sum(&mut self, in_objective: bool) -> Result<Affine, Fault> {
        let (mut terms, mut constant) = (Terms::new(), Rational::ZERO);
        let mut sign = self.signs()?.or(Some(false));
        while let Some(negative) = sign {
            if self.accept(b'[')? {
                self.quadratic(negative, in_objective, &mut terms)?;
            } else if self.token.kind == Kind::Number {
                let value = signed(negative, self.number()?);
                if self.accept(b'*')? || (self.token.kind == Kind::Name && self.keyword().is_none()) {
                    terms.push((Operand::Variable(self.variable()? as u32), value));
                } else {
                    constant += value;
                }
            } else {
                terms.push((Operand::Variable(self.variable()? as u32), signed(negative, Rational::ONE)));
            }
            if matches!(self.token.kind, Kind::Symbol(b'*' | b'^')) {
                return Err(Fault::from("a quadratic term must stand within `[` and `]`").at(self.token.line));
            }
            sign = self.signs()?;
        }
        Ok(Affine::new(terms, constant))
    }

    /// What follows a `[`.
    fn quadratic(&mut self, negated: bool, in_objective: bool, terms: &mut Terms) -> Result<(), Fault> {
        let start = terms.len();
        let mut sign = if self.token.kind == Kind::Symbol(b']') { None } else { self.signs()?.or(Some(false)) };
        while let Some(negative) = sign {
            let weight = if self.token.kind == Kind::Number { self.number()? } else { Rational::ONE };
            self.accept(b'*')?;
            let first = self.variable()?;
            let second = if self.accept(b'^')? {
                self.two("only squares and products of two variables are supported").map(|()| first)?
            } else {
                self.expect(Kind::Symbol(b'*'), "`*` or `^ 2` in a quadratic term")?;
                self.variable()?
            };
            if !weight.is_zero() {
                terms.push((self.draft.product(first, second), signed(negative != negated, weight)));
            }
            sign = self.signs()?;
        }
        self.expect(Kind::Symbol(b']'), "+, - or `]`")?;
        if self.accept(b'/')? {
            self.two("a quadratic part can only be divided by 2")?;
            terms[start..].iter_mut().for_each(|(_, weight)| *weight /= Rational::from(2));
        } else if in_objective {
            return Err(self.token.instead_of("`/ 2` after the quadratic part of the objective"));
        }
        Ok(())
    }

    fn two(&mut self, otherwise: &str) -> Result<(), Fault> {
        let line = self.token.line;
        if self.number()? == Rational::from(2) { Ok(()) } else { Err(Fault::from(otherwise).at(line)) }
    }

    /// Calls a row with no label `c` and its position, or something else that no row is called.
    pub(super) fn name_unlabelled_rows(&mut self) {
        let model = &mut self.draft.model;
        let switched = model.conditions.iter_mut().filter_map(|condition| match condition {
            Condition::Indicator { constraint, .. } => Some(constraint),
            _ => None,
        });
        for (index, row) in model.constraints.iter_mut().chain(switched).enumerate().filter(|row| row.1.name.is_empty())
        {
            row.name = format!("c{}", index + 1);
            while self.labels.contains(row.name.as_str()) {
                row.name.push('_');
            }
        }
    }
}

pub(super) fn signed(negative: bool, value: Rational) -> Rational {
    if negative { -value } else { value }
}

/// The variable and its value, if `body ∈ sides` says `variable = 0` or `variable = 1`.
fn as_switch(body: &Affine, sides: &Range) -> Option<(usize, bool)> {
    let [(Operand::Variable(switch), weight)] = body.terms() else { return None };
    let value = sides.as_point().filter(|value| value.is_zero() || value.is_one())?;
    (weight.is_one() && body.constant().is_zero()).then_some((*switch as usize, value.is_one()))
}
