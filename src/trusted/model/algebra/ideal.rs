//! Buchberger's algorithm, within a budget. It only ever adds up multiples of what it was given, so all that it
//! holds is zero wherever those polynomials are, however early it stops.

use std::collections::BTreeSet;

use super::sparse::{Budget, Sparse, Term};
use crate::trusted::number::{Interval, Rational, RationalExt};

/// The highest power of a polynomial that is tried, while the basis is incomplete and once it is complete.
const POWERS_MEANWHILE: usize = 2;
const POWERS_AT_END: usize = 9;

/// Polynomials that are all zero at one point.
#[derive(Default)]
pub struct Ideal {
    /// Each polynomial as its leading term, with weight 1, and the rest.
    basis: Vec<(Term, Sparse)>,
    /// The pairs that are still to be combined, after the least common multiple of their leading terms.
    pairs: BTreeSet<(Term, usize, usize)>,
}

impl Ideal {
    /// Records that `polynomial` is zero at the point.
    pub fn add(&mut self, polynomial: Sparse, budget: &mut Budget) -> Option<()> {
        let mut reduced = self.reduce(polynomial, budget)?;
        let Some((leading, weight)) = reduced.pop_leading() else { return Some(()) };
        let mut rest = Sparse::default();
        rest.add_scaled(&(Rational::ONE / weight), &reduced, budget)?;
        budget.spend(self.basis.len())?;
        for (index, (other, _)) in self.basis.iter().enumerate() {
            // Leading terms with no common factor give nothing new.
            let own_part = leading.without(other);
            if own_part != leading {
                self.pairs.insert((own_part.times(other), index, self.basis.len()));
            }
        }
        self.basis.push((leading, rest));
        Some(())
    }

    /// A polynomial with the same value at the point, in which no leading term of the basis is left.
    fn reduce(&self, mut polynomial: Sparse, budget: &mut Budget) -> Option<Sparse> {
        let mut remainder = Sparse::default();
        while let Some((term, weight)) = polynomial.pop_leading() {
            budget.spend(1 + self.basis.len() / 32)?;
            match self.basis.iter().find(|(leading, _)| leading.divides(&term)) {
                Some((leading, rest)) => polynomial.add_multiple(&-weight, &term.without(leading), rest, budget)?,
                None => remainder.add_term(term, weight),
            }
        }
        Some(remainder)
    }

    /// Combines each pair of the lowest degree so that its leading terms cancel, and adds what is left.
    fn grow(&mut self, budget: &mut Budget) -> Option<()> {
        let degree = self.pairs.first()?.0.atoms().len();
        while self.pairs.first().is_some_and(|pair| pair.0.atoms().len() <= degree) {
            let (multiple, first, second) = self.pairs.pop_first()?;
            let mut combined = Sparse::default();
            for (index, sign) in [(first, Rational::ONE), (second, Rational::NEG_ONE)] {
                let (leading, rest) = &self.basis[index];
                combined.add_multiple(&sign, &multiple.without(leading), rest, budget)?;
            }
            self.add(combined, budget)?;
        }
        Some(())
    }

    /// True only if `polynomial` is zero at the point. Its value there lies in `enclosure`.
    pub fn proves_zero(&mut self, polynomial: &Sparse, enclosure: Interval, budget: &mut Budget) -> bool {
        loop {
            let powers = if self.pairs.is_empty() { POWERS_AT_END } else { POWERS_MEANWHILE };
            if let Some(weights) = self.relation_of_powers(polynomial, powers, budget) {
                // With `g` for the value, `gᵐ·q(g) = 0`, so `g` is zero unless `q(g)` is.
                let lowest = weights.iter().take_while(|weight| weight.is_zero()).count();
                let horner = |sum: Interval, weight: &Rational| sum * enclosure + weight.enclose();
                let cofactor = weights[lowest..].iter().rev().fold(Interval::ZERO, horner);
                return !cofactor.is_empty() && !cofactor.contains(0.0);
            }
            if self.grow(budget).is_none() {
                return false;
            }
        }
    }

    /// Weights, not all zero, for which `w₁·g + w₂·g² + …` is zero at the point.
    fn relation_of_powers(&self, g: &Sparse, powers: usize, budget: &mut Budget) -> Option<Vec<Rational>> {
        // Combinations of the powers so far, each with another leading term, and their weights.
        let mut echelon: Vec<(Sparse, Vec<Rational>)> = Vec::new();
        let (g, mut power) = (self.reduce(g.clone(), budget)?, Sparse::constant(Rational::ONE));
        for index in 0..powers {
            power = self.reduce(power.times(&g, budget)?, budget)?;
            let (mut left, mut weights) = (power.clone(), vec![Rational::ZERO; powers]);
            weights[index] = Rational::ONE;
            while let Some((factor, (row, row_weights))) = echelon.iter().find_map(|row| {
                let ((term, weight), (own_term, own_weight)) = (left.leading()?, row.0.leading()?);
                (term == own_term).then(|| (-(weight / own_weight), row))
            }) {
                left.add_scaled(&factor, row, budget)?;
                weights.iter_mut().zip(row_weights).for_each(|(weight, own)| *weight += &factor * own);
            }
            if left.is_zero() {
                return Some(weights);
            }
            echelon.push((left, weights));
        }
        None
    }
}
