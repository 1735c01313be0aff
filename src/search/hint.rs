//! What a parent leaves for a child to go faster. Nothing here is trusted.

use std::sync::Arc;

use crate::propose::oracle::PackedBasis;
use crate::propose::separate::WarmStart;
use crate::trusted::ledger::{self, tree};

#[derive(Clone, Debug, Default)]
pub struct Hint {
    /// The oracle's objective at the parent.
    pub objective: f64,
    /// How far the branch moves its column from the parent's point.
    pub distance: f64,
    /// The parent's basis, for a nonlinear problem or for a linear one.
    pub warm: Option<Arc<WarmStart>>,
    pub basis: Option<Arc<PackedBasis>>,
}

pub type Ledger<'a> = ledger::Ledger<'a, Hint>;
pub type Node = tree::Node<Hint>;
pub type Fate = tree::Fate<Hint>;
