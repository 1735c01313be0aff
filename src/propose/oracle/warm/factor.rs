//! A sparse LU factorization of a basis, and its updates in product form.

use std::rc::Rc;

use super::dense::{NOISE, for_each_where};
use super::sparse::Lines;
use super::sweep::Sweep;
use super::updates::Updates;
use crate::trusted::number::{Elimination, SparseRow};
use crate::trusted::run::Stop;

/// A pivot must be at least this share of the largest candidate in its column.
const THRESHOLD: f64 = 0.1;
/// About the cost of factoring, in passes over the factors.
const REFACTOR_COST: usize = 30;
const MOST_UPDATES: f64 = 150.0;
const LEAST_PIVOT: f64 = 1e-9;
/// With more variables than this left after the singletons, it pays to choose each pivot for little fill.
const LARGE_NUCLEUS: usize = 150;

/// `B = L·U·D`, with each basic variable at the row of its pivot.
#[derive(Default)]
struct Triangles {
    lower: Sweep,
    upper: Sweep,
    lower_transposed: Sweep,
    upper_transposed: Sweep,
    /// How many of the first steps of that are for the values of rows.
    logical_steps: usize,
    inverse_diagonal: Vec<f64>,
}

#[derive(Clone, Default)]
pub struct Factor {
    triangles: Rc<Triangles>,
    updates: Updates,
}

struct Factoring<'a> {
    columns: &'a Lines,
    triangles: Triangles,
    /// The variable that was pivoted on each row.
    head: Vec<Option<usize>>,
    order: Vec<usize>,
}

impl Factoring<'_> {
    fn pivot(&mut self, variable: usize, (row, pivot): (usize, f64), entries: impl Iterator<Item = (usize, f64)>) {
        let (Triangles { lower, upper, inverse_diagonal, .. }, inverse) = (&mut self.triangles, pivot.recip());
        for (other, value) in entries.filter(|entry| entry.0 != row && entry.1.abs() > NOISE) {
            if self.head[other].is_some() { &mut upper.lines } else { &mut lower.lines }.push(other, value * inverse);
        }
        lower.finish_step(row);
        upper.finish_step(row);
        (inverse_diagonal[row], self.head[row]) = (inverse, Some(variable));
        self.order.push(row);
    }

    /// Takes the pivots that cause no fill. Returns the variables that are left, the shortest first,
    /// and how many of them each row holds.
    fn peel_singletons(&mut self, variables: &[usize]) -> (Vec<usize>, Vec<usize>) {
        let (columns, rows) = (self.columns, self.head.len());
        let mut open = Lines::with_room(variables.len(), 4 * variables.len());
        for &variable in variables {
            columns
                .line(variable)
                .filter(|entry| self.head[entry.0].is_none())
                .for_each(|(row, value)| open.push(row, value));
            open.finish_line();
        }
        let by_row = open.transposed(rows, |place| place);
        let mut heights: Vec<usize> = (0..variables.len()).map(|place| open.line(place).len()).collect();
        let mut widths: Vec<usize> = (0..rows).map(|row| by_row.line(row).len()).collect();
        let mut taken = vec![false; variables.len()];
        let mut short: Vec<usize> = (0..variables.len()).filter(|place| heights[*place] == 1).collect();
        let mut narrow: Vec<usize> = (0..rows).filter(|row| widths[*row] == 1).collect();
        loop {
            let found = if let Some(place) = short.pop() {
                open.line(place).find(|entry| self.head[entry.0].is_none()).map(|(row, value)| (place, row, value))
            } else if let Some(row) = narrow.pop() {
                by_row.line(row).find(|entry| !taken[entry.0]).map(|(place, value)| (place, row, value))
            } else {
                break;
            };
            let fits = |&(place, row, value): &(usize, usize, f64)| {
                !taken[place] && self.head[row].is_none() && value.abs() > LEAST_PIVOT
            };
            let Some((place, row, value)) = found.filter(fits) else { continue };
            taken[place] = true;
            self.pivot(variables[place], (row, value), columns.line(variables[place]));
            for (other, _) in by_row.line(row) {
                heights[other] -= 1;
                short.extend((heights[other] == 1 && !taken[other]).then_some(other));
            }
            for (other, _) in open.line(place) {
                widths[other] -= 1;
                narrow.extend((widths[other] == 1).then_some(other));
            }
        }
        let mut left: Vec<usize> = (0..variables.len()).filter(|place| !taken[*place]).collect();
        left.sort_unstable_by_key(|place| heights[*place]);
        (left.into_iter().map(|place| variables[place]).collect(), widths)
    }

    /// Eliminates in the order of Markowitz, and leaves out the variables that depend on others, or all after a stop.
    fn eliminate_sparsely(&mut self, variables: &[usize], stop: &Stop) {
        let split = |variable: &usize| self.columns.line(*variable).partition(|entry| self.head[entry.0].is_none());
        let (open, mut settled): (Vec<SparseRow>, Vec<SparseRow>) = variables.iter().map(split).unzip();
        let Some(factors) = Elimination::new(open, self.head.len(), |_| 0, LEAST_PIVOT, stop) else { return };
        // Its rows are our columns.
        for step in factors.steps() {
            step.lower.iter().for_each(|&(other, factor)| settled[other].push((step.column, factor * step.pivot)));
            self.pivot(
                variables[step.row],
                (step.column, step.pivot),
                settled[step.row].iter().chain(&step.upper).copied(),
            );
        }
    }

    /// Eliminates column by column, and leaves out each that depends on those before it, or comes after a stop.
    fn eliminate(&mut self, variables: &[usize], mut widths: Vec<usize>, stop: &Stop) {
        let is_open: Vec<bool> = self.head.iter().map(Option::is_none).collect();
        let (mut dense, mut entries) = (vec![0.0; is_open.len()], Vec::new());
        let first_step = self.triangles.lower.steps();
        for (step, &variable) in variables.iter().enumerate() {
            if stop.is_due_at(step, 64) {
                return;
            }
            entries.clear();
            for (row, value) in self.columns.line(variable) {
                if is_open[row] {
                    (dense[row], widths[row]) = (value, widths[row] - 1)
                } else {
                    entries.push((row, value))
                }
            }
            let lower = &self.triangles.lower;
            lower.skipping(first_step..lower.steps(), &mut dense);
            let settled = entries.len();
            for_each_where([&dense], |[value]| value != 0.0, |row| entries.push((row, dense[row])));
            entries[settled..].iter().for_each(|entry| dense[entry.0] = 0.0);
            let candidates = || entries[settled..].iter().copied().filter(|entry| self.head[entry.0].is_none());
            let least = LEAST_PIVOT.max(THRESHOLD * candidates().fold(0.0, |most, entry| entry.1.abs().max(most)));
            if let Some(pivot) = candidates().filter(|entry| entry.1.abs() >= least).min_by_key(|entry| widths[entry.0])
            {
                let spread = widths[pivot.0];
                candidates().for_each(|entry| widths[entry.0] = widths[entry.0].max(spread));
                self.pivot(variable, pivot, entries.iter().copied());
            }
        }
    }
}

impl Factor {
    /// Factors a basis of as many of the `wanted` variables as are independent, filled up with the
    /// values of rows, which are the last `rows` of `columns`. Also returns the variable at each row.
    pub fn new(columns: &Lines, rows: usize, wanted: &[usize], stop: &Stop) -> (Self, Vec<usize>) {
        let first_row = columns.count() - rows;
        let [lower, upper] = [2, 6].map(|fill| Sweep::with_room(rows, fill * rows));
        let triangles = Triangles { lower, upper, inverse_diagonal: vec![-1.0; rows], ..Triangles::default() };
        let mut work = Factoring { columns, triangles, head: vec![None; rows], order: Vec::with_capacity(rows) };
        let (structural, logical) = wanted.split_at(wanted.partition_point(|variable| *variable < first_row));
        for &variable in logical {
            work.head[variable - first_row] = Some(variable);
            work.order.push(variable - first_row);
        }
        let (nucleus, widths) = work.peel_singletons(structural);
        if nucleus.len() > LARGE_NUCLEUS {
            work.eliminate_sparsely(&nucleus, stop)
        } else {
            work.eliminate(&nucleus, widths, stop)
        }
        let Factoring { mut triangles, head, mut order, .. } = work;
        order.extend((0..rows).filter(|row| head[*row].is_none()));
        triangles.lower_transposed = triangles.lower.transposed(&order, 0).0;
        (triangles.upper_transposed, triangles.logical_steps) = triangles.upper.transposed(&order, logical.len());
        let head = head.into_iter().enumerate().map(|(row, variable)| variable.unwrap_or(first_row + row));
        (Self { triangles: Rc::new(triangles), updates: Updates::default() }, head.collect())
    }

    /// `x ← B⁻¹x`.
    pub fn solve(&self, x: &mut [f64]) {
        self.triangles.lower.forward(0, x);
        self.triangles.upper.backward(x);
        x.iter_mut().zip(&self.triangles.inverse_diagonal).for_each(|(x, inverse)| *x *= inverse);
        self.updates.apply(x);
    }

    /// `x ← B⁻ᵀx`.
    pub fn solve_transposed(&self, x: &mut [f64]) {
        self.updates.apply_transposed(x);
        x.iter_mut().zip(&self.triangles.inverse_diagonal).for_each(|(x, inverse)| *x *= inverse);
        self.triangles.upper_transposed.forward(self.triangles.logical_steps, x);
        self.triangles.lower_transposed.backward(x);
    }

    /// Puts at `row` the variable whose solved column is `column`.
    pub fn update(&mut self, row: usize, column: &[f64]) {
        self.updates.push(row, column);
    }

    pub fn updates(&self) -> usize {
        self.updates.count()
    }

    /// About the work that the updates have cost, over that of factoring anew.
    pub fn staleness(&self) -> f64 {
        let Triangles { lower, upper, inverse_diagonal, .. } = &*self.triangles;
        let afresh = REFACTOR_COST * (lower.lines.entries() + upper.lines.entries() + inverse_diagonal.len()) + 1000;
        ((self.updates.cost() * self.updates()) as f64 / afresh as f64).max(self.updates() as f64 / MOST_UPDATES)
    }

    /// Becomes `earlier` again, of which it is a later state.
    pub fn rewind(&mut self, earlier: &Self) {
        if Rc::ptr_eq(&self.triangles, &earlier.triangles) {
            self.updates.rewind(&earlier.updates);
        } else {
            self.clone_from(earlier);
        }
    }
}
