//! For a pure LP: a bound from multipliers in doubles, which spares the long exact ones where a gap is allowed.

use std::sync::Arc;

use crate::propose::oracle::exact::Approximation;
use crate::propose::oracle::{Claim, Effort, Nudges};
use crate::trusted::ledger::Gap;
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::proof::Fact;
use crate::trusted::rules::{Combination, Domain, ExactRelaxation};
use crate::trusted::run::{Stop, profile};

const NUDGES: usize = 5;

pub struct Shortcut<'a> {
    domain: &'a Domain,
    approximation: Approximation,
    gap: Gap,
    /// What the oracle's multipliers prove, once that has been tried.
    bound: Option<f64>,
}

impl<'a> Shortcut<'a> {
    pub fn new(domain: &'a Domain, approximation: Approximation, gap: Gap) -> Self {
        Self { domain, approximation, gap, bound: None }
    }

    /// Whether multipliers in doubles prove a bound close enough to a point with this objective.
    pub fn closes_gap(&mut self, objective: &Rational, stop: &Stop) -> bool {
        if self.gap.is_zero() {
            return false;
        }
        let upper = objective.enclose().hi();
        let bound = self.bound.unwrap_or_else(|| self.nudged_bound(upper - self.gap.sufficient_bound(upper), stop));
        self.bound = Some(bound);
        self.gap.is_closed(bound, upper)
    }

    fn nudged_bound(&mut self, allowed: f64, stop: &Stop) -> f64 {
        let _step = profile::step("rung: nudged costs");
        let (domain, Approximation { oracle, answer, .. }) = (self.domain, &mut self.approximation);
        let facts: Vec<_> = Fact::stated(domain.problem()).map(Arc::new).collect();
        let mut nudges = Nudges::new(domain.problem());
        nudges.limit_loss(allowed / 8.0, &answer.point, domain.bounds());
        // A few pivots should do. Many would cost more than the exact multipliers.
        let effort =
            Effort { tolerance: Nudges::TOLERANCE, iterations: 100 + facts.len() as u32 / 4, ..Effort::default() };
        for _ in 0..NUDGES {
            let combination = Combination::of_duals(&facts, domain, &answer.multipliers);
            if answer.claim != Claim::Optimal || !nudges.tilt(&combination, domain.bounds()) {
                break;
            }
            oracle.set_costs(nudges.costs());
            oracle.solve(effort, stop, answer);
        }
        ExactRelaxation::stated(domain).bound_by_multipliers(&self.multipliers()).value()
    }

    /// The oracle's last multipliers, without those that point at an infinite side.
    fn multipliers(&self) -> Vec<Rational> {
        let given = self.approximation.answer.multipliers.iter().chain(std::iter::repeat(&0.0));
        let pairs = self.domain.problem().exact.rows.iter().zip(given);
        let usable = pairs.map(|(row, &multiplier)| {
            let side = if multiplier > 0.0 { &row.sides.lower } else { &row.sides.upper };
            side.as_ref().and_then(|_| exact(multiplier)).unwrap_or_default()
        });
        usable.collect()
    }

    /// Whichever proves most of `other`, the oracle's multipliers and none at all.
    pub fn best_or(&self, other: Option<Vec<Rational>>) -> Vec<Rational> {
        let relaxation = ExactRelaxation::stated(self.domain);
        let none = vec![Rational::ZERO; relaxation.lp().rows.len()];
        let rated =
            [none, self.multipliers()].into_iter().chain(other).map(|y| (relaxation.bound_by_multipliers(&y), y));
        rated.max_by(|a, b| a.0.compare(&b.0)).map(|best| best.1).unwrap_or_default()
    }
}
