//! Local solves and proofs at one node, each charged to the allowance.

use crate::propose::context::{Allowance, NodeView};
use crate::propose::point::LocalSolver;
use crate::propose::point::repair::{fixed_bounds, promise, prove_candidate};
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;

/// The ticks that a proof is charged if it finds no better point.
const FAILED_PROOF: f64 = 80.0;

pub struct Turn<'a, 'stop> {
    pub node: &'a NodeView<'a>,
    pub domain: &'a Domain,
    pub local: &'a mut LocalSolver,
    pub allowance: &'a mut Allowance<'stop>,
}

impl Turn<'_, '_> {
    pub fn solve_locally(&mut self, start: &[f64], bounds: &[Interval]) -> Option<Vec<f64>> {
        let before = self.local.ticks();
        let point = self.local.minimize(start, bounds, self.allowance.stop);
        self.allowance.spend(1.0 + self.local.ticks() - before);
        point
    }

    /// Looks for any point, from `start`. Returns whether it has proved one.
    pub fn find_first_point(&mut self, start: &[f64]) -> bool {
        let (before, stop) = (self.local.ticks(), self.allowance.stop);
        let point = self.local.find_feasible(start, &fixed_bounds(self.node, start, None), self.node.oracle, stop);
        self.allowance.spend(1.0 + self.local.ticks() - before);
        point.is_some_and(|point| prove_candidate(self.node, self.domain, &point, stop))
    }

    /// A local solve with the integers fixed at `start`, `within` a domain or else within the stated bounds.
    pub fn solve_fixed(&mut self, start: &[f64], within: Option<&Domain>) -> Option<Vec<f64>> {
        self.solve_locally(start, &fixed_bounds(self.node, start, within))
    }

    /// Offers a candidate that looks better, after moving it to a local minimum within the stated bounds
    /// if it `is_rough` or rests on the node's box. Returns whether that gave a better point.
    pub fn polish_and_offer(&mut self, candidate: &[f64], is_rough: bool) -> bool {
        let (node, domain, stop) = (self.node, self.domain, self.allowance.stop);
        let Some(value) = promise(node, candidate) else { return false };
        let mut continuous = (0..candidate.len()).filter(|column| !node.instance.plain().columns[*column].integer);
        let may_improve = continuous.any(|column| is_rough || self.rests_on_box(column, candidate[column]));
        let polished = if may_improve && node.wants_heuristics { self.solve_fixed(candidate, None) } else { None };
        let is_gain = |point: &[f64]| promise(node, point).is_some_and(|new| new < value - 1e-8 * value.abs().max(1.0));
        let has_improved = polished.is_some_and(|point| is_gain(&point) && prove_candidate(node, domain, &point, stop))
            || prove_candidate(node, domain, candidate, stop);
        if has_improved {
            self.allowance.gain()
        } else {
            self.allowance.spend(FAILED_PROOF)
        }
        has_improved
    }

    /// Whether `value` is at an end of the node's box that is not a stated bound.
    fn rests_on_box(&self, column: usize, value: f64) -> bool {
        let (own, stated) = (self.domain.bounds()[column], self.node.instance.plain().columns[column].bounds);
        let rests =
            |end: f64, stated: f64| end != stated && end.is_finite() && (value - end).abs() < 1e-6 * end.abs().max(1.0);
        rests(own.lo(), stated.lo()) || rests(own.hi(), stated.hi())
    }
}
