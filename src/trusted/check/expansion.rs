//! Decides whether a sum multiplies out to zero, within a budget.

use std::collections::BTreeMap;

use dashu_base::{BitTest, Gcd};

use crate::trusted::model::{Affine, Graph, Node, Operand, Polynomial};
use crate::trusted::number::{Integer, Natural, Rational};

/// The most terms made in one expansion. A long number counts as several.
const BUDGET: usize = 2_000_000;
/// A square with a number of more bits than this is *long*.
const LONG_BITS: usize = 256;
/// The limits of a long square: its terms, and the bits in their common denominator.
const MOST_TERMS: usize = 140;
const MOST_DENOMINATOR_BITS: usize = 1 << 16;

/// Whether `sum` is the zero polynomial in the variables and in the nodes that are no polynomials. It may also be
/// false because that takes too long to find out.
pub fn vanishes(graph: &Graph, sum: &Affine) -> bool {
    let expanded = expand_with_long_squares(graph, sum).or_else(|| Polynomial::expand(graph, sum, BUDGET));
    expanded == Some(Polynomial::default())
}

/// `sum` multiplied out; `None` if it has no long square, or if they are past the budget.
///
/// The squares of an LDLᵀ factorization have long numbers that mostly cancel. Term by term, each product and each sum
/// would cost a gcd. Over one denominator they cost a few multiplications.
fn expand_with_long_squares(graph: &Graph, sum: &Affine) -> Option<Polynomial> {
    let (mut squares, mut others) = (Vec::new(), Vec::new());
    for (operand, weight) in sum.terms() {
        match long_square(graph, *operand, weight) {
            Some(base) => squares.push((base, weight)),
            None => others.push((*operand, weight.clone())),
        }
    }
    if squares.is_empty() {
        return None;
    }
    let mut expanded = Polynomial::expand(graph, &Affine::new(others, sum.constant().clone()), BUDGET)?;
    let mut last_use = BTreeMap::new();
    for (index, (base, _)) in squares.iter().enumerate() {
        last_use.extend(factors(base).map(|(factor, _)| (factor, index)));
    }
    let mut open = OpenTerms { numerators: BTreeMap::new(), denominator: Natural::ONE, budget: BUDGET };
    for (index, (base, weight)) in squares.into_iter().enumerate() {
        open.add_square(base, weight)?;
        open.close(|factor| last_use[&factor] == index, &mut expanded);
        open.cancel();
    }
    Some(expanded)
}

/// The base, if `weight·operand` is a long square of a linear sum.
fn long_square<'a>(graph: &'a Graph, operand: Operand, weight: &Rational) -> Option<&'a Affine> {
    let Node::Power(base, exponent) = graph.node(operand)? else { return None };
    let Node::Sum(base) = graph.node(*base)? else { return None };
    let is_long = |number: &Rational| number.numerator().bit_len() + number.denominator().bit_len() > LONG_BITS;
    let is_square = *exponent == Rational::from(2) && base.is_linear() && base.terms().len() <= MOST_TERMS;
    (is_square && (is_long(weight) || factors(base).any(|(_, number)| is_long(number)))).then_some(base)
}

/// A variable, or `None` for the number 1.
type Factor = Option<Operand>;

/// The terms of `sum` with its constant, in the order of their factors.
fn factors(sum: &Affine) -> impl Iterator<Item = (Factor, &Rational)> {
    let constant = Some((None, sum.constant())).filter(|_| !sum.constant().is_zero());
    constant.into_iter().chain(sum.terms().iter().map(|(variable, weight)| (Some(*variable), weight)))
}

fn lcm(a: &Natural, b: &Natural) -> Natural {
    a / a.gcd(b) * b
}

/// `Σ numerator·first·second / denominator`: the terms that later squares may still add to.
struct OpenTerms {
    numerators: BTreeMap<(Factor, Factor), Integer>,
    denominator: Natural,
    budget: usize,
}

impl OpenTerms {
    /// Adds `weight·base²`; `None` if that is past the budget.
    fn add_square(&mut self, base: &Affine, weight: &Rational) -> Option<()> {
        // base = (Σ whole·factor) / scale
        let scale = factors(base).try_fold(Natural::ONE, |scale, (_, number)| {
            Some(lcm(&scale, number.denominator())).filter(|scale| scale.bit_len() <= MOST_DENOMINATOR_BITS)
        })?;
        let whole = |number: &Rational| number.numerator() * (&scale / number.denominator());
        let wholes: Vec<_> = factors(base).map(|(factor, number)| (factor, whole(number))).collect();
        let weight = weight / Rational::from(scale.sqr());

        let denominator = lcm(&self.denominator, weight.denominator());
        let multiplier = weight.numerator() * (&denominator / weight.denominator());
        let longest = wholes.iter().map(|(_, whole)| whole.bit_len()).max().unwrap_or(0);
        let bits = denominator.bit_len().max(multiplier.bit_len() + 2 * longest);
        let terms = self.numerators.len().max(wholes.len() * (wholes.len() + 1) / 2);
        self.budget = self.budget.checked_sub(terms.saturating_mul(1 + bits / 1024 + (bits / 4096).pow(2)))?;

        let widening = &denominator / &self.denominator;
        self.numerators.values_mut().for_each(|numerator| *numerator *= &widening);
        self.denominator = denominator;
        for (index, (first, left)) in wholes.iter().enumerate() {
            let once = left * &multiplier;
            let twice = &once + &once;
            for (second, right) in &wholes[index..] {
                *self.numerators.entry((*first, *second)).or_default() +=
                    right * if first == second { &once } else { &twice };
            }
        }
        Some(())
    }

    /// Moves each term that has a factor which `is_finished` into `expanded`.
    fn close(&mut self, is_finished: impl Fn(Factor) -> bool, expanded: &mut Polynomial) {
        self.numerators.retain(|&(first, second), numerator| {
            let stays = !is_finished(first) && !is_finished(second);
            if !stays {
                let weight = Rational::from_parts(std::mem::take(numerator), self.denominator.clone());
                expanded.add_term(first.into_iter().chain(second).collect(), weight);
            }
            stays
        });
    }

    /// Divides the numerators and the denominator by their gcd.
    fn cancel(&mut self) {
        let mut common = self.denominator.clone();
        for numerator in self.numerators.values() {
            // Most remainders are zero, which is cheaper to find than a gcd.
            let remainder = numerator % &common;
            if !remainder.is_zero() {
                common = common.gcd(remainder);
            }
        }
        self.numerators.values_mut().for_each(|numerator| *numerator /= &common);
        self.denominator /= common;
    }
}
