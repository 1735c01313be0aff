//! Hladík's contractor, with propagation and complementary slackness between its rounds.

use super::hull::Workers;
use super::start;
use crate::propose::oracle::Claim;
use crate::trusted::number::Interval;
use crate::trusted::rules::linear::interval_lp::{End, Half, Hull, Narrowing, SolutionBox, System};

const ROUNDS: usize = 30;
const PROPAGATION_ROUNDS: usize = 10;
/// A range that loses less than this share of its width gives no cause for another round.
const SIGNIFICANT: f64 = 1e-2;

pub struct Contractor<'a> {
    pub system: &'a System,
    pub workers: Workers<'a>,
    /// Use the hull LPs alone, as the talk does.
    pub as_published: bool,
}

fn has_shrunk(before: Interval, after: Interval) -> bool {
    if before.is_bounded() {
        before.width() - after.width() > SIGNIFICANT * before.width() + 1e-12 * before.magnitude().max(1.0)
    } else {
        (before.lo().is_finite(), before.hi().is_finite()) != (after.lo().is_finite(), after.hi().is_finite())
    }
}

impl Contractor<'_> {
    /// Contracts until the gain is insignificant, and shows each iterate to `record`.
    pub fn run(&self, leaf: &mut SolutionBox, mut record: impl FnMut(&[Interval])) -> Narrowing {
        let system = self.system;
        self.propagate(leaf)?;
        if !self.as_published {
            start::close_ends(system, leaf, &self.workers)?;
            self.propagate(leaf)?;
        }
        record(leaf.bounds());
        // The box as the last hull of each half saw it, but for gains that cannot change its LPs.
        let mut used: [Option<Vec<Interval>>; 2] = [None, None];
        for _ in 0..ROUNDS {
            let mut is_settled = true;
            leaf.narrow_to_hull(None, |hull| self.explore(hull, &End::both(system.value())))?;
            for (half, used) in [Half::Primal, Half::Dual].into_iter().zip(&mut used) {
                let before = leaf.bounds().to_vec();
                let mut columns =
                    (0..before.len()).filter(|&j| system.columns()[j].half == half || j == system.value());
                if used.as_ref().is_some_and(|used| !columns.any(|j| has_shrunk(used[j], before[j]))) {
                    continue;
                }
                leaf.narrow_to_hull(Some(half), |hull| self.explore(hull, &self.ends(half, &before)))?;
                leaf.narrow_by_equations(true)?;
                let seen = |j: usize| if system.straddles(j, &before) { before[j] } else { leaf.bounds()[j] };
                *used = Some((0..before.len()).map(seen).collect());
                is_settled = false;
            }
            if is_settled || self.workers.stop.is_due() {
                break;
            }
            self.propagate(leaf)?;
            record(leaf.bounds());
        }
        Ok(())
    }

    /// Both ends of each variable or multiplier, and the end of each slack that could settle its pair.
    fn ends(&self, half: Half, bounds: &[Interval]) -> Vec<End> {
        let system = self.system;
        let is_wanted = |&j: &usize| j != system.value() && !system.columns()[j].is_slack && !bounds[j].is_point();
        let mut ends: Vec<End> = (0..bounds.len()).filter(is_wanted).flat_map(End::both).collect();
        for pair in system.pairs().iter().filter(|pair| !self.as_published && pair.is_open(bounds)) {
            let slacks = [pair.primal, pair.dual]
                .into_iter()
                .filter(|&j| system.columns()[j].is_slack && bounds[j].is_bounded());
            ends.extend(slacks.map(|column| End { column, is_upper: bounds[column].lo() < 0.0 }));
        }
        ends.retain(|end| system.columns()[end.column].half == half);
        // The ends at zero come last: the points seen by then settle most of them.
        ends.sort_by_key(|end| end.reach(bounds[end.column]) == 0.0);
        ends
    }

    /// Offers `hull` the multipliers of the LP of each of `ends`.
    fn explore(&self, hull: &Hull, ends: &[End]) {
        let bounds = hull.polyhedron().bounds();
        let claims = self.workers.explore(hull.polyhedron(), ends, bounds, |index, claim, multipliers| {
            hull.narrow_by_sum(ends[index].column, multipliers);
            claim
        });
        let is_bounded = bounds.iter().all(|range| range.is_bounded());
        let mut doubted_a_ray = false;
        for (&end, claim) in ends.iter().zip(claims) {
            // On an unbounded box, rounding can rob good multipliers of their proof.
            let is_missed = match claim {
                Some(Claim::Optimal) => end.reach(hull.range(end.column)).is_infinite(),
                Some(Claim::Infeasible) => !is_bounded && !std::mem::replace(&mut doubted_a_ray, true),
                _ => false,
            };
            if is_missed && !hull.is_empty() {
                self.workers.explore_exactly(hull, end);
            }
        }
    }

    fn propagate(&self, leaf: &mut SolutionBox) -> Narrowing {
        for _ in 0..PROPAGATION_ROUNDS {
            let before = leaf.bounds().to_vec();
            leaf.narrow_by_equations(self.as_published)?;
            if !self.as_published {
                leaf.narrow_by_pairs()?;
            }
            if !before.into_iter().zip(leaf.bounds()).any(|(before, after)| has_shrunk(before, *after)) {
                break;
            }
        }
        Ok(())
    }
}
