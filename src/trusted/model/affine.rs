//! Exact weighted sums of variables and graph nodes.

use std::ops::{Add, Neg, Sub};

use crate::trusted::number::Rational;

/// A variable of the model or a node of its graph, by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operand {
    Variable(u32),
    Node(u32),
}

/// `constant + Σ weight·operand`, with the operands in order and each at most once.
///
/// A node stays even when its weight is zero: `log x − log x` must still rule out `x ≤ 0`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Affine {
    terms: Vec<(Operand, Rational)>,
    constant: Rational,
}

impl Affine {
    /// The sum of `terms`, in any order and with repeats, and `constant`.
    pub fn new(mut terms: Vec<(Operand, Rational)>, constant: Rational) -> Self {
        terms.sort_by_key(|(operand, _)| *operand);
        terms.dedup_by(|repeat, first| {
            let same = repeat.0 == first.0;
            if same {
                first.1 += &repeat.1;
            }
            same
        });
        terms.retain(|(operand, weight)| matches!(operand, Operand::Node(_)) || !weight.is_zero());
        Self { terms, constant }
    }

    pub fn variable(index: usize) -> Self {
        Operand::Variable(index as u32).into()
    }

    pub fn terms(&self) -> &[(Operand, Rational)] {
        &self.terms
    }

    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    pub fn into_parts(self) -> (Vec<(Operand, Rational)>, Rational) {
        (self.terms, self.constant)
    }

    /// Its value, if it has no terms.
    pub fn as_constant(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// Whether it mentions variables only.
    pub fn is_linear(&self) -> bool {
        !matches!(self.terms.last(), Some((Operand::Node(_), _)))
    }

    /// The same sum of other `operands`, one for each of its own.
    pub fn with_operands(&self, operands: Vec<Self>) -> Self {
        let terms = operands.into_iter().zip(&self.terms).map(|(operand, (_, weight))| operand.scaled(weight));
        terms.chain([self.constant.clone().into()]).sum()
    }

    /// `factor` times the sum.
    pub fn scaled(mut self, factor: &Rational) -> Self {
        if !factor.is_one() {
            self.terms.iter_mut().for_each(|(_, weight)| *weight *= factor);
            self.constant *= factor;
        }
        if factor.is_zero() { Self::new(self.terms, self.constant) } else { self }
    }
}

impl From<Rational> for Affine {
    fn from(constant: Rational) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl From<Operand> for Affine {
    fn from(operand: Operand) -> Self {
        Self { terms: vec![(operand, Rational::ONE)], constant: Rational::ZERO }
    }
}

/// Use this for long sums: it sorts once, where `+` sorts each time.
impl std::iter::Sum for Affine {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let (mut terms, mut constant) = (Vec::new(), Rational::ZERO);
        for part in parts {
            terms.extend(part.terms);
            constant += part.constant;
        }
        Self::new(terms, constant)
    }
}

impl Add for Affine {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        [self, other].into_iter().sum()
    }
}

impl Sub for Affine {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Affine {
    type Output = Self;
    fn neg(self) -> Self {
        self.scaled(&Rational::NEG_ONE)
    }
}
