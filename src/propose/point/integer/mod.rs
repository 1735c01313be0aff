//! Candidates for the integer variables.

mod dive;
mod neighbourhood;
mod rounding;

pub use dive::{Dive, Preference};
pub use neighbourhood::{around_point, between_points};
pub use rounding::Locks;

/// An oracle's value this close to an integer is worth trying as one. Nothing is proved by it.
pub const NEARLY_INTEGER: f64 = 1e-6;

pub fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() > NEARLY_INTEGER
}
