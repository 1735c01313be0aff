//! The basis that a node of a linear problem leaves to its children.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use crate::propose::oracle::{Basis, Position};
use crate::search::tree::Node;
use crate::search::worker::Worker;
use crate::trusted::proof::Fact;

/// A larger basis would take too much of a node's memory.
const MOST_BITS: usize = 1 << 14;

/// Which variables are basic. The sign of a reduced cost tells where the others rest.
#[derive(Debug)]
pub struct PackedBasis {
    /// A bit for each column and each row of the problem.
    words: Box<[u64]>,
    /// The sorted tags of the cuts that are not basic. Cuts come and go, and each worker has its own.
    tight_cuts: Box<[u16]>,
}

/// Tells most cuts apart.
fn tag(cut: &Arc<Fact>) -> u16 {
    let row = &cut.row;
    let ends = row.entries.first().zip(row.entries.last()).map(|(a, b)| (a.0, b.0, a.1.to_bits()));
    FxBuildHasher.hash_one((ends, row.entries.len(), row.sides.lo().to_bits())) as u16
}

impl PackedBasis {
    /// The first `stated` of `facts` are the problem's rows.
    fn new(basis: &Basis, facts: &[Arc<Fact>], stated: usize) -> Self {
        let mut words = vec![0; (basis.columns.len() + stated).div_ceil(64)].into_boxed_slice();
        for (bit, position) in basis.columns.iter().chain(basis.rows.iter().take(stated)).enumerate() {
            words[bit / 64] |= u64::from(*position == Position::Basic) << (bit % 64);
        }
        let tight = facts.iter().zip(&basis.rows).skip(stated).filter(|(_, at)| **at != Position::Basic);
        let mut tight_cuts: Box<[u16]> = tight.map(|(cut, _)| tag(cut)).collect();
        tight_cuts.sort_unstable();
        Self { words, tight_cuts }
    }

    fn unpack(&self, columns: usize, facts: &[Arc<Fact>], stated: usize) -> Basis {
        let position = |is_basic: bool| if is_basic { Position::Basic } else { Position::Lower };
        let by_bit = |bit: usize| position(self.words[bit / 64] >> (bit % 64) & 1 == 1);
        let cuts = facts[stated..].iter().map(|cut| position(self.tight_cuts.binary_search(&tag(cut)).is_err()));
        Basis {
            columns: (0..columns).map(by_bit).collect(),
            rows: (columns..columns + stated).map(by_bit).chain(cuts).collect(),
        }
    }
}

impl Worker<'_> {
    /// The oracle's basis, for the children of this node.
    pub(in crate::search) fn bequeath_basis(&mut self) -> Option<Arc<PackedBasis>> {
        let basis = self.spatial.is_none().then(|| self.lp.oracle().basis()).flatten()?;
        self.integer.cutting.note_basis(&basis.rows);
        let stated = self.domain.problem().rows.len();
        let is_small = basis.columns.len() + stated <= MOST_BITS;
        self.integer.parent_basis = is_small.then(|| Arc::new(PackedBasis::new(&basis, self.lp.facts(), stated)));
        self.integer.parent_basis.clone()
    }

    /// Starts from the basis of the node's parent, unless the oracle still holds it.
    pub(in crate::search) fn inherit_basis(&mut self, node: &Node) {
        self.integer.nodes += 1;
        let held = self.integer.parent_basis.take();
        if let Some(basis) = node.hint.basis.as_ref().filter(|basis| held.is_none_or(|held| !Arc::ptr_eq(&held, basis)))
        {
            let basis = basis.unpack(self.domain.bounds().len(), self.lp.facts(), self.domain.problem().rows.len());
            self.lp.oracle().set_basis(&basis);
        }
    }
}
