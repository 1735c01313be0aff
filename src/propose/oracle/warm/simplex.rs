//! A basis with its primal and dual values, and the steps that both simplex methods take.

use super::dense::{NOISE, add_scaled, dot, for_each_where};
use super::factor::Factor;
use super::program::Program;
use crate::propose::oracle::Position;
use crate::trusted::run::Stop;

/// What lasts from one solve to the next.
#[derive(Clone, Default)]
pub struct Vertex {
    /// For each variable.
    pub positions: Vec<Position>,
    pub reduced: Vec<f64>,
    /// The squared length of a basic variable's row of the inverse, roughly.
    pub weights: Vec<f64>,
    /// The basic variable at each row.
    pub head: Vec<usize>,
    pub factor: Factor,
}

impl Vertex {
    pub fn rewind(&mut self, earlier: &Self) {
        self.positions.clone_from(&earlier.positions);
        self.reduced.clone_from(&earlier.reduced);
        self.weights.clone_from(&earlier.weights);
        self.head.clone_from(&earlier.head);
        self.factor.rewind(&earlier.factor);
    }
}

/// The basic variables, by row.
#[derive(Default)]
pub struct Basics {
    pub values: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

#[derive(Default)]
pub struct Simplex {
    /// Cuts a long factorization short, which leaves a poorer basis.
    pub stop: Stop,
    pub lp: Program,
    pub at: Vertex,
    pub basics: Basics,
    /// Each variable's value; 0 if it is basic.
    pub values: Vec<f64>,
    /// The way that each variable can leave its bound: 1 or −1, or 0 if it is basic or fixed.
    pub ways: Vec<f64>,
    /// The variables that rest on no bound.
    pub free: Vec<usize>,
    /// What was added to each cost to keep the basis dual feasible; empty if nothing was.
    pub shifts: Vec<f64>,
    /// A row of the inverse, that row of the tableau, and a column of the tableau.
    pub inverse_row: Vec<f64>,
    pub pivot_row: Vec<f64>,
    pub pivot_column: Vec<f64>,
    pub primal_tolerance: f64,
    pub dual_tolerance: f64,
    pub iterations: u64,
}

pub fn zeroed(values: &mut Vec<f64>, length: usize) -> &mut [f64] {
    values.clear();
    values.resize(length, 0.0);
    values
}

impl Simplex {
    /// Factors the basis that the positions ask for, or one near it, and computes its reduced costs.
    pub fn refactor(&mut self) {
        let Vertex { positions, head, factor, .. } = &mut self.at;
        let wanted: Vec<usize> = (0..positions.len()).filter(|at| positions[*at] == Position::Basic).collect();
        (*factor, *head) = Factor::new(&self.lp.by_column, self.lp.rows(), &wanted, &self.stop);
        wanted.into_iter().for_each(|variable| positions[variable] = Position::Lower);
        head.iter().for_each(|variable| positions[*variable] = Position::Basic);
        self.compute_duals();
    }

    pub fn compute_duals(&mut self) {
        let Vertex { reduced, head, factor, .. } = &mut self.at;
        reduced.clone_from(&self.lp.costs);
        reduced.iter_mut().zip(&self.shifts).for_each(|(cost, shift)| *cost += shift);
        let mut duals: Vec<f64> = head.iter().map(|variable| reduced[*variable]).collect();
        factor.solve_transposed(&mut duals);
        for (row, dual) in duals.into_iter().enumerate().filter(|entry| entry.1 != 0.0) {
            self.lp.by_row.add_to(row, -dual, reduced);
            reduced[self.lp.columns + row] += dual;
        }
        head.iter().for_each(|variable| reduced[*variable] = 0.0);
    }

    pub fn shift_cost(&mut self, variable: usize, by: f64) {
        self.shifts.resize(self.lp.costs.len(), 0.0);
        self.shifts[variable] += by;
        self.at.reduced[variable] += by;
    }

    pub fn remove_shifts(&mut self) {
        if !self.shifts.is_empty() {
            self.shifts.clear();
            self.compute_duals();
        }
    }

    /// Rests a variable on its `upper` or lower bound, or failing that on the other one or on zero.
    #[inline]
    pub fn rest(&mut self, variable: usize, upper: bool) {
        let (lo, hi) = (self.lp.lower[variable], self.lp.upper[variable]);
        let way = f64::from(lo < hi);
        (self.at.positions[variable], self.values[variable], self.ways[variable]) = match () {
            () if hi.is_finite() && (upper || lo.is_infinite()) => (Position::Upper, hi, -way),
            () if lo.is_finite() => (Position::Lower, lo, way),
            () => (Position::Zero, 0.0, 0.0),
        };
    }

    /// Rests each nonbasic variable on a bound, and solves for the basic ones. If `dual`, it picks the
    /// bounds, or else shifts the costs, so that the basis is dual feasible.
    pub fn compute_primals(&mut self, dual: bool) {
        let count = self.lp.costs.len();
        zeroed(&mut self.values, count);
        zeroed(&mut self.ways, count);
        zeroed(&mut self.basics.values, self.lp.rows());
        self.free.clear();
        for variable in 0..count {
            let (position, reduced) = (self.at.positions[variable], self.at.reduced[variable]);
            if position == Position::Basic {
                continue;
            }
            let decides = dual && reduced.abs() > self.dual_tolerance;
            self.rest(variable, if decides { reduced < 0.0 } else { position == Position::Upper });
            let is_free = self.at.positions[variable] == Position::Zero;
            if is_free {
                self.free.push(variable);
            }
            if decides && (is_free || self.ways[variable] * reduced < 0.0) {
                self.shift_cost(variable, self.ways[variable] * 10.0 * self.dual_tolerance - reduced);
            }
            if self.values[variable] != 0.0 {
                self.lp.by_column.add_to(variable, -self.values[variable], &mut self.basics.values);
            }
        }
        self.at.factor.solve(&mut self.basics.values);
        for (held, ends) in [(&mut self.basics.lower, &self.lp.lower), (&mut self.basics.upper, &self.lp.upper)] {
            held.clear();
            held.extend(self.at.head.iter().map(|variable| ends[*variable]));
        }
    }

    /// The objective of the basic solution, with no shifts.
    pub fn objective(&self) -> f64 {
        let basic =
            self.at.head.iter().zip(&self.basics.values).map(|(variable, value)| self.lp.costs[*variable] * value);
        basic.sum::<f64>() + dot(&self.lp.costs[..self.lp.columns], &self.values)
    }

    pub fn compute_inverse_row(&mut self, row: usize) {
        zeroed(&mut self.inverse_row, self.lp.rows())[row] = 1.0;
        self.at.factor.solve_transposed(&mut self.inverse_row);
    }

    pub fn compute_pivot_row(&mut self, row: usize) {
        self.compute_inverse_row(row);
        let (of_columns, of_rows) = zeroed(&mut self.pivot_row, self.lp.costs.len()).split_at_mut(self.lp.columns);
        for_each_where(
            [&self.inverse_row],
            |[weight]| weight.abs() > NOISE,
            |row| {
                self.lp.by_row.add_to(row, self.inverse_row[row], of_columns);
                of_rows[row] = -self.inverse_row[row];
            },
        );
    }

    pub fn compute_pivot_column(&mut self, variable: usize) {
        self.lp.by_column.add_to(variable, 1.0, zeroed(&mut self.pivot_column, self.lp.rows()));
        self.at.factor.solve(&mut self.pivot_column);
    }

    /// Whether the pivot came out the same from its row and from its column.
    pub fn is_stable(&self, row: usize, entering: usize) -> bool {
        (self.pivot_column[row] - self.pivot_row[entering]).abs() <= 1e-7 * self.pivot_column[row].abs()
    }

    /// Moves `entering` by `step`, and swaps it for the variable at `row`, which goes to its `upper` or lower bound.
    pub fn exchange(&mut self, row: usize, entering: usize, step: f64, upper: bool) {
        let (leaving, dual_step) = (self.at.head[row], self.at.reduced[entering] / self.pivot_row[entering]);
        add_scaled(&mut self.at.reduced, -dual_step, &self.pivot_row);
        (self.at.reduced[entering], self.at.reduced[leaving]) = (0.0, -dual_step);
        add_scaled(&mut self.basics.values, -step, &self.pivot_column);
        self.basics.values[row] = std::mem::take(&mut self.values[entering]) + step;
        (self.basics.lower[row], self.basics.upper[row]) = (self.lp.lower[entering], self.lp.upper[entering]);
        (self.at.head[row], self.at.positions[entering], self.ways[entering]) = (entering, Position::Basic, 0.0);
        self.free.retain(|variable| *variable != entering);
        self.rest(leaving, upper);
        self.at.factor.update(row, &self.pivot_column);
        self.iterations += 1;
    }
}
