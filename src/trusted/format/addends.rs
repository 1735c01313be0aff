//! Sums that are not collected until their value is needed, so that nesting them costs no more than listing them.

use std::ops::Neg;

use super::error::Fault;
use super::limits::Allowance;
use super::literal::signed;
use crate::trusted::model::{Affine, Operand};
use crate::trusted::number::Rational;

/// `constant ± Σ weight·operand`, with the terms in any order and with repeats.
#[derive(Default)]
pub(super) struct Addends {
    terms: Vec<(Operand, Rational)>,
    /// Whether the terms are subtracted.
    negated: bool,
    constant: Rational,
}

impl Addends {
    /// Moves the shorter list into the longer, so that no term moves more than a logarithmic number of times.
    pub fn add(&mut self, mut other: Self, allowance: &mut Allowance) -> Result<(), Fault> {
        if self.terms.len() < other.terms.len() {
            std::mem::swap(self, &mut other);
        }
        let flips = self.negated != other.negated;
        self.terms.extend(other.terms.into_iter().map(|(operand, weight)| (operand, signed(flips, weight))));
        allowance.add(&mut self.constant, other.constant)
    }

    pub fn collect(self, allowance: &mut Allowance) -> Result<Affine, Fault> {
        let Self { mut terms, negated, constant } = self;
        terms.sort_by_key(|(operand, _)| *operand);
        let mut merged = Ok(());
        terms.dedup_by(|(operand, weight), (earlier, total)| {
            let repeats = operand == earlier;
            if repeats && merged.is_ok() {
                merged = allowance.add(total, std::mem::take(weight));
            }
            repeats
        });
        merged?;
        if negated {
            terms.iter_mut().for_each(|(_, weight)| *weight = -std::mem::take(weight));
        }
        Ok(Affine::new(terms, constant))
    }
}

impl From<Affine> for Addends {
    fn from(sum: Affine) -> Self {
        let (terms, constant) = sum.into_parts();
        Self { terms, negated: false, constant }
    }
}

impl Neg for Addends {
    type Output = Self;
    fn neg(self) -> Self {
        Self { terms: self.terms, negated: !self.negated, constant: -self.constant }
    }
}

/// `left + right`.
pub(super) fn sum(left: Affine, right: Affine, allowance: &mut Allowance) -> Result<Affine, Fault> {
    let mut total = Addends::from(left);
    total.add(right.into(), allowance)?;
    total.collect(allowance)
}
