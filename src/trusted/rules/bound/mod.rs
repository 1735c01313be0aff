//! Lower bounds on the objective that are proved.

mod exact;
mod integer;
mod recorded;
mod single;

use std::cmp::Ordering;
use std::sync::Arc;

pub use self::exact::ExactRelaxation;
pub use self::integer::ExactTree;
pub(in crate::trusted) use self::recorded::RecordedBound;
use super::domain::Receipt;
use super::{Combination, Contraction, Domain, InfeasibilityProof};
use crate::trusted::number::round::add_down;
use crate::trusted::number::{Rational, exact};
use crate::trusted::proof::{Fact, Rule};
use crate::trusted::run::profile;

/// Every feasible point of the branch that it was proved for has an objective at least this large.
///
/// A domain may have dropped points past its cutoff, so a bound never exceeds that cutoff. It is +∞
/// only if the branch has no feasible point.
#[derive(Clone, Debug, PartialEq)]
pub struct CertifiedBound {
    value: f64,
    /// The bound itself where it is no double; `value` is then the double below it.
    exact: Option<Arc<Rational>>,
}

impl CertifiedBound {
    /// −∞, which is true of anything.
    pub const NONE: Self = Self { value: f64::NEG_INFINITY, exact: None };

    /// The caller has proved `value` for the domain.
    fn on(domain: &Domain, value: f64, _: Receipt) -> Self {
        domain.check_bound(value);
        // `max` turns NaN into −∞.
        Self { value: value.max(f64::NEG_INFINITY).min(domain.cutoff()), exact: None }
    }

    /// The bound of a sum of facts with the objective, which has given `value`.
    fn of_sum(domain: &Domain, value: f64, facts: &[Arc<Fact>], multipliers: &[f64]) -> Self {
        let receipt = domain.record_bound(value.min(domain.cutoff()), || sum_rule(true, facts, domain, multipliers));
        Self::on(domain, value, receipt)
    }

    /// The least objective over the box, by intervals.
    pub fn of_box(domain: &Domain) -> Self {
        let problem = domain.problem();
        let least = add_down(problem.objective.enclose(domain.bounds()).lo(), problem.offset.lo());
        Self::of_sum(domain, least, &[], &[])
    }

    /// The bound, rounded down.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The bound with nothing lost, if it is finite.
    pub fn to_exact(&self) -> Option<Rational> {
        self.exact.as_deref().cloned().or_else(|| exact(self.value))
    }

    /// Whether it is more than −∞.
    pub fn says_anything(&self) -> bool {
        self.value > f64::NEG_INFINITY
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        // Adding zero turns −0 into 0. `None` sorts first, as a double does before the rationals that round down to it.
        (self.value + 0.0).total_cmp(&(other.value + 0.0)).then_with(|| self.exact.cmp(&other.exact))
    }

    /// The better of two bounds for the same branch, or for a branch and one that contains it.
    pub fn strongest(self, other: Self) -> Self {
        std::cmp::max_by(self, other, Self::compare)
    }

    /// A bound for the union of two branches.
    pub fn weakest(self, other: Self) -> Self {
        std::cmp::min_by(self, other, Self::compare)
    }
}

impl From<InfeasibilityProof> for CertifiedBound {
    fn from(proof: InfeasibilityProof) -> Self {
        Self { value: proof.cutoff(), exact: None }
    }
}

/// A lower bound on the objective over `domain`, true for any `multipliers`: see [`Combination`].
/// It proves no feasibility.
pub fn lower_bound(facts: &[Arc<Fact>], domain: &Domain, multipliers: &[f64]) -> CertifiedBound {
    let _step = profile::step("certify");
    let least = Combination::of_duals(facts, domain, multipliers).least(domain.bounds());
    CertifiedBound::of_sum(domain, least, facts, multipliers)
}

/// The rule of a [`Combination`] on `domain`, with the facts that count in it.
fn sum_rule(objective: bool, facts: &[Arc<Fact>], domain: &Domain, multipliers: &[f64]) -> Rule {
    let counts = |(fact, multiplier): &(&Arc<Fact>, &f64)| Combination::side(fact, **multiplier, domain).is_some();
    let premises = facts.iter().zip(multipliers).filter(counts).map(|(fact, multiplier)| (fact.clone(), *multiplier));
    Rule::Sum { objective, premises: premises.collect() }
}

impl Domain {
    /// [`lower_bound`], and then reduced-cost tightening: a point under the cutoff must satisfy
    /// `Σ rⱼxⱼ ≤ cutoff − base`.
    pub fn bound_and_narrow(&mut self, facts: &[Arc<Fact>], multipliers: &[f64]) -> Contraction<CertifiedBound> {
        let _step = profile::step("certify");
        let combination = Combination::of_duals(facts, self, multipliers);
        let least = combination.least(self.bounds());
        let rule = self.is_certifying().then(|| sum_rule(true, facts, self, multipliers));
        let receipt = self.by_with_bound(
            least.min(self.cutoff()),
            || rule.expect("it is asked for only while certifying"),
            |domain, licence| combination.narrow(domain, licence, domain.cutoff()),
        )?;
        Ok(CertifiedBound::on(self, least, receipt))
    }

    /// Narrows by the sum of the facts weighted by `multipliers`. A dual ray empties the domain.
    pub fn narrow_by_ray(&mut self, facts: &[Arc<Fact>], multipliers: &[f64]) -> Contraction {
        let _step = profile::step("certify");
        let combination = Combination::of_ray(facts, self, multipliers);
        let rule = self.is_certifying().then(|| sum_rule(false, facts, self, multipliers));
        self.by(
            || rule.expect("it is asked for only while certifying"),
            |domain, licence| combination.narrow(domain, licence, 0.0),
        )
    }
}
