//! A guess at which bounds and constraints a nearby feasible point meets with equality.

use crate::trusted::model::Equation;
use crate::trusted::number::{Rational, RationalExt};

#[derive(Clone)]
pub struct Guess {
    pub point: Vec<f64>,
    /// The exact value of each variable that may not move.
    pub held: Vec<Option<Rational>>,
    /// The constraints that are to hold with equality.
    pub active: Vec<Equation>,
}

impl Guess {
    pub fn hold(&mut self, variable: usize, value: Rational) {
        self.point[variable] = value.to_double();
        self.held[variable] = Some(value);
    }

    pub fn free(&self) -> Vec<bool> {
        self.held.iter().map(Option::is_none).collect()
    }
}

/// The natural size of a change in `value`.
pub fn size(value: f64) -> f64 {
    value.abs().max(1.0)
}
