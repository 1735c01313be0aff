//! How an [`Outcome`] is read: by variable, and in the serialized form that `--json` prints.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::coordinate::finite;
use super::{ConflictKind, Conflicting, Coordinate, Limit, Minimizer, Outcome, Rounding, Unproved};
use crate::trusted::model::builder::Var;
use crate::trusted::number::text::Fraction;
use crate::trusted::number::{Rational, RationalExt, Replacement};
use crate::trusted::run::Status;
use crate::trusted::run::profile::StepTime;

const FORMAT: u32 = 1;

impl Outcome {
    /// The coordinate of `variable`, which must be of the model that was solved, if there is a point.
    pub fn coordinate(&self, variable: Var) -> Option<&Coordinate> {
        self.solution.as_ref()?.get(variable.index())
    }

    /// [`Coordinate::value`] of `variable`, if there is a point.
    pub fn value(&self, variable: Var) -> Option<f64> {
        self.coordinate(variable).map(|coordinate| coordinate.value)
    }
}

#[derive(Serialize, Deserialize)]
struct Report {
    format: u32,
    status: Status,
    lower: Option<f64>,
    upper: Option<f64>,
    exact: Option<Fraction>,
    solution: Option<Vec<Coordinate>>,
    nodes: u64,
    seconds: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    duals: Option<Vec<Named>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reduced_costs: Option<Vec<Named>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    conflict: Option<Vec<Member>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    irreducible: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    least_violation: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    rounding: Option<Rounding>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    nearby: Option<Box<Outcome>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    rows_in_conflict: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ray: Option<Vec<Named>>,
    /// The double nearest to `exact_tolerance`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tolerance: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    exact_tolerance: Option<Fraction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    violation: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    unproved: Option<Unproved>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    minimizers: Option<Vec<Minimizer>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    complete: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    unlisted: Option<Minimizer>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    limit: Option<Limit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stats: Vec<StepTime>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    fractions: Vec<Replacement>,
}

#[derive(Serialize, Deserialize)]
struct Named {
    name: String,
    value: Option<f64>,
    exact: Fraction,
}

#[derive(Serialize, Deserialize)]
struct Member {
    name: String,
    is_bound: bool,
    multiplier: Fraction,
    // Version 0.1.0 wrote only Farkas proofs, and none of these.
    is_weighted: Option<bool>,
    kind: Option<ConflictKind>,
    #[serde(default)]
    is_needed: bool,
}

fn each<A, B>(list: Option<impl IntoIterator<Item = A>>, convert: impl Fn(A) -> B) -> Option<Vec<B>> {
    list.map(|list| list.into_iter().map(convert).collect())
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let named = |(name, value): &(String, Rational)| Named {
            name: name.clone(),
            value: finite(value.to_double()),
            exact: Fraction(value.clone()),
        };
        Report {
            format: FORMAT,
            status: self.status,
            lower: finite(self.lower),
            upper: finite(self.upper),
            exact: self.exact.clone().map(Fraction),
            solution: self.solution.clone(),
            nodes: self.nodes,
            seconds: self.seconds,
            duals: each(self.duals.as_ref(), named),
            reduced_costs: each(self.reduced_costs.as_ref(), named),
            conflict: each(self.conflict.as_ref(), |member| Member {
                name: member.name.clone(),
                is_bound: member.is_bound,
                multiplier: Fraction(member.multiplier.clone()),
                is_weighted: Some(member.is_weighted),
                kind: Some(member.kind),
                is_needed: member.is_needed,
            }),
            irreducible: self.irreducible,
            least_violation: self.least_violation,
            rounding: self.rounding,
            nearby: self.nearby.clone(),
            rows_in_conflict: self.rows_in_conflict.clone(),
            ray: each(self.ray.as_ref(), named),
            tolerance: self.tolerance.as_ref().map(RationalExt::to_double),
            exact_tolerance: self.tolerance.clone().map(Fraction),
            violation: self.violation.and_then(finite),
            unproved: self.unproved.clone(),
            minimizers: self.minimizers.clone(),
            complete: self.complete,
            unlisted: self.unlisted.clone(),
            limit: self.limit,
            notes: self.notes.clone(),
            stats: self.stats.clone(),
            fractions: self.fractions.clone(),
        }
        .serialize(serializer)
    }
}

/// A loaded outcome is a record of a claim: nothing in it is proved again.
impl<'de> Deserialize<'de> for Outcome {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let report = Report::deserialize(deserializer)?;
        if report.format != FORMAT {
            return Err(de::Error::custom(format!(
                "format {} is not known; this version reads {FORMAT}",
                report.format
            )));
        }
        let pair = |entry: Named| (entry.name, entry.exact.0);
        let mut outcome = Self::new(report.status);
        outcome.lower = report.lower.unwrap_or(f64::NEG_INFINITY);
        outcome.upper = report.upper.unwrap_or(f64::INFINITY);
        outcome.exact = report.exact.map(|value| value.0);
        outcome.solution = report.solution;
        outcome.duals = each(report.duals, pair);
        outcome.reduced_costs = each(report.reduced_costs, pair);
        outcome.conflict = each(report.conflict, |member| {
            let plain = Conflicting::weighted(member.name, member.is_bound, member.multiplier.0);
            let (is_weighted, kind) = (member.is_weighted.unwrap_or(true), member.kind.unwrap_or(plain.kind));
            Conflicting { is_weighted, kind, is_needed: member.is_needed, ..plain }
        });
        (outcome.irreducible, outcome.least_violation) = (report.irreducible, report.least_violation);
        (outcome.rounding, outcome.nearby) = (report.rounding, report.nearby);
        outcome.rows_in_conflict = report.rows_in_conflict;
        outcome.ray = each(report.ray, pair);
        (outcome.tolerance, outcome.violation) = (report.exact_tolerance.map(|size| size.0), report.violation);
        outcome.unproved = report.unproved;
        (outcome.minimizers, outcome.complete) = (report.minimizers, report.complete);
        (outcome.unlisted, outcome.limit) = (report.unlisted, report.limit);
        (outcome.notes, outcome.stats) = (report.notes, report.stats);
        (outcome.nodes, outcome.seconds) = (report.nodes, report.seconds);
        outcome.fractions = report.fractions;
        Ok(outcome)
    }
}
