//! Repairs a candidate of a linear problem to an exactly feasible point.

use crate::certify::ProvedPoint;
use crate::exact::{self, Verdict};
use crate::model::{Problem, Range};
use crate::number::{Rational, exact};
use crate::run::profile;
use crate::search::worker::Worker;

impl Worker<'_> {
    /// Offers the completion of a point of the searched problem. Returns whether it became the incumbent.
    pub(in crate::search) fn complete_linear_point(&self, candidate: &[f64]) -> bool {
        let (instance, incumbent) = (&self.shared.instance, &self.shared.incumbent);
        let point = self.completion(&instance.problem, candidate);
        point.and_then(|point| instance.prove_exact(point)).is_some_and(|point| incumbent.offer(point))
    }

    /// The same for a point of the model as stated.
    pub(super) fn complete_stated_point(&self, candidate: &[f64]) -> bool {
        let (stated, incumbent) = (&self.shared.instance.stated, &self.shared.incumbent);
        let point = self.completion(stated, candidate);
        point.and_then(|point| ProvedPoint::of_linear(stated, point)).is_some_and(|point| incumbent.offer(point))
    }

    /// Rounds the integers of `candidate`, and solves exactly for the best values of the other variables.
    fn completion(&self, problem: &Problem, candidate: &[f64]) -> Option<Vec<Rational>> {
        let _step = profile::step("repair point");
        let columns = (0..problem.variables).filter(|column| problem.columns[*column].integer);
        let integers: Vec<_> =
            columns.map(|column| Some((column, exact(candidate[column].round())?))).collect::<Option<_>>()?;
        if integers.len() == problem.variables {
            return Some(integers.into_iter().map(|(_, value)| value).collect());
        }
        let mut lp = problem.exact.clone();
        integers.into_iter().for_each(|(column, value)| lp.bounds[column] = Range::point(value));
        match exact::solve(&lp, None, &self.shared.options.oracle, &self.shared.stop) {
            Verdict::Optimal { point, .. } | Verdict::Unbounded { point, .. } => Some(point),
            _ => None,
        }
    }
}
