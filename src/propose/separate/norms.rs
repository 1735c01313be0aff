//! Tangent planes of a Euclidean norm. Term by term it is a concave root of a sum, but as a whole it is convex.

use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::envelope::{Norm, under_norm};

/// A slope this far below the largest is left out, since the oracle would drop it.
const NEGLIGIBLE: f64 = 1e-8;

/// The plane that touches the norm in `column` at `point`, if that column is a norm.
pub fn tangent(domain: &Domain, column: usize, point: &[f64]) -> Option<Fact> {
    let Norm { parts, constant, .. } = Norm::of(domain.problem(), column)?;
    let squares = parts.iter().map(|&(x, weight)| weight.lo() * point[x] * point[x]);
    let length = (constant.lo() + squares.sum::<f64>()).sqrt();
    let mut slopes: Vec<f64> = parts.iter().map(|&(x, weight)| weight.lo() * point[x] / length).collect();
    let largest = slopes.iter().fold(0.0, |most, slope| slope.abs().max(most));
    slopes.iter_mut().filter(|slope| slope.abs() < NEGLIGIBLE * largest).for_each(|slope| *slope = 0.0);
    under_norm(domain, column, &slopes, constant.lo() / length)
}
