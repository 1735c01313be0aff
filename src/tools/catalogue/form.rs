//! The forms of the catalogue, and which of them a model has.

use std::fmt;
use std::str::FromStr;

use serde::{Serialize, Serializer};

use crate::tools::linear::LinearError;
use crate::trusted::model::{Model, Range, Sense};
use crate::trusted::number::Interval;

/// A form of linear program, as numbered by Guilbeau et al. It parses from its name or its number.
///
/// A model has a form up to signs: a `≥` row counts as a `≤` row, and the sense tells only the two standard
/// forms apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// (1) and §3.5: see [`StandardMin`](super::StandardMin).
    StandardMin,
    /// §3.4: see [`StandardMax`](super::StandardMax).
    StandardMax,
    /// §3.7: see [`Simple`](super::Simple).
    Simple,
    /// §3.9: see [`GeneralFree`](super::GeneralFree).
    GeneralFree,
    /// §3.6: see [`BoundedStandard`](super::BoundedStandard).
    BoundedStandard,
    /// §3.8: see [`BoundedSimple`](super::BoundedSimple).
    BoundedSimple,
    /// §3.3: see [`General`](super::General).
    General,
    /// (2): see [`Ranged`](super::Ranged). Every model has it, with its bounds as rows.
    Ranged,
}

/// Each form with its name and numbers, the narrowest first.
const NAMES: [(Form, &str, &[&str]); 8] = [
    (Form::StandardMin, "standard-min", &["1", "3.5"]),
    (Form::StandardMax, "standard-max", &["3.4"]),
    (Form::Simple, "simple", &["3.7"]),
    (Form::GeneralFree, "general-free", &["3.9"]),
    (Form::BoundedStandard, "bounded-standard", &["3.6"]),
    (Form::BoundedSimple, "bounded-simple", &["3.8"]),
    (Form::General, "general", &["3.3"]),
    (Form::Ranged, "ranged", &["2"]),
];

impl Form {
    /// `wanted` if the model has that form, or with none wanted the narrowest that it has.
    pub(super) fn of(model: &Model, wanted: Option<Self>) -> Result<Self, LinearError> {
        let Some(form) = wanted else {
            let fitting = NAMES.iter().map(|entry| entry.0).find(|form| form.misfit(model).is_none());
            return Ok(fitting.unwrap_or(Self::Ranged));
        };
        let refuse = |why| Err(LinearError::Invalid(format!("the model does not have the form {form}: {why}")));
        form.misfit(model).map_or(Ok(form), refuse)
    }

    fn misfit(self, model: &Model) -> Option<String> {
        use Form::*;
        let row_fault = |sides: &Range| match self {
            Ranged => None,
            StandardMin | StandardMax | BoundedStandard => sides.as_point().is_none().then_some("is not an equality"),
            Simple | BoundedSimple if sides.as_point().is_some() => Some("is an equality"),
            _ => (sides.lower.is_some() && sides.upper.is_some() && sides.as_point().is_none())
                .then_some("has two sides"),
        };
        let nonnegative = Range::of(Interval::NONNEGATIVE);
        let column_fault = |bounds: &Range| match self {
            StandardMin | StandardMax => (*bounds != nonnegative).then_some("has bounds other than x ≥ 0"),
            Simple | GeneralFree => (*bounds != Range::default()).then_some("has a bound"),
            _ => None,
        };
        let sense_fault = match (self, model.sense) {
            (StandardMin, Sense::Maximize) => Some("it maximizes".to_owned()),
            (StandardMax, Sense::Minimize) => Some("it minimizes".to_owned()),
            _ => None,
        };
        let rows =
            model.constraints.iter().map(|row| Some(format!("constraint {} {}", row.name, row_fault(&row.sides)?)));
        let columns = model.variables.iter().map(|x| Some(format!("variable {} {}", x.name, column_fault(&x.bounds)?)));
        rows.chain(columns).chain([sense_fault]).flatten().next()
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES.iter().filter(|entry| entry.0 == *self).try_for_each(|entry| f.pad(entry.1))
    }
}

impl FromStr for Form {
    type Err = LinearError;

    fn from_str(text: &str) -> Result<Self, LinearError> {
        let found = NAMES.iter().find(|(_, name, numbers)| *name == text || numbers.contains(&text));
        let unknown = || LinearError::Invalid(format!("the forms are {}", NAMES.map(|entry| entry.1).join(", ")));
        found.map(|entry| entry.0).ok_or_else(unknown)
    }
}

impl Serialize for Form {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
