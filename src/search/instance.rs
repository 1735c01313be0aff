//! The problem that is searched, and the way from its points back to the model as stated.

use std::sync::Arc;

use super::Options;
use crate::certify::ProvedPoint;
use crate::model::{Model, Problem};
use crate::number::Rational;
use crate::reformulate::reformulate;
use crate::run::Stop;

pub struct Instance<'a> {
    /// The model on which points are proved.
    pub model: &'a Model,
    /// The problem that is searched. It has the model's optimum, negated if that is a maximum.
    pub problem: Arc<Problem>,
    /// The same variables and feasible points, without the reformulation's redundant rows: for finding points.
    pub plain: Arc<Problem>,
}

impl<'a> Instance<'a> {
    pub fn new(model: &'a Model, options: &Options, stop: &Stop) -> Self {
        let plain = Arc::new(Problem::new(model));
        let restated = (options.presolve && !plain.is_linear()).then(|| reformulate(model, stop));
        Self { model, problem: restated.map_or_else(|| plain.clone(), |model| Arc::new(Problem::new(&model))), plain }
    }

    /// Proves the model's point for an exact point of a linear problem.
    pub fn prove_exact(&self, point: Vec<Rational>) -> Option<ProvedPoint> {
        ProvedPoint::of_linear(&self.problem, point)
    }
}

impl Instance<'_> {
    /// The name of a variable of the searched problem.
    pub fn variable_name(&self, column: usize) -> &str {
        &self.model.variables[column].name
    }

    /// The name of a constraint of the plain problem.
    pub fn constraint_name(&self, row: usize) -> &str {
        &self.model.constraints[row].name
    }
}
