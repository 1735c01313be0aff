//! Follows one path down a tree of its own, with one step back allowed at each level.

use std::rc::Rc;

use super::{Locks, share};
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace, is_fractional};
use crate::propose::oracle::{Claim, Effort};
use crate::propose::point::{Heuristic, Suggestion};
use crate::trusted::rules::{Branch, Domain};
use crate::trusted::run::{Stop, profile};

/// Which way a dive rounds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Steering {
    /// The way that few rows can object to.
    Locks,
    /// The way that costs least, against the other way.
    Pseudocosts,
    /// Toward the best known point.
    Guided,
    /// Upward, where many rows are served for the cost.
    VectorLength,
}

/// Which way to round a column, and how much sooner than others: the least `rank` goes first.
struct Preference {
    up: bool,
    rank: f64,
}

pub struct Dive {
    steering: Steering,
    locks: Rc<Locks>,
    /// The best known point when the dive began, if it is guided.
    guide: Vec<f64>,
}

impl Proposer for Dive {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        share::has_room(node, workspace) && (self.steering != Steering::Guided || node.incumbent.best().is_some())
    }

    fn budget(&self, node: &NodeView, _: &Workspace) -> Budget {
        share::budget(node)
    }
}

impl Heuristic for Dive {
    fn search(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Option<Suggestion> {
        let _step = profile::step("dive");
        if self.steering == Steering::Guided {
            self.guide = node.best_point()?;
        }
        let parent = workspace.lp.checkpoint();
        let found = self.run(node, domain.unrecorded(), workspace, allowance.stop);
        workspace.lp.rollback(&parent);
        found.map(Suggestion::Point)
    }
}

impl Dive {
    pub fn new(steering: Steering, locks: Rc<Locks>) -> Self {
        Self { steering, locks, guide: Vec::new() }
    }

    /// An integral point of the LP, reached from its last one, which must lie in `domain`.
    fn run(&self, node: &NodeView, mut domain: Domain, workspace: &mut Workspace, stop: &Stop) -> Option<Vec<f64>> {
        // The limit on pivots is for the whole dive.
        let mut effort = Effort { iterations: 1000 + 2 * workspace.lp.facts().len() as u32, ..workspace.effort(node) };
        loop {
            let (point, costs) = (&workspace.lp.answer().point, workspace.nudges.costs());
            let values = node.integers.iter().map(|&column| (column, domain.bounds()[column].clamp(point[column])));
            let ranked = values
                .filter(|(_, value)| is_fractional(*value))
                .map(|(column, value)| (column, value, self.preference(node, column, value, costs[column])));
            let Some((column, value, Preference { up, .. })) = ranked.min_by(|a, b| a.2.rank.total_cmp(&b.2.rank))
            else {
                return Some(point.clone());
            };
            let branches = domain.split(column, value)?;
            let sides = [up, !up].map(|up| &branches[usize::from(up)]);
            sides.into_iter().find(|side| descend(&mut domain, side, workspace, &mut effort, stop))?;
        }
    }

    fn preference(&self, node: &NodeView, column: usize, value: f64, cost: f64) -> Preference {
        let distance = |up: bool| if up { value.ceil() - value } else { value - value.floor() };
        let [down_locks, up_locks] = [false, true].map(|up| f64::from(self.locks.count(column, up)));
        match self.steering {
            Steering::Locks => {
                // In equations, setting a column to 1 settles far more than setting it to 0.
                let up = up_locks <= down_locks;
                let objections = if up_locks == down_locks { 0.0 } else { up_locks.min(down_locks) };
                Preference { up, rank: objections + distance(up) }
            }
            Steering::Pseudocosts => {
                let [down_gain, up_gain] = node.history.gains(column, value).map(|gain| gain + 1e-9);
                let up = distance(true) < 0.3 || (distance(true) < 0.7 && up_gain < down_gain);
                Preference { up, rank: if up { up_gain / down_gain } else { down_gain / up_gain } }
            }
            Steering::Guided => {
                let up = self.guide[column] > value;
                Preference { up, rank: distance(up) }
            }
            Steering::VectorLength => {
                let up = cost >= 0.0;
                Preference { up, rank: (cost.abs() + 1e-6) * distance(up) / (1.0 + down_locks + up_locks) }
            }
        }
    }
}

/// Enters `branch` if its LP has a point that is good enough. Its pivots come off `effort`.
fn descend(domain: &mut Domain, branch: &Branch, workspace: &mut Workspace, effort: &mut Effort, stop: &Stop) -> bool {
    let start = domain.mark();
    let is_open = effort.iterations > 0
        && !stop.is_due()
        && domain.enter(branch).and_then(|()| workspace.propagator.contract(domain, start)).is_ok();
    if is_open {
        let answer = workspace.lp.solve(domain.bounds(), *effort, stop);
        effort.iterations = effort.iterations.saturating_sub(answer.iterations.min(1 << 30) as u32 + 1);
        if answer.claim == Claim::Optimal && answer.objective <= effort.objective_bound {
            return true;
        }
    }
    domain.undo(start);
    false
}
