//! The LPs that find how far each column can go, in parallel and warm-started. The oracle only suggests
//! multipliers; each bound comes from a [`Combination`] of our own rows.

use std::sync::Arc;

use rayon::prelude::*;

use crate::propose::oracle::exact::{self, Verdict};
use crate::propose::oracle::{Claim, Effort, OracleFactory, Relaxation};
use crate::trusted::model::{LinearProgram, Model, Problem, Range, Row, Variable};
use crate::trusted::number::{DefaultFloatMode, Interval, Rational, RationalExt};
use crate::trusted::proof::Fact;
use crate::trusted::rules::{Combination, Domain};
use crate::trusted::run::Stop;

/// A worker starts cold, which is worth it only for about this many LPs.
const SMALLEST_BATCH: usize = 12;

/// The upper or lower end of a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct End {
    pub column: usize,
    pub is_upper: bool,
}

impl End {
    pub fn both(column: usize) -> [Self; 2] {
        [false, true].map(|is_upper| Self { column, is_upper })
    }

    /// How far `range` goes in this direction: its upper end, or its lower end negated.
    pub fn reach(self, range: Interval) -> f64 {
        if self.is_upper { range.hi() } else { -range.lo() }
    }

    /// The numbers that go at most `reach` in this direction.
    pub fn up_to(self, reach: f64) -> Interval {
        if self.is_upper { Interval::at_most(reach) } else { Interval::at_least(-reach) }
    }

    fn cost(self) -> i8 {
        if self.is_upper { -1 } else { 1 }
    }
}

/// Who solves the LPs, and until when.
#[derive(Clone)]
pub struct Workers<'a> {
    pub pool: Option<&'a rayon::ThreadPool>,
    pub oracle: &'a OracleFactory,
    pub stop: Stop,
}

/// The points of a proved box that satisfy some rows.
pub struct Polyhedron {
    facts: Vec<Arc<Fact>>,
    domain: Domain,
}

impl Polyhedron {
    /// `None` if a range is empty.
    pub fn new(rows: Vec<Row>, bounds: &[Interval]) -> Option<Self> {
        let variable = |range: &Interval| {
            (!range.is_empty()).then(|| Variable { name: String::new(), bounds: Range::of(*range), integer: false })
        };
        let model = Model { variables: bounds.iter().map(variable).collect::<Option<_>>()?, ..Model::default() };
        // No certificate is written for interval data, so the rows are stated in doubles alone.
        let problem = Arc::new(Problem { rows, ..Problem::new(&model) });
        Some(Self { facts: Fact::stated(&problem).map(Arc::new).collect(), domain: Domain::new(problem).ok()? })
    }

    /// For each end, what `judge` makes of the oracle's claim and of an inequality `base + Σ rⱼvⱼ ≤ 0` that holds
    /// on the polyhedron. `None` where time ran out, or where a point already seen reaches the end of `bounds`.
    pub fn explore<T: Send>(
        &self,
        ends: &[End],
        bounds: &[Interval],
        workers: &Workers,
        judge: impl Fn(End, Claim, &Combination) -> T + Sync,
    ) -> Vec<Option<T>> {
        let batch = |ends: &[End]| self.explore_in_turn(ends, bounds, workers, &judge);
        match workers.pool.filter(|_| ends.len() >= 2 * SMALLEST_BATCH) {
            Some(pool) => {
                let size = ends.len().div_ceil(pool.current_num_threads()).max(SMALLEST_BATCH);
                pool.install(|| ends.par_chunks(size).flat_map_iter(batch).collect())
            }
            None if ends.is_empty() => Vec::new(),
            None => batch(ends),
        }
    }

    fn explore_in_turn<T>(
        &self,
        ends: &[End],
        bounds: &[Interval],
        workers: &Workers,
        judge: impl Fn(End, Claim, &Combination) -> T,
    ) -> Vec<Option<T>> {
        let _mode = DefaultFloatMode::enter();
        let mut costs = vec![0.0; bounds.len()];
        let mut relaxation = Relaxation::new(workers.oracle.make());
        relaxation.load(&costs, bounds, self.facts.clone());
        let mut seen = vec![Interval::EMPTY; bounds.len()];
        let solve = |&end: &End| {
            if workers.stop.is_due() || end.reach(seen[end.column]) >= end.reach(bounds[end.column]) {
                return None;
            }
            costs[end.column] = end.cost().into();
            relaxation.oracle().set_costs(&costs);
            costs[end.column] = 0.0;
            let answer = relaxation.solve(bounds, Effort { tolerance: 1e-9, ..Effort::default() }, &workers.stop);
            if answer.claim == Claim::Optimal {
                seen.iter_mut().zip(&answer.point).for_each(|(seen, value)| *seen = seen.hull(Interval::point(*value)));
            }
            // A multiplier that is only noise would leave a residual on columns that may be unbounded.
            let noise = 1e-14 * answer.multipliers.iter().fold(0.0, |most, value| value.abs().max(most));
            let cleaned = answer.multipliers.iter().map(|value| if value.abs() > noise { *value } else { 0.0 });
            let (claim, multipliers) = (answer.claim, cleaned.collect::<Vec<_>>());
            Some(judge(end, claim, &Combination::of_ray(&self.facts, &self.domain, &multipliers)))
        };
        ends.iter().map(solve).collect()
    }

    /// Contains the column of `end` on the polyhedron, by an LP in rationals. It needs no finite box.
    pub fn explore_exactly(&self, end: End, workers: &Workers) -> Interval {
        let bounds = self.domain.problem().exact.bounds.clone();
        let mut costs = vec![Rational::ZERO; bounds.len()];
        costs[end.column] = end.cost().into();
        let rows = self.facts.iter().filter_map(|fact| fact.row.to_exact()).collect();
        let lp = LinearProgram { costs, offset: Rational::ZERO, bounds, rows };
        match exact::solve_checked(&lp, None, workers.oracle, &workers.stop) {
            Verdict::Optimal { value, .. } => end.up_to(-value.enclose().lo()),
            Verdict::Infeasible { .. } => Interval::EMPTY,
            Verdict::Unbounded { .. } | Verdict::Stopped => Interval::ENTIRE,
        }
    }
}

/// Contains `v[column]` wherever `base + Σ rⱼvⱼ ≤ 0` and each other `vⱼ` lies in `bounds`.
pub fn solve_for(column: usize, combination: &Combination, bounds: &[Interval]) -> Interval {
    let mut others = bounds.to_vec();
    others[column] = Interval::ZERO;
    let (lo, hi) = combination.reduced()[column];
    Interval::ENTIRE.mul_rev(Interval::new(lo, hi), Interval::at_most(-combination.least(&others)))
}
