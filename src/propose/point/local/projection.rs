//! Newton's method for feasibility, with an LP for each step.
//!
//! The step is the shortest, in the 1-norm, that meets the linearized constraints as well as they can be met. It moves
//! only what is near a broken constraint, and bounds do not cut it short as they do an interior-point step.

use fastrand::Rng;

use super::region::Region;
use crate::propose::oracle::{Answer, Claim, Effort, Oracle};
use crate::propose::point::derivative::Derivatives;
use crate::trusted::model::{Problem, Row};
use crate::trusted::number::Interval;
use crate::trusted::run::Stop;

const MOST_STEPS: usize = 40;
/// After a step that leaves this share of the violation, the broken rows are shaken. It gives up after this many.
const SLOW: f64 = 0.9;
const MOST_SHAKES: usize = 4;
/// What the violation that a step leaves costs in the LP, beside its length.
const MISS_COST: f64 = 1e6;
/// The violation that is left at the end, beside the terms of a constraint.
const TOLERANCE: f64 = 1e-11;

pub struct Projection<'a> {
    pub problem: &'a Problem,
    pub derivatives: &'a mut Derivatives,
    pub region: Region,
    pub oracle: Box<dyn Oracle>,
    pub pivots: u64,
}

impl Projection<'_> {
    pub fn run(&mut self, start: &[f64], stop: &Stop) -> Option<Vec<f64>> {
        let mut point: Vec<f64> =
            start.iter().zip(&self.region.ends).map(|(x, (lo, hi))| x.max(*lo).min(*hi)).collect();
        let free: Vec<bool> = self.region.ends.iter().map(|(lo, hi)| lo < hi).collect();
        let (mut shakes, mut random) = (0, Rng::with_seed(0));
        self.derivatives.evaluate(self.problem, &point).then_some(())?;
        for _ in 0..MOST_STEPS {
            let magnitudes = self.rows().map(|row| self.derivatives.magnitude(&self.problem.rows[row]));
            let weights: Vec<f64> = magnitudes.map(f64::recip).collect();
            let (total, worst) = self.violation(&weights);
            if worst <= TOLERANCE {
                return Some(point);
            }
            self.derivatives.differentiate(self.problem, &free);
            let step = self.step(&point, &weights, worst, stop)?;
            let mut take = |length: f64| {
                let moved = point.iter().zip(&step).zip(&self.region.ends);
                let moved: Vec<f64> = moved.map(|((x, by), (lo, hi))| (x + length * by).max(*lo).min(*hi)).collect();
                let left = self.derivatives.evaluate(self.problem, &moved).then(|| self.violation(&weights).0)?;
                (left < total).then_some((moved, left))
            };
            let (moved, left) = [1.0, 0.5, 0.2, 0.05].into_iter().find_map(&mut take).unwrap_or((point, total));
            point = moved;
            if left > SLOW * total {
                shakes += 1;
                (shakes <= MOST_SHAKES && self.derivatives.evaluate(self.problem, &point)).then_some(())?;
                self.shake(&mut point, &weights, &mut random)?;
            }
        }
        None
    }

    /// Moves the variables of the worst rows part of the way to random values, and evaluates the model there.
    fn shake(&mut self, point: &mut [f64], weights: &[f64], random: &mut Rng) -> Option<()> {
        let (worst, at) = (self.violation(weights).1, &*self.derivatives);
        let broken = self.rows().zip(weights).filter(|(row, weight)| *weight * self.miss(*row) > 0.01 * worst);
        for (variable, _) in broken.flat_map(|(row, _)| at.gradient(at.row(row))) {
            let (value, (lo, hi)) = (point[variable], self.region.ends[variable]);
            let reach = 10.0 * value.abs().max(1.0);
            let (lo, hi) = (lo.max(value - reach), hi.min(value + reach));
            point[variable] += 0.3 * (lo + random.f64() * (hi - lo) - value);
        }
        self.derivatives.evaluate(self.problem, point).then_some(())
    }

    fn miss(&self, row: usize) -> f64 {
        (self.problem.rows[row].sides.clamp(self.value(row)) - self.value(row)).abs()
    }

    fn rows(&self) -> impl Iterator<Item = usize> {
        (0..self.problem.constraints).filter(|row| self.region.needed[*row])
    }

    fn value(&self, row: usize) -> f64 {
        self.derivatives.values()[self.derivatives.row(row)]
    }

    /// The sum and the largest of the weighted violations at the point last evaluated.
    fn violation(&self, weights: &[f64]) -> (f64, f64) {
        let misses = self.rows().zip(weights).map(|(row, weight)| weight * self.miss(row));
        misses.fold((0.0, 0.0), |(total, worst), miss| (total + miss, miss.max(worst)))
    }

    /// The LP has a column for each variable's move up and one for its move down, and two for what each row still
    /// misses. All are in units of the `worst` violation, so that the oracle's tolerance shrinks with it.
    fn step(&mut self, point: &[f64], weights: &[f64], worst: f64, stop: &Stop) -> Option<Vec<f64>> {
        let (at, unit) = (&*self.derivatives, worst.min(1.0));
        let sizes: Vec<f64> =
            point.iter().zip(&self.region.ends).map(|(x, (lo, hi))| x.abs().max(1.0).min(hi - lo)).collect();
        let mut bounds = Vec::new();
        for ((x, (lo, hi)), size) in point.iter().zip(&self.region.ends).zip(&sizes) {
            bounds.extend([hi - x, x - lo].map(|room| Interval::new(0.0, (room / (size * unit)).max(0.0))));
        }
        let mut costs = vec![1.0; bounds.len()];
        let mut rows = Vec::new();
        for (row, weight) in self.rows().zip(weights) {
            let slopes =
                at.gradient(at.row(row)).map(|(j, partial)| (j, (partial * sizes[j] * weight).clamp(-1e9, 1e9)));
            let moves = slopes.flat_map(|(j, slope)| [(2 * j, slope), (2 * j + 1, -slope)]);
            let entries = moves.chain([(costs.len(), 1.0), (costs.len() + 1, -1.0)]).collect();
            rows.push(Row::new(entries, (self.problem.rows[row].sides - self.value(row)) * (weight / unit)));
            costs.extend([MISS_COST; 2]);
        }
        bounds.resize(costs.len(), Interval::NONNEGATIVE);
        let mut answer = Answer::default();
        self.oracle.load(&costs, &bounds, &mut rows.iter());
        let iterations = u32::try_from(1000 + 3 * rows.len()).unwrap_or(u32::MAX);
        self.oracle.solve(Effort { iterations, ..Effort::default() }, stop, &mut answer);
        self.pivots += answer.iterations.min(1 << 30) + rows.len() as u64 / 4;
        (answer.claim == Claim::Optimal && answer.point.len() == costs.len()).then_some(())?;
        Some(
            sizes
                .iter()
                .enumerate()
                .map(|(j, size)| (answer.point[2 * j] - answer.point[2 * j + 1]) * size * unit)
                .collect(),
        )
    }
}
