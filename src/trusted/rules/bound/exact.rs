//! Bounds from multipliers that are exact rationals. These need no finite box.

use std::borrow::Cow;
use std::sync::Arc;

use super::CertifiedBound;
use crate::trusted::model::{LinearProgram, Range};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::proof::{Fact, Premise, Reason, Rule};
use crate::trusted::rules::Domain;
use crate::trusted::rules::domain::Receipt;
use crate::trusted::rules::exact::{least_combination, ranges, refutes};

/// An LP in exact numbers that every feasible point of a domain satisfies, if it is within the cutoff.
pub struct ExactRelaxation<'a> {
    pub(super) domain: &'a Domain,
    lp: Cow<'a, LinearProgram>,
    /// While a certificate is written, the fact behind each row; `None` for the problem's own rows.
    facts: Option<Vec<Arc<Fact>>>,
}

impl<'a> ExactRelaxation<'a> {
    /// Has a row for each fact. It is empty and free if the fact does not hold on the domain, or if its
    /// exact coefficients are not known.
    pub fn new(facts: &[Arc<Fact>], domain: &'a Domain) -> Self {
        let stated = &domain.problem().exact;
        let row_of = |fact: &Arc<Fact>| match *fact.reason() {
            _ if !domain.admits(fact) => None,
            Reason::Stated(index) => stated.rows.get(index).cloned(),
            _ => fact.row().to_exact(),
        };
        let bounds = stated.bounds.iter().zip(domain.bounds()).map(|(own, node)| own.intersect(&Range::of(*node)));
        let lp = LinearProgram {
            costs: stated.costs.clone(),
            offset: stated.offset.clone(),
            bounds: bounds.collect(),
            rows: facts.iter().map(|fact| row_of(fact).unwrap_or_default()).collect(),
        };
        Self { domain, lp: Cow::Owned(lp), facts: domain.is_certifying().then(|| facts.to_vec()) }
    }

    /// The problem's own rows and bounds.
    pub fn stated(domain: &'a Domain) -> Self {
        Self { domain, lp: Cow::Borrowed(&domain.problem().exact), facts: None }
    }

    pub fn lp(&self) -> &LinearProgram {
        &self.lp
    }

    /// A lower bound on the objective over the domain, true for any `multipliers` λ, since
    /// `cᵀx = λᵀ(Ax) + (c − Aᵀλ)ᵀx` and each term is bounded by a side or a bound.
    pub fn bound_by_multipliers(&self, multipliers: &[Rational]) -> CertifiedBound {
        let least = least_combination(&self.lp, &self.lp.costs, multipliers);
        let Some(bound) = least.map(|least| least + &self.lp.offset) else { return CertifiedBound::NONE };
        let receipt = self.record(Some(&bound), multipliers);
        CertifiedBound::exactly(self.domain, bound, receipt)
    }

    /// The cutoff, if the ends of a range cross or if the same formula with no costs gives `0 ≥` a
    /// positive number. Otherwise −∞.
    pub fn bound_by_ray(&self, ray: &[Rational]) -> CertifiedBound {
        if !refutes(&self.lp, ray) {
            return CertifiedBound::NONE;
        }
        let crossed = ranges(&self.lp).any(Range::is_empty);
        CertifiedBound::on(self.domain, f64::INFINITY, self.record(None, if crossed { &[] } else { ray }))
    }

    /// Records that `multipliers` prove `bound`, or with `None` that no point is left.
    fn record(&self, bound: Option<&Rational>, multipliers: &[Rational]) -> Receipt {
        self.domain.record_exact_bound(bound, || Rule::ExactSum {
            objective: bound.is_some(),
            premises: self.premises(multipliers),
        })
    }

    /// The rows that `multipliers` use, as a certificate cites them.
    pub(super) fn premises(&self, multipliers: &[Rational]) -> Vec<(Premise, Rational)> {
        let premise =
            |row: usize| self.facts.as_ref().map_or(Premise::Stated(row), |facts| Premise::Fact(facts[row].clone()));
        let used = multipliers.iter().take(self.lp.rows.len()).enumerate().filter(|(_, value)| !value.is_zero());
        used.map(|(row, multiplier)| (premise(row), multiplier.clone())).collect()
    }
}

impl CertifiedBound {
    /// The caller has proved `bound` for the domain. It is kept exactly, unless it is a double or the cutoff caps it.
    pub(super) fn exactly(domain: &Domain, bound: Rational, receipt: Receipt) -> Self {
        let enclosure = bound.enclose();
        let rounded = Self::on(domain, enclosure.lo(), receipt);
        let exceeds_rounded = !enclosure.is_point() && enclosure.lo() < domain.cutoff();
        Self { exact: exceeds_rounded.then(|| Arc::new(bound)), ..rounded }
    }
}
