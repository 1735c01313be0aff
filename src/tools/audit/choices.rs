//! The discrete choices that an answer means: its integers, and what its either-or conditions switch off.

use crate::trusted::model::{Condition, Model, Variable};
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::rules::audit::largest_window;

pub fn with_whole_integers(model: &Model, values: &[Rational]) -> Vec<Rational> {
    let whole = |(variable, value): (&Variable, &Rational)| match variable.integer {
        true => variable.bounds.integers().nearest(&value.round().into()),
        false => value.clone(),
    };
    model.variables.iter().zip(values).map(whole).collect()
}

/// A point of [`Model::lowered`] near `values`, within its bounds and with whole integers.
pub fn settled(model: &Model, values: &[Rational]) -> Vec<Rational> {
    let mut point = with_whole_integers(model, values);
    for (variable, value) in model.variables.iter().zip(&mut point) {
        *value = variable.bounds.nearest(value);
    }
    for condition in &model.conditions {
        match condition {
            Condition::Semicontinuous { variable, range } => {
                let range = if model.variables[*variable].integer { &range.integers() } else { range };
                let value = &mut point[*variable];
                *value = if range.is_nearer_than_zero(value) { range.nearest(value) } else { Rational::ZERO };
            }
            Condition::Sos { kind, members, .. } => {
                let window = largest_window(*kind, members, &point);
                for (variable, _) in members[..window.start].iter().chain(&members[window.end..]) {
                    point[*variable] = Rational::ZERO;
                }
            }
            Condition::Indicator { .. } => {}
        }
    }
    let mut is_nonzero: Vec<bool> = point.iter().map(|value| !value.is_zero()).collect();
    model.append_switches(&mut is_nonzero, [false, true]);
    point.extend(is_nonzero[values.len()..].iter().map(|on| Rational::from(u8::from(*on))));
    // A floor or a step takes its upper value at a jump.
    let jumps = model.jump_values(&Vec::from_iter(point.iter().map(RationalExt::enclose)));
    point.extend(jumps.into_iter().map(|value| exact(value.hi()).unwrap_or_default()));
    point
}
