//! Visits columns, to push them toward a bound or to make them integers.

use dashu_base::BitTest;

use super::presolver::Presolver;
use super::rows::{LARGEST_NEW_BOUND, MOST_DENOMINATOR_BITS};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::reduction::{Direction, Step, WorkingModel};
use crate::trusted::run::Stop;

const LARGEST_BESIDE_INTEGER: f64 = 1e12;

/// Moves each column that changed the way that does not raise the objective, as far as no row can object.
pub fn push_to_bounds(presolver: &mut Presolver, stop: &Stop) -> Step {
    for column in presolver.agenda().columns.take().into_iter().take_while(|_| !stop.is_due()) {
        for direction in [Direction::Down, Direction::Up] {
            let limit = presolver.model.safe_limit(column, direction);
            if limit.is_some_and(|limit| is_useful_limit(presolver, column, direction, &limit)) {
                presolver.model.push_to_safe_limit(column, direction)?;
            } else {
                presolver.model.push_until_tight(column, direction)?;
            }
        }
        // A column in one row alone may be the slack of an equation.
        if let [row] = presolver.model.columns()[column].rows[..] {
            presolver.agenda().equations.push(row);
        }
    }
    Ok(())
}

fn is_useful_limit(presolver: &Presolver, column: usize, direction: Direction, limit: &Rational) -> bool {
    let held = &presolver.model.columns()[column];
    let fixes = direction.end_ahead(&held.bounds) == Some(limit);
    let is_short =
        limit.to_double().abs() < LARGEST_NEW_BOUND && limit.denominator().bit_len() <= MOST_DENOMINATOR_BITS;
    fixes || (is_short && (held.integer || presolver.bounds_continuous))
}

pub fn find_forced_integers(presolver: &mut Presolver, stop: &Stop) -> Step {
    let mut columns = within_reach_of_doubles(&presolver.model).into_iter().take_while(|_| !stop.is_due());
    columns.try_for_each(|column| presolver.model.mark_forced_integer(column))
}

pub fn find_roundable_integers(presolver: &mut Presolver, stop: &Stop) -> Step {
    let mut columns = within_reach_of_doubles(&presolver.model).into_iter().take_while(|_| !stop.is_due());
    columns.try_for_each(|column| presolver.model.mark_roundable_integer(column))
}

/// The columns that no row ties to huge numbers. As an integer, any other would have to be branched on in steps too
/// small for an LP in doubles to see.
fn within_reach_of_doubles(model: &WorkingModel) -> Vec<usize> {
    let is_huge = |number: &Rational| number.to_double().abs() > LARGEST_BESIDE_INTEGER;
    let has_huge: Vec<bool> =
        model.rows().iter().map(|row| row.entries.iter().any(|entry| is_huge(&entry.1))).collect();
    let columns = model.columns().iter().enumerate();
    columns.filter(|(_, held)| !held.rows.iter().any(|row| has_huge[*row])).map(|(column, _)| column).collect()
}
