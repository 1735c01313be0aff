//! Pruning as ordinary solvers do it: by the oracle's value and status, within tolerances.

use super::audit::{Audit, Prune, Suspect};
use super::reference::{gap_at, is_clearly_below};
use crate::propose::oracle::Claim;
use crate::search::policy::Bounded;

/// How far a point may be from integers, and from the sides of a nonlinear model.
const TOLERANCE: f64 = 1e-6;
/// Prunes past this many that need a search of their own stay unconfirmed.
const MOST_SUSPECTS: usize = 2000;

/// What one search has taken on trust.
pub struct Trust {
    /// The least value of a point that was accepted without proof; −∞ after the oracle said "unbounded".
    pub accepted: f64,
    /// The prunes that are classed already.
    pub audit: Audit,
    pub suspects: Vec<Suspect>,
}

impl Trust {
    pub fn new() -> Self {
        Self { accepted: f64::INFINITY, audit: Audit::default(), suspects: Vec::new() }
    }

    /// Whether an ordinary solver would drop `node`. If so, the prune is noted for the audit.
    pub fn prunes(&mut self, node: &Bounded) -> bool {
        let Some((prune, claim)) = self.judge(node) else { return false };
        let is_attained = prune != Prune::Point || !is_clearly_below(claim, node.upper);
        let believed = claim.min(self.accepted).min(node.upper);
        self.accepted = if prune == Prune::Point { self.accepted.min(claim) } else { self.accepted };
        if is_attained && (node.is_closed || !is_clearly_below(node.bound, believed)) {
            self.audit.confirmed += 1;
        } else if self.suspects.len() < MOST_SUSPECTS {
            let ranges = node.domain.bounds()[..node.domain.problem().variables].to_vec();
            self.suspects.push(Suspect { prune, believed, ranges });
        } else {
            self.audit.unconfirmed += 1;
        }
        true
    }

    /// Why the node would be dropped, and the least objective that it is then taken to have.
    fn judge(&self, node: &Bounded) -> Option<(Prune, f64)> {
        let (answer, problem) = (node.lp.answer(), node.domain.problem());
        let value = answer.objective + problem.offset.lo();
        let threshold = node.sufficient.min(self.accepted - gap_at(self.accepted));
        match answer.claim {
            Claim::Infeasible => Some((Prune::Infeasible, f64::INFINITY)),
            Claim::Unbounded => problem.is_linear().then_some((Prune::Point, f64::NEG_INFINITY)),
            _ if !value.is_finite() => None,
            _ if value >= threshold => Some((Prune::Bound, f64::INFINITY)),
            Claim::Optimal => is_acceptable(node, value).then_some((Prune::Point, value)),
            Claim::Unfinished => None,
        }
    }
}

/// Whether the oracle's point passes for a solution of the node with this `value`.
fn is_acceptable(node: &Bounded, value: f64) -> bool {
    let (problem, relaxed) = (node.domain.problem(), &node.lp.answer().point);
    let mut variables = relaxed.iter().zip(&problem.columns).take(problem.variables);
    if !variables.all(|(x, column)| !column.integer || (x - x.round()).abs() <= TOLERANCE) {
        return false;
    }
    problem.is_linear() || {
        let mut point = relaxed.clone();
        problem.complete(&mut point);
        point.iter().all(|x| x.is_finite())
            && problem.rows[..problem.constraints].iter().all(|row| row.violation(&point) <= TOLERANCE)
            && (problem.objective.activity(&point) + problem.offset.lo() - value).abs() <= gap_at(value) / 2.0
    }
}
