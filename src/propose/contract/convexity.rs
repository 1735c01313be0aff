//! Closes the boxes around a best point that no constraint holds in place, where the objective is convex.

use super::Contractor;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::trusted::rules::{Contraction, Domain};
use crate::trusted::run::profile;

/// The Hessian is dense.
const MOST_VARIABLES: usize = 30;
const MOST_COLUMNS: usize = 2000;

pub struct Convexity;

impl Proposer for Convexity {
    fn applies(&self, node: &NodeView, domain: &Domain, _: &Workspace) -> bool {
        let problem = node.problem();
        let is_small = problem.variables <= MOST_VARIABLES && problem.columns.len() <= MOST_COLUMNS;
        is_small && !node.is_linear() && node.integers.is_empty() && domain.cutoff().is_finite()
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "convexity", pace: Pace::Backoff(Backoff::GENTLE) }
    }
}

impl Contractor for Convexity {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        _: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        let _step = profile::step("convexity");
        let Some(best) = node.best_point() else { return Ok(()) };
        let is_reached = node.problem().columns_under_objective();
        let variables: Vec<usize> = (0..best.len()).filter(|column| is_reached[*column]).collect();
        let point: Vec<f64> = variables.iter().map(|column| best[*column]).collect();
        let result = domain.narrow_by_convexity(&variables, &point);
        allowance.note(result.is_err());
        result
    }
}
