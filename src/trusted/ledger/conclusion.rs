//! From the books of a search to what the user is told.

use super::incumbent::Incumbent;
use super::tree::Summary;
use super::{Coordinate, Outcome};
use crate::trusted::model::{Model, Sense};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::{CertifiedBound, ProvedPoint};
use crate::trusted::run::Status;

/// `lower ≤ optimum ≤ upper` in the user's sense, and the optimum itself if it is known, given a
/// `bound` on every feasible point.
pub fn user_bounds(sense: Sense, incumbent: &Incumbent, bound: &CertifiedBound) -> (f64, f64, Option<Rational>) {
    let (best, sharpened) = (incumbent.best(), incumbent.sharpen(bound));
    // An infinite bound has no sharpened value.
    let mut lower = sharpened.as_ref().map_or(bound.value(), |least| least.enclose().lo());
    let (mut upper, mut optimum) = (f64::INFINITY, None);
    if let Some(point) = &best {
        // Reductions may have dropped the best point itself, so it caps the lower bound too.
        lower = lower.min(point.objective().lo());
        upper = point.objective().hi();
        let is_reached = |value: &&Rational| match &sharpened {
            Some(least) => least >= *value,
            None => bound.value() == f64::INFINITY,
        };
        optimum = point.exact_objective().filter(is_reached);
    }
    match sense {
        Sense::Minimize => (lower, upper, optimum.cloned()),
        // Unlike a negation, a difference never gives −0.
        Sense::Maximize => (0.0 - upper, 0.0 - lower, optimum.map(|value| -value)),
    }
}

pub fn coordinates(model: &Model, point: &ProvedPoint) -> Vec<Coordinate> {
    let values = model.variables.iter().zip(point.enclosure()).zip(point.exact());
    values
        .map(|((variable, range), exact)| Coordinate {
            name: variable.name.clone(),
            value: range.clamp(exact.as_ref().map_or(range.mid(), RationalExt::to_double)),
            exact: exact.clone(),
            lower: range.lo(),
            upper: range.hi(),
        })
        .collect()
}

/// The outcome of a search of `model` whose tree ended as `summary` says.
pub fn conclude(model: &Model, incumbent: &Incumbent, summary: Summary, met_limit: bool) -> Outcome {
    let best = incumbent.best();
    // A bound is capped by any cutoff that it assumed, so +∞ means that none was.
    if summary.bound.value() == f64::INFINITY && best.is_none() {
        return Outcome { nodes: summary.nodes, ..Outcome::new(Status::Infeasible) };
    }
    let (lower, upper, exact) = user_bounds(model.sense, incumbent, &summary.bound);
    let gap = incumbent.gap();
    let (status, notes) = if exact.is_some() || (!gap.is_zero() && gap.is_closed(lower, upper)) {
        (Status::Optimal, Vec::new())
    } else if summary.open > 0 && met_limit {
        (Status::Limit, Vec::new())
    } else {
        let obstacle = summary.obstacle.map(|(why, _)| why);
        (
            Status::Unresolved,
            vec![obstacle.unwrap_or_else(|| "the gap asked for is finer than doubles can show".into())],
        )
    };
    let solution = best.map(|point| coordinates(model, &point));
    Outcome { lower, upper, exact, solution, notes, nodes: summary.nodes, ..Outcome::new(status) }
}
