//! A polynomial written about the middle of a box. Its large terms then cancel in the coefficients, exactly if need be,
//! and not between intervals.

use std::collections::BTreeMap;

use crate::trusted::model::{Operand, Polynomial};
use crate::trusted::number::{Interval, Rational, RationalExt, bit_length, exact};

/// The most terms in all the coefficients together.
const MOST_TERMS: usize = 20_000;
/// The most bits of a power of the centre.
const MOST_BITS: usize = 20_000;
/// Rationals take over once rounding is this share of the width of the enclosure.
const MOST_NOISE: f64 = 0.01;

/// How the coefficients are worked out. Each way encloses them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Doubles,
    AsNeeded,
    Exact,
}

/// The exponent of each variable that has one, by its place among the polynomial's variables.
type Exponents = Vec<(usize, usize)>;

struct Term {
    exponents: Exponents,
    weight: Rational,
    enclosure: Interval,
}

/// `p(c + d) = Σ_β T_β(c)·dᵝ`, where `T_β(c) = Σ_α a_α·(α choose β)·c^(α − β)`.
pub struct Taylor {
    variables: Vec<usize>,
    degree: usize,
    /// Each `β`, with the terms of `T_β`.
    coefficients: Vec<(Exponents, Vec<Term>)>,
}

/// Contains the polynomial's value and its partial derivative by each of its variables, at each point of a box.
pub struct Enclosure {
    pub value: Interval,
    pub partials: Vec<(usize, Interval)>,
    pub is_exact: bool,
}

impl Taylor {
    /// `None` unless each factor of `polynomial` is a variable, or if it is too large or would gain nothing.
    pub fn new(polynomial: &Polynomial) -> Option<Self> {
        let mut variables = Vec::new();
        for factor in polynomial.terms().flat_map(|(monomial, _)| monomial) {
            let Operand::Variable(index) = factor else { return None };
            variables.push(*index as usize);
        }
        variables.sort_unstable();
        variables.dedup();
        let degree = polynomial.terms().map(|(monomial, _)| monomial.len()).max()?;
        // The mean-value form of the Newton step does as much for a quadratic, but only on a bounded box.
        if degree < 2 || (degree == 2 && variables.len() > 1) {
            return None;
        }
        let (mut coefficients, mut count) = (BTreeMap::<Exponents, Vec<Term>>::new(), 0usize);
        for (monomial, weight) in polynomial.terms() {
            let place = |factor: Operand| variables.iter().position(|at| Operand::Variable(*at as u32) == factor);
            let powers = monomial.chunk_by(|a, b| a == b).map(|same| Some((place(same[0])?, same.len())));
            let powers: Exponents = powers.collect::<Option<_>>()?;
            let parts = powers.iter().try_fold(1usize, |parts, (_, power)| parts.checked_mul(power + 1))?;
            count = count.checked_add(parts).filter(|count| *count <= MOST_TERMS)?;
            for (of_offset, exponents, weight) in binomial_terms(&powers, weight) {
                coefficients.entry(of_offset).or_default().push(Term {
                    exponents,
                    enclosure: weight.enclose(),
                    weight,
                });
            }
        }
        Some(Self { variables, degree, coefficients: coefficients.into_iter().collect() })
    }

    /// Over the nonempty `ranges` of the model's variables, which may be unbounded.
    pub fn enclose(&self, ranges: &[Interval], precision: Precision) -> Enclosure {
        let middle = |range: Interval| if range.is_bounded() { range.mid() } else { range.clamp(0.0) };
        let centre: Vec<f64> = self.variables.iter().map(|at| middle(ranges[*at])).collect();
        let offsets = self.powers(self.variables.iter().zip(&centre).map(|(at, centre)| ranges[*at] - *centre));
        let monomials: Vec<Interval> = self.coefficients.iter().map(|(of, _)| product(&offsets, of)).collect();
        let sum = |weights: &[Interval]| weights.iter().zip(&monomials).map(|(a, b)| *a * *b).sum::<Interval>();

        let rounded = self.rounded_coefficients(&centre);
        let noise: f64 = rounded.iter().zip(&monomials).map(|(weight, size)| weight.width() * size.magnitude()).sum();
        let needs_rationals = match precision {
            Precision::Doubles => false,
            Precision::AsNeeded => noise > MOST_NOISE * sum(&rounded).width(),
            Precision::Exact => true,
        };
        let sharp = needs_rationals.then(|| self.exact_coefficients(&centre)).flatten();
        let (is_exact, weights) = (sharp.is_some(), sharp.unwrap_or(rounded));

        let mut partials: Vec<_> = self.variables.iter().map(|at| (*at, Interval::ZERO)).collect();
        for ((exponents, _), weight) in self.coefficients.iter().zip(&weights) {
            for &(place, power) in exponents {
                let factors = exponents.iter().map(|&(at, exponent)| offsets[at][exponent - usize::from(at == place)]);
                partials[place].1 += factors.fold(*weight * power as f64, |product, factor| product * factor);
            }
        }
        Enclosure { value: sum(&weights), partials, is_exact }
    }

    /// For each of `values`, its powers from 0 to the degree.
    fn powers(&self, values: impl Iterator<Item = Interval>) -> Vec<Vec<Interval>> {
        let higher = |value: Interval| (2..=self.degree as i64).map(move |power| value.powi(power));
        values.map(|value| [Interval::ONE, value].into_iter().chain(higher(value)).collect()).collect()
    }

    fn rounded_coefficients(&self, centre: &[f64]) -> Vec<Interval> {
        let powers = self.powers(centre.iter().copied().map(Interval::point));
        let sum = |terms: &[Term]| terms.iter().map(|term| term.enclosure * product(&powers, &term.exponents)).sum();
        self.coefficients.iter().map(|(_, terms)| sum(terms)).collect()
    }

    fn exact_coefficients(&self, centre: &[f64]) -> Option<Vec<Interval>> {
        let powers_of = |value: &f64| {
            let value = exact(*value).filter(|value| bit_length(value) * self.degree <= MOST_BITS)?;
            let powers = std::iter::successors(Some(Rational::ONE), |power| Some(power * &value));
            Some(powers.take(self.degree + 1).collect::<Vec<_>>())
        };
        let powers: Vec<_> = centre.iter().map(powers_of).collect::<Option<_>>()?;
        let value = |term: &Term| {
            term.exponents.iter().fold(term.weight.clone(), |product, &(place, power)| product * &powers[place][power])
        };
        let sum = |terms: &[Term]| terms.iter().fold(Rational::ZERO, |sum, term| sum + value(term)).enclose();
        Some(self.coefficients.iter().map(|(_, terms)| sum(terms)).collect())
    }
}

fn product(powers: &[Vec<Interval>], exponents: &Exponents) -> Interval {
    exponents.iter().fold(Interval::ONE, |product, &(place, power)| product * powers[place][power])
}

/// `weight·(c + d)^powers` multiplied out: the exponents of `d`, those of `c`, and the weight of each term.
fn binomial_terms(powers: &Exponents, weight: &Rational) -> Vec<(Exponents, Exponents, Rational)> {
    powers.iter().fold(vec![(Vec::new(), Vec::new(), weight.clone())], |terms, &(place, power)| {
        let with = |exponents: &Exponents, power: usize| {
            exponents.iter().copied().chain((power > 0).then_some((place, power))).collect()
        };
        let (mut longer, mut binomial) = (Vec::new(), Rational::ONE);
        for k in 0..=power {
            longer.extend(terms.iter().map(|(d, c, weight)| (with(d, k), with(c, power - k), weight * &binomial)));
            binomial = binomial * Rational::from(power - k) / Rational::from(k + 1);
        }
        longer
    })
}
