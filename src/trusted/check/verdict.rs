//! From what the steps have proved to a status and bounds, and whether a claim says more.

use dashu_base::Gcd;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::tree::Least;
use super::words::{Tested, Words, expected, require};
use crate::trusted::model::{PointObjective, Sense};
use crate::trusted::number::round::{mul_down, sub_up};
use crate::trusted::number::{Natural, Rational, RationalExt};
use crate::trusted::run::Status;

/// What a certificate proves about a model: `lower ≤ optimum ≤ upper`, whatever the status and the sense.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Checked {
    /// The status, where `Optimal` means within the gap below.
    pub status: Status,
    /// A lower bound on the optimum; −∞, which is `null` in JSON, if there is none or the model is infeasible.
    pub lower: f64,
    /// An upper bound on the optimum; +∞, which is `null` in JSON, if there is none or the model is infeasible.
    pub upper: f64,
    /// The optimum, if it is proved exactly.
    #[serde(serialize_with = "as_fraction")]
    pub exact: Option<Rational>,
    /// By how much each constraint may be missed, if the certificate is about a loosened model. Then so is all else
    /// here, and only the dual bound, or `Infeasible`, holds for the model as written too.
    #[serde(flatten, serialize_with = "as_in_an_outcome")]
    pub tolerance: Option<Rational>,
    /// The absolute gap that the certificate counts as closed.
    pub gap_abs: f64,
    /// The relative gap that the certificate counts as closed.
    pub gap_rel: f64,
    /// The count of statements that were checked.
    pub steps: u64,
    /// The most nodes and rows that were in memory at once.
    pub most_live: usize,
    /// The time that the check took.
    pub seconds: f64,
}

fn as_fraction<S: Serializer>(value: &Option<Rational>, serializer: S) -> Result<S::Ok, S::Error> {
    value.as_ref().map(Rational::to_string).serialize(serializer)
}

fn as_in_an_outcome<S: Serializer>(tolerance: &Option<Rational>, serializer: S) -> Result<S::Ok, S::Error> {
    let mut fields = serializer.serialize_map(None)?;
    if let Some(size) = tolerance {
        fields.serialize_entry("tolerance", &size.to_double())?;
        fields.serialize_entry("exact_tolerance", &size.to_string())?;
    }
    fields.end()
}

/// What is proved of the objective to minimize.
pub struct Proved<'a> {
    /// It holds for every feasible point.
    pub least: Least,
    pub point: Option<&'a PointObjective>,
    pub is_unbounded: bool,
}

impl Proved<'_> {
    /// The result in the model's `sense`. `open` is its status if it decides nothing.
    pub fn result(&self, sense: Sense, open: Status, (gap_abs, gap_rel): (f64, f64)) -> Checked {
        let least = if let Least::Finite(least) = &self.least { Some(least) } else { None };
        let exact = self.point.and_then(|point| point.exact.as_ref()).filter(|value| least == Some(value));
        let lower = least.map_or(f64::NEG_INFINITY, |least| least.enclose().lo());
        let upper = self.point.map_or(f64::INFINITY, |point| point.enclosure.hi());
        let (status, upper) = match () {
            () if self.least == Least::Void => (Status::Infeasible, f64::INFINITY),
            () if self.is_unbounded => (Status::Unbounded, f64::NEG_INFINITY),
            () if exact.is_some() || is_closed(lower, upper, (gap_abs, gap_rel)) => (Status::Optimal, upper),
            () => (open, upper),
        };
        let (lower, upper, exact) = match sense {
            Sense::Minimize => (lower, upper, exact.cloned()),
            Sense::Maximize => (0.0 - upper, 0.0 - lower, exact.map(|value| -value)),
        };
        Checked { status, lower, upper, exact, tolerance: None, gap_abs, gap_rel, steps: 0, most_live: 0, seconds: 0.0 }
    }

    /// `claim`: tests it, and returns the status and the gap with which to report the result.
    pub fn test_claim(&self, sense: Sense, words: &mut Words) -> Tested<(Status, (f64, f64))> {
        let word = words.word()?;
        let status =
            Status::ALL.into_iter().find(|status| status.word() == word).ok_or_else(|| expected("a status", word))?;
        let mut end = || words.word().and_then(|word| word.parse::<f64>().map_err(|_| expected("a bound", word)));
        let (lower, upper) = (end()?, end()?);
        let gap = (words.double()?, words.double()?);
        require(gap.0 >= 0.0 && gap.1 >= 0.0, "a gap is negative")?;
        let open = if status == Status::Unresolved { status } else { Status::Limit };
        let proved = self.result(sense, open, gap);
        let has_bounds = proved.status == Status::Infeasible || (lower <= proved.lower && proved.upper <= upper);
        if has_bounds && (status == open || status == proved.status) {
            return Ok((open, gap));
        }
        let Checked { status: shown, lower: least, upper: most, .. } = proved;
        Err(format!(
            "it claims {status} in [{lower:?}, {upper:?}], but the steps prove only {shown} in [{least:?}, {most:?}]"
        ))
    }
}

fn is_closed(lower: f64, upper: f64, (absolute, relative): (f64, f64)) -> bool {
    let allowed = absolute.max(mul_down(relative, lower.abs().max(upper.abs())));
    lower.is_finite() && upper.is_finite() && sub_up(upper, lower) <= allowed
}

/// The gcd of `costs`, or 1 if all are zero. If each column is an integer, `Σ costs` is a multiple of it.
pub fn step_of(costs: &[(usize, Rational)]) -> Rational {
    let (mut top, mut bottom) = (Natural::ZERO, Natural::ONE);
    for (_, cost) in costs.iter().filter(|(_, cost)| !cost.is_zero()) {
        top = top.gcd(cost.numerator());
        bottom = &bottom / (&bottom).gcd(cost.denominator()) * cost.denominator();
    }
    if top.is_zero() { Rational::ONE } else { Rational::from_parts(top.into(), bottom) }
}
