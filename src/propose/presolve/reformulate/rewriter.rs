//! What the rewrites share: the growing graph, the variables' ranges, and the identities found on the way.

use std::sync::Arc;

use crate::propose::context::Propagator;
use crate::trusted::model::{Affine, Model, Node, Operand, Polynomial, Problem};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;

/// The most terms that one expansion may make.
const BUDGET: usize = 200_000;

/// Which way the model pushes a body.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub small: bool,
    pub large: bool,
}

pub struct Rewriter {
    /// A copy of the model, whose graph grows.
    pub model: Model,
    /// For each variable, an interval that holds it at every feasible point. These only guide choices.
    pub ranges: Vec<Interval>,
    /// Polynomials that are identically zero. Each ties two forms of one body together.
    pub identities: Vec<Affine>,
}

impl Rewriter {
    pub fn new(model: &Model) -> Self {
        Self { ranges: propagated_ranges(model), model: model.clone(), identities: Vec::new() }
    }

    pub fn is_unbounded(&self, operand: Operand) -> bool {
        matches!(operand, Operand::Variable(index) if !self.ranges[index as usize].is_bounded())
    }

    /// Records that two forms are the same polynomial, so that the relaxation gains from both.
    pub fn tie(&mut self, one: Affine, other: Affine) {
        let (terms, constant) = (one - other).into_parts();
        let identity = Affine::new(terms.into_iter().filter(|term| !term.1.is_zero()).collect(), constant);
        if !identity.is_linear() && !self.identities.contains(&identity) {
            self.identities.push(identity);
        }
    }

    /// Splits `body` into the terms whose operand `picks`, and the rest.
    pub fn separate(body: Affine, mut picks: impl FnMut(Operand) -> bool) -> (Affine, Affine) {
        let (terms, constant) = body.into_parts();
        let (picked, rest) = terms.into_iter().partition(|term| !term.1.is_zero() && picks(term.0));
        (Affine::new(picked, Rational::ZERO), Affine::new(rest, constant))
    }

    pub fn expand(&self, sum: &Affine) -> Option<Polynomial> {
        Polynomial::expand(&self.model.graph, sum, BUDGET)
    }

    /// `operand` as a sum of variables, if it is one.
    pub fn as_linear(&self, operand: Operand) -> Option<Affine> {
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
