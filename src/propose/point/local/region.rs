//! The box of a local solve, with the linear rows that leave it no interior turned into bounds.

use crate::trusted::model::Problem;
use crate::trusted::number::Interval;

/// Ends that differ by less than this, relative to their size, count as one point.
const THIN: f64 = 1e-11;
/// A row may be missed by this much, relative to its terms, before the box counts as infeasible.
const SLACK: f64 = 1e-9;
const MAX_ROUNDS: usize = 20;

pub struct Region {
    /// The ends of each variable. They are equal if it is fixed.
    pub ends: Vec<(f64, f64)>,
    /// Whether each constraint can still be violated within those ends.
    pub needed: Vec<bool>,
}

/// Makes ends that nearly meet, or cross, into one point.
pub fn collapse((lo, hi): (f64, f64)) -> (f64, f64) {
    if (hi - lo).is_infinite() || hi - lo > THIN * lo.abs().max(1e-2) {
        return (lo, hi);
    }
    let point = if lo <= 0.0 && hi >= 0.0 { 0.0 } else { lo.midpoint(hi) };
    (point, point)
}

impl Region {
    /// `None` if the box seems to hold no feasible point.
    pub fn new(problem: &Problem, bounds: &[Interval]) -> Option<Self> {
        let within = |(bounds, column): (&Interval, &crate::trusted::model::Column)| {
            Some(bounds.intersect(column.bounds)).filter(|both| !both.is_empty()).map(|both| collapse(both.ends()))
        };
        let mut ends: Vec<_> = bounds.iter().zip(&problem.columns).map(within).collect::<Option<_>>()?;
        let mut needed = vec![true; problem.constraints];
        let mut columns = Vec::with_capacity(problem.columns.len());
        for _ in 0..MAX_ROUNDS {
            columns.clear();
            columns.extend(ends[..problem.variables].iter().map(|&(lo, hi)| Interval::new(lo, hi)));
            for op in &problem.ops {
                columns.push(Some(op.enclose(&columns)).filter(|range| !range.is_empty())?);
            }
            ends.truncate(problem.variables);
            ends.extend(columns[problem.variables..].iter().map(|range| collapse(range.ends())));
            let mut changed = false;
            for (row, needed) in needed.iter_mut().enumerate().filter(|(_, needed)| **needed) {
                (*needed, changed) = absorb(problem, row, &mut ends).map(|(keep, fixed)| (keep, changed || fixed))?;
            }
            if !changed {
                break;
            }
        }
        ends.truncate(problem.variables);
        Some(Self { ends, needed })
    }
}

/// Moves what a row says into `ends` where it can. Returns whether the row is still needed and
/// whether a variable became fixed, or `None` if the row cannot hold.
fn absorb(problem: &Problem, row: usize, ends: &mut [(f64, f64)]) -> Option<(bool, bool)> {
    let row = &problem.rows[row];
    let (mut constant, mut least, mut most, mut size) = (0.0, 0.0, 0.0, 1.0f64);
    let (mut moving, mut last) = (0, (0, 0.0));
    for &(column, weight) in &row.entries {
        let (a, b) = (weight * ends[column].0, weight * ends[column].1);
        if a == b {
            constant += a;
            size = size.max(a.abs());
        } else {
            (least, most) = (least + a.min(b), most + a.max(b));
            (moving, last) = (moving + 1, (column, weight));
        }
    }
    let (lo, hi) = (row.sides.lo() - constant, row.sides.hi() - constant);
    if least > hi + SLACK * size.max(least.abs()) || most < lo - SLACK * size.max(most.abs()) {
        return None;
    }
    if moving == 0 || (least >= lo && most <= hi) {
        return Some((false, false));
    }
    if row.entries.iter().any(|&(column, _)| column >= problem.variables && ends[column].0 != ends[column].1) {
        return Some((true, false));
    }
    if let (1, (column, weight)) = (moving, last) {
        let (a, b) = (lo / weight, hi / weight);
        let inside = |end: f64| end.max(ends[column].0).min(ends[column].1);
        ends[column] = collapse((inside(a.min(b)), inside(a.max(b))));
        return Some((false, ends[column].0 == ends[column].1));
    }
    let (at_least, at_most) = (least >= hi - THIN * size, most <= lo + THIN * size);
    if at_least || at_most {
        for &(column, weight) in &row.entries {
            let end = if (weight > 0.0) == at_least { ends[column].0 } else { ends[column].1 };
            ends[column] = (end, end);
        }
    }
    Some((!(at_least || at_most), at_least || at_most))
}
