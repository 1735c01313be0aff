//! The boxes that a search for every minimizer, or for every root, gives its caller.

use serde::{Deserialize, Serialize};

use super::coordinate::Coordinate;
use crate::trusted::number::Interval;

/// A box that may hold global minimizers, or maximizers if the objective is maximized.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Minimizer {
    /// The lower end for each variable, in the model's order.
    #[serde(with = "lower_ends")]
    pub lower: Vec<f64>,
    /// The upper ends.
    #[serde(with = "upper_ends")]
    pub upper: Vec<f64>,
    /// A point of the box that is proved feasible, and whose objective is within the gap of the best that is known.
    pub point: Option<Vec<Coordinate>>,
}

/// A box that holds exactly one root, or of which that is not decided.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Root {
    /// The lower end for each variable, in the model's order.
    #[serde(with = "lower_ends")]
    pub lower: Vec<f64>,
    /// The upper ends.
    #[serde(with = "upper_ends")]
    pub upper: Vec<f64>,
    /// Whether it is proved to hold exactly one root. If not, it may hold none, one or many.
    pub unique: bool,
}

impl Minimizer {
    pub(super) fn new(ranges: &[Interval], point: Option<Vec<Coordinate>>) -> Self {
        let (lower, upper) = ranges.iter().map(|range| range.ends()).unzip();
        Self { lower, upper, point }
    }
}

impl Root {
    pub(super) fn new(ranges: &[Interval], unique: bool) -> Self {
        let (lower, upper) = ranges.iter().map(|range| range.ends()).unzip();
        Self { lower, upper, unique }
    }
}

/// JSON has no infinity, so an open end is `null`.
macro_rules! ends {
    ($name:ident, $open:expr) => {
        mod $name {
            use serde::{Deserialize, Deserializer, Serializer};

            pub fn serialize<S: Serializer>(ends: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_seq(ends.iter().map(|end| end.is_finite().then_some(end)))
            }

            pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
                let ends = Vec::<Option<f64>>::deserialize(deserializer)?;
                Ok(ends.into_iter().map(|end| end.unwrap_or($open)).collect())
            }
        }
    };
}

ends!(lower_ends, f64::NEG_INFINITY);
ends!(upper_ends, f64::INFINITY);
