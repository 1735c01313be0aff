//! Proofs that a linear problem has no finite optimum.

use crate::trusted::model::Problem;
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::ProvedPoint;
use crate::trusted::rules::exact::endless_slope;

/// `point + k·direction` is feasible for `k = 0, 1, 2, …`, and its objective falls by a fixed amount
/// with each `k`.
#[derive(Clone, Debug)]
pub struct UnboundednessProof {
    point: ProvedPoint,
    direction: Vec<Rational>,
}

impl UnboundednessProof {
    /// Checks, exactly, that `point` is feasible, that no bound or row ever stops `direction`, that it
    /// is integer on the integer columns, and that it lowers the objective.
    pub fn new(problem: &Problem, point: Vec<Rational>, direction: Vec<Rational>) -> Option<Self> {
        let point = ProvedPoint::of_linear(problem, point)?;
        let keeps_integers =
            direction.iter().zip(&problem.columns).all(|(step, column)| step.is_int() || !column.integer);
        (keeps_integers && endless_slope(&problem.exact, &direction)?.is_negative())
            .then_some(Self { point, direction })
    }

    pub fn point(&self) -> &ProvedPoint {
        &self.point
    }

    pub fn direction(&self) -> &[Rational] {
        &self.direction
    }
}
