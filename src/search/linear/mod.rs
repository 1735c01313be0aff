//! Linear models that need no tree: pure LPs, and integer models whose relaxation is unbounded.

mod unbounded;
mod watch;

use std::sync::Arc;
use std::time::Instant;

use super::{Options, Outcome, SolveError};
use crate::propose::bound::{Shortcut, irreducible};
use crate::propose::oracle::exact::{self, Approximation, Verdict};
use crate::trusted::ledger::Evidence;
use crate::trusted::model::{Model, Problem};
use crate::trusted::proof::Writer;
use crate::trusted::rules::Domain;
use crate::trusted::run::Stop;

/// The outcome of a linear model, unless it takes a tree. `search` solves another model.
pub fn solve(
    model: &Model,
    options: &Options,
    stop: &Stop,
    started: Instant,
    writer: Option<Arc<Writer>>,
    search: impl FnOnce(&Model, &Options) -> Result<Outcome, SolveError>,
) -> Result<Option<Outcome>, SolveError> {
    if model.variables.iter().any(|variable| variable.integer) {
        return unbounded::solve(model, options, stop, search);
    }
    let problem = Arc::new(Problem::new(model));
    writer.iter().for_each(|writer| writer.describe(model, model, &problem, &[]));
    let (mut evidence, nodes) = match Domain::new(problem.clone()).map(|domain| domain.recorded_to(writer)) {
        Ok(domain) if stop.is_due() || options.node_limit == Some(0) => (Evidence::of_bounds(&domain, None, None), 0),
        Ok(domain) => watch::with_progress(options, stop, started, |stop| (solve_lp(&domain, options, stop), 1))?,
        Err(proof) => (Evidence::of_crossed_range(&problem, proof), 1),
    };
    if options.explain {
        evidence.judge_conflict(&problem, stop);
    }
    let mut outcome = evidence.into_outcome(model, &problem, options.gap());
    if outcome.irreducible == Some(false) {
        outcome.notes.push(match stop.is_due() {
            true => "a limit came before the conflict was irreducible".into(),
            false => "the conflict is not proved to be irreducible".into(),
        });
    }
    Ok(Some(Outcome { nodes, ..outcome }))
}

fn solve_lp(domain: &Domain, options: &Options, stop: &Stop) -> Evidence {
    let lp = &domain.problem().exact;
    let mut approximation = Approximation::solved(lp, None, &options.oracle, stop);
    let advice = approximation.advice();
    // Its trials stay out of a certificate, which gets the multipliers that are chosen in the end.
    let unrecorded = domain.unrecorded();
    let mut shortcut = Shortcut::new(&unrecorded, approximation, options.gap());
    let (verdict, partial) = exact::pursue(lp, advice, |value| shortcut.closes_gap(value, stop), &options.oracle, stop);
    match verdict {
        Verdict::Optimal { point, multipliers, .. } => Evidence::of_bounds(domain, Some(point), Some(multipliers)),
        Verdict::Infeasible { ray } => {
            let smaller = options.explain.then(|| irreducible(lp, &ray, &options.oracle, stop));
            Evidence::of_ray(domain, smaller.flatten().unwrap_or(ray))
        }
        Verdict::Unbounded { point, direction } => Evidence::of_direction(domain, point, direction),
        Verdict::Stopped => Evidence::of_bounds(domain, partial.point, Some(shortcut.best_or(partial.multipliers))),
    }
}
