//! Choosing values for the integers of a nonlinear problem.

use super::NonlinearPrimal;
use crate::propose::contract::Contractor;
use crate::search::worker::Worker;
use crate::trusted::number::Interval;

/// How often a dive solves the continuous relaxation while it fixes integers.
const STAGES: usize = 3;
/// What fixing one integer is charged, in Newton steps.
const FIXING: f64 = 0.2;
/// The most neighbours that one try looks at, and the most assignments that are remembered.
const NEIGHBOURS: usize = 20;
const MEMORY: usize = 100_000;

impl NonlinearPrimal {
    /// Whether these integer values deserve a solve: the 1st, 4th, 16th, … time that they come up.
    pub(super) fn is_fresh(&mut self, point: &[f64]) -> bool {
        if self.assignments.len() > MEMORY {
            self.assignments.clear();
        }
        let mix = |hash: u64, j: &usize| {
            (hash.rotate_left(5) ^ point[*j].round() as i64 as u64).wrapping_mul(0x517c_c1b7_2722_0a95)
        };
        let count = self.assignments.entry(self.integers.iter().fold(0, mix)).or_default();
        *count = count.saturating_add(1);
        count.is_power_of_two() && count.trailing_zeros().is_multiple_of(2)
    }
}

impl Worker<'_> {
    /// Fixes the integers one by one, the nearest to whole first, and propagates after each. Half the
    /// dives steer by the continuous relaxation, which they solve again as they go.
    pub(super) fn dive(&mut self, mut point: Vec<f64>) -> Option<Vec<f64>> {
        let primal = self.primal.nonlinear.as_mut()?;
        let (mut open, stages) = (primal.integers.clone(), if primal.random.bool() { STAGES } else { 0 });
        let jitter = if primal.tries > 2 { 0.6 * primal.random.f64() } else { 0.0 };
        let (start, mut random) = (self.domain.mark(), primal.random.fork());
        let mut fix_all = || {
            for left in (0..=stages).rev() {
                if stages > 0 {
                    let bounds = self.domain.bounds()[..point.len()].to_vec();
                    point = self.solve_locally(&point, &bounds)?;
                }
                let distance = |j: usize| (point[j] - point[j].round()).abs();
                open.retain(|j| !self.domain.bounds()[*j].is_point());
                open.sort_by(|a, b| distance(*b).total_cmp(&distance(*a)));
                let fractional = open.iter().filter(|j| distance(**j) > 1e-4).count();
                for j in open.split_off(fractional * left / (left + 1)).into_iter().rev() {
                    self.primal.nonlinear.as_mut()?.budget.spend(FIXING);
                    let wish = self.domain.bounds()[j].clamp(point[j]);
                    let first = self.domain.bounds()[j].clamp((wish + jitter * (random.f64() - 0.5)).round());
                    let away = if wish >= first { 1.0 } else { -1.0 };
                    point[j] = [first, first + away, first - away].into_iter().find(|value| self.fix(j, *value))?;
                }
                if open.is_empty() {
                    break;
                }
            }
            self.solve_fixed(&point, false)
        };
        let found = fix_all();
        self.domain.undo(start);
        found
    }

    /// Enters the branch in which an integer column is `value`, unless propagation refutes that.
    fn fix(&mut self, column: usize, value: f64) -> bool {
        let before = self.domain.mark();
        let mut enter = |at: f64, side: usize| {
            self.domain.split(column, at).is_none_or(|branches| self.domain.enter(&branches[side]).is_ok())
        };
        let holds = enter(value, 0)
            && enter(value - 1.0, 1)
            && self.domain.bounds()[column] == Interval::point(value)
            && !self.shared.stop.is_due()
            && self.propagator.contract(&mut self.domain, before).is_ok();
        if !holds {
            self.domain.undo(before);
        }
        holds
    }

    /// A better point whose integers differ from those of `best` by a step in one, or opposite steps in two.
    pub(super) fn try_neighbours(&mut self, best: &[f64]) -> Option<Vec<f64>> {
        for _ in 0..NEIGHBOURS {
            let (primal, mut point) = (self.primal.nonlinear.as_mut()?, best.to_vec());
            let mut step = if primal.random.bool() { 1.0 } else { -1.0 };
            for _ in 0..primal.random.usize(1..=2) {
                let can_move = |j: &usize| self.shared.instance.plain.columns[*j].bounds.contains(best[*j] + step);
                let draws = std::iter::repeat_with(|| primal.integers[primal.random.usize(..primal.integers.len())]);
                if let Some(j) = draws.take(20).find(can_move) {
                    point[j] = best[j] + step;
                }
                step = -step;
            }
            if primal.is_fresh(&point) {
                let found = self.solve_fixed(&point, true).filter(|point| self.promise(point).is_some());
                if found.is_some() || !self.primal.nonlinear.as_ref()?.budget.can_spend() {
                    return found;
                }
            }
        }
        None
    }
}
