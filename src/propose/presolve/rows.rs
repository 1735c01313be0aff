//! Visits each row that changed, and picks the scalings and the new bounds that are worth having.

use dashu_base::BitTest;

use super::presolver::Presolver;
use crate::trusted::model::Range;
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::rules::reduction::{Step, WorkingModel};
use crate::trusted::run::Stop;

/// A new bound larger than this would harm the LP more than it helps.
pub const LARGEST_NEW_BOUND: f64 = 1e9;
/// The same for one whose denominator has more bits than this.
pub const MOST_DENOMINATOR_BITS: usize = 40;
/// A row is scaled to integers only if they stay below this.
const LARGEST_SCALED: f64 = 1e6;
/// A continuous column gets a new bound only if that cuts off this share of its range.
const LEAST_GAIN: f64 = 0.05;

pub fn simplify(presolver: &mut Presolver, stop: &Stop) -> Step {
    for row in presolver.agenda().rows.take().into_iter().take_while(|_| !stop.is_due()) {
        if presolver.model.rows()[row].is_linear() {
            presolver.model.sweep(row);
            simplify_row(presolver, row)?;
        }
    }
    Ok(())
}

/// From now on, rows bound continuous columns too.
pub fn bound_continuous_columns(presolver: &mut Presolver, _: &Stop) -> Step {
    let has_continuous = presolver.model.columns().iter().any(|column| column.is_open() && !column.integer);
    if !presolver.bounds_continuous && has_continuous {
        presolver.bounds_continuous = true;
        for row in 0..presolver.model.rows().len() {
            presolver.agenda().rows.push(row);
        }
    }
    Ok(())
}

fn simplify_row(presolver: &mut Presolver, row: usize) -> Step {
    let model = &mut presolver.model;
    if model.rows()[row].entries.len() == 1 {
        return model.replace_singleton(row);
    }
    scale_to_integers(model, row)?;
    let before = model.revision();
    model.compare_with_activity(row)?;
    if !model.rows()[row].alive {
        return Ok(());
    }
    let lost_side = model.revision() > before;
    revisit_columns(presolver, row, lost_side);
    presolver.model.tighten_coefficients(row);
    let bounds = useful_bounds(presolver, row);
    presolver.model.tighten_bounds(row, bounds)
}

fn scale_to_integers(model: &mut WorkingModel, row: usize) -> Step {
    let Some(unit) = model.round_sides(row)?.filter(|unit| !unit.is_one()) else { return Ok(()) };
    let factor = Rational::ONE / unit;
    let scale = factor.to_double();
    let grows_large = |(_, coefficient): &(usize, Rational)| (coefficient.to_double() * scale).abs() > LARGEST_SCALED;
    if !model.rows()[row].entries.iter().any(grows_large) {
        model.scale_row(row, &factor);
    }
    Ok(())
}

/// A changed row may let its columns be pushed further; a 0-1 column, only once a side that locks it is gone.
fn revisit_columns(presolver: &mut Presolver, row: usize, lost_side: bool) {
    for at in 0..presolver.model.rows()[row].entries.len() {
        let column = presolver.model.rows()[row].entries[at].0;
        if lost_side || !presolver.model.columns()[column].is_binary() {
            presolver.agenda().columns.push(column);
        }
    }
}

/// About how far a term can move from its best bound before the row breaks.
fn slack(model: &WorkingModel, row: usize) -> f64 {
    let (activity, sides) = (model.activity(row), &model.rows()[row].sides);
    let room = |side: &Option<Rational>, end: Option<&Rational>| match side {
        Some(side) => end.map_or(0.0, |end| (side - end).to_double().abs()),
        None => f64::INFINITY,
    };
    room(&sides.upper, activity.least()).min(room(&sides.lower, activity.most()))
}

/// The bounds that the row implies, as far as they are short numbers and gain enough.
fn useful_bounds(presolver: &Presolver, row: usize) -> Vec<(usize, Range)> {
    let model = &presolver.model;
    let slack = slack(model, row);
    let mut useful = Vec::new();
    for (column, coefficient) in &model.rows()[row].entries {
        let (held, size) = (&model.columns()[*column], coefficient.to_double().abs());
        if !(held.integer || presolver.bounds_continuous) || (held.is_binary() && size <= slack) {
            continue;
        }
        let present = held.bounds.enclose();
        if size * present.width() <= slack {
            continue;
        }
        let least_gain = if held.integer || !present.is_bounded() { 0.0 } else { LEAST_GAIN * present.width() };
        let is_useful = |end: &Rational, gain: f64| end.to_double().abs() < LARGEST_NEW_BOUND && gain > least_gain;
        let Range { lower, upper } = model.implied_range(row, *column);
        let lower = lower.filter(|end| is_useful(end, end.to_double() - present.lo()));
        let upper = upper.filter(|end| is_useful(end, present.hi() - end.to_double()));
        if lower.is_some() || upper.is_some() {
            let upper = upper.and_then(|end| Some(-shortened(-end)?));
            useful.push((*column, Range { lower: lower.and_then(shortened), upper }));
        }
    }
    useful
}

/// A number at most `value`, and near it, that has few digits.
fn shortened(value: Rational) -> Option<Rational> {
    if value.denominator().bit_len() <= MOST_DENOMINATOR_BITS {
        return Some(value);
    }
    exact((value.enclose().lo() * 1024.0).floor() / 1024.0)
}
