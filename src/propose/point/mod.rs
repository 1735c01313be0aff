//! Candidates for points: heuristics, the local solver, and the repair that turns a candidate into a claim.
//!
//! It may use `trusted`, `oracle` and `context`.

mod claim;
mod derivative;
mod escape;
mod heuristic;
mod integer;
mod local;
mod nonlinear;
mod repair;

use std::rc::Rc;

pub use claim::{dependent_equalities, prove_point};
pub use heuristic::{Heuristic, Suggestion};
pub use local::LocalSolver;
pub use repair::repair_for;

use self::escape::Escape;
use self::integer::{Anneal, Dive, FixAndPropagate, Locks, LpPoint, Rens, Rins, Rounding, Steering, Undercover, Walk};
use self::nonlinear::Multistart;
use crate::propose::context::NodeView;

/// The heuristics of one worker, by when they have their chance.
#[derive(Default)]
pub struct Heuristics {
    /// Each of these, after each LP of a node.
    pub each_round: Vec<Box<dyn Heuristic>>,
    /// Each of these once, at the root's first fractional point.
    pub before_cuts: Vec<Box<dyn Heuristic>>,
    /// Each of these once, at the fractional point that the root's cuts leave.
    pub at_root: Vec<Box<dyn Heuristic>>,
    /// The next of these, at a node's first fractional point, when its budget allows.
    pub in_turn: Vec<Box<dyn Heuristic>>,
}

impl Heuristics {
    pub fn new(root: &NodeView, worker: usize) -> Self {
        let is_linear = root.instance.plain().is_linear();
        let mut each_round: Vec<Box<dyn Heuristic>> = match is_linear {
            true => vec![Box::new(LpPoint)],
            false => vec![Box::new(Multistart::new(root, worker)), Box::new(Escape::new(worker))],
        };
        if !root.wants_heuristics || (!is_linear && root.integers.is_empty()) {
            return Self { each_round, ..Self::default() };
        }
        let locks = Rc::new(Locks::new(root.problem()));
        let dive = |steering| Box::new(Dive::new(steering, locks.clone()));
        if is_linear {
            each_round.push(Box::new(Rounding::new(locks.clone())));
        }
        let last_resort: Box<dyn Heuristic> = if is_linear { Box::new(Walk) } else { Box::new(Undercover) };
        let mut heuristics = Self {
            each_round,
            before_cuts: vec![Box::new(Anneal), Box::new(FixAndPropagate::new(locks.clone()))],
            at_root: vec![
                dive(Steering::Locks),
                dive(Steering::VectorLength),
                Box::new(Rens),
                last_resort,
                Box::new(Rins),
            ],
            in_turn: vec![
                dive(Steering::Pseudocosts),
                Box::new(Rins),
                dive(Steering::Guided),
                dive(Steering::Locks),
                Box::new(Rins),
                dive(Steering::VectorLength),
                Box::new(Rens),
            ],
        };
        if !is_linear {
            heuristics.in_turn.push(Box::new(Undercover));
        }
        heuristics
    }
}
