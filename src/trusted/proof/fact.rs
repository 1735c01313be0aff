//! A row with its reason and its scope.

use std::sync::Arc;

use crate::trusted::model::{Origin, Problem, Row};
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
    /// Its terms are one function of the column `argument`, which is bounded on these pieces.
    Function { argument: usize, pieces: Vec<f64> },
    /// It is `αᵀx ≥ β`. The premises sum to `cᵀx ≥ b`, and `β ≤ b + min (α − c)ᵀx` over the domain on which
    /// it was derived. If `αᵀx` can only be an integer, `β` was then rounded up.
    Sum(Premises),
    /// As for a sum, but on each side of a split, and `β` is the lesser of the two.
    Split(Arc<Split>),
    /// It holds at each 0-1 point that meets this fact.
    Knapsack(Arc<Fact>),
    /// It holds on each side of a split of a 0-1 column, by propagation.
    Probing,
    /// The same, with the numbers that the writer gave the probes of this column.
    Cases { switch: usize, probes: Vec<usize> },
    /// At most one of its literals is true, by the probes of these numbers.
    Clique(Vec<usize>),
    /// It is a polynomial of known sign, with a column for each product.
    Products,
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
/// is at most `cutoff`. The rules ignore a fact on any domain that does not imply that.
///
/// Only trusted code can make a fact:
///
/// ```compile_fail,E0624
/// use surebound::trusted::{model::{Origin, Row}, number::Interval, proof::{Fact, Reason}};
/// let wish = Row::new(vec![(0, 1.0)], Interval::at_least(5.0));
/// Fact::derived(wish, Reason::Probing, Vec::new(), f64::INFINITY, Origin::fresh());
/// ```
///
/// Or change one:
///
/// ```compile_fail,E0616
/// fn widen(fact: &mut surebound::trusted::proof::Fact) {
///     fact.scope.clear();
/// }
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Fact {
    row: Row,
    reason: Reason,
    scope: Vec<(usize, Interval)>,
    cutoff: f64,
    origin: Origin,
}

impl Fact {
    /// The caller has proved `row` on `scope` under `cutoff`, for the problem or the root domain of `origin`.
    pub(in crate::trusted) fn derived(
        row: Row,
        reason: Reason,
        scope: Vec<(usize, Interval)>,
        cutoff: f64,
        origin: Origin,
    ) -> Self {
        Self { row, reason, scope, cutoff, origin }
    }

    /// Each row of the problem.
    pub fn stated(problem: &Problem) -> impl Iterator<Item = Self> {
        problem.rows.iter().enumerate().map(|(index, row)| {
            Self::derived(row.clone(), Reason::Stated(index), Vec::new(), f64::INFINITY, problem.origin())
        })
    }

    /// `objective ≤ cutoff`.
    pub fn objective_cutoff(problem: &Problem, cutoff: f64) -> Self {
        let row = Row { sides: Interval::at_most(sub_up(cutoff, problem.offset.lo())), ..problem.objective.clone() };
        Self::derived(row, Reason::Cutoff, Vec::new(), cutoff, problem.origin())
    }

    #[inline]
    pub fn row(&self) -> &Row {
        &self.row
    }

    #[inline]
    pub fn reason(&self) -> &Reason {
        &self.reason
    }

    /// The bounds that it assumed beyond those of the root domain.
    #[inline]
    pub fn scope(&self) -> &[(usize, Interval)] {
        &self.scope
    }

    #[inline]
    pub fn cutoff(&self) -> f64 {
        self.cutoff
    }

    #[inline]
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// Whether it is a row of an envelope, which each node derives anew for its own box.
    pub fn is_envelope(&self) -> bool {
        matches!(self.reason, Reason::Envelope { .. } | Reason::Function { .. })
    }

    /// Whether it is a cutting plane.
    pub fn is_cut(&self) -> bool {
        !(matches!(self.reason, Reason::Stated(_) | Reason::Cutoff) || self.is_envelope())
    }
}
