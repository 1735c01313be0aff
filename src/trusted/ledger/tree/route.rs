//! The splits that lead from the root to a node. Nodes share the part that they have in common.

use std::sync::Arc;

use crate::trusted::rules::Branch;

/// One side of a split, as plain data.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    pub column: usize,
    pub at: f64,
    pub up: bool,
}

impl From<Branch> for Turn {
    fn from(branch: Branch) -> Self {
        Self { column: branch.column(), at: branch.at(), up: branch.is_up() }
    }
}

/// The default is the route to the root.
#[derive(Clone, Debug, Default)]
pub struct Route(Option<Arc<Leg>>);

#[derive(Debug)]
struct Leg {
    before: Route,
    turn: Turn,
    depth: u32,
}

impl Route {
    pub fn then(&self, turn: Turn) -> Self {
        Self(Some(Arc::new(Leg { before: self.clone(), turn, depth: self.depth() + 1 })))
    }

    /// The route to the node that `branch` makes of this route's, if there is one.
    pub fn through(&self, branch: Option<Branch>) -> Self {
        branch.map_or_else(|| self.clone(), |branch| self.then(branch.into()))
    }

    pub fn depth(&self) -> u32 {
        self.0.as_ref().map_or(0, |leg| leg.depth)
    }

    /// The parent's route and the last turn, unless this is the root's.
    pub fn last(&self) -> Option<(&Self, Turn)> {
        self.0.as_ref().map(|leg| (&leg.before, leg.turn))
    }

    /// The turns, from the last to the first.
    pub fn backward(&self) -> impl Iterator<Item = Turn> {
        std::iter::successors(self.last(), |(before, _)| before.last()).map(|(_, turn)| turn)
    }

    /// Equal for clones, and different for any other route while both live.
    pub fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, |leg| Arc::as_ptr(leg).addr())
    }
}

impl Drop for Leg {
    /// A loop, since a dive can be deeper than the stack.
    fn drop(&mut self) {
        let mut before = self.before.0.take();
        while let Some(mut leg) = before.and_then(Arc::into_inner) {
            before = leg.before.0.take();
        }
    }
}
