//! Rows that bound the graph of one operation over a box. Their coefficients are exact doubles, and
//! every rounding error goes into the side. Each holds at every point of its scope where the operation is defined.

use super::Domain;
use crate::trusted::model::calculus::Univariate;
use crate::trusted::model::{Function, Op, Problem, Row, Tilted};
use crate::trusted::number::Interval;
use crate::trusted::number::round::{mul_down, mul_up};
use crate::trusted::proof::{Fact, Reason};

/// The weights of a maximum's arguments are multiples of one over this, so that `1 − t` is exact.
const GRID: f64 = 1048576.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Under,
    Over,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Under, Self::Over];

    /// The factor that turns a row on this side into one under the graph.
    pub fn sign(self) -> f64 {
        if self == Self::Under { 1.0 } else { -1.0 }
    }

    fn opposite(self) -> Self {
        if self == Self::Under { Self::Over } else { Self::Under }
    }
}

/// `Σ entries ≥ least` on `scope`, which the caller has proved from the operation of `column`.
fn conclude(
    domain: &Domain,
    (column, touch): (usize, f64),
    entries: Vec<(usize, f64)>,
    least: f64,
    scope: Vec<(usize, Interval)>,
) -> Fact {
    let row = Row::new(entries, Interval::at_least(least));
    Fact::derived(row, Reason::Envelope { column, touch }, scope, f64::INFINITY, domain.problem().origin())
}

/// A McCormick row for a product or a quotient, tight at the upper end of the first factor if `at > 0`.
///
/// For `p = x·y` and ends `a`, `b` of the factors, `(x − a)(y − b)` has a known sign `s`, so
/// `s·(p − b·x − a·y) ≥ −s·a·b`. A quotient `w = x/y` is the product `x = y·w`.
pub fn mccormick(domain: &Domain, column: usize, side: Side, at: f64) -> Option<Fact> {
    let bounds = domain.bounds();
    let ([product, x, y], side) = match *domain.problem().op(column)? {
        Op::Product(x, y) => ([column, x, y], side),
        Op::Quotient(top, bottom) if bounds[bottom].lo() >= 0.0 => ([top, bottom, column], side.opposite()),
        Op::Quotient(top, bottom) => ([top, bottom, column], side),
        _ => return None,
    };
    let end = |range: Interval, is_upper: bool| match is_upper {
        true => (range.hi(), Interval::at_most(range.hi())),
        false => (range.lo(), Interval::at_least(range.lo())),
    };
    let is_upper = at > 0.0;
    let (a, x_scope) = end(bounds[x], is_upper);
    let (b, y_scope) = end(bounds[y], is_upper == (side == Side::Under));
    if !(a.is_finite() && b.is_finite()) || x == y || product == x || product == y {
        return None;
    }
    let sign = side.sign();
    let entries = vec![(product, sign), (x, -sign * b), (y, -sign * a)];
    Some(conclude(domain, (column, at), entries, mul_down(-sign * a, b), vec![(x, x_scope), (y, y_scope)]))
}

/// For `w = f(x)` and the sign `s` of the side, `s·w − slope·x ≥ min (s·f(x) − slope·x)`, whatever the slope.
/// `touch` is a guess at where that minimum lies.
pub fn supporting_line(domain: &Domain, column: usize, side: Side, slope: f64, touch: f64) -> Option<Fact> {
    let Op::Apply(function, x) = *domain.problem().op(column)? else { return None };
    if !slope.is_finite() || touch.is_nan() {
        return None;
    }
    let (range, sign) = (domain.bounds()[x], side.sign());
    let least = Tilted { function, sign, slope }.least(range, domain.problem().columns[x].integer, touch);
    Some(conclude(domain, (column, touch), vec![(column, sign), (x, -slope)], least, vec![(x, range)]))
}

/// A row for `w = max(x, y)`, with `s = 1`, or for `w = min(x, y)`, with `s = −1`.
///
/// On one side `s·w ≥ s·y` if `at > 0`, and else `s·w ≥ s·x`. The other side has one row, given for `at < 0`:
/// with `d = s·(x − y)` and any `t`, `s·(w − t·x − (1 − t)·y) = max((1 − t)·d, −t·d)`.
pub fn extremum(domain: &Domain, column: usize, side: Side, at: f64) -> Option<Fact> {
    let (sign, x, y) = match *domain.problem().op(column)? {
        Op::Max(x, y) if x != y => (1.0, x, y),
        Op::Min(x, y) if x != y => (-1.0, x, y),
        _ => return None,
    };
    if side.sign() == sign {
        let argument = if at > 0.0 { y } else { x };
        return Some(conclude(domain, (column, at), vec![(column, sign), (argument, -sign)], 0.0, Vec::new()));
    }
    let bounds = domain.bounds();
    let (lo, hi) = ((bounds[x] - bounds[y]) * sign).ends();
    let best_weight = if hi == f64::INFINITY || lo >= 0.0 { 1.0 } else { hi.max(0.0) / (hi.max(0.0) - lo) };
    let weight = (best_weight * GRID).round() / GRID;
    if !(at < 0.0 && (0.0..=1.0).contains(&weight)) {
        return None;
    }
    let most = mul_up(1.0 - weight, hi).max(mul_up(-weight, lo));
    let entries = vec![(column, -sign), (x, sign * weight), (y, sign * (1.0 - weight))];
    Some(conclude(domain, (column, at), entries, -most, vec![(x, bounds[x]), (y, bounds[y])]))
}

/// A column that is `√(constant + Σ weight·x²)`, with every weight positive and the constant not negative.
pub struct Norm {
    column: usize,
    /// Each `x` with its weight.
    pub parts: Vec<(usize, Interval)>,
    pub constant: Interval,
}

impl Norm {
    pub fn of(problem: &Problem, column: usize) -> Option<Self> {
        let &Op::Apply(Function::Sqrt, radicand) = problem.op(column)? else { return None };
        let Op::Sum(terms, constant) = problem.op(radicand)? else { return None };
        let part = |&(square, weight): &(usize, Interval)| match *problem.op(square)? {
            Op::Apply(Function::WholePower(2), x) if weight.lo() > 0.0 => Some((x, weight)),
            _ => None,
        };
        let parts = terms.iter().map(part).collect::<Option<_>>()?;
        (constant.lo() >= 0.0).then_some(Self { column, parts, constant: *constant })
    }
}

/// For a [`Norm`] `z`, any `slopes` `a` and any `offset` `b`, Cauchy and Schwarz give
/// `Σ a·x + b ≤ z·√(Σ a²/weight + b²/constant)`.
pub fn under_norm(domain: &Domain, column: usize, slopes: &[f64], offset: f64) -> Option<Fact> {
    let Norm { column, parts, constant } = Norm::of(domain.problem(), column)?;
    let share = |value: f64, weight: Interval| match value {
        0.0 => Some(Interval::ZERO),
        _ => (value.is_finite() && weight.lo() > 0.0).then(|| Interval::point(value).sqr() / weight),
    };
    let shares = parts.iter().zip(slopes).map(|(&(_, weight), slope)| share(*slope, weight));
    let length = shares.chain([share(offset, constant)]).sum::<Option<Interval>>()?.sqrt().hi();
    let entries = parts.iter().zip(slopes).map(|(&(x, _), slope)| (x, -slope)).chain([(column, length)]);
    length.is_finite().then(|| conclude(domain, (column, 0.0), entries.collect(), offset, Vec::new()))
}

/// For `terms` in rising order that depend on the column `argument` alone, `Σ terms ≥ min Σ terms` over its range.
/// That is bounded on these [`pieces`](Univariate::least).
pub fn under_function(domain: &Domain, argument: usize, terms: Vec<(usize, f64)>, pieces: Vec<f64>) -> Option<Fact> {
    (terms.is_sorted_by(|a, b| a.0 < b.0) && terms.iter().all(|term| term.1.is_normal())).then_some(())?;
    let (problem, range) = (domain.problem(), domain.bounds()[argument]);
    // A function that is defined nowhere is above any number.
    let least = Univariate::new(problem.operations(), argument, &terms)?.least(range, &pieces).min(f64::MAX);
    let (row, reason) = (Row::new(terms, Interval::at_least(least)), Reason::Function { argument, pieces });
    least.is_finite().then(|| Fact::derived(row, reason, vec![(argument, range)], f64::INFINITY, problem.origin()))
}
