//! Takes cuts out of the LP once they have been slack for long.

use super::Pool;
use crate::propose::oracle::{Basis, Position, Relaxation};

#[derive(Default)]
pub struct Aging {
    /// For each cut in the LP, in order, in how many bases in a row it was slack.
    idle: Vec<u32>,
    /// How many cuts were left when some were last taken out.
    left: usize,
}

impl Aging {
    /// Ages the cuts of `lp` by where its `basis` puts them.
    pub fn note_basis(&mut self, lp: &Relaxation, basis: &Basis) {
        let positions = lp.facts().iter().zip(&basis.rows).filter(|(fact, _)| fact.is_cut()).map(|(_, at)| *at);
        let before = std::mem::take(&mut self.idle).into_iter().chain(std::iter::repeat(0));
        let age =
            |(position, idle): (Position, u32)| if position == Position::Basic { idle.saturating_add(1) } else { 0 };
        self.idle = positions.zip(before).map(age).collect();
    }

    /// Whether the cuts have grown by a tenth of the LP since some were last taken out.
    pub fn is_crowded(&self, lp: &Relaxation) -> bool {
        self.idle.len() > self.left + 10 + lp.facts().len() / 10
    }

    /// Moves to `pool` each cut that was slack `most_idle` times in a row, the present basis included.
    /// Returns whether there was any.
    pub fn shelve(&mut self, lp: &mut Relaxation, pool: &mut Pool, most_idle: u32) -> bool {
        let Some(basis) = lp.basis().filter(|basis| basis.rows.len() == lp.facts().len()) else { return false };
        self.note_basis(lp, &basis);
        let mut ages = self.idle.iter();
        let keep: Vec<bool> =
            lp.facts().iter().map(|fact| !fact.is_cut() || ages.next().is_some_and(|idle| *idle < most_idle)).collect();
        pool.add(lp.facts().iter().zip(&keep).filter(|(_, is_kept)| !**is_kept).map(|(fact, _)| fact.clone()));
        lp.retain(|index, _| keep[index]);
        self.idle.retain(|idle| *idle < most_idle);
        self.left = self.idle.len();
        keep.contains(&false)
    }
}
