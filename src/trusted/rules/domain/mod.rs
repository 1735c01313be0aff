//! The box of a node. It changes only by branching or by a rule in this folder.
//!
//! This file holds the box and its trail. The others add the splits (`branch`), the rules (`narrow`, `monotone`,
//! `smooth`, `tails`), the names of branches (`lend`), the way into a certificate (`record`), saving (`restore`) and
//! the witness mode (`self_check`).

mod branch;
mod lend;
mod monotone;
mod narrow;
mod record;
mod region;
mod restore;
mod root;
mod self_check;
mod smooth;
mod subdomain;
mod tails;
mod witness;

use std::sync::Arc;

pub use branch::Branch;
pub(super) use record::{Licence, Receipt};
pub use region::Region;
pub use root::OutsideBranches;
pub use subdomain::Subdomain;
pub use witness::Witness;

use crate::trusted::model::{Origin, Problem};
use crate::trusted::number::Interval;
use crate::trusted::proof::{Fact, Journal};

/// Names one entry into a branch, or a problem outside all branches. Copies of a domain share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BranchId(Origin);

/// The branch has no feasible point whose objective is at most the cutoff.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InfeasibilityProof {
    cutoff: f64,
    branch: BranchId,
}

impl InfeasibilityProof {
    /// The cutoff that it assumed; +∞ if none.
    pub fn cutoff(self) -> f64 {
        self.cutoff
    }

    /// The same proof for a problem that itself holds only under `cutoff`. It is never stronger.
    pub fn under(self, cutoff: f64) -> Self {
        Self { cutoff: self.cutoff.min(cutoff), ..self }
    }
}

/// The result of a rule, which may empty the domain. The bounds themselves are never left empty.
pub type Contraction<T = ()> = Result<T, InfeasibilityProof>;

/// A moment in a domain's history.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark(usize);

impl Mark {
    /// The root domain.
    pub const ROOT: Self = Self(0);
}

/// A box that contains every feasible point of its branch whose objective is at most its cutoff. After a Newton step
/// it [may lack some that are not among the best](crate::trusted::model::calculus::Stationarity).
#[derive(Clone, Debug)]
pub struct Domain {
    problem: Arc<Problem>,
    bounds: Vec<Interval>,
    cutoff: f64,
    /// Each change since the root, as the column and its bounds before.
    trail: Vec<(usize, Interval)>,
    /// The problem's, unless the root domain has given up points for others that are no worse.
    origin: Origin,
    /// Each branch that has narrowed it, outermost first, with the moment before it did.
    branches: Vec<(Mark, BranchId)>,
    /// The moment before the first change on the trail that the monotonicity test made.
    first_move: Option<Mark>,
    /// Whether the monotonicity test is off outside branches.
    keeps_root_points: bool,
    /// Whether each rule is off that gives up a point for another that is no worse.
    keeps_every_optimum: bool,
    /// Whether it is off because one side of [`Self::narrow_by_cases`] is being tried.
    is_trying_side: bool,
    /// The last saved state on the trail, for the next one to differ from.
    saved: Option<(Subdomain, Mark)>,
    witness: Option<Arc<Witness>>,
    /// Present while a certificate is written.
    journal: Option<Journal>,
}

impl Domain {
    /// The problem's own bounds, with no cutoff.
    pub fn new(problem: Arc<Problem>) -> Contraction<Self> {
        let bounds: Vec<_> = problem.columns.iter().map(|column| column.bounds).collect();
        if bounds.iter().any(|range| range.is_empty()) || problem.rows.iter().any(|row| row.sides.is_empty()) {
            return Err(InfeasibilityProof { cutoff: f64::INFINITY, branch: BranchId(problem.origin()) });
        }
        Ok(Self {
            origin: problem.origin(),
            branches: Vec::new(),
            first_move: None,
            keeps_root_points: false,
            keeps_every_optimum: false,
            is_trying_side: false,
            problem,
            bounds,
            cutoff: f64::INFINITY,
            trail: Vec::new(),
            saved: None,
            witness: None,
            journal: None,
        })
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.problem
    }

    #[inline]
    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    pub fn cutoff(&self) -> f64 {
        self.cutoff
    }

    /// Whether `fact` holds at each feasible point of this box whose objective is at most its cutoff.
    #[inline]
    pub fn admits(&self, fact: &Fact) -> bool {
        self.descends_from(fact.origin())
            && self.cutoff <= fact.cutoff()
            && fact.scope().iter().all(|&(column, range)| self.bounds[column].is_subset(range))
    }

    /// The origin of what is proved from the bounds of the root domain.
    pub(super) fn origin(&self) -> Origin {
        self.origin
    }

    /// Whether what was proved of `origin` is about this domain's problem, or about its very root.
    #[inline]
    pub(super) fn descends_from(&self, origin: Origin) -> bool {
        origin == self.origin || origin == self.problem.origin()
    }

    /// From now on, rules may drop points whose objective exceeds `cutoff`. Any value is sound,
    /// since every later bound is capped by it. It is never undone.
    pub fn assume_cutoff(&mut self, cutoff: f64) {
        self.cutoff = self.cutoff.min(cutoff);
    }

    /// Call it on a new domain, before any rule.
    pub(in crate::trusted) fn keep_every_optimum(&mut self) {
        self.keeps_every_optimum = true;
    }

    /// If so, a rule that keeps only some optimum must leave this domain as it is.
    pub fn keeps_every_optimum(&self) -> bool {
        self.keeps_every_optimum
    }

    pub fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    /// Each change since `mark`, oldest first, as the column and its bounds before.
    pub fn changes_since(&self, mark: Mark) -> &[(usize, Interval)] {
        self.trail.get(mark.0..).unwrap_or_default()
    }

    /// Takes back every change since `mark`.
    pub fn undo(&mut self, mark: Mark) {
        for (column, before) in self.trail.drain(mark.0.min(self.trail.len())..).rev() {
            self.bounds[column] = before;
        }
        self.saved.take_if(|(_, at)| *at > mark);
        self.branches.truncate(self.branches.partition_point(|(before, _)| *before < mark));
        self.first_move.take_if(|before| *before >= mark);
        if let Some(journal) = &mut self.journal {
            drop(journal.rewind(mark.0));
        }
    }

    /// Intersects the bounds of `column` with `range`, to move into a branch. A rule calls [`Self::restrict`].
    #[inline]
    fn confine(&mut self, column: usize, range: Interval) -> Contraction {
        let before = self.bounds[column];
        let mut after = before.intersect(range);
        if after == before {
            return Ok(());
        }
        if self.problem.columns[column].integer {
            after = after.integers();
        }
        if after.is_empty() {
            return Err(self.refutation());
        }
        self.trail.push((column, before));
        self.bounds[column] = after;
        Ok(())
    }
}
