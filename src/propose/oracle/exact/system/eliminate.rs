//! Sparse Gaussian elimination modulo a prime. No pivot is unstable there, so only fill counts.

use super::modular::Prime;
use crate::trusted::run::Stop;

/// Indices with nonzero weights.
pub type Line = Vec<(u32, u64)>;

/// How many of the shortest rows and columns are searched for a pivot.
const SEARCHED: usize = 3;

/// One step of the elimination.
pub struct Pivot {
    pub row: usize,
    pub column: usize,
    pub reciprocal: u64,
    /// The rest of the pivot's column, by row.
    pub below: Line,
    /// The rest of the pivot's row, by column.
    pub beside: Line,
}

/// Lines by their count of entries. A line is filed anew at each change, and stale files are skipped.
struct Buckets {
    counts: Vec<usize>,
    by_count: Vec<Vec<u32>>,
    least: usize,
}

impl Buckets {
    fn new(counts: impl ExactSizeIterator<Item = usize>) -> Self {
        let mut buckets = Self { counts: vec![0; counts.len()], by_count: Vec::new(), least: 1 };
        counts.enumerate().for_each(|(line, count)| buckets.set(line, count));
        buckets
    }

    fn set(&mut self, line: usize, count: usize) {
        if std::mem::replace(&mut self.counts[line], count) != count && count > 0 {
            if self.by_count.len() <= count {
                self.by_count.resize_with(count + 1, Vec::new);
            }
            self.by_count[count].push(line as u32);
            self.least = self.least.min(count);
        }
    }

    /// The `rank`-th of the lines with the least nonzero count.
    fn shortest(&mut self, rank: usize) -> Option<usize> {
        loop {
            let bucket = self.by_count.get_mut(self.least)?;
            match bucket.len().checked_sub(rank + 1) {
                Some(at) if self.counts[bucket[at] as usize] == self.least => return Some(bucket[at] as usize),
                Some(at) => drop(bucket.remove(at)),
                None if rank > 0 => return None,
                None => self.least += 1,
            }
        }
    }
}

struct Active {
    prime: Prime,
    rows: Vec<Line>,
    /// For each column, the rows that have or once had an entry in it. A cancelled entry stays as a zero.
    columns: Vec<Vec<u32>>,
    row_counts: Buckets,
    column_counts: Buckets,
    /// For each column, 1 + its place in the pivot row, or 0.
    places: Vec<u32>,
}

/// Pivots until nothing is left, so as many times as the rank modulo `prime`. `None` if stopped.
pub fn eliminate(prime: Prime, rows: Vec<Line>, width: usize, stop: &Stop) -> Option<Vec<Pivot>> {
    let mut columns = vec![Vec::new(); width];
    for (index, row) in rows.iter().enumerate() {
        row.iter().for_each(|entry| columns[entry.0 as usize].push(index as u32));
    }
    let mut pivots = Vec::with_capacity(rows.len().min(width));
    let mut active = Active {
        prime,
        row_counts: Buckets::new(rows.iter().map(Vec::len)),
        column_counts: Buckets::new(columns.iter().map(Vec::len)),
        places: vec![0; width],
        rows,
        columns,
    };
    while let Some((row, column)) = active.choose() {
        // A pivot with much fill takes long enough to be worth a look at the clock.
        let is_dense = active.row_counts.counts[row] * active.column_counts.counts[column] > 10_000;
        if stop.is_due_at(pivots.len(), if is_dense { 1 } else { 32 }) {
            return None;
        }
        pivots.extend(active.pivot(row, column));
    }
    Some(pivots)
}

impl Active {
    /// An entry with a small Markowitz count.
    fn choose(&mut self) -> Option<(usize, usize)> {
        let mut best: Option<(usize, usize, usize)> = None;
        for rank in 0..SEARCHED {
            let (column, row) = (self.column_counts.shortest(rank), self.row_counts.shortest(rank));
            let (heights, widths) = (&self.column_counts.counts, &self.row_counts.counts);
            let in_column = column.iter().flat_map(|&j| self.columns[j].iter().map(move |i| (*i as usize, j)));
            let in_row = row.iter().flat_map(|&i| self.rows[i].iter().map(move |entry| (i, entry.0 as usize)));
            for (i, j) in in_column.filter(|(i, _)| widths[*i] > 0).chain(in_row) {
                let fill = (widths[i] - 1) * (heights[j] - 1);
                if fill == 0 {
                    return Some((i, j));
                }
                best = best.filter(|best| best.0 <= fill).or(Some((fill, i, j)));
            }
        }
        best.map(|(_, row, column)| (row, column))
    }

    /// Takes an entry out of its row.
    fn take(&mut self, row: usize, column: usize) -> Option<u64> {
        let at = self.rows[row].iter().position(|entry| entry.0 as usize == column)?;
        Some(self.rows[row].swap_remove(at).1)
    }

    /// Eliminates with this entry, or only drops it if it has cancelled to zero.
    fn pivot(&mut self, row: usize, column: usize) -> Option<Pivot> {
        let value = self.take(row, column)?;
        if value == 0 {
            self.columns[column].retain(|other| *other as usize != row);
            self.column_counts.set(column, self.column_counts.counts[column] - 1);
            self.row_counts.set(row, self.rows[row].len());
            return None;
        }
        let reciprocal = self.prime.invert(value);
        let whole = std::mem::take(&mut self.rows[row]);
        let beside: Line = whole.iter().copied().filter(|entry| entry.1 != 0).collect();
        (1..).zip(&beside).for_each(|(place, entry)| self.places[entry.0 as usize] = place);
        let (mut below, mut fills) = (Line::new(), vec![0; beside.len()]);
        let mut met = vec![u32::MAX; beside.len()];
        for other in std::mem::take(&mut self.columns[column]) {
            let Some(entry) = self.take(other as usize, column) else { continue };
            let target = &mut self.rows[other as usize];
            if entry != 0 {
                below.push((other, entry));
            }
            if entry != 0 && !beside.is_empty() {
                let factor = self.prime.mul(entry, reciprocal);
                for (index, weight) in target.iter_mut() {
                    if let Some(place) = (self.places[*index as usize] as usize).checked_sub(1) {
                        *weight = self.prime.sub(*weight, self.prime.mul(factor, beside[place].1));
                        met[place] = other;
                    }
                }
                for (place, &(index, weight)) in beside.iter().enumerate().filter(|(place, _)| met[*place] != other) {
                    target.push((index, self.prime.sub(0, self.prime.mul(factor, weight))));
                    self.columns[index as usize].push(other);
                    fills[place] += 1;
                }
            }
            self.row_counts.set(other as usize, target.len());
        }
        for index in whole.iter().map(|entry| entry.0 as usize) {
            let filled = std::mem::take(&mut self.places[index]).checked_sub(1).map_or(0, |at| fills[at as usize]);
            self.column_counts.set(index, self.column_counts.counts[index] + filled - 1);
        }
        self.row_counts.set(row, 0);
        self.column_counts.set(column, 0);
        Some(Pivot { row, column, reciprocal, below, beside })
    }
}
