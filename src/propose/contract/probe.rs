//! Probing: try both values of each 0-1 column, and keep what holds for both.

use std::sync::Arc;

use super::Contractor;
use crate::propose::context::{Allowance, Budget, NodeView, Pace, Propagator, Proposer, Workspace};
use crate::trusted::rules::cut::{Implications, is_binary};
use crate::trusted::rules::{Contraction, Domain, Mark};
use crate::trusted::run::{Stop, profile};

/// How many entries of rows may be read at first, and how many more for each column that gets fixed.
const EFFORT: f64 = 1e6;
const REWARD: f64 = 3e4;
const ENTRIES_PER_TICK: f64 = 100.0;
/// An errand gets this share of that.
const ERRAND_SHARE: f64 = 0.1;

/// The first contraction of the root. With no integers it only propagates.
pub struct Probing;

impl Proposer for Probing {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        node.depth == 0
    }

    fn budget(&self, node: &NodeView, _: &Workspace) -> Budget {
        let share = if node.is_errand() { ERRAND_SHARE } else { 1.0 };
        Budget { account: "probing", pace: Pace::Grant(share * EFFORT / ENTRIES_PER_TICK) }
    }
}

impl Contractor for Probing {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        let propagator = &mut workspace.propagator;
        if node.integers.is_empty() {
            return propagator.contract_all(domain);
        }
        let (share, effort) = (allowance.left() * ENTRIES_PER_TICK / EFFORT, propagator.effort());
        let implications = probe(domain, propagator, share, allowance.stop)?;
        allowance.spend((propagator.effort() - effort) as f64 / ENTRIES_PER_TICK);
        workspace.implications = Some(Arc::new(implications));
        Ok(())
    }
}

/// Narrows `root`, and returns what each value of a column implies there; in a branch, nothing.
/// It takes this `share` of the usual effort.
pub fn probe(root: &mut Domain, propagator: &mut Propagator, share: f64, stop: &Stop) -> Contraction<Implications> {
    let _step = profile::step("probe");
    propagator.contract_all(root)?;
    if let Some(outside) = root.outside_branches() {
        outside.make_root();
    }
    let mut implications = Implications::new(root);
    let mut columns: Vec<usize> = (0..root.problem().variables).filter(|column| is_binary(root, *column)).collect();
    columns.sort_by_key(|column| std::cmp::Reverse(propagator.readers(*column)));
    let mut limit = propagator.effort() + (share * EFFORT) as u64;
    for column in columns {
        if propagator.effort() > limit || stop.is_due() {
            break;
        }
        implications.probe(root, column, |domain, since| propagator.contract(domain, since))?;
        if root.mark() != Mark::ROOT {
            propagator.contract(root, Mark::ROOT)?;
            let fixed = root.changes_since(Mark::ROOT).iter().filter(|change| root.bounds()[change.0].is_point());
            limit += (share * REWARD) as u64 * fixed.count() as u64;
            if let Some(outside) = root.outside_branches() {
                outside.make_root();
            }
        }
    }
    Ok(implications)
}
