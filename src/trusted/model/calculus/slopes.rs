//! Encloses the gradient and the Hessian of the objective on a box, and proves it convex there.

use super::plane::Plane;
use crate::trusted::model::{Op, Operations, Problem, Regularity};
use crate::trusted::number::Interval;

/// The Hessian is dense, so there is none in more variables than this.
const MOST_VARIABLES: usize = 100;

/// `offset + Σ cost·column`, with the columns in rising order.
#[derive(Clone, Debug)]
pub struct Objective<'a> {
    pub operations: Operations<'a>,
    pub costs: Vec<(usize, Interval)>,
    pub offset: Interval,
}

impl<'a> Objective<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let row = &problem.objective;
        let costs = row.entries.iter().map(|&(column, cost)| (column, row.coefficient(cost))).collect();
        Self { operations: problem.operations(), costs, offset: problem.offset }
    }
}

/// A plane about `centres` that is at most the objective on the box `ranges`: its tangent there. `None` unless the
/// objective depends on the `variables` alone, and its Hessian is positive definite on the hull of the box and the centre.
pub fn tangent_if_convex(
    objective: &Objective,
    variables: &[usize],
    centres: &[f64],
    ranges: &[Interval],
) -> Option<Plane> {
    let (at, hull) = with_centres(centres, ranges)?;
    is_definite(Slopes::new(objective, variables, &hull)?.hessian()?).then_some(())?;
    let (value, slopes) = Slopes::new(objective, variables, &at)?.of_objective();
    Some(Plane { value, slopes })
}

/// The box of the `centres` alone, and its hull with `ranges`. `None` unless there is a finite one for each range.
pub(super) fn with_centres(centres: &[f64], ranges: &[Interval]) -> Option<(Vec<Interval>, Vec<Interval>)> {
    (centres.len() == ranges.len() && centres.iter().all(|centre| centre.is_finite())).then_some(())?;
    let at: Vec<Interval> = centres.iter().copied().map(Interval::point).collect();
    let hull = ranges.iter().zip(&at).map(|(range, at)| range.hull(*at)).collect();
    Some((at, hull))
}

/// Encloses the columns under the objective, and their gradients, on all of a box where each is smooth.
pub(super) struct Slopes<'a> {
    objective: &'a Objective<'a>,
    size: usize,
    is_reached: Vec<bool>,
    values: Vec<Interval>,
    /// Empty for a column that the objective does not reach.
    gradients: Vec<Vec<Interval>>,
}

impl<'a> Slopes<'a> {
    /// `ranges` has one for each of `variables`, which are in rising order.
    pub fn new(objective: &'a Objective<'a>, variables: &[usize], ranges: &[Interval]) -> Option<Self> {
        let (size, operations) = (variables.len(), objective.operations);
        (size <= MOST_VARIABLES && variables.is_sorted_by(|a, b| a < b)).then_some(())?;
        let is_reached = operations.under(objective.costs.iter().map(|cost| cost.0));
        let (mut values, mut gradients) =
            (vec![Interval::ENTIRE; is_reached.len()], vec![Vec::new(); is_reached.len()]);
        for column in (0..is_reached.len()).filter(|column| is_reached[*column]) {
            let mut gradient = vec![Interval::ZERO; size];
            match operations.of(column) {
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
        Some(Self { objective, size, is_reached, values, gradients })
    }

    pub fn of_objective(&self) -> (Interval, Vec<Interval>) {
        let (mut value, mut gradient) = (Interval::ZERO, vec![Interval::ZERO; self.size]);
        for &(column, cost) in &self.objective.costs {
            value += cost * self.values[column];
            add_multiple(&mut gradient, cost, &self.gradients[column]);
        }
        (value + self.objective.offset, gradient)
    }

    /// The lower triangle of the objective's Hessian: each operation's own, times the objective's slope by its column.
    pub fn hessian(&self) -> Option<Vec<Vec<Interval>>> {
        let (Objective { operations, costs, .. }, x) = (self.objective, &self.values);
        let mut weights = vec![Interval::ZERO; x.len()];
        costs.iter().for_each(|&(column, cost)| weights[column] += cost);
        let mut hessian: Vec<Vec<Interval>> = (1..=self.size).map(|length| vec![Interval::ZERO; length]).collect();
        for column in (operations.variables..x.len()).rev().filter(|column| self.is_reached[*column]) {
            let (op, weight) = (operations.of(column)?, weights[column]);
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
