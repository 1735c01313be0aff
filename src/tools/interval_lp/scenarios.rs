//! Scenarios solved exactly. Their optima show from the inside how tight the enclosure is.

use super::hull::Workers;
use crate::propose::oracle::Basis;
use crate::propose::oracle::exact::{self, Verdict};
use crate::trusted::model::{LinearProgram, LinearRow, Range, Sense, Span, UncertainModel};
use crate::trusted::number::{Rational, RationalExt};

/// A place in a span is counted in these parts, from its lower end.
const PARTS: u8 = 16;

/// An optimum of one scenario, as a minimization with no constant.
pub struct Sample {
    /// The variables, then the value.
    pub values: Vec<Rational>,
    multipliers: Vec<Rational>,
    pub basis: Basis,
}

#[derive(Clone, Copy)]
enum Datum {
    Cost(usize),
    Entry(usize, usize),
    Side(usize),
}

fn solve(
    model: &UncertainModel,
    mut place: impl FnMut(Datum) -> u8,
    start: Option<&Sample>,
    workers: &Workers,
) -> Option<Sample> {
    let mut pick = |span: &Span, datum: Datum| match place(datum) {
        0 => span.lower.clone(),
        PARTS => span.upper.clone(),
        part => &span.lower + (&span.upper - &span.lower) * Rational::from(part) / Rational::from(PARTS),
    };
    let sign = Rational::from(if model.sense == Sense::Maximize { -1 } else { 1 });
    let costs = model.costs.iter().enumerate().map(|(j, cost)| pick(cost, Datum::Cost(j)) * &sign).collect();
    let mut rows = Vec::with_capacity(model.rows.len());
    for (i, row) in model.rows.iter().enumerate() {
        let entries = row.entries.iter().map(|(j, span)| (*j, pick(span, Datum::Entry(i, *j))));
        let entries = entries.filter(|entry| !entry.1.is_zero()).collect();
        let [lower, upper] = [&row.lower, &row.upper].map(|side| side.as_ref().map(|side| pick(side, Datum::Side(i))));
        rows.push(LinearRow {
            entries,
            sides: Range { upper: if row.equality { lower.clone() } else { upper }, lower },
        });
    }
    let bounds = model.variables.iter().map(|variable| variable.bounds.clone()).collect();
    let lp = LinearProgram { costs, offset: Rational::ZERO, bounds, rows };
    match exact::solve_checked(&lp, start.map(|sample| &sample.basis), workers.oracle, &workers.stop) {
        Verdict::Optimal { point, multipliers, value, basis } => {
            Some(Sample { values: [point, vec![value]].concat(), multipliers, basis })
        }
        _ => None,
    }
}

/// The scenario at the middle of every span.
pub fn middle(model: &UncertainModel, workers: &Workers) -> Option<Sample> {
    solve(model, |_| PARTS / 2, None, workers)
}

/// The optima of those among `count` scenarios that have one.
///
/// Independent choices within a row mostly cancel. So in three scenarios of four, all data of a row push its
/// activity the same way; the first two push for the best and the worst value.
pub fn around(model: &UncertainModel, middle: Option<&Sample>, count: usize, workers: &Workers) -> Vec<Sample> {
    let mut rng = fastrand::Rng::with_seed(0);
    let is_negative = |j: usize| middle.is_some_and(|sample| sample.values[j].is_negative());
    let end = |is_upper: bool| if is_upper { PARTS } else { 0 };
    let mut samples = Vec::new();
    for index in (0..count).take_while(|_| !workers.stop.is_due()) {
        let helps_to_raise = |i: usize| match middle.map(|sample| &sample.multipliers[i]).filter(|y| !y.is_zero()) {
            Some(multiplier) => multiplier.is_negative(),
            None => model.rows[i].upper.is_some(),
        };
        let raises: Vec<bool> = (0..model.rows.len())
            .map(|i| if index < 2 { helps_to_raise(i) == (index == 0) } else { rng.bool() })
            .collect();
        let place = |datum: Datum| match datum {
            _ if index % 4 == 3 => rng.u8(..=PARTS),
            Datum::Cost(j) if index < 2 => end(is_negative(j) ^ (index == 1) ^ (model.sense == Sense::Maximize)),
            Datum::Cost(_) => end(rng.bool()),
            Datum::Entry(i, j) => end(raises[i] == is_negative(j)),
            Datum::Side(i) => end(raises[i]),
        };
        samples.extend(solve(model, place, middle, workers));
    }
    samples
}
