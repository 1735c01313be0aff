//! A short step off every active inequality that has an interior, for points where too many are active.

use super::guess::{Guess, size};
use super::prover::Prover;
use crate::propose::oracle::{Answer, Claim, Effort};
use crate::trusted::model::Row;
use crate::trusted::number::{Interval, RationalExt};

/// How far a variable may move, in units of the margin.
const REACH: f64 = 100.0;
/// The least share of the margin for which an inequality counts as left.
const CLEAR: f64 = 0.02;

impl Prover<'_> {
    /// Moves the guess about `margin` inside as many of its active inequalities and near bounds as the
    /// linearized model allows. Those that cannot be left are equalities in disguise, and stay active.
    pub(super) fn step_inside(&mut self, guess: &Guess, margin: f64) -> Option<Guess> {
        self.linearize(guess).then_some(())?;
        let (at, variables) = (&self.derivatives, guess.point.len());
        // The LP's columns are the steps, then the clearance of each inequality, which is to be maximized.
        let step_range = |j: usize| Interval::UNIT * if guess.held[j].is_none() { REACH } else { 0.0 };
        let mut bounds: Vec<Interval> = (0..variables).map(step_range).collect();
        let mut rows = Vec::new();
        let mut require = |mut entries: Vec<(usize, f64)>, sides: Interval, clear: bool| {
            let clearance = clear.then_some(bounds.len());
            if let Some(column) = clearance {
                entries.push((column, if sides.lo().abs() < sides.hi().abs() { -1.0 } else { 1.0 }));
                bounds.push(Interval::new(0.0, 1.0));
            }
            rows.push(Row::new(entries, sides));
            clearance
        };

        let (mut equations, mut ends) = (Vec::new(), Vec::new());
        for equation in &guess.active {
            let (row, line, steepness) =
                (&self.problem.rows[equation.row], at.row(equation.row), self.steepness(equation.row));
            let clearance = (steepness > 0.0).then(|| {
                let entries = at.gradient(line).map(|(j, by)| (j, by * size(guess.point[j]) / steepness)).collect();
                let noise = Interval::UNIT * (4.0 * f64::EPSILON * at.magnitude(row).min(10.0 * steepness));
                let is_equality = self.problem.exact.rows[equation.row].sides.as_point().is_some();
                require(entries, (row.sides - at.values()[line] + noise) / (steepness * margin), !is_equality)
            });
            equations.push((equation, clearance.flatten()));
        }
        for (j, x) in guess.point.iter().enumerate().filter(|(j, _)| guess.held[*j].is_none()) {
            if let Some(bound) = self.bound_near(j, *x, 2.0 * REACH * margin) {
                let sides = (self.problem.columns[j].bounds - *x) / (size(*x) * margin);
                ends.push((j, bound, require(vec![(j, 1.0)], sides, true)));
            }
        }

        let costs: Vec<f64> = (0..bounds.len()).map(|column| -f64::from(column >= variables)).collect();
        let (oracle, mut answer) = (self.oracle.get_or_insert_with(|| self.factory.make()), Answer::default());
        oracle.load(&costs, &bounds, &mut rows.iter());
        oracle.solve(Effort::default(), self.stop, &mut answer);
        (answer.claim == Claim::Optimal && answer.point.len() == bounds.len()).then_some(())?;

        let is_left = |clearance: Option<usize>| clearance.is_some_and(|column| answer.point[column] > CLEAR);
        let mut moved = guess.clone();
        for (j, x) in moved.point.iter_mut().enumerate() {
            *x = guess.held[j].as_ref().map_or(*x + margin * size(*x) * answer.point[j], RationalExt::to_double);
        }
        moved.active = equations.into_iter().filter(|pair| !is_left(pair.1)).map(|pair| pair.0.clone()).collect();
        ends.into_iter().filter(|end| !is_left(end.2)).for_each(|(j, bound, _)| moved.hold(j, bound));
        Some(moved)
    }
}
