//! Where the optimum is proved to lie, and how other answers compare with that.

use crate::search::{Coordinate, Hooks, Options, Outcome, SolveError, Status, solve};
use crate::trusted::model::{Model, Sense};
use crate::trusted::number::{Rational, RationalExt};

/// The product's default gap. An unsafe policy prunes within it, and is wrong only beyond it.
const GAP: f64 = 1e-6;
/// The reference may take this many times the nodes of a run.
const MORE_NODES: u64 = 10;

/// How far from `value` another may lie and still count as the same.
pub fn gap_at(value: f64) -> f64 {
    if value.is_finite() { GAP * value.abs().max(1.0) } else { 0.0 }
}

/// Whether `value` is less than `other` by more than the gap.
pub fn is_clearly_below(value: f64, other: f64) -> bool {
    value + gap_at(value).max(gap_at(other)) < other
}

/// Turns an objective value to the minimized sense, or back.
pub fn oriented(value: f64, sense: Sense) -> f64 {
    if sense == Sense::Maximize { 0.0 - value } else { value }
}

/// Bounds on the infimum of the minimized objective: both +∞ if infeasible, both −∞ if unbounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub least: f64,
    pub most: f64,
}

impl Span {
    pub fn point(value: f64) -> Self {
        Self { least: value, most: value }
    }

    pub fn of(outcome: &Outcome, sense: Sense) -> Self {
        match (outcome.status, sense) {
            (Status::Infeasible, _) => Self::point(f64::INFINITY),
            (Status::Unbounded, _) => Self::point(f64::NEG_INFINITY),
            (_, Sense::Minimize) => Self { least: outcome.lower, most: outcome.upper },
            (_, Sense::Maximize) => Self { least: -outcome.upper, most: -outcome.lower },
        }
    }

    /// The finite ends in the model's sense, the lower first.
    pub fn ends(self, sense: Sense) -> [Option<f64>; 2] {
        let ends = if sense == Sense::Maximize { [self.most, self.least] } else { [self.least, self.most] };
        ends.map(|end| end.is_finite().then(|| oriented(end, sense) + 0.0))
    }

    pub fn misses(self, other: Self) -> bool {
        self.most < other.least || other.most < self.least
    }

    pub fn clearly_misses(self, other: Self) -> bool {
        is_clearly_below(self.most, other.least) || is_clearly_below(other.most, self.least)
    }
}

pub fn is_settled(status: Status) -> bool {
    matches!(status, Status::Optimal | Status::Infeasible | Status::Unbounded)
}

/// What the product proves of a model with its defaults and an honest oracle.
pub struct Reference {
    pub status: Status,
    pub span: Span,
    pub point: Option<Vec<Coordinate>>,
}

impl Reference {
    /// A `known` minimum takes the place of the solver's bounds, which makes the comparison independent of it.
    pub fn new(model: &Model, known: Option<&Rational>, limits: &Options) -> Result<Self, SolveError> {
        let node_limit = limits.node_limit.map(|nodes| nodes.saturating_mul(MORE_NODES));
        let outcome = solve(model, &Options { node_limit, ..limits.clone() }, Hooks::default())?;
        let (status, span) = match known.map(|optimum| optimum.enclose().ends()) {
            Some((least, most)) => (Status::Optimal, Span { least, most }),
            None => (outcome.status, Span::of(&outcome, model.sense)),
        };
        Ok(Self { status, span, point: outcome.solution })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_contradiction_is_a_miss() {
        let [infeasible, unbounded, one] = [f64::INFINITY, f64::NEG_INFINITY, 1.0].map(Span::point);
        let no_point_yet = Span { least: 0.0, most: f64::INFINITY };
        assert!(infeasible.clearly_misses(one) && unbounded.clearly_misses(no_point_yet));
        assert!(!infeasible.misses(no_point_yet) && !infeasible.clearly_misses(infeasible));
        assert!(one.misses(Span::point(1.0 + 1e-9)) && !one.clearly_misses(Span::point(1.0 + 1e-9)));
        assert!(one.clearly_misses(Span::point(1.0 - 1e-5)));
    }
}
