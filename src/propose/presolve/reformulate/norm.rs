//! A root of a convex quadratic, written as the root of a sum of squares, so that it is seen to be a norm.

use super::quadratic::as_square;
use super::rewriter::Rewriter;
use crate::trusted::model::{Affine, Images, Node, Operand};
use crate::trusted::number::Rational;

impl Rewriter {
    /// What stands for each node of the model once its norms are in that form. `None` if it has none to change.
    pub(super) fn with_plain_norms(&mut self) -> Option<Images> {
        let (stated, half) = (self.model.clone(), Rational::ONE / Rational::from(2));
        let radicand = |node: &Node| match node {
            Node::Power(radicand, exponent) if *exponent == half => match stated.graph.node(*radicand)? {
                Node::Sum(sum) if sum.terms().iter().any(|term| as_square(&stated.graph, term.0).is_none()) => {
                    Some(sum)
                }
                _ => None,
            },
            _ => None,
        };
        let mut has_changed = false;
        let variables = (0..stated.variables.len()).map(Affine::variable).collect();
        let images = Images::by(&stated, variables, |index, node, arguments| {
            if let Some(squares) = radicand(node).and_then(|sum| self.as_sum_of_squares(sum)) {
                has_changed = true;
                return self.model.graph.sqrt(squares);
            }
            let is_same = arguments.iter().zip(node.operands()).all(|(image, operand)| *image == operand.into());
            if is_same { Operand::Node(index as u32).into() } else { self.model.graph.with_arguments(node, arguments) }
        });
        has_changed.then_some(images)
    }
}
