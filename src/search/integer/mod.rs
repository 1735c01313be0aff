//! Branching on integer variables, by pseudocosts.

use super::tree::Node;
use super::worker::{Split, Worker};
use crate::certify::{CertifiedBound, Contraction};
use crate::lp::{Answer, Claim};
use crate::model::Problem;

/// An oracle's value this close to an integer is worth trying as one. Nothing is proved by it.
pub const NEARLY_INTEGER: f64 = 1e-6;

pub struct IntegerSearch {
    /// The integer variables.
    pub columns: Vec<usize>,
    /// For each column and direction, the sum and count of the gains seen for each unit moved.
    gains: Vec<[(f64, f64); 2]>,
    overall: (f64, f64),
}

impl IntegerSearch {
    pub fn new(problem: &Problem) -> Self {
        let columns = (0..problem.variables).filter(|column| problem.columns[*column].integer).collect();
        Self { columns, gains: vec![[(0.0, 0.0); 2]; problem.columns.len()], overall: (1e-6, 1.0) }
    }

    /// Records what the branch into `node` did to the oracle's objective.
    pub fn learn(&mut self, node: &Node, answer: &Answer) {
        let gain = (answer.objective - node.hint.objective) / node.hint.distance;
        let is_sound = answer.claim == Claim::Optimal && gain.is_finite() && node.hint.distance > NEARLY_INTEGER;
        if let Some(branch) = node.branch.filter(|_| is_sound) {
            for record in [&mut self.gains[branch.column()][usize::from(branch.is_up())], &mut self.overall] {
                *record = (record.0 + gain.max(0.0), record.1 + 1.0);
            }
        }
    }

    fn pseudocost(&self, column: usize, up: bool) -> f64 {
        let own = self.gains[column][usize::from(up)];
        let (sum, count) = if own.1 > 0.0 { own } else { self.overall };
        sum / count
    }

    pub fn is_integral(&self, point: &[f64]) -> bool {
        self.columns.iter().all(|&column| (point[column] - point[column].round()).abs() <= NEARLY_INTEGER)
    }
}

impl Worker<'_> {
    /// A split that cuts off the oracle's point, if that is fractional.
    pub(super) fn choose_integer_split(&mut self, _bound: &CertifiedBound) -> Contraction<Option<Split>> {
        let (point, bounds) = (&self.lp.answer().point, self.domain.bounds());
        let scored = self.integer.columns.iter().filter_map(|&column| {
            let at = bounds[column].clamp(point[column]);
            let fraction = at - at.floor();
            let gain = |up: bool, distance: f64| (self.integer.pseudocost(column, up) * distance).max(1e-9 * distance);
            let split = Split { column, at, up_first: fraction > 0.5 };
            (fraction.min(1.0 - fraction) > NEARLY_INTEGER)
                .then(|| (gain(false, fraction) * gain(true, 1.0 - fraction), split))
        });
        let best = scored.max_by(|a, b| a.0.total_cmp(&b.0));
        Ok(best.map(|best| best.1).filter(|_| self.lp.answer().claim == Claim::Optimal))
    }

    /// A split of any integer variable that is not fixed, the least nearly integral first.
    pub(super) fn any_integer_split(&self) -> Option<Split> {
        let (point, bounds) = (&self.lp.answer().point, self.domain.bounds());
        let scored = self.integer.columns.iter().filter_map(|&column| {
            let value = bounds[column].clamp(if point[column].is_finite() { point[column] } else { 0.0 });
            let at = value.min(bounds[column].hi() - 1.0);
            self.domain
                .split(column, at)
                .map(|_| ((value - value.round()).abs(), Split { column, at, up_first: value.round() > at }))
        });
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    /// Whether to go straight on to `child`, given the `least` bound in the queue.
    pub(super) fn should_dive(&self, child: &Node, least: f64) -> bool {
        let cutoff = self.shared.incumbent.sufficient();
        let is_integer = child.branch.is_some_and(|branch| self.domain.problem().columns[branch.column()].integer);
        // Down an integer with no bounds a dive might never end.
        let is_promising = if cutoff.is_finite() {
            child.bound.value() <= least + 0.25 * (cutoff - least)
        } else {
            !child.depth.is_multiple_of(512)
        };
        child.bound.value() < least || (is_integer && is_promising)
    }
}
