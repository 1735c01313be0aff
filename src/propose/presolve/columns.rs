//! Reductions that look at one column.

use dashu_base::BitTest;

use super::Step;
use super::work::Work;
use crate::trusted::model::Range;
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::run::Stop;

/// Moves each column the way that does not raise the objective, as far as no row can object.
pub fn push_to_bounds(work: &mut Work, stop: &Stop) -> Step {
    for column in work.changed_columns.take().into_iter().take_while(|_| !stop.is_due()) {
        for upward in [false, true] {
            let cost = &work.columns[column].cost;
            if work.columns[column].is_movable() && (cost.is_zero() || cost.is_negative() == upward) {
                push(work, column, upward)?;
            }
        }
        if let [row] = work.columns[column].rows[..] {
            work.changed_equations.push(row);
        }
    }
    Ok(())
}

/// Each row that a move of `column` can break, with the coefficient and whether by its upper side.
fn locks<'a>(work: &'a Work, column: usize, upward: bool) -> impl Iterator<Item = (usize, &'a Rational, bool)> {
    work.entries_of(column).filter_map(move |(row, coefficient)| {
        let (sides, upper) = (&work.rows[row].sides, coefficient.is_negative() != upward);
        (if upper { &sides.upper } else { &sides.lower }).is_some().then_some((row, coefficient, upper))
    })
}

fn push(work: &mut Work, column: usize, upward: bool) -> Step {
    // In terms of the column, negated if `upward`: the move is down.
    let turned = |value: Rational| if upward { -value } else { value };
    let turn = |range: &Range| if upward { range.scaled(&Rational::NEG_ONE) } else { range.clone() };
    let (bounds, integer) = (turn(&work.columns[column].bounds), work.columns[column].integer);

    // Down to `safe` each row holds whatever the other columns are, so no larger value is needed.
    let safe = locks(work, column, upward).try_fold(bounds.lower.clone(), |safe, (row, coefficient, upper)| {
        let value = turned(work.safe_value(row, column, coefficient, upper)?);
        let value = if integer { value.ceil().into() } else { value };
        bounds.upper.as_ref().is_none_or(|end| value < *end).then(|| safe.max(Some(value)))
    });
    if let Some(Some(safe)) = safe {
        let fixes = Some(&safe) == bounds.lower.as_ref();
        let is_short = safe.to_double().abs() < 1e9 && safe.denominator().bit_len() <= 40;
        if fixes || (is_short && (integer || work.bounds_continuous)) {
            return work.restrict(column, &turn(&Range { lower: None, upper: Some(safe) }));
        }
    }

    // If one row is all that stops the move, and stops it before the bound does, that row can be tight.
    let mut stops = locks(work, column, upward);
    let (false, Some((row, coefficient, upper)), None) = (integer, stops.next(), stops.next()) else { return Ok(()) };
    drop(stops);
    if work.rows[row].is_linear() && turn(&work.implied(row, column, coefficient)).lower >= bounds.lower {
        let sides = &work.rows[row].sides;
        let side = if upper { sides.upper.clone() } else { sides.lower.clone() };
        return work.set_sides(row, Range { lower: side.clone(), upper: side });
    }
    Ok(())
}

/// Whether the value of `column` that makes a side of the row tight is an integer at each feasible point.
pub fn is_whole_when_tight(work: &Work, row: usize, column: usize, coefficient: &Rational) -> bool {
    let row = &work.rows[row];
    let others = || row.entries.iter().filter(|entry| entry.0 != column);
    let mut numbers = row.sides.lower.iter().chain(&row.sides.upper).chain(others().map(|entry| &entry.1));
    !row.opaque
        && others().all(|entry| work.columns[entry.0].integer)
        && numbers.all(|number| (number / coefficient).is_int())
}

fn mark_integers(work: &mut Work, stop: &Stop, is_integer: impl Fn(&Work, usize) -> bool) -> Step {
    for column in (0..work.columns.len()).take_while(|_| !stop.is_due()) {
        if work.columns[column].is_movable() && !work.columns[column].integer && is_integer(work, column) {
            work.columns[column].integer = true;
            work.touch_rows_of(column);
            work.restrict(column, &Range::default())?;
        }
    }
    Ok(())
}

/// A column that an equation makes a whole combination of integers is an integer.
pub fn find_forced_integers(work: &mut Work, stop: &Stop) -> Step {
    mark_integers(work, stop, |work, column| {
        let mut equations = work.entries_of(column).filter(|entry| work.rows[entry.0].sides.as_point().is_some());
        equations.any(|(row, coefficient)| is_whole_when_tight(work, row, column, coefficient))
    })
}

/// With the other columns fixed, a column ranges over an interval. If its ends are integers, the
/// column can be rounded the way that does not raise the objective.
pub fn find_optimal_integers(work: &mut Work, stop: &Stop) -> Step {
    mark_integers(work, stop, |work, column| {
        let bounds = &work.columns[column].bounds;
        *bounds == bounds.integers()
            && work.entries_of(column).all(|(row, coefficient)| is_whole_when_tight(work, row, column, coefficient))
    })
}
