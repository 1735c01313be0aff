//! The objective and the constraints of an LP file.

use super::keywords::{Keyword, Section, is_reserved};
use super::lexer::Kind;
use super::names::open_brackets;
use super::reader::Reader;
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::{End, Relation, sense_of, signed, spells_infinity};
use crate::trusted::model::{Affine, Condition, Constraint, Operand, Range, SosKind};
use crate::trusted::number::Rational;

type Terms = Vec<(Operand, Rational)>;

/// What a line of the constraints states.
enum Statement {
    Row(Affine, Range),
    /// Xpress writes a special ordered set as a row: `x + 2 y = S1`.
    Set(SosKind, Terms),
}

impl Reader<'_> {
    pub(super) fn objective(&mut self) -> Result<(), Fault> {
        self.skip_title()?;
        let sense = sense_of(self.token.text);
        self.draft.model.sense = sense.ok_or_else(|| self.token.instead_of("`Minimize` or `Maximize`"))?;
        self.advance()?;
        if self.token.is_word("multi") && self.ahead.kind == Kind::Symbol(b'-') && !self.token.starts_line {
            refuse!("several objectives (multi-objectives) are not supported");
        }
        self.accept(b':')?;
        self.label()?;
        if self.keyword().is_none() {
            let (terms, constant) = self.sum(true)?;
            self.draft.model.objective = Affine::new(terms, constant);
        }
        Ok(())
    }

    /// Passes `Problem` and a name, with which a file may begin.
    fn skip_title(&mut self) -> Result<(), Fault> {
        if self.token.is_word("problem") {
            while self.token.kind != Kind::End && !(self.token.starts_line && sense_of(self.token.text).is_some()) {
                self.advance()?;
            }
        }
        Ok(())
    }

    pub(super) fn constraint(&mut self) -> Result<(), Fault> {
        let label = self.label()?;
        if let Some(name) = label.filter(|name| !self.labels.insert(name)) {
            refuse!("the constraint {} is declared twice", Quoted(name));
        }
        if let Some(name) = label.filter(|name| self.token.starts_line && is_reserved(name)) {
            self.warn(name, "a keyword with a colon opens no section, but names the constraint after it");
        }
        let name = label.unwrap_or_default().to_owned();
        match self.statement(&name)? {
            Statement::Row(body, sides) if self.token.kind == Kind::Implies => self.indicator(name, &body, &sides)?,
            Statement::Row(body, sides) => self.draft.model.constraints.push(Constraint { name, body, sides }),
            Statement::Set(kind, terms) => {
                let member = |(operand, weight)| match operand {
                    Operand::Variable(index) => Ok((index as usize, weight)),
                    Operand::Node(_) => Err("a special ordered set cannot have a quadratic term"),
                };
                self.add_set(label, kind, terms.into_iter().map(member).collect::<Result<_, _>>()?);
            }
        }
        // Otherwise the `y` of `x >= 2 y` would silently start the next constraint.
        if !self.token.starts_line && !self.at_label() && self.token.kind != Kind::End {
            return Err(self.token.instead_of("a new line after the right-hand side, which is one number"));
        }
        Ok(())
    }

    /// What follows `body ∈ sides` at a `->`.
    fn indicator(&mut self, name: String, body: &Affine, sides: &Range) -> Result<(), Fault> {
        let (switch, when) = as_switch(body, sides).ok_or("an indicator must read `variable = 0` or `= 1`")?;
        self.advance()?;
        let Statement::Row(body, sides) = self.statement(&name)? else {
            refuse!("an indicator cannot switch a special ordered set");
        };
        let constraint = Constraint { name, body, sides };
        self.draft.model.conditions.push(Condition::Indicator { switch, when, constraint });
        Ok(())
    }

    /// `sum ≤ side`, `side ≤ sum` or `side ≤ sum ≤ side`, with any relation; or `sum = S1`.
    fn statement(&mut self, name: &str) -> Result<Statement, Fault> {
        let left = if self.at_left_side() { Some((self.side(name)?, self.relation()?.mirrored())) } else { None };
        // Some writers state a row with no entries as `name: >= 0`.
        let is_empty = left.is_none() && matches!(self.token.kind, Kind::Compare(_));
        let (terms, constant) = if is_empty { Default::default() } else { self.sum(false)? };
        let sides = match left {
            Some((side, relation)) => self.sides_after(side, relation, name)?,
            None => {
                let relation = self.relation()?;
                if let Some(kind) = self.set_kind().filter(|_| relation == Relation::Equal && constant.is_zero()) {
                    self.advance()?;
                    return Ok(Statement::Set(kind, terms));
                }
                relation.range(self.side(name)?)?
            }
        };
        Ok(Statement::Row(Affine::new(terms, constant), self.draft.context.open_huge_ends(sides, name)))
    }

    /// The kind of set that the next token names, unless that is a variable.
    fn set_kind(&self) -> Option<SosKind> {
        let kind = match self.token.text {
            "S1" | "s1" => SosKind::One,
            "S2" | "s2" => SosKind::Two,
            _ => return None,
        };
        self.draft.find(self.token.text).is_none().then_some(kind)
    }

    /// The sides of a row that began with `side`, and may end with another.
    fn sides_after(&mut self, side: End, first: Relation, name: &str) -> Result<Range, Fault> {
        let mut sides = first.range(side)?;
        if let Kind::Compare(second) = self.token.kind {
            if first == second || first != second.mirrored() {
                refuse!("a ranged constraint needs two `<=` or two `>=`");
            }
            self.advance()?;
            sides = sides.intersect(&second.range(self.side(name)?)?);
        }
        Ok(sides)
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
        let value = signed(negative, self.number()?);
        Ok(self.draft.context.by_convention(End::Finite(value), owner))
    }

    pub(super) fn number(&mut self) -> Result<Rational, Fault> {
        let token = self.expect(Kind::Number, "a number")?;
        self.draft.context.number(token.text).map_err(|fault| fault.at(token.line))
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

    /// The terms as they are listed, and the constant.
    fn sum(&mut self, in_objective: bool) -> Result<(Terms, Rational), Fault> {
        let (mut terms, mut constant) = (Terms::new(), Rational::ZERO);
        let mut sign = self.signs()?.or(Some(false));
        while let Some(negative) = sign {
            if self.accept(b'[')? {
                self.quadratic(negative, in_objective, &mut terms)?;
            } else if self.token.kind == Kind::Number {
                let value = signed(negative, self.number()?);
                if self.accept(b'*')? || self.at_variable() {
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
        if self.has_unbalanced_name {
            self.refuse_brackets(&terms)?;
        }
        Ok((terms, constant))
    }

    /// Whether the number just passed has a variable. Of the rare keywords, only `Subject To`'s can end a sum.
    fn at_variable(&self) -> bool {
        let opens_section = |keyword: &Keyword| !keyword.is_rare || keyword.section == Section::Constraints;
        self.token.kind == Kind::Name && !self.keyword().is_some_and(opens_section)
    }

    /// Refuses a sum in which one name opens a bracket and a later one closes it, as in `2 (x + y)`.
    fn refuse_brackets(&self, terms: &Terms) -> Result<(), Fault> {
        let mut names = terms.iter().filter_map(|(operand, _)| match operand {
            Operand::Variable(index) => Some(self.draft.model.variables[*index as usize].name.as_str()),
            Operand::Node(_) => None,
        });
        if let Some(opening) = names.find(|name| open_brackets(name) > 0)
            && let Some(closing) = names.find(|name| open_brackets(name) < 0)
        {
            refuse!(
                "{} and {} would be two variables: an LP file has no brackets, and no + or - within a name, so \
                 multiply out or write a .mod file",
                Quoted(opening),
                Quoted(closing)
            );
        }
        Ok(())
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

/// The variable and its value, if `body ∈ sides` says `variable = 0` or `variable = 1`.
fn as_switch(body: &Affine, sides: &Range) -> Option<(usize, bool)> {
    let [(Operand::Variable(switch), weight)] = body.terms() else { return None };
    let value = sides.as_point().filter(|value| value.is_zero() || value.is_one())?;
    (weight.is_one() && body.constant().is_zero()).then_some((*switch as usize, value.is_one()))
}
