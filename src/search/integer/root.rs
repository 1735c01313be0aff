//! Narrowing the root domain, and starting over from it once it has lost many columns.

use std::sync::Arc;

use crate::propose::contract::{self, Contractor};
use crate::propose::presolve;
use crate::search::worker::Worker;
use crate::trusted::number::Interval;
use crate::trusted::proof::Fact;
use crate::trusted::rules::reduction::Reduced;
use crate::trusted::rules::{Contraction, Mark};
use crate::trusted::run::profile;

/// A restart needs this share of the integers fixed, and more for each node that it throws away.
const RESTART_SHARE: f64 = 0.15;
const SHARE_PER_NODE: f64 = 1e-4;

/// The facts and multipliers that bounded the root. Each better cutoff makes them fix more columns.
#[derive(Clone)]
pub struct RootDuals {
    facts: Vec<Arc<Fact>>,
    multipliers: Vec<f64>,
}

/// The searched model, presolved within a root domain, and the cutoff that the domain assumed.
pub struct Restart {
    pub reduced: Reduced,
    pub cutoff: f64,
    pub bounds: Vec<Interval>,
}

impl Worker<'_> {
    /// The first contraction of the root.
    pub(in crate::search) fn contract_root(&mut self) -> Contraction {
        if self.integer.columns.is_empty() {
            return self.propagator.contract_all(&mut self.domain);
        }
        let share = if self.shared.errand.is_some() { 0.1 } else { 1.0 };
        let implications = contract::probe(&mut self.domain, &mut self.propagator, share, &self.shared.stop)?;
        self.integer.cutting.implications = Some(implications);
        Ok(())
    }

    pub(super) fn note_root_duals(&mut self) {
        self.shared.root_duals.get_or_init(|| RootDuals {
            facts: self.lp.facts().to_vec(),
            multipliers: self.lp.answer().multipliers.clone(),
        });
    }

    /// Leaves the present branch, and narrows the root domain if the cutoff has fallen since it last was.
    pub(in crate::search) fn refresh_root(&mut self) -> Contraction {
        let cutoff = self.shared.incumbent.cutoff();
        let Some(duals) = self.shared.root_duals.get().filter(|_| cutoff < self.integer.root_cutoff) else {
            return Ok(());
        };
        self.domain.undo(Mark::ROOT);
        self.domain.assume_cutoff(cutoff);
        self.domain.bound_and_narrow(&duals.facts, &duals.multipliers)?;
        self.propagator.contract(&mut self.domain, Mark::ROOT)?;
        self.domain.make_root();
        self.integer.root_cutoff = cutoff;
        self.consider_restart();
        Ok(())
    }

    /// Halts the tree for a search of a smaller problem, if the domain is worth presolving. It must be
    /// outside any branch. Returns whether it did.
    pub(super) fn consider_restart(&mut self) -> bool {
        let (shared, bounds) = (self.shared, self.domain.bounds());
        let fixed = self.integer.columns.iter().filter(|column| bounds[**column].is_point()).count();
        let nodes = self.integer.nodes as f64;
        let share = fixed as f64 / self.integer.columns.len() as f64;
        let is_worth_it = share >= RESTART_SHARE + nodes * SHARE_PER_NODE;
        let may_presolve = shared.options.presolve && !shared.keeps_tree && !self.domain.is_certifying();
        // Points of a nonlinear model are proved as such, so it must not lose its last nonlinear term.
        if !(is_worth_it && may_presolve && shared.errand.is_none() && shared.instance.stated.is_linear()) {
            return false;
        }
        let _step = profile::step("restart");
        let Ok(reduced) = presolve::reduce(&shared.instance.model_within(bounds), &shared.stop) else { return false };
        _ = shared.restart.set(Restart { reduced, cutoff: self.domain.cutoff(), bounds: bounds.to_vec() });
        shared.tree.halt();
        true
    }
}
