//! What the relaxation of each nonlinear term gets wrong at the oracle's point.

use crate::propose::context::{NodeView, Workspace};
use crate::propose::oracle::Relaxation;
use crate::trusted::model::{Curvature, Op};
use crate::trusted::proof::Reason;
use crate::trusted::rules::Domain;
use crate::trusted::rules::envelope::{Norm, Side};

pub struct TermError {
    pub column: usize,
    /// About what it costs in the objective.
    pub cost: f64,
    /// Whether a tangent would remove it.
    pub is_curable: bool,
}

/// The terms that the oracle's point violates, operands first.
pub fn term_errors(node: &NodeView, domain: &Domain, workspace: &Workspace) -> Vec<TermError> {
    let (problem, bounds, answer) = (domain.problem(), domain.bounds(), workspace.lp.answer());
    let prices = prices(domain, &workspace.lp);
    let to_close = node.incumbent.sufficient() - answer.objective - problem.offset.lo();
    let gap = to_close.abs().min(1.0 + answer.objective.abs());
    let error = |(column, op): (usize, &Op)| {
        let (side, size) = workspace.demand.violation(column, op, &answer.point)?;
        let size = size.min(bounds[column].width()).min(1e30);
        // A term with no price still keeps the point from being feasible.
        let cost = size * (prices[column].abs() + 1e-3 * gap / (1.0 + answer.point[column].abs()));
        let is_curable = match *op {
            _ if side == Side::Under && !domain.is_certifying() && Norm::of(problem, column).is_some() => true,
            Op::Apply(function, x) => function.curvature(side.sign(), bounds[x]) == Curvature::Convex,
            _ => false,
        };
        (cost > 0.0).then_some(TermError { column, cost, is_curable })
    };
    problem.nonlinear_terms().filter_map(error).collect()
}

/// The reduced cost of each column, without the rows of its own envelope.
fn prices(domain: &Domain, lp: &Relaxation) -> Vec<f64> {
    let mut prices = vec![0.0; domain.bounds().len()];
    for &(column, cost) in &domain.problem().objective.entries {
        prices[column] = cost;
    }
    for (fact, multiplier) in lp.facts().iter().zip(&lp.answer().multipliers).filter(|pair| *pair.1 != 0.0) {
        let own = if let Reason::Envelope { column, .. } = *fact.reason() { Some(column) } else { None };
        for &(column, value) in fact.row().entries.iter().filter(|entry| Some(entry.0) != own) {
            prices[column] -= multiplier * value;
        }
    }
    prices
}
