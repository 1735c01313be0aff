//! The LPs that find how far each column can go, in parallel and warm-started. The oracle only suggests multipliers.

use rayon::prelude::*;

use crate::propose::oracle::exact::{self, Verdict};
use crate::propose::oracle::{Claim, Effort, OracleFactory, Relaxation};
use crate::trusted::number::{DefaultFloatMode, Interval};
use crate::trusted::rules::linear::interval_lp::{End, Hull, Polyhedron};
use crate::trusted::run::Stop;

/// A worker starts cold, which is worth it only for about this many LPs.
const SMALLEST_BATCH: usize = 12;

/// Who solves the LPs, and until when.
#[derive(Clone)]
pub struct Workers<'a> {
    pub pool: Option<&'a rayon::ThreadPool>,
    pub oracle: &'a OracleFactory,
    pub stop: Stop,
}

impl Workers<'_> {
    /// For each end, what `judge` makes of its index and of the oracle's claim and multipliers on `bounds`.
    /// `None` where time ran out, or where a point already seen reaches the end of `bounds`.
    pub fn explore<T: Send>(
        &self,
        polyhedron: &Polyhedron,
        ends: &[End],
        bounds: &[Interval],
        judge: impl Fn(usize, Claim, &[f64]) -> T + Sync,
    ) -> Vec<Option<T>> {
        let ends: Vec<(usize, End)> = ends.iter().copied().enumerate().collect();
        let batch = |ends: &[(usize, End)]| self.explore_in_turn(polyhedron, ends, bounds, &judge);
        match self.pool.filter(|_| ends.len() >= 2 * SMALLEST_BATCH) {
            Some(pool) => {
                let size = ends.len().div_ceil(pool.current_num_threads()).max(SMALLEST_BATCH);
                pool.install(|| ends.par_chunks(size).flat_map_iter(batch).collect())
            }
            None if ends.is_empty() => Vec::new(),
            None => batch(&ends),
        }
    }

    fn explore_in_turn<T>(
        &self,
        polyhedron: &Polyhedron,
        ends: &[(usize, End)],
        bounds: &[Interval],
        judge: impl Fn(usize, Claim, &[f64]) -> T,
    ) -> Vec<Option<T>> {
        let _mode = DefaultFloatMode::enter();
        let mut costs = vec![0.0; bounds.len()];
        let mut relaxation = Relaxation::new(self.oracle.make());
        relaxation.load(&costs, bounds, polyhedron.facts().to_vec());
        let mut seen = vec![Interval::EMPTY; bounds.len()];
        let solve = |&(index, end): &(usize, End)| {
            if self.stop.is_due() || end.reach(seen[end.column]) >= end.reach(bounds[end.column]) {
                return None;
            }
            costs[end.column] = end.cost().into();
            relaxation.oracle().set_costs(&costs);
            costs[end.column] = 0.0;
            let answer = relaxation.solve(bounds, Effort { tolerance: 1e-9, ..Effort::default() }, &self.stop);
            if answer.claim == Claim::Optimal {
                seen.iter_mut().zip(&answer.point).for_each(|(seen, value)| *seen = seen.hull(Interval::point(*value)));
            }
            // A multiplier that is only noise would leave a residual on columns that may be unbounded.
            let noise = 1e-14 * answer.multipliers.iter().fold(0.0, |most, value| value.abs().max(most));
            let cleaned = answer.multipliers.iter().map(|value| if value.abs() > noise { *value } else { 0.0 });
            Some(judge(index, answer.claim, &cleaned.collect::<Vec<_>>()))
        };
        ends.iter().map(solve).collect()
    }

    /// Narrows `end` by an LP in rationals.
    pub fn explore_exactly(&self, hull: &Hull, end: End) {
        match exact::solve(&hull.polyhedron().program_for(end), None, self.oracle, &self.stop) {
            Verdict::Optimal { multipliers, .. } => hull.narrow_by_exact_sum(end, &multipliers),
            Verdict::Infeasible { ray } => hull.narrow_by_exact_ray(end, &ray),
            Verdict::Unbounded { .. } | Verdict::Stopped => {}
        }
    }
}
