//! The problem that is searched, and the way from its points back to the model as stated.

use std::sync::Arc;

use super::Options;
use crate::propose::presolve;
use crate::propose::presolve::reformulate::reformulate;
use crate::trusted::model::{Model, Problem, Range};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::proof::Writer;
use crate::trusted::rules::reduction::{Infeasible, Keeps, Reduced};
use crate::trusted::rules::{Contraction, Domain, ProvedPoint};
use crate::trusted::run::Stop;

#[derive(Clone)]
pub struct Instance<'a> {
    /// The model on which points are proved, and its problem.
    pub model: &'a Model,
    pub stated: Arc<Problem>,
    /// The problem that is searched. It has the model's optimum, negated if that is a maximum, unless
    /// that exceeds `cutoff`.
    pub problem: Arc<Problem>,
    /// The same variables and feasible points, without the reformulation's redundant rows: for finding points.
    pub plain: Arc<Problem>,
    pub cutoff: f64,
    /// The certificate, if what is proved of `problem` goes into one. No presolve may then reduce it.
    pub writer: Option<Arc<Writer>>,
    /// From the stated model to that of the plain problem.
    reductions: Vec<Arc<Reduced>>,
}

impl<'a> Instance<'a> {
    pub fn new(
        model: &'a Model,
        options: &Options,
        writer: Option<Arc<Writer>>,
        stop: &Stop,
    ) -> Result<Self, Infeasible> {
        let stated = Arc::new(Problem::new(model));
        let (problem, plain) = (stated.clone(), stated.clone());
        let mut instance =
            Self { model, stated, problem, plain, cutoff: f64::INFINITY, writer, reductions: Vec::new() };
        if options.presolve && instance.writer.is_none() && model.variables.iter().any(|variable| variable.integer) {
            // Points of a nonlinear model are found and proved as such, so its problem must stay nonlinear.
            let reduced = instance.after(presolve::reduce(model, stop)?, f64::INFINITY);
            instance = if reduced.plain.is_linear() == model.is_linear() { reduced } else { instance };
        }
        Ok(instance.reformulated(options, stop))
    }

    /// The instance that has every feasible point of the model.
    pub fn unreduced(&self, options: &Options, stop: &Stop) -> Self {
        if self.reductions.is_empty() {
            return self.clone();
        }
        let (problem, plain) = (self.stated.clone(), self.stated.clone());
        Self { problem, plain, cutoff: f64::INFINITY, reductions: Vec::new(), ..self.clone() }
            .reformulated(options, stop)
    }

    fn reformulated(mut self, options: &Options, stop: &Stop) -> Self {
        let restated = (options.presolve && !self.plain.is_linear()).then(|| reformulate(self.searched(), stop));
        if let Some(restated) = &restated {
            self.problem = Arc::new(Problem::new(restated.model()));
        }
        if let Some(writer) = &self.writer {
            let (searched, implied) =
                restated.as_ref().map_or((self.model, &[][..]), |restated| (restated.model(), restated.implied()));
            writer.describe(self.model, searched, &self.problem, implied);
        }
        self
    }

    /// The searched problem's own bounds. What is proved on them goes into the certificate.
    pub fn domain(&self) -> Contraction<Domain> {
        Ok(Domain::new(self.problem.clone())?.recorded_to(self.writer.clone()))
    }

    /// The instance of a reduction of the searched model. It has the model's optimum only if `reduced`
    /// has, wherever that is at most `cutoff`.
    pub fn after(&self, reduced: Reduced, cutoff: f64) -> Self {
        let plain = Arc::new(Problem::new(reduced.model()));
        let reductions = self.reductions.iter().cloned().chain([Arc::new(reduced)]).collect();
        let (model, stated, cutoff) = (self.model, self.stated.clone(), cutoff.min(self.cutoff));
        Self { model, stated, problem: plain.clone(), plain, cutoff, writer: None, reductions }
    }

    /// The searched model within `bounds`, as far as those fix a variable or bound an integer.
    pub fn model_within(&self, bounds: &[Interval]) -> Model {
        let mut model = self.searched().clone();
        for (variable, range) in model.variables.iter_mut().zip(bounds) {
            if variable.integer || range.is_point() {
                variable.bounds = variable.bounds.intersect(&Range::of(*range));
            }
        }
        model
    }

    /// The model of the plain problem.
    pub fn searched(&self) -> &Model {
        self.reductions.last().map_or(self.model, |reduced| reduced.model())
    }

    /// For each variable, its index before the last presolve.
    pub fn origins(&self) -> &[usize] {
        self.reductions.last().map_or(&[], |reduced| reduced.kept())
    }

    /// Whether presolve may have dropped feasible points.
    pub fn drops_points(&self) -> bool {
        self.reductions.iter().any(|reduced| reduced.keeps() == Keeps::SomeOptimum)
    }

    /// The coordinates of a point of the model that are variables of the searched problem.
    pub fn project<T: Clone>(&self, point: &[T]) -> Vec<T> {
        self.reductions.iter().fold(point.to_vec(), |point, reduced| reduced.project(&point))
    }

    /// About the model's point for the variables of the searched problem.
    pub fn restore_estimate(&self, point: &[f64]) -> Vec<f64> {
        self.reductions.iter().rev().fold(point.to_vec(), |point, reduced| reduced.restore_estimate(&point))
    }

    /// Proves the model's point for an exact point of a linear problem.
    pub fn prove_exact(&self, point: Vec<Rational>) -> Option<ProvedPoint> {
        let restored = self.reductions.iter().rev().fold(point, |point, reduced| reduced.restore(&point));
        ProvedPoint::of_linear(&self.stated, restored)
    }

    /// The name of a variable of the searched problem.
    pub fn variable_name(&self, column: usize) -> &str {
        &self.searched().variables[column].name
    }

    /// The name of a constraint of the plain problem.
    pub fn constraint_name(&self, row: usize) -> &str {
        &self.searched().constraints[row].name
    }
}
