//! Scenarios solved exactly. Their optima show from the inside how tight the enclosure is.

use super::hull::Workers;
use crate::propose::oracle::Basis;
use crate::propose::oracle::exact::{self, Verdict};
use crate::trusted::model::{Sense, UncertainModel};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::linear::interval_lp::{Datum, PARTS, Sample, Scenario};

/// An optimum of one scenario, with what helps to choose and to solve others.
pub struct Solved {
    pub sample: Sample,
    multipliers: Vec<Rational>,
    pub basis: Basis,
}

fn solve(scenario: &Scenario, start: Option<&Solved>, workers: &Workers) -> Option<Solved> {
    let verdict = exact::solve(scenario.lp(), start.map(|solved| &solved.basis), workers.oracle, &workers.stop);
    let Verdict::Optimal { point, multipliers, basis, .. } = verdict else { return None };
    Some(Solved { sample: Sample::new(scenario, point, &multipliers)?, multipliers, basis })
}

/// The scenario at the middle of every span.
pub fn middle(model: &UncertainModel, workers: &Workers) -> Option<Solved> {
    solve(&Scenario::new(model, |_| PARTS / 2), None, workers)
}

/// The optima of those among `count` scenarios that have one.
///
/// Independent choices within a row mostly cancel. So in three scenarios of four, all data of a row push its
/// activity the same way; the first two push for the best and the worst value.
pub fn around(model: &UncertainModel, middle: Option<&Solved>, count: usize, workers: &Workers) -> Vec<Sample> {
    let mut rng = fastrand::Rng::with_seed(0);
    let is_negative = |j: usize| middle.is_some_and(|solved| solved.sample.values()[j].is_negative());
    let end = |is_upper: bool| if is_upper { PARTS } else { 0 };
    let mut samples = Vec::new();
    for index in (0..count).take_while(|_| !workers.stop.is_due()) {
        let helps_to_raise = |i: usize| match middle.map(|solved| &solved.multipliers[i]).filter(|y| !y.is_zero()) {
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
        samples.extend(solve(&Scenario::new(model, place), middle, workers).map(|solved| solved.sample));
    }
    samples
}
