//! Follows one path down a tree of its own, with one step back allowed at each level.

use super::is_fractional;
use crate::propose::contract::{Contractor, Propagator};
use crate::propose::oracle::{Claim, Effort, Relaxation};
use crate::trusted::rules::{Branch, Domain};
use crate::trusted::run::{Stop, profile};

/// Which way to round a column, and how much sooner than others: the least `rank` goes first.
pub struct Preference {
    pub up: bool,
    pub rank: f64,
}

pub struct Dive<'a> {
    pub lp: &'a mut Relaxation,
    pub propagator: &'a mut Propagator,
    pub integers: &'a [usize],
    /// The limit on pivots is for the whole dive.
    pub effort: Effort,
    pub stop: &'a Stop,
}

impl Dive<'_> {
    /// An integral point of the LP, reached from its last one, which must lie in `domain`.
    pub fn run(&mut self, mut domain: Domain, mut prefer: impl FnMut(usize, f64) -> Preference) -> Option<Vec<f64>> {
        let _step = profile::step("dive");
        loop {
            let point = &self.lp.answer().point;
            let values = self.integers.iter().map(|&column| (column, domain.bounds()[column].clamp(point[column])));
            let ranked = values
                .filter(|(_, value)| is_fractional(*value))
                .map(|(column, value)| (column, value, prefer(column, value)));
            let Some((column, value, Preference { up, .. })) = ranked.min_by(|a, b| a.2.rank.total_cmp(&b.2.rank))
            else {
                return Some(point.clone());
            };
            let branches = domain.split(column, value)?;
            [up, !up].into_iter().find(|up| self.descend(&mut domain, &branches[usize::from(*up)]))?;
        }
    }

    /// Enters `branch` if its LP has a point that is good enough.
    fn descend(&mut self, domain: &mut Domain, branch: &Branch) -> bool {
        let start = domain.mark();
        let is_open = self.effort.iterations > 0
            && !self.stop.is_due()
            && domain.enter(branch).and_then(|()| self.propagator.contract(domain, start)).is_ok();
        if is_open {
            let answer = self.lp.solve(domain.bounds(), self.effort, self.stop);
            self.effort.iterations = self.effort.iterations.saturating_sub(answer.iterations.min(1 << 30) as u32 + 1);
            if answer.claim == Claim::Optimal && answer.objective <= self.effort.objective_bound {
                return true;
            }
        }
        domain.undo(start);
        false
    }
}
