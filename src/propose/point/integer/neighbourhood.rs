//! Small boxes that are likely to hold good points.

use super::share;
use crate::propose::context::{Allowance, Budget, NEARLY_INTEGER, NodeView, Proposer, Workspace, is_fractional};
use crate::propose::point::{Heuristic, Suggestion};
use crate::trusted::number::Interval;
use crate::trusted::rules::{Domain, Mark};

/// A box is searched only if at most this share of the integers is open in it.
const MOST_OPEN: f64 = 0.6;

fn if_small(node: &NodeView, bounds: Vec<Interval>) -> Option<Suggestion> {
    let open = node.integers.iter().filter(|column| !bounds[**column].is_point()).count();
    (open as f64 <= MOST_OPEN * node.integers.len() as f64).then_some(Suggestion::Box(bounds))
}

/// The roundings of an LP point (RENS; Berthold 2014).
pub struct Rens;

impl Proposer for Rens {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        !node.is_errand() && share::has_room(node, workspace)
    }

    fn budget(&self, node: &NodeView, _: &Workspace) -> Budget {
        share::budget(node)
    }
}

impl Heuristic for Rens {
    fn search(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        _: &mut Allowance,
    ) -> Option<Suggestion> {
        let (mut bounds, point) = (domain.bounds().to_vec(), &workspace.lp.answer().point);
        for &column in node.integers {
            let value = bounds[column].clamp(point[column]);
            bounds[column] = match is_fractional(value) {
                true => Interval::new(value.floor(), value.ceil()),
                false => Interval::point(value.round()),
            };
        }
        if_small(node, bounds)
    }
}

/// Fixes the integers on which an LP point agrees with the best known one (RINS; Danna, Rothberg and Le Pape 2005).
pub struct Rins;

impl Proposer for Rins {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        !node.is_errand() && node.incumbent.best().is_some() && share::has_room(node, workspace)
    }

    fn budget(&self, node: &NodeView, _: &Workspace) -> Budget {
        share::budget(node)
    }
}

impl Heuristic for Rins {
    fn search(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        _: &mut Allowance,
    ) -> Option<Suggestion> {
        let (best, point) = (node.best_point()?, &workspace.lp.answer().point);
        // The best point need not lie in the node, so the box is cut from the root's.
        let mut bounds = domain.bounds().to_vec();
        for &(column, before) in domain.changes_since(Mark::ROOT).iter().rev() {
            bounds[column] = before;
        }
        for &column in node.integers.iter().filter(|column| (point[**column] - best[**column]).abs() <= NEARLY_INTEGER)
        {
            bounds[column] = Interval::point(bounds[column].clamp(best[column].round()));
        }
        if_small(node, bounds)
    }
}
