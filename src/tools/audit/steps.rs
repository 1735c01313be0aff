//! The order of an audit's work.

use std::time::Duration;

use super::report::Audit;
use super::{choices, optimum, repair};
use crate::search::{Options, SolveError};
use crate::trusted::format::Answer;
use crate::trusted::model::Model;
use crate::trusted::number::{DefaultFloatMode, RationalExt};
use crate::trusted::rules::audit::{Feasibility, Quantity, Requirement, inspect};
use crate::trusted::run::Stop;

/// The time for the repair if no limit is given. With a limit it has half of that.
const REPAIR_TIME: Duration = Duration::from_secs(10);
/// A stated objective that is off by more than this share is worth a note. Files have at least six digits.
const NOTABLE_SHARE: f64 = 1e-4;

/// Checks `answer` against `model` as written, and looks for a feasible point near it.
///
/// With `options.time_limit` it also solves the model, to bound the answer's distance from the optimum. Of the other
/// options it reads `threads`, the gaps, `exact`, `interrupt` and the listener.
pub fn audit(model: &Model, answer: &Answer, options: &Options) -> Result<Audit, SolveError> {
    let _mode = DefaultFloatMode::enter();
    let (given, wanted) = (answer.values.len(), model.variables.len());
    if given != wanted {
        return Err(SolveError::InvalidOption(format!(
            "there are {given} values, and the model has {wanted} variables"
        )));
    }
    model.check_conditions().map_err(SolveError::InvalidOption)?;
    let stop = Stop::new(options.time_limit, options.interrupt.clone());

    let inspection = inspect(model, &answer.values, &stop);
    let mut audit = Audit::new(inspection.feasibility(), inspection.objective, inspection.violations);
    audit.notes.extend(other_objective(answer, &audit));
    audit.notes.extend(cost_of_rounding(model, answer, &audit, &stop));
    if audit.status != Feasibility::Feasible {
        let share = options.time_limit.map_or(REPAIR_TIME, |limit| limit / 2);
        match repair::repair(model, &answer.values, options, &stop.within(share)) {
            Ok(repaired) => audit.repaired = Some(repaired),
            Err(failure) => audit.notes.push(failure.explain(model, options)),
        }
    }
    if options.time_limit.is_some() {
        let outcome = optimum::solve(model, answer, &audit, options, &stop)?;
        audit.gap = optimum::gap(model.sense, &audit, &outcome);
        audit.optimum = Some(outcome);
    }
    Ok(audit)
}

fn other_objective(answer: &Answer, audit: &Audit) -> Option<String> {
    let (stated, actual) = (answer.objective.as_ref()?, audit.objective.as_ref()?);
    let is_notable = (stated.to_double() - actual.value()).abs() > NOTABLE_SHARE * actual.value().abs().max(1.0);
    is_notable.then(|| {
        let stated = Quantity::from(stated.clone());
        format!("the file states the objective {stated}, which its values do not give; it may be cut short, or answer another model")
    })
}

/// A big M turns a tiny miss of an integer into a large miss of a constraint, which the list of violations hides.
fn cost_of_rounding(model: &Model, answer: &Answer, audit: &Audit, stop: &Stop) -> Option<String> {
    audit.violations.iter().find(|violation| violation.kind == Requirement::Integrality)?;
    let rounded = inspect(model, &choices::with_whole_integers(model, &answer.values), stop);
    let worst = rounded.violations.first().filter(|worst| worst.proved)?;
    let is_worse = worst.amount.as_ref()?.lower > audit.violations[0].amount.as_ref()?.upper;
    is_worse.then(|| format!("with its integers rounded, the answer breaks {worst}"))
}
