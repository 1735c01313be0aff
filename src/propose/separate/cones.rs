//! Tangent planes of the second-order cones among the constraints. Term by term they are not convex.

use crate::propose::context::Demand;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::cone::Cone;

/// A slope this far below the largest is left out, since the oracle would drop it.
const NEGLIGIBLE: f64 = 1e-8;
/// The most that the coefficients of the two factors may differ, as a square root.
const MOST_RATIO: f64 = 1e3;

/// Each cone but those with a 0-1 factor, which get perspective cuts.
pub fn find(domain: &Domain) -> Vec<Cone> {
    let sides = (0..domain.problem().constraints).flat_map(|row| [(row, true), (row, false)]);
    let cones = sides.filter_map(|(row, upper)| Cone::of(domain, row, upper));
    cones.filter(|cone| !cone.factors().into_iter().any(|factor| Demand::is_two_valued(domain, factor))).collect()
}

/// A plane of `cone` that cuts off `point`.
pub fn separate(cone: &Cone, point: &[f64]) -> Option<Fact> {
    let squares = cone.squares().iter().map(|&(x, weight)| weight * point[x] * point[x]);
    let (length, [u, v]) =
        ((cone.constant() + squares.sum::<f64>()).sqrt(), cone.factors().map(|at| point[at].max(0.0)));
    let enough = 1e-8 * (1.0 + length);
    if length - (cone.scale() * u * v).sqrt() <= enough {
        return None;
    }
    let mut slopes: Vec<f64> = cone.squares().iter().map(|&(x, weight)| weight * point[x] / length).collect();
    let largest = slopes.iter().fold(0.0, |most, slope| slope.abs().max(most));
    slopes.iter_mut().filter(|slope| slope.abs() < NEGLIGIBLE * largest).for_each(|slope| *slope = 0.0);
    // The plane touches where `u` and `v` have both grown by as much, which they can even from zero.
    let sum = ((u - v).powi(2) + 4.0 * length * length / cone.scale()).sqrt();
    let ratio = ((sum - u + v) / (sum + u - v)).sqrt().clamp(MOST_RATIO.recip(), MOST_RATIO);
    cone.plane(&slopes, cone.constant() / length, ratio).filter(|plane| plane.row().violation(point) > enough)
}
