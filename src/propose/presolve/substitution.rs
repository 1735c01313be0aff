//! Eliminates a column by an equation. Every feasible point is kept.

use dashu_base::BitTest;

use super::Step;
use super::columns::is_whole_when_tight;
use super::work::{Definition, Entries, Work};
use crate::trusted::model::Range;
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::run::Stop;

/// The most that a pivot may differ in size from the other coefficients of its row.
const PIVOT_RANGE: f64 = 1e3;
/// How many entries an elimination may add.
const MOST_FILL: usize = 4;
/// How many entries an elimination may have to rewrite.
const MOST_EFFORT: usize = 20_000;
const MOST_BITS: usize = 200;

pub fn eliminate(work: &mut Work, stop: &Stop) -> Step {
    let linear = work.model.is_linear();
    for row in work.changed_equations.take().into_iter().take_while(|_| !stop.is_due()) {
        if !work.rows[row].is_linear() || work.rows[row].sides.as_point().is_none() {
            continue;
        }
        work.sweep(row);
        // Longer sums would weaken interval propagation through nonlinear rows.
        let length = work.rows[row].entries.len();
        if let Some((column, implied)) = (length == 2 || (linear && length > 2)).then(|| pivot(work, row)).flatten() {
            solve_for(work, row, column, implied)?;
        }
    }
    Ok(())
}

/// The column to eliminate by this equation, and which of its bounds the rows imply.
fn pivot(work: &Work, row: usize) -> Option<(usize, [bool; 2])> {
    let entries = &work.rows[row].entries;
    let is_long = |number: &Rational| number.numerator().bit_len() + number.denominator().bit_len() > MOST_BITS;
    if entries.iter().map(|entry| &entry.1).chain(&work.rows[row].sides.lower).any(is_long) {
        return None;
    }
    let largest = entries.iter().fold(0.0, |most, entry| entry.1.to_double().abs().max(most));
    let all_integer = entries.iter().all(|entry| work.columns[entry.0].integer);
    let fits = |(column, coefficient): &&(usize, Rational)| {
        let (held, count) = (&work.columns[*column], work.columns[*column].rows.len());
        // An integer is worth keeping to branch on, unless it only copies another column.
        let dispensable = !held.integer || (all_integer && (entries.len() == 2 || (count == 1 && !held.is_binary())));
        dispensable
            && held.is_movable()
            && coefficient.to_double().abs() * PIVOT_RANGE >= largest
            && (count - 1) * (entries.len() - 1) <= count + entries.len() - 1 + MOST_FILL
            && held.rows.iter().map(|other| work.rows[*other].entries.len()).sum::<usize>() <= MOST_EFFORT
    };
    let mut candidates: Vec<_> = entries.iter().filter(fits).collect();
    candidates.sort_by_key(|entry| work.columns[entry.0].rows.len());
    candidates.into_iter().take(20).find_map(|(column, coefficient)| {
        if work.columns[*column].integer && !is_whole_when_tight(work, row, *column, coefficient) {
            return None;
        }
        let implied = if entries.len() == 2 { [false; 2] } else { work.implied_ends(*column) };
        let is_slack = work.columns[*column].rows.len() == 1 && work.columns[*column].cost.is_zero();
        (entries.len() == 2 || is_slack || implied == [true; 2]).then_some((*column, implied))
    })
}

/// Eliminates `column` by the equation `row`, which then holds those of its bounds that are not `implied`.
fn solve_for(work: &mut Work, row: usize, column: usize, implied: [bool; 2]) -> Step {
    let equation = &work.rows[row];
    let (Some(pivot), Some(side)) = (equation.coefficient(column).cloned(), equation.sides.as_point()) else {
        return Ok(());
    };
    let others = equation.entries.iter().filter(|entry| entry.0 != column);
    let entries = others.map(|(other, coefficient)| (*other, -(coefficient / &pivot))).collect();
    let definition = Definition { column, entries, constant: side / &pivot };
    let Range { lower, upper } = work.columns[column].bounds.clone();
    let bounds = Range { lower: lower.filter(|_| !implied[0]), upper: upper.filter(|_| !implied[1]) };
    let sides = bounds.scaled(&-pivot).shifted(side);
    work.rows[row].entries.retain(|entry| entry.0 != column);
    work.unlink(row, column);
    work.touch(row);
    work.set_sides(row, sides)?;
    substitute(work, definition);
    Ok(())
}

/// Replaces a column by its definition in each row and in the objective. The caller sees to its bounds.
pub fn substitute(work: &mut Work, definition: Definition) {
    let column = definition.column;
    for row in std::mem::take(&mut work.columns[column].rows) {
        work.sweep(row);
        let Some(factor) = work.rows[row].coefficient(column).cloned() else { continue };
        let mut entries: Entries = std::mem::take(&mut work.rows[row].entries);
        entries.retain(|entry| entry.0 != column);
        for (other, weight) in &definition.entries {
            match entries.binary_search_by_key(other, |entry| entry.0) {
                Ok(at) => {
                    entries[at].1 += weight * &factor;
                    if entries[at].1.is_zero() {
                        entries.remove(at);
                        work.unlink(row, *other);
                    }
                }
                Err(at) => {
                    entries.insert(at, (*other, weight * &factor));
                    work.columns[*other].rows.push(row);
                }
            }
        }
        work.rows[row].entries = entries;
        work.rows[row].sides = work.rows[row].sides.shifted(&-(factor * &definition.constant));
        work.touch(row);
    }
    let cost = std::mem::take(&mut work.columns[column].cost);
    for (other, weight) in &definition.entries {
        work.columns[*other].cost += weight * &cost;
        work.changed_columns.push(*other);
    }
    work.offset += cost * &definition.constant;
    work.columns[column].eliminated = true;
    work.definitions.push(definition);
    work.changes += 1;
}
