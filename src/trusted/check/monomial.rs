//! Recognises products of powers of positive variables. Each is the exponential of a sum of their logarithms.

use crate::trusted::model::{Affine, Elementary, Graph, Model, Node, Operand};
use crate::trusted::number::{RationalExt, bit_length};

const MOST_FACTORS: usize = 256;
const LONGEST_EXPONENT: usize = 512;

/// Within the model's bounds a node is `Π xᵃ`, or the logarithm of that. The sum `Σ a·x` lists the exponents.
#[derive(Clone)]
enum Shape {
    Monomial(Affine),
    Logarithm(Affine),
    Other,
}

/// The shapes of the first nodes of one graph over a model's variables.
#[derive(Default)]
pub struct Monomials(Vec<Shape>);

impl Monomials {
    /// Takes in the nodes that `graph` has gained.
    pub fn update(&mut self, model: &Model, graph: &Graph) {
        for node in &graph.nodes()[self.0.len()..] {
            let is_short = |exponents: &Affine| {
                exponents.terms().len() <= MOST_FACTORS
                    && exponents.terms().iter().all(|term| bit_length(&term.1) <= LONGEST_EXPONENT)
            };
            self.0.push(match self.shape_of(model, node) {
                Some(Shape::Monomial(exponents)) if is_short(&exponents) => Shape::Monomial(exponents),
                Some(Shape::Logarithm(exponents)) if is_short(&exponents) => Shape::Logarithm(exponents),
                _ => Shape::Other,
            });
        }
    }

    /// The exponents, if `operand` is a monomial.
    pub fn exponents(&self, model: &Model, operand: Operand) -> Option<Affine> {
        match operand {
            Operand::Variable(index) => {
                let lower = model.variables[index as usize].bounds.lower.as_ref()?;
                lower.is_positive().then(|| operand.into())
            }
            Operand::Node(index) => match self.0.get(index as usize)? {
                Shape::Monomial(exponents) => Some(exponents.clone()),
                _ => None,
            },
        }
    }

    fn as_logarithm(&self, operand: Operand) -> Option<Affine> {
        let Operand::Node(index) = operand else { return None };
        if let Shape::Logarithm(exponents) = self.0.get(index as usize)? { Some(exponents.clone()) } else { None }
    }

    fn shape_of(&self, model: &Model, node: &Node) -> Option<Shape> {
        let of = |operand: Operand| self.exponents(model, operand);
        Some(match *node {
            Node::Product(a, b) => Shape::Monomial(of(a)? + of(b)?),
            Node::Quotient(a, b) => Shape::Monomial(of(a)? - of(b)?),
            Node::Power(a, ref exponent) => Shape::Monomial(of(a)?.scaled(exponent)),
            Node::Apply(Elementary::Exp, a) => Shape::Monomial(self.as_logarithm(a)?),
            Node::Apply(Elementary::Log, a) => Shape::Logarithm(of(a)?),
            Node::Sum(ref sum) if sum.constant().is_zero() => {
                let terms = sum.terms().iter().map(|(term, weight)| Some(self.as_logarithm(*term)?.scaled(weight)));
                Shape::Logarithm(terms.sum::<Option<Affine>>()?)
            }
            _ => return None,
        })
    }
}

/// `exp(Σ a·log x)` for these `exponents`, which is just `x` for a first power.
pub fn as_exponential(graph: &mut Graph, exponents: &Affine) -> Affine {
    if matches!(exponents.terms(), [(_, exponent)] if exponent.is_one()) {
        return exponents.clone();
    }
    let logarithms =
        exponents.terms().iter().map(|(x, exponent)| graph.apply(Elementary::Log, (*x).into()).scaled(exponent));
    let sum = logarithms.sum();
    graph.apply(Elementary::Exp, sum)
}
