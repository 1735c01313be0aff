//! The changes to a basis since it was factored, in product form.

use super::dense::{NOISE, add_scaled, dot, for_each_where};
use super::sparse::Lines;

/// A dense entry costs about this many times less than a sparse one.
const DENSE_ADVANTAGE: usize = 5;

/// Steps `x −= x[pivot]·line`. A line with many entries is stored whole.
#[derive(Clone, Default)]
pub struct Updates {
    /// Each pivot, and where its line starts in `dense` unless it is in `sparse`.
    steps: Vec<(usize, Option<usize>)>,
    sparse: Lines,
    dense: Vec<f64>,
}

impl Updates {
    pub fn count(&self) -> usize {
        self.steps.len()
    }

    /// The cost of applying them, in sparse entries.
    pub fn cost(&self) -> usize {
        self.sparse.entries() + self.dense.len() / DENSE_ADVANTAGE
    }

    /// Puts at `row` the variable whose solved column is `column`.
    pub fn push(&mut self, row: usize, column: &[f64]) {
        let inverse = column[row].recip();
        if DENSE_ADVANTAGE * column.iter().filter(|value| value.abs() > NOISE).count() > column.len() {
            let start = self.dense.len();
            self.dense.extend(column.iter().map(|value| if value.abs() > NOISE { value * inverse } else { 0.0 }));
            self.dense[start + row] = 1.0 - inverse;
            self.steps.push((row, Some(start)));
        } else {
            for_each_where(
                [column],
                |[value]| value.abs() > NOISE,
                |index| {
                    self.sparse.push(index, if index == row { 1.0 - inverse } else { column[index] * inverse });
                },
            );
            self.steps.push((row, None));
        }
        self.sparse.finish_line();
    }

    pub fn apply(&self, x: &mut [f64]) {
        for (step, &(pivot, start)) in self.steps.iter().enumerate() {
            let value = x[pivot];
            match start {
                _ if value.abs() <= NOISE => {}
                Some(start) => add_scaled(x, -value, &self.dense[start..]),
                None => self.sparse.add_to(step, -value, x),
            }
        }
    }

    pub fn apply_transposed(&self, x: &mut [f64]) {
        for (step, &(pivot, start)) in self.steps.iter().enumerate().rev() {
            x[pivot] -= start.map_or_else(|| self.sparse.dot(step, x), |start| dot(x, &self.dense[start..]));
        }
    }

    /// Becomes `earlier` again, of which it is a later state.
    pub fn rewind(&mut self, earlier: &Self) {
        self.steps.truncate(earlier.steps.len());
        self.sparse.truncate(earlier.steps.len());
        self.dense.truncate(earlier.dense.len());
    }
}
