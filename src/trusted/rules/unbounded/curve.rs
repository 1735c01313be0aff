//! Proofs that the objective falls without end along a curve, or toward a pole.

use crate::trusted::model::{Model, Origin, Path, Problem, is_endless};
use crate::trusted::run::Stop;

/// The curve is feasible at each large enough integer `s`, and the minimized objective tends to −∞ along it.
#[derive(Clone, Debug)]
pub struct Divergence {
    paths: Vec<Path>,
    origin: Origin,
}

impl Divergence {
    /// `problem` is `Problem::new(model)`.
    pub fn new(model: &Model, problem: &Problem, paths: Vec<Path>, stop: &Stop) -> Option<Self> {
        is_endless(model, problem, &paths, stop).then(|| Self { paths, origin: problem.origin() })
    }

    /// One for each variable.
    pub fn paths(&self) -> &[Path] {
        &self.paths
    }

    /// The problem that it was proved for.
    pub fn origin(&self) -> Origin {
        self.origin
    }
}
