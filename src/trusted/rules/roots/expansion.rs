//! The nodes of a graph that are polynomials in the variables, multiplied out. Each is worked out once, so a recurrence
//! such as Chebyshev's costs no more than its result.

use crate::trusted::model::{Affine, Graph, Node, Operand, Polynomial};
use crate::trusted::number::{Rational, RationalExt, bit_length};
use crate::trusted::run::Stop;

const MAX_DEGREE: usize = 128;
/// The most products of two terms for one node, and for all together. A long weight counts as several terms.
const WORK_FOR_NODE: usize = 50_000;
const WORK_IN_ALL: usize = 2_000_000;
const BITS_PER_TERM: usize = 512;

/// For each node, whether it is made of variables by sums, products and natural powers alone.
pub fn polynomial_nodes(graph: &Graph) -> Vec<bool> {
    graph.nodes().iter().fold(Vec::new(), |mut known, node| {
        let keeps_polynomials = match node {
            Node::Sum(_) | Node::Product(..) => true,
            Node::Power(_, exponent) => exponent.is_int() && exponent.is_positive(),
            _ => false,
        };
        known.push(keeps_polynomials && node.operands().into_iter().all(|operand| is_polynomial(operand, &known)));
        known
    })
}

pub fn is_polynomial(operand: Operand, nodes: &[bool]) -> bool {
    match operand {
        Operand::Variable(_) => true,
        Operand::Node(index) => nodes[index as usize],
    }
}

/// For each node that is `wanted`, a polynomial in the variables with the same value everywhere, if that is quickly found.
pub fn multiplied_out(graph: &Graph, wanted: &[bool], stop: &Stop) -> Vec<Option<Polynomial>> {
    let (mut known, mut work_left) = (Vec::new(), WORK_IN_ALL);
    for (node, is_wanted) in graph.nodes().iter().zip(wanted) {
        let allowed = WORK_FOR_NODE.min(work_left);
        let mut expansion = Expansion { known: &known, work_left: allowed };
        let polynomial = (*is_wanted && !stop.is_due()).then(|| expansion.node(node)).flatten();
        work_left -= allowed - expansion.work_left;
        known.push(polynomial);
    }
    known
}

struct Expansion<'a> {
    known: &'a [Option<Polynomial>],
    work_left: usize,
}

fn single(factors: Vec<Operand>, weight: Rational) -> Polynomial {
    let mut polynomial = Polynomial::default();
    polynomial.add_term(factors, weight);
    polynomial
}

impl Expansion<'_> {
    fn operand(&self, operand: Operand) -> Option<Polynomial> {
        match operand {
            Operand::Variable(_) => Some(single(vec![operand], Rational::ONE)),
            Operand::Node(index) => self.known[index as usize].clone(),
        }
    }

    fn node(&mut self, node: &Node) -> Option<Polynomial> {
        match node {
            Node::Sum(sum) => self.sum(sum),
            Node::Product(a, b) => self.product(&self.operand(*a)?, &self.operand(*b)?),
            Node::Power(base, exponent) if exponent.is_int() => {
                let (base, count) = (self.operand(*base)?, usize::try_from(exponent.numerator()).ok()?);
                (count <= MAX_DEGREE).then_some(())?;
                (0..count).try_fold(single(Vec::new(), Rational::ONE), |power, _| self.product(&power, &base))
            }
            _ => None,
        }
    }

    fn sum(&mut self, sum: &Affine) -> Option<Polynomial> {
        let mut total = single(Vec::new(), sum.constant().clone());
        for (operand, weight) in sum.terms() {
            self.add_product(&mut total, &self.operand(*operand)?, &single(Vec::new(), weight.clone()))?;
        }
        Some(total)
    }

    fn product(&mut self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let mut product = Polynomial::default();
        self.add_product(&mut product, a, b).map(|()| product)
    }

    fn add_product(&mut self, total: &mut Polynomial, a: &Polynomial, b: &Polynomial) -> Option<()> {
        for ((left, p), (right, q)) in a.terms().flat_map(|left| b.terms().map(move |right| (left, right))) {
            let length = 1 + (bit_length(p) + bit_length(q)) / BITS_PER_TERM;
            self.work_left = self.work_left.checked_sub(length.saturating_pow(2))?;
            let mut factors = [&left[..], &right[..]].concat();
            factors.sort_unstable();
            (factors.len() <= MAX_DEGREE).then(|| total.add_term(factors, p * q))?;
        }
        Some(())
    }
}
