//! Points that are as good as the best, within a given box.

use super::pieces::Pieces;
use crate::propose::oracle::exact::{self, Verdict};
use crate::propose::point::{LocalSolver, prove_point};
use crate::trusted::model::Range;
use crate::trusted::number::{Interval, boxes};
use crate::trusted::rules::ProvedPoint;

/// The look for more optimal points goes this share of a piece's width away from one, along this many variables.
const STEP: f64 = 0.02;
const DIRECTIONS: usize = 3;

pub struct Points {
    local: LocalSolver,
}

fn middle(ranges: &[Interval]) -> Vec<f64> {
    ranges.iter().map(|range| if range.is_bounded() { range.mid() } else { range.clamp(0.0) }).collect()
}

impl Points {
    pub fn new(pieces: &Pieces) -> Self {
        Self { local: LocalSolver::new(pieces.shared.ledger.instance().stated().clone()) }
    }

    /// Offers the local minimum that the solve's own point leads to. The lower the cutoff, the smaller the boxes.
    pub fn polish(&mut self, pieces: &mut Pieces, start: &[f64]) {
        let problem = pieces.shared.ledger.instance().stated();
        let mut ranges: Vec<Interval> =
            problem.columns[..problem.variables].iter().map(|column| column.bounds).collect();
        pieces.integers.iter().for_each(|column| ranges[*column] = Interval::point(start[*column]));
        if !pieces.is_linear() {
            prove(pieces, start).into_iter().for_each(|point| _ = offer(pieces, point));
        }
        self.find(pieces, &ranges, start);
    }

    /// Offers a point in or next to `ranges`, which fix the integers. Returns whether it is within the gap.
    pub fn find_near(&mut self, pieces: &mut Pieces, ranges: &[Interval]) -> bool {
        let (mut around, columns) = (ranges.to_vec(), &pieces.shared.ledger.instance().stated().columns);
        for at in &pieces.continuous {
            around[*at] = pieces.scales.reach(*at, ranges[*at]).intersect(columns[*at].bounds);
        }
        self.find(pieces, &around, &middle(ranges))
    }

    fn find(&mut self, pieces: &mut Pieces, ranges: &[Interval], start: &[f64]) -> bool {
        if pieces.is_linear() {
            return best_vertex(pieces, ranges).is_some_and(|point| offer(pieces, point));
        }
        let polished = self.local.minimize(start, ranges, pieces.shared.setting.stop);
        polished.iter().map(Vec::as_slice).chain([start]).any(|candidate| {
            let point = prove(pieces, candidate).filter(|point| boxes::is_within(point.enclosure(), ranges));
            point.is_some_and(|point| offer(pieces, point))
        })
    }

    /// Whether `ranges` seem to hold a continuum of points within the gap: one such point has another a little way off.
    pub fn looks_flat(&mut self, pieces: &Pieces, ranges: &[Interval]) -> bool {
        let Some(point) = self.nearly_best(pieces, ranges, &middle(ranges)) else { return false };
        let directions = pieces.scales.widest_first(&pieces.continuous, ranges);
        directions.into_iter().take(DIRECTIONS).any(|column| {
            let step = STEP * ranges[column].width().min(1e3 * (1.0 + point[column].abs()));
            [step, -step].into_iter().any(|step| {
                let (mut slice, mut start) = (ranges.to_vec(), point.clone());
                start[column] += step;
                slice[column] = Interval::point(start[column]);
                ranges[column].contains(start[column]) && self.nearly_best(pieces, &slice, &start).is_some()
            })
        })
    }

    /// A point of `ranges` that looks feasible, and no worse than the cutoff by more than the gap.
    fn nearly_best(&mut self, pieces: &Pieces, ranges: &[Interval], start: &[f64]) -> Option<Vec<f64>> {
        let (ledger, stop) = (&pieces.shared.ledger, pieces.shared.setting.stop);
        let (problem, cutoff) = (ledger.instance().stated(), ledger.incumbent().cutoff());
        let is_good = |point: &Vec<f64>| {
            let mut columns = point.clone();
            columns.resize(problem.columns.len(), 0.0);
            problem.complete(&mut columns);
            let value = problem.objective.activity(&columns) + problem.offset.mid();
            (value <= cutoff || ledger.incumbent().gap().is_closed(cutoff, value))
                && problem.rows[..problem.constraints].iter().all(|row| row.violation(&columns) <= 1e-7)
        };
        Some(start.to_vec()).filter(is_good).or_else(|| self.local.minimize(start, ranges, stop).filter(is_good))
    }
}

fn prove(pieces: &Pieces, candidate: &[f64]) -> Option<ProvedPoint> {
    let (instance, setting) = (pieces.shared.ledger.instance(), pieces.shared.setting);
    prove_point(instance.model(), instance.stated(), candidate, &setting.options.oracle, setting.stop)
}

/// The exact optimum of a linear model with the integers of `ranges`.
fn best_vertex(pieces: &Pieces, ranges: &[Interval]) -> Option<ProvedPoint> {
    let (problem, setting) = (pieces.shared.ledger.instance().stated(), pieces.shared.setting);
    if pieces.continuous.is_empty() {
        return prove(pieces, &middle(ranges));
    }
    let mut lp = problem.exact.clone();
    pieces.integers.iter().for_each(|column| lp.bounds[*column] = Range::of(ranges[*column]));
    let Verdict::Optimal { point, .. } = exact::solve(&lp, None, &setting.options.oracle, setting.stop) else {
        return None;
    };
    ProvedPoint::of_linear(problem, point)
}

fn offer(pieces: &mut Pieces, point: ProvedPoint) -> bool {
    pieces.shared.ledger.incumbent().offer(point.clone());
    pieces.cover.offer(point)
}
