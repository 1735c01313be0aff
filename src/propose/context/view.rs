//! What a proposer may know of the node and of the search.

use super::{Clues, History};
use crate::propose::oracle::OracleFactory;
use crate::trusted::ledger::{Incumbent, Instance};
use crate::trusted::model::Problem;
use crate::trusted::number::Interval;

/// An oracle's value this close to an integer is worth trying as one. Nothing is proved by it.
pub const NEARLY_INTEGER: f64 = 1e-6;

pub fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() > NEARLY_INTEGER
}

#[derive(Clone, Copy)]
pub struct NodeView<'a> {
    pub instance: &'a Instance<'a>,
    pub incumbent: &'a Incumbent,
    pub history: &'a History,
    pub clues: &'a Clues,
    /// The integer variables of the searched problem.
    pub integers: &'a [usize],
    /// For a proposer that needs an LP solver of its own.
    pub oracle: &'a OracleFactory,
    pub wants_heuristics: bool,
    /// Whether the certificate is to be in the VIPR format, which has fewer rules.
    pub wants_vipr: bool,
    /// How many nodes this worker has entered, this one included. It is 0 at the root.
    pub number: u64,
    pub depth: u32,
    /// How often the node has been relaxed before.
    pub round: u32,
    /// Its certified bound so far.
    pub bound: f64,
}

impl<'a> NodeView<'a> {
    /// The problem that is searched.
    pub fn problem(&self) -> &'a Problem {
        self.instance.problem()
    }

    pub fn is_linear(&self) -> bool {
        self.problem().is_linear()
    }

    /// Whether this is a short search of a guessed box, which only looks for points.
    pub fn is_errand(&self) -> bool {
        self.instance.is_guess()
    }

    pub fn is_certifying(&self) -> bool {
        self.instance.writer().is_some()
    }

    pub fn is_integral(&self, point: &[f64]) -> bool {
        !self.integers.iter().any(|&column| is_fractional(point[column]))
    }

    /// An LP whose objective exceeds this is of no more interest: it is a little past the cutoff.
    pub fn objective_limit(&self) -> f64 {
        let cutoff = self.incumbent.cutoff();
        cutoff - self.problem().offset.lo() + 1e-8 * (1.0 + cutoff.abs())
    }

    /// About the best proved point, in the variables of the searched problem.
    pub fn best_point(&self) -> Option<Vec<f64>> {
        let best = self.incumbent.best()?;
        Some(self.instance.project(best.enclosure()).into_iter().map(Interval::mid).collect())
    }
}
