//! Spatial branching: split the variable that is most to blame for the relaxation's error.

use super::{BranchingRule, Split};
use crate::propose::context::{NodeView, Workspace};
use crate::propose::oracle::Claim;
use crate::propose::separate::{TermError, term_errors};
use crate::trusted::model::Op;
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;
use crate::trusted::run::profile;

pub struct Spatial;

impl BranchingRule for Spatial {
    fn choose(&mut self, node: &NodeView, domain: &Domain, workspace: &mut Workspace) -> Option<Split> {
        if node.is_linear() {
            return None;
        }
        let _step = profile::step("branch");
        let is_solved = workspace.lp.answer().claim == Claim::Optimal;
        workspace.blame = if is_solved { blame(domain, term_errors(node, domain, workspace)) } else { Vec::new() };
        let point = &workspace.lp.answer().point;
        best_split(domain, point, &workspace.blame).or_else(|| best_split(domain, point, &relative_widths(domain)))
    }
}

fn best_split(domain: &Domain, point: &[f64], scores: &[f64]) -> Option<Split> {
    let splits = scores.iter().enumerate().filter(|(_, score)| **score > 0.0).filter_map(|(column, score)| {
        let at = split_point(domain.bounds()[column], point[column]);
        domain.split(column, at).map(|_| (*score, Split { column, at, up_first: point[column] > at }))
    });
    splits.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, split)| split)
}

/// For each variable, about how much of the objective is lost to the envelopes that it widens.
fn blame(domain: &Domain, errors: Vec<TermError>) -> Vec<f64> {
    let (problem, bounds) = (domain.problem(), domain.bounds());
    let mut blame = vec![0.0; bounds.len()];
    for error in errors {
        blame[error.column] = if error.is_curable { 0.1 * error.cost } else { error.cost };
    }
    let mut shares = Vec::new();
    for (column, op) in problem.definitions().rev() {
        if blame[column] > 0.0 {
            shares.clear();
            op.partials(bounds, |argument, slope| {
                let width = bounds[argument].width().min(1e30);
                let share = width * slope.magnitude().clamp(1e-30, 1e30);
                shares.extend((width > 0.0).then_some((argument, share)));
            });
            let each = blame[column] / shares.iter().map(|share| share.1).sum::<f64>();
            shares.iter().for_each(|&(argument, share)| blame[argument] += each * share);
        }
    }
    blame.truncate(problem.variables);
    blame
}

/// For each variable under a nonlinear term, its width beside its size.
fn relative_widths(domain: &Domain) -> Vec<f64> {
    let (problem, bounds) = (domain.problem(), domain.bounds());
    let mut widths = vec![0.0; problem.variables];
    for argument in problem.ops.iter().flat_map(Op::arguments).filter(|argument| *argument < problem.variables) {
        let (width, nearest) = (bounds[argument].width(), bounds[argument].clamp(0.0).abs());
        // Unbounded variables take turns, the one that has been pushed least far first.
        widths[argument] =
            if width.is_finite() { (width / (1.0 + nearest)).min(1e100) } else { 1e200 / (2.0 + nearest).ln() };
    }
    widths
}

/// Between the oracle's `value` and the middle. Toward an infinite end the steps grow geometrically.
fn split_point(range: Interval, value: f64) -> f64 {
    let outward = |end: f64| if end < 0.0 { 0.0 } else { (end * 8.0).max(end * end / 1e6).clamp(1.0, f64::MAX) };
    match (range.lo().is_finite(), range.hi().is_finite()) {
        (true, true) if value.is_finite() => range.mid().midpoint(range.clamp(value)),
        (true, true) => range.mid(),
        (true, false) => outward(range.lo()),
        (false, true) => -outward(-range.hi()),
        (false, false) => 0.0,
    }
}
