//! Hladík's contractor, with propagation and complementary slackness between its rounds.
//!
//! Each step keeps every solution of the system that lies in the box. `None` means that there is none.

use super::hull::{End, Polyhedron, Workers, solve_for};
use super::system::{Equation, Half, System};
use super::{linearize, start};
use crate::propose::oracle::Claim;
use crate::trusted::number::Interval;
use crate::trusted::rules::Combination;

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

fn narrow(bounds: &mut [Interval], column: usize, range: Interval) -> Option<()> {
    bounds[column] = bounds[column].intersect(range);
    (!bounds[column].is_empty()).then_some(())
}

impl Contractor<'_> {
    /// Contracts until the gain is insignificant, and shows each iterate to `record`.
    pub fn run(&self, mut bounds: Vec<Interval>, mut record: impl FnMut(&[Interval])) -> Option<Vec<Interval>> {
        let system = self.system;
        self.propagate(&mut bounds)?;
        if !self.as_published {
            start::close_ends(system, &mut bounds, &self.workers);
            self.propagate(&mut bounds)?;
        }
        record(&bounds);
        // The box as the last hull of each half saw it, but for gains that cannot change its LPs.
        let mut used: [Option<Vec<Interval>>; 2] = [None, None];
        for _ in 0..ROUNDS {
            let mut is_settled = true;
            self.hull(None, &End::both(system.value), &mut bounds)?;
            for (half, used) in [Half::Primal, Half::Dual].into_iter().zip(&mut used) {
                let columns =
                    || (0..system.columns.len()).filter(|&j| system.columns[j].half == half || j == system.value);
                if used.as_ref().is_some_and(|used| !columns().any(|j| has_shrunk(used[j], bounds[j]))) {
                    continue;
                }
                let before = bounds.clone();
                self.hull(Some(half), &self.ends(half, &bounds), &mut bounds)?;
                self.propagate_rows(&mut bounds, true)?;
                let seen = |j: usize| if system.straddles(j, &before) { before[j] } else { bounds[j] };
                *used = Some((0..bounds.len()).map(seen).collect());
                is_settled = false;
            }
            if is_settled || self.workers.stop.is_due() {
                break;
            }
            self.propagate(&mut bounds)?;
            record(&bounds);
        }
        Some(bounds)
    }

    /// Both ends of each variable or multiplier, and the end of each slack that could settle its pair.
    fn ends(&self, half: Half, bounds: &[Interval]) -> Vec<End> {
        let system = self.system;
        let is_wanted = |&j: &usize| j != system.value && !system.columns[j].is_slack && !bounds[j].is_point();
        let mut ends: Vec<End> = (0..bounds.len()).filter(is_wanted).flat_map(End::both).collect();
        for pair in system.pairs.iter().filter(|pair| !self.as_published && pair.is_open(bounds)) {
            let slacks =
                [pair.primal, pair.dual].into_iter().filter(|&j| system.columns[j].is_slack && bounds[j].is_bounded());
            ends.extend(slacks.map(|column| End { column, is_upper: bounds[column].lo() < 0.0 }));
        }
        ends.retain(|end| system.columns[end.column].half == half);
        // The ends at zero come last: the points seen by then settle most of them.
        ends.sort_by_key(|end| end.reach(bounds[end.column]) == 0.0);
        ends
    }

    /// Narrows `ends` to the hull of the linearized system.
    fn hull(&self, half: Option<Half>, ends: &[End], bounds: &mut [Interval]) -> Option<()> {
        let polyhedron = Polyhedron::new(linearize::rows(self.system, half, bounds, None), bounds)?;
        let judge =
            |end: End, claim: Claim, combination: &Combination| (claim, solve_for(end.column, combination, bounds));
        let replies = polyhedron.explore(ends, bounds, &self.workers, judge);
        let is_bounded = bounds.iter().all(|range| range.is_bounded());
        let mut is_feasible = false;
        for (&end, (claim, range)) in ends.iter().zip(replies).filter_map(|(end, reply)| Some((end, reply?))) {
            narrow(bounds, end.column, range)?;
            // On an unbounded box, rounding can rob good multipliers of their proof.
            let is_missed = match claim {
                Claim::Optimal => end.reach(bounds[end.column]).is_infinite(),
                Claim::Infeasible => !is_bounded && !std::mem::replace(&mut is_feasible, true),
                _ => false,
            };
            if is_missed {
                narrow(bounds, end.column, polyhedron.explore_exactly(end, &self.workers))?;
            }
        }
        Some(())
    }

    fn propagate(&self, bounds: &mut [Interval]) -> Option<()> {
        bounds.iter().all(|range| !range.is_empty()).then_some(())?;
        for _ in 0..PROPAGATION_ROUNDS {
            let before = bounds.to_vec();
            self.propagate_rows(bounds, self.as_published)?;
            for pair in self.system.pairs.iter().filter(|_| !self.as_published) {
                if !bounds[pair.dual].contains(0.0) {
                    narrow(bounds, pair.primal, pair.rest)?;
                } else if bounds[pair.primal].intersect(pair.rest).is_empty() {
                    narrow(bounds, pair.dual, Interval::ZERO)?;
                }
            }
            if !before.into_iter().zip(&*bounds).any(|(before, after)| has_shrunk(before, *after)) {
                break;
            }
        }
        Some(())
    }

    /// Solves each equation for each of its columns, or only for the slacks and the value.
    fn propagate_rows(&self, bounds: &mut [Interval], only_derived: bool) -> Option<()> {
        for Equation { terms, side, .. } in &self.system.equations {
            let mut after = vec![Interval::ZERO; terms.len() + 1];
            for (place, &(column, a)) in terms.iter().enumerate().rev() {
                after[place] = after[place + 1] + a * bounds[column];
            }
            (!after[0].intersect(*side).is_empty()).then_some(())?;
            let mut before = Interval::ZERO;
            for (&(column, a), after) in terms.iter().zip(&after[1..]) {
                if !only_derived || self.system.columns[column].is_slack || column == self.system.value {
                    narrow(bounds, column, bounds[column].mul_rev(a, *side - before - *after))?;
                }
                before += a * bounds[column];
            }
        }
        Some(())
    }
}
