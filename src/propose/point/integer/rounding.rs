//! Rounds an LP point within the slack of its rows.

use std::rc::Rc;

use super::Locks;
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace, is_fractional};
use crate::propose::point::{Heuristic, Suggestion};
use crate::trusted::rules::Domain;
use crate::trusted::run::profile;

/// Rounds each integer the cheaper way if that breaks no row, and else the other.
pub struct Rounding {
    locks: Rc<Locks>,
}

impl Rounding {
    pub fn new(locks: Rc<Locks>) -> Self {
        Self { locks }
    }
}

impl Proposer for Rounding {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        (node.depth == 0 || node.round == 0) && workspace.is_fractional(node)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("rounding")
    }
}

impl Heuristic for Rounding {
    fn search(
        &mut self,
        node: &NodeView,
        _: &Domain,
        workspace: &mut Workspace,
        _: &mut Allowance,
    ) -> Option<Suggestion> {
        let _step = profile::step("rounding");
        let (problem, costs) = (node.problem(), workspace.nudges.costs());
        let mut point = workspace.lp.answer().point.clone();
        let mut activities = vec![None; problem.rows.len()];
        for &column in node.integers {
            let value = point[column];
            if !is_fractional(value) {
                continue;
            }
            let mut fits = |target: &f64| {
                self.locks.entries(column).iter().all(|&(index, coefficient)| {
                    let row = &problem.rows[index];
                    let moved =
                        *activities[index].get_or_insert_with(|| row.activity(&point)) + coefficient * (target - value);
                    (row.sides.clamp(moved) - moved).abs() <= 1e-7
                })
            };
            let targets =
                if costs[column] > 0.0 { [value.floor(), value.ceil()] } else { [value.ceil(), value.floor()] };
            point[column] = targets.into_iter().find(&mut fits)?;
            for &(index, coefficient) in self.locks.entries(column) {
                activities[index] = activities[index].map(|activity| activity + coefficient * (point[column] - value));
            }
        }
        Some(Suggestion::Point(point))
    }
}
