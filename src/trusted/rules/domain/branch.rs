//! Splitting a domain in two parts that cover it.

use super::{Contraction, Domain};
use crate::trusted::number::Interval;
use crate::trusted::number::round::add_down;
use crate::trusted::proof::{Journal, Rule};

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
        self.journal.iter_mut().for_each(|journal| journal.enter(start.0, branch.column, branch.at, branch.is_up()));
        let result = self.confine(branch.column, branch.range);
        let result = self.record_entry(start, result);
        self.note_branch(start);
        result
    }

    /// Runs `contract` on each side of a split, and narrows to the hull of what is left of the two.
    /// `contract` must leave the domain in the branch where it found it.
    pub fn narrow_by_cases(
        &mut self,
        column: usize,
        at: f64,
        mut contract: impl FnMut(&mut Self, &Branch) -> Contraction,
    ) -> Contraction {
        let Some([down, up]) = self.split(column, at) else { return Ok(()) };
        let start = self.mark();
        let (mut sides, mut steps) = (Vec::new(), Vec::new());
        let mut left_of = |domain: &mut Self, branch: &Branch| {
            let result = domain.enter(branch).and_then(|()| contract(domain, branch));
            let changed = result.map(|()| domain.present_bounds_since(start));
            if let Some(journal) = &mut domain.journal {
                sides.push(journal.case().clone());
                steps.extend(journal.rewind(start.0));
            }
            domain.undo(start);
            changed
        };
        let mut narrowed = match (left_of(self, &down), left_of(self, &up)) {
            (Err(_), Err(proof)) => return Err(proof),
            (Ok(only), Err(_)) | (Err(_), Ok(only)) => only,
            (Ok(down), Ok(up)) => {
                let in_both = |(column, range): (usize, Interval)| {
                    let other = up.binary_search_by_key(&column, |change| change.0).ok()?;
                    Some((column, range.hull(up[other].1)))
                };
                down.into_iter().filter_map(in_both).collect()
            }
        };
        narrowed.retain(|&(column, range)| !self.bounds[column].is_subset(range));
        if let Some(journal) = self.journal.as_ref().filter(|_| !narrowed.is_empty()) {
            steps.into_iter().for_each(|step| journal.note(start.0, step));
        }
        self.by(
            || Rule::Cases([sides[0].clone(), sides[1].clone()]),
            |domain, licence| {
                narrowed.into_iter().try_for_each(|(column, range)| domain.restrict(licence, column, range))
            },
        )
    }
}
