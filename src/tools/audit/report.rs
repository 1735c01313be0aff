//! What an audit found, and its serialized form.

use serde::{Serialize, Serializer};

use crate::search::{Coordinate, Outcome};
use crate::trusted::number::Interval;
use crate::trusted::rules::audit::{Feasibility, Quantity, Violation};

const FORMAT: u32 = 1;

/// What is proved of an answer.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Audit {
    format: u32,
    /// Whether the answer is feasible as it stands.
    pub status: Feasibility,
    /// Its objective, if that is proved to be defined.
    pub objective: Option<Quantity>,
    /// All that it breaks, worst first, and then all that it is not proved to meet.
    pub violations: Vec<Violation>,
    /// A feasible point with the same integers, once rounded, if the answer needs one and one was found.
    pub repaired: Option<Repaired>,
    /// With a time limit: the result of solving the model.
    pub optimum: Option<Outcome>,
    /// With a time limit: by how much `objective` is worse than the optimum. Only an infeasible answer can be below 0.
    pub gap: Option<Quantity>,
    /// What a person should know besides.
    pub notes: Vec<String>,
}

/// A point that is proved feasible.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Repaired {
    /// No coordinate differs from the answer's by more.
    pub distance: f64,
    /// Its objective.
    pub objective: Quantity,
    /// Its coordinates, in the model's order.
    #[serde(serialize_with = "as_in_a_result")]
    pub solution: Vec<Coordinate>,
}

impl Audit {
    pub(super) fn new(status: Feasibility, objective: Option<Quantity>, violations: Vec<Violation>) -> Self {
        Self {
            format: FORMAT,
            status,
            objective,
            violations,
            repaired: None,
            optimum: None,
            gap: None,
            notes: Vec::new(),
        }
    }
}

impl From<&Coordinate> for Quantity {
    fn from(coordinate: &Coordinate) -> Self {
        Self::new(coordinate.exact.clone(), Interval::new(coordinate.lower, coordinate.upper))
    }
}

fn as_in_a_result<S: Serializer>(solution: &[Coordinate], serializer: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Named<'a> {
        name: &'a str,
        #[serde(flatten)]
        place: Quantity,
    }
    serializer.collect_seq(solution.iter().map(|each| Named { name: &each.name, place: each.into() }))
}
