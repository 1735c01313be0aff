//! When bounds are close enough, and what a gap between objective values allows.

use dashu_base::Gcd;

use crate::trusted::model::Problem;
use crate::trusted::number::round::{mul_down, sub_up};
use crate::trusted::number::{Natural, Rational};

#[derive(Clone, Copy, Debug)]
pub struct Gap {
    absolute: f64,
    relative: f64,
}

impl Gap {
    pub fn new(absolute: f64, relative: f64) -> Self {
        Self { absolute, relative }
    }

    pub fn is_zero(self) -> bool {
        self.absolute == 0.0 && self.relative == 0.0
    }

    /// Whether `upper − lower ≤ max(absolute, relative·max(|lower|, |upper|))`, in the reals.
    pub fn is_closed(self, lower: f64, upper: f64) -> bool {
        let allowed = self.absolute.max(mul_down(self.relative, lower.abs().max(upper.abs())));
        lower.is_finite() && upper.is_finite() && sub_up(upper, lower) <= allowed
    }

    /// A lower bound that closes the gap to `upper`, and to any better point found later.
    pub fn sufficient_bound(self, upper: f64) -> f64 {
        let bound = sub_up(upper, 0.99 * self.absolute.max(self.relative.min(1.0) * upper.abs()));
        if self.is_closed(bound, upper) { bound } else { upper }
    }
}

/// The values `offset + k·step`, among which the objective of every feasible point lies.
#[derive(Clone, Debug)]
pub struct Lattice {
    offset: Rational,
    step: Rational,
}

impl Lattice {
    /// The lattice of an objective that has only integer columns: its step is the gcd of their costs.
    pub fn of(problem: &Problem) -> Option<Self> {
        // The gcd of fractions is the gcd of their numerators over the lcm of their denominators.
        let (mut numerator, mut denominator) = (Natural::ZERO, Natural::ONE);
        for (cost, column) in problem.exact.costs.iter().zip(&problem.columns).filter(|(cost, _)| !cost.is_zero()) {
            if !column.integer {
                return None;
            }
            numerator = numerator.gcd(cost.numerator());
            denominator = &denominator / (&denominator).gcd(cost.denominator()) * cost.denominator();
        }
        let is_constant = numerator.is_zero();
        let step = if is_constant { Rational::ONE } else { Rational::from_parts(numerator.into(), denominator) };
        Some(Self { offset: problem.exact.offset.clone(), step })
    }

    /// The least value of the lattice that is ≥ `bound`.
    pub fn round_up(&self, bound: &Rational) -> Rational {
        &self.offset + &self.step * Rational::from(((bound - &self.offset) / &self.step).ceil())
    }

    /// A number that rounds up to at least `value`, and is not much more than it need be.
    pub fn least_rounding_to(&self, value: &Rational) -> Rational {
        self.round_up(value) - &self.step * Rational::from_parts(1023.into(), 1024u16.into())
    }
}
