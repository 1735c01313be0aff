//! Polynomials in one variable with no bounds. Term by term they are ∞ − ∞ far out; nested, their
//! leading term decides.

use std::collections::BTreeMap;

use super::Rewriter;
use crate::model::{Affine, Node, Operand};
use crate::number::Rational;

impl Rewriter {
    /// `operand` as a natural power of a variable with no bounds.
    fn as_unbounded_power(&self, operand: Operand) -> Option<(Operand, u8)> {
        let (base, exponent) = match self.model.graph.node(operand) {
            None => (operand, 1),
            Some(Node::Power(base, exponent)) if exponent.is_int() => (*base, u8::try_from(exponent.numerator()).ok()?),
            Some(_) => return None,
        };
        (self.is_unbounded(base) && exponent <= 32).then_some((base, exponent))
    }

    pub(super) fn nest_polynomials(&mut self, body: Affine) -> Affine {
        let (powers, rest) = Self::separate(body, |operand| self.as_unbounded_power(operand).is_some());
        let mut polynomials: BTreeMap<Operand, BTreeMap<u8, (Operand, Rational)>> = BTreeMap::new();
        for term in powers.into_parts().0 {
            if let Some((variable, exponent)) = self.as_unbounded_power(term.0) {
                polynomials.entry(variable).or_default().insert(exponent, term);
            }
        }
        let mut parts = vec![rest];
        for (variable, terms) in polynomials {
            let written = Affine::new(terms.values().cloned().collect(), Rational::ZERO);
            if terms.len() < 2 {
                parts.push(written);
                continue;
            }
            let (mut nested, mut above) = (Affine::default(), terms.last_key_value().map_or(0, |last| *last.0));
            for (exponent, weight) in
                terms.iter().rev().map(|(exponent, term)| (*exponent, term.1.clone())).chain([(0, Rational::ZERO)])
            {
                let step = self.model.graph.power(variable.into(), Rational::from(above - exponent).into());
                (nested, above) = (self.model.graph.product(nested, step) + weight.into(), exponent);
            }
            self.tie(written, nested.clone());
            parts.push(nested);
        }
        parts.into_iter().sum()
    }
}
