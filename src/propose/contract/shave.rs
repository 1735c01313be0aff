//! Shaving: cut a slice off each end of a column, and drop it if propagation empties it.

use super::Contractor;
use crate::propose::context::{Allowance, Budget, NodeView, Propagator, Proposer, Workspace};
use crate::trusted::model::Op;
use crate::trusted::rules::{Contraction, Domain};
use crate::trusted::run::profile;

/// Where an infinite end is tried, as distances from the other end or from zero.
pub(super) const FAR: [f64; 5] = [1e12, 1e6, 1e3, 32.0, 2.0];

/// Turns infinite bounds of the variables under nonlinear terms into proved finite ones.
pub struct ShaveInfinities;

impl Proposer for ShaveInfinities {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        node.depth == 0 && !node.is_linear()
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("shaving")
    }
}

impl Contractor for ShaveInfinities {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        let _step = profile::step("shave");
        let problem = node.problem();
        let mut columns: Vec<usize> =
            problem.ops.iter().flat_map(Op::arguments).filter(|column| *column < problem.variables).collect();
        columns.sort_unstable();
        columns.dedup();
        for column in columns {
            for way in [1.0, -1.0] {
                if end(domain, column, way).is_infinite() && !allowance.stop.is_due() {
                    shave(domain, &mut workspace.propagator, column, way)?;
                    allowance.note(end(domain, column, way).is_finite());
                }
            }
        }
        Ok(())
    }
}

/// The upper bound of `way·x`, where `way` is 1 or −1.
pub(super) fn end(domain: &Domain, column: usize, way: f64) -> f64 {
    let range = domain.bounds()[column];
    if way > 0.0 { range.hi() } else { -range.lo() }
}

/// Refutes ever longer tails on one side of `column`, until one stands.
fn shave(domain: &mut Domain, propagator: &mut Propagator, column: usize, way: f64) -> Contraction {
    let near = domain.bounds()[column].clamp(0.0);
    for distance in FAR {
        let (at, before) = (near + way * distance * (1.0 + near.abs()), domain.mark());
        domain.narrow_by_cases(column, at, |domain, branch| {
            let is_tail = branch.is_up() == (way > 0.0);
            if is_tail { propagator.contract(domain, before) } else { Ok(()) }
        })?;
        if end(domain, column, way) > way * at + 1.0 {
            break;
        }
        propagator.contract(domain, before)?;
    }
    Ok(())
}
