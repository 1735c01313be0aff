//! What the oracle says of an LP. Nothing here needs to be right.

use std::cmp::Ordering;

use crate::propose::oracle::{Answer, Basis, Claim, Effort, Oracle, OracleFactory, Position};
use crate::trusted::model::{LinearProgram, LinearRow, Row};
use crate::trusted::number::{Interval, Rational, RationalExt};
use crate::trusted::run::Stop;

/// Tighter than usual, since each basis that is not quite optimal costs an exact solve.
pub const TOLERANCE: f64 = 1e-9;
/// Presolve pays from about this many rows.
const PRESOLVE_FROM: usize = 200;
/// HiGHS's presolve can take this many seconds for each nonzero, and leaves no bound if the time runs out in it.
const PRESOLVE_PACE: f64 = 1e-5;

/// Where the oracle ended, and why.
#[derive(Clone, Debug, Default)]
pub struct Advice {
    pub basis: Basis,
    pub(super) hint: Hint,
}

/// Variables are numbered as in a `Program`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Hint {
    #[default]
    None,
    /// No point is feasible, perhaps since this basic variable cannot leave that side of its range.
    Infeasible(Option<(usize, Ordering)>),
    /// The objective falls without end along the edge of this nonbasic variable.
    Unbounded(usize),
}

impl Advice {
    /// Reads the state of an oracle that holds `rows` and gave `answer`.
    pub fn of<'a>(oracle: &mut dyn Oracle, rows: impl Iterator<Item = &'a Row>, answer: &Answer) -> Self {
        let Some(basis) = oracle.basis() else {
            let hint = if answer.claim == Claim::Infeasible { Hint::Infeasible(None) } else { Hint::None };
            return Self { basis: Basis::default(), hint };
        };
        let largest = |weights: Vec<f64>, basic: bool| {
            let placed = basis.columns.iter().chain(&basis.rows).zip(weights).enumerate();
            let wanted = placed.filter(|(_, (at, weight))| (**at == Position::Basic) == basic && weight.is_normal());
            wanted.map(|(index, (_, weight))| (index, weight)).max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
        };
        let hint = match answer.claim {
            Claim::Infeasible => {
                let mut weights = vec![0.0; basis.columns.len()];
                for (row, multiplier) in rows.zip(&answer.multipliers) {
                    row.entries.iter().for_each(|&(column, value)| weights[column] -= value * multiplier);
                }
                weights.extend(&answer.multipliers);
                Hint::Infeasible(largest(weights, true).map(|(variable, weight)| (variable, 0f64.total_cmp(&weight))))
            }
            Claim::Unbounded => {
                let ray = oracle.primal_ray().unwrap_or_else(|| vec![0.0; basis.columns.len()]);
                let rates = ray.iter().copied().chain(rows.map(|row| row.activity(&ray)));
                largest(rates.collect(), false).map_or(Hint::None, |(variable, _)| Hint::Unbounded(variable))
            }
            Claim::Optimal | Claim::Unfinished => Hint::None,
        };
        Self { basis, hint }
    }
}

fn finite(value: &Rational) -> f64 {
    value.to_double().clamp(-1e300, 1e300)
}

pub(super) fn approximate(row: &LinearRow) -> Row {
    Row::new(row.entries.iter().map(|(column, value)| (*column, finite(value))).collect(), row.sides.enclose())
}

/// An LP in doubles, held by an oracle.
pub struct Approximation {
    pub oracle: Box<dyn Oracle>,
    pub answer: Answer,
    rows: Vec<Row>,
}

impl Approximation {
    /// Has the oracle solve `lp`.
    pub fn solved(lp: &LinearProgram, start: Option<&Basis>, oracle: &OracleFactory, stop: &Stop) -> Self {
        let costs: Vec<f64> = lp.costs.iter().map(finite).collect();
        let bounds: Vec<Interval> = lp.bounds.iter().map(|range| range.enclose()).collect();
        let rows: Vec<Row> = lp.rows.iter().map(approximate).collect();
        let (mut oracle, mut answer) = (oracle.make(), Answer::default());
        if stop.is_due() {
            return Self { oracle, answer, rows: Vec::new() };
        }
        oracle.load(&costs, &bounds, &mut rows.iter());
        start.inspect(|basis| oracle.set_basis(basis));
        let presolve = start.is_none() && rows.len() >= PRESOLVE_FROM;
        // With no costs every dual step ties, and the LP of least violation is the better one to solve.
        if presolve && costs.iter().all(|cost| *cost == 0.0) {
            return Self { oracle, answer, rows };
        }
        let effort =
            Effort { tolerance: TOLERANCE, iterations: patience(bounds.len() + rows.len()), ..Effort::default() };
        let seconds = PRESOLVE_PACE * rows.iter().map(|row| row.entries.len()).sum::<usize>() as f64;
        let presolve = presolve && (seconds < 1.0 || stop.remaining().is_none_or(|left| seconds < left.as_secs_f64()));
        oracle.solve(Effort { presolve, ..effort }, stop, &mut answer);
        if presolve && answer.claim != Claim::Infeasible && oracle.basis().is_none() && !stop.is_due() {
            oracle.solve(effort, stop, &mut answer);
        }
        Self { oracle, answer, rows }
    }

    pub fn advice(&mut self) -> Advice {
        let advice = Advice::of(&mut *self.oracle, self.rows.iter(), &self.answer);
        // The dual simplex mostly fails by chasing a ray.
        if self.answer.claim == Claim::Unfinished { Advice { hint: Hint::Infeasible(None), ..advice } } else { advice }
    }
}

/// A count of iterations past which the oracle must be going round in circles.
pub(super) fn patience(variables: usize) -> u32 {
    u32::try_from(1000 + 20 * variables).unwrap_or(u32::MAX)
}
