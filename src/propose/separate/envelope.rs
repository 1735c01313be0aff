//! Rows that bound the graph of one operation over a box. Their coefficients are exact doubles, and
//! every rounding error goes into the side.

use super::slope;
use crate::trusted::model::{Function, Op, Row, Tilted};
use crate::trusted::number::Interval;
use crate::trusted::number::round::{mul_down, mul_up};
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::Domain;

/// A steeper row would only upset the oracle.
const STEEPEST: f64 = 1e11;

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
}

/// Names one envelope row, so that it can be derived again on a smaller box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recipe {
    pub column: usize,
    pub side: Side,
    /// Where the row should be tight, as a value of the first argument. ±∞ stands for its bounds.
    pub at: f64,
}

impl Recipe {
    /// The row, which holds at every point of its scope where the operation is defined.
    pub fn derive(self, domain: &Domain) -> Option<Fact> {
        let (w, bounds) = (self.column, domain.bounds());
        let fact = match *domain.problem().op(w)? {
            Op::Product(x, y) => self.mccormick([w, x, y], self.side, bounds),
            Op::Quotient(x, y) if bounds[y].lo() >= 0.0 => self.mccormick([x, y, w], self.opposite(), bounds),
            Op::Quotient(x, y) => self.mccormick([x, y, w], self.side, bounds),
            Op::Apply(function, x) => self.supporting_line(function, x, domain),
            Op::Max(x, y) => self.extremum(1.0, x, y, bounds),
            Op::Min(x, y) => self.extremum(-1.0, x, y, bounds),
            Op::Sum(..) | Op::Power(..) => None,
        }?;
        let row = &fact.row;
        let is_useful = row.sides.lo().abs() < 1e19 && row.entries.iter().all(|entry| entry.1.abs() <= STEEPEST);
        is_useful.then_some(fact)
    }

    fn opposite(self) -> Side {
        if self.side == Side::Under { Side::Over } else { Side::Under }
    }

    /// `Σ entries ≥ least` on `scope`.
    fn fact(self, entries: Vec<(usize, f64)>, least: f64, scope: Vec<(usize, Interval)>, touch: f64) -> Fact {
        let reason = Reason::Envelope { column: self.column, touch };
        Fact { scope, ..Fact::global(Row::new(entries, Interval::at_least(least)), reason) }
    }

    /// For `p = x·y` and ends `a`, `b` of the factors, `(x − a)(y − b)` has a known sign `s`:
    /// `s·(p − b·x − a·y) ≥ −s·a·b`.
    fn mccormick(self, [p, x, y]: [usize; 3], side: Side, bounds: &[Interval]) -> Option<Fact> {
        let end = |range: Interval, upper: bool| {
            if upper {
                (range.hi(), Interval::at_most(range.hi()))
            } else {
                (range.lo(), Interval::at_least(range.lo()))
            }
        };
        let upper = self.at > 0.0;
        let ((a, x_scope), (b, y_scope)) = (end(bounds[x], upper), end(bounds[y], upper == (side == Side::Under)));
        let s = side.sign();
        (a.is_finite() && b.is_finite() && x != y && p != x && p != y).then(|| {
            self.fact(
                vec![(p, s), (x, -s * b), (y, -s * a)],
                mul_down(-s * a, b),
                vec![(x, x_scope), (y, y_scope)],
                self.at,
            )
        })
    }

    /// `s·w − slope·x ≥ min (s·f(x) − slope·x)`, whatever the slope.
    fn supporting_line(self, function: Function, x: usize, domain: &Domain) -> Option<Fact> {
        let (range, integer, sign) = (domain.bounds()[x], domain.problem().columns[x].integer, self.side.sign());
        let (slope, touch) = slope::choose(function, sign, range, integer, self.at)?;
        let least = Tilted { function, sign, slope }.least(range, integer, touch);
        Some(self.fact(vec![(self.column, sign), (x, -slope)], least, vec![(x, range)], touch))
    }

    /// With `s = 1` for a maximum and −1 for a minimum, `s·w ≥ s·x` and `s·w ≥ s·y`. On the other side,
    /// for `d = s·(x − y)` and any `t`, `s·(w − t·x − (1 − t)·y) = max((1 − t)·d, −t·d)`.
    fn extremum(self, s: f64, x: usize, y: usize, bounds: &[Interval]) -> Option<Fact> {
        if x == y {
            return None;
        }
        if self.side.sign() == s {
            let argument = if self.at > 0.0 { y } else { x };
            return Some(self.fact(vec![(self.column, s), (argument, -s)], 0.0, Vec::new(), self.at));
        }
        let (lo, hi) = ((bounds[x] - bounds[y]) * s).ends();
        // On this grid 1 − t is exact.
        let share = if hi == f64::INFINITY || lo >= 0.0 { 1.0 } else { hi.max(0.0) / (hi.max(0.0) - lo) };
        let t = (share * 1048576.0).round() / 1048576.0;
        let most = mul_up(1.0 - t, hi).max(mul_up(-t, lo));
        let entries = vec![(self.column, -s), (x, s * t), (y, s * (1.0 - t))];
        (self.at < 0.0 && (0.0..=1.0).contains(&t))
            .then(|| self.fact(entries, -most, vec![(x, bounds[x]), (y, bounds[y])], self.at))
    }
}
