//! Expressions multiplied out, where their degree is at most two.

use crate::trusted::format::error::Fault;
use crate::trusted::model::{Affine, Model, Node, Operand};
use crate::trusted::number::Rational;

/// The most terms that multiplying out one product may give.
const MAX_PRODUCT_TERMS: usize = 4_000_000;
const NOT_QUADRATIC: &str = "it is neither linear nor quadratic, but a .mod file can hold it";

/// Each list is in order, with no repeat and no zero.
#[derive(Clone, Default)]
pub(super) struct Polynomial {
    pub constant: Rational,
    pub linear: Vec<(usize, Rational)>,
    /// The first variable of a pair is not after the second.
    pub quadratic: Vec<((usize, usize), Rational)>,
}

impl Polynomial {
    pub fn variable(index: usize) -> Self {
        Self { linear: vec![(index, Rational::ONE)], ..Self::default() }
    }

    pub fn weights_mut(&mut self) -> impl Iterator<Item = &mut Rational> {
        self.linear.iter_mut().map(|term| &mut term.1).chain(self.quadratic.iter_mut().map(|term| &mut term.1))
    }

    fn add(&mut self, weight: &Rational, other: &Self) {
        self.constant += weight * &other.constant;
        self.linear.extend(other.linear.iter().map(|(key, value)| (*key, weight * value)));
        self.quadratic.extend(other.quadratic.iter().map(|(key, value)| (*key, weight * value)));
    }

    fn collected(mut self) -> Self {
        collect(&mut self.linear);
        collect(&mut self.quadratic);
        self
    }

    fn times(&self, other: &Self) -> Result<Self, &'static str> {
        if !self.quadratic.is_empty() || !other.quadratic.is_empty() {
            return Err(NOT_QUADRATIC);
        }
        if self.linear.len() * other.linear.len() > MAX_PRODUCT_TERMS {
            return Err("multiplied out it has too many terms, but a .mod file can hold it");
        }
        let mut product = Self::default();
        product.add(&self.constant, other);
        for (a, p) in &self.linear {
            product.linear.push((*a, p * &other.constant));
            product.quadratic.extend(other.linear.iter().map(|(b, q)| ((*a.min(b), *a.max(b)), p * q)));
        }
        Ok(product.collected())
    }
}

fn collect<K: Ord + Copy>(terms: &mut Vec<(K, Rational)>) {
    terms.sort_by_key(|term| term.0);
    terms.dedup_by(|repeat, first| {
        let same = repeat.0 == first.0;
        if same {
            first.1 += &repeat.1;
        }
        same
    });
    terms.retain(|term| !term.1.is_zero());
}

/// The polynomial of each node of a graph. One that has none spoils a sum even at weight 0, as it may limit the domain.
pub(super) struct Expansion(Vec<Result<Polynomial, &'static str>>);

impl Expansion {
    pub fn new(model: &Model) -> Self {
        let mut expansion = Self(Vec::new());
        for node in model.graph.nodes() {
            let product = |a: Operand, b: Operand| expansion.sum(&a.into())?.times(&expansion.sum(&b.into())?);
            let polynomial = match node {
                Node::Sum(sum) => expansion.sum(sum),
                Node::Product(a, b) => product(*a, *b),
                Node::Power(a, exponent) if *exponent == Rational::from(2) => product(*a, *a),
                _ => Err(NOT_QUADRATIC),
            };
            expansion.0.push(polynomial);
        }
        expansion
    }

    pub fn of(&self, sum: &Affine) -> Result<Polynomial, Fault> {
        Ok(self.sum(sum)?)
    }

    fn sum(&self, sum: &Affine) -> Result<Polynomial, &'static str> {
        let mut total = Polynomial { constant: sum.constant().clone(), ..Polynomial::default() };
        for (operand, weight) in sum.terms() {
            match *operand {
                Operand::Variable(index) => total.linear.push((index as usize, weight.clone())),
                Operand::Node(index) => total.add(weight, self.0[index as usize].as_ref().map_err(|cause| *cause)?),
            }
        }
        Ok(total.collected())
    }
}
