//! A first-order model of each column, whose error is of second order in the box.

use super::plane::Plane;
use super::slopes::Objective;
use crate::trusted::model::{Function, Op, Row, Tilted};
use crate::trusted::number::Interval;

/// The error of a line that is chosen here is widened by this share of its terms. A checker with a narrower box rounds
/// otherwise, and must find no more.
const SPARE: f64 = 4e-15;

/// One step in making the models. Any order is sound, since a column starts as its bounds.
#[derive(Clone, Copy, Debug)]
pub enum Derivation {
    /// The column follows from its operation.
    Operation(usize),
    /// The column follows from a row of the problem, as its side less the other terms.
    Row { row: usize, column: usize },
}

/// What is free to choose in one step. Any choice is sound, and with the same ones a narrower box gives no wider models.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// For a product, a value of each factor. For a quotient, one of it and one of its divisor. For a function, a slope
    /// and where the function has it. With none, these get no model.
    pub about: Option<[f64; 2]>,
    /// Whether the column's range then serves as its model.
    pub is_flat: bool,
}

/// At each point `x` of a box at which the steps hold, each column lies in its range, and in
/// `value + Σ slopeₖ·(xₖ − centreₖ)` over the parameters.
pub struct Linearization {
    /// The range of each `xₖ − centreₖ`.
    steps: Vec<Interval>,
    values: Vec<Interval>,
    /// Those of each column in turn.
    slopes: Vec<Interval>,
    ranges: Vec<Interval>,
    is_empty: bool,
    /// Room for the model of the present step.
    sum: Plane,
}

impl Linearization {
    /// Before any step. The `parameters` are distinct columns, each with its centre.
    pub fn new(bounds: &[Interval], parameters: &[usize], centres: &[f64]) -> Self {
        let size = parameters.len();
        let (mut values, mut slopes) = (bounds.to_vec(), vec![Interval::ZERO; bounds.len() * size]);
        for (place, &column) in parameters.iter().enumerate() {
            (values[column], slopes[column * size + place]) = (Interval::point(centres[place]), Interval::ONE);
        }
        let steps = parameters.iter().map(|column| bounds[*column] - values[*column]).collect();
        Self { steps, values, slopes, ranges: bounds.to_vec(), is_empty: false, sum: Plane::zero(size) }
    }

    /// Whether the steps show that the box has no such point.
    pub fn is_empty(&self) -> bool {
        self.is_empty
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

    /// The step for a column that `op` defines. It makes its own choice unless one is `given`.
    pub fn follow_operation(&mut self, column: usize, op: &Op, given: Option<Choice>) -> Choice {
        let (mut sum, range) = (self.take_room(), op.enclose(&self.ranges));
        let about = given.map_or_else(|| self.choose(op, range), |choice| choice.about);
        self.add_operation(op, about, &mut sum);
        if let (None, &Op::Apply(_, a), Some([slope, _])) = (given, op, about) {
            sum.value += Interval::UNIT * (SPARE * (range.magnitude() + slope.abs() * self.ranges[a].magnitude()));
        }
        Choice { about, is_flat: self.adopt(column, sum, range, given) }
    }

    /// The same for a column of `row`.
    pub fn follow_row(&mut self, column: usize, row: &Row, given: Option<Choice>) -> Choice {
        let mut sum = self.take_room();
        self.add_solved_row(row, column, &mut sum);
        Choice { about: None, is_flat: self.adopt(column, sum, Interval::ENTIRE, given) }
    }

    /// A plane that is at most `objective`. `points` has a number `λ` for each of its terms, or else 0. A square with a
    /// positive cost is put at its tangent there, since `r² ≥ 2·λ·r − λ²`.
    pub fn plane_under(&self, objective: &Objective, points: &[f64]) -> Plane {
        let mut sum = Plane { value: objective.offset, ..Plane::zero(self.steps.len()) };
        for (index, &(column, cost)) in objective.costs.iter().enumerate() {
            match (objective.operations.of(column), points.get(index).filter(|point| point.is_normal())) {
                (Some(&Op::Apply(Function::WholePower(2), _)), None) if cost.lo() > 0.0 => {}
                (Some(&Op::Apply(Function::WholePower(2), residual)), Some(&point)) if cost.lo() > 0.0 => {
                    let weight = cost * point;
                    self.add(residual, weight * 2.0, &mut sum);
                    sum.value += -weight * point;
                }
                _ => self.add(column, cost, &mut sum),
            }
        }
        sum
    }

    fn take_room(&mut self) -> Plane {
        let mut sum = std::mem::replace(&mut self.sum, Plane::zero(0));
        sum.value = Interval::ZERO;
        sum.slopes.fill(Interval::ZERO);
        sum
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

    /// `column` lies in `sum` and in `range`. Returns whether its model is now flat.
    fn adopt(&mut self, column: usize, sum: Plane, range: Interval, given: Option<Choice>) -> bool {
        let mut range = self.ranges[column].intersect(range);
        let is_of_use = sum.value.is_bounded() && sum.slopes.iter().all(|slope| slope.is_bounded());
        if is_of_use {
            range = range.intersect(sum.value + self.spread(&sum.slopes));
        }
        let is_flat = !is_of_use || given.map_or(sum.value.width() >= range.width(), |choice| choice.is_flat);
        let slopes = &mut self.slopes[column * self.steps.len()..][..self.steps.len()];
        if is_flat {
            self.values[column] = range;
            slopes.fill(Interval::ZERO);
        } else {
            self.values[column] = sum.value;
            slopes.copy_from_slice(&sum.slopes);
        }
        (self.ranges[column], self.sum) = (range, sum);
        self.is_empty |= range.is_empty();
        is_flat
    }

    /// Adds `weight·column`.
    fn add(&self, column: usize, weight: Interval, sum: &mut Plane) {
        sum.value += weight * self.values[column];
        for (total, slope) in sum.slopes.iter_mut().zip(self.slopes(column)).filter(|pair| *pair.1 != Interval::ZERO) {
            *total += weight * *slope;
        }
    }

    /// The middle of the box, for an operation whose value lies in `range`.
    fn choose(&self, op: &Op, range: Interval) -> Option<[f64; 2]> {
        let about = match *op {
            Op::Product(a, b) => [self.ranges[a].mid(), self.ranges[b].mid()],
            Op::Quotient(_, b) if !self.ranges[b].contains(0.0) => [range.mid(), self.ranges[b].mid()],
            Op::Apply(function, a) if self.ranges[a].is_bounded() => {
                let touch = self.ranges[a].mid();
                [Some(function.estimate_derivatives(touch).0).filter(|slope| slope.is_finite()).unwrap_or(0.0), touch]
            }
            _ => return None,
        };
        about.iter().all(|number| number.is_finite()).then_some(about)
    }

    /// Adds the result of `op`, wherever that is defined.
    fn add_operation(&self, op: &Op, about: Option<[f64; 2]>, sum: &mut Plane) {
        match (op, about.filter(|about| about.iter().all(|number| number.is_finite()))) {
            (Op::Sum(terms, constant), _) => {
                sum.value += *constant;
                terms.iter().for_each(|&(column, weight)| self.add(column, weight, sum));
            }
            // a·b = q·a + p·b − p·q + (a − p)(b − q), for any p and q.
            (&Op::Product(a, b), Some(about)) => {
                let [p, q] = about.map(Interval::point);
                self.add(a, q, sum);
                self.add(b, p, sum);
                sum.value += (self.ranges[a] - p) * (self.ranges[b] - q) - p * q;
            }
            // a/b = w + (a − w·b)/q + (a/b − w)(q − b)/q, for any w and any q but zero.
            (&Op::Quotient(a, b), Some(about)) if about[1] != 0.0 => {
                let ([w, q], quotient) = (about.map(Interval::point), self.ranges[a] / self.ranges[b]);
                self.add(a, q.recip(), sum);
                self.add(b, -w / q, sum);
                sum.value += w + (quotient - w) * (q - self.ranges[b]) / q;
            }
            (&Op::Apply(function, a), Some([slope, touch])) if self.ranges[a].is_bounded() => {
                let least =
                    |sign: f64| Tilted { function, sign, slope: sign * slope }.least(self.ranges[a], false, touch);
                self.add(a, Interval::point(slope), sum);
                sum.value += Interval::new(least(1.0), -least(-1.0));
            }
            _ => sum.value = Interval::ENTIRE,
        }
    }

    fn add_solved_row(&self, row: &Row, column: usize, sum: &mut Plane) {
        let Some(pivot) = row.entries.iter().position(|entry| entry.0 == column) else {
            sum.value = Interval::ENTIRE;
            return;
        };
        let inverse = row.coefficient(row.entries[pivot].1).recip();
        sum.value += row.sides * inverse;
        for (_, &(other, value)) in row.entries.iter().enumerate().filter(|(place, _)| *place != pivot) {
            self.add(other, -row.coefficient(value) * inverse, sum);
        }
    }
}
