//! Exact rational functions of one parameter `s`, and their sign for all large `s`.

use std::cmp::Ordering;

use crate::trusted::number::{Rational, bit_length};

/// An operation gives up past this degree, or this many bits in a coefficient.
const HIGHEST_DEGREE: usize = 48;
const MOST_BITS: usize = 4096;

/// The coefficients of 1, `s`, `s²` and so on. The last is not zero.
#[derive(Clone, Debug, PartialEq)]
struct Polynomial(Vec<Rational>);

impl Polynomial {
    fn new(mut coefficients: Vec<Rational>) -> Option<Self> {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        let is_short = coefficients.iter().all(|coefficient| bit_length(coefficient) <= MOST_BITS);
        (is_short && coefficients.len() <= HIGHEST_DEGREE + 1).then_some(Self(coefficients))
    }

    fn term(coefficient: Rational, degree: usize) -> Option<Self> {
        Self::new(std::iter::repeat_n(Rational::ZERO, degree).chain([coefficient]).collect())
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        let (long, short) = if self.0.len() >= other.0.len() { (self, other) } else { (other, self) };
        let mut sum = long.0.clone();
        sum.iter_mut().zip(&short.0).for_each(|(sum, addend)| *sum += addend);
        Self::new(sum)
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let mut product = vec![Rational::ZERO; self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            other.0.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
        }
        Self::new(product)
    }

    fn sign(&self) -> Ordering {
        self.0.last().map_or(Ordering::Equal, |leading| leading.cmp(&Rational::ZERO))
    }
}

/// `top / bottom`, where `bottom` is not the zero polynomial. Each operation gives the exact result for all large `s`,
/// or `None` if that is undefined or too long.
#[derive(Clone, Debug)]
pub struct Germ {
    top: Polynomial,
    bottom: Polynomial,
}

impl Germ {
    /// `coefficient·s^power`.
    pub fn term(coefficient: &Rational, power: i8) -> Option<Self> {
        let (up, down) = (power.max(0).unsigned_abs(), power.min(0).unsigned_abs());
        Some(Self {
            top: Polynomial::term(coefficient.clone(), up.into())?,
            bottom: Polynomial::term(Rational::ONE, down.into())?,
        })
    }

    pub fn constant(value: &Rational) -> Option<Self> {
        Self::term(value, 0)
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        if self.bottom == other.bottom {
            return Some(Self { top: self.top.plus(&other.top)?, bottom: self.bottom.clone() });
        }
        let top = self.top.times(&other.bottom)?.plus(&other.top.times(&self.bottom)?)?;
        Some(Self { top, bottom: self.bottom.times(&other.bottom)? })
    }

    pub fn minus(&self, other: &Self) -> Option<Self> {
        self.plus(&other.scaled(&Rational::NEG_ONE)?)
    }

    pub fn scaled(&self, factor: &Rational) -> Option<Self> {
        let top = Polynomial::new(self.top.0.iter().map(|coefficient| coefficient * factor).collect())?;
        Some(Self { top, bottom: self.bottom.clone() })
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        Some(Self { top: self.top.times(&other.top)?, bottom: self.bottom.times(&other.bottom)? })
    }

    pub fn inverse(&self) -> Option<Self> {
        self.top.sign().is_ne().then(|| Self { top: self.bottom.clone(), bottom: self.top.clone() })
    }

    pub fn power(&self, exponent: i64) -> Option<Self> {
        let base = if exponent < 0 { self.inverse()? } else { self.clone() };
        let times = Some(exponent.unsigned_abs()).filter(|times| *times <= HIGHEST_DEGREE as u64)?;
        (0..times).try_fold(Self::constant(&Rational::ONE)?, |product, _| product.times(&base))
    }

    /// How it compares with zero for all large `s`.
    pub fn sign(&self) -> Ordering {
        if self.bottom.sign().is_gt() { self.top.sign() } else { self.top.sign().reverse() }
    }

    /// Whether it tends to −∞.
    pub fn falls_without_end(&self) -> bool {
        self.sign().is_lt() && self.top.0.len() > self.bottom.0.len()
    }
}
