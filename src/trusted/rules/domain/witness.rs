//! A known feasible point, which a search can follow to check itself.

use std::sync::OnceLock;

use crate::trusted::model::{Column, Problem};
use crate::trusted::number::Interval;

/// An enclosure of a feasible point in every column, and the first fault seen.
#[derive(Debug)]
pub struct Witness {
    pub(super) columns: Vec<Interval>,
    objective: Interval,
    pub(super) fault: OnceLock<String>,
}

impl Witness {
    /// From an enclosure of each variable.
    pub fn new(problem: &Problem, variables: &[Interval]) -> Self {
        let mut columns: Vec<_> =
            variables.iter().zip(&problem.columns).map(|(x, column)| x.intersect(column.bounds)).collect();
        for (column, op) in problem.definitions() {
            let value = op.enclose(&columns);
            columns.push(if problem.columns[column].integer { value.integers() } else { value });
        }
        Self { objective: problem.objective.enclose(&columns) + problem.offset, columns, fault: OnceLock::new() }
    }

    /// Contains its objective.
    pub fn objective(&self) -> Interval {
        self.objective
    }

    /// Whether it may meet each bound, integrality condition and row of the problem that it was made for.
    pub fn fits(&self, problem: &Problem) -> bool {
        let is_met = |(x, column): (&Interval, &Column)| !if column.integer { x.integers() } else { *x }.is_empty();
        self.columns.iter().zip(&problem.columns).all(is_met)
            && problem.rows.iter().all(|row| !row.enclose(&self.columns).intersect(row.sides).is_empty())
    }

    pub fn fault(&self) -> Option<&str> {
        self.fault.get().map(String::as_str)
    }
}
