//! The integer side of a node: cuts, reliability branching, heuristics and restarts.

mod basis;
mod branching;
mod cutting;
mod heuristics;
mod history;
mod root;

use std::sync::Arc;

pub use self::basis::PackedBasis;
use self::cutting::Cutting;
use self::heuristics::Schedule;
use self::history::Effect;
pub use self::history::History;
pub use self::root::{Restart, RootDuals};
use super::tree::Node;
use super::worker::{Split, Worker};
use crate::propose::oracle::Claim;
use crate::propose::point::integer::{NEARLY_INTEGER, is_fractional};
use crate::trusted::model::Problem;
use crate::trusted::rules::{Contraction, Mark};

/// A node is bounded again at most this often because strong branching narrowed it.
const MOST_ROUNDS: u32 = 50;

/// A dive goes on while its bound is within this share of the gap.
const PLUNGE: f64 = 0.25;

pub struct IntegerSearch {
    /// The integer variables.
    pub columns: Vec<usize>,
    cutting: Cutting,
    /// The split that strong branching liked best at this node.
    choice: Option<Split>,
    /// The cutoff under which the root domain was last narrowed.
    root_cutoff: f64,
    /// The basis that the oracle held when it last branched, unless it has solved a node since.
    parent_basis: Option<Arc<PackedBasis>>,
    schedule: Schedule,
    nodes: u64,
    /// The oracle's effort that went into strong branching.
    trial_effort: u64,
}

impl IntegerSearch {
    pub fn new(problem: &Problem, worker: usize) -> Self {
        Self {
            columns: (0..problem.variables).filter(|column| problem.columns[*column].integer).collect(),
            cutting: Cutting::default(),
            choice: None,
            root_cutoff: f64::INFINITY,
            parent_basis: None,
            schedule: Schedule::new(problem, worker),
            nodes: 0,
            trial_effort: 0,
        }
    }

    pub fn is_integral(&self, point: &[f64]) -> bool {
        !self.columns.iter().any(|&column| is_fractional(point[column]))
    }
}

impl Worker<'_> {
    /// Records what the branch into `node` did, once its first LP is solved.
    pub(super) fn learn(&mut self, node: &Node, closed: bool) {
        if closed {
            self.learn_conflict();
        }
        let (answer, history) = (self.lp.answer(), &self.shared.history);
        let Some(branch) = node.branch.filter(|_| node.hint.distance > NEARLY_INTEGER) else { return };
        if self.domain.problem().columns[branch.column()].integer {
            history.record(branch.column(), branch.is_up(), Effect::Closed, f64::from(closed));
            if matches!(answer.claim, Claim::Optimal | Claim::Unfinished) {
                let gain = (answer.objective - node.hint.objective) / node.hint.distance;
                history.record(branch.column(), branch.is_up(), Effect::Gain, gain);
            }
        }
    }

    /// Whether an integer's bounds have moved past the oracle's point since `mark`.
    pub(super) fn has_lost_point(&self, mark: Mark) -> bool {
        let (answer, bounds) = (self.lp.answer(), self.domain.bounds());
        let is_lost =
            |column: usize| (bounds[column].clamp(answer.point[column]) - answer.point[column]).abs() > NEARLY_INTEGER;
        let is_integer = |column: usize| self.domain.problem().columns[column].integer;
        answer.claim == Claim::Optimal
            && self.domain.changes_since(mark).iter().any(|change| is_integer(change.0) && is_lost(change.0))
    }

    /// Cuts the root, and tries the splits of a fractional point. Returns whether to bound the node again.
    pub(super) fn tighten_integers(&mut self, node: &Node, round: u32) -> Contraction<bool> {
        self.integer.choice = None;
        let answer = self.lp.answer();
        if answer.claim != Claim::Optimal || self.integer.is_integral(&answer.point) || round >= MOST_ROUNDS {
            return Ok(false);
        }
        if node.depth == 0 {
            if !std::mem::replace(&mut self.integer.cutting.has_cut_root, true) {
                return self.cut_root().map(|()| true);
            }
            self.note_root_duals();
            if self.consider_restart() {
                return Ok(false);
            }
        } else if self.cut_node() {
            return Ok(true);
        }
        self.examine_splits(node)
    }

    /// Whether to go straight on to `child`, given the `least` bound in the queue.
    pub(super) fn should_dive(&self, child: &Node, least: f64) -> bool {
        let cutoff = self.shared.incumbent.sufficient();
        let is_integer = child.branch.is_some_and(|branch| self.domain.problem().columns[branch.column()].integer);
        // Down an integer with no bounds a dive might never end.
        let is_promising = if cutoff.is_finite() {
            child.bound.value() <= least + PLUNGE * (cutoff - least)
        } else {
            !child.depth.is_multiple_of(512)
        };
        child.bound.value() < least || (is_integer && is_promising)
    }
}
