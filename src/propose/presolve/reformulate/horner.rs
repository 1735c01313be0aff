//! Polynomials in a variable with no bounds. Term by term they are ∞ − ∞ far out; nested, their
//! leading term decides.

use std::collections::BTreeMap;

use super::rewriter::Rewriter;
use crate::trusted::model::{Affine, Node, Operand, Polynomial};
use crate::trusted::number::Rational;

impl Rewriter {
    /// Whether `operand` is a power of a sum. Multiplied out, it would lose its sign.
    fn is_power_of_sum(&self, operand: Operand) -> bool {
        matches!(self.model.graph.node(operand), Some(Node::Power(Operand::Node(_), _)))
    }

    pub(super) fn nest_polynomials(&mut self, body: Affine) -> Affine {
        let is_unbounded =
            |polynomial: Polynomial| polynomial.terms().flat_map(|term| term.0).any(|x| self.is_unbounded(*x));
        let is_picked = |operand: Operand| {
            let is_polynomial = |polynomial: &Polynomial| {
                polynomial.terms().flat_map(|term| term.0).all(|x| matches!(x, Operand::Variable(_)))
            };
            !self.is_power_of_sum(operand)
                && self.expand(&operand.into()).filter(is_polynomial).is_some_and(is_unbounded)
        };
        if !self.ranges.iter().any(|range| !range.is_bounded()) {
            return body;
        }
        let (written, rest) = Self::separate(body, is_picked);
        let Some(mut left) = self.expand(&written) else { return written + rest };
        let mut parts = Vec::new();
        while let Some(variable) = self.leading_variable(&left) {
            let mut by_degree: BTreeMap<usize, Polynomial> = BTreeMap::new();
            for (monomial, weight) in left.terms() {
                let others: Vec<_> = monomial.iter().copied().filter(|factor| *factor != variable).collect();
                by_degree.entry(monomial.len() - others.len()).or_default().add_term(others, weight.clone());
            }
            left = by_degree.remove(&0).unwrap_or_default();
            let graph = &mut self.model.graph;
            let (mut nested, mut above) = (Affine::default(), by_degree.last_key_value().map_or(0, |last| *last.0));
            for (degree, factor) in by_degree.into_iter().rev().chain([(0, Polynomial::default())]) {
                let step = graph.power(variable.into(), Rational::from(above - degree).into());
                (nested, above) = (graph.product(nested, step) + factor.to_affine(graph), degree);
            }
            parts.push(nested);
        }
        if parts.is_empty() {
            return written + rest;
        }
        let nested = parts.into_iter().sum::<Affine>() + left.to_affine(&mut self.model.graph);
        self.tie(written, nested.clone());
        nested + rest
    }

    /// The unbounded variable of highest degree that has a pure power at that degree, and lower ones too.
    fn leading_variable(&self, polynomial: &Polynomial) -> Option<Operand> {
        let mut degrees: BTreeMap<Operand, Vec<(usize, bool)>> = BTreeMap::new();
        for (monomial, _) in polynomial.terms() {
            for run in monomial.chunk_by(|a, b| a == b).filter(|run| self.is_unbounded(run[0])) {
                degrees.entry(run[0]).or_default().push((run.len(), run.len() == monomial.len()));
            }
        }
        let leading = degrees.into_iter().filter_map(|(variable, seen)| {
            let (highest, is_pure) = *seen.iter().max()?;
            (is_pure && seen.iter().any(|term| term.0 < highest)).then_some((highest, variable))
        });
        leading.max().map(|best| best.1)
    }
}
