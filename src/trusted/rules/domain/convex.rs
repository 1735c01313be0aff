//! Narrows by a tangent plane of the whole objective, on a box where its Hessian proves it convex.
//!
//! Near a minimizer that closes what envelopes leave as a cluster of boxes. It keeps every feasible point under the
//! cutoff, and is off under a certificate.

use super::{Contraction, Domain};
use crate::trusted::model::{Op, Problem, Regularity};
use crate::trusted::number::Interval;

impl Domain {
    /// If the objective `f` depends on the `variables` alone, and is convex on the hull of the box and `point`, then
    /// `f(point) + f′(point)·(x − point) ≤ f(x) ≤ cutoff`. `point` has a value for each of those variables.
    pub fn narrow_by_convexity(&mut self, variables: &[usize], point: &[f64]) -> Contraction {
        let is_well_formed = variables.is_sorted_by(|a, b| a < b) && variables.len() == point.len();
        if !(is_well_formed && point.iter().all(|value| value.is_finite()) && self.cutoff.is_finite()) {
            return Ok(());
        }
        self.unless_certifying(|domain, licence| {
            let at: Vec<Interval> = point.iter().copied().map(Interval::point).collect();
            let hull: Vec<Interval> = variables.iter().zip(&at).map(|(x, at)| domain.bounds[*x].hull(*at)).collect();
            let problem = domain.problem.clone();
            let is_convex =
                Slopes::new(&problem, variables, &hull).and_then(|slopes| slopes.hessian()).is_some_and(is_definite);
            let Some(slopes) = is_convex.then(|| Slopes::new(&problem, variables, &at)).flatten() else {
                return Ok(());
            };
            let (value, gradient) = slopes.of_objective();
            if !(value.is_bounded() && gradient.iter().all(|slope| slope.is_bounded())) {
                return Ok(());
            }
            let at_point: Interval = gradient.iter().zip(&at).map(|(slope, at)| *slope * *at).sum();
            let side = (Interval::point(domain.cutoff) - value + at_point).hi();
            domain.narrow_by_inequality(
                licence,
                variables.iter().copied().zip(gradient.iter().map(|slope| slope.ends())),
                side,
            )
        })
    }
}

/// Encloses the columns under the objective, and their gradients, on all of a box where each is smooth.
struct Slopes<'a> {
    problem: &'a Problem,
    size: usize,
    is_reached: Vec<bool>,
    values: Vec<Interval>,
    /// Empty for a column that the objective does not reach.
    gradients: Vec<Vec<Interval>>,
}

impl<'a> Slopes<'a> {
    fn new(problem: &'a Problem, variables: &[usize], ranges: &[Interval]) -> Option<Self> {
        let (size, is_reached) = (variables.len(), problem.columns_under_objective());
        let (mut values, mut gradients) =
            (vec![Interval::ENTIRE; is_reached.len()], vec![Vec::new(); is_reached.len()]);
        for column in (0..is_reached.len()).filter(|column| is_reached[*column]) {
            let mut gradient = vec![Interval::ZERO; size];
            match problem.op(column) {
                None => {
                    let place = variables.binary_search(&column).ok()?;
                    (values[column], gradient[place]) = (ranges[place], Interval::ONE);
                }
                Some(op) if op.regularity(&values) != Regularity::Smooth => return None,
                Some(op) => {
                    values[column] = op.enclose(&values);
                    op.partials(&values, |argument, partial| {
                        add_multiple(&mut gradient, partial, &gradients[argument])
                    });
                }
            }
            gradients[column] = gradient;
        }
        Some(Self { problem, size, is_reached, values, gradients })
    }

    fn of_objective(&self) -> (Interval, Vec<Interval>) {
        let (objective, mut gradient) = (&self.problem.objective, vec![Interval::ZERO; self.size]);
        for &(column, cost) in &objective.entries {
            add_multiple(&mut gradient, objective.coefficient(cost), &self.gradients[column]);
        }
        (objective.enclose(&self.values) + self.problem.offset, gradient)
    }

    /// The lower triangle of the objective's Hessian: each operation's own, times the objective's slope by its column.
    fn hessian(&self) -> Option<Vec<Vec<Interval>>> {
        let (objective, x) = (&self.problem.objective, &self.values);
        let mut weights = vec![Interval::ZERO; x.len()];
        objective.entries.iter().for_each(|&(column, cost)| weights[column] = objective.coefficient(cost));
        let mut hessian: Vec<Vec<Interval>> = (1..=self.size).map(|length| vec![Interval::ZERO; length]).collect();
        for (column, op) in self.problem.definitions().rev().filter(|(column, _)| self.is_reached[*column]) {
            let weight = weights[column];
            op.partials(x, |argument, partial| weights[argument] += weight * partial);
            match *op {
                Op::Sum(..) | Op::Min(..) | Op::Max(..) => {}
                Op::Apply(function, a) => self.add_square(&mut hessian, weight * function.second_derivative(x[a]), a),
                Op::Product(a, b) => self.add_cross(&mut hessian, weight, a, b),
                Op::Quotient(a, b) => {
                    self.add_cross(&mut hessian, -weight / x[b].sqr(), a, b);
                    self.add_square(&mut hessian, weight * x[a] / x[b].powi(3) * 2.0, b);
                }
                Op::Power(..) => return None,
            }
        }
        Some(hessian)
    }

    /// Adds `factor·g·gᵀ`, for the gradient `g` of column `a`.
    fn add_square(&self, hessian: &mut [Vec<Interval>], factor: Interval, a: usize) {
        let gradient = &self.gradients[a];
        for (i, slope) in gradient.iter().enumerate().filter(|(_, slope)| **slope != Interval::ZERO) {
            add_multiple(&mut hessian[i][..i], factor * *slope, gradient);
            hessian[i][i] += factor * slope.sqr();
        }
    }

    /// Adds `factor·(g·hᵀ + h·gᵀ)`, for the gradients of the columns `a` and `b`.
    fn add_cross(&self, hessian: &mut [Vec<Interval>], factor: Interval, a: usize, b: usize) {
        for (one, other) in [(a, b), (b, a)] {
            for (row, slope) in
                hessian.iter_mut().zip(&self.gradients[one]).filter(|(_, slope)| **slope != Interval::ZERO)
            {
                add_multiple(row, factor * *slope, &self.gradients[other]);
            }
        }
    }
}

/// As far as `sum` goes.
fn add_multiple(sum: &mut [Interval], factor: Interval, addend: &[Interval]) {
    for (total, entry) in sum.iter_mut().zip(addend).filter(|(_, entry)| **entry != Interval::ZERO) {
        *total += factor * *entry;
    }
}

/// True only if each symmetric matrix within this lower triangle is positive definite: its pivots are then positive.
fn is_definite(mut matrix: Vec<Vec<Interval>>) -> bool {
    for k in 0..matrix.len() {
        let pivot = matrix[k][k];
        if !(pivot.is_bounded() && pivot.lo() > 0.0) {
            return false;
        }
        let below: Vec<Interval> = matrix[k + 1..].iter().map(|row| row[k]).collect();
        for (i, row) in matrix[k + 1..].iter_mut().enumerate() {
            add_multiple(&mut row[k + 1..k + 1 + i], -below[i] / pivot, &below);
            row[k + 1 + i] += -below[i].sqr() / pivot;
        }
    }
    true
}
