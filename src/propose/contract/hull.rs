//! LP-based bound tightening: minimize and maximize columns over the relaxation under the cutoff.

use std::sync::Arc;

use super::Contractor;
use crate::propose::context::{Allowance, Backoff, Budget, Demand, NodeView, Pace, Proposer, Workspace};
use crate::propose::oracle::{Answer, Claim, Effort, Relaxation};
use crate::trusted::number::Interval;
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::cut::by_sum;
use crate::trusted::rules::{Combination, Contraction, Domain};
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
/// The ticks of one pass at the root, times the size of the LP.
const ROOT_WORK: f64 = 1.5e7;
/// A pass that takes this share of that is costly. At the root it must then raise the bound, or take this share off
/// the average argument. In the tree, one that fails rests for this many times its cost.
const COSTLY: f64 = 0.3;
const GOOD_IF_COSTLY: f64 = 0.1;
const REST: u64 = 5;
/// What one solve costs besides its pivots.
const SOLVE: f64 = 8.0;
/// A longer lemma is too slow to propagate.
const LONGEST_LEMMA: usize = 12;

/// Leaves the oracle's costs and basis changed.
#[derive(Default)]
pub struct PolytopeHull {
    last: Option<Pass>,
    /// How many arguments the passes at the root have come to. One that runs out of ticks leaves the rest to the next.
    visited: usize,
    /// After a costly pass in the tree that did not pay, the effort of the LP at which it is tried again.
    rests_until: u64,
}

#[derive(Clone, Copy)]
struct Pass {
    node: u64,
    /// How many passes that node has had.
    count: u32,
    /// The share that the pass took off the average argument.
    gain: f64,
    /// The bound before it.
    bound: f64,
    was_costly: bool,
}

impl PolytopeHull {
    fn last_pass_at(&self, node: &NodeView) -> Option<Pass> {
        self.last.filter(|pass| pass.node == node.number)
    }
}

impl Proposer for PolytopeHull {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        match self.last_pass_at(node) {
            _ if workspace.demand.arguments().is_empty() || node.is_errand() => false,
            _ if workspace.lp.effort() < self.rests_until => false,
            None => node.depth == 0 || node.is_integral(&workspace.lp.answer().point),
            Some(pass) if node.depth == 0 => {
                let gap = (node.incumbent.sufficient() - pass.bound).min(1.0 + pass.bound.abs());
                let has_paid = !pass.was_costly
                    || pass.gain > GOOD_IF_COSTLY
                    || !gap.is_finite()
                    || node.bound - pass.bound > GOOD_AT_ROOT * gap;
                pass.gain > GOOD_AT_ROOT && pass.count < PASSES_AT_ROOT && has_paid
            }
            Some(pass) => pass.gain > GOOD_IN_TREE && pass.count < PASSES_IN_TREE,
        }
    }

    fn budget(&self, node: &NodeView, workspace: &Workspace) -> Budget {
        if node.depth == 0 {
            return Budget {
                account: "lp tightening of the root",
                pace: Pace::Grant(ROOT_WORK / workspace.size() as f64),
            };
        }
        let pace = if self.last_pass_at(node).is_none() { Pace::Backoff(Backoff::GENTLE) } else { Pace::Unlimited };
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
        let (before, effort) = (domain.mark(), workspace.lp.effort());
        let mut columns =
            if node.depth == 0 { workspace.demand.arguments().to_vec() } else { suspects(&workspace.blame) };
        if node.depth == 0 {
            // Probing has tried each 0-1 column.
            columns.retain(|column| !Demand::is_two_valued(domain, *column));
            let first = self.visited % columns.len().max(1);
            columns.rotate_left(first);
        }
        let mut pass = Tightening { goals: goals(&columns), lemmas: (node.depth == 0).then(Vec::new) };
        let result =
            pass.run(domain, &mut workspace.lp, allowance).and_then(|()| workspace.propagator.contract(domain, before));
        if let Some(lemmas) = pass.lemmas {
            let next = pass.goals.last().and_then(|goal| columns.iter().position(|column| *column == goal.0));
            self.visited += next.unwrap_or(0);
            workspace.lemmas = lemmas;
        }
        let gains = workspace.demand.gains(domain, before);
        let gain = gains.iter().sum::<f64>() / gains.len() as f64;
        allowance.note(result.is_err() || gain > GOOD_IN_TREE);
        let cost = workspace.lp.effort() - effort;
        let was_costly = cost as f64 * workspace.size() as f64 > COSTLY * ROOT_WORK;
        if was_costly && node.depth > 0 && allowance.gains() == 0 {
            self.rests_until = workspace.lp.effort() + REST * cost;
        }
        let count = 1 + self.last_pass_at(node).map_or(0, |pass| pass.count);
        self.last = Some(Pass { node: node.number, count, gain, bound: node.bound, was_costly });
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

/// The cost of a column is 1 to raise its lower bound and −1 to lower its upper one. The last goal goes first.
fn goals(columns: &[usize]) -> Vec<(usize, f64)> {
    columns.iter().rev().flat_map(|&column| [(column, -1.0), (column, 1.0)]).collect()
}

/// Minimizes and maximizes each of `columns` over `lp`, with no limit but the `stop`.
pub fn tighten_under_cutoff(domain: &mut Domain, lp: &mut Relaxation, columns: &[usize], stop: &Stop) -> Contraction {
    let mut allowance = Allowance::new(stop, f64::INFINITY, lp.effort(), 0);
    Tightening { goals: goals(columns), lemmas: None }.run(domain, lp, &mut allowance)
}

struct Tightening {
    goals: Vec<(usize, f64)>,
    /// At the root, the rows by which the cutoff gave each bound (Gleixner, Berthold, Müller and Weltge 2017).
    lemmas: Option<Vec<Arc<Fact>>>,
}

impl Tightening {
    fn run(&mut self, domain: &mut Domain, lp: &mut Relaxation, allowance: &mut Allowance) -> Contraction {
        let _step = profile::step("lp tightening");
        if domain.cutoff().is_finite() {
            lp.add([Arc::new(Fact::objective_cutoff(domain.problem(), domain.cutoff()))]);
        }
        let result = self.pursue_goals(domain, lp, allowance);
        lp.retain(|_, fact| *fact.reason() != Reason::Cutoff);
        result
    }

    fn pursue_goals(&mut self, domain: &mut Domain, lp: &mut Relaxation, allowance: &mut Allowance) -> Contraction {
        let mut costs = vec![0.0; domain.bounds().len()];
        while allowance.left_after(lp) > 0.0 && !allowance.stop.is_due() {
            self.goals.retain(|&(column, cost)| may_move(domain.bounds()[column], lp.answer(), column, cost));
            let Some((column, cost)) = self.goals.pop() else { break };
            costs[column] = cost;
            lp.oracle().set_costs(&costs);
            costs[column] = 0.0;
            lp.solve(domain.bounds(), Effort { iterations: PIVOTS, ..Effort::default() }, allowance.stop);
            allowance.spend(SOLVE);
            domain.narrow_by_ray(lp.facts(), &lp.answer().multipliers)?;
            if lp.answer().claim == Claim::Infeasible {
                break;
            }
            if let Some(lemmas) = &mut self.lemmas {
                lemmas.extend(lemma(domain, lp).map(Arc::new));
            }
        }
        Ok(())
    }
}

/// The sum of rows that bounded the last goal, if it is short and rests on the cutoff.
fn lemma(domain: &Domain, lp: &Relaxation) -> Option<Fact> {
    let (last, multiplier) = lp.facts().last().zip(lp.answer().multipliers.last())?;
    (*last.reason() == Reason::Cutoff && *multiplier < -1e-9).then_some(())?;
    let combination = Combination::of_ray(lp.facts(), domain, &lp.answer().multipliers);
    let terms = combination.reduced().iter().map(|(lo, hi)| -lo.midpoint(*hi)).enumerate();
    let wanted: Vec<_> =
        terms.filter(|&(column, value)| value.abs() > 1e-6 && !domain.bounds()[column].is_point()).collect();
    (2..=LONGEST_LEMMA).contains(&wanted.len()).then(|| by_sum(domain, lp.premises(), &wanted))?
}

/// A bound that some point of the relaxation nearly reaches cannot move far.
fn may_move(range: Interval, answer: &Answer, column: usize, cost: f64) -> bool {
    let value = answer.point[column];
    let room = if cost > 0.0 { value - range.lo() } else { range.hi() - value };
    let is_unreached = room.is_infinite() || room > 0.01 * range.width().min(1.0 + value.abs());
    !range.is_point() && (answer.claim != Claim::Optimal || is_unreached)
}
