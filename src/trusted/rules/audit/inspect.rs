//! Compares a point with each requirement of a model.

use super::measure::{Gauge, Measure};
use super::{Feasibility, Quantity, Requirement, Violation};
use crate::trusted::model::{Affine, Condition, Constraint, Model, Problem, Range, SosKind};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::run::Stop;

pub struct Inspection {
    /// Those that are proved come first, and the worst of them first.
    pub violations: Vec<Violation>,
    /// The objective in the model's own sense, if it is proved to be defined.
    pub objective: Option<Quantity>,
}

impl Inspection {
    pub fn feasibility(&self) -> Feasibility {
        match self.violations.first() {
            None => Feasibility::Feasible,
            Some(worst) if worst.proved => Feasibility::Infeasible,
            Some(_) => Feasibility::Undecided,
        }
    }
}

/// `point`, which has a value for each variable, meets every requirement of `model` that is not listed. It is not
/// feasible if a listed one is `proved`. Each quantity holds its true value.
pub fn inspect(model: &Model, point: &[Rational], stop: &Stop) -> Inspection {
    assert_eq!(point.len(), model.variables.len(), "the point is of another model");
    let plain = with_indicators_as_constraints(model, point);
    let problem = Problem::new(&plain);
    let gauge = Gauge::new(&plain, &problem, point, stop);

    let mut found = Findings(Vec::new());
    let objective = found.measure(&gauge, "objective", &model.objective);
    for (index, Constraint { name, body, sides }) in plain.constraints.iter().enumerate() {
        let kind = if index < model.constraints.len() { Requirement::Constraint } else { Requirement::Indicator };
        if let Some(value) = found.measure(&gauge, name, body) {
            found.require(kind, name, &value, sides);
        }
    }
    for (variable, value) in model.variables.iter().zip(point) {
        let quantity = value.clone().into();
        found.require(Requirement::Bound, &variable.name, &quantity, &variable.bounds);
        if variable.integer {
            found.require(Requirement::Integrality, &variable.name, &quantity, &Range::point(value.round().into()));
        }
    }
    for condition in &model.conditions {
        match condition {
            Condition::Semicontinuous { variable, range } => found.zero_or_within(model, *variable, point, range),
            Condition::Sos { name, kind, members } => found.ordered_set(name, *kind, members, point),
            Condition::Indicator { .. } => {}
        }
    }
    Inspection { violations: found.worst_first(), objective }
}

/// The model with no conditions, and a last constraint for each indicator. One that is switched off has no sides.
fn with_indicators_as_constraints(model: &Model, point: &[Rational]) -> Model {
    let mut plain = model.clone();
    for condition in std::mem::take(&mut plain.conditions) {
        if let Condition::Indicator { switch, when, mut constraint } = condition {
            if point[switch].round() != u8::from(when).into() {
                constraint.sides = Range::default();
            }
            plain.constraints.push(constraint);
        }
    }
    plain
}

/// The positions of the adjacent members that may be nonzero together and have the largest sum of sizes.
pub fn largest_window(kind: SosKind, members: &[(usize, Rational)], point: &[Rational]) -> std::ops::Range<usize> {
    let windows = (0..members.len()).map(|first| first..members.len().min(first + kind.width()));
    windows.max_by_key(|window| total_size(&members[window.clone()], point)).unwrap_or_default()
}

fn total_size(members: &[(usize, Rational)], point: &[Rational]) -> Rational {
    members.iter().fold(Rational::ZERO, |sum, (variable, _)| sum + point[*variable].magnitude())
}

struct Findings(Vec<Violation>);

impl Findings {
    fn add(&mut self, kind: Requirement, name: &str, proved: bool, amount: Option<Quantity>) {
        self.0.push(Violation { kind, name: name.to_owned(), proved, amount, value: None, limit: None });
    }

    fn measure(&mut self, gauge: &Gauge, name: &str, body: &Affine) -> Option<Quantity> {
        match gauge.measure(body) {
            Measure::Defined(value) => return Some(value),
            Measure::Undefined => self.add(Requirement::Domain, name, true, None),
            Measure::Doubtful => self.add(Requirement::Domain, name, false, None),
        }
        None
    }

    /// Lists the end of `range` that `value` may miss by most, if it may miss one.
    fn require(&mut self, kind: Requirement, name: &str, value: &Quantity, range: &Range) {
        let [lower, upper] = [&range.lower, &range.upper].map(|end| end.clone().map(Quantity::from));
        let misses = [lower.map(|end| (&end - value, end)), upper.map(|end| (value - &end, end))];
        let worst = misses
            .into_iter()
            .flatten()
            .filter(|(excess, _)| excess.may_be_positive())
            .max_by(|a, b| a.0.is_positive().cmp(&b.0.is_positive()).then(a.0.upper.total_cmp(&b.0.upper)));
        if let Some((excess, limit)) = worst {
            let (name, proved, amount) = (name.to_owned(), excess.is_positive(), Some(excess.positive_part()));
            self.0.push(Violation { kind, name, proved, amount, value: Some(value.clone()), limit: Some(limit) });
        }
    }

    /// A value outside the variable's own bounds is listed already.
    fn zero_or_within(&mut self, model: &Model, variable: usize, point: &[Rational], range: &Range) {
        let (variable, value) = (&model.variables[variable], &point[variable]);
        if variable.bounds.contains(value) && !range.contains(value) {
            let nearer = if range.is_nearer_than_zero(value) { range } else { &Range::point(Rational::ZERO) };
            self.require(Requirement::Semicontinuous, &variable.name, &value.clone().into(), nearer);
        }
    }

    fn ordered_set(&mut self, name: &str, kind: SosKind, members: &[(usize, Rational)], point: &[Rational]) {
        let outside = total_size(members, point) - total_size(&members[largest_window(kind, members, point)], point);
        if outside.is_positive() {
            self.add(Requirement::Sos, name, true, Some(outside.into()));
        }
    }

    fn worst_first(mut self) -> Vec<Violation> {
        let size = |each: &Violation| each.amount.as_ref().map_or(f64::INFINITY, |amount| amount.upper);
        self.0.sort_by(|a, b| b.proved.cmp(&a.proved).then(size(b).total_cmp(&size(a))));
        self.0
    }
}
