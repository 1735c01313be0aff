//! One thing that a point breaks.

use std::fmt;

use serde::Serialize;

use super::Quantity;

/// Whether a point is feasible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Feasibility {
    /// It is proved to be.
    Feasible,
    /// It is proved not to be.
    Infeasible,
    /// A value that is not a known rational is too near its limit to tell.
    Undecided,
}

/// What a model asks of a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Requirement {
    /// A constraint holds.
    Constraint,
    /// A variable is within its bounds.
    Bound,
    /// A variable is an integer.
    Integrality,
    /// A variable is 0 or within its range.
    Semicontinuous,
    /// The nonzero members of a special ordered set are few and adjacent.
    Sos,
    /// A constraint holds that a binary variable, once rounded, switches on.
    Indicator,
    /// Each subexpression of a constraint or of the objective is defined.
    Domain,
}

/// A requirement that a point misses, or may miss.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// What is missed.
    pub kind: Requirement,
    /// The constraint, variable or set; `objective` for the domain of that.
    pub name: String,
    /// Whether it is proved to be missed. If not, it is not proved to be met either.
    pub proved: bool,
    /// How far `value` is from `limit`; for a set, the least sum of sizes that must go to 0. A domain has none.
    pub amount: Option<Quantity>,
    /// The value of the variable, or of the constraint's body.
    pub value: Option<Quantity>,
    /// The side, bound or integer that `value` misses.
    pub limit: Option<Quantity>,
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { kind, name, proved, amount, value, limit } = self;
        let kind = match kind {
            Requirement::Constraint => "constraint",
            Requirement::Bound => "bound of",
            Requirement::Integrality => "integrality of",
            Requirement::Semicontinuous => "semi-continuity of",
            Requirement::Sos => "ordered set",
            Requirement::Indicator => "indicator constraint",
            Requirement::Domain if *proved => return write!(out, "{name} is undefined"),
            Requirement::Domain => return write!(out, "{name} may be undefined"),
        };
        write!(out, "{kind} {name}")?;
        match amount {
            Some(amount) if *proved => write!(out, " by {amount}")?,
            Some(amount) => write!(out, " perhaps, by {amount}")?,
            None => {}
        }
        match (value, limit) {
            (Some(value), Some(limit)) => write!(out, ": {value} against {limit}"),
            _ => Ok(()),
        }
    }
}
