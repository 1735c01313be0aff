//! The rules minimize. This is the way back to the model's own sense.

use crate::trusted::model::Sense;
use crate::trusted::number::Rational;

/// A value or a multiplier of the minimized objective as one of the stated objective, or the reverse.
pub fn in_sense(sense: Sense, number: &Rational) -> Rational {
    if sense == Sense::Maximize { -number } else { number.clone() }
}

/// `(lower, upper)` around the stated objective wherever the minimized one is at least `least`.
pub fn bounds_in_sense(sense: Sense, least: f64) -> (f64, f64) {
    let least = if least.is_finite() { least } else { f64::NEG_INFINITY };
    // Adding zero turns −0 into 0.
    match sense {
        Sense::Minimize => (least + 0.0, f64::INFINITY),
        Sense::Maximize => (f64::NEG_INFINITY, 0.0 - least),
    }
}
