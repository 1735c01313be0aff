//! The last resort: any integer variable that is not fixed, the least nearly integral first.

use super::{BranchingRule, Split};
use crate::propose::context::{NodeView, Workspace};
use crate::trusted::rules::Domain;

pub struct AnyInteger;

impl BranchingRule for AnyInteger {
    fn choose(&mut self, node: &NodeView, domain: &Domain, workspace: &mut Workspace) -> Option<Split> {
        let (point, bounds) = (&workspace.lp.answer().point, domain.bounds());
        let scored = node.integers.iter().filter_map(|&column| {
            let value = bounds[column].clamp(if point[column].is_finite() { point[column] } else { 0.0 });
            let at = value.min(bounds[column].hi() - 1.0);
            let split = Split { column, at, up_first: value.round() > at };
            domain.split(column, at).map(|_| ((value - value.round()).abs(), split))
        });
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, split)| split)
    }
}
