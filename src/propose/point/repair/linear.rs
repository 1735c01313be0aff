//! Repairs a candidate of a linear problem to an exactly feasible point.

use std::sync::Arc;

use crate::propose::context::{NodeView, Repair};
use crate::propose::oracle::exact::{self, Verdict};
use crate::propose::oracle::{Basis, Claim, Effort, Nudges, Relaxation};
use crate::trusted::model::{Problem, Range};
use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::proof::Fact;
use crate::trusted::rules::{CertifiedBound, Domain, ExactRelaxation, ProvedPoint};
use crate::trusted::run::{Stop, profile};

pub struct LinearRepair {
    stop: Stop,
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

fn middle(domain: &Domain) -> Vec<f64> {
    domain.bounds().iter().map(|range| range.mid()).collect()
}

fn prove_and_offer(node: &NodeView, point: Vec<Rational>) {
    if let Some(proved) = node.instance.prove_exact(point) {
        node.incumbent.offer(proved);
    }
}

impl Repair for LinearRepair {
    /// Rounds the integers of `candidate`, and offers the best point that has them.
    fn offer(&mut self, node: &NodeView, _: &Domain, lp: &Relaxation, candidate: &[f64]) {
        let is_promising = node.problem().objective.activity(candidate) <= node.objective_limit();
        if !is_promising {
            return;
        }
        let _step = profile::step("repair point");
        if node.integers.len() == node.problem().variables {
            if let Some(point) = candidate.iter().map(|value| exact(value.round())).collect() {
                prove_and_offer(node, point);
            }
        } else if let Some(basis) = self.guess_basis(node, lp, candidate) {
            self.settle_assignment(node, candidate, Some(&basis));
        }
    }

    fn offer_middle(&mut self, node: &NodeView, domain: &Domain) {
        self.settle_assignment(node, &middle(domain), None);
    }

    fn offer_start(&mut self, node: &NodeView, _: &Domain, start: &[f64]) {
        let stated = node.instance.stated();
        if let Verdict::Optimal { point, .. } | Verdict::Unbounded { point, .. } =
            self.solve_assignment(node, stated, start, None)
            && let Some(proved) = ProvedPoint::of_linear(stated, point)
        {
            node.incumbent.offer(proved);
        }
    }

    fn bound_of_assignment(&mut self, node: &NodeView, domain: &Domain, lp: &Relaxation) -> CertifiedBound {
        let middle = middle(domain);
        let basis = self.guess_basis(node, lp, &middle);
        self.settle_assignment(node, &middle, basis.as_ref());
        let (Some(own), Some((_, verdict))) = (&self.lp, &self.last) else { return CertifiedBound::NONE };
        verdict.bound_on(&ExactRelaxation::new(own.facts(), domain))
    }
}

impl LinearRepair {
    pub fn new(stop: Stop) -> Self {
        Self { stop, lp: None, last: None }
    }

    /// Solves exactly with the integers of `candidate`, unless that was just done, and offers the result.
    fn settle_assignment(&mut self, node: &NodeView, candidate: &[f64], start: Option<&Basis>) {
        let integers: Vec<f64> = integers_of(node.problem(), candidate).map(|(_, value)| value).collect();
        if self.last.as_ref().is_some_and(|(last, _)| *last == integers) {
            return;
        }
        let verdict = self.solve_assignment(node, node.problem(), candidate, start);
        if let Verdict::Optimal { point, .. } | Verdict::Unbounded { point, .. } = &verdict {
            prove_and_offer(node, point.clone());
        }
        self.last = Some((integers, verdict));
    }

    /// The oracle's basis with the integers of `candidate` fixed, unless it sees no better point there.
    fn guess_basis(&mut self, node: &NodeView, node_lp: &Relaxation, candidate: &[f64]) -> Option<Basis> {
        let problem = node.problem();
        let mut bounds: Vec<Interval> = problem.columns.iter().map(|column| column.bounds).collect();
        for (column, value) in integers_of(problem, candidate) {
            bounds[column] = Interval::point(value);
        }
        let lp = self.lp.get_or_insert_with(|| {
            let mut lp = Relaxation::new(node.oracle.make_warm());
            lp.load(Nudges::new(problem).costs(), &bounds, Fact::stated(problem).map(Arc::new).collect());
            if let Some(mut basis) = node_lp.basis() {
                basis.rows.truncate(problem.rows.len());
                lp.oracle().set_basis(&basis);
            }
            lp
        });
        let effort = Effort { tolerance: 1e-9, objective_bound: node.objective_limit(), ..Effort::default() };
        let answer = lp.solve(&bounds, effort, &self.stop);
        let is_hopeless = answer.claim == Claim::Infeasible || answer.objective > effort.objective_bound;
        (!is_hopeless).then(|| lp.basis().unwrap_or_default())
    }

    fn solve_assignment(
        &self,
        node: &NodeView,
        problem: &Problem,
        candidate: &[f64],
        start: Option<&Basis>,
    ) -> Verdict {
        let mut lp = problem.exact.clone();
        for (column, value) in integers_of(problem, candidate) {
            lp.bounds[column] = Range::point(exact(value).unwrap_or_default());
        }
        exact::solve(&lp, start.filter(|basis| !basis.columns.is_empty()), node.oracle, &self.stop)
    }
}
