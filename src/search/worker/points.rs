//! The turns of the heuristics, and the searches of the boxes that they suggest.

use super::Worker;
use crate::propose::context::{Allowance, NodeView, Workspace};
use crate::propose::point::{Heuristic, Suggestion};
use crate::propose::presolve;
use crate::search::root::Root;
use crate::search::scheduler::Scheduler;
use crate::search::shared::Shared;
use crate::trusted::model::Problem;
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;
use crate::trusted::run::profile;

/// The ticks that the presolve of a guessed box is charged.
const ERRAND_PRESOLVE: f64 = 500.0;
/// Its search may take these ticks over the size of the LP, and this share of those of the search so far.
const ERRAND_WORK: f64 = 4e6;
const ERRAND_SHARE: f64 = 0.1;

impl Worker<'_> {
    pub(super) fn try_for_point(&mut self) {
        let Self { scheduler, heuristics, heuristic_turn, view, domain, workspace, shared, .. } = self;
        let is_fractional = workspace.is_fractional(view);
        let once = if self.has_cut_root { &mut heuristics.at_root } else { &mut heuristics.before_cuts };
        let mut at_root = if is_fractional && view.depth == 0 { std::mem::take(once) } else { Vec::new() };
        for heuristic in heuristics.each_round.iter_mut().chain(&mut at_root) {
            let Some(budget) = Scheduler::request(&**heuristic, view, domain, workspace) else { continue };
            scheduler.run(budget, view, workspace, |workspace, allowance| {
                run_heuristic(shared, &mut **heuristic, view, domain, workspace, allowance);
            });
        }
        if is_fractional && view.depth > 0 && view.round == 0 && !heuristics.in_turn.is_empty() {
            let next = (*heuristic_turn + 1) % heuristics.in_turn.len();
            let heuristic = &mut *heuristics.in_turn[next];
            // One that has nothing to try still uses up its turn, or it would hold up the others.
            scheduler.run(heuristic.budget(view, workspace), view, workspace, |workspace, allowance| {
                *heuristic_turn = next;
                if heuristic.applies(view, domain, workspace) {
                    run_heuristic(shared, heuristic, view, domain, workspace, allowance);
                }
            });
        }
    }
}

/// Runs `heuristic`, and follows up what it suggests. It has gained if the cutoff has fallen.
fn run_heuristic(
    shared: &Shared,
    heuristic: &mut dyn Heuristic,
    node: &NodeView,
    domain: &Domain,
    workspace: &mut Workspace,
    allowance: &mut Allowance,
) {
    let cutoff = node.incumbent.cutoff();
    match heuristic.search(node, domain, workspace, allowance) {
        Some(Suggestion::Point(candidate)) => {
            allowance.spend(workspace.repair.complete(node, domain, &workspace.lp, &candidate));
        }
        Some(Suggestion::Box(bounds)) => allowance.spend(run_errand(shared, &bounds, workspace)),
        Some(Suggestion::Offered) => return,
        None => {}
    }
    allowance.note(node.incumbent.cutoff() < cutoff);
}

/// Searches a guessed box for points. Returns the ticks that it took, as pivots of the whole problem.
fn run_errand(shared: &Shared, bounds: &[Interval], workspace: &Workspace) -> f64 {
    let _step = profile::step("neighbourhood");
    let whole = shared.ledger.instance();
    let Some(instance) = whole.within_guess(bounds, |model| presolve::reduce_quickly(model, shared.setting.stop))
    else {
        return ERRAND_PRESOLVE;
    };
    let size = |problem: &Problem| (problem.rows.len() + problem.columns.len() + 50) as f64;
    let share = size(instance.problem()) / size(whole.problem());
    let errand = shared.on_errand(instance);
    let Some(root) = errand.ledger.root_domain().map(Root::stated) else { return ERRAND_PRESOLVE };
    let mut worker = Worker::new(0, &errand, root);
    worker.most_effort =
        ((ERRAND_WORK / workspace.size() as f64 + ERRAND_SHARE * workspace.lp.effort() as f64) / share) as u64;
    worker.search_root();
    worker.search_tree();
    ERRAND_PRESOLVE + (share * worker.workspace.lp.effort() as f64).floor()
}
