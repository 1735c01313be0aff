//! The basis that a node leaves to its children, where the LP's rows change only by cuts.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Basis, Position, Relaxation};
use crate::trusted::proof::Fact;

/// A larger basis would take too much of a node's memory.
const MOST_BITS: usize = 1 << 16;

fn position(is_basic: bool) -> Position {
    if is_basic { Position::Basic } else { Position::Lower }
}

/// The cuts that are not basic. Cuts come and go, and each worker has its own, so a node keeps these alive.
#[derive(Clone, Debug, Default)]
pub struct TightCuts(Box<[Arc<Fact>]>);

impl TightCuts {
    pub fn new(basis: &Basis, lp: &Relaxation) -> Self {
        let tight = lp.facts().iter().zip(&basis.rows).filter(|(fact, at)| **at != Position::Basic && fact.is_cut());
        Self(tight.map(|(cut, _)| cut.clone()).collect())
    }

    /// Where each cut among `facts` belongs, in order, and the tight cuts that are not among them.
    pub fn compare(&self, facts: &[Arc<Fact>]) -> (Vec<Position>, Vec<Arc<Fact>>) {
        let mut missing: FxHashSet<_> = self.0.iter().map(Arc::as_ptr).collect();
        let cuts = facts.iter().filter(|fact| fact.is_cut());
        let positions = cuts.map(|cut| position(!missing.remove(&Arc::as_ptr(cut)))).collect();
        (positions, self.0.iter().filter(|cut| missing.remove(&Arc::as_ptr(cut))).cloned().collect())
    }
}

/// Which variables are basic. The sign of a reduced cost tells where the others rest.
#[derive(Debug)]
pub struct PackedBasis {
    /// A bit for each column, and for each row that is not a cut.
    words: Box<[u64]>,
    cuts: TightCuts,
}

impl PackedBasis {
    /// The `basis` of `lp`; `None` if it is too large to keep.
    pub fn new(basis: &Basis, lp: &Relaxation) -> Option<Self> {
        let lasting_rows = || lp.facts().iter().zip(&basis.rows).filter(|(fact, _)| !fact.is_cut()).map(|(_, at)| at);
        let bits = Some(basis.columns.len() + lasting_rows().count()).filter(|bits| *bits <= MOST_BITS)?;
        let mut words = vec![0; bits.div_ceil(64)].into_boxed_slice();
        for (bit, position) in basis.columns.iter().chain(lasting_rows()).enumerate() {
            words[bit / 64] |= u64::from(*position == Position::Basic) << (bit % 64);
        }
        Some(Self { words, cuts: TightCuts::new(basis, lp) })
    }

    /// Gives `lp` this basis, and the cuts for it that it lacks.
    pub fn restore(&self, columns: usize, lp: &mut Relaxation) {
        let (positions, missing) = self.cuts.compare(lp.facts());
        lp.add(missing);
        let mut cuts = positions.into_iter();
        let mut bits =
            (0..).map(|bit| position(self.words.get(bit / 64).is_none_or(|word| word >> (bit % 64) & 1 == 1)));
        let columns = bits.by_ref().take(columns).collect();
        let of_row =
            |fact: &Arc<Fact>| if fact.is_cut() { cuts.next() } else { bits.next() }.unwrap_or(Position::Lower);
        let basis = Basis { columns, rows: lp.facts().iter().map(of_row).collect() };
        lp.oracle().set_basis(&basis);
    }
}
