//! LP-based bound tightening: minimize and maximize columns over the relaxation under the cutoff.

use std::sync::Arc;

use super::Contractor;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::propose::oracle::{Answer, Claim, Effort, Relaxation};
use crate::trusted::number::Interval;
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::{Contraction, Domain};
use crate::trusted::run::{Stop, profile};

/// In the tree it pays if it takes this share off the width of the average argument, and at the root this one.
const GOOD_IN_TREE: f64 = 0.35;
const GOOD_AT_ROOT: f64 = 0.05;
/// The most passes at one node.
const PASSES_IN_TREE: u32 = 5;
const PASSES_AT_ROOT: u32 = 20;
/// In the tree, only this many variables are tightened.
const SUSPECTS: usize = 8;
const PIVOTS: u32 = 500;

/// Leaves the oracle's costs and basis changed.
#[derive(Default)]
pub struct PolytopeHull {
    last: Option<Pass>,
}

#[derive(Clone, Copy)]
struct Pass {
    node: u64,
    /// How many passes that node has had.
    count: u32,
    /// The share that the pass took off the average argument.
    gain: f64,
}

impl PolytopeHull {
    fn last_pass_at(&self, node: &NodeView) -> Option<Pass> {
        self.last.filter(|pass| pass.node == node.number)
    }
}

impl Proposer for PolytopeHull {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        match self.last_pass_at(node) {
            _ if workspace.demand.arguments().is_empty() => false,
            None => node.depth == 0 || node.is_integral(&workspace.lp.answer().point),
            Some(pass) if node.depth == 0 => pass.gain > GOOD_AT_ROOT && pass.count < PASSES_AT_ROOT,
            Some(pass) => pass.gain > GOOD_IN_TREE && pass.count < PASSES_IN_TREE,
        }
    }

    fn budget(&self, node: &NodeView, _: &Workspace) -> Budget {
        let is_first_in_tree = node.depth > 0 && self.last_pass_at(node).is_none();
        let pace = if is_first_in_tree { Pace::Backoff(Backoff::GENTLE) } else { Pace::Unlimited };
        Budget { account: "lp tightening", pace }
    }
}

impl Contractor for PolytopeHull {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        let before = domain.mark();
        let columns = if node.depth == 0 { workspace.demand.arguments().to_vec() } else { suspects(&workspace.blame) };
        let result = tighten_under_cutoff(domain, &mut workspace.lp, &columns, allowance.stop)
            .and_then(|()| workspace.propagator.contract(domain, before));
        let gains = workspace.demand.gains(domain, before);
        let gain = gains.iter().sum::<f64>() / gains.len() as f64;
        allowance.note(result.is_err() || gain > GOOD_IN_TREE);
        let count = 1 + self.last_pass_at(node).map_or(0, |pass| pass.count);
        self.last = Some(Pass { node: node.number, count, gain });
        result
    }
}

/// The variables that are most to blame.
fn suspects(blame: &[f64]) -> Vec<usize> {
    let mut columns: Vec<usize> = (0..blame.len()).filter(|column| blame[*column] > 0.0).collect();
    columns.sort_by(|a, b| blame[*b].total_cmp(&blame[*a]));
    columns.truncate(SUSPECTS);
    columns
}

pub fn tighten_under_cutoff(domain: &mut Domain, lp: &mut Relaxation, columns: &[usize], stop: &Stop) -> Contraction {
    let _step = profile::step("lp tightening");
    if domain.cutoff().is_finite() {
        lp.add([Arc::new(Fact::objective_cutoff(domain.problem(), domain.cutoff()))]);
    }
    let result = tighten(domain, lp, columns, stop);
    lp.retain(|_, fact| *fact.reason() != Reason::Cutoff);
    result
}

fn tighten(domain: &mut Domain, lp: &mut Relaxation, columns: &[usize], stop: &Stop) -> Contraction {
    // The cost of a column is 1 to raise its lower bound and −1 to lower its upper one.
    let mut goals: Vec<(usize, f64)> =
        columns.iter().rev().flat_map(|&column| [(column, -1.0), (column, 1.0)]).collect();
    let mut costs = vec![0.0; domain.bounds().len()];
    loop {
        goals.retain(|&(column, cost)| may_move(domain.bounds()[column], lp.answer(), column, cost));
        let Some((column, cost)) = goals.pop().filter(|_| !stop.is_due()) else { return Ok(()) };
        costs[column] = cost;
        lp.oracle().set_costs(&costs);
        costs[column] = 0.0;
        lp.solve(domain.bounds(), Effort { iterations: PIVOTS, ..Effort::default() }, stop);
        domain.narrow_by_ray(lp.facts(), &lp.answer().multipliers)?;
        if lp.answer().claim == Claim::Infeasible {
            return Ok(());
        }
    }
}

/// A bound that some point of the relaxation nearly reaches cannot move far.
fn may_move(range: Interval, answer: &Answer, column: usize, cost: f64) -> bool {
    let value = answer.point[column];
    let room = if cost > 0.0 { value - range.lo() } else { range.hi() - value };
    let is_unreached = room.is_infinite() || room > 0.01 * range.width().min(1.0 + value.abs());
    !range.is_point() && (answer.claim != Claim::Optimal || is_unreached)
}
