//! Which problems get cuts in their products, and how often.

use crate::propose::context::{Backoff, Budget, NodeView, Pace, Workspace};

/// With fewer products, branching is as quick.
const FEWEST_PRODUCTS: usize = 20;

/// Whether the problem is one for these cuts.
pub fn apply(node: &NodeView, workspace: &Workspace) -> bool {
    workspace.demand.products() >= FEWEST_PRODUCTS && !node.is_errand()
}

/// Each kind either suits a model or does not.
pub fn budget(account: &'static str) -> Budget {
    Budget { account, pace: Pace::Backoff(Backoff::STEEP) }
}
