//! Halves the widest variable. With no LP, even the continuous variables of a linear problem must be split.

use super::{BranchingRule, Split};
use crate::propose::context::{NodeView, Workspace};
use crate::trusted::rules::Domain;

pub struct Bisection;

impl BranchingRule for Bisection {
    fn choose(&mut self, node: &NodeView, domain: &Domain, workspace: &mut Workspace) -> Option<Split> {
        let (bounds, point) = (domain.bounds(), &workspace.lp.answer().point);
        let splits = (0..node.problem().variables).filter_map(|column| {
            let (range, near) = (bounds[column], point[column]);
            let outward = if range.hi().is_infinite() { 1.0 } else { -f64::from(range.lo().is_infinite()) };
            let at = if range.is_bounded() { range.mid() } else { near + outward * (1.0 + near.abs()) };
            domain.split(column, at).map(|_| Split { column, at, up_first: outward < 0.0 })
        });
        splits.max_by(|a, b| bounds[a.column].width().total_cmp(&bounds[b.column].width()))
    }
}
