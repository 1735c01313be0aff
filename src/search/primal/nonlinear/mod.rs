//! When and from where to look for points of a nonlinear problem.

mod budget;
mod integers;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::budget::Budget;
use crate::propose::oracle::Claim;
use crate::propose::point::LocalSolver;
use crate::propose::point::prove_point;
use crate::search::tree::Node;
use crate::search::worker::Worker;
use crate::trusted::model::{Problem, Row};
use crate::trusted::number::Interval;

pub struct NonlinearPrimal {
    local: LocalSolver,
    random: fastrand::Rng,
    integers: Vec<usize>,
    /// How often each assignment of the integers, by its hash, has come up.
    assignments: FxHashMap<u64, u32>,
    budget: Budget,
    tries: u64,
    /// The point of the relaxation at the last try. Starting from it again would find nothing new.
    last_start: Vec<f64>,
}

impl NonlinearPrimal {
    pub fn new(problem: &Arc<Problem>, worker: usize) -> Self {
        Self {
            local: LocalSolver::new(problem.clone()),
            random: fastrand::Rng::with_seed(worker as u64),
            integers: (0..problem.variables).filter(|column| problem.columns[*column].integer).collect(),
            assignments: FxHashMap::default(),
            budget: Budget::default(),
            tries: 0,
            last_start: Vec::new(),
        }
    }

    /// A random point of `range`, whose distance from zero takes every order of size if the range does.
    fn sample(&mut self, range: Interval) -> f64 {
        let nearest = range.clamp(0.0);
        let reach = nearest.abs().max(1.0) * 10f64.powi(self.random.i32(0..=4));
        let near = range.intersect(Interval::UNIT * reach + nearest);
        range.clamp(near.lo() + self.random.f64() * near.width())
    }
}

impl Worker<'_> {
    pub(super) fn try_nonlinear_point(&mut self, node: &Node, round: u32) {
        let Some(primal) = &mut self.primal.nonlinear else { return };
        let (answer, bounds) = (self.lp.answer(), &self.domain.bounds()[..self.shared.instance.plain.variables]);
        match node.depth {
            0 => primal.budget.earn_at_root(bounds.len(), round),
            _ => primal.budget.earn(self.shared.incumbent.upper().is_finite()),
        }
        let is_solved = answer.claim == Claim::Optimal && answer.point.len() >= bounds.len();
        let is_integral = is_solved && self.integer.is_integral(&answer.point);
        let bound = if is_solved { answer.objective + self.domain.problem().offset.lo() } else { f64::NEG_INFINITY };
        let value = |j: usize| match answer.point.get(j).filter(|x| is_solved && x.is_finite()) {
            Some(x) => bounds[j].clamp(*x),
            None => primal.sample(bounds[j]),
        };
        let relaxed: Vec<f64> = (0..bounds.len()).map(value).collect();

        // Near the leaves the relaxation's own point is the best candidate, so no debt shuts it out for good.
        if is_integral && (primal.budget.can_borrow() || primal.random.u8(..) < 8) {
            self.try_relaxed_point(&relaxed);
        }
        while self.shared.options.heuristics
            && self.primal.nonlinear.as_ref().is_some_and(|primal| primal.budget.can_spend())
            && bound < self.shared.incumbent.sufficient()
            && !self.shared.stop.is_due()
        {
            if let Some(candidate) = self.next_candidate(&relaxed) {
                self.offer_and_polish(&candidate, false);
            }
        }
    }

    /// Tries the caller's guess as it is, and the local minimum to which it leads.
    pub(super) fn try_nonlinear_start(&mut self, start: &[f64]) {
        self.prove_candidate(start);
        if self.shared.options.heuristics
            && let Some(polished) = self.solve_fixed(start, true)
        {
            self.prove_candidate(&polished);
        }
    }

    /// Tries an integral point of the relaxation as it is, or else completes its integers if they are new.
    fn try_relaxed_point(&mut self, relaxed: &[f64]) -> Option<bool> {
        if self.offer_and_polish(relaxed, true)? {
            return Some(true);
        }
        let primal = self.primal.nonlinear.as_mut()?;
        (self.shared.options.heuristics && !primal.integers.is_empty() && primal.is_fresh(relaxed)).then_some(())?;
        let candidate = self.solve_fixed(relaxed, true)?;
        self.offer_and_polish(&candidate, false)
    }

    /// Starts in turn from the relaxation's point, from a random point of the box, and from near the best point.
    fn next_candidate(&mut self, relaxed: &[f64]) -> Option<Vec<f64>> {
        let primal = self.primal.nonlinear.as_mut()?;
        primal.budget.begin_try();
        primal.tries += 1;
        let best = (primal.tries % 4 == 3).then(|| self.shared.incumbent.best()).flatten();
        let (mut start, share_drawn) = match &best {
            Some(best) => {
                (self.shared.instance.project(best.enclosure()).iter().map(|range| range.mid()).collect(), 0.25)
            }
            None => (
                relaxed.to_vec(),
                if primal.tries % 4 == 2 {
                    1.0
                } else if primal.last_start == relaxed {
                    0.25
                } else {
                    0.0
                },
            ),
        };
        if best.is_some() && !primal.integers.is_empty() {
            return self.try_neighbours(&start);
        }
        relaxed.clone_into(&mut primal.last_start);
        for (x, range) in start.iter_mut().zip(self.domain.bounds()) {
            if primal.random.f64() < share_drawn {
                *x = primal.sample(*range);
            }
        }
        let widen = primal.tries == 1 || best.is_some() || primal.random.u8(..3) == 0;
        if primal.integers.is_empty() { self.solve_fixed(&start, widen) } else { self.dive(start) }
    }

    fn solve_locally(&mut self, start: &[f64], bounds: &[Interval]) -> Option<Vec<f64>> {
        let primal = self.primal.nonlinear.as_mut()?;
        let before = primal.local.iterations();
        let point = primal.local.minimize(start, bounds, &self.shared.stop);
        primal.budget.spend(1.0 + (primal.local.iterations() - before) as f64);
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
        let bounds: Vec<Interval> = (0..start.len().min(self.shared.instance.plain.variables)).map(range).collect();
        self.solve_locally(start, &bounds)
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
        self.primal.nonlinear.as_mut()?.budget.end_proof(improved);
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
