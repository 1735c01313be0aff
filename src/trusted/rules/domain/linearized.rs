//! Narrows by the cutoff through a first-order model of each column, whose error is of second order in the box.
//!
//! It needs no LP, and suits a sum of many squares in a few parameters. It keeps every feasible point under the cutoff,
//! and is off under a certificate.

use super::{Contraction, Domain, Licence};
use crate::trusted::model::{Function, Op, Row, Tilted};
use crate::trusted::number::Interval;

/// One step in making the models. Any order is sound, since a column starts as its bounds.
#[derive(Clone, Copy, Debug)]
pub enum Derivation {
    /// The column follows from its operation.
    Operation(usize),
    /// The column follows from a row of the problem, as its side less the other terms.
    Row { row: usize, column: usize },
}

/// At each feasible point `x` of a domain under its cutoff, each column lies in its range, and in
/// `value + Σ slopeₖ·(xₖ − centreₖ)` over the parameters.
pub struct Linearization {
    centres: Vec<f64>,
    /// The range of each `xₖ − centreₖ`.
    steps: Vec<Interval>,
    values: Vec<Interval>,
    /// Those of each column in turn.
    slopes: Vec<Interval>,
    ranges: Vec<Interval>,
}

impl Linearization {
    /// `None` if it shows that the domain has no such point. The `parameters` are bounded.
    fn new(domain: &Domain, parameters: &[usize], order: &[Derivation]) -> Option<Self> {
        let (problem, bounds) = (domain.problem(), domain.bounds());
        let centres: Vec<f64> = parameters.iter().map(|column| bounds[*column].mid()).collect();
        let steps = parameters.iter().zip(&centres).map(|(column, centre)| bounds[*column] - *centre).collect();
        let slopes = vec![Interval::ZERO; bounds.len() * parameters.len()];
        let mut model = Self { centres, steps, values: bounds.to_vec(), slopes, ranges: bounds.to_vec() };
        for (place, &column) in parameters.iter().enumerate() {
            model.values[column] = Interval::point(model.centres[place]);
            model.slopes[column * parameters.len() + place] = Interval::ONE;
        }
        let mut sum = Sum { value: Interval::ZERO, slopes: vec![Interval::ZERO; parameters.len()] };
        for step in order {
            sum.clear();
            let (column, range) = match *step {
                Derivation::Operation(column) => {
                    let Some(op) = problem.op(column) else { continue };
                    model.add_operation(op, &mut sum);
                    (column, op.enclose(&model.ranges))
                }
                Derivation::Row { row, column } => {
                    model.add_solved_row(&problem.rows[row], column, &mut sum);
                    (column, Interval::ENTIRE)
                }
            };
            model.adopt(column, &sum, range)?;
        }
        Some(model)
    }

    pub fn value(&self, column: usize) -> Interval {
        self.values[column]
    }

    pub fn slopes(&self, column: usize) -> &[Interval] {
        &self.slopes[column * self.steps.len()..][..self.steps.len()]
    }

    pub fn ranges(&self) -> &[Interval] {
        &self.ranges
    }

    /// Contains `Σ slopeₖ·(xₖ − centreₖ)`.
    fn spread(&self, slopes: &[Interval]) -> Interval {
        slopes
            .iter()
            .zip(&self.steps)
            .filter(|(slope, _)| **slope != Interval::ZERO)
            .map(|(slope, step)| *slope * *step)
            .sum()
    }

    /// `column` lies in `sum` and in `range`. `None` if nothing does.
    fn adopt(&mut self, column: usize, sum: &Sum, range: Interval) -> Option<()> {
        let mut range = self.ranges[column].intersect(range);
        let is_of_use = sum.value.is_bounded() && sum.slopes.iter().all(|slope| slope.is_bounded());
        if is_of_use {
            range = range.intersect(sum.value + self.spread(&sum.slopes));
        }
        let slopes = &mut self.slopes[column * self.steps.len()..][..self.steps.len()];
        if is_of_use && sum.value.width() < range.width() {
            self.values[column] = sum.value;
            slopes.copy_from_slice(&sum.slopes);
        } else {
            self.values[column] = range;
            slopes.fill(Interval::ZERO);
        }
        self.ranges[column] = range;
        (!range.is_empty()).then_some(())
    }

    /// Adds `weight·column`.
    fn add(&self, column: usize, weight: Interval, sum: &mut Sum) {
        sum.value += weight * self.values[column];
        for (total, slope) in sum.slopes.iter_mut().zip(self.slopes(column)).filter(|pair| *pair.1 != Interval::ZERO) {
            *total += weight * *slope;
        }
    }

    /// Adds the result of `op`, wherever that is defined.
    fn add_operation(&self, op: &Op, sum: &mut Sum) {
        match *op {
            Op::Sum(ref terms, constant) => {
                sum.value += constant;
                terms.iter().for_each(|&(column, weight)| self.add(column, weight, sum));
            }
            // a·b = q·a + p·b − p·q + (a − p)(b − q), for any p and q.
            Op::Product(a, b) => {
                let [p, q] = [a, b].map(|factor| Interval::point(self.ranges[factor].mid()));
                self.add(a, q, sum);
                self.add(b, p, sum);
                sum.value += (self.ranges[a] - p) * (self.ranges[b] - q) - p * q;
            }
            // a/b = w + (a − w·b)/q + (a/b − w)(q − b)/q, for any w and any q but zero.
            Op::Quotient(a, b) if !self.ranges[b].contains(0.0) => {
                let quotient = self.ranges[a] / self.ranges[b];
                let [w, q] = [quotient, self.ranges[b]].map(|range| Interval::point(range.mid()));
                self.add(a, q.recip(), sum);
                self.add(b, -w / q, sum);
                sum.value += w + (quotient - w) * (q - self.ranges[b]) / q;
            }
            Op::Apply(function, a) if self.ranges[a].is_bounded() => {
                let (range, touch) = (self.ranges[a], self.ranges[a].mid());
                let slope =
                    Some(function.estimate_derivatives(touch).0).filter(|slope| slope.is_finite()).unwrap_or(0.0);
                let least = |sign: f64| Tilted { function, sign, slope: sign * slope }.least(range, false, touch);
                self.add(a, Interval::point(slope), sum);
                sum.value += Interval::new(least(1.0), -least(-1.0));
            }
            _ => sum.value = Interval::ENTIRE,
        }
    }

    fn add_solved_row(&self, row: &Row, column: usize, sum: &mut Sum) {
        let pivot = row.entries.iter().find(|entry| entry.0 == column);
        let Some(inverse) = pivot.map(|&(_, value)| row.coefficient(value).recip()) else {
            sum.value = Interval::ENTIRE;
            return;
        };
        sum.value += row.sides * inverse;
        for &(other, value) in row.entries.iter().filter(|entry| entry.0 != column) {
            self.add(other, -row.coefficient(value) * inverse, sum);
        }
    }
}

/// `value + Σ slopeₖ·(xₖ − centreₖ)`.
struct Sum {
    value: Interval,
    slopes: Vec<Interval>,
}

impl Sum {
    fn clear(&mut self) {
        self.value = Interval::ZERO;
        self.slopes.fill(Interval::ZERO);
    }
}

impl Domain {
    /// Linearizes in the `parameters`, and narrows those by each list of points that `choose` returns.
    ///
    /// A list has a number `λ` for each term of the objective. A square with a positive cost is put at its tangent
    /// there, since `r² ≥ 2·λ·r − λ²`. What is left is linear in the parameters, and at most the cutoff.
    pub fn narrow_by_linearization(
        &mut self,
        parameters: &[usize],
        order: &[Derivation],
        choose: impl FnOnce(&Linearization) -> Vec<Vec<f64>>,
    ) -> Contraction {
        if !(parameters.is_sorted_by(|a, b| a < b) && parameters.iter().all(|column| self.bounds[*column].is_bounded()))
        {
            return Ok(());
        }
        self.unless_certifying(|domain, licence| {
            let Some(model) = Linearization::new(domain, parameters, order) else {
                return Err(domain.refuted(licence));
            };
            choose(&model).iter().try_for_each(|points| domain.narrow_by_tangents(licence, &model, parameters, points))
        })
    }

    fn narrow_by_tangents(
        &mut self,
        licence: &mut Licence,
        model: &Linearization,
        parameters: &[usize],
        points: &[f64],
    ) -> Contraction {
        let objective = &self.problem.objective;
        let mut sum = Sum { value: self.problem.offset, slopes: vec![Interval::ZERO; parameters.len()] };
        for (index, &(column, cost)) in objective.entries.iter().enumerate() {
            let (cost, point) =
                (objective.coefficient(cost), points.get(index).copied().filter(|point| point.is_finite()));
            match (self.problem.op(column), point) {
                (Some(&Op::Apply(Function::WholePower(2), _)), Some(0.0)) if cost.lo() > 0.0 => {}
                (Some(&Op::Apply(Function::WholePower(2), residual)), Some(point)) if cost.lo() > 0.0 => {
                    let weight = cost * point;
                    model.add(residual, weight * 2.0, &mut sum);
                    sum.value += -weight * point;
                }
                _ => model.add(column, cost, &mut sum),
            }
        }
        if sum.value.is_empty() || !sum.slopes.iter().all(|slope| slope.is_bounded()) || !self.cutoff.is_finite() {
            return Ok(());
        }
        let at_centre: Interval = sum.slopes.iter().zip(&model.centres).map(|(slope, centre)| *slope * *centre).sum();
        let side = (Interval::point(self.cutoff) - sum.value + at_centre).hi();
        self.narrow_by_inequality(
            licence,
            parameters.iter().copied().zip(sum.slopes.iter().map(|slope| slope.ends())),
            side,
        )
    }
}
