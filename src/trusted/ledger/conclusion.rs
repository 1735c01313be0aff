//! From the books of a search to what the user is told.

use super::incumbent::Incumbent;
use super::tree::Summary;
use super::{Coordinate, Outcome};
use crate::trusted::model::{Model, Sense};
use crate::trusted::number::text::spell_exactly;
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::{CertifiedBound, Divergence, Path, ProvedPoint};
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
    if let Some(proof) = incumbent.divergence() {
        let (lower, upper, _) = user_bounds(model.sense, incumbent, &CertifiedBound::NONE);
        let (solution, notes) = (best.map(|point| coordinates(model, &point)), vec![describe_curve(model, proof)]);
        return Outcome { lower, upper, solution, notes, nodes: summary.nodes, ..Outcome::new(Status::Unbounded) };
    }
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

/// The variables that move along a curve, and then the others, as far as there is room.
fn describe_curve(model: &Model, proof: &Divergence) -> String {
    const MOST_NAMED: usize = 8;
    let own = &model.variables[..model.variables.len() - model.authoring.added_variables];
    let mut paths: Vec<_> = own.iter().zip(proof.paths()).collect();
    paths.sort_by_key(|(_, path)| path.step.is_zero());
    let mut parts: Vec<_> =
        paths.iter().take(MOST_NAMED).map(|(x, path)| format!("{} = {}", x.name, spell(path))).collect();
    parts.extend((paths.len() > MOST_NAMED).then(|| "and so on".to_owned()));
    format!("the objective improves without end as s grows, along the feasible points {}", parts.join(", "))
}

fn spell(Path { base, step, power }: &Path) -> String {
    let power_of_s = if power.unsigned_abs() == 1 { "s".to_owned() } else { format!("s^{}", power.unsigned_abs()) };
    let size = spell_exactly(&step.magnitude());
    let term = match *power {
        _ if step.is_zero() => return spell_exactly(base),
        0 => return spell_exactly(&(base + step)),
        ..0 => format!("{size}/{power_of_s}"),
        _ if step.magnitude().is_one() => power_of_s,
        _ => format!("{size}*{power_of_s}"),
    };
    match (base.is_zero(), step.is_negative()) {
        (true, false) => term,
        (true, true) => format!("-{term}"),
        (false, is_negative) => format!("{} {} {term}", spell_exactly(base), if is_negative { '-' } else { '+' }),
    }
}
