//! Picks the column that an equation eliminates, with an eye on fill and on the size of the numbers.

use dashu_base::BitTest;

use super::presolver::Presolver;
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::reduction::{ImpliedBounds, Step, WorkingModel};
use crate::trusted::run::Stop;

/// The most that a pivot may differ in size from the other coefficients of its row.
const PIVOT_RANGE: f64 = 1e3;
/// How many entries an elimination may add.
const MOST_FILL: usize = 4;
/// How many entries an elimination may have to rewrite.
const MOST_EFFORT: usize = 20_000;
/// An equation with a longer number is left alone.
const MOST_BITS: usize = 200;
/// How many columns of one equation are tried.
const MOST_CANDIDATES: usize = 20;

pub fn eliminate(presolver: &mut Presolver, stop: &Stop) -> Step {
    for row in presolver.agenda().equations.take().into_iter().take_while(|_| !stop.is_due()) {
        let model = &mut presolver.model;
        if !model.rows()[row].is_equation() {
            continue;
        }
        model.sweep(row);
        // Longer sums would weaken interval propagation through nonlinear rows.
        let length = model.rows()[row].entries.len();
        if (length == 2 || (presolver.is_linear && length > 2))
            && let Some((column, implied)) = pivot(model, row)
        {
            model.eliminate(row, column, implied)?;
        }
    }
    Ok(())
}

/// The column to eliminate by this equation, and which of its bounds need not be kept.
fn pivot(model: &WorkingModel, row: usize) -> Option<(usize, ImpliedBounds)> {
    let is_doubleton = model.rows()[row].entries.len() == 2;
    candidates(model, row).into_iter().take(MOST_CANDIDATES).find_map(|column| {
        let held = &model.columns()[column];
        if held.integer && !model.is_whole_when_tight(row, column) {
            return None;
        }
        // What is left of a doubleton becomes bounds on its other column.
        if is_doubleton {
            return Some((column, ImpliedBounds::NEITHER));
        }
        let implied = model.implied_bounds(column);
        let is_slack = held.rows.len() == 1 && held.cost.is_zero();
        (is_slack || implied == ImpliedBounds::BOTH).then_some((column, implied))
    })
}

/// The columns of the equation that are cheap and safe to pivot on, those in the fewest rows first.
fn candidates(model: &WorkingModel, row: usize) -> Vec<usize> {
    let equation = &model.rows()[row];
    let coefficients = || equation.entries.iter().map(|(_, coefficient)| coefficient);
    let is_long = |number: &Rational| number.numerator().bit_len() + number.denominator().bit_len() > MOST_BITS;
    if coefficients().chain(&equation.sides.lower).any(is_long) {
        return Vec::new();
    }
    let length = equation.entries.len();
    let largest = coefficients().fold(0.0, |most, coefficient| coefficient.to_double().abs().max(most));
    let all_integer = equation.entries.iter().all(|(column, _)| model.columns()[*column].integer);
    let fits = |(column, coefficient): &&(usize, Rational)| {
        let held = &model.columns()[*column];
        let height = held.rows.len();
        // An integer is worth keeping to branch on, unless it only copies another column or is a slack.
        let dispensable = !held.integer || (all_integer && (length == 2 || (height == 1 && !held.is_binary())));
        dispensable
            && held.is_movable()
            && coefficient.to_double().abs() * PIVOT_RANGE >= largest
            && (height - 1) * (length - 1) <= height + length - 1 + MOST_FILL
            && held.rows.iter().map(|other| model.rows()[*other].entries.len()).sum::<usize>() <= MOST_EFFORT
    };
    let mut columns: Vec<_> = equation.entries.iter().filter(fits).map(|(column, _)| *column).collect();
    columns.sort_by_key(|column| model.columns()[*column].rows.len());
    columns
}
