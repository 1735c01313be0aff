//! Rounds of cuts at the root, a round now and then in the tree, and rows from closed nodes.

use std::sync::Arc;

use crate::propose::contract::Contractor;
use crate::propose::oracle::{Claim, Position};
use crate::propose::separate::cuts::{self, Families, Pool, is_cut};
use crate::search::certificate::wants_vipr;
use crate::search::worker::Worker;
use crate::trusted::rules::cut::Implications;
use crate::trusted::rules::{Contraction, Domain, Mark};
use crate::trusted::run::profile;

const CUT_ROUNDS: u32 = 60;
const ERRAND_ROUNDS: u32 = 3;
const TABLEAU_ROWS: usize = 50;
const CUTS_PER_ROUND: usize = 200;
/// A round stalls unless it adds this share to what the rounds before it gained.
const LEAST_GAIN: f64 = 0.01;
const MOST_STALLS: u32 = 3;
/// In the tree, the wait for the next round is this share of the nodes so far, up to a limit.
const WAIT_SHARE: f64 = 0.15;
const LONGEST_WAIT: u64 = 500;
const TREE_TABLEAU_ROWS: usize = 10;
const TREE_CUTS: usize = 30;
/// A cut leaves the LP once it was slack at this many nodes in a row.
const MOST_IDLE: u32 = 30;
/// How many rows from closed nodes are propagated, and how long one may be.
const CONFLICTS: usize = 100;
const CONFLICT_ENTRIES: usize = 40;

#[derive(Default)]
pub struct Cutting {
    /// What probing found at the root.
    pub implications: Option<Implications>,
    pool: Pool,
    pub has_cut_root: bool,
    /// For each row of the LP, at how many nodes in a row it was slack.
    idle: Vec<u32>,
    next_round: u64,
}

impl Cutting {
    /// Ages the rows by where a node's basis puts them.
    pub fn note_basis(&mut self, rows: &[Position]) {
        self.idle.resize(rows.len(), 0);
        self.idle
            .iter_mut()
            .zip(rows)
            .for_each(|(idle, at)| *idle = if *at == Position::Basic { idle.saturating_add(1) } else { 0 });
    }
}

impl Worker<'_> {
    /// Adds cuts until they stop raising the oracle's objective. The LP must be solved again afterwards.
    pub(super) fn cut_root(&mut self) -> Contraction {
        let first = self.lp.answer().objective;
        let (mut reached, mut stalls) = (first, 0);
        for _ in 0..if self.shared.errand.is_some() { ERRAND_ROUNDS } else { CUT_ROUNDS } {
            self.domain.make_root();
            if !self.exchange_cuts(&self.domain.unrecorded(), TABLEAU_ROWS, CUTS_PER_ROUND, 1) {
                break;
            }
            let bound = self.certified_solve()?;
            self.propagator.contract(&mut self.domain, Mark::ROOT)?;
            let answer = self.lp.answer();
            let has_gained = answer.objective - reached > LEAST_GAIN * (reached - first) + 1e-7 * (1.0 + first.abs());
            (reached, stalls) = if has_gained { (answer.objective, 0) } else { (reached, stalls + 1) };
            let is_over = answer.claim != Claim::Optimal || self.integer.is_integral(&answer.point);
            if is_over || stalls == MOST_STALLS || self.shared.incumbent.closes(&bound) || self.shared.stop.is_due() {
                break;
            }
            self.shared.tree.raise(self.index, &bound.strongest(self.shared.tree.summary().bound));
        }
        self.shelve_cuts(1);
        Ok(())
    }

    /// If a round is due, cuts off this node's point by rows that hold on the whole root domain.
    /// Returns whether the LP has changed.
    pub(super) fn cut_node(&mut self) -> bool {
        let nodes = self.integer.nodes;
        if nodes < self.integer.cutting.next_round || !self.may_derive_in_tree() {
            return false;
        }
        self.integer.cutting.next_round = nodes + LONGEST_WAIT.min(2 + (WAIT_SHARE * nodes as f64) as u64);
        let mut root = self.domain.unrecorded();
        root.undo(Mark::ROOT);
        self.exchange_cuts(&root, TREE_TABLEAU_ROWS, TREE_CUTS, MOST_IDLE) || self.shelve_cuts(MOST_IDLE)
    }

    /// Keeps for propagation the row by which the oracle's answer has closed this node.
    pub(super) fn learn_conflict(&mut self) {
        if self.may_derive_in_tree() {
            let _step = profile::step("conflicts");
            if let Some(fact) = cuts::conflict(&self.domain, &self.lp, CONFLICT_ENTRIES) {
                self.domain.check_fact(&fact);
                self.propagator.learn(Arc::new(fact), CONFLICTS);
            }
        }
    }

    fn may_derive_in_tree(&self) -> bool {
        self.spatial.is_none() && self.shared.errand.is_none()
    }

    /// Separates, and puts up to `most` cuts in place of those that were slack `idle` times. Returns whether it did.
    fn exchange_cuts(&mut self, root: &Domain, tableau_rows: usize, most: usize, idle: u32) -> bool {
        let Cutting { implications, pool, .. } = &mut self.integer.cutting;
        // A certificate has no rule for what probing implies, and VIPR has none for a knapsack.
        let implications = implications.as_ref().filter(|_| !self.domain.is_certifying());
        let covers = !(self.domain.is_certifying() && wants_vipr(self.shared.options));
        let families = Families { tableau_rows, covers, implications };
        let found = cuts::separate(root, &mut self.lp, families, &self.shared.stop);
        found.iter().for_each(|cut| root.check_fact(cut));
        pool.add(found);
        let chosen = pool.select(root, &self.lp.answer().point, most);
        if chosen.is_empty() {
            return false;
        }
        self.shelve_cuts(idle);
        self.lp.add(chosen);
        true
    }

    /// Moves back to the pool each cut that was slack `idle` times in a row, the present basis included.
    /// Returns whether there was any.
    fn shelve_cuts(&mut self, idle: u32) -> bool {
        let (cutting, facts) = (&mut self.integer.cutting, self.lp.facts().to_vec());
        let Some(basis) = self.lp.oracle().basis().filter(|basis| basis.rows.len() == facts.len()) else {
            return false;
        };
        cutting.note_basis(&basis.rows);
        let keep: Vec<bool> = facts.iter().zip(&cutting.idle).map(|(fact, age)| *age < idle || !is_cut(fact)).collect();
        cutting.pool.add(facts.into_iter().zip(&keep).filter(|(_, kept)| !**kept).map(|(fact, _)| fact));
        self.lp.retain(|index, _| keep[index]);
        let mut flags = keep.iter();
        cutting.idle.retain(|_| flags.next() == Some(&true));
        keep.contains(&false)
    }
}
