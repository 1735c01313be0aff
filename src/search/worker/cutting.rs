//! One round of cuts: each separator has its turn, and the best of what they find goes into the LP.

use std::sync::Arc;

use crate::propose::context::{NodeView, Workspace};
use crate::propose::separate::cuts::{self, Aging, Pool, Round, Separator};
use crate::search::scheduler::Scheduler;
use crate::trusted::proof::Fact;
use crate::trusted::rules::{Domain, Mark};

/// The most cuts that one round adds, and in how many bases in a row a cut may be slack.
const AT_ROOT: (usize, u32) = (200, 1);
const IN_TREE: (usize, u32) = (30, 30);

pub struct Cutting {
    separators: Vec<Box<dyn Separator>>,
    pool: Pool,
    pub aging: Aging,
}

fn limits(node: &NodeView) -> (usize, u32) {
    if node.depth == 0 { AT_ROOT } else { IN_TREE }
}

impl Cutting {
    pub fn new() -> Self {
        Self { separators: cuts::separators(), pool: Pool::default(), aging: Aging::default() }
    }

    /// Cuts off the oracle's point by rows that hold on the whole root domain, in place of cuts that have been
    /// slack. Returns whether it did.
    pub fn exchange(
        &mut self,
        scheduler: &mut Scheduler,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
    ) -> bool {
        let mut root = domain.unrecorded();
        root.undo(Mark::ROOT);
        let found = self.separate(scheduler, node, &root, workspace);
        found.iter().for_each(|cut| root.check_fact(cut));
        self.pool.add(found);
        let chosen = self.pool.select(&root, &workspace.lp.answer().point, limits(node).0);
        if chosen.is_empty() {
            return false;
        }
        self.shelve(node, workspace);
        workspace.lp.add(chosen);
        true
    }

    /// Takes the cuts that have been slack out of the LP. Returns whether there were any.
    pub fn shelve(&mut self, node: &NodeView, workspace: &mut Workspace) -> bool {
        self.aging.shelve(&mut workspace.lp, &mut self.pool, limits(node).1)
    }

    fn separate(
        &mut self,
        scheduler: &mut Scheduler,
        node: &NodeView,
        root: &Domain,
        workspace: &mut Workspace,
    ) -> Vec<Arc<Fact>> {
        // VIPR has no rule for what probing implies.
        let implications = workspace.implications.clone().filter(|_| !node.wants_vipr);
        let round = Round::new(root, &workspace.lp, implications.as_deref());
        let (scene, mut cuts) = (round.scene(node.depth == 0), Vec::new());
        for separator in &mut self.separators {
            let Some(budget) = Scheduler::request(&**separator, node, root, workspace) else { continue };
            scheduler.run(budget, node, workspace, |workspace, allowance| {
                let before = cuts.len();
                separator.separate(&scene, workspace.lp.oracle(), allowance, &mut cuts);
                allowance.note(cuts.len() > before);
            });
        }
        round.violated(cuts)
    }
}
