//! One round of cuts: each separator has its turn, and the best of what they find goes into the LP.

use std::sync::Arc;

use crate::propose::context::{NodeView, Workspace};
use crate::propose::separate::cuts::{self, Aging, Pool, ProductGraph, Round, Separator, products};
use crate::search::scheduler::Scheduler;
use crate::trusted::proof::Fact;
use crate::trusted::rules::{Domain, Mark};

/// The most cuts that one round adds at the root and in the tree, and how many products earn one more.
const MOST_CUTS: [(usize, usize); 2] = [(200, 4), (30, 10)];
/// In how many bases in a row a cut may be slack, at the root and in the tree.
const IDLE_IF_LINEAR: [u32; 2] = [1, 30];
const IDLE_IF_NONLINEAR: [u32; 2] = [3, 8];

/// Which separators have a turn.
#[derive(Clone, Copy, PartialEq)]
pub enum Families {
    All,
    Products,
}

pub struct Cutting {
    for_integers: Vec<Box<dyn Separator>>,
    for_products: Vec<Box<dyn Separator>>,
    /// Made when first needed.
    graph: Option<ProductGraph>,
    pool: Pool,
    pub aging: Aging,
}

impl Cutting {
    pub fn new() -> Self {
        let (for_integers, for_products) = (cuts::separators(), products::separators());
        Self { for_integers, for_products, graph: None, pool: Pool::default(), aging: Aging::default() }
    }

    /// Cuts off the oracle's point by rows that hold on the whole root domain, in place of cuts that have been
    /// slack. Returns whether it did.
    pub fn exchange(
        &mut self,
        families: Families,
        scheduler: &mut Scheduler,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
    ) -> bool {
        let mut root = domain.unrecorded();
        root.undo(Mark::ROOT);
        let found = self.separate(families, scheduler, node, &root, workspace);
        found.iter().for_each(|cut| root.check_fact(cut));
        self.pool.add(found);
        let (most, products_each) = MOST_CUTS[usize::from(node.depth > 0)];
        let most = most.max(workspace.demand.products() / products_each);
        let chosen = self.pool.select(&root, &workspace.lp.answer().point, most);
        if chosen.is_empty() {
            return false;
        }
        self.shelve(node, workspace);
        workspace.lp.add(chosen);
        true
    }

    /// Takes the cuts that have been slack out of the LP. Returns whether there were any.
    pub fn shelve(&mut self, node: &NodeView, workspace: &mut Workspace) -> bool {
        let most_idle = if node.is_linear() { IDLE_IF_LINEAR } else { IDLE_IF_NONLINEAR };
        self.aging.shelve(&mut workspace.lp, &mut self.pool, most_idle[usize::from(node.depth > 0)])
    }

    /// Takes out each cut that is slack now.
    pub fn shelve_all_slack(&mut self, workspace: &mut Workspace) {
        self.aging.shelve(&mut workspace.lp, &mut self.pool, 1);
    }

    fn separate(
        &mut self,
        families: Families,
        scheduler: &mut Scheduler,
        node: &NodeView,
        root: &Domain,
        workspace: &mut Workspace,
    ) -> Vec<Arc<Fact>> {
        let implications = workspace.implications_for_cuts(node).filter(|_| families == Families::All);
        let round = Round::new(root, &workspace.lp, implications.as_deref());
        let (mut scene, mut cuts) = (round.scene(node.depth == 0), Vec::new());
        scene.is_certifying = node.is_certifying();
        if products::apply(node, workspace) {
            scene.products =
                Some(self.graph.get_or_insert_with(|| ProductGraph::new(root.problem(), &workspace.demand)));
        }
        let for_integers = self.for_integers.iter_mut().filter(|_| families == Families::All);
        for separator in for_integers.chain(&mut self.for_products) {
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
