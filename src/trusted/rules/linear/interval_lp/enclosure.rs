//! What a cover and some samples prove, in the model's own variables and sense.

use serde::Serialize;

use super::cover::{Cover, Start};
use super::scenario::{Sample, inner_box};
use crate::trusted::model::{Sense, UncertainModel};
use crate::trusted::number::{Interval, Rational, RationalExt};

/// What kind of enclosure was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum EnclosureStatus {
    /// One basis is the only optimal one in every scenario. The enclosure is the hull of its solutions, up to the
    /// accuracy of the LPs, once the sign of each variable is known or split.
    BasisStable,
    /// Every side of the solution and of the value is finite.
    Enclosed,
    /// Some side has no proved bound and is infinite. The others are true.
    Partial,
    /// The result holds only for optimal pairs inside the start box, which is not proved to hold them all.
    Conditional,
    /// It is proved that no scenario has an optimum.
    NoOptimum,
}

/// The range of one variable or multiplier over all optima of all scenarios.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Extent {
    /// The name of the variable or constraint.
    pub name: String,
    /// It is never less than this.
    pub lower: f64,
    /// It is never more than this.
    pub upper: f64,
    /// For a variable: a solved scenario has an optimum where it is at most this.
    pub inner_lower: Option<f64>,
    /// For a variable: a solved scenario has an optimum where it is at least this.
    pub inner_upper: Option<f64>,
}

/// Bounds on every optimal solution and value of every scenario that has one.
///
/// In JSON an infinite number is `null`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Enclosure {
    /// What kind of enclosure it is.
    pub status: EnclosureStatus,
    /// No optimal value is less than this.
    pub lower: f64,
    /// No optimal value is more than this.
    pub upper: f64,
    /// A solved scenario has an optimal value of at most this.
    pub inner_lower: Option<f64>,
    /// A solved scenario has an optimal value of at least this.
    pub inner_upper: Option<f64>,
    /// Each variable; empty if there is no optimum.
    pub solution: Vec<Extent>,
    /// Each constraint's multiplier: the rate at which the optimum moves with its side.
    pub multipliers: Vec<Extent>,
    /// How many of the sides in `solution` are finite.
    pub finite_sides: usize,
    /// How many scenarios were solved to an optimum.
    pub scenarios: usize,
    /// How many times a box was split into cases.
    pub splits: usize,
    /// What a person should know besides.
    pub notes: Vec<String>,
    /// The box of the variables before each round of the contractor, and at the end.
    #[serde(skip)]
    pub(crate) iterates: Vec<Vec<Interval>>,
    /// About the optimum of each solved scenario.
    #[serde(skip)]
    pub(crate) optima: Vec<Vec<f64>>,
}

/// The least and the greatest value of `column` among the samples.
fn extremes(samples: &[Sample], column: usize) -> Option<[&Rational; 2]> {
    let values = || samples.iter().map(|sample| &sample.values()[column]);
    Some([values().min()?, values().max()?])
}

impl Enclosure {
    /// `cover` and `samples` are those of `model`.
    pub(crate) fn new(model: &UncertainModel, cover: &Cover, samples: &[Sample]) -> Self {
        let (system, bounds) = (cover.system, cover.hull());
        let maximize = model.sense == Sense::Maximize;
        let flip = |range: Interval| if maximize { -range } else { range };
        let extent = |name: &String, range: Interval, inner: Option<[&Rational; 2]>| Extent {
            name: name.clone(),
            lower: range.lo(),
            upper: range.hi(),
            inner_lower: inner.map(|[least, _]| least.enclose().hi()),
            inner_upper: inner.map(|[_, most]| most.enclose().lo()),
        };
        let (mut solution, mut multipliers, mut value) = (Vec::new(), Vec::new(), Interval::ENTIRE);
        if let Some(bounds) = &bounds {
            for (column, variable) in model.variables.iter().enumerate() {
                solution.push(extent(&variable.name, bounds[column], extremes(samples, column)));
            }
            for (row, columns) in model.rows.iter().zip(&system.multipliers) {
                let sum = columns.iter().map(|&column| bounds[column]).sum();
                multipliers.push(extent(&row.name, flip(sum), None));
            }
            value = flip(bounds[system.value]) + model.offset.enclose();
        }
        let in_sense = |[least, most]: [&Rational; 2]| match maximize {
            true => [-most, -least],
            false => [least.clone(), most.clone()],
        };
        let inner = extremes(samples, system.value).map(in_sense);
        let ends = solution.iter().flat_map(|extent| [extent.lower, extent.upper]);
        let finite_sides = ends.filter(|end| end.is_finite()).count();
        let mut enclosure = Self {
            status: match bounds {
                None => EnclosureStatus::NoOptimum,
                Some(_) if value.is_bounded() && finite_sides == 2 * solution.len() => EnclosureStatus::Enclosed,
                Some(_) => EnclosureStatus::Partial,
            },
            lower: value.lo(),
            upper: value.hi(),
            inner_lower: inner.as_ref().map(|[least, _]| (least + &model.offset.lower).enclose().hi()),
            inner_upper: inner.as_ref().map(|[_, most]| (most + &model.offset.upper).enclose().lo()),
            solution,
            multipliers,
            finite_sides,
            scenarios: samples.len(),
            splits: 0,
            notes: Vec::new(),
            iterates: Vec::new(),
            optima: samples.iter().map(|sample| sample.values().iter().map(Rational::to_double).collect()).collect(),
        };
        enclosure.qualify(cover, samples);
        enclosure
    }

    /// Says what the first box of the cover rested on.
    fn qualify(&mut self, cover: &Cover, samples: &[Sample]) {
        if self.status == EnclosureStatus::Partial {
            self.notes.push("an infinite side is one for which no bound could be proved".into());
        } else if cover.start == Start::StableBasis {
            self.status = EnclosureStatus::BasisStable;
        }
        let Start::Guess(size) = cover.start else { return };
        self.status = EnclosureStatus::Conditional;
        self.notes.push(format!("conditional: it holds only for optimal pairs within the start box ±{size}"));
        let inner = inner_box(samples, cover.system.value + 1);
        let holds_samples = |outer: Vec<Interval>| inner.iter().zip(outer).all(|(inner, outer)| inner.is_subset(outer));
        if !cover.hull().map_or(samples.is_empty(), holds_samples) {
            self.notes.push("the start box is too small: a solved scenario has its optimum outside the result".into());
        }
    }
}
