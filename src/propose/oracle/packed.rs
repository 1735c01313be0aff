//! The basis that a node of a linear problem leaves to its children.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::{Basis, Position, Relaxation};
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
    let row = cut.row();
    let ends = row.entries.first().zip(row.entries.last()).map(|(a, b)| (a.0, b.0, a.1.to_bits()));
    FxBuildHasher.hash_one((ends, row.entries.len(), row.sides.lo().to_bits())) as u16
}

impl PackedBasis {
    /// The `basis` of `lp`, whose first `stated` rows are the problem's; `None` if it is too large to keep.
    pub fn new(basis: &Basis, lp: &Relaxation, stated: usize) -> Option<Self> {
        if basis.columns.len() + stated > MOST_BITS {
            return None;
        }
        let mut words = vec![0; (basis.columns.len() + stated).div_ceil(64)].into_boxed_slice();
        for (bit, position) in basis.columns.iter().chain(basis.rows.iter().take(stated)).enumerate() {
            words[bit / 64] |= u64::from(*position == Position::Basic) << (bit % 64);
        }
        let tight = lp.facts().iter().zip(&basis.rows).skip(stated).filter(|(_, at)| **at != Position::Basic);
        let mut tight_cuts: Box<[u16]> = tight.map(|(cut, _)| tag(cut)).collect();
        tight_cuts.sort_unstable();
        Some(Self { words, tight_cuts })
    }

    /// A basis for `lp`, whose cuts may be others by now.
    pub fn unpack(&self, columns: usize, lp: &Relaxation, stated: usize) -> Basis {
        let position = |is_basic: bool| if is_basic { Position::Basic } else { Position::Lower };
        let by_bit = |bit: usize| position(self.words[bit / 64] >> (bit % 64) & 1 == 1);
        let cuts = lp.facts()[stated..].iter().map(|cut| position(self.tight_cuts.binary_search(&tag(cut)).is_err()));
        Basis {
            columns: (0..columns).map(by_bit).collect(),
            rows: (columns..columns + stated).map(by_bit).chain(cuts).collect(),
        }
    }
}
