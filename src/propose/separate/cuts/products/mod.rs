//! Cuts that tie the products of a problem to each other, where McCormick's rows take each alone.

mod cycles;
mod graph;
mod rlt;
mod squares;

pub use graph::ProductGraph;

use super::Separator;
use crate::propose::context::{Backoff, Budget, NodeView, Pace, Workspace};

/// With fewer products, branching is as quick.
const FEWEST_PRODUCTS: usize = 20;

pub fn separators() -> Vec<Box<dyn Separator>> {
    vec![
        Box::new(cycles::OddCycles::default()),
        Box::new(squares::Cliques),
        Box::new(squares::Eigenvectors),
        Box::new(rlt::RowProducts),
    ]
}

/// Whether the problem is one for these cuts.
pub fn apply(node: &NodeView, workspace: &Workspace) -> bool {
    workspace.demand.products() >= FEWEST_PRODUCTS && !node.is_errand()
}

/// Each kind either suits a model or does not.
fn budget(account: &'static str) -> Budget {
    Budget { account, pace: Pace::Backoff(Backoff::STEEP) }
}
