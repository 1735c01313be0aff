//! Sparse `LDLᵀ` with a fixed pivot order, for matrices that regularization keeps quasi-definite.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::trusted::run::Stop;

/// The most multiplications that one factorization may take.
const MAX_WORK: usize = 50_000_000;
/// What updating one entry of the pattern is charged, in multiplications.
const ORDERING: usize = 8;

/// A symmetric matrix and its factors, both stored on the pattern of the factors.
pub struct Ldl {
    /// The step at which each index is eliminated.
    rank: Vec<usize>,
    /// Where each step's column starts. Its diagonal comes first, then its other entries in order.
    starts: Vec<usize>,
    rows: Vec<u32>,
    /// For each step, the earlier columns with an entry in its row, and where that entry is.
    updates: Vec<Vec<(u32, u32)>>,
    /// The lower triangle, indexed by [`Self::slot`], and last a spare entry that is never read.
    pub matrix: Vec<f64>,
    factors: Vec<f64>,
    work: [Vec<f64>; 2],
}

impl Ldl {
    /// Orders by least degree. `None` if the factors would be too dense.
    pub fn new(size: usize, entries: &[(u32, u32)], stop: &Stop) -> Option<Self> {
        let mut neighbours = vec![FxHashSet::default(); size];
        for (step, &(i, j)) in entries.iter().filter(|(i, j)| i != j).enumerate() {
            if stop.is_due_at(step, 1 << 16) {
                return None;
            }
            neighbours[i as usize].insert(j);
            neighbours[j as usize].insert(i);
        }
        let mut queue: BinaryHeap<_> = (0..size).map(|index| Reverse((neighbours[index].len(), index))).collect();
        let (mut rank, mut columns, mut work) = (vec![usize::MAX; size], Vec::<Vec<u32>>::with_capacity(size), 0);
        while let Some(Reverse((degree, pivot))) = queue.pop() {
            if rank[pivot] != usize::MAX || degree != neighbours[pivot].len() {
                continue;
            }
            let column: Vec<u32> = std::mem::take(&mut neighbours[pivot]).into_iter().collect();
            let rest_is_dense = degree + 1 == size - columns.len();
            work += if rest_is_dense { degree.saturating_pow(3) / 6 } else { ORDERING * degree * degree };
            if work > MAX_WORK || (columns.len() % 64 == 0 && stop.is_due()) {
                return None;
            }
            rank[pivot] = columns.len();
            columns.push(column.clone());
            if rest_is_dense {
                for (done, index) in column.iter().enumerate() {
                    rank[*index as usize] = columns.len();
                    columns.push(column[done + 1..].to_vec());
                }
                break;
            }
            for &index in &column {
                let set = &mut neighbours[index as usize];
                set.remove(&(pivot as u32));
                set.extend(column.iter().filter(|other| **other != index));
                queue.push(Reverse((set.len(), index as usize)));
            }
        }

        let (mut starts, mut rows, mut updates) = (vec![0], Vec::new(), vec![Vec::new(); size]);
        for (step, mut column) in columns.into_iter().enumerate() {
            column.iter_mut().for_each(|index| *index = rank[*index as usize] as u32);
            column.sort_unstable();
            rows.push(step as u32);
            for row in column {
                updates[row as usize].push((step as u32, rows.len() as u32));
                rows.push(row);
            }
            starts.push(rows.len());
        }
        let (matrix, work) = (vec![0.0; rows.len() + 1], [vec![0.0; size], vec![0.0; size]]);
        Some(Self { rank, starts, rows, updates, factors: matrix.clone(), matrix, work })
    }

    /// Where the entry `(i, j)`, which was given to [`Self::new`] or is diagonal, is stored.
    pub fn slot(&self, i: usize, j: usize) -> usize {
        let (column, row) = (self.rank[i].min(self.rank[j]), self.rank[i].max(self.rank[j]));
        let start = self.starts[column];
        start + self.rows[start..self.starts[column + 1]].partition_point(|other| (*other as usize) < row)
    }

    /// About the multiplications of one factorization and of the solves with it.
    pub fn work(&self) -> usize {
        self.starts.windows(2).map(|ends| ends[1] - ends[0]).map(|length| length * (length / 2 + 16)).sum()
    }

    pub fn diagonal(&mut self, index: usize) -> &mut f64 {
        &mut self.matrix[self.starts[self.rank[index]]]
    }

    /// Factors the matrix, and tells whether it has exactly `negative` negative eigenvalues and no zero one.
    pub fn factor(&mut self, negative: usize) -> bool {
        let Self { starts, rows, factors, work: [dense, _], .. } = self;
        let mut found = 0;
        for (step, updates) in self.updates.iter().enumerate() {
            let (start, end) = (starts[step], starts[step + 1]);
            rows[start..end]
                .iter()
                .zip(&self.matrix[start..end])
                .for_each(|(row, value)| dense[*row as usize] = *value);
            for &(column, entry) in updates {
                let rest = entry as usize..starts[column as usize + 1];
                let weight = factors[rest.start] * factors[starts[column as usize]];
                if weight != 0.0 {
                    for (row, factor) in rows[rest.clone()].iter().zip(&factors[rest]) {
                        dense[*row as usize] -= weight * factor;
                    }
                }
            }
            let pivot = dense[step];
            found += usize::from(pivot < 0.0);
            if !pivot.is_normal() || found > negative {
                return false;
            }
            factors[start] = pivot;
            let inverse = 1.0 / pivot;
            (start + 1..end).for_each(|entry| factors[entry] = dense[rows[entry] as usize] * inverse);
        }
        found == negative
    }

    /// Overwrites `side` with the solution, refined once since the pivots were not chosen for stability.
    pub fn solve(&mut self, side: &mut [f64]) {
        let [mut solution, mut residual] = std::mem::take(&mut self.work);
        self.rank.iter().zip(&*side).for_each(|(rank, value)| solution[*rank] = *value);
        residual.copy_from_slice(&solution);
        self.substitute(&mut solution);
        for step in 0..side.len() {
            let mut sum = self.matrix[self.starts[step]] * solution[step];
            for (row, value) in self.below(step, &self.matrix) {
                sum += value * solution[row];
                residual[row] -= value * solution[step];
            }
            residual[step] -= sum;
        }
        self.substitute(&mut residual);
        self.rank.iter().zip(side).for_each(|(rank, value)| *value = solution[*rank] + residual[*rank]);
        self.work = [solution, residual];
    }

    fn below<'a>(&'a self, step: usize, values: &'a [f64]) -> impl Iterator<Item = (usize, f64)> + 'a {
        let entries = self.starts[step] + 1..self.starts[step + 1];
        self.rows[entries.clone()].iter().zip(&values[entries]).map(|(row, value)| (*row as usize, *value))
    }

    fn substitute(&self, x: &mut [f64]) {
        for step in 0..x.len() {
            let value = x[step];
            if value != 0.0 {
                self.below(step, &self.factors).for_each(|(row, factor)| x[row] -= factor * value);
            }
        }
        for step in (0..x.len()).rev() {
            let later: f64 = self.below(step, &self.factors).map(|(row, factor)| factor * x[row]).sum();
            x[step] = x[step] / self.factors[self.starts[step]] - later;
        }
    }
}
