//! From the books of a search to what the user is told.

use super::incumbent::Incumbent;
use super::shared::Shared;
use super::{Coordinate, Outcome, Status};
use crate::trusted::model::{Model, Sense};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::{CertifiedBound, ProvedPoint};

/// `lower ≤ optimum ≤ upper` in the user's sense, and the optimum itself if it is known, given a
/// `bound` on every feasible point.
pub fn user_bounds(sense: Sense, incumbent: &Incumbent, bound: &CertifiedBound) -> (f64, f64, Option<Rational>) {
    let (best, sharpened) = (incumbent.best(), incumbent.sharpen(bound));
    let objective = best.as_ref().map(|point| point.objective());
    let exact = best.as_ref().and_then(|point| point.exact_objective());
    let exact = exact.filter(|value| sharpened.as_ref().map_or(bound.value() > 0.0, |least| least >= *value));
    // Reductions may have dropped the best point itself, so it caps the lower bound too.
    let lower = sharpened.as_ref().map_or(bound.value(), |least| least.enclose().lo());
    let lower = objective.map_or(lower, |objective| lower.min(objective.lo()));
    let upper = objective.map_or(f64::INFINITY, |objective| objective.hi());
    match sense {
        Sense::Minimize => (lower, upper, exact.cloned()),
        Sense::Maximize => (0.0 - upper, 0.0 - lower, exact.map(|value| -value)),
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

pub fn conclude(shared: &Shared) -> Outcome {
    let (summary, best, model) = (shared.tree.summary(), shared.incumbent.best(), shared.instance.model);
    // A bound is capped by any cutoff that it assumed, so +∞ means that none was.
    if summary.bound.value() == f64::INFINITY && best.is_none() {
        return Outcome { nodes: summary.nodes, ..Outcome::new(Status::Infeasible) };
    }
    let (lower, upper, exact) = user_bounds(model.sense, &shared.incumbent, &summary.bound);
    let gap = shared.incumbent.gap();
    let status = match () {
        () if exact.is_some() || (!gap.is_zero() && gap.is_closed(lower, upper)) => Status::Optimal,
        () if summary.open > 0 && shared.met_limit() => Status::Limit,
        () => Status::Unresolved,
    };
    let obstacle = summary
        .obstacle
        .map_or_else(|| "the gap asked for is finer than doubles can show".to_owned(), |parked| parked.0);
    Outcome {
        lower,
        upper,
        exact,
        solution: best.map(|point| coordinates(model, &point)),
        notes: if status == Status::Unresolved { vec![obstacle] } else { Vec::new() },
        nodes: summary.nodes,
        ..Outcome::new(status)
    }
}
