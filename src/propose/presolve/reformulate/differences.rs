//! In a fit of `a·f(θ) + b` with no bound on `b`, no residual bounds `a`, since `b` can cancel it. The difference of two
//! residuals has no `b`, and does.

use super::quadratic::as_square;
use super::rewriter::Rewriter;
use crate::trusted::model::{Affine, Node, Operand};
use crate::trusted::number::Rational;

/// How many residuals are compared, spread over the data.
const COMPARED: usize = 5;

/// `scale·node = offset + factor·shape + rest`.
struct Residual {
    node: Operand,
    scale: Rational,
    shape: Affine,
    rest: Affine,
}

impl Rewriter {
    pub(super) fn tie_differences_of_residuals(&mut self, objective: &Affine) {
        let nodes: Vec<Operand> =
            objective.terms().iter().filter_map(|term| as_square(&self.model.graph, term.0)).collect();
        let Some((offset, factor)) = nodes.iter().find_map(|node| self.offset_and_factor(*node)) else { return };
        let residuals: Vec<Residual> = nodes.iter().filter_map(|node| self.residual(*node, offset, factor)).collect();
        if residuals.len() < 3 {
            return;
        }
        let count = residuals.len().min(COMPARED);
        let chosen: Vec<_> = (0..count).map(|k| &residuals[k * (residuals.len() - 1) / (count - 1)]).collect();
        for (first, second) in chosen.iter().zip(chosen.iter().cycle().skip(1)) {
            let scaled = |residual: &Residual| Affine::from(residual.node).scaled(&residual.scale);
            let product = self.model.graph.product(factor.into(), first.shape.clone() - second.shape.clone());
            self.tie(scaled(first) - scaled(second), product + first.rest.clone() - second.rest.clone());
        }
    }

    /// An unbounded variable that the sum `node` adds, and one that multiplies a function in it.
    fn offset_and_factor(&self, node: Operand) -> Option<(Operand, Operand)> {
        let Node::Sum(sum) = self.model.graph.node(node)? else { return None };
        let factor = sum.terms().iter().find_map(|term| match *self.model.graph.node(term.0)? {
            Node::Product(factor, Operand::Node(_)) if self.is_unbounded(factor) => Some(factor),
            _ => None,
        })?;
        Some((sum.terms().iter().map(|term| term.0).find(|x| *x != factor && self.is_unbounded(*x))?, factor))
    }

    fn residual(&self, node: Operand, offset: Operand, factor: Operand) -> Option<Residual> {
        let Node::Sum(sum) = self.model.graph.node(node)? else { return None };
        let scale = Rational::ONE / &sum.terms().iter().find(|term| term.0 == offset)?.1;
        let (mut shape, mut rest) = (Affine::default(), Affine::from(sum.constant() * &scale));
        for (operand, weight) in sum.terms().iter().filter(|term| term.0 != offset) {
            let weight = weight * &scale;
            match self.model.graph.node(*operand) {
                None if *operand == factor => shape = shape + weight.into(),
                Some(&Node::Product(a, b)) if a == factor => shape = shape + Affine::from(b).scaled(&weight),
                _ => rest = rest + Affine::from(*operand).scaled(&weight),
            }
        }
        Some(Residual { node, scale, shape, rest })
    }
}
