//! The budget that dives and neighbourhood searches share.

use crate::propose::context::{Budget, NodeView, Pace, Workspace};

/// In the tree they get a twentieth of the ticks of the search, and more by their rate of success.
const IN_TREE: Pace = Pace::Share { start: 0.0, base: 0.05, earned: 0.5 };
const WITHOUT_POINT: Pace = Pace::Share { start: 0.0, base: 0.25, earned: 0.5 };

pub fn budget(node: &NodeView) -> Budget {
    let pace = match node.depth {
        0 => Pace::Unlimited,
        _ if node.incumbent.upper().is_finite() => IN_TREE,
        _ => WITHOUT_POINT,
    };
    Budget { account: "dives and neighbourhoods", pace }
}

/// Whether the node's LP leaves room for a better point.
pub fn has_room(node: &NodeView, workspace: &Workspace) -> bool {
    workspace.lp.answer().objective < node.objective_limit()
}
