//! A local search with no LP, for a root whose dives found no point.
//!
//! It moves one column at a time to mend a broken row, and raises the weights of the broken rows when no move helps.
//! After each point it asks for a better one, with the objective as one more row.

use crate::propose::context::{Allowance, Budget, NEARLY_INTEGER, NodeView, Proposer, Workspace};
use crate::propose::point::{Heuristic, Suggestion};
use crate::trusted::model::{Problem, Row};
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;
use crate::trusted::run::profile;

/// It may read each entry of the matrix so many times on average, and so many entries in all.
const PASSES: usize = 500;
const MOST_WORK: usize = 100_000_000;
/// A move is chosen among so many columns of each of so many broken rows.
const SAMPLED_COLUMNS: usize = 60;
const SAMPLED_ROWS: usize = 4;
/// A column that has moved rests for a number of steps in this range.
const REST: std::ops::Range<u64> = 3..13;
/// A row that is missed by no more than this is left to the repair.
const NEARLY_MET: f64 = 1e-7;
/// Unless the objective is an integer, the next point must close this share of the gap to the LP.
const LEAST_GAIN: f64 = 0.05;

pub struct Walk;

impl Proposer for Walk {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        !node.is_errand() && node.incumbent.best().is_none()
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("walk")
    }
}

impl Heuristic for Walk {
    fn search(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Option<Suggestion> {
        let _step = profile::step("walk");
        let problem = node.problem();
        let least = problem.objective.activity(&workspace.lp.answer().point);
        let is_whole = |&(column, cost): &(usize, f64)| problem.columns[column].integer && cost.fract() == 0.0;
        let has_whole_objective = problem.objective.entries.iter().all(is_whole);

        let (mut walker, mut best) = (Walker::new(problem, domain.bounds()), None);
        let most_work = MOST_WORK.min(PASSES * walker.columns.iter().map(Vec::len).sum::<usize>());
        while walker.work < most_work && (walker.steps % 64 != 0 || !allowance.stop.is_due()) {
            if walker.broken.is_empty() {
                best = Some(walker.point.clone());
                let value = problem.objective.activity(&walker.point);
                let gain = if has_whole_objective { 1.0 } else { LEAST_GAIN * (value - least) };
                walker.work += walker.point.len();
                if value - gain < least - NEARLY_INTEGER || !walker.ask_for_objective(value - gain) {
                    break;
                }
            }
            walker.step();
        }
        best.map(Suggestion::Point)
    }
}

struct Line<'a> {
    entries: &'a [(usize, f64)],
    sides: (f64, f64),
    activity: f64,
    weight: f64,
    /// Its place in the list of broken rows.
    place: Option<usize>,
}

impl Line<'_> {
    /// By how much the row is missed once its activity has changed by `change`.
    fn miss(&self, change: f64) -> f64 {
        let miss = (self.sides.0 - self.activity - change).max(self.activity + change - self.sides.1);
        if miss > NEARLY_MET { miss } else { 0.0 }
    }
}

struct Move {
    column: usize,
    by: f64,
    /// How much it takes off the weighted sum of misses.
    gain: f64,
}

struct Walker<'a> {
    problem: &'a Problem,
    bounds: &'a [Interval],
    /// The rows, and last the objective.
    lines: Vec<Line<'a>>,
    columns: Vec<Vec<(usize, f64)>>,
    broken: Vec<usize>,
    point: Vec<f64>,
    rests_until: Vec<u64>,
    random: fastrand::Rng,
    steps: u64,
    work: usize,
}

impl<'a> Walker<'a> {
    fn new(problem: &'a Problem, bounds: &'a [Interval]) -> Self {
        let point: Vec<f64> = bounds.iter().map(|range| range.clamp(0.0)).collect();
        let line = |row: &'a Row, sides| Line {
            entries: &row.entries,
            sides,
            activity: row.activity(&point),
            weight: 1.0,
            place: None,
        };
        let mut lines: Vec<_> = problem.rows.iter().map(|row| line(row, row.sides.ends())).collect();
        lines.push(line(&problem.objective, (f64::NEG_INFINITY, f64::INFINITY)));
        let mut columns = vec![Vec::new(); point.len()];
        for (row, line) in lines.iter().enumerate() {
            line.entries.iter().for_each(|&(column, value)| columns[column].push((row, value)));
        }
        let (rests_until, random) = (vec![0; point.len()], fastrand::Rng::with_seed(0));
        let mut walker =
            Self { problem, bounds, lines, columns, broken: Vec::new(), point, rests_until, random, steps: 0, work: 0 };
        (0..walker.lines.len()).for_each(|row| walker.file(row));
        walker
    }

    /// Returns whether the point misses that value.
    fn ask_for_objective(&mut self, most: f64) -> bool {
        let row = self.lines.len() - 1;
        self.lines[row].sides.1 = most;
        self.file(row);
        !self.broken.is_empty()
    }

    fn step(&mut self) {
        self.steps += 1;
        self.work += 1;
        let best = self.best_move();
        if best.as_ref().is_none_or(|best| best.gain <= 0.0) {
            self.broken.iter().for_each(|row| self.lines[*row].weight += 1.0);
            self.work += self.broken.len();
        }
        let Some(Move { column, by, .. }) = best.filter(|best| best.gain >= 0.0) else { return };
        self.point[column] += by;
        self.rests_until[column] = self.steps + self.random.u64(REST);
        for at in 0..self.columns[column].len() {
            let (row, value) = self.columns[column][at];
            self.lines[row].activity += value * by;
            self.file(row);
        }
    }

    fn best_move(&mut self) -> Option<Move> {
        let mut best: Option<Move> = None;
        for _ in 0..self.broken.len().min(SAMPLED_ROWS) {
            let Line { entries, sides, activity, .. } = self.lines[self.broken[self.random.usize(..self.broken.len())]];
            let (need, start) = (activity.max(sides.0).min(sides.1) - activity, self.random.usize(..=entries.len()));
            for count in 0..entries.len().min(SAMPLED_COLUMNS) {
                let is_long = entries.len() > SAMPLED_COLUMNS;
                let at = if is_long { self.random.usize(..entries.len()) } else { (start + count) % entries.len() };
                let found = self.judge(entries[at].0, need / entries[at].1);
                if let Some(found) = found.filter(|found| best.as_ref().is_none_or(|best| found.gain > best.gain)) {
                    best = Some(found);
                }
            }
        }
        best
    }

    /// The move of `column` by at least `wanted`, as far as its bounds allow.
    fn judge(&mut self, column: usize, wanted: f64) -> Option<Move> {
        self.work += 1;
        let whole = wanted.signum() * (wanted.abs() - NEARLY_INTEGER).ceil().max(1.0);
        let from = self.point[column];
        let to = from + if self.problem.columns[column].integer { whole } else { wanted };
        let by = to.is_finite().then(|| self.bounds[column].clamp(to) - from)?;
        (by != 0.0 && self.rests_until[column] <= self.steps).then_some(())?;
        self.work += self.columns[column].len();
        let gain_in = |&(row, value): &(usize, f64)| {
            let line = &self.lines[row];
            line.weight * (line.miss(0.0) - line.miss(value * by))
        };
        Some(Move { column, by, gain: self.columns[column].iter().map(gain_in).sum() })
    }

    /// Puts `row` on the list of broken rows, or takes it off.
    fn file(&mut self, row: usize) {
        match (self.lines[row].miss(0.0) > 0.0, self.lines[row].place) {
            (true, None) => {
                self.lines[row].place = Some(self.broken.len());
                self.broken.push(row);
            }
            (false, Some(place)) => {
                self.lines[row].place = None;
                self.broken.swap_remove(place);
                if let Some(moved) = self.broken.get(place) {
                    self.lines[*moved].place = Some(place);
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trusted::model::Model;

    #[test]
    fn it_places_eight_queens_and_then_meets_a_cost() {
        let cells = || (0..64).map(|cell| (cell / 8, cell % 8));
        let sum = |is_in: &dyn Fn(i32, i32) -> bool| -> String {
            cells().filter(|&(i, j)| is_in(i, j)).map(|(i, j)| format!(" + q{i}{j}")).collect()
        };
        let mut text = format!("Minimize\n{}\nSubject To\n", sum(&|i, j| i == j || i + j == 7));
        for k in 0..8 {
            text += &format!("{} = 1\n{} = 1\n", sum(&|i, _| i == k), sum(&|_, j| j == k));
        }
        for k in 0..15 {
            text += &format!("{} <= 1\n{} <= 1\n", sum(&|i, j| i + j == k), sum(&|i, j| i - j == k - 7));
        }
        text += &format!("Binary\n{}\nEnd\n", sum(&|_, _| true).replace('+', ""));
        let problem = Problem::new(&Model::read_bytes(text.as_bytes(), "queens.lp", None).unwrap().model);
        let bounds = vec![Interval::new(0.0, 1.0); 64];

        let mut walker = Walker::new(&problem, &bounds);
        for most in [2.0, 0.0] {
            walker.ask_for_objective(most);
            while !walker.broken.is_empty() && walker.steps < 100_000 {
                walker.step();
            }
            assert!(problem.rows.iter().all(|row| row.violation(&walker.point) <= 0.0));
            assert!(problem.objective.activity(&walker.point) <= most);
        }
    }
}
