//! Repairs a candidate of a linear problem to an exactly feasible point.

use crate::exact::{self, Verdict};
use crate::model::Range;
use crate::number::exact;
use crate::run::profile;
use crate::search::worker::Worker;

impl Worker<'_> {
    /// Rounds the integers of `candidate`, solves exactly for the best values of the other variables,
    /// and offers the result. Returns whether it became the incumbent.
    pub(in crate::search) fn complete_linear_point(&self, candidate: &[f64]) -> bool {
        let _step = profile::step("repair point");
        let (shared, problem) = (self.shared, self.domain.problem());
        let integers = self.integer.columns.iter().map(|&column| exact(candidate[column].round()));
        let Some(integers) = integers.collect::<Option<Vec<_>>>() else { return false };
        let point = if integers.len() == problem.variables {
            integers
        } else {
            let mut lp = problem.exact.clone();
            for (&column, value) in self.integer.columns.iter().zip(integers) {
                lp.bounds[column] = Range::point(value);
            }
            match exact::solve(&lp, None, &shared.options.oracle, &shared.stop) {
                Verdict::Optimal { point, .. } | Verdict::Unbounded { point, .. } => point,
                _ => return false,
            }
        };
        shared.instance.prove_exact(point).is_some_and(|point| shared.incumbent.offer(point))
    }
}
