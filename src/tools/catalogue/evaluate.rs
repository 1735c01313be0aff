//! From multipliers to a bound, by the cheapest argument that makes it finite.

use std::sync::Arc;

use super::{Support, proved_box};
use crate::propose::oracle::exact::{self, Verdict};
use crate::propose::oracle::{Basis, Claim, Effort, Relaxation};
use crate::tools::linear::Limits;
use crate::trusted::model::Problem;
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::proof::Fact;
use crate::trusted::rules::exact::is_unbounded;
use crate::trusted::rules::{Combination, Domain, ExactRelaxation, lower_bound};
use crate::trusted::run::Stop;

/// The objective of the problem is at least `least` at every feasible point.
pub struct Found {
    pub least: f64,
    pub support: Support,
    pub columns: Vec<usize>,
    pub multipliers: Vec<Rational>,
    pub stopped: bool,
}

impl Found {
    fn new(least: f64, support: Support, multipliers: Vec<Rational>) -> Self {
        let support = if least == f64::NEG_INFINITY { Support::NoFiniteBound } else { support };
        Self { least, support, columns: Vec::new(), multipliers, stopped: false }
    }
}

/// Asks the oracle if no multipliers are `given`. Those of the oracle may always be repaired.
pub fn least_objective(problem: Problem, given: Option<Vec<Rational>>, repair: bool, limits: &Limits) -> Found {
    let stop = limits.stop();
    let facts: Vec<_> = Fact::stated(&problem).map(Arc::new).collect();
    let Ok(domain) = Domain::new(Arc::new(problem)) else {
        return Found::new(f64::INFINITY, Support::Infeasible, Vec::new());
    };
    let repair = repair || given.is_none();
    let (mut multipliers, claim, basis) = match given {
        Some(given) => (given, Claim::Optimal, None),
        None => ask_oracle(&facts, &domain, limits, &stop),
    };
    for (multiplier, row) in multipliers.iter_mut().zip(&domain.problem().exact.rows) {
        let side = if multiplier.is_positive() { &row.sides.lower } else { &row.sides.upper };
        if side.is_none() {
            *multiplier = Rational::ZERO;
        }
    }

    let doubles: Vec<f64> = multipliers.iter().map(Rational::to_double).collect();
    let mut least = lower_bound(&facts, &domain, &doubles).value();
    if least == f64::NEG_INFINITY {
        // Rounding hides a reduced cost that is exactly zero.
        least = ExactRelaxation::new(&facts, &domain).bound_by_multipliers(&multipliers).value();
    }
    let is_boxed = domain.bounds().iter().all(|range| range.is_bounded());
    let mut found = Found::new(least, if is_boxed { Support::StatedBox } else { Support::FeasibleDual }, multipliers);
    if least.is_finite() && claim == Claim::Optimal {
        return found;
    }
    if repair {
        let combination = Combination::of_duals(&facts, &domain, &doubles);
        let columns = combination.unbounded_columns(domain.bounds()).filter(|_| !least.is_finite()).collect();
        found = solve_exactly(&facts, &domain, basis.as_ref(), limits, &stop).unwrap_or(Found { columns, ..found });
    } else {
        let (least, columns) = proved_box::least(&facts, domain, &doubles, &limits.oracle, &stop);
        found = Found { columns, ..Found::new(least, Support::ProvedBox, found.multipliers) };
    }
    Found { stopped: stop.is_due(), ..found }
}

fn ask_oracle(
    facts: &[Arc<Fact>],
    domain: &Domain,
    limits: &Limits,
    stop: &Stop,
) -> (Vec<Rational>, Claim, Option<Basis>) {
    let mut costs = vec![0.0; domain.bounds().len()];
    domain.problem().objective.entries.iter().for_each(|&(column, cost)| costs[column] = cost);
    let mut relaxation = Relaxation::new(limits.oracle.make());
    relaxation.load(&costs, domain.bounds(), facts.to_vec());
    let answer = relaxation.solve(domain.bounds(), Effort { tolerance: 1e-9, ..Effort::default() }, stop);
    let multipliers = answer.multipliers.iter().map(|value| exact(*value).unwrap_or_default()).collect();
    (multipliers, answer.claim, relaxation.oracle().basis())
}

/// `None` if it was stopped.
fn solve_exactly(
    facts: &[Arc<Fact>],
    domain: &Domain,
    start: Option<&Basis>,
    limits: &Limits,
    stop: &Stop,
) -> Option<Found> {
    let relaxation = ExactRelaxation::new(facts, domain);
    let verdict = exact::solve(relaxation.lp(), start, &limits.oracle, stop);
    match verdict {
        Verdict::Optimal { multipliers, .. } => {
            Some(Found::new(relaxation.bound_by_multipliers(&multipliers).value(), Support::ExactDual, multipliers))
        }
        Verdict::Infeasible { ray } => {
            // The ray proves +∞ or nothing, and nothing is reported as no finite bound.
            Some(Found::new(relaxation.bound_by_ray(&ray).value(), Support::Infeasible, Vec::new()))
        }
        Verdict::Unbounded { point, direction } if is_unbounded(relaxation.lp(), &point, &direction) => Some(Found {
            columns: (0..direction.len()).filter(|&column| !direction[column].is_zero()).collect(),
            ..Found::new(f64::NEG_INFINITY, Support::NoFiniteBound, Vec::new())
        }),
        Verdict::Unbounded { .. } | Verdict::Stopped => None,
    }
}
