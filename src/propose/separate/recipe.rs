//! Names one envelope row, so that it can be derived again on a smaller box.

use super::slope;
use crate::trusted::model::Op;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::envelope::{self, Side};

/// A steeper row, or one with a larger side, would only upset the oracle.
const STEEPEST: f64 = 1e11;
const LARGEST_SIDE: f64 = 1e19;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recipe {
    pub column: usize,
    pub side: Side,
    /// Where the row should be tight, as a value of the first argument. ±∞ stands for its bounds.
    pub at: f64,
}

impl Recipe {
    /// The row for `domain`, if there is one that is fit for an LP.
    pub fn derive(self, domain: &Domain) -> Option<Fact> {
        let Self { column, side, at } = self;
        let fact = match *domain.problem().op(column)? {
            Op::Product(..) | Op::Quotient(..) => envelope::mccormick(domain, column, side, at),
            Op::Max(..) | Op::Min(..) => envelope::extremum(domain, column, side, at),
            Op::Apply(function, x) => {
                let integer = domain.problem().columns[x].integer;
                let (slope, touch) = slope::choose(function, side.sign(), domain.bounds()[x], integer, at)?;
                envelope::supporting_line(domain, column, side, slope, touch)
            }
            Op::Sum(..) | Op::Power(..) => None,
        }?;
        let row = fact.row();
        let is_fit = row.sides.lo().abs() < LARGEST_SIDE && row.entries.iter().all(|entry| entry.1.abs() <= STEEPEST);
        is_fit.then_some(fact)
    }
}
