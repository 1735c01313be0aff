//! The search for every minimizer. It follows an ordinary solve, whose best value is its cutoff.
//!
//! It works on the model as stated, with no presolve, in domains that keep every optimum. `pieces` visits and splits
//! one piece, `points` looks for proved points, and `separate` decides which pieces to visit.

mod pieces;
mod points;
mod separate;

use self::pieces::Pieces;
use self::separate::Separation;
use super::hint::Hint;
use super::log::{Log, PANIC_NOTE};
use super::shared::{Setting, Shared};
use super::simplifier::Presolver;
use super::{Hooks, Options, Outcome, Status};
use crate::propose::branch::Scales;
use crate::trusted::ledger::{Cover, Gap, Simplifier};
use crate::trusted::model::Model;
use crate::trusted::run::{Stop, profile};

/// If the solve has not closed the gap, this search may never end. It gets this many nodes.
const NODES_WITH_OPEN_GAP: u64 = 5000;

/// The same limits, with nothing that could start the search over in another model.
fn on_stated_model(options: &Options) -> Options {
    Options { presolve: false, heuristics: false, certificate: None, witness: None, ..options.clone() }
}

/// Adds the minimizers of `model` to its `outcome`, in its first `own` variables.
pub fn list(model: &Model, own: usize, outcome: &mut Outcome, setting: Setting) {
    if matches!(outcome.status, Status::Infeasible | Status::Unbounded) {
        (outcome.minimizers, outcome.complete) = (Some(Vec::new()), Some(true));
        return;
    }
    let _step = profile::step("all minimizers");
    let (asked, presolver) = (setting.options, Presolver(setting.stop));
    let simplifier = (asked.presolve && !setting.stop.is_due()).then_some(&presolver as &dyn Simplifier);
    let (mut cover, ledger) = Cover::new(model, Some(outcome), asked.gap(), simplifier);
    let scales = Scales::new(ledger.instance().stated().columns.iter().map(|column| column.bounds));
    let mut options = on_stated_model(asked);
    if outcome.status != Status::Optimal {
        let more = if outcome.status == Status::Limit { 0 } else { NODES_WITH_OPEN_GAP };
        options.node_limit = Some(asked.node_limit.unwrap_or(u64::MAX).min(outcome.nodes.saturating_add(more)));
    }
    let shared = Shared::new(ledger, Setting { options: &options, hooks: Hooks::default(), ..setting });

    let search = || {
        let Some(pieces) = Pieces::new(&shared, &mut cover, &scales, outcome) else { return (None, outcome.nodes) };
        Separation::new(pieces, own).run(outcome.solution.as_deref())
    };
    let failed = || (Some(format!("{PANIC_NOTE}; the boxes are true")), outcome.nodes);
    let (obstacle, nodes) = Log::default().survive(search).unwrap_or_else(failed);
    cover.conclude(outcome, (own, asked.all_limit), obstacle.is_none(), |at, range| scales.reach(at, range));
    outcome.nodes = nodes;
    outcome.notes.extend(obstacle.or_else(|| outcome.unlisted.is_some().then(|| separate::too_many(asked.all_limit))));
    if outcome.complete == Some(true) && outcome.minimizers.as_ref().is_some_and(Vec::is_empty) {
        outcome.notes.push("no point is optimal: the optimum is not attained".into());
    }
    if asked.certificate.is_some() {
        outcome.notes.push("the certificate proves the optimum, and says nothing of the list of minimizers".into());
    }
}

/// What the root node alone proves of where the minimizers of the lowered `model` lie.
pub fn root_cover<'a>(model: &'a Model, stop: &Stop) -> Cover<'a, Hint> {
    let (options, started) = (on_stated_model(&Options::default()), std::time::Instant::now());
    let (mut cover, ledger) = Cover::new(model, None, Gap::new(0.0, 0.0), Some(&Presolver(stop)));
    let scales = Scales::new(ledger.instance().stated().columns.iter().map(|column| column.bounds));
    let shared = Shared::new(ledger, Setting { options: &options, hooks: Hooks::default(), stop, started });
    let root = cover.pieces().next();
    Log::default().survive(|| Some(Pieces::new(&shared, &mut cover, &scales, &Outcome::at_limit())?.visit(root?)));
    cover
}
