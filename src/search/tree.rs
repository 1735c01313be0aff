//! The search of a model by a tree, from presolve through each restart to the conclusion.

use std::sync::Arc;

use super::log::Log;
use super::root::Root;
use super::shared::{Setting, Shared};
use super::simplifier::Presolver;
use super::{Outcome, SolveError, advice, crew, witness};
use crate::propose::presolve::symmetry;
use crate::trusted::ledger::{Instance, Ledger, Simplifier};
use crate::trusted::model::Model;
use crate::trusted::proof::Writer;
use crate::trusted::rules::Witness;

pub fn search(model: &Model, setting: Setting, writer: Option<Arc<Writer>>) -> Result<Outcome, SolveError> {
    let Setting { options, hooks, stop, .. } = setting;
    let workers = match options.threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    let presolver = Presolver(stop);
    let simplifier = options.presolve.then_some(&presolver as &dyn Simplifier);
    let instance = match Instance::new(model, writer, simplifier) {
        Ok(instance) => instance,
        Err(_) if options.witness.is_some() => {
            return Err(SolveError::Witness("presolve found no feasible point".to_owned()));
        }
        Err(infeasible) => return Ok(infeasible.into()),
    };
    // A checkpoint records no order. Linear models have heuristics that an order would hinder.
    let may_order = options.presolve && !model.is_linear() && hooks.session.is_none() && !hooks.is_experiment();
    let symmetries = if may_order { symmetry::candidates(instance.plain(), stop) } else { Vec::new() };
    let mut ledger = Ledger::new(instance.ordered(&symmetries, &presolver, stop), options.gap(), workers);
    let history = hooks.session.map(|session| session.resume(&mut ledger, simplifier, stop));
    options.on_presolve.iter().for_each(|listener| listener.0(ledger.instance()));
    let mut shared = Shared::new(ledger, setting);
    shared.history.set_tallies(&history.unwrap_or_default());

    let log = Log::default();
    loop {
        let search = || search_instance(&shared, workers, &log);
        match hooks.session {
            Some(session) => session.saving(&shared.ledger, &shared.history, options.checkpoint_every, search)??,
            None => search()?,
        }
        let Some(next) = shared.restarted(workers) else { break };
        shared = next;
    }

    let ledger = &shared.ledger;
    if let Some(session) = hooks.session {
        session.end(ledger, &shared.history);
    }
    witness::check_final_bound(&shared)?;
    // The outcome alone does not say how a point that is not exact was proved.
    if let (Some(writer), Some(best), false) =
        (ledger.instance().writer(), ledger.incumbent().best(), model.is_linear())
    {
        writer.point(model, &best.claim());
    }
    if let (Some(writer), Some(proof)) = (ledger.instance().writer(), ledger.incumbent().divergence()) {
        writer.curve(proof.paths());
    }
    let mut outcome = log.annotate(ledger.conclude(shared.met_limit()), ledger.tree().summary().obstacle.is_some());
    advice::add_to(&mut outcome, &shared);
    Ok(outcome)
}

fn search_instance(shared: &Shared, workers: usize, log: &Log) -> Result<(), SolveError> {
    // A checkpoint may have no open node.
    if shared.ledger.tree().summary().open == 0 {
        return Ok(());
    }
    let Some(mut root) = shared.ledger.root_domain().map(Root::stated) else { return Ok(()) };
    let witness = witness::in_instance(shared)?;
    if let Some(witness) = &witness {
        root.domain.follow(witness.clone());
    }
    crew::run(shared, root, workers, log)?;
    witness.as_deref().and_then(Witness::fault).map_or(Ok(()), |fault| Err(SolveError::Witness(fault.to_owned())))
}
