//! Sums of `linear·log(linear/linear)`, as in entropies and free energies. Collected by logarithm,
//! most of such a sum cancels or becomes `s·log s`, whose envelope is exact.

use std::collections::BTreeMap;

use super::rewriter::Rewriter;
use crate::trusted::model::{Affine, Elementary, Node, Operand};
use crate::trusted::number::{Interval, Rational, RationalExt};

/// For each argument `s`, the linear factor of `log s`.
type Collected = BTreeMap<Operand, Vec<Affine>>;

impl Rewriter {
    /// Whether `operand` is linear and positive on the stated bounds, so that its logarithm is no condition.
    fn is_positive_linear(&self, operand: Operand) -> bool {
        let range = |(variable, weight): &(Operand, Rational)| match variable {
            Operand::Variable(index) => self.model.variables[*index as usize].bounds.enclose() * weight.enclose(),
            Operand::Node(_) => Interval::ENTIRE,
        };
        self.as_linear(operand)
            .is_some_and(|sum| (sum.terms().iter().map(range).sum::<Interval>() + sum.constant().enclose()).lo() > 0.0)
    }

    /// `operand` as `Σ weight·log s` over positive linear `s`.
    fn as_logarithms(&self, operand: Operand) -> Option<Vec<(Operand, Rational)>> {
        let of_log = |operand: Operand| match self.model.graph.node(operand)? {
            &Node::Apply(Elementary::Log, argument) => Some(match self.model.graph.node(argument) {
                Some(&Node::Quotient(a, b)) => vec![(a, Rational::ONE), (b, Rational::NEG_ONE)],
                _ => vec![(argument, Rational::ONE)],
            }),
            _ => None,
        };
        let logarithms = match self.model.graph.node(operand)? {
            Node::Sum(sum) if sum.constant().is_zero() => {
                let scaled = |(term, weight): &(Operand, Rational)| {
                    Some(of_log(*term)?.into_iter().map(|(s, w)| (s, w * weight)).collect())
                };
                sum.terms().iter().map(scaled).collect::<Option<Vec<Vec<_>>>>()?.concat()
            }
            _ => of_log(operand)?,
        };
        logarithms.iter().all(|(argument, _)| self.is_positive_linear(*argument)).then_some(logarithms)
    }

    /// `operand` as a linear factor times logarithms.
    fn as_weighted_logarithms(&self, operand: Operand) -> Option<(Affine, Vec<(Operand, Rational)>)> {
        let split =
            |factor: Operand, logarithms: Operand| Some((self.as_linear(factor)?, self.as_logarithms(logarithms)?));
        match *self.model.graph.node(operand)? {
            Node::Product(a, b) => split(a, b).or_else(|| split(b, a)),
            Node::Apply(Elementary::XLogX, s) if self.is_positive_linear(s) => {
                Some((self.as_linear(s)?, vec![(s, Rational::ONE)]))
            }
            _ => None,
        }
    }

    pub(super) fn collect_logarithms(&mut self, body: Affine) -> Affine {
        let (written, rest) = Self::separate(body, |operand| self.as_weighted_logarithms(operand).is_some());
        let mut collected = Collected::new();
        for (operand, weight) in written.terms() {
            let Some((factor, logarithms)) = self.as_weighted_logarithms(*operand) else { continue };
            for (argument, share) in logarithms {
                collected.entry(argument).or_default().push(factor.clone().scaled(&(share * weight)));
            }
        }
        let mut parts = vec![rest];
        for (argument, factors) in collected {
            let factor: Affine = factors.into_iter().sum();
            let multiple =
                self.as_linear(argument).and_then(|sum| nearest_multiple(&factor, &sum).map(|ratio| (sum, ratio)));
            let (sum, ratio) = multiple.unwrap_or_default();
            let graph = &mut self.model.graph;
            if !ratio.is_zero() {
                parts.push(graph.apply(Elementary::XLogX, argument.into()).scaled(&ratio));
            }
            let left = factor - sum.scaled(&ratio);
            if left != Affine::default() {
                let log = graph.apply(Elementary::Log, argument.into());
                parts.push(graph.product(left, log));
            }
        }
        parts.into_iter().sum()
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
