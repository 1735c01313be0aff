//! How far an answer is from the optimum.

use super::report::Audit;
use crate::search::{self, Hooks, Options, Outcome, SolveError, Status};
use crate::trusted::format::Answer;
use crate::trusted::model::{Model, Sense};
use crate::trusted::number::{Interval, RationalExt};
use crate::trusted::rules::audit::{Feasibility, Quantity};
use crate::trusted::run::Stop;

/// Solves the model as written in the time that is left, starting from the best point that the audit has.
pub fn solve(
    model: &Model,
    answer: &Answer,
    audit: &Audit,
    asked: &Options,
    stop: &Stop,
) -> Result<Outcome, SolveError> {
    let start: Vec<f64> = match &audit.repaired {
        Some(repaired) => repaired.solution.iter().map(|coordinate| coordinate.value).collect(),
        None => answer.values.iter().map(RationalExt::to_double).collect(),
    };
    let options = Options {
        threads: asked.threads,
        time_limit: stop.remaining(),
        gap_rel: asked.gap_rel,
        gap_abs: asked.gap_abs,
        exact: asked.exact,
        start: Some(start).filter(|start| start.iter().all(|value| value.is_finite())),
        interrupt: asked.interrupt.clone(),
        on_progress: asked.on_progress.clone(),
        ..Options::default()
    };
    search::solve(model, &options, Hooks::default())
}

/// Contains the answer's objective less the optimum, negated if the model is maximized. `None` unless the model may
/// have a finite optimum and the objective is defined.
pub fn gap(sense: Sense, audit: &Audit, outcome: &Outcome) -> Option<Quantity> {
    if matches!(outcome.status, Status::Infeasible | Status::Unbounded) {
        return None;
    }
    let minimized = |value: &Quantity| if sense == Sense::Minimize { value.clone() } else { -value.clone() };
    let mut optimum = minimized(&Quantity::new(outcome.exact.clone(), Interval::new(outcome.lower, outcome.upper)));
    // The search may have stopped before it proved the repaired point for itself.
    if let Some(repaired) = &audit.repaired {
        optimum.upper = optimum.upper.min(minimized(&repaired.objective).upper);
    }
    let gap = &minimized(audit.objective.as_ref()?) - &optimum;
    Some(if audit.status == Feasibility::Feasible { gap.positive_part() } else { gap })
}
