//! How far the point of a loosened model is from meeting the constraints as written.

use super::{Coordinate, Outcome};
use crate::trusted::model::{Condition, Constraint, Form, Model, Problem, Range, Restriction, Tolerances};
use crate::trusted::number::text::spell_size;
use crate::trusted::number::{Interval, Rational, RationalExt, exact};

impl Outcome {
    /// Says that this outcome, which is that of `model` loosened by `tolerances`, is about another model, and by how
    /// much its point misses `model`.
    pub fn mark_as_loosened(&mut self, model: &Model, tolerances: &Tolerances) {
        let Some(largest) = tolerances.largest() else { return };
        // The point is feasible in the loosened model, which settles what intervals leave open.
        let allowed = largest.enclose().hi();
        self.violation = self.solution.as_ref().map(|point| largest_violation(model, point).min(allowed));
        self.tolerance = tolerances.constraints.clone();
        self.notes.push(note(tolerances));
    }
}

/// A size that the caller gave as a double is spelled as they typed it.
fn as_given(size: &Rational) -> String {
    let double = size.to_double();
    if exact(double).as_ref() == Some(size) { format!("{double:e}") } else { spell_size(size) }
}

fn note(Tolerances { constraints, nonlinear_equalities }: &Tolerances) -> String {
    let kinds = [("constraints", constraints), ("nonlinear equalities", nonlinear_equalities)];
    let clause = |(kind, size): (&str, &Option<Rational>)| {
        Some(format!("whose {kind} may be missed by {}", as_given(size.as_ref()?)))
    };
    let clauses: Vec<_> = kinds.into_iter().filter_map(clause).collect();
    format!("this result is about another model, {}", clauses.join(", and "))
}

/// A double `v ≥ 0` with `lower − v ≤ body ≤ upper + v` at `point`, for each constraint that is in force there.
fn largest_violation(model: &Model, point: &[Coordinate]) -> f64 {
    let mut in_force = model.clone();
    let conditions = std::mem::take(&mut in_force.conditions);
    in_force.constraints.extend(conditions.into_iter().filter_map(|condition| switched_on(condition, point)));

    let problem = Problem::new(&in_force);
    let restriction = Restriction::new(&in_force, &problem, point.iter().map(|coordinate| coordinate.exact.as_ref()));
    let variables: Vec<_> = point.iter().map(|coordinate| Interval::new(coordinate.lower, coordinate.upper)).collect();
    let Some(columns) = restriction.enclose(&variables) else { return f64::INFINITY };
    let of_row =
        |row: usize| violation(&restriction.row(row, &Rational::ZERO), &problem.exact.rows[row].sides, &columns);
    (0..problem.constraints).map(of_row).fold(0.0, f64::max)
}

/// The constraint of an indicator, unless its switch is known to waive it.
fn switched_on(condition: Condition, point: &[Coordinate]) -> Option<Constraint> {
    let Condition::Indicator { switch, when, constraint } = condition else { return None };
    let is_waived = point[switch].exact.as_ref().is_some_and(|value| value.is_zero() == when);
    (!is_waived).then_some(constraint)
}

/// At least `lower − form` and `form − upper` on the box `columns`.
fn violation(form: &Form, sides: &Range, columns: &[Interval]) -> f64 {
    let terms: Interval = form.terms().map(|(atom, weight)| weight.enclose() * columns[atom]).sum();
    if terms.is_empty() {
        return f64::INFINITY;
    }
    // The constant and the side nearly cancel, so they are subtracted exactly.
    let past = |side: &Rational| terms + (form.constant() - side).enclose();
    let below = sides.lower.as_ref().map_or(0.0, |side| -past(side).lo());
    let above = sides.upper.as_ref().map_or(0.0, |side| past(side).hi());
    below.max(above)
}
