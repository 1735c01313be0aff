//! Sums of `linear·log(linear/linear)`, as in entropies and free energies. Collected by logarithm,
//! most of such a sum cancels or becomes `s·log s`, whose envelope is exact.

use std::collections::BTreeMap;

use super::rewriter::Rewriter;
use crate::trusted::check::normal::as_signed_ratio;
use crate::trusted::model::{Affine, Elementary, Node, Operand};
use crate::trusted::number::{Rational, RationalExt};

/// `weight·log argument`, or that over the logarithm of a constant `base`.
#[derive(Clone)]
struct Logarithm {
    base: Option<Rational>,
    argument: Affine,
    weight: Rational,
}

/// A sum of logarithms and a constant.
#[derive(Clone, Default)]
struct Logarithms(Vec<Logarithm>, Rational);

impl Logarithms {
    fn scaled(mut self, factor: &Rational) -> Self {
        self.0.iter_mut().for_each(|logarithm| logarithm.weight *= factor);
        Self(self.0, self.1 * factor)
    }

    fn in_base(mut self, base: Rational) -> Option<Self> {
        let is_plain = self.1.is_zero() && self.0.iter().all(|logarithm| logarithm.base.is_none());
        self.0.iter_mut().for_each(|logarithm| logarithm.base = Some(base.clone()));
        is_plain.then_some(self)
    }
}

impl Rewriter {
    /// The logarithm of `argument`, if that is linear, or a ratio of linear sums that splits.
    fn logarithm_of(&self, argument: Operand) -> Option<Logarithms> {
        let term = |argument: Affine, weight: Rational| Logarithm { base: None, argument, weight };
        let terms = match as_signed_ratio(&self.model, &self.model.graph, argument) {
            Some((factor, [top, bottom])) => {
                let (top, bottom) = (self.as_linear(top)?, self.as_linear(bottom)?);
                let constant = (!factor.is_one()).then(|| term(factor.into(), Rational::ONE));
                [term(top, Rational::ONE), term(bottom, Rational::NEG_ONE)].into_iter().chain(constant).collect()
            }
            None => vec![term(self.as_linear(argument)?, Rational::ONE)],
        };
        Some(Logarithms(terms, Rational::ZERO))
    }

    /// The `c` of an operand `log c`.
    fn as_base(&self, operand: Operand) -> Option<Rational> {
        let &Node::Apply(Elementary::Log, argument) = self.model.graph.node(operand)? else { return None };
        self.as_linear(argument)?.as_constant().cloned()
    }

    fn as_logarithms(&self, operand: Operand, may_be_sum: bool) -> Option<Logarithms> {
        match *self.model.graph.node(operand)? {
            Node::Apply(Elementary::Log, argument) => self.logarithm_of(argument),
            Node::Apply(Elementary::Log10, argument) => self.logarithm_of(argument)?.in_base(10.into()),
            Node::Quotient(top, bottom) if self.as_base(bottom).is_some() => {
                let &Node::Apply(Elementary::Log, argument) = self.model.graph.node(top)? else { return None };
                self.logarithm_of(argument)?.in_base(self.as_base(bottom)?)
            }
            Node::Sum(ref sum) if may_be_sum && !sum.is_linear() => {
                let mut total = Logarithms(Vec::new(), sum.constant().clone());
                for (term, weight) in sum.terms() {
                    total.0.extend(self.as_logarithms(*term, false)?.scaled(weight).0);
                }
                Some(total)
            }
            _ => None,
        }
    }

    /// `operand` as a linear factor times logarithms.
    fn as_weighted_logarithms(&self, operand: Operand) -> Option<(Affine, Logarithms)> {
        let split = |factor: Operand, logarithms: Operand| {
            Some((self.as_linear(factor)?, self.as_logarithms(logarithms, true)?))
        };
        match *self.model.graph.node(operand)? {
            Node::Product(a, b) => split(a, b).or_else(|| split(b, a)),
            Node::Apply(Elementary::XLogX, s) => Some((self.as_linear(s)?, self.logarithm_of(s)?)),
            Node::Quotient(top, bottom) if !matches!(self.model.graph.node(top)?, Node::Quotient(..)) => {
                let base = self.as_base(bottom)?;
                let (factor, logarithms) = self.as_weighted_logarithms(top)?;
                Some((factor, logarithms.in_base(base)?))
            }
            _ => None,
        }
    }

    pub(super) fn collect_logarithms(&mut self, body: Affine) -> Affine {
        let (written, rest) = Self::separate(body.clone(), |operand| self.as_weighted_logarithms(operand).is_some());
        let mut parts = vec![rest];
        // For each base and argument, the linear factors of that logarithm.
        let mut collected: BTreeMap<(Option<Rational>, Operand), Vec<Affine>> = BTreeMap::new();
        for (operand, outer) in written.terms() {
            let Some((factor, logarithms)) = self.as_weighted_logarithms(*operand) else { continue };
            let Logarithms(logarithms, constant) = logarithms.scaled(outer);
            parts.push(factor.clone().scaled(&constant));
            for Logarithm { base, argument, weight } in logarithms {
                let argument = self.model.graph.operand(argument);
                collected.entry((base, argument)).or_default().push(factor.clone().scaled(&weight));
            }
        }
        let mut has_gained = false;
        for ((base, argument), factors) in collected {
            let factor: Affine = factors.into_iter().sum();
            let multiple =
                self.as_linear(argument).and_then(|sum| nearest_multiple(&factor, &sum).map(|ratio| (sum, ratio)));
            let (sum, ratio) = multiple.unwrap_or_default();
            let (left, graph) = (factor - sum.scaled(&ratio), &mut self.model.graph);
            has_gained |= !ratio.is_zero() || left == Affine::default();
            let mut part = Affine::default();
            if !ratio.is_zero() {
                part = graph.apply(Elementary::XLogX, argument.into()).scaled(&ratio);
            }
            // A logarithm that cancels stays with weight zero, since it still limits the domain.
            if left != Affine::default() || ratio.is_zero() {
                let log = graph.apply(Elementary::Log, argument.into());
                part = part + graph.product(left, log);
            }
            if let Some(base) = base {
                let unit = graph.apply(Elementary::Log, base.into());
                part = graph.quotient(part, unit);
            }
            parts.push(part);
        }
        if has_gained { parts.into_iter().sum() } else { body }
    }
}

/// A `ratio` for which `factor − ratio·sum` is far smaller than `factor`, if there is one.
fn nearest_multiple(factor: &Affine, sum: &Affine) -> Option<Rational> {
    let size = |form: &Affine| form.terms().iter().map(|term| term.1.to_double().abs()).sum::<f64>();
    let ratios = factor.terms().iter().filter_map(|(variable, weight)| {
        sum.terms().iter().find(|term| term.0 == *variable).map(|term| weight / &term.1)
    });
    let scored = ratios.take(8).map(|ratio| (size(&(factor.clone() - sum.clone().scaled(&ratio))), ratio));
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 < 0.5 * size(factor)).map(|best| best.1)
}
