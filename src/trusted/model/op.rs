//! A node of the graph, compiled: its operands are columns, and its numbers are intervals.

use super::{Elementary, Function, Regularity};
use crate::trusted::number::Interval;

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// Weighted columns, and a constant.
    Sum(Vec<(usize, Interval)>, Interval),
    Product(usize, usize),
    Quotient(usize, usize),
    Apply(Function, usize),
    Power(usize, usize),
    Min(usize, usize),
    Max(usize, usize),
}

/// The columns of a problem, or of a certificate: first the variables, and then one for each operation.
#[derive(Clone, Copy, Debug)]
pub struct Operations<'a> {
    pub variables: usize,
    pub ops: &'a [Op],
}

impl<'a> Operations<'a> {
    pub fn columns(self) -> usize {
        self.variables + self.ops.len()
    }

    /// The operation that defines `column`, unless it is a variable.
    pub fn of(self, column: usize) -> Option<&'a Op> {
        self.ops.get(column.checked_sub(self.variables)?)
    }

    /// For each column, whether it is one of `tops`, or one of those reads it through operations.
    pub fn under(self, tops: impl Iterator<Item = usize>) -> Vec<bool> {
        let mut is_reached = vec![false; self.columns()];
        tops.for_each(|column| is_reached[column] = true);
        for (index, op) in self.ops.iter().enumerate().rev() {
            if is_reached[self.variables + index] {
                op.arguments().for_each(|argument| is_reached[argument] = true);
            }
        }
        is_reached
    }
}

impl Op {
    /// The columns that it reads.
    pub fn arguments(&self) -> impl Iterator<Item = usize> {
        let (terms, pair): (&[_], _) = match *self {
            Self::Sum(ref terms, _) => (terms, [None, None]),
            Self::Apply(_, a) => (&[], [Some(a), None]),
            Self::Product(a, b) | Self::Quotient(a, b) | Self::Power(a, b) | Self::Min(a, b) | Self::Max(a, b) => {
                (&[], [Some(a), Some(b)])
            }
        };
        terms.iter().map(|term| term.0).chain(pair.into_iter().flatten())
    }

    /// The same operation on the columns that `place` gives for its own.
    pub fn renumbered(&self, place: impl Fn(usize) -> usize) -> Self {
        match *self {
            Self::Sum(ref terms, constant) => Self::Sum(terms.iter().map(|&(a, w)| (place(a), w)).collect(), constant),
            Self::Product(a, b) => Self::Product(place(a), place(b)),
            Self::Quotient(a, b) => Self::Quotient(place(a), place(b)),
            Self::Apply(function, a) => Self::Apply(function, place(a)),
            Self::Power(a, b) => Self::Power(place(a), place(b)),
            Self::Min(a, b) => Self::Min(place(a), place(b)),
            Self::Max(a, b) => Self::Max(place(a), place(b)),
        }
    }

    /// An argument at whose value 0 it is undefined, if it has one.
    pub fn pole(&self) -> Option<usize> {
        match *self {
            Self::Quotient(_, bottom) => Some(bottom),
            Self::Apply(Function::Named(Elementary::Log | Elementary::Log10 | Elementary::XLogX), a) => Some(a),
            Self::Apply(Function::WholePower(..0), a) => Some(a),
            Self::Apply(Function::RealPower(exponent), a) if exponent.hi() < 0.0 => Some(a),
            _ => None,
        }
    }

    /// Contains its value at every point of the box `x` where it is defined.
    pub fn enclose(&self, x: &[Interval]) -> Interval {
        match *self {
            Self::Sum(ref terms, constant) => terms.iter().fold(constant, |sum, &(a, weight)| sum + weight * x[a]),
            Self::Product(a, b) => x[a] * x[b],
            Self::Quotient(a, b) if a == b => (x[a] / x[b]).intersect(Interval::ONE),
            Self::Quotient(a, b) => x[a] / x[b],
            Self::Apply(function, a) => function.enclose(x[a]),
            Self::Power(a, b) if a == b && x[a].lo() >= 0.0 => general_power(x[a], x[a]).intersect(self_power(x[a])),
            Self::Power(a, b) => general_power(x[a], x[b]),
            Self::Min(a, b) => x[a].min(x[b]),
            Self::Max(a, b) => x[a].max(x[b]),
        }
    }

    /// What holds of this one operation on all of the box `x`.
    pub fn regularity(&self, x: &[Interval]) -> Regularity {
        match *self {
            _ if self.arguments().any(|a| x[a].is_empty()) => Regularity::Partial,
            Self::Sum(..) | Self::Product(..) => Regularity::Smooth,
            Self::Quotient(_, b) => Regularity::of(!x[b].contains(0.0), true),
            Self::Apply(function, a) => function.regularity(x[a]),
            Self::Power(a, b) => {
                let whole = x[b].is_point() && x[b].lo().fract() == 0.0;
                let real = x[a].lo() >= 0.0 || whole;
                Regularity::of(real && (x[b].lo() >= 0.0 || !x[a].contains(0.0)), x[a].lo() > 0.0)
            }
            Self::Min(a, b) | Self::Max(a, b) => Regularity::of(true, x[a].intersect(x[b]).is_empty()),
        }
    }

    /// Calls `visit` with each argument and an enclosure of the partial derivative by it.
    /// The enclosures hold only on a box where the operation is [`Regularity::Smooth`].
    pub fn partials(&self, x: &[Interval], mut visit: impl FnMut(usize, Interval)) {
        let pick = |first: bool| if first { (Interval::ONE, Interval::ZERO) } else { (Interval::ZERO, Interval::ONE) };
        let (a, b, (by_a, by_b)) = match *self {
            Self::Sum(ref terms, _) => return terms.iter().for_each(|&(a, weight)| visit(a, weight)),
            Self::Apply(function, a) => return visit(a, function.derivative(x[a])),
            Self::Product(a, b) => (a, b, (x[b], x[a])),
            Self::Quotient(a, b) => (a, b, (x[b].recip(), -x[a] / x[b].sqr())),
            Self::Power(a, b) => (a, b, (x[b] * x[a].pow(x[b] - 1.0), x[a].pow(x[b]) * x[a].ln())),
            Self::Min(a, b) => (a, b, pick(x[a].hi() < x[b].lo())),
            Self::Max(a, b) => (a, b, pick(x[a].lo() > x[b].hi())),
        };
        visit(a, by_a);
        visit(b, by_b);
    }

    /// For each argument, an interval that contains its value at every point of the box `x` where the
    /// operation is defined and lies in `y`. A sum gives none: it is propagated as a row.
    pub fn reverse(&self, x: &[Interval], y: Interval) -> [Option<(usize, Interval)>; 2] {
        let (a, b, narrowed) = match *self {
            Self::Sum(..) => return [None, None],
            Self::Apply(function, a) => return [Some((a, function.reverse(x[a], y))), None],
            Self::Product(a, b) => {
                let first = x[a].mul_rev(x[b], y);
                (a, b, (first, x[b].mul_rev(first, y)))
            }
            Self::Quotient(a, b) => (a, b, (x[a].intersect(y * x[b]), x[b].mul_rev(y, x[a]))),
            Self::Power(a, b) if x[a].lo() > 0.0 => {
                (a, b, (x[a].intersect(x[a].ln().mul_rev(x[b], y.ln()).exp()), x[b].mul_rev(x[a].ln(), y.ln())))
            }
            Self::Power(a, b) if x[b].integers().is_empty() => (a, b, (x[a].intersect(Interval::NONNEGATIVE), x[b])),
            Self::Power(..) => return [None, None],
            Self::Min(a, b) => (a, b, (min_rev(x[a], x[b], y), min_rev(x[b], x[a], y))),
            Self::Max(a, b) => (a, b, (-min_rev(-x[a], -x[b], -y), -min_rev(-x[b], -x[a], -y))),
        };
        [Some((a, narrowed.0)), Some((b, narrowed.1))]
    }

    /// About its value at the point `x`; not finite where it is undefined.
    pub fn estimate(&self, x: &[f64]) -> f64 {
        match *self {
            Self::Sum(ref terms, constant) => {
                terms.iter().fold(constant.lo(), |sum, &(a, w)| w.lo().mul_add(x[a], sum))
            }
            Self::Product(a, b) => x[a] * x[b],
            Self::Quotient(a, b) => x[a] / x[b],
            Self::Apply(function, a) => function.estimate(x[a]),
            Self::Power(a, b) => x[a].powf(x[b]),
            Self::Min(a, b) | Self::Max(a, b) if (x[a] + x[b]).is_nan() => f64::NAN,
            Self::Min(a, b) => x[a].min(x[b]),
            Self::Max(a, b) => x[a].max(x[b]),
        }
    }
}

/// Contains `aᵇ` wherever it is defined: a negative base counts for integer exponents.
fn general_power(a: Interval, b: Interval) -> Interval {
    let whole = b.integers();
    if a.lo() >= 0.0 || whole.is_empty() {
        return a.pow(b);
    }
    let size = (-a).pow(whole);
    let negative_base = match whole.lo() % 2.0 {
        _ if !whole.is_point() => size.hull(-size),
        0.0 => size,
        _ => -size,
    };
    a.pow(b).hull(negative_base)
}

/// Contains `xˣ` for `x ≥ 0`: it is `exp(x·log x)`, and 1 at 0.
fn self_power(x: Interval) -> Interval {
    let elsewhere = x.x_ln_x().exp();
    if x.contains(0.0) { elsewhere.hull(Interval::ONE) } else { elsewhere }
}

/// Contains each point of `x` for which `min(x, other)` can lie in `y`.
fn min_rev(x: Interval, other: Interval, y: Interval) -> Interval {
    x.intersect(if other.lo() > y.hi() { y } else { Interval::at_least(y.lo()) })
}
