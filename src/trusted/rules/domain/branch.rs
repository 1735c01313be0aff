//! Splitting a domain in two parts that cover it.

use std::sync::Arc;

use super::{Contraction, Domain};
use crate::trusted::number::Interval;
use crate::trusted::number::round::add_down;
use crate::trusted::proof::{Case, Journal, Rule, Step};

/// One side of a split.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Branch {
    column: usize,
    at: f64,
    range: Interval,
}

impl Branch {
    pub fn column(&self) -> usize {
        self.column
    }

    /// Where the split is: [`Domain::split`] gives this branch again from it.
    pub fn at(&self) -> f64 {
        self.at
    }

    /// The half-line that it keeps.
    pub fn range(&self) -> Interval {
        self.range
    }

    pub fn is_up(&self) -> bool {
        self.range.lo().is_finite()
    }
}

impl Domain {
    /// `x ≤ at` and `x ≥ at`, or for an integer column `x ≤ ⌊at⌋` and `x ≥ ⌊at⌋ + 1`, rounded outward
    /// past 2⁵³. Together they hold every feasible value. `None` unless both are smaller than the whole
    /// and the column is a variable, which the monotonicity test relies on.
    pub fn split(&self, column: usize, at: f64) -> Option<[Branch; 2]> {
        let (down, up) = (self.side(column, at, false)?, self.side(column, at, true)?);
        let whole = self.bounds[column];
        (whole.lo() < up.range.lo() && down.range.hi() < whole.hi()).then_some([down, up])
    }

    /// One side of [`Self::split`], whether or not it is smaller than the whole.
    pub fn side(&self, column: usize, at: f64, up: bool) -> Option<Branch> {
        (column < self.problem.variables && at.is_finite()).then(|| {
            let (below, above) =
                if self.problem.columns[column].integer { (at.floor(), add_down(at.floor(), 1.0)) } else { (at, at) };
            Branch { column, at: below, range: if up { Interval::at_least(above) } else { Interval::at_most(below) } }
        })
    }

    /// Moves down the sides that an earlier search took; one that is no [`Self::side`] narrows nothing. A
    /// certificate keeps the nodes on the way, since its other parts add to them.
    pub fn reenter(&mut self, mut sides: impl Iterator<Item = (usize, f64, bool)>) -> Contraction {
        let result =
            sides.try_for_each(|(column, at, up)| self.side(column, at, up).map_or(Ok(()), |side| self.enter(&side)));
        self.journal.iter().for_each(Journal::keep_case);
        result
    }

    /// Moves into one side of a split. What is proved from here on is about that side alone.
    pub fn enter(&mut self, branch: &Branch) -> Contraction {
        let start = self.mark();
        if let Some(journal) = &mut self.journal {
            journal.enter(start.0, branch.column, branch.at, branch.is_up());
        }
        self.open_branch(|domain| {
            let result = domain.confine(branch.column, branch.range);
            domain.record_entry(start, result)
        })
    }

    /// Runs `contract` on each side of a split, and narrows to the hull of what is left of the two. Every feasible
    /// point under the cutoff is kept, since it lies on one side and the monotonicity test is off there.
    ///
    /// # Panics
    /// If `contract` leaves the domain in another branch than the side, or returns the refutation of another.
    pub fn narrow_by_cases(
        &mut self,
        column: usize,
        at: f64,
        mut contract: impl FnMut(&mut Self, &Branch) -> Contraction,
    ) -> Contraction {
        let Some([down, up]) = self.split(column, at) else { return Ok(()) };
        let (start, mut record) = (self.mark(), SidesRecord::default());
        let below = self.try_side(&down, &mut contract, &mut record);
        let above = self.try_side(&up, &mut contract, &mut record);
        let mut narrowed = match (below, above) {
            (None, None) => return Err(self.refutation()),
            (Some(only), None) | (None, Some(only)) => only,
            (Some(below), Some(above)) => hull_of_changes(&below, &above),
        };
        narrowed.retain(|&(column, range)| !self.bounds[column].is_subset(range));

        // The steps on the two sides reach the certificate only if something came of them.
        let SidesRecord { cases, steps } = record;
        if let Some(journal) = self.journal.as_ref().filter(|_| !narrowed.is_empty()) {
            steps.into_iter().for_each(|step| journal.note(start.0, step));
        }
        self.by(
            || Rule::Cases([cases[0].clone(), cases[1].clone()]),
            |domain, licence| {
                narrowed.into_iter().try_for_each(|(column, range)| domain.restrict(licence, column, range))
            },
        )
    }

    /// Enters `side`, contracts it, and comes back. Returns the bounds that changed there, or `None` if it is empty.
    fn try_side(
        &mut self,
        side: &Branch,
        contract: &mut impl FnMut(&mut Self, &Branch) -> Contraction,
        record: &mut SidesRecord,
    ) -> Option<Vec<(usize, Interval)>> {
        let start = self.mark();
        let was_trying_side = std::mem::replace(&mut self.is_trying_side, true);
        let result = self.enter(side).and_then(|()| self.lend(|domain| contract(domain, side)));
        self.is_trying_side = was_trying_side;
        let changes = match result {
            Ok(()) => Some(self.present_bounds_since(start)),
            Err(proof) => {
                // It may come from a copy of the domain with a lower cutoff.
                self.assume_cutoff(proof.cutoff());
                None
            }
        };
        if let Some(journal) = &mut self.journal {
            record.cases.push(journal.case().clone());
            record.steps.extend(journal.rewind(start.0));
        }
        self.undo(start);
        changes
    }
}

/// What a certificate needs of the sides that were tried: their nodes, and the steps not yet written.
#[derive(Default)]
struct SidesRecord {
    cases: Vec<Arc<Case>>,
    steps: Vec<Step>,
}

/// For each column that changed on both sides, the hull of its two ranges. The lists are in the order of the columns.
fn hull_of_changes(one: &[(usize, Interval)], other: &[(usize, Interval)]) -> Vec<(usize, Interval)> {
    let hull = |&(column, range): &(usize, Interval)| {
        let place = other.binary_search_by_key(&column, |&(column, _)| column).ok()?;
        Some((column, range.hull(other[place].1)))
    };
    one.iter().filter_map(hull).collect()
}
