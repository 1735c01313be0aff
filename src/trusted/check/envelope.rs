//! Rows that bound the graph of one operation, of a norm, or of a function of one column.

use std::collections::BTreeMap;

use super::formulation::Formulation;
use crate::trusted::model::calculus::Univariate;
use crate::trusted::model::{Op, Tilted};
use crate::trusted::number::{Interval, Rational, RationalExt, exact};
use crate::trusted::proof::End;

/// A double ≤ `Σ terms` at each point within `scope` where `op`, which defines column `w`, is defined.
/// `None` if the terms have no form that suits the operation. `touch` is a hint, and any value is sound.
pub fn least(op: &Op, w: usize, terms: &[(usize, f64)], scope: &[End], integer: &[bool], touch: f64) -> Option<f64> {
    let range = |column: usize| range_in(scope, column);
    match *op {
        Op::Apply(function, x) => {
            let [sign, tilt] = weights(terms, [w, x])?;
            let range = Some(range(x)).filter(|range| !range.is_empty())?;
            Some(Tilted { function, sign, slope: -tilt }.least(range, integer[x], touch))
        }
        Op::Product(x, y) => bilinear(weights(terms, [w, x, y])?, range(x), range(y)),
        // w = x/y makes x = y·w.
        Op::Quotient(x, y) => bilinear(weights(terms, [x, y, w])?, range(y), range(w)),
        Op::Max(x, y) => extremum(weights(terms, [w, x, y])?, range(x) - range(y), Interval::NONNEGATIVE),
        Op::Min(x, y) => extremum(weights(terms, [w, x, y])?, range(x) - range(y), -Interval::NONNEGATIVE),
        Op::Sum(..) | Op::Power(..) => None,
    }
}

fn range_in(scope: &[End], column: usize) -> Interval {
    scope.iter().filter(|end| end.column == column).fold(Interval::ENTIRE, |range, end| range.intersect(end.range()))
}

/// The same for terms that are one function of the column `argument`.
pub fn least_of_function(
    formulation: &Formulation,
    (argument, pieces): (usize, &[f64]),
    terms: &[(usize, f64)],
    scope: &[End],
) -> Option<f64> {
    Some(Univariate::new(formulation.operations(), argument, terms)?.least(range_in(scope, argument), pieces))
}

/// Whether `length·z + Σ a·x ≥ side` wherever column `z` is `√(constant + Σ weight·x²)`. By Cauchy and Schwarz that
/// holds if `length² ≥ Σ a²/weight + side²/constant`.
pub fn is_under_norm(formulation: &Formulation, z: usize, terms: &[(usize, f64)], side: f64) -> bool {
    let Some((parts, constant)) = formulation.radicand(z) else { return false };
    let mut slopes = BTreeMap::<usize, Rational>::new();
    terms.iter().for_each(|&(column, weight)| *slopes.entry(column).or_default() += exact(weight).unwrap_or_default());
    let length = slopes.remove(&z).unwrap_or_default();
    let parts = parts.into_iter().map(|(x, weight)| (slopes.remove(&x).unwrap_or_default(), weight));
    let mut room = length.sqr();
    for (slope, weight) in parts.chain([(exact(side.max(0.0)).unwrap_or_default(), constant)]) {
        match weight {
            _ if weight.is_positive() => room -= slope.sqr() / weight,
            _ if weight.is_zero() && slope.is_zero() => {}
            _ => return false,
        }
    }
    slopes.is_empty() && !length.is_negative() && !room.is_negative()
}

/// The weight of each of `columns`, if the terms name only those, each at most once, and the first is ±1.
/// A column that is repeated among `columns` has its weight in its first place.
fn weights<const N: usize>(terms: &[(usize, f64)], columns: [usize; N]) -> Option<[f64; N]> {
    let mut weights = [0.0f64; N];
    for &(column, weight) in terms {
        let place = &mut weights[columns.iter().position(|own| *own == column)?];
        (std::mem::replace(place, weight) == 0.0).then_some(())?;
    }
    (weights[0].abs() == 1.0).then_some(weights)
}

/// For `s = ±1`: `s·x·y + a·x + b·y = s·(x + s·b)·(y + s·a) − s·a·b`.
fn bilinear([s, a, b]: [f64; 3], x: Interval, y: Interval) -> Option<f64> {
    Some(((x + s * b) * (y + s * a) * s - Interval::point(s * a) * b).lo())
}

/// `w` is `x` where `d = x − y` lies in `first`, and `y` where `−d` does. If `s + a + b = 0`, then
/// `s·w + a·x + b·y` is `−b·d` in the one case and `a·d` in the other.
fn extremum([s, a, b]: [f64; 3], d: Interval, first: Interval) -> Option<f64> {
    let cancels = Interval::point(a) + b == Interval::point(-s);
    cancels.then(|| (d.intersect(first) * -b).hull(d.intersect(-first) * a).lo())
}
