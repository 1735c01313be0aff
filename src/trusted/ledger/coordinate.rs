//! One variable of a proved point, and its serialized form.

use serde::{Deserialize, Serialize};

use crate::trusted::number::Rational;
use crate::trusted::number::text::Fraction;

/// One variable of a point that is proved feasible.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Place", into = "Place")]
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

/// A coordinate past the range of doubles has `null` for its infinite parts.
#[derive(Serialize, Deserialize)]
struct Place {
    name: String,
    value: Option<f64>,
    exact: Option<Fraction>,
    lower: Option<f64>,
    upper: Option<f64>,
}

/// JSON has no infinity, and a reader does not expect −0.
pub(super) fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(if value == 0.0 { 0.0 } else { value })
}

impl From<Coordinate> for Place {
    fn from(Coordinate { name, value, exact, lower, upper }: Coordinate) -> Self {
        Self { name, value: finite(value), exact: exact.map(Fraction), lower: finite(lower), upper: finite(upper) }
    }
}

impl From<Place> for Coordinate {
    fn from(place: Place) -> Self {
        let (lower, upper) = (place.lower.unwrap_or(f64::NEG_INFINITY), place.upper.unwrap_or(f64::INFINITY));
        let value = place.value.unwrap_or(if lower.is_finite() { upper } else { lower });
        Self { name: place.name, value, exact: place.exact.map(|value| value.0), lower, upper }
    }
}
