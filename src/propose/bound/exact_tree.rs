//! A branch and bound in rationals, for a node whose integers are beyond what branching in doubles can settle.

use super::Rung;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::propose::oracle::exact::{self, Verdict};
use crate::propose::oracle::{Claim, Relaxation};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::{CertifiedBound, Contraction, Domain, ExactRelaxation, ExactTree};
use crate::trusted::run::{Stop, profile};

/// From here on, doubles show too little of a value's fraction to branch on.
const FAR: f64 = (1u64 << 40) as f64;
/// A dive that is this much deeper than its count of integers explains may have no end.
const DEEP: usize = 50;
/// The most LPs of one exact tree.
const NODES: usize = 1000;

#[derive(Default)]
pub struct ExactBranching {
    has_closed_last: bool,
}

impl Proposer for ExactBranching {
    fn applies(&self, node: &NodeView, domain: &Domain, workspace: &Workspace) -> bool {
        let (answer, bounds) = (workspace.lp.answer(), domain.bounds());
        let is_far = |&column: &usize| answer.point[column].abs() >= FAR || bounds[column].clamp(0.0).abs() >= FAR;
        // The oracle's claim was not proved, so its point is no guide.
        let is_blind = matches!(answer.claim, Claim::Infeasible | Claim::Unbounded);
        let is_adrift = (node.depth as usize > 2 * node.integers.len() + DEEP || self.has_closed_last)
            && node.integers.iter().any(|&column| !bounds[column].is_bounded());
        is_blind || is_adrift || node.integers.iter().any(is_far)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "exact tree", pace: Pace::Backoff(Backoff::STEEP) }
    }
}

impl Rung for ExactBranching {
    fn bound(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction<CertifiedBound> {
        let bound = exact_tree_bound(node, domain, &workspace.lp, allowance.stop);
        self.has_closed_last = node.incumbent.closes(&bound);
        Ok(bound)
    }
}

/// Searches the node's branch of a linear problem in rationals, and offers the points that turn up.
pub fn exact_tree_bound(node: &NodeView, domain: &Domain, lp: &Relaxation, stop: &Stop) -> CertifiedBound {
    // Under a certificate the tree would give no bound.
    if !node.is_linear() || domain.is_certifying() {
        return CertifiedBound::NONE;
    }
    let _step = profile::step("exact tree");
    let relaxation = ExactRelaxation::new(lp.facts(), domain);
    let (mut tree, integer, mut start) = (ExactTree::new(&relaxation), relaxation.integer_columns(), lp.basis());
    for _ in 0..NODES {
        if stop.is_due() || !tree.advance(|bound| is_enough(node, domain, bound)) {
            break;
        }
        if exact::find_indivisible(tree.lp(), &integer, stop).is_some_and(|sum| tree.refute_integers(&sum)) {
            continue;
        }
        match exact::solve(tree.lp(), start.as_ref(), node.oracle, stop) {
            Verdict::Optimal { point, multipliers, basis, .. } => {
                start = Some(basis);
                tree.raise(&multipliers);
                split_or_offer(node, &mut tree, &integer, point);
            }
            Verdict::Unbounded { point, .. } => split_or_offer(node, &mut tree, &integer, point),
            Verdict::Infeasible { ray } => tree.refute(&ray),
            Verdict::Stopped => {}
        }
    }
    tree.into_bound()
}

/// Whether a leaf with this bound needs no more search.
fn is_enough(node: &NodeView, domain: &Domain, bound: &Rational) -> bool {
    let incumbent = node.incumbent;
    let best = incumbent.best();
    let best_value = best.as_ref().and_then(|best| best.exact_objective());
    bound.enclose().lo() >= incumbent.sufficient().min(domain.cutoff())
        || best_value.is_some_and(|value| incumbent.round_up(bound) >= *value)
}

fn split_or_offer(node: &NodeView, tree: &mut ExactTree, integer: &[bool], point: Vec<Rational>) {
    let Some(fractional) = (0..point.len()).find(|column| integer[*column] && !point[*column].is_int()) else {
        if let Some(proved) = node.instance.prove_exact(point) {
            node.incumbent.offer(proved);
        }
        return;
    };
    let column = exact::bounded_neighbour(tree.lp(), integer, fractional).unwrap_or(fractional);
    let is_at_top = tree.lp().bounds[column].upper.as_ref() == Some(&point[column]);
    tree.split(column, point[column].floor() - i32::from(is_at_top));
}
