//! Least squares in a few parameters: a bisection of its own, whose boxes cost a small share of an LP.
//!
//! On each box a Gauss–Newton model with bounded errors either refutes the cutoff or shrinks the box. What is left of
//! all boxes narrows the node.

mod model;
mod plan;

use self::model::BoxModel;
use self::plan::Plan;
use super::Contractor;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace, share_lost};
use crate::trusted::number::Interval;
use crate::trusted::rules::{Contraction, Domain};
use crate::trusted::run::{Stop, profile};

/// The steps of linearization that one turn may take, over all its boxes. Turns that run out double it.
const FIRST_WORK: usize = 100_000;
/// A long fit has a slow LP too, so it gets at least so many boxes.
const FIRST_BOXES: usize = 2000;
const MOST_WORK: usize = 3_200_000;
const WORK_PER_TICK: f64 = 50.0;
const DEEPEST: u32 = 150;
/// A box is linearized again, and not split, if some parameter lost this share of its width.
const GOOD_GAIN: f64 = 0.3;
/// Where every minimizer is kept, the boxes around one are never refuted. They are left at this size.
const SMALL: f64 = 1e-5;

#[derive(Default)]
pub struct Fit {
    /// Made at its first turn. It holds `None` for a problem that is no fit.
    plan: Option<Option<Plan>>,
    /// The node and the cutoff of its last turn.
    last: Option<(u64, f64)>,
    work: usize,
}

impl Proposer for Fit {
    fn applies(&self, node: &NodeView, domain: &Domain, _: &Workspace) -> bool {
        let is_new = self.last != Some((node.number, domain.cutoff()));
        let suits = |plan: &Plan| plan.parameters.iter().all(|column| domain.bounds()[*column].is_bounded());
        !node.is_linear()
            && domain.cutoff().is_finite()
            && is_new
            && self.plan.as_ref().map_or_else(
                || Plan::new(domain.problem()).is_none_or(|plan| suits(&plan)),
                |plan| plan.as_ref().is_some_and(suits),
            )
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "least squares", pace: Pace::Backoff(Backoff::STEEP) }
    }
}

impl Contractor for Fit {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        self.last = Some((node.number, domain.cutoff()));
        let Some(plan) = self.plan.get_or_insert_with(|| Plan::new(domain.problem())) else { return Ok(()) };
        let _step = profile::step("least squares");
        let (before, work) =
            (domain.mark(), self.work.max(FIRST_WORK).max(FIRST_BOXES * plan.order.len()).min(MOST_WORK));
        let mut bisection = Bisection { plan, stop: allowance.stop, work_left: work, is_hopeless: false, better: None };
        let result = bisection.search(domain, 0);
        let Bisection { work_left, is_hopeless, better, .. } = bisection;
        if let Some(point) = better {
            workspace.repair.offer_start(node, domain, &node.instance.restore_estimate(&point));
        }
        let has_better_point = node.incumbent.cutoff() < domain.cutoff();
        if work_left == 0 && !domain.keeps_every_optimum() {
            self.work = (2 * work).min(MOST_WORK);
        }
        allowance.spend(((work - work_left) as f64 / WORK_PER_TICK).floor());
        allowance.note(result.is_err() || has_better_point || !(is_hopeless || work_left == 0));
        result.and_then(|()| workspace.propagator.contract(domain, before))
    }
}

struct Bisection<'a> {
    plan: &'a Plan,
    stop: &'a Stop,
    work_left: usize,
    /// Whether it has met a box that seems to hold values under the cutoff.
    is_hopeless: bool,
    /// A point of that box, in the variables of the searched problem.
    better: Option<Vec<f64>>,
}

impl Bisection<'_> {
    fn search(&mut self, domain: &mut Domain, depth: u32) -> Contraction {
        let plan = self.plan;
        let column = loop {
            if self.work_left == 0 || self.is_hopeless || self.stop.is_due() {
                return Ok(());
            }
            self.work_left = self.work_left.saturating_sub(plan.order.len());
            let before: Vec<Interval> = plan.parameters.iter().map(|column| domain.bounds()[*column]).collect();
            let (problem, cutoff, mut errors) = (domain.problem().clone(), domain.cutoff(), Vec::new());
            domain.narrow_by_linearization(&plan.parameters, &plan.order, |linearization| {
                let model = BoxModel::new(&problem, linearization, &before, cutoff);
                let tangents = model.tangents();
                if let Some(steps) = tangents.below_cutoff {
                    let mut point: Vec<f64> =
                        linearization.ranges()[..problem.variables].iter().map(|range| range.mid()).collect();
                    for ((column, range), step) in plan.parameters.iter().zip(&before).zip(&steps) {
                        point[*column] = range.mid() + 0.5 * step * range.width();
                    }
                    (self.is_hopeless, self.better) = (true, Some(point));
                }
                if !tangents.seems_refuted {
                    errors = plan.errors(&problem, linearization.ranges());
                }
                tangents.lists
            })?;
            let after = plan.parameters.iter().map(|column| domain.bounds()[*column]);
            if before.iter().zip(after).all(|(before, after)| share_lost(*before, after) < GOOD_GAIN) {
                let is_small = |range: Interval| range.width() <= SMALL * (1.0 + range.magnitude());
                let is_done = |column: &usize| domain.keeps_every_optimum() && is_small(domain.bounds()[*column]);
                if domain.keeps_every_optimum() && plan.parameters.iter().all(is_done) {
                    return Ok(());
                }
                let can_split = |column: &usize| {
                    !is_done(column) && domain.split(*column, domain.bounds()[*column].mid()).is_some()
                };
                let error = |column: &usize| errors.get(*column).copied().unwrap_or(domain.bounds()[*column].width());
                break plan.parameters.iter().copied().filter(can_split).max_by(|a, b| error(a).total_cmp(&error(b)));
            }
        };
        let Some(column) = column.filter(|_| depth < DEEPEST) else {
            self.is_hopeless = true;
            return Ok(());
        };
        domain.narrow_by_cases(column, domain.bounds()[column].mid(), |domain, _| self.search(domain, depth + 1))
    }
}
