//! Exact polynomials in the operands of a graph. Two expressions with the same expansion have the
//! same value wherever both are defined, which is what justifies a reformulation.

use std::collections::BTreeMap;

use dashu_base::BitTest;

use super::graph::{is_modest, small_integer};
use super::{Affine, Graph, Node, Operand};
use crate::trusted::number::Rational;

/// Factors in order, repeated by their exponents.
pub type Monomial = Vec<Operand>;

/// A sum of monomials with nonzero weights.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(BTreeMap<Monomial, Rational>);

/// An expansion is given up past this degree or depth, or this many products in one multiplication.
const MAX_DEGREE: usize = 64;
const MAX_DEPTH: usize = 2 * MAX_DEGREE + 8;
const MAX_PRODUCTS: usize = 20_000;
/// A weight with `k` times this many bits counts as `k²` more terms.
const BITS_PER_TERM: usize = 1024;

impl Polynomial {
    /// `sum` with its sums, products and natural powers multiplied out. Any other node stays a factor.
    /// `None` if that would take more than about `budget` terms, or very long numbers.
    pub fn expand(graph: &Graph, sum: &Affine, budget: usize) -> Option<Self> {
        Expansion { graph, budget }.sum(sum, 0)
    }

    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, &Rational)> {
        self.0.iter()
    }

    pub fn add_term(&mut self, monomial: Monomial, weight: Rational) {
        match self.0.entry(monomial) {
            std::collections::btree_map::Entry::Vacant(entry) if !weight.is_zero() => _ = entry.insert(weight),
            std::collections::btree_map::Entry::Vacant(_) => {}
            std::collections::btree_map::Entry::Occupied(mut entry) => {
                *entry.get_mut() += weight;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    /// The same polynomial as a sum of product nodes.
    pub fn to_affine(&self, graph: &mut Graph) -> Affine {
        let term = |(monomial, weight): (&Monomial, &Rational)| {
            let product = monomial.chunk_by(|a, b| a == b).fold(Affine::from(Rational::ONE), |product, factors| {
                let power = graph.power(factors[0].into(), Rational::from(factors.len()).into());
                graph.product(product, power)
            });
            product.scaled(weight)
        };
        self.terms().map(term).sum()
    }
}

struct Expansion<'a> {
    graph: &'a Graph,
    budget: usize,
}

impl Expansion<'_> {
    fn sum(&mut self, sum: &Affine, depth: usize) -> Option<Polynomial> {
        let mut total = Polynomial::default();
        total.add_term(Vec::new(), sum.constant().clone());
        for (operand, factor) in sum.terms().iter().filter(|term| !term.1.is_zero()) {
            for (monomial, weight) in self.operand(*operand, depth + 1)?.0 {
                total.add_term(monomial, self.times(&weight, factor)?);
            }
        }
        Some(total)
    }

    fn operand(&mut self, operand: Operand, depth: usize) -> Option<Polynomial> {
        self.budget = self.budget.checked_sub(1).filter(|_| depth < MAX_DEPTH)?;
        let natural = |exponent| small_integer(exponent).filter(|n| (1..=MAX_DEGREE as i64).contains(n));
        match self.graph.node(operand) {
            Some(Node::Sum(sum)) => self.sum(sum, depth),
            Some(&Node::Product(a, b)) => {
                let (a, b) = (self.operand(a, depth + 1)?, self.operand(b, depth + 1)?);
                self.product(&a, &b)
            }
            Some(Node::Power(base, exponent)) if natural(exponent).is_some() => {
                let base = self.operand(*base, depth + 1)?;
                (1..natural(exponent)?).try_fold(base.clone(), |power, _| self.product(&power, &base))
            }
            _ => Some(Polynomial([(vec![operand], Rational::ONE)].into())),
        }
    }

    fn product(&mut self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        self.budget = self.budget.checked_sub(Some(a.0.len() * b.0.len()).filter(|count| *count <= MAX_PRODUCTS)?)?;
        a.terms().chain(b.terms()).all(|(_, weight)| is_modest(weight, 1)).then_some(())?;
        let mut product = Polynomial::default();
        for ((left, p), (right, q)) in a.terms().flat_map(|left| b.terms().map(move |right| (left, right))) {
            let mut monomial = [&left[..], &right[..]].concat();
            monomial.sort_unstable();
            let weight = self.times(p, q)?;
            (monomial.len() <= MAX_DEGREE).then(|| product.add_term(monomial, weight))?;
        }
        Some(product)
    }

    /// `p·q`, paid for by its length: a short input could otherwise put a long number in each of many terms.
    fn times(&mut self, p: &Rational, q: &Rational) -> Option<Rational> {
        let bits = |value: &Rational| value.numerator().bit_len() + value.denominator().bit_len();
        self.budget = self.budget.checked_sub(((bits(p) + bits(q)) / BITS_PER_TERM).saturating_pow(2))?;
        Some(p * q)
    }
}
