//! What was proved of an LP, with the numbers that prove it, and how that is told to the user.

use super::conclusion::coordinates;
use super::{Gap, Outcome, conflict};
use crate::trusted::model::{Model, Problem, Sense};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::exact::{least_violation, primitive, reduced_costs};
use crate::trusted::rules::{
    CertifiedBound, Domain, ExactRelaxation, InfeasibilityProof, ProvedPoint, UnboundednessProof,
};
use crate::trusted::run::{Status, Stop};

/// All in the minimized sense. Multipliers and rays have one entry for each of the problem's own rows,
/// and need nothing but those rows and the stated bounds.
pub struct Evidence(Kind);

enum Kind {
    Bounds {
        point: Option<ProvedPoint>,
        /// What `multipliers` prove.
        bound: CertifiedBound,
        multipliers: Vec<Rational>,
    },
    Infeasible {
        /// Zero if the ends of a bound or a row cross.
        ray: Vec<Rational>,
        /// Whether its conflict is proved irreducible, if that was asked.
        irreducible: Option<bool>,
    },
    Unbounded(UnboundednessProof),
}

impl Evidence {
    /// Keeps whatever can be proved of `point` and `multipliers`.
    pub fn of_bounds(domain: &Domain, point: Option<Vec<Rational>>, multipliers: Option<Vec<Rational>>) -> Self {
        let problem = domain.problem();
        let multipliers = multipliers.unwrap_or_else(|| vec![Rational::ZERO; problem.rows.len()]);
        let bound = ExactRelaxation::stated(domain).bound_by_multipliers(&multipliers);
        Self(Kind::Bounds { point: point.and_then(|point| ProvedPoint::of_linear(problem, point)), bound, multipliers })
    }

    pub fn of_ray(domain: &Domain, ray: Vec<Rational>) -> Self {
        if ExactRelaxation::stated(domain).bound_by_ray(&ray).value() == f64::INFINITY {
            Self(Kind::Infeasible { ray, irreducible: None })
        } else {
            Self::of_bounds(domain, None, None)
        }
    }

    /// For a problem that has no domain, as `proof` from [`Domain::new`] shows.
    pub fn of_crossed_range(problem: &Problem, _proof: InfeasibilityProof) -> Self {
        Self(Kind::Infeasible { ray: vec![Rational::ZERO; problem.rows.len()], irreducible: None })
    }

    pub fn of_direction(domain: &Domain, point: Vec<Rational>, direction: Vec<Rational>) -> Self {
        let proof = UnboundednessProof::new(domain.problem(), point, primitive(&direction));
        proof.map_or_else(|| Self::of_bounds(domain, None, None), |proof| Self(Kind::Unbounded(proof)))
    }

    /// Tries to prove that the conflict, if there is one, is irreducible.
    pub fn judge_conflict(&mut self, problem: &Problem, stop: &Stop) {
        if let Kind::Infeasible { ray, irreducible } = &mut self.0 {
            *irreducible = Some(conflict::is_irreducible(&problem.exact, ray, stop));
        }
    }

    pub fn into_outcome(self, model: &Model, problem: &Problem, gap: Gap) -> Outcome {
        let minimized = match self.0 {
            Kind::Bounds { point, bound, multipliers } => {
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
            Kind::Infeasible { ray, irreducible } => {
                let mut conflict = conflict::named(model, &problem.exact, &ray);
                conflict.iter_mut().for_each(|member| member.is_needed = irreducible == Some(true));
                let least_violation = least_violation(&problem.exact, &ray).map(|least| least.enclose().lo());
                Outcome { conflict: Some(conflict), irreducible, least_violation, ..Outcome::new(Status::Infeasible) }
            }
            Kind::Unbounded(proof) => Outcome {
                ray: Some(by_variable(model, proof.direction().to_vec())),
                ..with_point(model, Some(proof.point()), Status::Unbounded)
            },
        };
        if model.sense == Sense::Maximize { negated(minimized) } else { minimized }
    }
}

impl Outcome {
    /// The outcome of a linear `model` whose relaxation may fall without end along `direction`, given `self`: the
    /// outcome of a search for any feasible point. That search's bounds say nothing of the model's objective.
    pub fn along(self, direction: Vec<Rational>, model: &Model, domain: &Domain, gap: Gap) -> Self {
        let point = self.solution.and_then(|point| point.into_iter().map(|coordinate| coordinate.exact).collect());
        let outcome = match point {
            Some(point) => Evidence::of_direction(domain, point, direction).into_outcome(model, domain.problem(), gap),
            None => Self { notes: self.notes, ..Self::new(self.status) },
        };
        Self { nodes: self.nodes, stats: self.stats, ..outcome }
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
