//! What was proved of an LP, with the numbers that prove it, and how that is told to the user.

use super::conflict;
use crate::search::conclusion::coordinates;
use crate::search::gap::Gap;
use crate::search::{Outcome, Status};
use crate::trusted::model::{Model, Problem, Sense};
use crate::trusted::number::Rational;
use crate::trusted::rules::exact::{primitive, reduced_costs};
use crate::trusted::rules::{CertifiedBound, Domain, ExactRelaxation, ProvedPoint, UnboundednessProof};

/// All in the minimized sense. Multipliers and rays have one entry for each of the problem's own rows,
/// and need nothing but those rows and the stated bounds.
pub enum Evidence {
    Bounds {
        point: Option<ProvedPoint>,
        /// What `multipliers` prove.
        bound: CertifiedBound,
        multipliers: Vec<Rational>,
    },
    Infeasible {
        /// Zero if the ends of a bound or a row cross.
        ray: Vec<Rational>,
        /// Whether a limit stopped the reduction of its conflict.
        is_cut_short: bool,
    },
    Unbounded(UnboundednessProof),
}

impl Evidence {
    /// Keeps whatever can be proved of `point` and `multipliers`.
    pub fn of_bounds(domain: &Domain, point: Option<Vec<Rational>>, multipliers: Option<Vec<Rational>>) -> Self {
        let problem = domain.problem();
        let multipliers = multipliers.unwrap_or_else(|| vec![Rational::ZERO; problem.rows.len()]);
        let bound = ExactRelaxation::stated(domain).bound_by_multipliers(&multipliers);
        Self::Bounds { point: point.and_then(|point| ProvedPoint::of_linear(problem, point)), bound, multipliers }
    }

    pub fn of_ray(domain: &Domain, ray: Vec<Rational>, is_cut_short: bool) -> Self {
        if ExactRelaxation::stated(domain).bound_by_ray(&ray).value() == f64::INFINITY {
            Self::Infeasible { ray, is_cut_short }
        } else {
            Self::of_bounds(domain, None, None)
        }
    }

    /// For a problem that has no domain.
    pub fn of_crossed_range(problem: &Problem) -> Self {
        Self::Infeasible { ray: vec![Rational::ZERO; problem.rows.len()], is_cut_short: false }
    }

    pub fn of_direction(domain: &Domain, point: Vec<Rational>, direction: Vec<Rational>) -> Self {
        let proof = UnboundednessProof::new(domain.problem(), point, primitive(&direction));
        proof.map_or_else(|| Self::of_bounds(domain, None, None), Self::Unbounded)
    }

    pub fn into_outcome(self, model: &Model, problem: &Problem, gap: Gap) -> Outcome {
        let minimized = match self {
            Self::Bounds { point, bound, multipliers } => {
                let mut outcome = with_point(model, point.as_ref(), Status::Limit);
                outcome.lower = bound.value();
                outcome.exact =
                    bound.to_exact().filter(|bound| Some(bound) == point.as_ref().and_then(|p| p.exact_objective()));
                if outcome.exact.is_some() {
                    let reduced = reduced_costs(&problem.exact, &problem.exact.costs, &multipliers);
                    outcome.reduced_costs = Some(by_variable(model, reduced.first(problem.variables).to_rationals()));
                    outcome.duals =
                        Some(model.constraints.iter().map(|row| row.name.clone()).zip(multipliers).collect());
                }
                if outcome.exact.is_some() || (!gap.is_zero() && gap.is_closed(outcome.lower, outcome.upper)) {
                    outcome.status = Status::Optimal;
                }
                outcome
            }
            Self::Infeasible { ray, is_cut_short } => Outcome {
                conflict: Some(conflict::named(model, &problem.exact, &ray)),
                notes: Vec::from_iter(is_cut_short.then(|| "a limit came before the conflict was irreducible".into())),
                ..Outcome::new(Status::Infeasible)
            },
            Self::Unbounded(proof) => Outcome {
                ray: Some(by_variable(model, proof.direction().to_vec())),
                ..with_point(model, Some(proof.point()), Status::Unbounded)
            },
        };
        if model.sense == Sense::Maximize { negated(minimized) } else { minimized }
    }
}

fn with_point(model: &Model, point: Option<&ProvedPoint>, status: Status) -> Outcome {
    Outcome {
        upper: point.map_or(f64::INFINITY, |point| point.objective().hi()),
        solution: point.map(|point| coordinates(model, point)),
        ..Outcome::new(status)
    }
}

fn by_variable(model: &Model, values: Vec<Rational>) -> Vec<(String, Rational)> {
    model.variables.iter().map(|variable| variable.name.clone()).zip(values).collect()
}

/// The outcome for the opposite objective and the opposite sense.
fn negated(mut outcome: Outcome) -> Outcome {
    let rates = outcome.duals.iter_mut().chain(&mut outcome.reduced_costs).flatten().map(|entry| &mut entry.1);
    rates.chain(&mut outcome.exact).for_each(|value| *value = -std::mem::take(value));
    Outcome { lower: 0.0 - outcome.upper, upper: 0.0 - outcome.lower, ..outcome }
}
