//! Restates a nonlinear model so that its relaxations are tighter. The variables, the feasible set
//! and the objective's values all stay as they are.

mod horner;
mod logarithm;
mod quadratic;
mod rlt;
mod squares;

use std::sync::Arc;

use crate::propose::contract::Propagator;
use crate::trusted::model::{Affine, Constraint, Model, Node, Operand, Polynomial, Problem, Range, Sense};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::proof::{Fact, Implied};
use crate::trusted::rules::Domain;
use crate::trusted::run::{Stop, profile};

/// The most terms that one expansion may make.
const BUDGET: usize = 200_000;

/// `model`, with bodies replaced by identical ones and with implied constraints appended; and why each of those holds.
///
/// A certificate's checker must be able to confirm each change: see `docs/certificates.md`.
pub fn reformulate(model: &Model, stop: &Stop) -> (Model, Vec<Implied>) {
    let _step = profile::step("reformulate");
    let mut rewriter = Rewriter { ranges: propagated_ranges(model), model: model.clone(), identities: Vec::new() };
    let shared_squares = quadratic::variables_in_several_squares(model);
    let rewrite = |rewriter: &mut Rewriter, body: Affine, wanted: Wanted| {
        if body.is_linear() || stop.is_due() {
            return body;
        }
        let body = rewriter.collect_logarithms(body);
        let body = rewriter.restate_quadratic(body, wanted, &shared_squares);
        rewriter.nest_polynomials(body)
    };
    let minimizes = model.sense == Sense::Minimize;
    rewriter.model.objective =
        rewrite(&mut rewriter, model.objective.clone(), Wanted { small: minimizes, large: !minimizes });
    for (index, Constraint { body, sides, .. }) in model.constraints.iter().enumerate() {
        let wanted = Wanted { small: sides.upper.is_some(), large: sides.lower.is_some() };
        rewriter.model.constraints[index].body = rewrite(&mut rewriter, body.clone(), wanted);
    }
    let Rewriter { mut model, identities, .. } = rewriter;
    let mut implied = vec![Implied::Identity; identities.len()];
    let zero = || Range::point(Rational::ZERO);
    model.constraints.extend(identities.into_iter().map(|body| Constraint {
        name: "(an identity)".to_owned(),
        body,
        sides: zero(),
    }));
    rlt::add_row_products(&mut model, &mut implied, stop);
    (model, implied)
}

/// Which way the model pushes a body.
#[derive(Clone, Copy)]
struct Wanted {
    small: bool,
    large: bool,
}

struct Rewriter {
    model: Model,
    /// For each variable, an interval that holds it at every feasible point. These only guide choices.
    ranges: Vec<Interval>,
    /// Polynomials that are identically zero. Each ties two forms of one body together.
    identities: Vec<Affine>,
}

impl Rewriter {
    fn is_unbounded(&self, operand: Operand) -> bool {
        matches!(operand, Operand::Variable(index) if !self.ranges[index as usize].is_bounded())
    }

    /// Records that two forms are the same polynomial, so that the relaxation gains from both.
    fn tie(&mut self, one: Affine, other: Affine) {
        let (terms, constant) = (one - other).into_parts();
        let identity = Affine::new(terms.into_iter().filter(|term| !term.1.is_zero()).collect(), constant);
        if !identity.is_linear() && !self.identities.contains(&identity) {
            self.identities.push(identity);
        }
    }

    /// Splits `body` into the terms whose operand `picks`, and the rest.
    fn separate(body: Affine, mut picks: impl FnMut(Operand) -> bool) -> (Affine, Affine) {
        let (terms, constant) = body.into_parts();
        let (picked, rest) = terms.into_iter().partition(|term| !term.1.is_zero() && picks(term.0));
        (Affine::new(picked, Rational::ZERO), Affine::new(rest, constant))
    }

    fn expand(&self, sum: &Affine) -> Option<Polynomial> {
        Polynomial::expand(&self.model.graph, sum, BUDGET)
    }

    /// `operand` as a sum of variables, if it is one.
    fn as_linear(&self, operand: Operand) -> Option<Affine> {
        match self.model.graph.node(operand) {
            None => Some(operand.into()),
            Some(Node::Sum(sum)) if sum.is_linear() => Some(sum.clone()),
            Some(_) => None,
        }
    }
}

fn propagated_ranges(model: &Model) -> Vec<Interval> {
    let problem = Arc::new(Problem::new(model));
    let facts: Vec<_> = Fact::stated(&problem).map(Arc::new).collect();
    let Ok(mut domain) = Domain::new(problem.clone()) else { return vec![Interval::ZERO; problem.variables] };
    // The search finds an empty domain again by itself.
    let _ = Propagator::new(&problem, &facts).contract_all(&mut domain);
    domain.bounds()[..problem.variables].to_vec()
}
