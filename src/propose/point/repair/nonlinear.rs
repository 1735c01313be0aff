//! Which candidates of a nonlinear problem are worth a proof.

use crate::propose::context::{NodeView, Repair};
use crate::propose::oracle::Relaxation;
use crate::propose::point::{LocalSolver, prove_point};
use crate::trusted::ledger::Instance;
use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;
use crate::trusted::run::Stop;

/// With more variables, a proof that keeps failing takes much of the time.
const FEW_VARIABLES: usize = 30;

pub struct NonlinearRepair {
    stop: Stop,
    local: LocalSolver,
}

impl NonlinearRepair {
    pub fn new(instance: &Instance, stop: Stop) -> Self {
        Self { stop, local: LocalSolver::new(instance.plain().clone()) }
    }
}

impl Repair for NonlinearRepair {
    fn offer(&mut self, node: &NodeView, domain: &Domain, _: &Relaxation, candidate: &[f64]) {
        prove_candidate(node, domain, &candidate[..node.problem().variables], &self.stop);
    }

    fn complete(&mut self, node: &NodeView, domain: &Domain, _: &Relaxation, candidate: &[f64]) -> f64 {
        let (candidate, before) = (&candidate[..node.problem().variables], self.local.ticks());
        if !prove_candidate(node, domain, candidate, &self.stop)
            && node.wants_heuristics
            && let Some(point) = self.local.minimize(candidate, &fixed_bounds(node, candidate, None), &self.stop)
        {
            prove_candidate(node, domain, &point, &self.stop);
        }
        self.local.ticks() - before
    }

    fn offer_middle(&mut self, node: &NodeView, domain: &Domain) {
        let middle: Vec<f64> = domain.bounds().iter().map(|range| range.mid()).collect();
        prove_candidate(node, domain, &middle, &self.stop);
    }

    /// Tries the guess as it is, and the local minimum to which it leads.
    fn offer_start(&mut self, node: &NodeView, domain: &Domain, start: &[f64]) {
        // The searched problem may have dropped the guess for another point that is as good.
        let (instance, stop) = (node.instance, &self.stop);
        if instance.drops_points()
            && let Some(point) = prove_point(instance.model(), instance.stated(), start, node.oracle, stop)
        {
            node.incumbent.offer(point);
        }
        let start = node.instance.project(&Vec::from_iter(start.iter().copied().map(Interval::point)));
        let start: Vec<f64> = start.into_iter().map(Interval::mid).collect();
        prove_candidate(node, domain, &start, &self.stop);
        if node.wants_heuristics
            && let Some(polished) = self.local.minimize(&start, &fixed_bounds(node, &start, None), &self.stop)
        {
            prove_candidate(node, domain, &polished, &self.stop);
        }
    }
}

/// Bounds that fix the integers at `start`. The other variables get those of `within`, or else the stated ones.
pub fn fixed_bounds(node: &NodeView, start: &[f64], within: Option<&Domain>) -> Vec<Interval> {
    let plain = node.instance.plain();
    let range = |column: usize| match within {
        _ if plain.columns[column].integer => Interval::point(start[column].round()),
        Some(domain) => domain.bounds()[column],
        None => plain.columns[column].bounds,
    };
    (0..start.len().min(plain.variables)).map(range).collect()
}

/// About the objective at `candidate`, if it looks feasible, and better by enough to matter to the gap.
pub fn promise(node: &NodeView, candidate: &[f64]) -> Option<f64> {
    let (problem, incumbent) = (node.instance.plain(), node.incumbent);
    let mut point = candidate.get(..problem.variables)?.to_vec();
    point.resize(problem.columns.len(), 0.0);
    problem.complete(&mut point);
    let largest_term =
        |row: &Row| row.entries.iter().map(|&(column, weight)| (weight * point[column]).abs()).fold(1.0, f64::max);
    let is_close = |row: &Row| row.violation(&point) <= 1e-6 * largest_term(row);
    let (value, upper) = (problem.objective.activity(&point) + problem.offset.mid(), incumbent.upper());
    let wanted = if upper.is_finite() { upper - 0.02 * (upper - incumbent.sufficient()) } else { upper };
    (value < wanted && problem.rows[..problem.constraints].iter().all(is_close)).then_some(value)
}

/// Offers a point near `candidate`, if that looks feasible and better. Returns whether it became the incumbent.
pub fn prove_candidate(node: &NodeView, domain: &Domain, candidate: &[f64], stop: &Stop) -> bool {
    // On a single point exact evaluation has the last word, whatever doubles make of it.
    let variables = &domain.bounds()[..node.problem().variables];
    let is_decisive = variables.iter().all(|range| range.hi() <= range.lo().next_up());
    let promised = promise(node, candidate);
    let is_stale = |objective: f64| variables.len() > FEW_VARIABLES && node.clues.is_tried_enough(objective);
    if !is_decisive && promised.is_none_or(is_stale) {
        return false;
    }
    let (instance, restored) = (node.instance, node.instance.restore_estimate(candidate));
    let proved = prove_point(instance.model(), instance.stated(), &restored, node.oracle, stop);
    if let (None, Some(objective), false) = (&proved, promised, stop.is_due()) {
        node.clues.note_near_miss(objective, restored);
    }
    proved.is_some_and(|point| node.incumbent.offer(point))
}
