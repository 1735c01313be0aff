//! What a solve proved.

use crate::trusted::number::Rational;
use crate::trusted::rules::reduction::Infeasible;
use crate::trusted::run::Status;
use crate::trusted::run::profile::StepTime;

/// One variable of a point that is proved feasible.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coordinate {
    /// The variable's name.
    pub name: String,
    /// A double in `[lower, upper]`.
    pub value: f64,
    /// The coordinate itself, where it is a known rational: always, for a linear model.
    pub exact: Option<Rational>,
    /// The coordinate is at least this.
    pub lower: f64,
    /// The coordinate is at most this.
    pub upper: f64,
}

/// The result of a solve. Whatever the status and the sense, `lower ≤ optimum ≤ upper`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// How the solve ended.
    pub status: Status,
    /// A lower bound on the optimum; −∞ if there is none, or if the model is infeasible.
    pub lower: f64,
    /// An upper bound on the optimum; +∞ if there is none, or if the model is infeasible.
    pub upper: f64,
    /// The optimum, if it is known exactly.
    pub exact: Option<Rational>,
    /// The best point proved feasible, with the variables in the model's order.
    pub solution: Option<Vec<Coordinate>>,
    /// For an LP solved exactly: the rate at which the optimum moves with each constraint's side.
    pub duals: Option<Vec<(String, Rational)>>,
    /// For an LP solved exactly: each variable's cost less its column weighted by the duals.
    pub reduced_costs: Option<Vec<(String, Rational)>>,
    /// For an infeasible LP: constraints and bounds that no point meets together.
    pub conflict: Option<Vec<Conflicting>>,
    /// For an unbounded linear model: a direction from `solution` that improves without end.
    pub ray: Option<Vec<(String, Rational)>>,
    /// By how much each constraint may be missed, if [`Options::tolerance`](crate::Options::tolerance) was positive.
    /// All else is then about that loosened model, whose dual bound holds for the model as written too.
    pub tolerance: Option<Rational>,
    /// For a point of a loosened model: it misses no constraint as written by more than this, which is rounded up.
    pub violation: Option<f64>,
    /// What a person should know besides: what is in the way, or that the model was relaxed.
    pub notes: Vec<String>,
    /// Nodes done.
    pub nodes: u64,
    /// The time that the solve took.
    pub seconds: f64,
    /// The time of each step, if [`Options::stats`](crate::Options::stats) was set.
    pub stats: Vec<StepTime>,
}

/// One member of a Farkas proof: the members, weighted and summed, say that 0 ≥ a positive number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflicting {
    /// The name of the constraint or variable.
    pub name: String,
    /// Whether it is a bound of a variable.
    pub is_bound: bool,
    /// Its weight: positive for the lower side, negative for the upper side.
    pub multiplier: Rational,
}

impl Outcome {
    /// A stop at a limit, with nothing proved.
    #[cfg(feature = "solver")]
    pub(crate) fn at_limit() -> Self {
        Self::new(Status::Limit)
    }

    /// A result with no bounds and no point.
    pub(super) fn new(status: Status) -> Self {
        Self {
            status,
            lower: f64::NEG_INFINITY,
            upper: f64::INFINITY,
            exact: None,
            solution: None,
            duals: None,
            reduced_costs: None,
            conflict: None,
            ray: None,
            tolerance: None,
            violation: None,
            notes: Vec::new(),
            nodes: 0,
            seconds: 0.0,
            stats: Vec::new(),
        }
    }
}

impl From<Infeasible> for Outcome {
    fn from(_: Infeasible) -> Self {
        Self::new(Status::Infeasible)
    }
}
