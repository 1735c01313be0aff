//! Reductions that look at one row. Each keeps every feasible point.

use dashu_base::{BitTest, Gcd, UnsignedAbs};

use super::activity::extremes;
use super::work::Work;
use super::{Infeasible, Step};
use crate::trusted::model::Range;
use crate::trusted::number::{Natural, Rational, RationalExt, exact};
use crate::trusted::run::Stop;

/// A new bound larger than this would harm the LP more than it helps.
const LARGEST_NEW_BOUND: f64 = 1e9;
/// A row is scaled to integers only if they stay below this.
const LARGEST_SCALED: f64 = 1e6;

pub fn simplify(work: &mut Work, stop: &Stop) -> Step {
    for row in work.changed_rows.take().into_iter().take_while(|_| !stop.is_due()) {
        if work.rows[row].is_linear() {
            work.sweep(row);
            simplify_row(work, row)?;
        }
    }
    Ok(())
}

/// From now on, rows bound continuous columns too. In a nonlinear model that is left to the search.
pub fn bound_continuous_columns(work: &mut Work, _: &Stop) -> Step {
    let has_continuous = work.columns.iter().any(|column| column.is_open() && !column.integer);
    if !work.bounds_continuous && has_continuous && work.model.is_linear() {
        work.bounds_continuous = true;
        (0..work.rows.len()).for_each(|row| work.changed_rows.push(row));
    }
    Ok(())
}

fn simplify_row(work: &mut Work, row: usize) -> Step {
    if let [(column, coefficient)] = &work.rows[row].entries[..] {
        let (column, range) = (*column, work.rows[row].sides.scaled(&(Rational::ONE / coefficient)));
        work.drop_row(row);
        return work.restrict(column, &range);
    }
    scale_to_integers(work, row)?;
    let (activity, mut sides) = (work.activity(row), work.rows[row].sides.clone());
    let reach = Range { lower: activity.least.total().cloned(), upper: activity.most.total().cloned() };
    if reach.intersect(&sides).is_empty() {
        return Err(Infeasible);
    }
    let forced = [(&reach.lower, &sides.upper), (&reach.upper, &sides.lower)].map(|(a, b)| a.is_some() && a == b);
    if let Some(end) = forced.iter().position(|is_forced| *is_forced) {
        for (column, coefficient) in work.rows[row].entries.clone() {
            let value = extremes(&coefficient, &work.columns[column].bounds)[end].clone();
            work.restrict(column, &Range { lower: value.clone(), upper: value })?;
        }
        work.drop_row(row);
        return Ok(());
    }
    sides.lower.take_if(|side| reach.lower.as_ref().is_some_and(|least| least >= side));
    sides.upper.take_if(|side| reach.upper.as_ref().is_some_and(|most| most <= side));
    if sides == Range::default() {
        work.drop_row(row);
        return Ok(());
    }
    // A 0-1 column can be pushed only once a side that locks it is gone.
    let lost_side = sides != work.rows[row].sides;
    let affected = work.rows[row].entries.iter().filter(|entry| lost_side || !work.columns[entry.0].is_binary());
    affected.for_each(|entry| work.changed_columns.push(entry.0));
    work.set_sides(row, sides)?;
    tighten_coefficients(work, row, &reach);
    tighten_bounds(work, row)
}

/// The largest number of which each of `values` is a whole multiple, unless it is very fine.
pub fn common_unit<'a>(values: impl Iterator<Item = &'a Rational>) -> Option<Rational> {
    let (mut top, mut bottom) = (Natural::ZERO, Natural::ONE);
    for value in values.filter(|value| !value.is_zero()) {
        if !top.is_one() {
            top = top.gcd(value.numerator().unsigned_abs());
        }
        if !value.is_int() {
            bottom = &bottom / (&bottom).gcd(value.denominator()) * value.denominator();
        }
        if bottom.bit_len() > 128 {
            return None;
        }
    }
    (!top.is_zero()).then(|| Rational::from_parts(top.into(), bottom))
}

/// A row of integer columns takes only multiples of its coefficients' common unit.
fn scale_to_integers(work: &mut Work, row: usize) -> Step {
    let entries = &work.rows[row].entries;
    let all_integer = entries.iter().all(|entry| work.columns[entry.0].integer);
    let Some(unit) = all_integer.then(|| common_unit(entries.iter().map(|entry| &entry.1))).flatten() else {
        return Ok(());
    };
    let scale = Rational::ONE / &unit;
    let sides = work.rows[row].sides.scaled(&scale).integers();
    if unit.is_one() || entries.iter().any(|entry| (entry.1.to_double() * scale.to_double()).abs() > LARGEST_SCALED) {
        return work.set_sides(row, sides.scaled(&unit));
    }
    work.rows[row].entries.iter_mut().for_each(|entry| entry.1 *= &scale);
    work.touch(row);
    work.set_sides(row, sides)
}

/// If `aᵀx ≤ b` can be exceeded by at most `e`, it holds once an integer column with `|aⱼ| ≥ e` leaves
/// its worst bound. That stays so with `e` in place of `|aⱼ|`, and the row is the same at that bound.
fn tighten_coefficients(work: &mut Work, row: usize, reach: &Range) {
    let Work { rows, columns, .. } = work;
    let (excess, worst) = match (&rows[row].sides, reach) {
        (Range { lower: None, upper: Some(side) }, Range { upper: Some(most), .. }) => (most - side, 1),
        (Range { lower: Some(side), upper: None }, Range { lower: Some(least), .. }) => (side - least, 0),
        _ => return,
    };
    let (negated, mut shift, mut changed) = (-&excess, Rational::ZERO, false);
    for (column, coefficient) in rows[row].entries.iter_mut().filter(|entry| columns[entry.0].integer) {
        let smaller = match &*coefficient {
            large if *large > excess => &excess,
            large if *large < negated => &negated,
            _ => continue,
        };
        if let Some(bound) = extremes(coefficient, &columns[*column].bounds)[worst] {
            shift += (smaller - &*coefficient) * bound;
            (*coefficient, changed) = (smaller.clone(), true);
        }
    }
    if changed {
        rows[row].sides = rows[row].sides.shifted(&shift);
        work.touch(row);
    }
}

fn tighten_bounds(work: &mut Work, row: usize) -> Step {
    let (activity, sides) = (work.activity(row), &work.rows[row].sides);
    let room = |side: &Option<Rational>, end: Option<&Rational>| match side {
        Some(side) => end.map_or(0.0, |end| (side - end).to_double().abs()),
        None => f64::INFINITY,
    };
    let slack = room(&sides.upper, activity.least.total()).min(room(&sides.lower, activity.most.total()));
    let mut narrowed = Vec::new();
    for (column, coefficient) in &work.rows[row].entries {
        if work.columns[*column].is_binary() && coefficient.to_double().abs() <= slack {
            continue;
        }
        let (whole, integer) = (work.columns[*column].bounds.enclose(), work.columns[*column].integer);
        if coefficient.to_double().abs() * whole.width() <= slack || !(integer || work.bounds_continuous) {
            continue;
        }
        let Range { lower, upper } = work.implied(row, *column, coefficient);
        let least_gain = if integer || !whole.is_bounded() { 0.0 } else { 0.05 * whole.width() };
        let is_useful = |end: &Rational, gain: fn(f64, (f64, f64)) -> f64| {
            end.to_double().abs() < LARGEST_NEW_BOUND && gain(end.to_double(), whole.ends()) > least_gain
        };
        let lower = lower.filter(|end| is_useful(end, |end, whole| end - whole.0));
        let upper = upper.filter(|end| is_useful(end, |end, whole| whole.1 - end));
        if lower.is_some() || upper.is_some() {
            narrowed.push((
                *column,
                Range { lower: lower.and_then(shortened), upper: upper.and_then(|end| Some(-shortened(-end)?)) },
            ));
        }
    }
    narrowed.into_iter().try_for_each(|(column, range)| work.restrict(column, &range))
}

/// A number at most `value`, and near it, that has few digits.
fn shortened(value: Rational) -> Option<Rational> {
    if value.denominator().bit_len() <= 40 {
        return Some(value);
    }
    exact((value.enclose().lo() * 1024.0).floor() / 1024.0)
}
