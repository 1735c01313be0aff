//! Rows combined by multipliers (Neumaier and Shcherbina 2004): the kernel of every LP bound.

use std::sync::Arc;

use super::domain::{Contraction, Domain, Licence};
use crate::trusted::model::Row;
use crate::trusted::number::round::{add_down, least_product, mul_down, sub_up};
use crate::trusted::number::{Dot, Interval};
use crate::trusted::proof::Fact;
use crate::trusted::run::profile;

/// At every feasible point `x` of the domain that it was made for,
/// `w·objective ≥ base + Σ rⱼxⱼ` for some `rⱼ` in `reduced[j]`, where `w` is 1 or, for a ray, 0.
///
/// That is true for any multipliers λ, since `w·cᵀx = λᵀ(Ax) + (w·c − Aᵀλ)ᵀx`, and each `λᵢ(Ax)ᵢ` is
/// bounded by a side of its row. A multiplier counts as zero if it is not finite, if it points at
/// an infinite side, or if its fact does not hold on the domain.
#[derive(Clone, Debug)]
pub struct Combination {
    base: f64,
    reduced: Vec<(f64, f64)>,
}

impl Combination {
    /// With the objective (`w = 1`).
    pub fn of_duals(facts: &[Arc<Fact>], domain: &Domain, multipliers: &[f64]) -> Self {
        Self::new(true, facts, domain, multipliers)
    }

    /// Without the objective (`w = 0`).
    pub fn of_ray(facts: &[Arc<Fact>], domain: &Domain, multipliers: &[f64]) -> Self {
        Self::new(false, facts, domain, multipliers)
    }

    fn new(with_objective: bool, facts: &[Arc<Fact>], domain: &Domain, multipliers: &[f64]) -> Self {
        let _step = profile::step("certify");
        let (problem, bounds) = (domain.problem(), domain.bounds());
        let mut base = if with_objective { problem.offset.lo() } else { 0.0 };
        let mut weighted: Vec<(&Row, f64)> = Vec::with_capacity(facts.len() + 1);
        weighted.extend(with_objective.then_some((&problem.objective, 1.0)));
        for (fact, &multiplier) in facts.iter().zip(multipliers) {
            if let Some(side) = Self::side(fact, multiplier, domain) {
                base = add_down(base, mul_down(multiplier, side));
                weighted.push((fact.row(), -multiplier));
            }
        }
        let mut sums = vec![Dot::default(); bounds.len()];
        for &(row, weight) in &weighted {
            row.entries.iter().for_each(|&(column, value)| sums[column].add(weight, value));
        }
        let mut combination = Self { base, reduced: sums.into_iter().map(Dot::ends).collect() };
        combination.settle_signs(&weighted, bounds);
        combination
    }

    /// The side of `fact` that `multiplier` points at, unless the multiplier counts as zero.
    #[inline]
    pub(super) fn side(fact: &Fact, multiplier: f64, domain: &Domain) -> Option<f64> {
        if !multiplier.is_normal() {
            return None;
        }
        let side = if multiplier > 0.0 { fact.row().sides.lo() } else { fact.row().sides.hi() };
        (side.is_finite() && domain.admits(fact)).then_some(side)
    }

    /// The error bound hides an exact zero. Where that would cost an infinite amount, sum again with
    /// directed rounding, which loses nothing when the arithmetic happens to be exact.
    fn settle_signs(&mut self, weighted: &[(&Row, f64)], bounds: &[Interval]) {
        let in_doubt = |(&(lo, hi), range): (&(f64, f64), &Interval)| lo < 0.0 && hi > 0.0 && !range.is_bounded();
        if !self.reduced.iter().zip(bounds).any(in_doubt) {
            return;
        }
        let mut sums: Vec<_> =
            self.reduced.iter().zip(bounds).map(|pair| in_doubt(pair).then_some(Interval::ZERO)).collect();
        for &(row, weight) in weighted {
            for &(column, value) in &row.entries {
                if let Some(sum) = &mut sums[column] {
                    *sum += row.coefficient(value) * weight;
                }
            }
        }
        for (reduced, sum) in self.reduced.iter_mut().zip(sums) {
            *reduced = sum.map_or(*reduced, Interval::ends);
        }
    }

    /// The ends of each column's reduced cost.
    pub fn reduced(&self) -> &[(f64, f64)] {
        &self.reduced
    }

    /// A double ≤ `base + Σ rⱼxⱼ` on all of the box.
    pub fn least(&self, bounds: &[Interval]) -> f64 {
        self.reduced
            .iter()
            .zip(bounds)
            .fold(self.base, |sum, (cost, range)| add_down(sum, least_product(*cost, range.ends())))
    }

    /// Narrows `domain`, which it was made for, by `base + Σ rⱼxⱼ ≤ limit`. The caller has proved that of `limit`.
    pub(super) fn narrow(&self, domain: &mut Domain, licence: &mut Licence, limit: f64) -> Contraction {
        let terms = self.reduced.iter().copied().enumerate().filter(|(_, cost)| *cost != (0.0, 0.0));
        domain.narrow_by_inequality(licence, terms, sub_up(limit, self.base))
    }

    /// The columns that make [`Self::least`] infinite.
    pub fn unbounded_columns<'a>(&'a self, bounds: &'a [Interval]) -> impl Iterator<Item = usize> + 'a {
        (0..bounds.len()).filter(|&column| least_product(self.reduced[column], bounds[column].ends()).is_infinite())
    }
}
