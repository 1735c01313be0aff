//! Integer models whose relaxation is unbounded. With rational data such a model is unbounded as soon
//! as it is feasible (Meyer 1974), since a multiple of the relaxation's ray is integer.

use std::sync::Arc;

use crate::propose::context::Propagator;
use crate::propose::oracle::exact::{self, Verdict};
use crate::search::{Options, Outcome, Progress, SolveError};
use crate::trusted::model::{Affine, Model, Operand, Problem, Sense};
use crate::trusted::number::RationalExt;
use crate::trusted::proof::Fact;
use crate::trusted::rules::{CertifiedBound, Domain};
use crate::trusted::run::{Stop, profile};

/// The outcome, if the relaxation is unbounded. `search` then looks for any feasible point.
pub fn solve(
    model: &Model,
    options: &Options,
    stop: &Stop,
    search: impl FnOnce(&Model, &Options) -> Result<Outcome, SolveError>,
) -> Result<Option<Outcome>, SolveError> {
    let Some(domain) = domain_if_objective_is_open(model) else { return Ok(None) };
    let verdict = exact::solve(&domain.problem().exact, None, &options.oracle, stop);
    let Verdict::Unbounded { direction, .. } = verdict else { return Ok(None) };

    let mut inner = options.clone();
    if let Some(listener) = options.on_progress.clone() {
        // Bounds on the zero objective say nothing of the user's.
        inner.on_progress(move |at| listener.0(&Progress { lower: f64::NEG_INFINITY, upper: f64::INFINITY, ..*at }));
    }
    let found = search(&Model { objective: Affine::default(), ..model.clone() }, &inner)?;
    Ok(Some(found.along(direction, model, &domain, options.gap())))
}

/// The model's domain, unless its bounds, stated or implied, already hold the objective up.
fn domain_if_objective_is_open(model: &Model) -> Option<Domain> {
    let _step = profile::step("look for a ray");
    let is_open = |(operand, cost): &(Operand, _)| {
        let Operand::Variable(index) = operand else { return true };
        let bounds = &model.variables[*index as usize].bounds;
        let gains_by_rising = RationalExt::is_positive(cost) == (model.sense == Sense::Maximize);
        if gains_by_rising { bounds.upper.is_none() } else { bounds.lower.is_none() }
    };
    if !model.objective.terms().iter().any(is_open) {
        return None;
    }
    let stated = Domain::new(Arc::new(Problem::new(model))).ok()?;
    let facts: Vec<_> = Fact::stated(stated.problem()).map(Arc::new).collect();
    let mut implied = stated.clone();
    Propagator::new(stated.problem(), &facts).contract_all(&mut implied).ok()?;
    (CertifiedBound::of_box(&implied).value() == f64::NEG_INFINITY).then_some(stated)
}
