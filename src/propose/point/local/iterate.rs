//! The state of the interior-point method, and its Newton steps.
//!
//! Each constraint becomes `weight·row(x) = slack`, with the sides as bounds on the slack. The
//! *coordinates* are the variables followed by the slacks.

use super::kkt::Kkt;
use super::region::{Region, collapse};
use crate::propose::point::derivative::Derivatives;
use crate::trusted::model::Problem;
use crate::trusted::run::Stop;

/// How far the start is pushed from its bounds, relative to their size or distance.
const PUSH: f64 = 1e-2;
/// The size to which the objective's gradient is scaled at the start.
const COST_SIZE: f64 = 10.0;
/// Sides are moved out by this much, so that opposite inequalities leave an interior.
const WIDENING: f64 = 1e-11;
/// The least regularization of the variables.
const LEAST_SHIFT: f64 = 1e-10;

/// A primal point, and what the line search knows of it.
#[derive(Clone, Default)]
pub struct Point {
    pub coordinates: Vec<f64>,
    /// `weight·row − slack` for each constraint.
    pub residuals: Vec<f64>,
    /// The objective, unscaled.
    pub objective: f64,
    /// `−Σ log(distance to a bound)`.
    pub barrier: f64,
    /// The Euclidean norm of the residuals.
    pub violation: f64,
}

pub struct Iterate<'a> {
    pub problem: &'a Problem,
    pub derivatives: &'a mut Derivatives,
    kkt: &'a mut Kkt,
    ends: Vec<(f64, f64)>,
    free: Vec<bool>,
    /// Each finite bound of a free coordinate: the coordinate, the end, and +1 if it is a lower one or else −1.
    bounds: Vec<(usize, f64, f64)>,
    weights: Vec<f64>,
    /// The factor on the objective.
    pub cost: f64,
    pub point: Point,
    pub trial: Point,
    pub multipliers: Vec<f64>,
    /// The multiplier of each of `bounds`.
    duals: Vec<f64>,
    /// The barrier's curvature in each coordinate.
    curvatures: Vec<f64>,
    /// The gradient of the barrier problem's Lagrangian.
    gradient: Vec<f64>,
    /// The Newton step in the coordinates, and in the multipliers.
    pub step: Vec<f64>,
    multiplier_step: Vec<f64>,
    /// The last shift that made the Hessian convex along the constraints.
    shift: f64,
    /// The share of its distance to a bound that the step may take a coordinate.
    reach: f64,
}

fn pushed(value: f64, (lo, hi): (f64, f64)) -> f64 {
    let margin = |end: f64| if end.is_finite() { PUSH * end.abs().max(1.0).min(hi - lo) } else { 0.0 };
    let value = if value.is_finite() { value } else { 0.0 };
    value.max(lo + margin(lo)).min(hi - margin(hi))
}

impl<'a> Iterate<'a> {
    /// `None` if no point near `start` is found where the model is defined.
    pub fn new(
        problem: &'a Problem,
        derivatives: &'a mut Derivatives,
        kkt: &'a mut Kkt,
        region: Region,
        start: &[f64],
    ) -> Option<Self> {
        let Region { mut ends, needed } = region;
        let mut free: Vec<bool> = ends.iter().map(|(lo, hi)| lo < hi).collect();
        let mut random = fastrand::Rng::with_seed(0);
        let mut coordinates = [0.0, 1e-3, 0.1, 0.1, 1.0, 1.0, 1.0, 3.0].into_iter().find_map(|reach| {
            let moved = |(x, ends): (&f64, &(f64, f64))| {
                let x = pushed(*x, *ends);
                pushed(x + reach * (random.f64() * 1.5 - 0.5) * x.abs().max(1.0).min(ends.1 - ends.0), *ends)
            };
            Some(start.iter().zip(&ends).map(moved).collect::<Vec<_>>()).filter(|x| derivatives.evaluate(problem, x))
        })?;
        derivatives.differentiate(problem, &free);

        let sizes: Vec<f64> = coordinates.iter().zip(&ends).map(|(x, ends)| size(*x, *ends)).collect();
        let steepness = |line| derivatives.gradient(line).fold(0.0, |most, (j, by)| (by * sizes[j]).abs().max(most));
        let cost = COST_SIZE / steepness(derivatives.objective()).clamp(1e-2, 1e12);
        let mut weights = Vec::with_capacity(needed.len());
        for (row, needed) in needed.into_iter().enumerate() {
            let (line, (lo, hi)) = (derivatives.row(row), collapse(problem.rows[row].sides.ends()));
            let weight = if needed { 1.0 / steepness(line).clamp(1e-2, 1e12) } else { 0.0 };
            let widening = if lo < hi { WIDENING } else { 0.0 };
            let sides = if needed { (weight * (lo - widening), weight * (hi + widening)) } else { (0.0, 0.0) };
            coordinates.push(pushed(weight * derivatives.values()[line], sides));
            free.push(sides.0 < sides.1);
            ends.push(sides);
            weights.push(weight);
        }
        let sides = |j: usize| [(j, ends[j].0, 1.0), (j, ends[j].1, -1.0)];
        let bounds: Vec<_> = (0..ends.len()).filter(|j| free[*j]).flat_map(sides).filter(|b| b.1.is_finite()).collect();
        let (zeros, rows) = (vec![0.0; ends.len()], vec![0.0; weights.len()]);
        let point = Point { coordinates, residuals: rows.clone(), ..Point::default() };
        let mut this = Self {
            problem,
            derivatives,
            kkt,
            ends,
            free,
            duals: vec![0.0; bounds.len()],
            bounds,
            weights,
            cost,
            trial: point.clone(),
            point,
            multipliers: rows.clone(),
            multiplier_step: rows,
            curvatures: zeros.clone(),
            gradient: zeros.clone(),
            step: zeros,
            shift: 0.0,
            reach: 1.0,
        };
        this.try_step(0.0).then(|| this.point.clone_from(&this.trial))?;
        Some(this)
    }

    pub fn bound_count(&self) -> usize {
        self.bounds.len()
    }

    /// Forgets the multipliers, and centres those of the bounds for the barrier weight `mu`.
    pub fn recentre(&mut self, mu: f64) {
        self.multipliers.fill(0.0);
        for (dual, &(j, end, sign)) in self.duals.iter_mut().zip(&self.bounds) {
            *dual = mu / (sign * (self.point.coordinates[j] - end));
        }
    }

    /// Evaluates the derivatives at the point again, after trials that were not accepted.
    pub fn return_to_point(&mut self) {
        self.derivatives.evaluate(self.problem, &self.point.coordinates);
    }

    /// The largest violation of a constraint at the point, relative to the size of its terms.
    pub fn infeasibility(&self) -> f64 {
        let missed = |row: usize| {
            let (value, row) = (self.derivatives.values()[self.derivatives.row(row)], &self.problem.rows[row]);
            let miss = (row.sides.lo() - value).max(value - row.sides.hi());
            if miss > 0.0 { miss / (1e-3 * self.derivatives.magnitude(row)).max(1.0) } else { 0.0 }
        };
        (0..self.weights.len()).filter(|row| self.weights[*row] > 0.0).map(missed).fold(0.0, f64::max)
    }

    /// Sets `gradient` to that of `cost·objective + multipliersᵀresiduals`.
    fn set_gradient(&mut self, cost: f64) {
        let (at, variables) = (&*self.derivatives, self.problem.variables);
        self.gradient.fill(0.0);
        at.gradient(at.objective()).for_each(|(j, partial)| self.gradient[j] = cost * partial);
        for (row, (weight, multiplier)) in self.weights.iter().zip(&self.multipliers).enumerate() {
            at.gradient(at.row(row)).for_each(|(j, partial)| self.gradient[j] += weight * multiplier * partial);
            self.gradient[variables + row] = if self.free[variables + row] { -multiplier } else { 0.0 };
        }
    }

    /// The scaled errors in stationarity, and in complementarity for the barrier weight `mu`.
    pub fn dual_errors(&mut self, mu: f64) -> (f64, f64) {
        self.set_gradient(self.cost);
        let (x, mut complementarity) = (&self.point.coordinates, 0.0f64);
        for (dual, &(j, end, sign)) in self.duals.iter().zip(&self.bounds) {
            self.gradient[j] -= sign * dual;
            complementarity = complementarity.max((sign * (x[j] - end) * dual - mu).abs());
        }
        let stationarity = (0..x.len()).map(|j| self.gradient[j].abs() * size(x[j], self.ends[j])).fold(0.0, f64::max);
        let mean = self.multipliers.iter().map(|y| y.abs()).sum::<f64>() / self.multipliers.len().max(1) as f64;
        (stationarity / (mean / 100.0).max(1.0), complementarity)
    }

    /// Factors Newton's equations, in which a change of a multiplier excuses `softness` times as much residual.
    /// Tells whether that worked.
    pub fn factor(&mut self, cost: f64, mu: f64, softness: f64, stop: &Stop) -> bool {
        self.set_gradient(cost);
        self.kkt.assemble(self.problem, self.derivatives, cost, &self.weights, &self.multipliers);
        let (x, variables) = (&self.point.coordinates, self.problem.variables);
        self.curvatures.fill(0.0);
        for (dual, &(j, end, sign)) in self.duals.iter().zip(&self.bounds) {
            self.curvatures[j] += sign * dual / (x[j] - end);
            self.gradient[j] -= mu / (x[j] - end) - mu * self.damping(j) * sign;
        }
        let ldl = &mut self.kkt.ldl;
        for j in 0..x.len() {
            *ldl.diagonal(j) += match (j < variables, self.free[j]) {
                (true, true) => self.curvatures[j],
                (true, false) => 1.0,
                (false, true) => -softness - 1.0 / self.curvatures[j],
                (false, false) => -softness,
            };
        }
        let (mut applied, mut shift) = (0.0, LEAST_SHIFT);
        while shift < 1e20 && !stop.is_due() {
            for j in (0..variables).filter(|j| self.free[*j]) {
                *ldl.diagonal(j) += (shift - applied) / size(x[j], self.ends[j]).max(1.0).powi(2);
            }
            if ldl.factor(self.weights.len()) {
                self.shift = if applied > 0.0 { shift } else { self.shift };
                return true;
            }
            applied = shift;
            shift = match (shift == LEAST_SHIFT, self.shift == 0.0) {
                (true, true) => 1e-4,
                (true, false) => (self.shift / 4.0).max(10.0 * LEAST_SHIFT),
                (false, true) => shift * 30.0,
                (false, false) => shift * 6.0,
            };
        }
        false
    }

    /// A slope that keeps the barrier from pushing a coordinate with one bound off to infinity.
    fn damping(&self, j: usize) -> f64 {
        if (self.ends[j].1 - self.ends[j].0).is_finite() { 0.0 } else { 1e-4 }
    }

    /// Sets the step that would remove `residuals`. Returns the longest part of it that keeps
    /// the share `1 − reach` of each distance to a bound.
    pub fn solve(&mut self, residuals: &[f64], reach: f64) -> f64 {
        let variables = self.problem.variables;
        self.reach = reach;
        (0..variables).for_each(|j| self.step[j] = -self.gradient[j]);
        for (j, residual) in (variables..).zip(residuals) {
            self.step[j] = -residual - if self.free[j] { self.gradient[j] / self.curvatures[j] } else { 0.0 };
        }
        self.kkt.ldl.solve(&mut self.step);
        self.multiplier_step.copy_from_slice(&self.step[variables..]);
        for j in variables..self.step.len() {
            self.step[j] = if self.free[j] { (self.step[j] - self.gradient[j]) / self.curvatures[j] } else { 0.0 };
        }
        let approach = |&(j, end, _): &(usize, f64, f64)| -self.step[j] / (self.point.coordinates[j] - end);
        reach / self.bounds.iter().map(approach).fold(reach, f64::max)
    }

    /// The slope of `cost·objective + mu·barrier` along the step.
    pub fn slope(&self, cost: f64, mu: f64) -> f64 {
        let objective = self.derivatives.gradient(self.derivatives.objective()).map(|(j, by)| by * self.step[j]);
        let barrier = self
            .bounds
            .iter()
            .map(|&(j, end, sign)| self.step[j] * (self.damping(j) * sign - 1.0 / (self.point.coordinates[j] - end)));
        cost * objective.sum::<f64>() + mu * barrier.sum::<f64>()
    }

    /// Sets `trial` to the point plus `length` times the step, and tells whether the model is defined there. A coordinate
    /// that this would take too near to a bound stops short.
    pub fn try_step(&mut self, length: f64) -> bool {
        let mut trial = std::mem::take(&mut self.trial);
        let x = &mut trial.coordinates;
        for (j, &(lo, hi)) in self.ends.iter().enumerate().filter(|(j, _)| self.free[*j]) {
            let from = self.point.coordinates[j];
            let (lo, hi) = (lo.max(from - self.reach * (from - lo)), hi.min(from + self.reach * (hi - from)));
            let (least, most) = (lo.max(self.ends[j].0.next_up()), hi.min(self.ends[j].1.next_down()));
            x[j] = (from + length * self.step[j]).max(least).min(most);
        }
        let defined = self.derivatives.evaluate(self.problem, x);
        let values = self.derivatives.values();
        for (row, weight) in self.weights.iter().enumerate() {
            let (j, value) = (self.problem.variables + row, weight * values[self.derivatives.row(row)]);
            // A slack follows its row away from its only bound, at no cost.
            match self.ends[j] {
                (_, f64::INFINITY) => x[j] = x[j].max(value),
                (f64::NEG_INFINITY, _) => x[j] = x[j].min(value),
                _ => {}
            }
            trial.residuals[row] = value - x[j];
        }
        let term = |&(j, end, sign): &(usize, f64, f64)| {
            let distance = sign * (x[j] - end);
            self.damping(j) * distance - distance.ln()
        };
        trial.barrier = self.bounds.iter().map(term).sum();
        trial.objective = values[self.derivatives.objective()];
        trial.violation = trial.residuals.iter().map(|residual| residual * residual).sum::<f64>().sqrt();
        self.trial = trial;
        defined && (self.trial.barrier + self.trial.violation).is_finite()
    }

    /// Moves to `trial`, which lies `length` along the step.
    pub fn accept(&mut self, length: f64, mu: f64, reach: f64) {
        let change = |dual: f64, &(j, end, sign): &(usize, f64, f64)| {
            (sign * mu - dual * self.step[j]) / (self.point.coordinates[j] - end) - dual
        };
        let shrinking = self.duals.iter().zip(&self.bounds).map(|(dual, bound)| -change(*dual, bound) / dual);
        let dual_length = reach / shrinking.fold(reach, f64::max);
        for (dual, bound @ &(j, end, sign)) in self.duals.iter_mut().zip(&self.bounds) {
            let centred = mu / (sign * (self.trial.coordinates[j] - end));
            *dual = (*dual + dual_length * change(*dual, bound)).max(centred * 1e-10).min(centred * 1e10);
        }
        self.multipliers.iter_mut().zip(&self.multiplier_step).for_each(|(y, change)| *y += length * change);
        std::mem::swap(&mut self.point, &mut self.trial);
        self.derivatives.differentiate(self.problem, &self.free);
    }
}

/// The natural size of a change in a coordinate.
fn size(x: f64, (lo, hi): (f64, f64)) -> f64 {
    x.abs().max(1.0).min(hi - lo)
}
