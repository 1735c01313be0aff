//! What the relaxation of each nonlinear term gets wrong at the oracle's point.

use super::univariate;
use crate::propose::context::univariate::arguments;
use crate::propose::context::{NodeView, Workspace};
use crate::propose::oracle::Relaxation;
use crate::trusted::model::{Curvature, Op, Problem};
use crate::trusted::proof::Reason;
use crate::trusted::rules::Domain;
use crate::trusted::rules::envelope::{Norm, Side};

/// What is left of an error that seems to cancel.
const LEAST_SHARE: f64 = 1e-6;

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
            _ if side == Side::Under && Norm::of(problem, column).is_some() => true,
            Op::Apply(function, x) => function.curvature(side.sign(), bounds[x]) == Curvature::Convex,
            _ => false,
        };
        (cost > 0.0).then_some(TermError { column, cost, is_curable })
    };
    let mut errors: Vec<TermError> = problem.nonlinear_terms().filter_map(error).collect();
    discount_functions(problem, &workspace.lp, &mut errors);
    errors
}

/// Where rows hold up all the terms in one variable together, the errors of those terms may cancel. Only the rest counts.
fn discount_functions(problem: &Problem, lp: &Relaxation, errors: &mut [TermError]) {
    let rows = lp.facts().iter().zip(&lp.answer().multipliers).filter(|pair| *pair.1 != 0.0);
    let mut held = rows
        .filter_map(|(fact, _)| match *fact.reason() {
            Reason::Function { argument, .. } => Some(argument),
            _ => None,
        })
        .peekable();
    if held.peek().is_none() {
        return;
    }
    let (arguments, point) = (arguments(problem), &lp.answer().point);
    let (prices, mut values) = (univariate::prices(problem, &arguments, lp), point.clone());
    let (mut net, mut gross) = (vec![None::<f64>; point.len()], vec![0.0; point.len()]);
    held.for_each(|argument| net[argument] = Some(0.0));
    for (column, op) in problem.definitions().filter(|(column, _)| arguments[*column] != Some(*column)) {
        values[column] = op.estimate(&values);
        if let Some(net) = arguments[column].and_then(|argument| net[argument].as_mut()) {
            *net += prices[column] * (values[column] - point[column]);
        }
    }
    let argument = |error: &TermError| arguments[error.column].filter(|argument| *argument != error.column);
    errors.iter().for_each(|error| argument(error).into_iter().for_each(|argument| gross[argument] += error.cost));
    for error in errors {
        if let Some((net, gross)) = argument(error).and_then(|argument| Some((net[argument]?, gross[argument]))) {
            error.cost *= if net.is_nan() { 1.0 } else { (net / gross).clamp(LEAST_SHARE, 1.0) };
        }
    }
}

/// The reduced cost of each column, without the envelope and the cuts that hold a term in place.
pub(super) fn prices(domain: &Domain, lp: &Relaxation) -> Vec<f64> {
    let mut prices = vec![0.0; domain.bounds().len()];
    for &(column, cost) in &domain.problem().objective.entries {
        prices[column] = cost;
    }
    for (fact, multiplier) in lp.facts().iter().zip(&lp.answer().multipliers).filter(|pair| *pair.1 != 0.0) {
        let is_own = |column: usize| match *fact.reason() {
            Reason::Envelope { column: own, .. } => column == own,
            Reason::Function { argument, .. } => column != argument,
            _ => fact.is_cut() && column >= domain.problem().variables,
        };
        for &(column, value) in fact.row().entries.iter().filter(|entry| !is_own(entry.0)) {
            prices[column] -= multiplier * value;
        }
    }
    prices
}
