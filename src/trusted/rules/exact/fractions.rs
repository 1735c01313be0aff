//! Vectors of rationals over one denominator, so that sums and comparisons need no gcd.

use std::cmp::Ordering;

use dashu_base::{BitTest, Gcd};

use crate::trusted::model::Range;
use crate::trusted::number::{Integer, Natural, Rational};
use crate::trusted::run::{Stop, profile};

/// With a shorter denominator, lowest terms cost little beside the rest of a solve.
const LONG_BITS: usize = 512;

/// `numerators[i] / denominator`, not in lowest terms.
#[derive(Clone, Debug)]
pub struct Fractions {
    pub numerators: Vec<Integer>,
    pub denominator: Natural,
}

impl Fractions {
    /// The same values over their least common denominator.
    pub fn of<'a>(values: impl IntoIterator<Item = &'a Rational, IntoIter: Clone>) -> Self {
        let values = values.into_iter();
        let mut denominator = Natural::ONE;
        for own in values.clone().map(Rational::denominator).filter(|own| !own.is_one()) {
            let remainder = &denominator % own;
            if !remainder.is_zero() {
                denominator *= own / remainder.gcd(own);
            }
        }
        let raised = |value: &Rational| {
            if value.is_zero() || *value.denominator() == denominator {
                value.numerator().clone()
            } else {
                value.numerator() * (&denominator / value.denominator())
            }
        };
        Self { numerators: values.map(raised).collect(), denominator }
    }

    /// Only the first `count` entries.
    pub fn first(&self, count: usize) -> Self {
        Self { numerators: self.numerators[..count].to_vec(), denominator: self.denominator.clone() }
    }

    pub fn get(&self, index: usize) -> Rational {
        Rational::from_parts(self.numerators[index].clone(), self.denominator.clone())
    }

    pub fn to_rationals(&self) -> Vec<Rational> {
        let _step = profile::step("exact lowest terms");
        (0..self.numerators.len()).map(|index| self.get(index)).collect()
    }

    /// [`Self::to_rationals`], unless `stop` comes due first. Each long entry costs a gcd.
    pub fn to_rationals_until(&self, stop: &Stop) -> Option<Vec<Rational>> {
        let _step = profile::step("exact lowest terms");
        let is_long = self.denominator.bit_len() > LONG_BITS;
        (0..self.numerators.len()).map(|index| (!(is_long && stop.is_due())).then(|| self.get(index))).collect()
    }

    /// The numerator of `Σ weight·self[index]`.
    pub fn dot<'a>(&self, terms: impl Iterator<Item = (usize, &'a Integer)>) -> Integer {
        let terms = terms.filter(|(index, _)| !self.numerators[*index].is_zero());
        terms.fold(Integer::ZERO, |sum, (index, weight)| sum + weight * &self.numerators[index])
    }

    /// `self[index] − value`, as a numerator and a denominator.
    pub fn minus(&self, index: usize, value: &Rational) -> (Integer, Natural) {
        let numerator = &self.numerators[index] * value.denominator() - value.numerator() * &self.denominator;
        (numerator, value.denominator() * &self.denominator)
    }

    /// Whether a number that starts in `range` and moves at the rate `self[index]` stays there.
    pub fn never_leaves(&self, index: usize, range: &Range) -> bool {
        match self.numerators[index].cmp(&Integer::ZERO) {
            Ordering::Less => range.lower.is_none(),
            Ordering::Equal => true,
            Ordering::Greater => range.upper.is_none(),
        }
    }

    /// Whether `self[index]` is below, in or above a nonempty `range`.
    pub fn locate(&self, index: usize, range: &Range) -> Ordering {
        let compare = |end: &Rational| {
            if end.is_zero() {
                self.numerators[index].cmp(&Integer::ZERO)
            } else {
                (&self.numerators[index] * end.denominator()).cmp(&(end.numerator() * &self.denominator))
            }
        };
        let below = range.lower.as_ref().map(compare).filter(|order| order.is_lt());
        below.or_else(|| range.upper.as_ref().map(compare).filter(|order| order.is_gt())).unwrap_or(Ordering::Equal)
    }
}

/// The positive multiple of `values` whose entries are integers with no common factor.
pub fn primitive(values: &[Rational]) -> Vec<Rational> {
    let whole = Fractions::of(values);
    let nonzero = values.iter().filter(|value| !value.is_zero());
    let common = nonzero.fold(Natural::ZERO, |common, value| common.gcd(value.numerator())).max(Natural::ONE);
    whole.numerators.into_iter().map(|numerator| (numerator / &common).into()).collect()
}
