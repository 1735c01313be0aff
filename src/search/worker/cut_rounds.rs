//! When a node gets rounds of cuts, and how long they go on.

use super::Worker;
use super::cutting::Families;
use crate::propose::context::{Backoff, Budget, Pace};
use crate::propose::oracle::Claim;
use crate::propose::separate::cuts::products;
use crate::trusted::rules::{Contraction, Mark};

/// The most rounds at the root. A round stalls unless it adds this share to what those before it gained.
const ROOT_ROUNDS: u32 = 60;
const ERRAND_ROUNDS: u32 = 3;
const LEAST_GAIN: f64 = 0.01;
const MOST_STALLS: u32 = 3;
/// For a nonlinear problem it must add this many times as much, but of the gap that is left if that is less.
const NONLINEAR_HASTE: f64 = 3.0;
/// The pivots that the rounds at the root may take, times the size of the LP.
const ROOT_WORK: f64 = 2e8;

const IN_TREE: Budget = Budget { account: "cuts in the tree", pace: Pace::Periodic { share: 0.15, longest: 500 } };

/// Cuts in the products go on at a node while each round closes this share of its gap.
const PRODUCTS_IN_TREE: Budget = Budget { account: "product cuts in the tree", pace: Pace::Backoff(Backoff::GENTLE) };
const GOOD_ROUND: f64 = 0.1;
const NODE_ROUNDS: u32 = 10;

impl Worker<'_> {
    /// Cuts off the oracle's point, if that is due. Returns whether to bound the node again.
    pub(super) fn cut(&mut self) -> Contraction<bool> {
        let (view, workspace) = (&self.view, &mut self.workspace);
        let is_fractional = workspace.is_fractional(view);
        let has_products = products::apply(view, workspace) && workspace.lp.answer().claim == Claim::Optimal;
        if !(is_fractional || has_products) {
            return Ok(false);
        }
        if view.depth == 0 {
            let is_first = !std::mem::replace(&mut self.has_cut_root, true);
            return if is_first { self.cut_root().map(|()| true) } else { Ok(false) };
        }
        if is_fractional && !view.is_errand() && self.scheduler.run(IN_TREE, view, workspace, |_, _| ()).is_some() {
            return Ok(self.exchange_cuts(Families::All) || self.cutting.shelve(&self.view, &mut self.workspace));
        }
        if has_products && view.round == 0 { self.cut_products() } else { Ok(false) }
    }

    fn exchange_cuts(&mut self, families: Families) -> bool {
        self.cutting.exchange(families, &mut self.scheduler, &self.view, &self.domain, &mut self.workspace)
    }

    /// Solves the LP with its new cuts. Returns whether that closes the node.
    fn bound_again(&mut self) -> Contraction<bool> {
        self.bound_by_cuts = self.climb_ladder()?.strongest(self.bound_by_cuts.clone());
        Ok(self.view.incumbent.closes(&self.bound_by_cuts))
    }

    /// Adds cuts until they stop raising the oracle's objective. The LP must be solved again afterwards.
    fn cut_root(&mut self) -> Contraction {
        let (view, tree, stop) = (self.view, self.shared.ledger.tree(), self.shared.setting.stop);
        let (first, effort) = (self.workspace.lp.answer().objective, self.workspace.lp.effort());
        let (mut reached, mut stalls) = (first, 0);
        for _ in 0..if view.is_errand() { ERRAND_ROUNDS } else { ROOT_ROUNDS } {
            if let Some(root) = self.domain.outside_branches() {
                root.make_root();
            }
            let has_cuts = self.exchange_cuts(if self.workspace.is_fractional(&view) {
                Families::All
            } else {
                Families::Products
            });
            let has_tangents = self
                .envelopes
                .as_mut()
                .is_some_and(|envelopes| envelopes.separate(&view, &self.domain, &mut self.workspace));
            if !(has_cuts || has_tangents) {
                break;
            }
            let is_closed = self.bound_again()?;
            self.workspace.propagator.contract(&mut self.domain, Mark::ROOT)?;
            let answer = self.workspace.lp.answer();
            let gap = (view.incumbent.sufficient() - view.problem().offset.lo() - reached).min(reached - first);
            let scale = if view.is_linear() { reached - first } else { NONLINEAR_HASTE * gap };
            if answer.objective - reached > LEAST_GAIN * scale + 1e-7 * (1.0 + first.abs()) {
                (reached, stalls) = (answer.objective, 0);
            } else {
                stalls += 1;
            }
            let is_settled = answer.claim != Claim::Optimal || (view.is_linear() && view.is_integral(&answer.point));
            let is_spent = ((self.workspace.lp.effort() - effort) * self.workspace.size() as u64) as f64 > ROOT_WORK;
            self.raise(&self.bound_by_cuts.clone().strongest(tree.summary().bound));
            if is_settled || is_closed || is_spent || stalls == MOST_STALLS || stop.is_due() {
                break;
            }
        }
        self.cutting.shelve_all_slack(&mut self.workspace);
        Ok(())
    }

    /// Rounds of cuts in the products, if they have paid at other nodes. Returns whether the LP has changed.
    fn cut_products(&mut self) -> Contraction<bool> {
        if self.scheduler.run(PRODUCTS_IN_TREE, &self.view, &mut self.workspace, |_, _| ()).is_none() {
            return Ok(false);
        }
        let effort = self.workspace.lp.effort();
        let good_rounds = self.rounds_in_products();
        self.scheduler.run(PRODUCTS_IN_TREE, &self.view, &mut self.workspace, |_, allowance| {
            allowance.note(good_rounds != Ok(0))
        });
        good_rounds.map(|_| self.workspace.lp.effort() > effort)
    }

    /// Returns how many of them were good.
    fn rounds_in_products(&mut self) -> Contraction<u32> {
        let target = self.view.incumbent.sufficient() - self.view.problem().offset.lo();
        for round in 0..NODE_ROUNDS {
            let before = self.workspace.lp.answer().objective;
            if !self.exchange_cuts(Families::Products) {
                return Ok(round);
            }
            let is_closed = self.bound_again()?;
            let answer = self.workspace.lp.answer();
            if is_closed || answer.claim != Claim::Optimal {
                return Ok(round + 1);
            }
            if answer.objective - before < GOOD_ROUND * (target - before).min(1.0 + before.abs()) {
                return Ok(round);
            }
        }
        Ok(NODE_ROUNDS)
    }
}
