//! Which sides of the constraints can hold an optimum back.
//!
//! Modellers write `cost = f(x)` and minimize `cost`. Only `cost ≥ f(x)` then binds, and if `f` is convex, so is the
//! model. This only chooses which envelopes to build: each equality stays a row of the LP.

use crate::trusted::model::{Op, Row};
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;

/// How long a chain of such definitions is followed.
const PASSES: usize = 4;

/// For each constraint, whether its upper side binds, and whether its lower side does.
pub fn binding_sides(domain: &Domain) -> Vec<[bool; 2]> {
    let (problem, rows) = (domain.problem(), &domain.problem().rows[..domain.problem().constraints]);
    let mut sides: Vec<_> = rows.iter().map(|row| [row.sides.hi().is_finite(), row.sides.lo().is_finite()]).collect();
    if problem.is_linear() {
        return sides;
    }
    // For each column, how many sides and costs resist a move down, and a move up.
    let mut locks = vec![[0u32; 2]; problem.columns.len()];
    problem.objective.entries.iter().for_each(|&(column, cost)| locks[column][usize::from(cost > 0.0)] += 1);
    problem.ops.iter().flat_map(Op::arguments).for_each(|column| locks[column] = [u32::MAX / 2; 2]);
    for (row, [upper, lower]) in rows.iter().zip(&sides) {
        for &(column, value) in &row.entries {
            locks[column][usize::from(value > 0.0)] += u32::from(*upper);
            locks[column][usize::from(value < 0.0)] += u32::from(*lower);
        }
    }
    // Unlike the domain's own bounds on the terms, these owe nothing to the rows.
    let mut ranges = domain.bounds()[..problem.variables].to_vec();
    problem.ops.iter().for_each(|op| ranges.push(op.enclose(&ranges)));

    for _ in 0..PASSES {
        let mut has_changed = false;
        for (row, sides) in rows.iter().zip(&mut sides).filter(|(_, sides)| **sides == [true; 2]) {
            // The variable can move until this row is tight, if nothing else resists that and no bound comes first.
            let pushes = |&(column, value): &(usize, f64)| {
                let is_free_to_move = |up: &bool| {
                    let stated = problem.columns[column].bounds;
                    let end = if *up { stated.hi() } else { stated.lo() };
                    locks[column][usize::from(*up)] == 1
                        && (end.is_infinite() || implies(row, column, value, &ranges, *up, end))
                };
                let is_continuous = column < problem.variables && !problem.columns[column].integer;
                let has_reason = |up: &bool| locks[column][usize::from(!up)] > 1;
                let up =
                    [false, true].into_iter().filter(|up| is_continuous && has_reason(up)).find(is_free_to_move)?;
                Some(up == (value > 0.0))
            };
            let Some(keeps_upper) = row.entries.iter().find_map(pushes) else { continue };
            (*sides, has_changed) = ([keeps_upper, !keeps_upper], true);
            row.entries
                .iter()
                .for_each(|&(column, value)| locks[column][usize::from((value > 0.0) != keeps_upper)] -= 1);
        }
        if !has_changed {
            break;
        }
    }
    sides
}

/// Whether `row` alone keeps `column`, whose coefficient is `value`, from passing its upper or lower `end`.
fn implies(row: &Row, column: usize, value: f64, ranges: &[Interval], upper: bool, end: f64) -> bool {
    let others = row.entries.iter().filter(|entry| entry.0 != column).map(|&(other, weight)| ranges[other] * weight);
    let range = (row.sides - others.sum::<Interval>()) / value;
    if upper { range.hi() <= end } else { range.lo() >= end }
}
