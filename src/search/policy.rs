//! The one place where an experiment can watch the search, or change how a node is bounded and dropped.
//!
//! No policy can make an outcome false. A node that it sets aside is booked with its own certified bound, so
//! the gap stays open; whatever else the policy believes of that node is its own affair.

use serde::{Deserialize, Serialize};

use super::conclusion::user_bounds;
use super::tree::{Fate, Node};
use super::worker::{Split, Worker};
use crate::propose::oracle::{Claim, Relaxation};
use crate::trusted::number::Interval;
use crate::trusted::rules::{CertifiedBound, Contraction, Domain, Mark};

/// Sealed: no other crate can name it.
pub trait Policy: Sync {
    fn bounding(&self) -> Bounding;
    /// Whether to search a node no further, whatever its certified bound.
    fn sets_aside(&self, node: &Bounded) -> bool;
    fn observe(&self, visit: &Visit);
}

/// How a node gets its certified bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bounding {
    /// Just as with no policy.
    Product,
    /// The same, but a model that needs no tree gets one too.
    Ladder,
    /// From the oracle's multipliers as they are, and no further rung.
    Multipliers,
    /// From the LP solved in rationals.
    Exact,
    /// From the box alone, which is bisected.
    Intervals,
}

/// A node whose LP has just been solved. Values are of the minimized objective.
pub struct Bounded<'a> {
    pub domain: &'a Domain,
    pub lp: &'a Relaxation,
    pub depth: u32,
    /// Its certified bound, and whether that closes it.
    pub bound: f64,
    pub is_closed: bool,
    /// The value of the best proved point, and the bound that would close a node.
    pub upper: f64,
    pub sufficient: f64,
}

/// What became of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    /// Closed by contraction or by its interval bound, with no LP.
    Intervals,
    LpBound,
    LpInfeasible,
    /// Set aside, though its certified bound does not close it.
    Unproved,
    /// Split, or put off.
    Open,
    Parked,
}

pub struct Visit<'a> {
    pub depth: u32,
    pub ending: Ending,
    /// Present if the searched problem has just two variables.
    pub plane: Option<Plane<'a>>,
    /// The proved bounds on the optimum, in the model's sense.
    pub bounds: &'a dyn Fn() -> (f64, f64),
}

pub struct Plane<'a> {
    pub names: [&'a str; 2],
    /// The node's box as it came from its parent, and as it was left.
    pub cell: [Interval; 2],
    pub contracted: [Interval; 2],
}

impl Worker<'_> {
    fn bounding(&self) -> Bounding {
        self.shared.policy.map_or(Bounding::Product, Policy::bounding)
    }

    /// Solves and bounds the LP as the policy has it.
    pub(super) fn solve_by_policy(&mut self) -> Contraction<CertifiedBound> {
        let bounding = self.bounding();
        if matches!(bounding, Bounding::Product | Bounding::Ladder) {
            return self.certified_solve();
        }
        self.domain.assume_cutoff(self.shared.incumbent.cutoff());
        self.lp.solve(self.domain.bounds(), self.node_effort(), &self.shared.stop);
        let (facts, answer) = (self.lp.facts(), self.lp.answer());
        let bound = match (bounding, answer.claim) {
            (Bounding::Exact, _) => Ok(self.exact_bound()),
            (Bounding::Intervals, _) => Ok(CertifiedBound::NONE),
            (_, Claim::Infeasible) => {
                self.domain.narrow_by_ray(facts, &answer.multipliers).map(|()| CertifiedBound::NONE)
            }
            _ => self.domain.bound_and_narrow(facts, &answer.multipliers),
        };
        // As a bound, a refutation still reaches the policy.
        Ok(bound.unwrap_or_else(CertifiedBound::from))
    }

    pub(super) fn is_set_aside(&mut self, node: &Node, bound: &CertifiedBound) -> bool {
        let Some(policy) = self.shared.policy else { return false };
        let (Self { domain, lp, .. }, incumbent) = (&*self, &self.shared.incumbent);
        let (is_closed, upper, sufficient) = (incumbent.closes(bound), incumbent.upper(), incumbent.sufficient());
        let is_set_aside = policy.sets_aside(&Bounded {
            domain,
            lp,
            depth: node.depth,
            bound: bound.value(),
            is_closed,
            upper,
            sufficient,
        });
        // Integer points are still proved, so that the searches differ only in what they prune.
        let (answer, integers) = (lp.answer(), &self.integer.columns);
        let candidate = match policy.bounding() {
            _ if self.spatial.is_some() || is_closed => None,
            Bounding::Intervals if integers.iter().all(|x| domain.bounds()[*x].is_point()) => {
                Some(self.cheapest_corner())
            }
            Bounding::Multipliers if is_set_aside && answer.claim == Claim::Optimal && !integers.is_empty() => {
                self.integer.is_integral(&answer.point).then(|| answer.point.clone())
            }
            _ => None,
        };
        candidate.inspect(|candidate| self.try_candidate(candidate));
        is_set_aside
    }

    fn cheapest_corner(&self) -> Vec<f64> {
        let mut corner = self.lp.answer().point.clone();
        for &(column, cost) in &self.domain.problem().objective.entries {
            corner[column] = self.domain.bounds()[column].clamp(-cost.signum() * 1e100);
        }
        corner
    }

    /// With no LP, even the continuous variables of a linear problem must be split.
    pub(super) fn choose_bisection(&self) -> Option<Split> {
        if self.bounding() != Bounding::Intervals {
            return None;
        }
        let (bounds, middle) = (self.domain.bounds(), &self.lp.answer().point);
        let splits = (0..self.domain.problem().variables).filter_map(|column| {
            let (range, near) = (bounds[column], middle[column]);
            let outward = if range.hi().is_infinite() { 1.0 } else { -f64::from(range.lo().is_infinite()) };
            let at = if range.is_bounded() { range.mid() } else { near + outward * (1.0 + near.abs()) };
            self.domain.split(column, at).map(|_| Split { column, at, up_first: outward < 0.0 })
        });
        splits.max_by(|a, b| bounds[a.column].width().total_cmp(&bounds[b.column].width()))
    }

    /// Runs `visit` on `node`, and shows the policy what became of it.
    pub(super) fn observed(&mut self, node: &Node, visit: impl FnOnce(&mut Self) -> Fate) -> Fate {
        let (shared, effort) = (self.shared, self.lp.effort());
        let Some(policy) = shared.policy else { return visit(self) };
        let cell = (self.domain.problem().variables == 2).then(|| self.cell_of(node));
        let fate = visit(self);
        let ending = match &fate {
            Fate::Closed(bound) if !shared.incumbent.closes(bound) => Ending::Unproved,
            Fate::Closed(_) if self.lp.effort() == effort || self.bounding() == Bounding::Intervals => {
                Ending::Intervals
            }
            Fate::Closed(_) if self.lp.answer().claim == Claim::Infeasible => Ending::LpInfeasible,
            Fate::Closed(_) => Ending::LpBound,
            Fate::Parked(..) => Ending::Parked,
            Fate::Split(_) | Fate::Deferred(_) => Ending::Open,
        };
        let plane = cell.map(|cell| Plane {
            names: [0, 1].map(|column| shared.instance.variable_name(column)),
            cell,
            contracted: [0, 1].map(|column| self.domain.bounds()[column]),
        });
        let bounds = || {
            let (lower, upper, _) =
                user_bounds(shared.instance.model.sense, &shared.incumbent, &shared.tree.summary().bound);
            (lower, upper)
        };
        policy.observe(&Visit { depth: node.depth, ending, plane, bounds: &bounds });
        fate
    }

    fn cell_of(&self, node: &Node) -> [Interval; 2] {
        [0, 1].map(|column| {
            let first_change = self.domain.changes_since(Mark::ROOT).iter().find(|change| change.0 == column);
            let root = first_change.map_or(self.domain.bounds()[column], |change| change.1);
            let branch = node.branch.iter().filter(|branch| branch.column() == column).map(|branch| branch.range());
            branch.fold(root.intersect(node.domain.range(column)), Interval::intersect)
        })
    }
}
