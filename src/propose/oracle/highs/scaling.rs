//! Brings data into the range that HiGHS accepts. It drops tiny entries, refuses huge ones, and
//! takes 1e20 for infinity. Whatever is lost here costs time only.

use highs_sys::HighsInt;

use crate::trusted::model::Row;
use crate::trusted::number::Interval;

const LARGEST_BOUND: f64 = 1e19;

fn power_of_two(near: f64) -> f64 {
    near.log2().round().clamp(-1000.0, 1000.0).exp2()
}

/// A power of two that centres the sizes of `values` on 1, or 1 if they are fine as they are.
pub fn centring(values: impl Iterator<Item = f64>) -> f64 {
    let sizes = values.map(f64::abs).filter(|size| *size > 0.0);
    let (least, most) = sizes.fold((f64::INFINITY, 0.0), |(least, most), size| (size.min(least), size.max(most)));
    if most == 0.0 || ((0.125..=1e6).contains(&most) && least > 1e-8) {
        return 1.0;
    }
    power_of_two((most.sqrt() / least.sqrt()).min(1e8) / most)
}

/// The ends of `range · scale`. A huge end goes to infinity if it is the outer one.
pub fn ends(range: Interval, scale: f64) -> (f64, f64) {
    let lower = |end: f64| if end <= -LARGEST_BOUND { f64::NEG_INFINITY } else { end.min(LARGEST_BOUND) };
    (lower(range.lo() * scale), -lower(-range.hi() * scale))
}

/// Rows in compressed form.
#[derive(Default)]
pub struct PackedRows {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub starts: Vec<HighsInt>,
    pub columns: Vec<HighsInt>,
    pub values: Vec<f64>,
}

impl PackedRows {
    /// Replaces the contents by `rows`, and appends the factor of each to `scales`.
    pub fn pack(&mut self, rows: &mut dyn Iterator<Item = &Row>, scales: &mut Vec<f64>) {
        [&mut self.lower, &mut self.upper, &mut self.values].into_iter().for_each(Vec::clear);
        [&mut self.starts, &mut self.columns].into_iter().for_each(Vec::clear);
        for row in rows {
            let scale = centring(row.entries.iter().map(|entry| entry.1));
            let (lower, upper) = ends(row.sides, scale);
            scales.push(scale);
            self.lower.push(lower);
            self.upper.push(upper);
            self.starts.push(self.columns.len() as HighsInt);
            for &(column, value) in row.entries.iter().filter(|entry| (entry.1 * scale).abs() > 1e-12) {
                self.columns.push(column as HighsInt);
                self.values.push(value * scale);
            }
        }
    }
}
