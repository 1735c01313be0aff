//! Repairs a candidate of a linear problem to an exactly feasible point.

use std::sync::Arc;

use crate::propose::oracle::exact::{self, Verdict};
use crate::propose::oracle::{Basis, Claim, Effort, Relaxation};
use crate::search::worker::Worker;
use crate::trusted::model::{Problem, Range};
use crate::trusted::number::{Interval, exact};
use crate::trusted::proof::Fact;
use crate::trusted::rules::{CertifiedBound, ExactRelaxation, ProvedPoint};
use crate::trusted::run::profile;

#[derive(Default)]
pub struct LinearPrimal {
    /// The problem's own rows, to find the best continuous values for given integers.
    lp: Option<Relaxation>,
    /// The last integers that were completed exactly, and the verdict.
    last: Option<(Vec<f64>, Verdict)>,
}

fn integers_of<'a>(problem: &'a Problem, point: &'a [f64]) -> impl Iterator<Item = (usize, f64)> + 'a {
    (0..problem.variables)
        .filter(|column| problem.columns[*column].integer)
        .map(|column| (column, point[column].round()))
}

impl Worker<'_> {
    /// Rounds the integers of `candidate`, and offers the best point that has them if that looks good enough.
    pub(super) fn complete_linear_point(&mut self, candidate: &[f64]) {
        let _step = profile::step("repair point");
        if self.integer.columns.len() == self.domain.problem().variables {
            let point = candidate.iter().map(|value| exact(value.round())).collect::<Option<_>>();
            point
                .and_then(|point| self.shared.instance.prove_exact(point))
                .map(|point| self.shared.incumbent.offer(point));
        } else if let Some(basis) = self.guess_basis(candidate) {
            self.settle_assignment(candidate, Some(&basis));
        }
    }

    /// The same for a point of the model as stated, however good it looks.
    pub(super) fn complete_stated_point(&self, candidate: &[f64]) {
        let (stated, incumbent) = (&self.shared.instance.stated, &self.shared.incumbent);
        if let Verdict::Optimal { point, .. } | Verdict::Unbounded { point, .. } =
            self.solve_assignment(stated, candidate, None)
        {
            ProvedPoint::of_linear(stated, point).map(|point| incumbent.offer(point));
        }
    }

    /// A bound on a node whose integers are all fixed, from the exact multipliers of the problem's own rows.
    /// Those are short numbers, as the multipliers of cuts are not.
    pub(in crate::search) fn bound_of_assignment(&mut self) -> CertifiedBound {
        let middle: Vec<f64> = self.domain.bounds().iter().map(|range| range.mid()).collect();
        let basis = self.guess_basis(&middle);
        self.settle_assignment(&middle, basis.as_ref());
        let LinearPrimal { lp: Some(lp), last: Some((_, verdict)) } = &self.primal.linear else {
            return CertifiedBound::NONE;
        };
        ExactRelaxation::new(lp.facts(), &self.domain).bound_by(verdict)
    }

    /// Solves exactly with the integers of `candidate`, unless that was just done, and offers the result.
    pub(super) fn settle_assignment(&mut self, candidate: &[f64], start: Option<&Basis>) {
        let (instance, incumbent) = (&self.shared.instance, &self.shared.incumbent);
        let integers: Vec<f64> = integers_of(&instance.problem, candidate).map(|(_, value)| value).collect();
        if self.primal.linear.last.as_ref().is_none_or(|last| last.0 != integers) {
            let verdict = self.solve_assignment(&instance.problem, candidate, start);
            if let Verdict::Optimal { point, .. } | Verdict::Unbounded { point, .. } = &verdict {
                instance.prove_exact(point.clone()).map(|point| incumbent.offer(point));
            }
            self.primal.linear.last = Some((integers, verdict));
        }
    }

    /// The oracle's basis with the integers of `candidate` fixed, unless it sees no better point there.
    fn guess_basis(&mut self, candidate: &[f64]) -> Option<Basis> {
        let (shared, effort) = (self.shared, Effort { tolerance: 1e-9, ..self.node_effort() });
        let problem = &shared.instance.problem;
        let mut bounds: Vec<Interval> = problem.columns.iter().map(|column| column.bounds).collect();
        integers_of(problem, candidate).for_each(|(column, value)| bounds[column] = Interval::point(value));
        let lp = self.primal.linear.lp.get_or_insert_with(|| {
            let (mut lp, mut costs) = (Relaxation::new(shared.options.oracle.make_warm()), vec![0.0; bounds.len()]);
            problem.objective.entries.iter().for_each(|&(column, cost)| costs[column] = cost);
            lp.load(&costs, &bounds, Fact::stated(problem).map(Arc::new).collect());
            if let Some(mut basis) = self.lp.oracle().basis() {
                basis.rows.truncate(problem.rows.len());
                lp.oracle().set_basis(&basis);
            }
            lp
        });
        let answer = lp.solve(&bounds, effort, &shared.stop);
        let is_hopeless = answer.claim == Claim::Infeasible || answer.objective > effort.objective_bound;
        (!is_hopeless).then(|| lp.oracle().basis().unwrap_or_default())
    }

    fn solve_assignment(&self, problem: &Problem, candidate: &[f64], start: Option<&Basis>) -> Verdict {
        let mut lp = problem.exact.clone();
        for (column, value) in integers_of(problem, candidate) {
            lp.bounds[column] = Range::point(exact(value).unwrap_or_default());
        }
        let start = start.filter(|basis| !basis.columns.is_empty());
        exact::solve(&lp, start, &self.shared.options.oracle, &self.shared.stop)
    }
}
