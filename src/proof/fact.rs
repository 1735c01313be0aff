//! A row with its reason and its scope.

use crate::model::{Problem, Row};
use crate::number::Interval;
use crate::number::round::sub_up;

/// Why a row holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    /// It is this row of the problem.
    Stated(usize),
    /// It says that the objective is at most the cutoff.
    Cutoff,
    /// It bounds the graph of the operation that defines this column. `touch` is the value of the
    /// argument near which it is tight, where the operation has just one.
    Envelope { column: usize, touch: f64 },
}

/// `row` holds at each feasible point of the root domain that lies in `scope` and whose objective
/// is at most `cutoff`. The rules in `certify` ignore a fact on any domain that does not imply that.
#[derive(Clone, Debug, PartialEq)]
pub struct Fact {
    pub row: Row,
    pub reason: Reason,
    pub scope: Vec<(usize, Interval)>,
    pub cutoff: f64,
}

impl Fact {
    /// A row that holds at every feasible point.
    pub fn global(row: Row, reason: Reason) -> Self {
        Self { row, reason, scope: Vec::new(), cutoff: f64::INFINITY }
    }

    /// Each row of the problem.
    pub fn stated(problem: &Problem) -> impl Iterator<Item = Self> {
        problem.rows.iter().enumerate().map(|(index, row)| Self::global(row.clone(), Reason::Stated(index)))
    }

    /// `objective ≤ cutoff`.
    pub fn objective_cutoff(problem: &Problem, cutoff: f64) -> Self {
        let sides = Interval::at_most(sub_up(cutoff, problem.offset.lo()));
        Self { cutoff, ..Self::global(Row { sides, ..problem.objective.clone() }, Reason::Cutoff) }
    }

    /// Whether it holds at each feasible point in `bounds` whose objective is at most `cutoff`.
    #[inline]
    pub fn holds_on(&self, bounds: &[Interval], cutoff: f64) -> bool {
        cutoff <= self.cutoff && self.scope.iter().all(|&(column, range)| bounds[column].is_subset(range))
    }
}
