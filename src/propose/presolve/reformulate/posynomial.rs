//! Products of powers of positive variables, written as exponentials. A geometric program is convex in that form.

use super::rewriter::{Rewriter, Wanted};
use crate::trusted::check::monomial::{Monomials, as_exponential};
use crate::trusted::model::{Affine, Model, Operand};
use crate::trusted::number::{Rational, RationalExt};

/// A model counts as geometric if at least this share of its nonlinear bodies are.
const GEOMETRIC_SHARE: f64 = 0.7;

pub(super) struct Posynomials {
    monomials: Monomials,
    /// Whether the model is about a geometric program, with more than products of two to gain on.
    is_geometric: bool,
}

impl Posynomials {
    pub fn of<'a>(model: &Model, bodies: impl Iterator<Item = (&'a Affine, Wanted)>) -> Self {
        let mut found = Self { monomials: Monomials::default(), is_geometric: false };
        found.monomials.update(model, &model.graph);
        let (mut nonlinear, mut geometric, mut has_long_term) = (0.0, 0.0, false);
        for (body, wanted) in bodies.filter(|(body, _)| !body.is_linear()) {
            nonlinear += 1.0;
            if found.is_convex_in_logarithms(model, body, wanted) {
                geometric += 1.0;
                let mut terms = body.terms().iter().filter_map(|term| found.monomials.exponents(model, term.0));
                has_long_term |= terms.any(|exponents| exponents.terms().len() > 2);
            }
        }
        Self { is_geometric: has_long_term && geometric >= GEOMETRIC_SHARE * nonlinear, ..found }
    }

    /// Whether `body` is one monomial, or a sum of them that are all wanted small.
    fn is_convex_in_logarithms(&self, model: &Model, body: &Affine, wanted: Wanted) -> bool {
        body.terms().iter().all(|(operand, weight)| {
            let is_wanted_large = if weight.is_positive() { wanted.large } else { wanted.small };
            (!is_wanted_large || body.terms().len() == 1) && self.monomials.exponents(model, *operand).is_some()
        })
    }
}

impl Rewriter {
    /// In a geometric program that is each term. Elsewhere it is only long products with fractional powers, whose
    /// chain of envelopes would lose more than one exponential does.
    pub(super) fn in_logarithms(&mut self, known: &Posynomials, body: &Affine, wanted: Wanted) -> Affine {
        let takes_all = known.is_geometric && known.is_convex_in_logarithms(&self.model, body, wanted);
        let is_long =
            |exponents: &Affine| exponents.terms().len() > 3 && exponents.terms().iter().any(|term| !term.1.is_int());
        let term = |(operand, weight): &(Operand, Rational)| {
            let exponents =
                known.monomials.exponents(&self.model, *operand).filter(|found| takes_all || is_long(found));
            exponents
                .map_or((*operand).into(), |exponents| as_exponential(&mut self.model.graph, &exponents))
                .scaled(weight)
        };
        body.terms().iter().map(term).chain([body.constant().clone().into()]).sum()
    }
}
