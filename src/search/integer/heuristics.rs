//! When to look for points of a linear problem, and by which heuristic.

use crate::propose::oracle::Effort;
use crate::propose::point::integer::{Dive, Locks, Preference, around_point, between_points};
use crate::propose::presolve;
use crate::search::solve::run_errand;
use crate::search::tree::Node;
use crate::search::worker::Worker;
use crate::trusted::model::Problem;
use crate::trusted::number::Interval;
use crate::trusted::rules::Mark;
use crate::trusted::run::profile;

/// The heuristics' effort over that of the search: this much, and more by their rate of success.
const BASE_SHARE: f64 = 0.05;
const EARNED_SHARE: f64 = 0.5;
/// A box is searched only if at most this share of the integers is open in it.
const MOST_OPEN: f64 = 0.6;
const ERRAND_NODES: u64 = 200;

#[derive(Clone, Copy, Debug)]
enum Heuristic {
    /// Dives the way that few rows can object to.
    Locks,
    /// Dives the way that costs least, against the other way.
    Pseudocosts,
    /// Dives toward the best known point.
    Guided,
    /// Dives upward, where many rows are served for the cost.
    VectorLength,
    Rens,
    Rins,
}

const AT_ROOT: [Heuristic; 4] = [Heuristic::Locks, Heuristic::VectorLength, Heuristic::Rens, Heuristic::Rins];
const IN_TREE: [Heuristic; 7] = {
    use Heuristic::*;
    [Pseudocosts, Rins, Guided, Locks, Rins, VectorLength, Rens]
};

pub struct Schedule {
    locks: Locks,
    turn: usize,
    has_run_at_root: bool,
    /// The oracle's effort in dives, and that of the oracles of sub-searches.
    dived: u64,
    searched: u64,
    runs: u32,
    successes: u32,
}

impl Schedule {
    pub fn new(problem: &Problem, worker: usize) -> Self {
        Self {
            locks: Locks::new(problem),
            turn: worker,
            has_run_at_root: false,
            dived: 0,
            searched: 0,
            runs: 0,
            successes: 0,
        }
    }
}

impl Worker<'_> {
    /// Looks for points near the oracle's fractional one, as far as the heuristics' share of the effort allows.
    pub(in crate::search) fn run_heuristics(&mut self, node: &Node, round: u32) {
        if node.depth == 0 || round == 0 {
            self.try_rounding();
        }
        let schedule = &mut self.integer.schedule;
        if node.depth == 0 {
            if self.integer.cutting.has_cut_root && !std::mem::replace(&mut schedule.has_run_at_root, true) {
                AT_ROOT.into_iter().for_each(|heuristic| self.run_heuristic(heuristic));
            }
            return;
        }
        let share = BASE_SHARE + EARNED_SHARE * f64::from(schedule.successes + 1) / f64::from(schedule.runs + 2);
        if round == 0
            && ((schedule.dived + schedule.searched) as f64) < share * (self.lp.effort() - schedule.dived) as f64
        {
            schedule.turn += 1;
            let heuristic = IN_TREE[schedule.turn % IN_TREE.len()];
            self.run_heuristic(heuristic);
        }
    }

    pub(super) fn try_rounding(&mut self) {
        let _step = profile::step("rounding");
        let (locks, point) = (&self.integer.schedule.locks, &self.lp.answer().point);
        if let Some(candidate) = locks.round(self.domain.problem(), self.ladder.costs(), &self.integer.columns, point) {
            self.try_candidate(&candidate);
        }
    }

    fn run_heuristic(&mut self, heuristic: Heuristic) {
        let (incumbent, effort) = (&self.shared.incumbent, self.lp.effort());
        let cutoff = incumbent.cutoff();
        if self.lp.answer().objective >= self.node_effort().objective_bound {
            return;
        }
        let best = incumbent.best().map(|point| self.shared.instance.project(point.enclosure()));
        let best: Option<Vec<f64>> = best.map(|point| point.into_iter().map(Interval::mid).collect());
        let (integers, point) = (&self.integer.columns, &self.lp.answer().point);
        match (heuristic, &best) {
            (Heuristic::Rins | Heuristic::Guided, None) => return,
            (Heuristic::Rens | Heuristic::Rins, _) if self.shared.errand.is_some() => return,
            (Heuristic::Rens, _) => self.search_box(&around_point(self.domain.bounds(), integers, point)),
            (Heuristic::Rins, Some(best)) => {
                let mut root = self.domain.bounds().to_vec();
                self.domain.changes_since(Mark::ROOT).iter().rev().for_each(|&(column, before)| root[column] = before);
                self.search_box(&between_points(&root, integers, point, best));
            }
            _ => self.dive_by(heuristic, &best.unwrap_or_default()),
        }
        let schedule = &mut self.integer.schedule;
        schedule.dived += self.lp.effort() - effort;
        schedule.runs += 1;
        schedule.successes += u32::from(incumbent.cutoff() < cutoff);
    }

    fn dive_by(&mut self, heuristic: Heuristic, best: &[f64]) {
        let effort = Effort { iterations: 1000 + 2 * self.lp.facts().len() as u32, ..self.node_effort() };
        let Self { lp, propagator, integer, shared, ladder, domain, .. } = self;
        let locks = &integer.schedule.locks;
        let prefer = |column: usize, value: f64| {
            let distance = |up: bool| if up { value.ceil() - value } else { value - value.floor() };
            let [down_locks, up_locks] = [false, true].map(|up| f64::from(locks.count(column, up)));
            let (up, rank) = match heuristic {
                Heuristic::Guided => (best[column] > value, distance(best[column] > value)),
                Heuristic::Pseudocosts => {
                    let [down, up] = shared.history.gains(column, value).map(|gain| gain + 1e-9);
                    let is_up = distance(true) < 0.3 || (distance(true) < 0.7 && up < down);
                    (is_up, if is_up { up / down } else { down / up })
                }
                Heuristic::VectorLength => {
                    let (cost, up) = (ladder.costs()[column], ladder.costs()[column] >= 0.0);
                    (up, (cost.abs() + 1e-6) * distance(up) / (1.0 + down_locks + up_locks))
                }
                _ => {
                    // In equations, setting a column to 1 settles far more than setting it to 0.
                    let up = up_locks <= down_locks;
                    (up, if up_locks == down_locks { 0.0 } else { up_locks.min(down_locks) } + distance(up))
                }
            };
            Preference { up, rank }
        };
        let parent = lp.checkpoint();
        let found = Dive { lp, propagator, integers: &integer.columns, effort, stop: &shared.stop }
            .run(domain.unrecorded(), prefer);
        lp.rollback(&parent);
        found.into_iter().for_each(|candidate| self.try_candidate(&candidate));
    }

    /// Searches a guessed box for points, if that is much smaller than the whole problem.
    fn search_box(&mut self, bounds: &[Interval]) {
        let _step = profile::step("neighbourhood");
        let shared = self.shared;
        let open = self.integer.columns.iter().filter(|column| !bounds[**column].is_point()).count();
        if open as f64 > MOST_OPEN * self.integer.columns.len() as f64 {
            return;
        }
        // Presolving is charged as if it were pivots.
        self.integer.schedule.searched += 500;
        let Ok(reduced) = presolve::reduce_quickly(&shared.instance.model_within(bounds), &shared.stop) else { return };
        let errand = shared.on_errand(reduced, ERRAND_NODES);
        let size = |problem: &Problem| (problem.rows.len() + problem.variables + 50) as f64;
        let share = size(&errand.instance.problem) / size(&shared.instance.problem);
        self.integer.schedule.searched += (share * run_errand(errand) as f64) as u64;
    }
}
