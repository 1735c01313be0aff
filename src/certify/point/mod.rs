//! Points that are proved feasible.

use crate::model::Problem;
use crate::number::{Interval, Rational, RationalExt};
use crate::run::profile;

/// A feasible point of the problem lies in `enclosure`, and agrees with each exact coordinate.
#[derive(Clone, Debug)]
pub struct ProvedPoint {
    enclosure: Vec<Interval>,
    exact: Vec<Option<Rational>>,
    objective: Interval,
    exact_objective: Option<Rational>,
}

impl ProvedPoint {
    /// Checks `point` against every bound, integrality condition and row of a linear problem, exactly.
    pub fn of_linear(problem: &Problem, point: Vec<Rational>) -> Option<Self> {
        let _step = profile::step("prove point");
        let is_integral = point.iter().zip(&problem.columns).all(|(value, column)| value.is_int() || !column.integer);
        if !(problem.is_linear() && is_integral) {
            return None;
        }
        let value = crate::exact::feasible_objective(&problem.exact, &point)?;
        Some(Self {
            enclosure: point.iter().map(RationalExt::enclose).collect(),
            exact: point.into_iter().map(Some).collect(),
            objective: value.enclose(),
            exact_objective: Some(value),
        })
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
