//! Rows that bound the graph of one operation.

use crate::trusted::model::{Op, Tilted};
use crate::trusted::number::Interval;
use crate::trusted::proof::End;

/// A double ≤ `Σ terms` at each point within `scope` where `op`, which defines column `w`, is defined.
/// `None` if the terms have no form that suits the operation. `touch` is a hint, and any value is sound.
pub fn least(op: &Op, w: usize, terms: &[(usize, f64)], scope: &[End], integer: &[bool], touch: f64) -> Option<f64> {
    let range = |column: usize| {
        scope
            .iter()
            .filter(|end| end.column == column)
            .fold(Interval::ENTIRE, |range, end| range.intersect(end.range()))
    };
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
