//! Puts the logarithm or the exponential of some continuous variables in their place.
//!
//! Every feasible point is kept, with its objective. The new bounds are rounded outward, so a new point may restore to
//! one just past a bound. That only relaxes, and points are proved on the model as stated.

use crate::trusted::model::{Affine, Elementary, Graph, Images, Model, Node, Operand, Problem, Range, Restriction};
use crate::trusted::number::{Interval, Rational, RationalExt, bit_length};
use crate::trusted::run::Stop;

/// A product of sums is not multiplied out into more terms than this.
const MOST_TERMS: usize = 32;
/// Nor is one with a longer weight than this, since nested products double the length at each level.
const MOST_BITS: usize = 1024;

/// What a new variable is of the old one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Same,
    Logarithm,
    Exponential,
}

impl Scale {
    pub(in crate::trusted) fn to_new(self, old: Interval) -> Interval {
        match self {
            Self::Same => old,
            Self::Logarithm => old.ln(),
            Self::Exponential => old.exp(),
        }
    }

    /// About the old value.
    pub(in crate::trusted) fn to_old(self, new: f64) -> f64 {
        match self {
            Self::Same => new,
            Self::Logarithm => new.exp(),
            Self::Exponential => new.ln(),
        }
    }
}

/// True only if `variable` is above zero at each feasible point. `problem` is `Problem::new(model)`.
pub fn is_positive(model: &Model, problem: &Problem, variable: usize) -> bool {
    let rules_out_zero = || {
        let zero = Rational::ZERO;
        let at_zero =
            Restriction::new(model, problem, (0..problem.variables).map(|j| (j == variable).then_some(&zero)));
        let is_broken = |row: usize| {
            at_zero
                .row(row, &Rational::ZERO)
                .as_constant()
                .is_some_and(|value| !problem.exact.rows[row].sides.contains(value))
        };
        at_zero.is_undefined() || (0..problem.constraints).any(is_broken)
    };
    model.variables[variable]
        .bounds
        .lower
        .as_ref()
        .is_some_and(|lower| lower.is_positive() || (lower.is_zero() && rules_out_zero()))
}

/// `model` in the new variables. `None` if one is an integer, or needs to be positive and is not proved so in time.
pub(in crate::trusted) fn rewrite(model: &Model, scales: &[Scale], stop: &Stop) -> Option<Model> {
    if scales.len() != model.variables.len() || !model.conditions.is_empty() {
        return None;
    }
    let (problem, mut graph) = (Problem::new(model), Graph::default());
    let (mut variables, mut images) = (model.variables.clone(), Vec::new());
    for (index, (variable, &scale)) in variables.iter_mut().zip(scales).enumerate() {
        images.push(match scale {
            Scale::Same => Affine::variable(index),
            Scale::Logarithm => (!stop.is_due() && is_positive(model, &problem, index))
                .then(|| graph.apply(Elementary::Exp, Affine::variable(index)))?,
            Scale::Exponential => graph.apply(Elementary::Log, Affine::variable(index)),
        });
        if scale != Scale::Same {
            let range =
                Some(scale.to_new(variable.bounds.enclose())).filter(|range| !range.is_empty() && !variable.integer)?;
            let function = if scale == Scale::Logarithm { "log" } else { "exp" };
            variable.name = format!("{function}({})", variable.name);
            variable.bounds = Range::of(range);
        }
    }
    let images = Images::by(model, images, |_, node, arguments| {
        simplified(&mut graph, node, &arguments).unwrap_or_else(|| graph.with_arguments(node, arguments))
    });
    Some(images.model(model, variables, graph))
}

/// The operation of `node` on `arguments`, by the laws of exponentials. It is defined wherever that is, with its value.
fn simplified(graph: &mut Graph, node: &Node, arguments: &[Affine]) -> Option<Affine> {
    let terms = |place: usize| as_exponentials(graph, arguments.get(place)?);
    let single = |place: usize| terms(place).filter(|terms| terms.len() == 1)?.pop();
    let exponent_of = |place: usize| single(place).filter(|(weight, _)| weight.is_one()).map(|(_, exponent)| exponent);
    let result = match node {
        Node::Sum(sum) => return Some(sum.with_operands(arguments.to_vec())),
        Node::Apply(Elementary::Log, _) => return exponent_of(0),
        Node::Apply(Elementary::Exp, _) => return argument_of_logarithm(graph, &arguments[0]),
        Node::Power(_, power) => vec![(Rational::ONE, exponent_of(0)?.scaled(power))],
        Node::Product(..) => product(&terms(0)?, &terms(1)?)?,
        Node::Quotient(..) => {
            let (weight, exponent) = single(1).filter(|(weight, _)| !weight.is_zero())?;
            product(&terms(0)?, &[(Rational::ONE / weight, -exponent)])?
        }
        _ => return None,
    };
    Some(result.into_iter().map(|(weight, exponent)| graph.apply(Elementary::Exp, exponent).scaled(&weight)).sum())
}

/// `sum` as `Σ weight·exp(exponent)`.
fn as_exponentials(graph: &Graph, sum: &Affine) -> Option<Vec<(Rational, Affine)>> {
    let term = |(operand, weight): &(Operand, Rational)| {
        let &Node::Apply(Elementary::Exp, exponent) = graph.node(*operand)? else { return None };
        Some((
            weight.clone(),
            if let Some(Node::Sum(sum)) = graph.node(exponent) { sum.clone() } else { exponent.into() },
        ))
    };
    let constant = (!sum.constant().is_zero()).then(|| Some((sum.constant().clone(), Affine::default())));
    sum.terms().iter().map(term).chain(constant).collect()
}

fn product(a: &[(Rational, Affine)], b: &[(Rational, Affine)]) -> Option<Vec<(Rational, Affine)>> {
    let pairs = a.iter().flat_map(|(p, u)| b.iter().map(move |(q, v)| (p * q, u.clone() + v.clone())));
    let is_short = a.iter().chain(b).all(|(weight, _)| bit_length(weight) <= MOST_BITS);
    (is_short && (1..=MOST_TERMS).contains(&(a.len() * b.len()))).then(|| pairs.collect())
}

/// The `t` of `log t`.
fn argument_of_logarithm(graph: &Graph, sum: &Affine) -> Option<Affine> {
    let [(operand, _)] = sum.terms() else { return None };
    let &Node::Apply(Elementary::Log, argument) = graph.node(*operand)? else { return None };
    (*sum == (*operand).into()).then(|| argument.into())
}
