//! What a solve proved.

use serde::{Deserialize, Serialize};

use super::{Coordinate, Minimizer};
use crate::trusted::number::{Rational, Replacement, describe_replacements};
use crate::trusted::rules::reduction::Infeasible;
use crate::trusted::run::Status;
use crate::trusted::run::profile::StepTime;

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
    /// Constraints and bounds that no point meets together: for an infeasible LP, and for any infeasible model if
    /// [`Options::explain`](crate::Options::explain) was set.
    pub conflict: Option<Vec<Conflicting>>,
    /// If a conflict was to be explained: whether it is proved that none of its members can be dropped.
    pub irreducible: Option<bool>,
    /// For an infeasible LP: every point within the bounds misses some constraint by at least this.
    pub least_violation: Option<f64>,
    /// For a model that is infeasible, or unresolved with no point: whether rounding in its data is the cause.
    pub rounding: Option<Rounding>,
    /// For such a model: the outcome with a [`tolerance`](Self::tolerance) of 1e-9 or 1e-6, if that has a point.
    pub nearby: Option<Box<Outcome>>,
    /// For an infeasible model with `nearby`: constraints that no point within the bounds meets together. It is empty
    /// if the time did not suffice to single any out.
    pub rows_in_conflict: Vec<String>,
    /// For an unbounded linear model: a direction from `solution` that improves without end.
    pub ray: Option<Vec<(String, Rational)>>,
    /// By how much each constraint may be missed, if [`Options::tolerance`](crate::Options::tolerance) was positive.
    /// All else is then about that loosened model, whose dual bound holds for the model as written too.
    pub tolerance: Option<Rational>,
    /// For a point of a loosened model: it misses no constraint as written by more than this, which is rounded up.
    pub violation: Option<f64>,
    /// For a search that stays open: a point that looked feasible and better than `solution`, but was not proved so.
    pub unproved: Option<Unproved>,
    /// Under [`Options::all`](crate::Options::all): disjoint boxes that hold every global minimizer, but for those in
    /// [`unlisted`](Self::unlisted). Each has one value for every integer variable.
    pub minimizers: Option<Vec<Minimizer>>,
    /// With those: whether their search came to its end, and nothing is unlisted.
    pub complete: Option<bool>,
    /// If a limit cut the list short: one box that holds every minimizer that is not listed.
    pub unlisted: Option<Minimizer>,
    /// The limit that stopped the search, if one did.
    pub limit: Option<Limit>,
    /// What a person should know besides: what is in the way, or that the model was relaxed.
    pub notes: Vec<String>,
    /// The rounded numbers that were read as fractions. The result is about the model with those.
    pub fractions: Vec<Replacement>,
    /// Nodes done.
    pub nodes: u64,
    /// The time that the solve took.
    pub seconds: f64,
    /// The time of each step, if [`Options::stats`](crate::Options::stats) was set.
    pub stats: Vec<StepTime>,
}

/// What stopped a search before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Limit {
    /// The time limit.
    Time,
    /// The node limit.
    Nodes,
    /// The memory limit.
    Memory,
    /// The limit on how many roots are listed.
    Count,
    /// A signal, the interrupt flag or the progress listener.
    Interrupt,
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Time => "the time limit",
            Self::Nodes => "the node limit",
            Self::Memory => "the memory limit",
            Self::Count => "the limit on the length of the list",
            Self::Interrupt => "an interrupt",
        })
    }
}

/// A point that is **not** proved feasible. All its numbers are estimates in doubles.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unproved {
    /// About its objective.
    pub objective: f64,
    /// About the most by which it misses a constraint.
    pub violation: f64,
    /// The name and the value of each variable.
    pub values: Vec<(String, f64)>,
}

/// Whether a model has no point because its data were rounded. This is advice: what is proved is in the other fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rounding {
    /// The model has a point once its constraints may be missed by a little.
    Likely,
    /// It has none even then.
    RuledOut,
    /// The time did not suffice to tell, or the data are too large for so small a tolerance.
    Unknown,
}

/// One member of a conflict.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflicting {
    /// The name of the constraint or variable.
    pub name: String,
    /// Whether it is a bound of a variable.
    pub is_bound: bool,
    /// Positive for the lower side, negative for the upper side, and zero for the member as a whole.
    pub multiplier: Rational,
    /// Whether the multipliers are the weights of a Farkas proof, as they are for an LP: the members, weighted and
    /// summed, say that 0 ≥ a positive number.
    pub is_weighted: bool,
    /// What it asks of a point.
    pub kind: ConflictKind,
    /// Whether it is proved that some point meets all the other members.
    pub is_needed: bool,
}

/// What a member of a conflict asks of a point. Integrality is no member: it holds throughout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ConflictKind {
    /// A constraint holds.
    Constraint,
    /// A variable meets one of its bounds.
    Bound,
    /// The functions in a constraint are defined, whatever its value.
    Domain,
    /// The functions in the objective are defined.
    Objective,
    /// A semi-continuous variable is zero or within its range.
    Semicontinuous,
    /// A special ordered set holds.
    Sos,
    /// An indicator constraint holds.
    Indicator,
}

impl Conflicting {
    pub(super) fn weighted(name: String, is_bound: bool, multiplier: Rational) -> Self {
        let kind = if is_bound { ConflictKind::Bound } else { ConflictKind::Constraint };
        Self { name, is_bound, multiplier, is_weighted: true, kind, is_needed: false }
    }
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
            irreducible: None,
            least_violation: None,
            rounding: None,
            nearby: None,
            rows_in_conflict: Vec::new(),
            ray: None,
            tolerance: None,
            violation: None,
            unproved: None,
            minimizers: None,
            complete: None,
            unlisted: None,
            limit: None,
            notes: Vec::new(),
            fractions: Vec::new(),
            nodes: 0,
            seconds: 0.0,
            stats: Vec::new(),
        }
    }

    /// The same result, which now says that it is about a model with these `fractions`, unless it says so already.
    #[doc(hidden)]
    #[must_use]
    pub fn with_fractions(mut self, fractions: Vec<Replacement>) -> Self {
        if self.fractions.is_empty() && !fractions.is_empty() {
            self.notes
                .push(format!("this result is about the model in which {}", describe_replacements(&fractions, 3)));
            self.fractions = fractions;
        }
        self
    }
}

impl From<Infeasible> for Outcome {
    fn from(_: Infeasible) -> Self {
        Self::new(Status::Infeasible)
    }
}
