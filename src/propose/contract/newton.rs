//! Interval Newton on the optimality conditions, for the variables that no constraint holds in place.
//!
//! About the best point it gives that an exclusion region: a box beside it is refuted as soon as the Hessian is regular
//! on the hull of the two.

use nalgebra::DMatrix;

use super::Contractor;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace, share_lost};
use crate::trusted::model::calculus::Stationarity;
use crate::trusted::number::Interval;
use crate::trusted::rules::{Contraction, Domain};
use crate::trusted::run::profile;

/// The Hessian is dense.
const MOST_VARIABLES: usize = 30;
const MOST_COLUMNS: usize = 2000;
/// The step is repeated while some variable loses this share of its width.
const GOOD_GAIN: f64 = 0.3;
const MOST_STEPS: usize = 8;
/// The best point is the centre if it is at most this share of the width away from the box in each variable.
const NEAR: f64 = 0.25;

#[derive(Default)]
pub struct Newton {
    /// Those that the objective reads, from its first turn on.
    variables: Option<Vec<usize>>,
}

impl Proposer for Newton {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        node.depth > 0
            && !node.is_linear()
            && node.instance.unordered().columns.len() <= MOST_COLUMNS
            && self.variables.as_ref().is_none_or(|variables| is_few(variables))
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "interval Newton", pace: Pace::Backoff(Backoff::GENTLE) }
    }
}

fn is_few(variables: &[usize]) -> bool {
    (1..=MOST_VARIABLES).contains(&variables.len())
}

impl Contractor for Newton {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        let _step = profile::step("interval Newton");
        let variables = self.variables.get_or_insert_with(|| {
            let (problem, is_read) = (node.instance.unordered(), node.instance.unordered().columns_under_objective());
            (0..problem.variables).filter(|column| is_read[*column]).collect()
        });
        if !is_few(variables) {
            return Ok(());
        }
        let (start, best) = (domain.mark(), node.best_point());
        allowance.begin_try();
        for _ in 0..MOST_STEPS {
            let ranges: Vec<Interval> = variables.iter().map(|column| domain.bounds()[*column]).collect();
            let centre = centre(variables, &ranges, best.as_deref());
            node.instance
                .narrow_by_stationarity(domain, variables, &centre, weights)
                .inspect_err(|_| allowance.gain())?;
            if !variables.iter().zip(ranges).any(|(x, before)| share_lost(before, domain.bounds()[*x]) > GOOD_GAIN) {
                break;
            }
            allowance.gain();
        }
        workspace.propagator.contract(domain, start)
    }
}

fn centre(variables: &[usize], ranges: &[Interval], best: Option<&[f64]>) -> Vec<f64> {
    let is_near = |(value, range): (&f64, &Interval)| (range.clamp(*value) - value).abs() <= NEAR * range.width();
    let best = best.map(|point| Vec::from_iter(variables.iter().map(|column| point[*column])));
    best.filter(|point| point.iter().zip(ranges).all(is_near))
        .unwrap_or_else(|| ranges.iter().map(|range| range.mid()).collect())
}

/// Each condition by itself, and then the rows of the inverse Hessian of the variables that can move both ways.
fn weights(conditions: &Stationarity) -> Vec<Vec<(usize, f64)>> {
    let moves: Vec<_> = (0..conditions.size()).map(|j| (j, conditions.moves(j))).collect();
    let mut lists: Vec<_> =
        moves.iter().filter(|(_, ways)| ways.down || ways.up).map(|(j, _)| vec![(*j, 1.0)]).collect();
    let free: Vec<usize> = moves.iter().filter(|(_, ways)| ways.down && ways.up).map(|(j, _)| *j).collect();
    let is_regular = |j: &usize| !conditions.hessian(*j, *j).contains(0.0);
    if free.len() > 1 && free.iter().all(is_regular) {
        let middle = DMatrix::from_fn(free.len(), free.len(), |i, j| conditions.hessian(free[i], free[j]).mid());
        let rows = middle.try_inverse().unwrap_or_default();
        lists.extend(rows.row_iter().map(|row| free.iter().copied().zip(row.iter().copied()).collect()));
    }
    lists
}
