//! The least that a sum of squares can be on a box, given a linear model of each residual and a bound on its error.
//!
//! That is a small convex problem. Its residuals at the minimum are the best points for tangents, and those of the
//! problem tilted along one parameter give that parameter's range.

use nalgebra::{DMatrix, DVector};

use super::plan::residual_of;
use crate::trusted::model::Problem;
use crate::trusted::number::Interval;
use crate::trusted::rules::Linearization;

const NEWTON_STEPS: usize = 12;
const LINE_STEPS: usize = 20;
/// A parameter is not worth narrowing on a side where the tilted minimum is this near to the edge.
const NEAR_EDGE: f64 = 0.85;

/// `Σ cost·max(|value + slopes·d| − error, 0)² + linear·d + constant`, for `d` in the unit cube.
pub struct BoxModel {
    /// For each residual, its place among the objective's terms.
    places: Vec<usize>,
    terms: usize,
    costs: Vec<f64>,
    values: DVector<f64>,
    errors: Vec<f64>,
    /// A row for each residual.
    slopes: DMatrix<f64>,
    linear: DVector<f64>,
    /// The cutoff, less the least and less the most that the constant can be.
    room: f64,
    sure_room: f64,
}

pub struct Tangents {
    pub lists: Vec<Vec<f64>>,
    pub seems_refuted: bool,
    /// A point of the cube that seems to be under the cutoff, whatever the errors are.
    pub below_cutoff: Option<DVector<f64>>,
}

impl BoxModel {
    /// `ranges` are those of the parameters.
    pub fn new(problem: &Problem, linearization: &Linearization, ranges: &[Interval], cutoff: f64) -> Self {
        let scaled = |column: usize| {
            linearization.slopes(column).iter().zip(ranges).map(|(slope, range)| 0.5 * slope.lo() * range.width())
        };
        let (mut places, mut costs, mut values, mut errors, mut slopes) = (vec![], vec![], vec![], vec![], vec![]);
        let (mut linear, mut constant) = (DVector::zeros(ranges.len()), problem.offset);
        for (place, &(column, cost)) in problem.objective.entries.iter().enumerate() {
            let Some(residual) = residual_of(problem, (column, cost)) else {
                linear.iter_mut().zip(scaled(column)).for_each(|(total, slope)| *total += cost * slope);
                constant += linearization.value(column) * cost;
                continue;
            };
            let value = linearization.value(residual);
            if value.is_bounded() {
                places.push(place);
                costs.push(cost);
                values.push(value.mid());
                errors.push(0.5 * value.width());
                slopes.extend(scaled(residual));
            } else {
                constant += Interval::NONNEGATIVE;
            }
        }
        Self {
            slopes: DMatrix::from_row_slice(places.len(), ranges.len(), &slopes),
            values: values.into(),
            terms: problem.objective.entries.len(),
            room: cutoff - constant.lo(),
            sure_room: cutoff - constant.hi(),
            places,
            costs,
            errors,
            linear,
        }
    }

    pub fn tangents(&self) -> Tangents {
        let size = self.linear.len();
        let is_settled = |value: f64, doubt: f64| value - doubt > self.room || doubt <= 0.05 * (self.room - value);
        let Minimum { point: best, bound: least } = self.minimize(&self.linear, DVector::zeros(size), is_settled);
        let residuals = &self.values + &self.slopes * &best;
        let worst = (0..self.costs.len()).map(|i| self.costs[i] * (residuals[i].abs() + self.errors[i]).powi(2));
        let below_cutoff = (worst.sum::<f64>() + self.linear.dot(&best) < self.sure_room).then(|| best.clone());
        let mut tangents = Tangents { lists: vec![self.points(&best)], seems_refuted: least > self.room, below_cutoff };
        // A residual whose error outweighs all the room says little of the parameters.
        let room = self.room - least;
        let trust = |i: usize| self.costs[i] / (1.0 + self.costs[i] * self.errors[i].powi(2) / room);
        let inverse = (room > 0.0).then(|| self.curvature(trust).cholesky()).flatten().map(|factors| factors.inverse());
        for (k, way) in (0..size).flat_map(|k| [(k, 1.0), (k, -1.0)]) {
            let Some(reach) = inverse.as_ref().map(|inverse| (room * inverse[(k, k)]).sqrt()) else { break };
            if way * best[k] + 0.5 * reach < NEAR_EDGE {
                let mut tilted = self.linear.clone();
                tilted[k] -= way * 2.0 * room / reach;
                let point = self.minimize(&tilted, best.clone(), |_, doubt| doubt <= 0.1 * room).point;
                tangents.lists.extend((way * point[k] < NEAR_EDGE).then(|| self.points(&point)));
            }
        }
        tangents
    }

    /// How far each residual is from zero at `point`, once its error is allowed for.
    fn excesses(&self, point: &DVector<f64>) -> DVector<f64> {
        let mut residuals = &self.slopes * point + &self.values;
        residuals.iter_mut().zip(&self.errors).for_each(|(residual, error)| *residual = past(*residual, *error));
        residuals
    }

    fn points(&self, point: &DVector<f64>) -> Vec<f64> {
        let mut points = vec![0.0; self.terms];
        self.places.iter().zip(&self.excesses(point)).for_each(|(place, excess)| points[*place] = *excess);
        points
    }

    /// `Σ weight·slopesᵀ·slopes`, made definite.
    fn curvature(&self, weight: impl Fn(usize) -> f64) -> DMatrix<f64> {
        let mut weighted = self.slopes.clone();
        weighted.row_iter_mut().enumerate().for_each(|(i, mut row)| row *= weight(i));
        let mut curvature = weighted.tr_mul(&self.slopes);
        curvature.set_diagonal(&curvature.diagonal().map(|entry| entry * (1.0 + 1e-13) + 1e-200));
        curvature
    }

    /// Newton steps from `point`, with this `linear` part, until the value and what is in doubt of it are settled.
    fn minimize(
        &self,
        linear: &DVector<f64>,
        mut point: DVector<f64>,
        is_settled: impl Fn(f64, f64) -> bool,
    ) -> Minimum {
        let mut steps = 0;
        loop {
            let excesses = self.excesses(&point);
            let pulls = DVector::from_fn(excesses.len(), |i, _| self.costs[i] * excesses[i]);
            let (value, gradient) =
                (pulls.dot(&excesses) + linear.dot(&point), self.slopes.tr_mul(&pulls) * 2.0 + linear);
            // The tangents here prove `value − doubt`.
            let doubt = gradient.lp_norm(1) + gradient.dot(&point);
            let is_settled = is_settled(value, doubt);
            // A residual within its error keeps a little weight, or a step would run far past it.
            let curvature = || self.curvature(|i| self.costs[i] * if excesses[i] == 0.0 { 2e-4 } else { 2.0 });
            let step =
                (!is_settled && steps < NEWTON_STEPS).then(|| step_in_cube(&curvature(), gradient, &point)).flatten();
            let Some(step) = step else { return Minimum { point, bound: value - doubt } };
            point += &step * self.best_share(linear, &point, &step);
            steps += 1;
        }
    }

    /// The share of `step` that is best. The slope along it rises, and is straight between kinks.
    fn best_share(&self, linear: &DVector<f64>, point: &DVector<f64>, step: &DVector<f64>) -> f64 {
        let (residuals, changes, tilt) =
            (&self.slopes * point + &self.values, &self.slopes * step, 0.5 * linear.dot(step));
        let (mut low, mut high, mut share) = (0.0, 1.0, 1.0);
        for _ in 0..LINE_STEPS {
            let (mut slope, mut bend) = (tilt, 0.0);
            for i in 0..residuals.len() {
                let excess = past(residuals[i] + share * changes[i], self.errors[i]);
                slope += self.costs[i] * excess * changes[i];
                bend += if excess == 0.0 { 0.0 } else { self.costs[i] * changes[i] * changes[i] };
            }
            if slope > 0.0 {
                high = share
            } else {
                low = share
            }
            let newton = share - slope / bend;
            if low == high || (newton - share).abs() <= 1e-6 * share {
                break;
            }
            share = if low < newton && newton < high { newton } else { low.midpoint(high) };
        }
        share
    }
}

struct Minimum {
    point: DVector<f64>,
    /// About what the tangents at the point prove.
    bound: f64,
}

/// The part of `residual` that is past `±error`.
fn past(residual: f64, error: f64) -> f64 {
    residual - residual.max(-error).min(error)
}

/// The step from `start` that minimizes `gradient·s + ½·sᵀ·curvature·s` within the unit cube, by active sets.
fn step_in_cube(curvature: &DMatrix<f64>, mut gradient: DVector<f64>, start: &DVector<f64>) -> Option<DVector<f64>> {
    let (size, mut point) = (start.len(), start.clone());
    let mut is_held: Vec<bool> = (0..size).map(|k| point[k].abs() >= 1.0 && point[k] * gradient[k] <= 0.0).collect();
    for _ in 0..3 * size {
        let entry = |i: usize, j: usize| if is_held[i] || is_held[j] { f64::from(i == j) } else { curvature[(i, j)] };
        let descent = DVector::from_fn(size, |k, _| if is_held[k] { 0.0 } else { -gradient[k] });
        let step = DMatrix::from_fn(size, size, entry).cholesky()?.solve(&descent);
        let reaches =
            (0..size).filter(|k| step[*k] != 0.0).map(|k| (((step[k].signum() - point[k]) / step[k]).max(0.0), k));
        let blocked = reaches.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(share, _)| *share < 1.0);
        let taken = &step * blocked.map_or(1.0, |(share, _)| share);
        gradient += curvature * &taken;
        point += taken;
        match blocked {
            Some((_, k)) => (point[k], is_held[k]) = (step[k].signum(), true),
            None => match (0..size).find(|k| is_held[*k] && point[*k] * gradient[*k] > 0.0) {
                Some(k) => is_held[k] = false,
                None => break,
            },
        }
    }
    Some(point - start)
}
