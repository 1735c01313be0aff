//! Which rows stand in the way of moving a column.

use crate::trusted::model::Problem;

/// For each column, the rows that hold it and its coefficients there.
pub struct Locks {
    entries: Vec<Vec<(usize, f64)>>,
    /// How many rows a move down, and a move up, can break.
    counts: Vec<[u32; 2]>,
}

impl Locks {
    pub fn new(problem: &Problem) -> Self {
        let mut locks =
            Self { entries: vec![Vec::new(); problem.columns.len()], counts: vec![[0; 2]; problem.columns.len()] };
        for (index, row) in problem.rows.iter().enumerate() {
            for &(column, value) in &row.entries {
                locks.entries[column].push((index, value));
                locks.counts[column][usize::from(value < 0.0)] += u32::from(row.sides.lo().is_finite());
                locks.counts[column][usize::from(value > 0.0)] += u32::from(row.sides.hi().is_finite());
            }
        }
        locks
    }

    pub fn count(&self, column: usize, up: bool) -> u32 {
        self.counts[column][usize::from(up)]
    }

    /// The rows that hold `column`, with its coefficients there.
    pub fn entries(&self, column: usize) -> &[(usize, f64)] {
        &self.entries[column]
    }
}
