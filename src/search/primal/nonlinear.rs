//! When and from where to look for points of a nonlinear problem.
//!
//! Work is counted in Newton steps, not in time, so that a search on one thread repeats exactly.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::certify::prove_point;
use crate::contract::Contractor;
use crate::heuristic::LocalSolver;
use crate::lp::Claim;
use crate::model::{Problem, Row};
use crate::number::Interval;
use crate::search::tree::Node;
use crate::search::worker::Worker;

/// The steps allowed before any is earned, and the most that can be saved up.
const SAVINGS: f64 = 100.0;
/// The steps earned by each relaxation solved: with no point, after a success, and at the least.
const INCOME_WITHOUT_POINT: f64 = 8.0;
const FRESH_INCOME: f64 = 4.0;
const LEAST_INCOME: f64 = 0.25;
/// What a proof that finds no better point is charged.
const FAILED_PROOF: f64 = 40.0;
/// How often a dive solves the continuous relaxation while it fixes integers.
const DIVE_STAGES: usize = 3;

pub struct NonlinearPrimal {
    local: LocalSolver,
    random: fastrand::Rng,
    integers: Vec<usize>,
    /// How often each assignment of the integers, by its hash, has come up.
    assignments: FxHashMap<u64, u32>,
    /// The steps that may be taken now.
    credit: f64,
    tries: u32,
    /// The tries since the last better point.
    failures: u32,
}

impl NonlinearPrimal {
    pub fn new(problem: &Arc<Problem>, worker: usize) -> Self {
        Self {
            local: LocalSolver::new(problem.clone()),
            random: fastrand::Rng::with_seed(worker as u64),
            integers: (0..problem.variables).filter(|column| problem.columns[*column].integer).collect(),
            assignments: FxHashMap::default(),
            credit: if worker == 0 { SAVINGS } else { 0.0 },
            tries: 0,
            failures: 0,
        }
    }

    fn earn(&mut self, has_point: bool) {
        let fading = 1.0 + f64::from(self.failures) / if has_point { 4.0 } else { 100.0 };
        let income = if has_point { FRESH_INCOME } else { INCOME_WITHOUT_POINT } / fading;
        self.credit = (self.credit + income.max(LEAST_INCOME)).min(SAVINGS);
    }

    /// A random point of `range`, whose distance from zero takes every order of size if the range does.
    fn sample(&mut self, range: Interval) -> f64 {
        let nearest = range.clamp(0.0);
        let reach = nearest.abs().max(1.0) * 10f64.powi(self.random.i32(0..=4));
        let near = range.intersect(Interval::UNIT * reach + nearest);
        range.clamp(near.lo() + self.random.f64() * near.width())
    }

    /// Whether these integer values deserve a solve: the 1st, 4th, 16th, … time that they come up.
    fn is_fresh(&mut self, point: &[f64]) -> bool {
        if self.assignments.len() > 100_000 {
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
    pub(super) fn try_nonlinear_point(&mut self, node: &Node, _round: u32) {
        self.look_for_point(node.depth == 0);
    }

    fn look_for_point(&mut self, at_root: bool) -> Option<()> {
        let (answer, bounds) = (self.lp.answer(), &self.domain.bounds()[..self.shared.instance.plain.variables]);
        let is_solved = answer.claim == Claim::Optimal && answer.point.len() >= bounds.len();
        let is_integral = is_solved && self.integer.is_integral(&answer.point);
        let primal = self.primal.nonlinear.as_mut()?;
        primal.earn(self.shared.incumbent.upper().is_finite());
        let mut value = |j: usize| match answer.point.get(j).filter(|x| is_solved && x.is_finite()) {
            Some(x) => bounds[j].clamp(*x),
            None => primal.sample(bounds[j]),
        };
        let relaxed: Vec<f64> = (0..bounds.len()).map(&mut value).collect();

        let may_borrow = primal.credit > -SAVINGS;
        let is_new = is_integral && may_borrow && !primal.integers.is_empty() && primal.is_fresh(&relaxed);
        let is_due = is_new || primal.credit > 0.0;
        if is_integral && (may_borrow || primal.random.u8(..) < 8) && self.offer_and_polish(&relaxed, true)? {
            return Some(());
        }
        if !(is_due && self.shared.options.heuristics) {
            return None;
        }

        // At the root, go on until there is a point or no credit: everything after it profits from a cutoff.
        loop {
            let primal = self.primal.nonlinear.as_mut()?;
            (primal.tries, primal.failures, primal.credit) =
                (primal.tries + 1, primal.failures + 1, primal.credit - 2.0);
            let mut start = relaxed.clone();
            if !is_new && primal.tries.is_multiple_of(3) {
                start.iter_mut().zip(self.domain.bounds()).for_each(|(x, range)| *x = primal.sample(*range));
            }
            let found = if is_new || primal.integers.is_empty() {
                let widen = if at_root { primal.tries == 1 } else { is_new || primal.random.bool() };
                self.solve_fixed(&start, widen)
            } else {
                self.dive(start)
            };
            if let Some(candidate) = found {
                self.offer_and_polish(&candidate, false);
            }
            let is_spent = self.primal.nonlinear.as_ref()?.credit <= 0.0 || self.shared.stop.is_due();
            if !at_root || is_new || is_spent || self.shared.incumbent.upper().is_finite() {
                return Some(());
            }
        }
    }

    fn solve_locally(&mut self, start: &[f64], bounds: &[Interval]) -> Option<Vec<f64>> {
        let primal = self.primal.nonlinear.as_mut()?;
        let before = primal.local.iterations();
        let point = primal.local.minimize(start, bounds, &self.shared.stop);
        primal.credit -= 1.0 + (primal.local.iterations() - before) as f64;
        point
    }

    /// A local solve with the integers fixed at `start`, within the node's box or, to `widen`, the stated bounds.
    fn solve_fixed(&mut self, start: &[f64], widen: bool) -> Option<Vec<f64>> {
        let columns = &self.shared.instance.plain.columns;
        let range = |j: usize| match (columns[j].integer, widen) {
            (true, _) => Interval::point(start[j].round()),
            (false, true) => columns[j].bounds,
            (false, false) => self.domain.bounds()[j],
        };
        let bounds: Vec<Interval> = (0..start.len()).map(range).collect();
        self.solve_locally(start, &bounds)
    }

    /// Fixes the integers one by one, the nearest to whole first, and propagates after each. Every other
    /// dive steers by the continuous relaxation, which it solves again as it goes.
    fn dive(&mut self, mut point: Vec<f64>) -> Option<Vec<f64>> {
        let primal = self.primal.nonlinear.as_mut()?;
        let (mut open, stages) = (primal.integers.clone(), if primal.tries % 2 == 1 { DIVE_STAGES } else { 0 });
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
                    self.primal.nonlinear.as_mut()?.credit -= 0.2;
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

    /// Offers a candidate that looks better, after moving it to a local minimum within the stated bounds
    /// if it is `rough` or rests on the node's box. Tells whether that gave a better point.
    fn offer_and_polish(&mut self, candidate: &[f64], rough: bool) -> Option<bool> {
        let Some(value) = self.promise(candidate) else { return Some(false) };
        let (columns, bounds) = (&self.shared.instance.plain.columns, self.domain.bounds());
        let continuous = || (0..candidate.len()).filter(|j| !columns[*j].integer);
        let is_inner = |j: usize| {
            let rests = |end: f64, stated: f64| {
                end != stated && (candidate[j] - end).abs() < 1e-6 * end.abs().max(1.0) && end.is_finite()
            };
            !rests(bounds[j].lo(), columns[j].bounds.lo()) && !rests(bounds[j].hi(), columns[j].bounds.hi())
        };
        let may_improve = continuous().any(|j| rough || !is_inner(j)) && self.shared.options.heuristics;
        let polished = may_improve.then(|| self.solve_fixed(candidate, true)).flatten();
        let is_gain =
            |point: &Vec<f64>| self.promise(point).is_some_and(|new| new < value - 1e-8 * value.abs().max(1.0));
        let improved = polished.iter().filter(|point| is_gain(point)).any(|point| self.prove_candidate(point))
            || self.prove_candidate(candidate);
        let primal = self.primal.nonlinear.as_mut()?;
        if improved {
            (primal.failures, primal.credit) = (0, primal.credit.max(-SAVINGS / 2.0));
        } else {
            primal.credit = (primal.credit - FAILED_PROOF).max(-2.0 * SAVINGS);
        }
        Some(improved)
    }

    /// About the objective at `candidate`, if it looks feasible, and better by enough to matter to the gap.
    fn promise(&self, candidate: &[f64]) -> Option<f64> {
        let (problem, incumbent) = (&self.shared.instance.plain, &self.shared.incumbent);
        let mut point = candidate.get(..problem.variables)?.to_vec();
        point.resize(problem.columns.len(), 0.0);
        problem.complete(&mut point);
        let size = |row: &Row| row.entries.iter().fold(1.0, |most, &(j, weight)| (weight * point[j]).abs().max(most));
        let is_close = |row: &Row| row.violation(&point) <= 1e-6 * size(row);
        let (value, upper) = (problem.objective.activity(&point) + problem.offset.mid(), incumbent.upper());
        let wanted = if upper.is_finite() { upper - 0.02 * (upper - incumbent.sufficient()) } else { upper };
        (value < wanted && problem.rows[..problem.constraints].iter().all(is_close)).then_some(value)
    }

    /// Offers a point near `candidate`, if that looks feasible and better. Returns whether it became the incumbent.
    pub(in crate::search) fn prove_candidate(&self, candidate: &[f64]) -> bool {
        let (shared, problem) = (self.shared, &self.shared.instance.plain);
        // On a single point exact evaluation has the last word, whatever doubles make of it.
        let is_decisive =
            self.domain.bounds()[..problem.variables].iter().all(|range| range.hi() <= range.lo().next_up());
        let (instance, restored) = (&shared.instance, || shared.instance.restore_estimate(candidate));
        (is_decisive || self.promise(candidate).is_some())
            && prove_point(instance.model, &instance.stated, &restored(), &shared.options.oracle, &shared.stop)
                .is_some_and(|point| shared.incumbent.offer(point))
    }
}
