//! Second-order cones that are written as a difference of squares, and their tangent planes.

use super::Domain;
use crate::trusted::model::{Function, Op, Origin, Row};
use crate::trusted::number::Interval;
use crate::trusted::proof::{Fact, Reason};

/// At each feasible point with `u, v ≥ 0`, `constant + Σ weight·x² ≤ scale·u·v`. Each weight and the scale are
/// positive, and the constant is not negative. `u` and `v` may be one column.
#[derive(Clone, Debug)]
pub struct Cone {
    squares: Vec<(usize, f64)>,
    constant: f64,
    scale: f64,
    factors: [usize; 2],
    /// The column of `u·v`.
    product: usize,
    origin: Origin,
}

impl Cone {
    /// The cone that one side of a row of the problem states, if `u` and `v` are not negative on `domain`. There is
    /// none under a certificate.
    pub fn of(domain: &Domain, row: usize, upper_side: bool) -> Option<Self> {
        let (problem, row) = (domain.problem(), domain.problem().rows.get(row)?);
        let (sign, side) = if upper_side { (1.0, row.sides.hi()) } else { (-1.0, -row.sides.lo()) };
        if !(side <= 0.0 && side.is_finite()) || domain.is_certifying() {
            return None;
        }
        // A square and `u·v` are not negative, so the least that each coefficient can be keeps the row true.
        let (mut squares, mut right) = (Vec::new(), Vec::new());
        for &(column, value) in &row.entries {
            let weight = row.coefficient_ends(sign * value).0;
            match *problem.op(column)? {
                Op::Apply(Function::WholePower(2), x) if weight > 0.0 => squares.push((x, weight)),
                Op::Apply(Function::WholePower(2), t) if weight < 0.0 => right.push((column, [t, t], -weight)),
                Op::Product(u, v) if weight < 0.0 => right.push((column, [u, v], -weight)),
                _ => return None,
            }
        }
        let [(product, factors, scale)] = right[..] else { return None };
        squares.sort_by_key(|(x, _)| *x);
        let are_distinct = squares.is_sorted_by(|a, b| a.0 < b.0) && squares.iter().all(|(x, _)| !factors.contains(x));
        let are_signed = factors.iter().all(|factor| domain.bounds()[*factor].lo() >= 0.0);
        let cone = Self { squares, constant: -side, scale, factors, product, origin: problem.origin() };
        (are_distinct && are_signed && !cone.squares.is_empty()).then_some(cone)
    }

    /// Each `x` with its weight.
    pub fn squares(&self) -> &[(usize, f64)] {
        &self.squares
    }

    pub fn constant(&self) -> f64 {
        self.constant
    }

    pub fn scale(&self) -> f64 {
        self.scale
    }

    pub fn factors(&self) -> [usize; 2] {
        self.factors
    }

    /// For any `slopes` `a`, any `offset` `b` and any `ratio` `λ > 0`, with `L² = Σ a²/weight + b²/constant`:
    /// `Σ a·x + b ≤ L·√(scale·u·v) ≤ L·√scale·(λ·u + v/λ)/2`, by Cauchy and Schwarz and by the arithmetic mean.
    pub fn plane(&self, slopes: &[f64], offset: f64, ratio: f64) -> Option<Fact> {
        let share = |value: f64, weight: f64| match value {
            0.0 => Some(Interval::ZERO),
            _ => (value.is_finite() && weight > 0.0).then(|| Interval::point(value).sqr() / weight),
        };
        let shares = self.squares.iter().zip(slopes).map(|(&(_, weight), slope)| share(*slope, weight));
        let length = (shares.chain([share(offset, self.constant)]).sum::<Option<Interval>>()? * self.scale).sqrt();
        let mut entries: Vec<_> = self.squares.iter().zip(slopes).map(|(&(x, _), slope)| (x, -slope)).collect();
        // Since `u, v ≥ 0`, their coefficients may be rounded up.
        match self.factors {
            [u, v] if u == v => entries.push((u, length.hi())),
            [u, v] if ratio > 0.0 && ratio.is_finite() => {
                entries.extend([(u, (length * ratio * 0.5).hi()), (v, (length / ratio * 0.5).hi())]);
            }
            _ => return None,
        }
        let scope = self.factors.map(|factor| (factor, Interval::NONNEGATIVE)).to_vec();
        let reason = Reason::Envelope { column: self.product, touch: 0.0 };
        Some(Fact::derived(Row::new(entries, Interval::at_least(offset)), reason, scope, f64::INFINITY, self.origin))
    }
}
