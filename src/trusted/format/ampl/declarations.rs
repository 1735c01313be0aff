//! What follows each keyword of a `.mod` file.

use super::{Meaning, Reader};
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::{End, Relation};
use crate::trusted::model::{Affine, Constraint, Range, Sense, Variable};
use crate::trusted::number::{Rational, RationalExt};

/// One side of a comparison.
enum Side {
    Number(End),
    /// Anything that is not a rational number, so `sqrt(2)` too.
    Expression(Affine),
}

impl Side {
    fn into_body(self) -> Result<Affine, Fault> {
        match self {
            Self::Expression(body) => Ok(body),
            Self::Number(End::Finite(value)) => Ok(value.into()),
            Self::Number(_) => refuse!("Infinity can only be a bound or side"),
        }
    }
}

impl Reader<'_> {
    pub(super) fn variable(&mut self) -> Result<(), Fault> {
        let name = self.new_name()?;
        if self.accept("=")? {
            let value = self.expression()?;
            self.names.insert(name, Meaning::Value(value));
            return Ok(());
        }
        let index = self.model.variables.len();
        let (mut integer, mut comparisons, mut bounds) = (false, Vec::new(), Range::default());
        while !self.token.is(";") {
            if self.accept(",")? && self.token.kind == super::Kind::Number {
                refuse!("a number has a comma: write a decimal point, and no thousands separator");
            }
            if self.accept("integer")? {
                integer = true;
            } else if self.accept("binary")? {
                (integer, bounds) = (true, Range::unit());
            } else if self.accept(":=")? || self.accept("default")? {
                self.initial_value(index)?;
            } else if self.token.is("<=") || self.token.is(">=") {
                comparisons.push((self.relation()?, self.side()?));
            } else {
                return Err(self.token.instead_of(">=, <=, :=, `integer`, `binary` or `;`"));
            }
        }
        let bounds = bounds.intersect(&self.compare(name, &Affine::variable(index), comparisons)?.unwrap_or_default());
        self.model.variables.push(Variable { name: name.to_owned(), bounds, integer });
        self.names.insert(name, Meaning::Variable(index));
        Ok(())
    }

    /// A start is only a hint, so one that is not a rational number is left out.
    fn initial_value(&mut self, variable: usize) -> Result<(), Fault> {
        let value = self.expression()?;
        self.start.extend(value.as_constant().map(|value| (variable, value.to_double())));
        Ok(())
    }

    pub(super) fn assignment(&mut self) -> Result<(), Fault> {
        let Some(&Meaning::Variable(variable)) = self.names.get(self.token.text) else {
            refuse!("`let` can only give a variable its start, and {} is not one", Quoted(self.token.text));
        };
        self.advance()?;
        self.expect(":=", "`:=`")?;
        self.initial_value(variable)
    }

    pub(super) fn parameter(&mut self) -> Result<(), Fault> {
        let name = self.new_name()?;
        if !(self.accept(":=")? || self.accept("=")? || self.accept("default")?) {
            return Err(self.token.instead_of("`:=` and the parameter's value"));
        }
        let value = self.expression()?;
        self.names.insert(name, Meaning::Value(value));
        Ok(())
    }

    pub(super) fn objective(&mut self, sense: Sense) -> Result<(), Fault> {
        if std::mem::replace(&mut self.has_objective, true) {
            refuse!("there is a second objective: keep one");
        }
        if !self.accept(":")? && self.ahead.is(":") {
            self.label()?;
        }
        (self.model.sense, self.model.objective) = (sense, self.expression()?);
        Ok(())
    }

    pub(super) fn constraint(&mut self) -> Result<(), Fault> {
        let name = self.label()?;
        let (left, first, middle) = (self.side()?, self.relation()?, self.side()?);
        let (body, comparisons) = if ["<=", ">=", "=", "=="].contains(&self.token.text) {
            if self.relation()? != first || first == Relation::Equal {
                refuse!("a ranged constraint needs two `<=` or two `>=`");
            }
            (middle, vec![(first.mirrored(), left), (first, self.side()?)])
        } else if matches!((&left, &middle), (Side::Number(_), Side::Expression(_))) {
            (middle, vec![(first.mirrored(), left)])
        } else {
            (left, vec![(first, middle)])
        };
        let (mut body, mut comparisons) = (body.into_body()?, comparisons);
        if let [(_, side @ Side::Expression(_))] = &mut comparisons[..] {
            body = body - std::mem::replace(side, Side::Number(End::Finite(Rational::ZERO))).into_body()?;
        }
        if let Some(sides) = self.compare(&name, &body, comparisons)? {
            self.model.constraints.push(Constraint { name, body, sides });
        }
        Ok(())
    }

    /// The range in which the comparisons with numbers put `body`, if there are any. Each other one becomes a row.
    fn compare(
        &mut self,
        name: &str,
        body: &Affine,
        comparisons: Vec<(Relation, Side)>,
    ) -> Result<Option<Range>, Fault> {
        let mut range: Option<Range> = None;
        for (relation, side) in comparisons {
            match side {
                Side::Number(end) => range = Some(range.unwrap_or_default().intersect(&relation.range(end)?)),
                Side::Expression(side) => self.model.constraints.push(Constraint {
                    name: format!("{name}.{}", if relation == Relation::AtMost { "ub" } else { "lb" }),
                    body: body.clone() - side,
                    sides: relation.range(End::Finite(Rational::ZERO))?,
                }),
            }
        }
        Ok(range)
    }

    fn label(&mut self) -> Result<String, Fault> {
        let name = self.new_name()?;
        self.names.insert(name, Meaning::Row);
        self.expect(":", "`:` after the name")?;
        Ok(name.to_owned())
    }

    fn relation(&mut self) -> Result<Relation, Fault> {
        let token = self.advance()?;
        match token.text {
            "<=" => Ok(Relation::AtMost),
            ">=" => Ok(Relation::AtLeast),
            "=" | "==" => Ok(Relation::Equal),
            _ => Err(token.instead_of("an operator, <=, >= or =")),
        }
    }

    fn side(&mut self) -> Result<Side, Fault> {
        let negative = self.ahead.is("infinity") && !self.accept("+")? && self.accept("-")?;
        if self.accept("infinity")? {
            return Ok(Side::Number(End::infinite(negative)));
        }
        let value = self.expression()?;
        Ok(value.as_constant().cloned().map_or(Side::Expression(value), |value| Side::Number(End::Finite(value))))
    }
}
