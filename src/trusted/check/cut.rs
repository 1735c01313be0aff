//! Rows that follow from a sum of others, outright or on each side of a split.

use super::row::{Row, Rows};
use super::sum::{Goal, Scratch, Sum};
use super::tree::Tree;
use super::words::{Number, Tested, Words, expected, parse_double, require};
use crate::trusted::model::Range;
use crate::trusted::number::{Interval, Rational, exact};

/// A row to derive from others and from the box of `tree`.
pub struct Cut<'a> {
    pub row: &'a Row,
    pub rows: &'a Rows,
    pub tree: &'a Tree,
    pub stated: &'a [Range],
    pub scratch: &'a mut Scratch,
}

impl Cut<'_> {
    pub fn follows(&mut self, reason: &str, words: &mut Words) -> Tested<bool> {
        match reason {
            "sum" => self.by_sum(words, None),
            "split" => {
                let (at, form) = (words.double()?, words.terms(self.tree.bounds.len(), parse_double)?);
                let sides =
                    [Interval::at_most(at), Interval::at_least(at + 1.0)].map(|side| Row::of_doubles(&form, side));
                require(at.fract() == 0.0 && at.abs() < 1e15 && self.is_whole(&sides[0]), "the split leaves a gap")?;
                let weight = Number::Double(-words.double()?);
                let down = self.by_sum(words, Some((&sides[0], weight)))?;
                let weight = Number::Double(words.double()?);
                Ok(self.by_sum(words, Some((&sides[1], weight)))? && down)
            }
            _ => Err(expected("a reason", reason)),
        }
    }

    /// Whether the value of a row of doubles is an integer at each feasible point.
    fn is_whole(&self, row: &Row) -> bool {
        row.terms.iter().all(|&(column, (value, _))| self.tree.integer[column] && value.fract() == 0.0)
    }

    pub fn by_sum(&mut self, words: &mut Words, case: Option<(&Row, Number)>) -> Tested<bool> {
        let mut premises = self.rows.premises(words.terms(usize::MAX, Number::parse)?, self.tree)?;
        premises.extend(case);
        let side = exact(self.row.sides.lo()).unwrap_or_default();
        let below = Rational::from(side.ceil() - 1);
        let goal = if self.is_whole(self.row) { Goal::Above(&below) } else { Goal::AtLeast(&side) };
        let (offset, weight) = (&Rational::ZERO, &Number::Double(1.0));
        let sum = Sum { premises: &premises, target: self.row, offset, weight, tree: self.tree, stated: self.stated };
        Ok(sum.first_unproved(self.scratch, [goal].into_iter()).is_none())
    }
}
