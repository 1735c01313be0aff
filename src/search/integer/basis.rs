//! The basis that a node of a linear problem leaves to its children.

use std::sync::Arc;

use crate::lp::{Basis, Position};
use crate::search::tree::Node;
use crate::search::worker::Worker;

/// A larger basis would take too much of a node's memory.
const MOST_BITS: usize = 1 << 14;

/// A bit for each column and row: whether it is basic. The sign of a reduced cost tells the rest.
#[derive(Debug)]
pub struct PackedBasis {
    words: Box<[u64]>,
    length: usize,
}

impl PackedBasis {
    fn new(basis: &Basis) -> Self {
        let length = basis.columns.len() + basis.rows.len();
        let mut words = vec![0; length.div_ceil(64)].into_boxed_slice();
        for (bit, position) in basis.columns.iter().chain(&basis.rows).enumerate() {
            words[bit / 64] |= u64::from(*position == Position::Basic) << (bit % 64);
        }
        Self { words, length }
    }

    fn unpack(&self, columns: usize) -> Basis {
        let position =
            |bit: usize| if self.words[bit / 64] >> (bit % 64) & 1 == 1 { Position::Basic } else { Position::Lower };
        Basis { columns: (0..columns).map(position).collect(), rows: (columns..self.length).map(position).collect() }
    }
}

impl Worker<'_> {
    /// The oracle's basis, for the children of this node.
    pub(in crate::search) fn bequeath_basis(&mut self) -> Option<Arc<PackedBasis>> {
        let is_small = self.spatial.is_none() && self.domain.bounds().len() + self.lp.facts().len() <= MOST_BITS;
        let basis = is_small.then(|| self.lp.oracle().basis()).flatten();
        self.integer.parent_basis = basis.map(|basis| Arc::new(PackedBasis::new(&basis)));
        self.integer.parent_basis.clone()
    }

    /// Starts from the basis of the node's parent, unless the oracle still holds it.
    pub(in crate::search) fn inherit_basis(&mut self, node: &Node) {
        self.integer.nodes += 1;
        let held = self.integer.parent_basis.take();
        if let Some(basis) = node.hint.basis.as_ref().filter(|basis| held.is_none_or(|held| !Arc::ptr_eq(&held, basis)))
        {
            self.lp.oracle().set_basis(&basis.unpack(self.domain.bounds().len()));
        }
    }
}
