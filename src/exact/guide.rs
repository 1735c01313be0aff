//! Asks the oracle for a basis. Nothing here needs to be right.

use crate::lp::{Answer, Basis, Effort, OracleFactory};
use crate::model::{LinearProgram, LinearRow, Row};
use crate::number::{Interval, Rational, RationalExt};
use crate::run::Stop;

fn finite(value: &Rational) -> f64 {
    value.to_double().clamp(-1e300, 1e300)
}

fn approximate(row: &LinearRow) -> Row {
    Row::new(row.entries.iter().map(|(column, value)| (*column, finite(value))).collect(), row.sides.enclose())
}

/// The basis at which the oracle ends on the LP in doubles.
pub fn ask(lp: &LinearProgram, start: Option<&Basis>, oracle: &OracleFactory, stop: &Stop) -> Option<Basis> {
    let costs: Vec<f64> = lp.costs.iter().map(finite).collect();
    let bounds: Vec<Interval> = lp.bounds.iter().map(|range| range.enclose()).collect();
    let rows: Vec<Row> = lp.rows.iter().map(approximate).collect();
    let mut oracle = oracle.make();
    oracle.load(&costs, &bounds, &mut rows.iter());
    start.inspect(|basis| oracle.set_basis(basis));
    oracle.solve(Effort { tolerance: 1e-9, ..Effort::default() }, stop, &mut Answer::default());
    oracle.basis()
}
