//! What follows each keyword of a `.mod` file.

use std::cmp::Ordering;

use super::lexer::Kind;
use super::reader::{Meaning, Reader};
use crate::trusted::format::addends;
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

/// A single inequality, written as `slack ≥ 0`.
fn as_slack(Constraint { name, body, sides }: Constraint) -> Option<Constraint> {
    let body = match (sides.lower, sides.upper) {
        (Some(lower), None) => body - lower.into(),
        (None, Some(upper)) => Affine::from(upper) - body,
        _ => return None,
    };
    Some(Constraint { name, body, sides: Range { lower: Some(Rational::ZERO), upper: None } })
}

/// What the declaration of a parameter asks of its value. It is no part of the model.
enum Check {
    Integer,
    Binary,
    /// The value must compare with the side in one of these ways.
    Compare(&'static [Ordering], Side),
}

impl Check {
    fn orderings(relation: &str) -> Option<&'static [Ordering]> {
        use Ordering::{Equal, Greater, Less};
        Some(match relation {
            "<" => &[Less],
            "<=" => &[Less, Equal],
            "==" => &[Equal],
            "!=" | "<>" => &[Less, Greater],
            ">=" => &[Greater, Equal],
            ">" => &[Greater],
            _ => return None,
        })
    }

    /// Whether `value` is known to break it.
    fn fails(&self, value: &Rational) -> bool {
        match self {
            Self::Integer => !value.is_int(),
            Self::Binary => !value.is_zero() && !value.is_one(),
            Self::Compare(allowed, Side::Number(End::Finite(side))) => !allowed.contains(&value.cmp(side)),
            Self::Compare(..) => false,
        }
    }
}

impl Reader<'_> {
    pub(super) fn variable(&mut self) -> Result<(), Fault> {
        let name = self.new_name()?;
        if self.ahead.is("=") {
            self.accept(",")?;
        }
        if self.accept("=")? {
            let value = self.expression()?;
            self.names.insert(name, Meaning::Value(value));
            return Ok(());
        }
        let index = self.model.variables.len();
        let (mut integer, mut comparisons, mut bounds) = (false, Vec::new(), Range::default());
        while !self.token.is(";") {
            self.comma_between_attributes()?;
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

    fn comma_between_attributes(&mut self) -> Result<(), Fault> {
        if self.accept(",")? && self.token.kind == Kind::Number {
            refuse!("a number has a comma: write a decimal point, and no thousands separator");
        }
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
        let (mut value, mut checks) = (None, Vec::new());
        while !self.token.is(";") {
            self.comma_between_attributes()?;
            let attribute = self.advance()?;
            match attribute.text.to_ascii_lowercase().as_str() {
                ":=" | "=" | "default" if value.is_none() => value = Some(self.expression()?),
                "integer" => checks.push(Check::Integer),
                "binary" | "logical" => checks.push(Check::Binary),
                relation => match Check::orderings(relation) {
                    Some(allowed) => checks.push(Check::Compare(allowed, self.side()?)),
                    None if value.is_some() => return Err(attribute.instead_of("an operator or `;`")),
                    None => return Err(attribute.instead_of("`:=` and the parameter's value")),
                },
            }
        }
        let value = value.ok_or_else(|| self.token.instead_of("`:=` and the parameter's value"))?;
        if value.as_constant().is_some_and(|value| checks.iter().any(|check| check.fails(value))) {
            refuse!("the value of {} breaks a condition that its declaration states", Quoted(name));
        }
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
        let (name, left) = (self.label()?, self.side()?);
        let rows_before = self.model.constraints.len();
        let misfit = "`complements` joins two single inequalities, or a double inequality and a value";
        let as_range = |(row, is_single): (Option<Constraint>, bool)| if is_single { Err(misfit) } else { Ok(row) };
        let (range, other) = if self.accept("complements")? {
            let start = self.side()?;
            (as_range(self.comparison(&name, start)?)?, left.into_body()?)
        } else {
            let first = self.comparison(&name, left)?;
            if !self.accept("complements")? {
                self.model.constraints.extend(first.0);
                return Ok(());
            }
            let start = self.side()?;
            if ["<=", ">="].contains(&self.token.text) {
                let [first, second] =
                    [first, self.comparison(&name, start)?].map(|(row, _)| row.and_then(as_slack).ok_or(misfit));
                (Some(first?), second?.body)
            } else {
                (as_range(first)?, start.into_body()?)
            }
        };
        let range = range.filter(|_| self.model.constraints.len() == rows_before);
        self.complementarity(&name, range.ok_or("the ends of a range beside `complements` must be numbers")?, other)
    }

    /// `range` holds. `other` may be positive only where that is at its lower end, and negative only at its upper end.
    fn complementarity(&mut self, name: &str, range: Constraint, other: Affine) -> Result<(), Fault> {
        self.context.allowance.repeat(&range.body)?;
        self.context.allowance.repeat(&other)?;
        let (sides, rows) = self.model.graph.complement(name, &range.body, &range.sides, &other);
        self.model.constraints.extend([range, Constraint { name: format!("{name}.sign"), body: other, sides }]);
        self.model.constraints.extend(rows);
        Ok(())
    }

    /// What follows the `left` side of a constraint. Returns its row, unless both ends are rows of their own,
    /// and whether it is a single inequality.
    fn comparison(&mut self, name: &str, left: Side) -> Result<(Option<Constraint>, bool), Fault> {
        let (first, middle) = (self.relation()?, self.side()?);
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
        let is_single = comparisons.len() == 1 && first != Relation::Equal;
        let (mut body, mut comparisons) = (body.into_body()?, comparisons);
        if let [(_, side @ Side::Expression(_))] = &mut comparisons[..] {
            let moved = std::mem::replace(side, Side::Number(End::Finite(Rational::ZERO))).into_body()?;
            body = addends::sum(body, -moved, &mut self.context.allowance)?;
        }
        let sides = self.compare(name, &body, comparisons)?;
        Ok((sides.map(|sides| Constraint { name: name.to_owned(), body, sides }), is_single))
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
                    body: addends::sum(body.clone(), -side, &mut self.context.allowance)?,
                    sides: relation.range(End::Finite(Rational::ZERO))?,
                }),
            }
        }
        Ok(range.map(|range| self.context.open_huge_ends(range, name)))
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
