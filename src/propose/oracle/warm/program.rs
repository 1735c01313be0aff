//! The LP, scaled by powers of two, as `Ax − r = 0` with bounds on `x` and `r`. The variables are the
//! columns and then the values `r` of the rows.

use super::sparse::Lines;
use crate::trusted::model::Row;
use crate::trusted::number::Interval;

/// A larger bound counts as infinite.
const HUGE: f64 = 1e15;

#[derive(Default)]
pub struct Program {
    pub columns: usize,
    pub costs: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// For each variable, its true value over its scaled value.
    pub units: Vec<f64>,
    /// The true objective over the scaled one.
    pub cost_unit: f64,
    pub by_row: Lines,
    /// A line for each variable, once [`Self::index_columns`] has run.
    pub by_column: Lines,
}

/// The power of two at or below `size`.
fn power_of_two(size: f64) -> f64 {
    if size.is_normal() { f64::from_bits(size.to_bits() & (0x7ff << 52)) } else { 1.0 }
}

/// The least and the largest size that is not zero.
fn spread(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values
        .map(f64::abs)
        .filter(|size| *size > 0.0)
        .fold((f64::INFINITY, 0.0), |ends, size| (size.min(ends.0), size.max(ends.1)))
}

/// The geometric mean of the least and the largest size, where the least counts only so far.
fn middle((least, most): (f64, f64)) -> f64 {
    if most > 0.0 { most * (least / most).max(1e-8).sqrt() } else { 1.0 }
}

impl Program {
    pub fn new(costs: &[f64], bounds: &[Interval], rows: &[&Row]) -> Self {
        let mut units = vec![1.0; costs.len()];
        for _ in 0..2 {
            let mut sizes = vec![(f64::INFINITY, 0.0); costs.len()];
            for row in rows {
                let scale = middle(spread(row.entries.iter().map(|entry| entry.1 * units[entry.0]))).recip();
                for (column, size) in row.entries.iter().map(|entry| (entry.0, entry.1.abs() * scale)) {
                    sizes[column] = (size.min(sizes[column].0), size.max(sizes[column].1));
                }
            }
            units = sizes.into_iter().map(|ends| power_of_two((1.4 / middle(ends)).clamp(1e-3, 1e4))).collect();
        }
        // In a narrow box the tolerances must shrink with it, down to what doubles can resolve.
        for (unit, range) in units.iter_mut().zip(bounds) {
            let width = (range.hi() - range.lo()).max(1e-5 * range.magnitude());
            *unit = if width > 1e-12 && width < 0.01 * *unit { power_of_two(100.0 * width) } else { *unit };
        }
        let zeros = vec![0.0; costs.len()];
        let mut program = Self {
            columns: costs.len(),
            costs: zeros.clone(),
            lower: zeros.clone(),
            upper: zeros,
            units,
            ..Self::default()
        };
        program.set_costs(costs);
        program.set_ranges(0, bounds);
        rows.iter().for_each(|row| program.add_row(row));
        program
    }

    pub fn rows(&self) -> usize {
        self.by_row.count()
    }

    pub fn set_costs(&mut self, costs: &[f64]) {
        let scaled = || costs.iter().zip(&self.units).map(|(cost, unit)| cost * unit);
        self.cost_unit = power_of_two(middle(spread(scaled())));
        self.costs.iter_mut().zip(scaled()).for_each(|(held, cost)| *held = cost / self.cost_unit);
    }

    /// Sets the bounds of the variables from `first` on.
    pub fn set_ranges(&mut self, first: usize, ranges: &[Interval]) {
        let ends = self.lower[first..].iter_mut().zip(&mut self.upper[first..]);
        for (((lower, upper), unit), range) in ends.zip(&self.units[first..]).zip(ranges) {
            let (lo, hi) = (range.lo() / unit, range.hi() / unit);
            *lower = if lo < -HUGE && lo < hi { f64::NEG_INFINITY } else { lo };
            *upper = if hi > HUGE && lo < hi { f64::INFINITY } else { hi };
        }
    }

    pub fn add_row(&mut self, row: &Row) {
        let scaled = || row.entries.iter().map(|&(column, value)| (column, value * self.units[column]));
        let unit = power_of_two(spread(scaled().map(|entry| entry.1)).1);
        for (column, value) in scaled().filter(|entry| entry.1.abs() > 1e-13 * unit) {
            self.by_row.push(column, value / unit);
        }
        self.by_row.finish_line();
        self.units.push(unit);
        [&mut self.costs, &mut self.lower, &mut self.upper].into_iter().for_each(|values| values.push(0.0));
        self.set_ranges(self.units.len() - 1, &[row.sides]);
    }

    pub fn retain_rows(&mut self, keep: &[bool]) {
        let old = std::mem::take(&mut self.by_row);
        for row in (0..keep.len()).filter(|row| keep[*row]) {
            old.line(row).for_each(|(column, value)| self.by_row.push(column, value));
            self.by_row.finish_line();
        }
        for values in [&mut self.costs, &mut self.lower, &mut self.upper, &mut self.units] {
            retain_tail(values, keep);
        }
    }

    pub fn index_columns(&mut self) {
        self.by_column = self.by_row.transposed(self.columns, |row| row);
        for row in 0..self.rows() {
            self.by_column.push(row, -1.0);
            self.by_column.finish_line();
        }
    }

    /// The costs, bounds and rows in their true units.
    pub fn unscaled(&self) -> (Vec<f64>, Vec<Interval>, Vec<Row>) {
        let range = |at: usize| Interval::new(self.lower[at] * self.units[at], self.upper[at] * self.units[at]);
        let row = |row: usize| {
            let unit = self.units[self.columns + row];
            let entries = self.by_row.line(row).map(|(column, value)| (column, value * unit / self.units[column]));
            Row::new(entries.collect(), range(self.columns + row))
        };
        let costs = (0..self.columns).map(|column| self.costs[column] * self.cost_unit / self.units[column]);
        (costs.collect(), (0..self.columns).map(range).collect(), (0..self.rows()).map(row).collect())
    }
}

/// Drops each of the last `keep.len()` values whose flag is false.
pub fn retain_tail<T>(values: &mut Vec<T>, keep: &[bool]) {
    let mut flags = std::iter::repeat_n(&true, values.len() - keep.len()).chain(keep);
    values.retain(|_| flags.next() == Some(&true));
}
