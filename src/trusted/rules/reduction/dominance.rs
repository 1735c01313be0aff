//! Fixes a column if another one can take over its value at no loss. Some optimum is kept.

use rustc_hash::FxHashSet;

use super::outcome::Step;
use super::working::WorkingModel;
use crate::trusted::model::Range;
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::proof::Edit;

/// The claim that column `better` can take over all that column `worse` holds above its lower bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dominance {
    pub better: usize,
    pub worse: usize,
}

impl WorkingModel<'_> {
    /// Whether, from any feasible point, lowering `worse` to its bound and raising `better` by as much gives a
    /// feasible point that is no worse. `row` may show that the upper bound of `better` is not in the way.
    pub fn dominates(&self, row: usize, pair: Dominance) -> bool {
        let (Some(better), Some(worse)) = (self.columns.get(pair.better), self.columns.get(pair.worse)) else {
            return false;
        };
        pair.better != pair.worse
            && worse.bounds.lower.is_some()
            && better.cost <= worse.cost
            && (worse.integer || !better.integer)
            && better.rows.iter().chain(&worse.rows).all(|&held| self.allows_exchange(held, pair))
            && (better.bounds.upper.is_none() || self.excludes_both(row, pair))
            && better.is_movable()
            && worse.is_movable()
    }

    /// Whether raising `better` and lowering `worse` by one amount moves the row toward no side that it has.
    fn allows_exchange(&self, row: usize, Dominance { better, worse }: Dominance) -> bool {
        let (row, zero) = (&self.rows[row], Rational::ZERO);
        let [gain, loss] = [better, worse].map(|column| row.coefficient(column).unwrap_or(&zero));
        (gain <= loss || row.sides.upper.is_none()) && (gain >= loss || row.sides.lower.is_none())
    }

    /// Whether both are 0-1 columns that `row` does not let be 1 together: `least + a + b > upper side`.
    fn excludes_both(&self, row: usize, Dominance { better, worse }: Dominance) -> bool {
        let Some(held) = self.linear_row(row) else { return false };
        let weight = |column: usize| {
            held.coefficient(column).filter(|weight| weight.is_positive() && self.columns[column].is_binary())
        };
        match (weight(better), weight(worse), self.activity(row).least(), &held.sides.upper) {
            (Some(first), Some(second), Some(least), Some(side)) => least + first + second > *side,
            _ => false,
        }
    }

    /// Fixes `worse` at its lower bound for each pair in turn that [holds](Self::dominates), unless an earlier pair
    /// fixed its `better`.
    pub fn fix_dominated(&mut self, row: usize, mut pairs: Vec<Dominance>) -> Step {
        // All are tested before any is applied, so that the activity is summed once. Fixing only raises its least.
        let mut fixed = FxHashSet::default();
        pairs.retain(|&pair| !fixed.contains(&pair.better) && self.dominates(row, pair) && fixed.insert(pair.worse));
        for Dominance { better, worse } in pairs {
            let at_lower_bound = Range { lower: None, upper: self.columns[worse].bounds.lower.clone() };
            self.keeping_some_optimum(|model| {
                model.by(|model| model.restrict(worse, &at_lower_bound), |_| [Edit::Trade { better, worse, row }])
            })?;
        }
        Ok(())
    }
}
