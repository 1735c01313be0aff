//! The oracle's own point, where that is integral.

use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::Claim;
use crate::propose::point::{Heuristic, Suggestion};
use crate::trusted::rules::Domain;

pub struct LpPoint;

impl Proposer for LpPoint {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        let answer = workspace.lp.answer();
        answer.claim == Claim::Optimal && node.is_integral(&answer.point)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("points of the LP")
    }
}

impl Heuristic for LpPoint {
    fn search(&mut self, _: &NodeView, _: &Domain, workspace: &mut Workspace, _: &mut Allowance) -> Option<Suggestion> {
        Some(Suggestion::Point(workspace.lp.answer().point.clone()))
    }
}
