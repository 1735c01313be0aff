//! Sparse Gaussian elimination in doubles. It guarantees nothing: a proof may use its results only where any would do.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::trusted::run::Stop;

/// Up to this many rows, each pivot is the largest entry that is left. With more, pivots are chosen for little fill.
const FEW_ROWS: usize = 60;
/// Such a pivot is at least this share of the largest entry in its row, and a row as small as `SMALL` waits.
const THRESHOLD: f64 = 0.1;
const SMALL: f64 = 1e-3;
/// The most entries that all steps together may rewrite, and add.
const MOST_WORK: usize = 400_000_000;
const MOST_FILL: usize = 5_000_000;

/// Columns in order, with their entries.
pub type SparseRow = Vec<(usize, f64)>;

pub struct Step {
    pub row: usize,
    pub column: usize,
    pub pivot: f64,
    /// The rest of the pivot's row.
    pub upper: SparseRow,
    /// Each row from which it was subtracted, with the factor.
    pub lower: SparseRow,
}

/// The LU factors of a largest square part of a matrix that seems regular.
pub struct Elimination {
    steps: Vec<Step>,
    rows: usize,
    columns: usize,
}

fn largest(row: &[(usize, f64)]) -> f64 {
    row.iter().fold(0.0, |most, entry| if entry.1.abs() > most { entry.1.abs() } else { most })
}

impl Elimination {
    /// Eliminates `rows`, whose largest entries should be about 1, and those of higher `rank` first. A row
    /// that has shrunk to `negligible` counts as dependent. `None` if it is stopped or fills in too much.
    pub fn new(
        mut rows: Vec<SparseRow>,
        columns: usize,
        rank: impl Fn(usize) -> u8,
        negligible: f64,
        stop: &Stop,
    ) -> Option<Self> {
        let is_few = rows.len() <= FEW_ROWS;
        let merit = |index: usize, row: &SparseRow| match largest(row) {
            size if is_few => (rank(index), size.to_bits(), Reverse(0), index),
            size => (rank(index), size.min(SMALL).to_bits(), Reverse(row.len()), index),
        };
        // The rows that hold each column, and some that did.
        let mut holders = vec![Vec::new(); columns];
        rows.iter().enumerate().for_each(|(index, row)| row.iter().for_each(|entry| holders[entry.0].push(index)));
        let mut queue: BinaryHeap<_> = rows.iter().enumerate().map(|(index, row)| merit(index, row)).collect();
        let (mut steps, mut spare, mut work, mut fill) = (Vec::new(), Vec::new(), 0, 0);
        while let Some(queued @ (.., row)) = queue.pop() {
            let size = largest(&rows[row]);
            if size <= negligible || queued != merit(row, &rows[row]) {
                continue;
            }
            let mut upper = std::mem::take(&mut rows[row]);
            let fit = (0..upper.len()).filter(|at| upper[*at].1.abs() >= if is_few { size } else { THRESHOLD * size });
            let cost = |at: &usize| {
                (if is_few { 0 } else { holders[upper[*at].0].len() }, Reverse(upper[*at].1.abs().to_bits()))
            };
            let (column, pivot) = upper.remove(fit.min_by_key(cost)?);
            let mut lower = Vec::new();
            for other in std::mem::take(&mut holders[column]) {
                let Ok(at) = rows[other].binary_search_by_key(&column, |entry| entry.0) else { continue };
                let factor = rows[other].remove(at).1 / pivot;
                work += rows[other].len() + upper.len();
                subtract(&rows[other], factor, &upper, &mut spare, |filled| {
                    holders[filled].push(other);
                    fill += 1;
                });
                rows[other].clone_from(&spare);
                lower.push((other, factor));
                queue.push(merit(other, &rows[other]));
            }
            steps.push(Step { row, column, pivot, upper, lower });
            if work > MOST_WORK || fill > MOST_FILL || stop.is_due_at(steps.len(), 16) {
                return None;
            }
        }
        Some(Self { steps, rows: rows.len(), columns })
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The row and the column of each pivot.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.steps.iter().map(|step| (step.row, step.column))
    }

    /// About the `x` with `A·x = side` in the rows of the pivots. It is zero outside their columns.
    pub fn solve(&self, mut side: Vec<f64>) -> Vec<f64> {
        for step in &self.steps {
            let value = side[step.row];
            step.lower.iter().for_each(|&(row, factor)| side[row] -= factor * value);
        }
        let mut x = vec![0.0; self.columns];
        for step in self.steps.iter().rev() {
            let known: f64 = step.upper.iter().map(|&(column, entry)| entry * x[column]).sum();
            x[step.column] = (side[step.row] - known) / step.pivot;
        }
        x
    }

    /// About that row of the inverse which gives `column`. Outside the blocks that it depends on, it is exactly zero.
    pub fn inverse_row(&self, column: usize) -> Vec<f64> {
        let (mut side, mut weights) = (vec![0.0; self.columns], vec![0.0; self.rows]);
        side[column] = 1.0;
        for step in &self.steps {
            if side[step.column] != 0.0 {
                let weight = side[step.column] / step.pivot;
                step.upper.iter().for_each(|&(other, entry)| side[other] -= weight * entry);
                weights[step.row] = weight;
            }
        }
        for step in self.steps.iter().rev() {
            weights[step.row] -= step.lower.iter().map(|&(row, factor)| factor * weights[row]).sum::<f64>();
        }
        weights
    }
}

/// Sets `result` to `row − factor·other`. `note_fill` is told each column that `row` did not have.
fn subtract(
    row: &[(usize, f64)],
    factor: f64,
    other: &[(usize, f64)],
    result: &mut SparseRow,
    mut note_fill: impl FnMut(usize),
) {
    result.clear();
    let mut at = 0;
    for &(column, entry) in other {
        while at < row.len() && row[at].0 < column {
            result.push(row[at]);
            at += 1;
        }
        let mut difference = -factor * entry;
        if at < row.len() && row[at].0 == column {
            difference += row[at].1;
            at += 1;
        } else {
            note_fill(column);
        }
        if difference != 0.0 {
            result.push((column, difference));
        }
    }
    result.extend_from_slice(&row[at..]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_solves_and_inverts_random_systems_and_leaves_out_a_repeated_row() {
        for size in [1, 7, 200] {
            let mut random = fastrand::Rng::with_seed(size as u64);
            let mut row = |own: usize| -> SparseRow {
                let entry = |column| if column == own { 1.0 } else { f64::from(random.usize(..size) < 3) * 0.3 };
                (0..size).map(entry).enumerate().filter(|entry| entry.1 != 0.0).collect()
            };
            let mut rows: Vec<_> = (0..size).map(&mut row).collect();
            rows.push(rows[0].clone());
            let factors =
                Elimination::new(rows.clone(), size, |row| u8::from(row < size), 1e-9, &Stop::default()).unwrap();
            assert_eq!(factors.pivots().len(), size);
            assert!(factors.pivots().all(|(row, _)| row < size));

            let side: Vec<f64> = rows.iter().map(|row| row.iter().map(|&(j, a)| a * j as f64).sum()).collect();
            for (column, value) in factors.solve(side.clone()).into_iter().enumerate() {
                let by_inverse: f64 = factors.inverse_row(column).iter().zip(&side).map(|(a, b)| a * b).sum();
                assert!((value - column as f64).abs() < 1e-7 && (by_inverse - value).abs() < 1e-7);
            }
        }
    }
}
