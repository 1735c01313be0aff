//! Points that are proved feasible.

use crate::trusted::model::{Equation, Model, Origin, PointClaim, Problem, Refusal, Value, verify_point};
use crate::trusted::number::{Interval, Rational, RationalExt};
use crate::trusted::run::{Stop, profile};

/// A feasible point of the problem lies in `enclosure`, and agrees with each exact coordinate.
#[derive(Clone, Debug)]
pub struct ProvedPoint {
    enclosure: Vec<Interval>,
    exact: Vec<Option<Rational>>,
    objective: Interval,
    exact_objective: Option<Rational>,
    equations: Vec<Equation>,
    origin: Origin,
}

impl ProvedPoint {
    /// The point of a claim that [`verify_point`] accepts. `problem` is `Problem::new(model)`.
    pub fn from_claim(model: &Model, problem: &Problem, claim: PointClaim, stop: &Stop) -> Result<Self, Refusal> {
        let objective = verify_point(model, problem, &claim, stop)?;
        Ok(Self {
            enclosure: claim.values.iter().map(Value::enclose).collect(),
            exact: claim.values.iter().map(|value| value.exact().cloned()).collect(),
            objective: objective.enclosure,
            exact_objective: objective.exact,
            equations: claim.equations,
            origin: problem.origin(),
        })
    }

    /// A claim from which the point can be proved again.
    pub fn claim(&self) -> PointClaim {
        let value =
            |(exact, range): (&Option<Rational>, &Interval)| exact.clone().map_or(Value::Within(*range), Value::Exact);
        PointClaim {
            values: self.exact.iter().zip(&self.enclosure).map(value).collect(),
            equations: self.equations.clone(),
        }
    }

    /// Checks `point` against every bound, integrality condition and row of a linear problem, exactly.
    pub fn of_linear(problem: &Problem, point: Vec<Rational>) -> Option<Self> {
        let _step = profile::step("prove point");
        let is_integral = point.iter().zip(&problem.columns).all(|(value, column)| value.is_int() || !column.integer);
        if !(problem.is_linear() && is_integral) {
            return None;
        }
        let value = super::exact::feasible_objective(&problem.exact, &point)?;
        Some(Self {
            enclosure: point.iter().map(RationalExt::enclose).collect(),
            exact: point.into_iter().map(Some).collect(),
            objective: value.enclose(),
            exact_objective: Some(value),
            equations: Vec::new(),
            origin: problem.origin(),
        })
    }

    /// The problem that it was proved for.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// An interval for each variable.
    pub fn enclosure(&self) -> &[Interval] {
        &self.enclosure
    }

    /// Each variable's value, where it is a known rational.
    pub fn exact(&self) -> &[Option<Rational>] {
        &self.exact
    }

    /// Contains the point's objective, in the problem's minimized sense.
    pub fn objective(&self) -> Interval {
        self.objective
    }

    /// That objective, if it is a known rational.
    pub fn exact_objective(&self) -> Option<&Rational> {
        self.exact_objective.as_ref()
    }
}
