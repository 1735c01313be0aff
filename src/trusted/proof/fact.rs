//! A row with its reason and its scope.

use std::sync::Arc;

use crate::trusted::model::{Problem, Row};
use crate::trusted::number::Interval;
use crate::trusted::number::round::sub_up;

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
    /// It is `αᵀx ≥ β`. The premises sum to `cᵀx ≥ b`, and `β ≤ b + min (α − c)ᵀx` over the domain on which
    /// it was derived. If `αᵀx` can only be an integer, `β` was then rounded up.
    Sum(Premises),
    /// As for a sum, but on each side of a split, and `β` is the lesser of the two.
    Split(Arc<Split>),
    /// It holds at each 0-1 point that meets this fact.
    Knapsack(Arc<Fact>),
    /// It holds on each side of a split of a 0-1 column, by propagation.
    Probing,
}

/// Facts with their multipliers: positive for the lower side, negative for the upper side.
pub type Premises = Vec<(Arc<Fact>, f64)>;

/// The cases `form·x ≤ at` and `form·x ≥ at + 1`, for integer coefficients on integer columns.
#[derive(Clone, Debug, PartialEq)]
pub struct Split {
    pub form: Vec<(usize, f64)>,
    pub at: f64,
    /// For each case, the weight ≥ 0 in its sum of `−form·x ≥ −at` and of `form·x ≥ at + 1`.
    pub weights: [f64; 2],
    /// For each case, the rest of its sum.
    pub premises: [Premises; 2],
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
