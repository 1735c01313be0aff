//! Looks for a curve along which a nonlinear model is unbounded, at nodes that have no bound.

mod curves;
mod ray;

use fastrand::Rng;

use super::claim::simple_rational;
use super::{Heuristic, Suggestion};
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::trusted::model::{Problem, Row};
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::rules::{Divergence, Domain, Path};
use crate::trusted::run::profile;

/// How many curves one turn tries of each kind.
const CURVES: usize = 24;

pub struct Escape {
    random: Rng,
}

impl Escape {
    pub fn new(worker: usize) -> Self {
        Self { random: Rng::with_seed(worker as u64) }
    }
}

impl Proposer for Escape {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        node.bound == f64::NEG_INFINITY
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "look for a curve", pace: Pace::Backoff(Backoff::GENTLE) }
    }
}

impl Heuristic for Escape {
    fn search(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        _: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Option<Suggestion> {
        let _step = profile::step("look for a curve");
        let (model, problem, stop) = (node.instance.model(), node.instance.stated(), allowance.stop);
        let proves = |paths: Vec<Path>| {
            looks_endless(problem, &paths)
                && Divergence::new(model, problem, paths, stop)
                    .is_some_and(|proof| node.incumbent.offer_divergence(proof))
        };
        let (inner, best) = (point_of_node(node, domain), best_point(node));
        let base = best.as_ref().filter(|_| self.random.bool()).unwrap_or(&inner);
        let is_proved = ray::of_linear_rest(node, &inner, best.as_deref(), stop).any(proves)
            || ray::of_linear_rows(node, best.as_deref(), &mut self.random, stop).is_some_and(proves)
            || best.iter().flat_map(|best| curves::through(problem, best)).any(proves)
            || curves::toward_poles(model, problem, base, &mut self.random).take(CURVES).any(proves)
            || (0..CURVES).map(|_| curves::at_random(problem, base, &mut self.random)).any(proves);
        allowance.note(is_proved);
        Some(Suggestion::Offered)
    }
}

/// The point of the node's box that is nearest to zero, in the model's variables.
fn point_of_node(node: &NodeView, domain: &Domain) -> Vec<Rational> {
    let nearest: Vec<f64> = domain.bounds()[..node.problem().variables].iter().map(|range| range.clamp(0.0)).collect();
    let values = node.instance.restore_estimate(&nearest).into_iter().zip(&node.instance.stated().exact.bounds);
    values.map(|(value, bounds)| bounds.nearest(&simple(value))).collect()
}

fn best_point(node: &NodeView) -> Option<Vec<Rational>> {
    let best = node.incumbent.best()?;
    let values = best.exact().iter().zip(best.enclosure());
    Some(values.map(|(exact, range)| exact.clone().unwrap_or_else(|| simple(range.mid()))).collect())
}

fn simple(value: f64) -> Rational {
    simple_rational(value, 1e-9).or_else(|| exact(value)).unwrap_or_default()
}

/// Whether the objective falls between two far points of the curve, and the second seems feasible. An overflow may
/// hide either, and so passes.
fn looks_endless(problem: &Problem, paths: &[Path]) -> bool {
    let at = |s: f64| {
        let value = |path: &Path| path.base.to_double() + path.step.to_double() * s.powi(path.power.into());
        let mut point: Vec<f64> = paths.iter().map(value).collect();
        point.resize(problem.columns.len(), 0.0);
        problem.complete(&mut point);
        point
    };
    let far = paths.iter().map(|path| path.base.to_double().abs()).fold(1e4, f64::max).min(1e12);
    let (first, second) = (at(far), at(far * 1e3));
    let (before, after) = (problem.objective.activity(&first), problem.objective.activity(&second));
    let largest_term =
        |row: &Row| row.entries.iter().map(|&(column, weight)| (weight * second[column]).abs()).fold(1.0, f64::max);
    let is_broken = |row: &Row| row.violation(&second) > 1e-6 * largest_term(row);
    (after < before || !after.is_finite()) && !problem.rows[..problem.constraints].iter().any(is_broken)
}
