//! Single scenarios, and their optima as checked in rationals. They bound the true ranges from the inside.

use crate::trusted::model::{LinearProgram, LinearRow, Range, Sense, Span, UncertainModel};
use crate::trusted::number::{Interval, Rational, RationalExt};
use crate::trusted::rules::exact::optimal_value;

/// A place in a span is counted in these parts, from its lower end.
pub const PARTS: u8 = 16;

/// One of the intervals of a model.
#[derive(Clone, Copy)]
pub enum Datum {
    Cost(usize),
    /// By row and column.
    Entry(usize, usize),
    Side(usize),
}

/// An LP that takes each datum from its interval, as a minimization with no constant.
pub struct Scenario(LinearProgram);

impl Scenario {
    pub fn new(model: &UncertainModel, mut place: impl FnMut(Datum) -> u8) -> Self {
        let mut pick = |span: &Span, datum: Datum| match place(datum).min(PARTS) {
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
            let [lower, upper] =
                [&row.lower, &row.upper].map(|side| side.as_ref().map(|side| pick(side, Datum::Side(i))));
            rows.push(LinearRow {
                entries,
                sides: Range { upper: if row.equality { lower.clone() } else { upper }, lower },
            });
        }
        let bounds = model.variables.iter().map(|variable| variable.bounds.clone()).collect();
        Self(LinearProgram { costs, offset: Rational::ZERO, bounds, rows })
    }

    pub fn lp(&self) -> &LinearProgram {
        &self.0
    }
}

/// An optimum of some scenario.
pub struct Sample(Vec<Rational>);

impl Sample {
    /// `None` unless `multipliers` prove `point` optimal.
    pub fn new(scenario: &Scenario, mut point: Vec<Rational>, multipliers: &[Rational]) -> Option<Self> {
        point.push(optimal_value(scenario.lp(), &point, multipliers)?);
        Some(Self(point))
    }

    /// The variables, then the value.
    pub fn values(&self) -> &[Rational] {
        &self.0
    }
}

/// The smallest box around the samples.
pub fn inner_box(samples: &[Sample], columns: usize) -> Vec<Interval> {
    let around = |column: usize| {
        samples.iter().map(|sample| sample.values()[column].enclose()).fold(Interval::EMPTY, Interval::hull)
    };
    (0..columns).map(around).collect()
}
