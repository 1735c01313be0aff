//! The steps of a node, in the order in which [`Worker::visit`] takes them.

use std::sync::Arc;

use super::obstacle::obstacle;
use super::{Worker, experiment};
use crate::propose::bound::{Rung, bound_in_doubles, exact_lp_bound, exact_tree_bound};
use crate::propose::context::{Allowance, Budget, Effect, NEARLY_INTEGER, NodeView, Workspace};
use crate::propose::contract::Contractor;
use crate::propose::oracle::{Claim, PackedBasis};
use crate::propose::separate::cuts;
use crate::search::hint::{Fate, Hint, Node};
use crate::search::policy::{Bounding, Policy};
use crate::search::root::RootDuals;
use crate::search::scheduler::Scheduler;
use crate::search::simplifier::Presolver;
use crate::trusted::rules::{CertifiedBound, Contraction, Domain, Mark};
use crate::trusted::run::profile;

/// Up to which round a node is bounded again: for a point that reduced costs have cut off, for trials of
/// splits, for a new incumbent to touch, and for an argument that has lost most of its width.
const ROUNDS_FOR_LOST_POINT: u32 = 10;
const ROUNDS_FOR_INTEGERS: u32 = 50;
const ROUNDS_FOR_NEW_POINT: u32 = 20;
const ROUNDS_FOR_NARROWING: u32 = 3;
const MUCH_NARROWER: f64 = 0.7;

/// How many rows from closed nodes are propagated, and how long one may be.
const CONFLICTS: usize = 100;
const CONFLICT_ENTRIES: usize = 40;

/// A restart needs this share of the integers fixed, and more for each node that it throws away.
const RESTART_SHARE: f64 = 0.15;
const RESTART_SHARE_PER_NODE: f64 = 1e-4;
/// With fewer integers, a nonlinear root costs more to do again than the tree would.
const RESTART_INTEGERS: usize = 30;

impl Worker<'_> {
    /// Moves the domain into `node`.
    pub(super) fn enter(&mut self, node: &Node) -> Contraction {
        (self.view.depth, self.view.round, self.view.bound) = (node.depth(), 0, node.bound().value());
        self.domain.assume_cutoff(self.view.incumbent.cutoff());
        if node.depth() == 0 {
            return Ok(());
        }
        self.narrow_root()?;
        let parent = node.enter(&mut self.domain)?;
        self.workspace.propagator.contract(&mut self.domain, parent)?;
        self.view.number += 1;
        Ok(())
    }

    /// Narrows the root domain by its multipliers, if the cutoff has fallen since it last was.
    fn narrow_root(&mut self) -> Contraction {
        let cutoff = self.view.incumbent.cutoff();
        let Some(duals) = self.shared.root_duals.get().filter(|_| cutoff < self.root_cutoff) else { return Ok(()) };
        self.domain.undo(Mark::ROOT);
        self.domain.assume_cutoff(cutoff);
        self.domain.bound_and_narrow(&duals.facts, &duals.multipliers)?;
        self.workspace.propagator.contract(&mut self.domain, Mark::ROOT)?;
        if let Some(root) = self.domain.outside_branches() {
            root.make_root();
        }
        self.root_cutoff = cutoff;
        self.consider_restart();
        Ok(())
    }

    /// Halts the tree for a search of a smaller problem, if the root domain is worth presolving. Returns whether it did.
    fn consider_restart(&self) -> bool {
        let (shared, integers) = (self.shared, self.view.integers);
        let fixed = integers.iter().filter(|column| self.domain.bounds()[**column].is_point()).count();
        let needed = RESTART_SHARE + self.view.number as f64 * RESTART_SHARE_PER_NODE;
        let is_worth_it = self.view.is_linear() || integers.len() >= RESTART_INTEGERS;
        if !(shared.may_restart && is_worth_it && fixed as f64 / integers.len() as f64 >= needed) {
            return false;
        }
        let _step = profile::step("restart");
        let Some(restart) = self.view.instance.restart(&self.domain, &Presolver(shared.setting.stop)) else {
            return false;
        };
        _ = shared.restart.set(restart);
        shared.ledger.tree().halt();
        true
    }

    pub(super) fn contract(&mut self, node: &Node) -> Contraction {
        if let Some(envelopes) = &mut self.envelopes {
            envelopes.follow_incumbent(&self.view);
        }
        // While integers are split, an outer approximation is searched as a linear problem would be.
        let splits_integer = node.branch().is_some_and(|branch| self.view.problem().columns[branch.column()].integer);
        if self.workspace.demand.is_outer() && splits_integer && node.bound().says_anything() {
            return Ok(());
        }
        let Self { scheduler, contractors_before_lp, view, domain, workspace, .. } = self;
        run_contractors(scheduler, contractors_before_lp, view, domain, workspace).map(drop)
    }

    /// Brings the LP's rows up to date with the domain, and a node's first LP to the basis of its parent.
    pub(super) fn relax(&mut self, node: &Node) {
        if let Some(envelopes) = &mut self.envelopes {
            // Tangents that serve as cuts are derived on the root domain.
            if self.view.depth == 0
                && !self.view.integers.is_empty()
                && let Some(root) = self.domain.outside_branches()
            {
                root.make_root();
            }
            envelopes.relax(&self.view, &self.domain, &mut self.workspace, node.hint.warm.as_ref());
        }
        let held = self.held_basis.take();
        if let Some(basis) = node.hint.basis.as_ref().filter(|_| self.view.round == 0)
            && held.is_none_or(|held| !Arc::ptr_eq(&held, basis))
        {
            basis.restore(self.view.problem().columns.len(), &mut self.workspace.lp);
        }
    }

    /// Solves the LP, and again while tangents that cut off its point raise the bound.
    pub(super) fn ask_oracle_and_certify(&mut self, node: &Node) -> Contraction<CertifiedBound> {
        let first = self.solve_lp();
        if self.view.round == 0 {
            self.learn_from_branch(node, first.is_err());
        }
        let mut bound = first?;
        let mut objectives = vec![self.workspace.lp.answer().objective];
        while !self.view.incumbent.closes(&bound)
            && let Some(envelopes) = &mut self.envelopes
            && envelopes.add_tangents(&self.view, &self.domain, &mut self.workspace, &objectives)
        {
            bound = bound.strongest(self.solve_lp()?);
            objectives.push(self.workspace.lp.answer().objective);
        }
        Ok(bound)
    }

    fn solve_lp(&mut self) -> Contraction<CertifiedBound> {
        let setting = self.shared.setting;
        match setting.hooks.policy.map(Policy::bounding) {
            None | Some(Bounding::Product | Bounding::Ladder) => self.climb_ladder(),
            Some(other) => {
                Ok(experiment::bound(other, &self.view, &mut self.domain, &mut self.workspace, setting.stop))
            }
        }
    }

    /// Asks the oracle, and proves a bound from its multipliers, or else from those of the first rung that can.
    pub(super) fn climb_ladder(&mut self) -> Contraction<CertifiedBound> {
        let Self { scheduler, ladder, view, domain, workspace, shared, .. } = self;
        domain.assume_cutoff(view.incumbent.cutoff());
        workspace.lp.facts().iter().for_each(|fact| domain.check_fact(fact));
        let bound = bound_in_doubles(view, domain, workspace, shared.setting.stop)?;
        run_rungs(scheduler, ladder, view, domain, workspace, bound, CertifiedBound::says_anything)
    }

    /// Records what the branch into `node` did, once its first LP is solved.
    fn learn_from_branch(&mut self, node: &Node, is_closed: bool) {
        if is_closed && self.workspace.has_lasting_rows(&self.view) && !self.view.is_errand() {
            self.learn_conflict();
        }
        let (answer, history, hint) = (self.workspace.lp.answer(), self.view.history, &node.hint);
        let Some(branch) = node.branch().filter(|_| hint.distance > NEARLY_INTEGER) else { return };
        if self.view.problem().columns[branch.column()].integer {
            history.record(branch.column(), branch.is_up(), Effect::Closed, f64::from(is_closed));
            if matches!(answer.claim, Claim::Optimal | Claim::Unfinished) {
                let gain = (answer.objective - hint.objective) / hint.distance;
                history.record(branch.column(), branch.is_up(), Effect::Gain, gain);
            }
        }
    }

    /// Keeps for propagation the row by which the oracle's answer has closed this node.
    fn learn_conflict(&mut self) {
        let Self { scheduler, view, domain, workspace, .. } = self;
        scheduler.run(Budget::unlimited("conflicts"), view, workspace, |workspace, allowance| {
            let _step = profile::step("conflicts");
            let conflict = cuts::conflict(domain, &workspace.lp, CONFLICT_ENTRIES);
            allowance.note(conflict.is_some());
            if let Some(fact) = conflict {
                domain.check_fact(&fact);
                workspace.propagator.learn(Arc::new(fact), CONFLICTS);
            }
        });
    }

    /// Whether the policy of an experiment drops the node.
    pub(super) fn is_set_aside(&mut self, bound: &CertifiedBound) -> bool {
        let policy = self.shared.setting.hooks.policy;
        policy
            .is_some_and(|policy| experiment::sets_aside(policy, &self.view, &self.domain, &mut self.workspace, bound))
    }

    /// Raises the node's bound where only exact numbers can.
    pub(super) fn close_exactly(&mut self, bound: CertifiedBound) -> Contraction<CertifiedBound> {
        let Self { scheduler, closers, view, domain, workspace, .. } = self;
        run_rungs(scheduler, closers, view, domain, workspace, bound, |bound| view.incumbent.closes(bound))
    }

    /// Contracts by what was learnt since the LP was `relaxed`. Returns whether to bound the node again.
    pub(super) fn tighten(&mut self, relaxed: Mark) -> Contraction<bool> {
        self.domain.assume_cutoff(self.view.incumbent.cutoff());
        self.workspace.propagator.contract(&mut self.domain, relaxed)?;
        let has_lost_point =
            self.view.round < ROUNDS_FOR_LOST_POINT && self.workspace.has_lost_point(&self.domain, relaxed);
        let is_cut_off = has_lost_point || self.cut()? || self.tighten_integers()?;
        if let Some(envelopes) = &mut self.envelopes {
            envelopes.note_basis(&self.workspace.lp);
        }
        Ok(is_cut_off || self.tighten_box(relaxed)?)
    }

    /// Tries the splits of a fractional point. Returns whether to bound the node again.
    fn tighten_integers(&mut self) -> Contraction<bool> {
        if !self.workspace.is_fractional(&self.view) || self.view.round >= ROUNDS_FOR_INTEGERS {
            return Ok(false);
        }
        if self.view.depth > 0 {
            return self.try_splits();
        }
        let lp = &self.workspace.lp;
        let duals = || RootDuals { facts: lp.facts().to_vec(), multipliers: lp.answer().multipliers.clone() };
        self.shared.root_duals.get_or_init(duals);
        Ok(!self.consider_restart() && self.try_splits()?)
    }

    /// Lets the branching rules make their trials. Returns whether those have cut off the oracle's point.
    fn try_splits(&mut self) -> Contraction<bool> {
        let Self { scheduler, branching_rules, view, domain, workspace, .. } = self;
        let before = domain.mark();
        for rule in branching_rules {
            let Some(budget) = rule.trial_budget(view, workspace) else { continue };
            let trials =
                |workspace: &mut _, allowance: &mut Allowance| rule.try_splits(view, domain, workspace, allowance);
            scheduler.run(budget, view, workspace, trials).transpose()?;
        }
        Ok(workspace.has_lost_point(domain, before))
    }

    /// Tightens the arguments of nonlinear terms where that pays. Returns whether the node is worth a new
    /// relaxation, given all that has changed since it was `relaxed`.
    fn tighten_box(&mut self, relaxed: Mark) -> Contraction<bool> {
        let Self { scheduler, contractors_after_lp, envelopes, view, domain, workspace, .. } = self;
        if envelopes.as_mut().is_some_and(|envelopes| envelopes.follow_incumbent(view))
            && view.round < ROUNDS_FOR_NEW_POINT
        {
            return Ok(true);
        }
        if workspace.demand.is_outer() && view.depth > 0 && workspace.is_fractional(view) {
            return Ok(false);
        }
        if run_contractors(scheduler, contractors_after_lp, view, domain, workspace)? {
            return Ok(true);
        }
        Ok(envelopes.is_some()
            && view.round < ROUNDS_FOR_NARROWING
            && workspace.demand.gains(domain, relaxed).into_iter().any(|gain| gain > MUCH_NARROWER))
    }

    pub(super) fn branch(&mut self, node: &Node, bound: CertifiedBound) -> Contraction<Fate> {
        let Self { branching_rules, view, domain, workspace, .. } = self;
        let split = branching_rules.iter_mut().find_map(|rule| rule.choose(view, domain, workspace));
        let children = split.and_then(|split| node.split(domain, split.column, split.at, &bound));
        let Some((split, children)) = split.zip(children) else { return self.settle_leaf(node, bound) };
        let (warm, basis) =
            (self.envelopes.as_ref().and_then(|envelopes| envelopes.warm_start()), self.bequeath_basis());
        let answer = self.workspace.lp.answer();
        let value = answer.point[split.column];
        Ok(Fate::Split(children.arranged(split.up_first, |branch| Hint {
            objective: answer.objective,
            distance: (branch.range().clamp(value) - value).abs(),
            warm: warm.clone(),
            basis: basis.clone(),
        })))
    }

    /// Ages the cuts. Returns the oracle's basis for the node's children, if their LP has the same rows.
    fn bequeath_basis(&mut self) -> Option<Arc<PackedBasis>> {
        let lp = &self.workspace.lp;
        let has_lasting_rows = self.workspace.has_lasting_rows(&self.view);
        let basis = lp.facts().iter().any(|fact| has_lasting_rows || fact.is_cut()).then(|| lp.basis())??;
        self.cutting.aging.note_basis(lp, &basis);
        self.held_basis = has_lasting_rows.then(|| PackedBasis::new(&basis, lp)).flatten().map(Arc::new);
        if self.cutting.aging.is_crowded(lp) && !self.view.is_linear() {
            self.cutting.shelve(&self.view, &mut self.workspace);
        }
        self.held_basis.clone()
    }

    /// The fate of a node that no split can shrink.
    fn settle_leaf(&mut self, node: &Node, bound: CertifiedBound) -> Contraction<Fate> {
        let Self { view, domain, workspace, shared, .. } = self;
        let (incumbent, stop) = (view.incumbent, shared.setting.stop);
        // Propagation stops short of a fixed point, and no child is left to finish it.
        workspace.propagator.contract_all(domain)?;
        workspace.repair.offer_middle(view, domain);
        let mut bound = bound.strongest(view.instance.bound_of_single_point(domain));
        bound = bound.strongest(exact_lp_bound(view, domain, &workspace.lp, stop));
        if !incumbent.closes(&bound) {
            bound = bound.strongest(exact_tree_bound(view, domain, &workspace.lp, stop));
        }
        Ok(if incumbent.closes(&bound) {
            Fate::Closed(bound)
        } else if stop.is_due() {
            Fate::Deferred(node.clone().with_bound(bound))
        } else {
            Fate::Parked(bound, obstacle(view.instance, domain))
        })
    }
}

/// Gives each contractor its chance. Returns whether any had a turn.
fn run_contractors(
    scheduler: &mut Scheduler,
    contractors: &mut [Box<dyn Contractor>],
    node: &NodeView,
    domain: &mut Domain,
    workspace: &mut Workspace,
) -> Contraction<bool> {
    let mut has_run = false;
    for contractor in contractors {
        let Some(budget) = Scheduler::request(&**contractor, node, domain, workspace) else { continue };
        let turn = scheduler.run(budget, node, workspace, |workspace, allowance| {
            contractor.contract(node, domain, workspace, allowance)
        });
        has_run |= turn.transpose()?.is_some();
    }
    Ok(has_run)
}

/// Gives each rung its chance to raise `bound`, until that `is_enough`.
fn run_rungs(
    scheduler: &mut Scheduler,
    rungs: &mut [Box<dyn Rung>],
    node: &NodeView,
    domain: &mut Domain,
    workspace: &mut Workspace,
    mut bound: CertifiedBound,
    is_enough: impl Fn(&CertifiedBound) -> bool,
) -> Contraction<CertifiedBound> {
    for rung in rungs {
        if is_enough(&bound) {
            break;
        }
        let Some(budget) = Scheduler::request(&**rung, node, domain, workspace) else { continue };
        let turn = scheduler.run(budget, node, workspace, |workspace, allowance| {
            rung.bound(node, domain, workspace, allowance).inspect(|found| allowance.note(is_enough(found)))
        });
        if let Some(found) = turn {
            bound = bound.strongest(found?);
        }
    }
    Ok(bound)
}
