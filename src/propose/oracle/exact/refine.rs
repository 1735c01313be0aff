//! Iterative refinement (Gleixner, Steffy and Wolter 2016): the oracle solves the LP again, shifted to
//! an exact vertex and magnified until what is wrong there is large enough for it to see.

use std::cmp::Ordering;

use super::estimate::Estimate;
use super::guide::{Advice, Hint, TOLERANCE, approximate, patience};
use super::program::Program;
use super::simplex::State;
use crate::propose::oracle::{Answer, Basis, Effort, Oracle, OracleFactory, Position};
use crate::trusted::model::Row;
use crate::trusted::number::{Interval, Rational};
use crate::trusted::run::{Stop, profile};

/// A larger magnified cost only needs to keep its variable where it is.
const LARGEST_COST: f64 = 1e8;
/// A magnified bound further off than this would only spoil the oracle's arithmetic.
const FARTHEST_BOUND: f64 = 1e15;

/// Holds `Ax − s = 0`, since the value `s` of a row needs a cost.
pub struct Magnifier {
    oracle: Box<dyn Oracle>,
    rows: Vec<Row>,
    /// The binary logarithms of the last magnifications. They stay while nothing is wrong on their side.
    primal: i64,
    dual: i64,
}

impl Magnifier {
    pub fn new(program: &Program, oracle: &OracleFactory) -> Self {
        let with_slack = |(index, row)| {
            let mut entries = approximate(row).entries;
            entries.push((program.columns + index, -1.0));
            Row::new(entries, Interval::ZERO)
        };
        let rows = program.lp.rows.iter().enumerate().map(with_slack).collect();
        Self { oracle: oracle.make(), rows, primal: 0, dual: 0 }
    }

    /// The magnified range of a variable, as seen from its value.
    fn shifted(&self, state: &State, variable: usize) -> Interval {
        let program = state.vertex.program;
        let seen = |end: &Option<Rational>, infinite: f64| {
            let Some(end) = end else { return infinite };
            let (numerator, denominator) = state.values.minus(variable, end);
            let distance = -Estimate::new(&numerator, &denominator).over(program.unit(variable)).shifted(self.primal);
            let is_far = distance * infinite.signum() > FARTHEST_BOUND;
            if is_far { infinite } else { distance.clamp(-FARTHEST_BOUND, FARTHEST_BOUND) }
        };
        let range = program.range(variable);
        let lower = seen(&range.lower, f64::NEG_INFINITY);
        Interval::new(lower, seen(&range.upper, f64::INFINITY).max(lower))
    }

    /// Where the oracle goes from `state`.
    pub fn improve(&mut self, state: &State, stop: &Stop) -> Advice {
        let _step = profile::step("exact refine");
        let (program, reduced) = (state.vertex.program, &state.reduced);
        let excess = |&(variable, side): &(usize, Ordering)| state.excess(variable, side).over(program.unit(variable));
        self.primal = magnification(state.violated.iter().map(excess)).unwrap_or(self.primal);
        let bounds: Vec<_> = (0..program.variables()).map(|variable| self.shifted(state, variable)).collect();
        let cost = |variable: usize| {
            Estimate::new(&reduced.numerators[variable], &reduced.denominator).times(program.unit(variable))
        };
        self.dual = magnification(state.improving.iter().copied().map(cost)).unwrap_or(self.dual);
        let magnified = |(variable, range): (usize, &Interval)| {
            if range.is_point() { 0.0 } else { cost(variable).shifted(self.dual).clamp(-LARGEST_COST, LARGEST_COST) }
        };
        let costs: Vec<f64> = bounds.iter().enumerate().map(magnified).collect();
        self.oracle.load(&costs, &bounds, &mut self.rows.iter());
        let rows = vec![Position::Lower; self.rows.len()];
        self.oracle.set_basis(&Basis { columns: state.vertex.positions.clone(), rows });
        let mut answer = Answer::default();
        let effort = Effort { tolerance: TOLERANCE, iterations: patience(costs.len()), ..Effort::default() };
        self.oracle.solve(effort, stop, &mut answer);
        without_slacks(Advice::of(&mut *self.oracle, self.rows.iter(), &answer), program)
    }
}

/// The power of two that brings the largest of `errors` up to about 1.
fn magnification(errors: impl Iterator<Item = Estimate>) -> Option<i64> {
    errors.map(|error| (-error.log2() as i64).max(0)).min()
}

/// A row of the oracle's LP stands for the same variable as its slack.
fn without_slacks(Advice { basis: Basis { mut columns, rows }, hint }: Advice, program: &Program) -> Advice {
    let slacks = columns.split_off(program.columns.min(columns.len()));
    let merged = slacks.iter().zip(rows).map(|(slack, row)| if row == Position::Basic { row } else { *slack });
    let own = |variable: usize| if variable < program.variables() { variable } else { variable - slacks.len() };
    let hint = match hint {
        Hint::Infeasible(blamed) => Hint::Infeasible(blamed.map(|(variable, side)| (own(variable), side))),
        Hint::Unbounded(variable) => Hint::Unbounded(own(variable)),
        Hint::None => Hint::None,
    };
    Advice { basis: Basis { columns, rows: merged.collect() }, hint }
}
