//! Either-or conditions: semi-continuous variables, special ordered sets and indicator rows.

use super::{Constraint, Model, Range};
use crate::number::Rational;

/// How many members of a special ordered set may be nonzero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SosKind {
    /// At most one.
    One,
    /// At most two, and those adjacent.
    Two,
}

/// What a feasible point must meet besides the bounds and the constraints.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    /// The variable is 0 or lies in `range`. Its own bounds hold both.
    Semicontinuous { variable: usize, range: Range },
    /// Distinct variables with their weights, in order of weight.
    Sos { name: String, kind: SosKind, members: Vec<(usize, Rational)> },
    /// The constraint holds if the binary variable `switch` equals `when`.
    Indicator { switch: usize, when: bool, constraint: Constraint },
}

impl Range {
    /// `[0, 1]`.
    pub fn unit() -> Self {
        Self { lower: Some(Rational::ZERO), upper: Some(Rational::ONE) }
    }
}

impl Model {
    /// Lets `variable` be 0 as well as within its present bounds.
    pub(crate) fn make_semicontinuous(&mut self, variable: usize) {
        let bounds = &mut self.variables[variable].bounds;
        if !bounds.contains(&Rational::ZERO) {
            let range = bounds.clone();
            bounds.lower = bounds.lower.take().map(|end| end.min(Rational::ZERO));
            bounds.upper = bounds.upper.take().map(|end| end.max(Rational::ZERO));
            self.conditions.push(Condition::Semicontinuous { variable, range });
        }
    }
}
