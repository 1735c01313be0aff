//! `if … then … else`, its conditions, and the breakpoints of a piecewise-linear term. These recurse, to a limit.

use super::reader::Reader;
use crate::trusted::format::choices::Bends;
use crate::trusted::format::error::{Fault, refuse};
use crate::trusted::format::limits::MAX_CHOICE_DEPTH;
use crate::trusted::model::{Affine, Comparison, Graph};
use crate::trusted::number::Rational;

fn comparison_of(symbol: &str) -> Option<Comparison> {
    Some(match symbol {
        "<" => Comparison::Less,
        "<=" => Comparison::AtMost,
        "=" | "==" => Comparison::Equal,
        "!=" | "<>" => Comparison::Unequal,
        ">=" => Comparison::AtLeast,
        ">" => Comparison::Greater,
        _ => return None,
    })
}

impl Reader<'_> {
    /// From an `if` on. With no `else` the value is 0.
    pub(super) fn conditional(&mut self) -> Result<Affine, Fault> {
        self.nested(|reader| {
            let (mut cases, mut value) = (Vec::new(), Affine::default());
            while reader.accept("if")? {
                let truth = reader.condition()?;
                reader.expect("then", "`then`")?;
                cases.push((truth, reader.expression()?));
                if !reader.accept("else")? {
                    break;
                }
                if !reader.is_at_keyword("if") {
                    value = reader.expression()?;
                    break;
                }
            }
            cases.into_iter().try_rfold(value, |otherwise, (truth, then)| {
                reader.context.allowance.select(&mut reader.model.graph, truth, then, otherwise)
            })
        })
    }

    /// What follows a `<<`: breakpoints, `;`, slopes and `>>`.
    pub(super) fn bends(&mut self) -> Result<Bends, Fault> {
        self.nested(|reader| {
            let places = reader.numbers(";", "`,` or `;` after a breakpoint")?;
            Bends::new(places, reader.numbers(">>", "`,` or `>>` after a slope")?)
        })
    }

    fn numbers(&mut self, end: &str, expected: &str) -> Result<Vec<Rational>, Fault> {
        let mut numbers = Vec::new();
        while numbers.is_empty() || self.accept(",")? {
            numbers.push(
                self.expression()?.as_constant().ok_or("breakpoints and slopes must be rational numbers")?.clone(),
            );
        }
        self.expect(end, expected).map(|()| numbers)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        if self.choice_depth == MAX_CHOICE_DEPTH {
            refuse!("conditions are nested more than {MAX_CHOICE_DEPTH} deep");
        }
        self.choice_depth += 1;
        let result = read(self);
        self.choice_depth -= 1;
        result
    }

    /// `or` binds looser than `and`, and that looser than `not`.
    fn condition(&mut self) -> Result<Affine, Fault> {
        let mut any = self.conjunction()?;
        while self.accept("or")? || self.accept("||")? {
            let next = self.conjunction()?;
            any = self.context.compose(&mut self.model.graph, Graph::either, any, next)?;
        }
        Ok(any)
    }

    fn conjunction(&mut self) -> Result<Affine, Fault> {
        let mut all = self.test()?;
        while self.accept("and")? || self.accept("&&")? {
            let next = self.test()?;
            all = self.context.compose(&mut self.model.graph, Graph::both, all, next)?;
        }
        Ok(all)
    }

    fn test(&mut self) -> Result<Affine, Fault> {
        if self.is_at_keyword("not") || self.token.is("!") {
            self.advance()?;
            return self.nested(Self::test).map(Affine::negation);
        }
        if self.is_at_bracketed_condition() {
            self.advance()?;
            let truth = self.nested(Self::condition)?;
            return self.expect(")", "`and`, `or` or `)`").map(|()| truth);
        }
        let left = self.expression()?;
        // A number on its own is true unless it is zero.
        let (comparison, right) = match comparison_of(self.token.text) {
            Some(comparison) => (comparison, self.advance().and_then(|_| self.expression())?),
            None => (Comparison::Unequal, Affine::default()),
        };
        self.context.compare(&mut self.model.graph, left, comparison, right)
    }

    /// Tells `(x > 0 or y > 0)` from the start of `(x + y) > 0`. A condition within an `if` is that one's own.
    fn is_at_bracketed_condition(&self) -> bool {
        let (mut brackets, mut open_ifs) = (0, 0);
        for token in self.upcoming() {
            brackets += i64::from(token.is("(")) - i64::from(token.is(")"));
            open_ifs += i64::from(token.is("if")) - i64::from(token.is("then"));
            if brackets <= 0 {
                break;
            }
            let is_logical = ["and", "or", "not", "&&", "||", "!"].iter().any(|word| token.is(word));
            if open_ifs == 0 && (is_logical || comparison_of(token.text).is_some()) {
                return true;
            }
        }
        false
    }
}
