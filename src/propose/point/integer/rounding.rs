//! Rounds an LP point within the slack of its rows.

use super::is_fractional;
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

    /// `point` with each of the `integers` rounded, the cheaper way if that breaks no row, and else the other.
    pub fn round(&self, problem: &Problem, costs: &[f64], integers: &[usize], point: &[f64]) -> Option<Vec<f64>> {
        let mut point = point.to_vec();
        let mut activities = vec![None; problem.rows.len()];
        for &column in integers {
            let value = point[column];
            if !is_fractional(value) {
                continue;
            }
            let mut fits = |target: &f64| {
                self.entries[column].iter().all(|&(index, coefficient)| {
                    let row = &problem.rows[index];
                    let moved =
                        *activities[index].get_or_insert_with(|| row.activity(&point)) + coefficient * (target - value);
                    (row.sides.clamp(moved) - moved).abs() <= 1e-7
                })
            };
            let targets =
                if costs[column] > 0.0 { [value.floor(), value.ceil()] } else { [value.ceil(), value.floor()] };
            point[column] = targets.into_iter().find(&mut fits)?;
            for &(index, coefficient) in &self.entries[column] {
                activities[index] = activities[index].map(|activity| activity + coefficient * (point[column] - value));
            }
        }
        Some(point)
    }
}
