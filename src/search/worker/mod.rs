//! One thread's share of the search. This file has the loop over nodes and the loop of one node, and `steps`,
//! `cut_rounds` and `points` have the steps of that.
//! No proposer sees the worker: each gets a view of the node, the workspace and an allowance.

mod cut_rounds;
mod cutting;
mod experiment;
mod lend;
mod obstacle;
mod points;
mod steps;

use std::sync::Arc;

use self::cutting::Cutting;
use self::experiment::Observation;
use super::hint::{Fate, Node};
use super::policy::{Bounding, Policy};
use super::root::Root;
use super::scheduler::Scheduler;
use super::shared::Shared;
use crate::propose::bound::{self, Rung};
use crate::propose::branch::{self, Bisection, BranchingRule};
use crate::propose::context::{NodeView, Workspace};
use crate::propose::contract::{self, Contractor};
use crate::propose::oracle::PackedBasis;
use crate::propose::point::{Heuristics, repair_for};
use crate::propose::separate::Envelopes;
use crate::trusted::rules::{BranchId, CertifiedBound, Contraction, Domain};

pub struct Worker<'a> {
    index: usize,
    shared: &'a Shared<'a>,
    /// The node in hand: its box, the branch that the box must stay in, and what proposers see of it.
    domain: Domain,
    node_branch: BranchId,
    view: NodeView<'a>,
    workspace: Workspace,
    scheduler: Scheduler<'a>,

    contractors_before_lp: Vec<Box<dyn Contractor>>,
    contractors_after_lp: Vec<Box<dyn Contractor>>,
    ladder: Vec<Box<dyn Rung>>,
    closers: Vec<Box<dyn Rung>>,
    heuristics: Heuristics,
    branching_rules: Vec<Box<dyn BranchingRule>>,
    cutting: Cutting,
    /// Present if the problem is not linear.
    envelopes: Option<Envelopes>,

    /// The effort of the LP at which an errand takes no further node.
    most_effort: u64,
    has_cut_root: bool,
    /// The best bound that rounds of cuts have proved for the node in hand.
    bound_by_cuts: CertifiedBound,
    /// The cutoff under which the root domain was last narrowed.
    root_cutoff: f64,
    /// Counts the turns of the heuristics that take turns. Each worker starts at another.
    heuristic_turn: usize,
    /// The basis that the oracle held when it last branched, unless it has solved a node since.
    held_basis: Option<Arc<PackedBasis>>,
}

impl<'a> Worker<'a> {
    pub fn new(index: usize, shared: &'a Shared<'a>, Root { domain, facts, lemmas, implications }: Root) -> Self {
        let (view, stop) = (shared.root_view(), shared.setting.stop);
        let mut branching_rules = branch::rules();
        if shared.setting.hooks.policy.map(Policy::bounding) == Some(Bounding::Intervals) {
            branching_rules.push(Box::new(Bisection));
        }
        let mut workspace = Workspace::new(&domain, facts, view.oracle, repair_for(view.instance, stop.clone()));
        lemmas.into_iter().for_each(|lemma| workspace.propagator.add(lemma));
        workspace.implications = implications;
        Self {
            index,
            shared,
            workspace,
            node_branch: domain.branch(),
            domain,
            view,
            scheduler: Scheduler::new(stop),
            contractors_before_lp: contract::before_lp(),
            contractors_after_lp: contract::after_lp(),
            ladder: bound::ladder(),
            closers: bound::closers(view.is_linear()),
            heuristics: Heuristics::new(&view, index),
            branching_rules,
            cutting: Cutting::new(),
            envelopes: (!view.is_linear()).then(Envelopes::default),
            most_effort: u64::MAX,
            has_cut_root: false,
            bound_by_cuts: CertifiedBound::NONE,
            root_cutoff: f64::INFINITY,
            heuristic_turn: index,
            held_basis: None,
        }
    }

    /// Tries the caller's guess, which has a value for each variable of the model.
    pub fn try_start(&mut self, start: &[f64]) {
        self.workspace.repair.offer_start(&self.view, &self.domain, start);
    }

    /// Searches the root node, which worker 0 holds from the start. Returns what other workers start from.
    pub fn search_root(&mut self) -> Root {
        let tree = self.shared.ledger.tree();
        let root = tree.root(&mut self.domain);
        let fate = if self.shared.check_limits() { self.fate_of(root) } else { Fate::Deferred(root) };
        tree.settle(self.index, fate, |_, _| false);
        let Workspace { lp, propagator, lemmas, implications, .. } = &mut self.workspace;
        lemmas.iter().for_each(|lemma| propagator.add(lemma.clone()));
        let facts = lp.facts().iter().filter(|fact| !fact.is_envelope()).cloned().collect();
        Root { domain: self.domain.clone(), facts, lemmas: std::mem::take(lemmas), implications: implications.clone() }
    }

    /// Takes the best open node and dives from it, until the search is over.
    pub fn search_tree(&mut self) {
        let (tree, incumbent) = (self.shared.ledger.tree(), self.view.incumbent);
        let (mut held, mut backtracks) = (None, 0);
        while let Some(node) = held.or_else(|| tree.take(self.index, incumbent)) {
            if self.workspace.lp.effort() > self.most_effort {
                tree.settle(self.index, Fate::Deferred(node), |_, _| false);
                return;
            }
            let fate = if self.shared.check_limits() { self.fate_of(node) } else { Fate::Deferred(node) };
            held = tree.settle(self.index, fate, |child, least| self.should_dive(child, least));
            if held.is_none() {
                let may_backtrack = backtracks < branch::most_backtracks(&self.view);
                held = tree.backtrack(self.index, |sibling, least| may_backtrack && self.should_dive(sibling, least));
                backtracks = if held.is_some() { backtracks + 1 } else { 0 };
            }
        }
    }

    /// Whether to go straight on to `child`, given the `least` bound in the queue.
    pub fn should_dive(&self, child: &Node, least: f64) -> bool {
        branch::should_dive(self.view.problem(), self.view.incumbent, child, least)
    }

    pub fn fate_of(&mut self, node: Node) -> Fate {
        let policy = self.shared.setting.hooks.policy;
        let observation = policy.map(|_| Observation::begin(&node, &self.domain, &self.workspace.lp));
        let result = self.enter(&node).and_then(|()| {
            (self.node_branch, self.bound_by_cuts) = (self.domain.branch(), CertifiedBound::NONE);
            let result = self.visit(&node);
            self.domain.assert_in(self.node_branch, &result);
            result
        });
        let fate = result.unwrap_or_else(|proof| Fate::Closed(node.bound().clone().strongest(proof.into())));
        if let Some((policy, observation)) = policy.zip(observation) {
            observation.end(policy, &fate, &self.shared.ledger, &self.domain, &self.workspace.lp);
        }
        fate
    }

    /// Books a better `bound` for the node in hand.
    fn raise(&self, bound: &CertifiedBound) {
        self.domain.assert_in(self.node_branch, &Ok(()));
        self.shared.ledger.tree().raise(self.index, bound);
    }

    /// A node goes: contract, relax, ask the oracle, certify, try for a point, prune or branch.
    fn visit(&mut self, node: &Node) -> Contraction<Fate> {
        let incumbent = self.view.incumbent;
        self.contract(node)?;
        let mut bound = node.bound().clone().strongest(CertifiedBound::of_box(&self.domain));
        while !incumbent.closes(&bound) {
            self.relax(node);
            let relaxed = self.domain.mark();
            bound = bound.strongest(self.ask_oracle_and_certify(node)?);
            if self.is_set_aside(&bound) || incumbent.closes(&bound) {
                break;
            }
            self.view.bound = bound.value();
            self.try_for_point();
            bound = self.close_exactly(bound)?;
            if incumbent.closes(&bound) {
                break;
            }
            self.raise(&bound);
            if self.shared.setting.stop.is_due() || !self.tighten(relaxed)? {
                return self.branch(node, bound);
            }
            bound = bound.strongest(self.bound_by_cuts.clone());
            self.view.round += 1;
        }
        Ok(Fate::Closed(bound))
    }
}
