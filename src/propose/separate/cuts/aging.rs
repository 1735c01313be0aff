//! Takes cuts out of the LP once they have been slack for long.

use super::Pool;
use crate::propose::oracle::{Position, Relaxation};

#[derive(Default)]
pub struct Aging {
    /// For each row of the LP, in how many bases in a row it was slack.
    idle: Vec<u32>,
}

impl Aging {
    /// Ages the rows by where a basis puts them.
    pub fn note_basis(&mut self, rows: &[Position]) {
        self.idle.resize(rows.len(), 0);
        for (idle, position) in self.idle.iter_mut().zip(rows) {
            *idle = if *position == Position::Basic { idle.saturating_add(1) } else { 0 };
        }
    }

    /// Moves to `pool` each cut that was slack `most_idle` times in a row, the present basis included.
    /// Returns whether there was any.
    pub fn shelve(&mut self, lp: &mut Relaxation, pool: &mut Pool, most_idle: u32) -> bool {
        let Some(basis) = lp.basis().filter(|basis| basis.rows.len() == lp.facts().len()) else { return false };
        self.note_basis(&basis.rows);
        let keep: Vec<bool> =
            lp.facts().iter().zip(&self.idle).map(|(fact, idle)| *idle < most_idle || !fact.is_cut()).collect();
        pool.add(lp.facts().iter().zip(&keep).filter(|(_, is_kept)| !**is_kept).map(|(fact, _)| fact.clone()));
        lp.retain(|index, _| keep[index]);
        let mut flags = keep.iter();
        self.idle.retain(|_| flags.next() == Some(&true));
        keep.contains(&false)
    }
}
