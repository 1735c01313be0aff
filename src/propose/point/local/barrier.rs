//! A primal-dual interior-point method with a filter line search, after Wächter and Biegler (2006).

use super::iterate::{Iterate, Point};
use crate::trusted::run::Stop;

const FIRST_MU: f64 = 0.05;
const MAX_ITERATIONS: usize = 150;
/// Each bound can cut a step short, so a large problem gets up to twice as many.
const BOUNDS_PER_ITERATION: usize = 20;
const MANY_BOUNDS: usize = 400;
const MAX_RESTORATIONS: usize = 4;
/// The relative error that is wanted in the constraints and in the objective.
const TOLERANCE: f64 = 1e-9;
/// Regularizes the constraints, which may be dependent.
const SOFTNESS: f64 = 1e-9;

pub struct Barrier<'a> {
    iterate: Iterate<'a>,
    stop: &'a Stop,
    mu: f64,
    /// Pairs of violation and merit, one of which each new point must improve on.
    filter: Vec<(f64, f64)>,
    most_violation: f64,
    residuals: Vec<f64>,
    iterations: usize,
}

impl<'a> Barrier<'a> {
    pub fn new(mut iterate: Iterate<'a>, stop: &'a Stop) -> Self {
        iterate.recentre(FIRST_MU);
        let most_violation = 100.0 * iterate.point.violation.max(1.0);
        Self { iterate, stop, mu: FIRST_MU, filter: Vec::new(), most_violation, residuals: Vec::new(), iterations: 0 }
    }

    pub fn iterations(&self) -> usize {
        self.iterations
    }

    fn may_continue(&mut self) -> bool {
        self.iterations += 1;
        self.iterations <= MAX_ITERATIONS + (self.iterate.bound_count() / BOUNDS_PER_ITERATION).min(MAX_ITERATIONS)
            && !self.stop.is_due()
    }

    /// The local minimum, or failing that the best feasible point on the way.
    pub fn run(&mut self) -> Option<Vec<f64>> {
        let mut best: Option<(f64, Vec<f64>)> = None;
        let (mut restorations, mut short_steps, mut idle_steps) = (0, 0, 0);
        while self.may_continue() {
            let (objective, feasible) = (self.iterate.point.objective, self.iterate.infeasibility() <= TOLERANCE);
            let accuracy = TOLERANCE * objective.abs().max(1.0);
            let solved = self.lower_mu(accuracy, idle_steps >= 2);
            if feasible && best.as_ref().is_none_or(|(value, _)| objective < value + accuracy) {
                best = Some((objective, self.iterate.point.coordinates[..self.iterate.problem.variables].to_vec()));
            }
            if (solved && (feasible || idle_steps >= 6)) || objective < -1e30 {
                break;
            }

            let length = self.line_search();
            let point = &self.iterate.point;
            let change = (point.objective - objective).abs() * self.iterate.cost;
            let idle = point.violation < 1e-8 && change <= 0.1 * self.mu.max(accuracy * self.iterate.cost);
            idle_steps = if idle { idle_steps + 1 } else { 0 };
            short_steps = if length.is_some_and(|length| length < 0.02) { short_steps + 1 } else { 0 };
            if point.violation < 1e-8 {
                idle_steps += usize::from(length.is_none());
            } else if length.is_none() || short_steps >= 5 {
                (restorations, short_steps) = (restorations + 1, 0);
                if restorations > MAX_RESTORATIONS || !self.restore() {
                    break;
                }
            }
        }
        best.map(|(_, point)| point)
    }

    /// Lowers the barrier weight while its problem is solved. Tells whether the last of them is.
    fn lower_mu(&mut self, accuracy: f64, mut stalled: bool) -> bool {
        let least = (accuracy * self.iterate.cost / self.iterate.bound_count().max(10) as f64).clamp(1e-20, 1e-9);
        loop {
            let (stationarity, complementarity) = self.iterate.dual_errors(self.mu);
            let error = stationarity.max(complementarity).max(self.iterate.point.violation);
            if error > 10.0 * self.mu && !std::mem::take(&mut stalled) {
                return false;
            }
            if self.mu <= 2.0 * least {
                return true;
            }
            self.mu = (0.1 * self.mu).min(self.mu.powf(1.5)).max(least);
            self.filter.clear();
        }
    }

    fn merit(&self, point: &Point) -> f64 {
        self.iterate.cost * point.objective + self.mu * point.barrier
    }

    /// Takes a step that the filter accepts, and returns its length.
    fn line_search(&mut self) -> Option<f64> {
        let (cost, reach) = (self.iterate.cost, (1.0 - self.mu).clamp(0.99, 1.0 - 1e-8));
        // Multipliers grow without end where the constraints are degenerate, and must not excuse ever more.
        let largest = self.iterate.multipliers.iter().fold(0.0, |most, y| y.abs().max(most));
        let softness = SOFTNESS / (0.01 * largest).powf(1.5).clamp(1.0, 1e10);
        self.iterate.factor(cost, self.mu, softness, self.stop).then_some(())?;
        self.residuals.clone_from(&self.iterate.point.residuals);
        let mut length = self.iterate.solve(&self.residuals, reach);
        let slope = self.iterate.slope(cost, self.mu);
        let stop = self.stop;
        for halvings in (0..25).take_while(|halvings| !stop.is_due_at(*halvings, 2)) {
            if self.iterate.try_step(length) {
                let mut taken = self.admits(length * slope).then_some(length);
                if taken.is_none() && halvings == 0 && self.iterate.trial.violation >= self.iterate.point.violation {
                    taken = self.correct(length, slope, reach);
                }
                if let Some(length) = taken {
                    self.iterate.accept(length, self.mu, reach);
                    return taken;
                }
            }
            length *= if halvings < 4 { 0.5 } else { 0.25 };
        }
        self.iterate.return_to_point();
        None
    }

    /// Among many bounds, some nearly always cuts a step down to a short `longest`. Longer ones are then tried first,
    /// in which only the coordinates that meet a bound stop.
    fn bold_lengths(&self, longest: f64) -> impl Iterator<Item = f64> + use<> {
        let is_large = self.iterate.bound_count() > MANY_BOUNDS;
        [1.0, 0.5, 0.2, 0.05].into_iter().filter(move |length| is_large && *length > 2.0 * longest)
    }

    /// Bends a rejected step back to the curved constraints. If that fails, the step is as it was.
    fn correct(&mut self, first: f64, slope: f64, reach: f64) -> Option<f64> {
        let mut length = first;
        for _ in 0..3 {
            let before = self.iterate.trial.violation;
            self.residuals.iter_mut().zip(&self.iterate.trial.residuals).for_each(|(sum, r)| *sum = length * *sum + r);
            length = self.iterate.solve(&self.residuals, reach);
            if !self.iterate.try_step(length) {
                break;
            }
            if self.admits(first * slope) {
                return Some(length);
            }
            if self.iterate.trial.violation > 0.9 * before {
                break;
            }
        }
        self.residuals.clone_from(&self.iterate.point.residuals);
        self.iterate.solve(&self.residuals, reach);
        None
    }

    /// Whether the trial point is progress, when the merit was predicted to change by `predicted`.
    fn admits(&mut self, predicted: f64) -> bool {
        let (violation, merit) = (self.iterate.point.violation, self.merit(&self.iterate.point));
        let new_violation = self.iterate.trial.violation;
        let new_merit = self.merit(&self.iterate.trial) - 1e-14 * merit.abs();
        let is_dominated = |&(violation, merit): &(f64, f64)| new_violation >= violation && new_merit >= merit;
        if new_violation > self.most_violation || self.filter.iter().any(is_dominated) {
            return false;
        }
        if violation < 1e-4 && -predicted > violation {
            return new_merit <= merit + 1e-4 * predicted;
        }
        let corner = ((violation * (1.0 - 1e-5)).max(1e-14), merit - 1e-8 * violation);
        let progress = !is_dominated(&corner);
        if progress {
            self.filter.push(corner);
        }
        progress
    }

    /// Minimizes the squared residuals until they are much smaller. Fails near a positive minimum.
    fn restore(&mut self) -> bool {
        let first = self.iterate.point.violation;
        let weight = |violation: f64, count: usize| 1e-2 * violation * violation / count.max(1) as f64;
        let merit = |point: &Point, mu: f64| 0.5 * point.violation.powi(2) + mu * point.barrier;
        self.iterate.recentre(weight(first, self.iterate.bound_count()));
        self.residuals.fill(0.0);
        let (mut slow_steps, mut least, mut mu) = (0, first, f64::INFINITY);
        while self.iterate.point.violation > (0.01 * first).max(1e-10) {
            mu = mu.min(weight(least, self.iterate.bound_count()) * 0.1f64.powi(slow_steps));
            self.iterate.multipliers.clone_from(&self.iterate.point.residuals);
            if slow_steps >= 4 || !self.may_continue() || !self.iterate.factor(0.0, mu, 1.0, self.stop) {
                return false;
            }
            let longest = self.iterate.solve(&self.residuals, 0.99);
            let mut lengths = self.bold_lengths(longest).chain((0..20).map(|cuts| longest * 0.4f64.powi(cuts)));
            let it = &mut self.iterate;
            let Some(length) = lengths.find(|t| it.try_step(*t) && merit(&it.trial, mu) < merit(&it.point, mu)) else {
                return false;
            };
            it.accept(length, mu, 0.99);
            slow_steps = if it.point.violation > 0.995 * least { slow_steps + 1 } else { 0 };
            least = least.min(it.point.violation);
        }
        self.iterate.recentre(self.mu);
        self.filter.clear();
        self.most_violation = first.max(1e-4);
        true
    }
}
