//! Rows that follow from a weighted sum of facts and bounds, on each side of a split or outright.
//!
//! Gomory, mixed-integer rounding and flow cover cuts are all split cuts, so this one rule proves them.
//! It is the Neumaier–Shcherbina bound, with the cut's coefficients in place of the objective.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::conclude::conclude;
use crate::trusted::number::round::{add_down, add_up, least_product, mul_down, mul_up, sub_down, sub_up};
use crate::trusted::proof::{Fact, Premises, Reason, Split};
use crate::trusted::rules::Domain;

/// `Σ cⱼxⱼ ≥ base`, for some `cⱼ` between the ends in `coefficients`.
pub(super) struct Sum {
    pub coefficients: FxHashMap<usize, (f64, f64)>,
    pub base: f64,
}

impl Sum {
    /// The premises, each weighted by its multiplier. `None` if one does not hold on `domain`.
    fn of(domain: &Domain, premises: &[(Arc<Fact>, f64)]) -> Option<Self> {
        let entries: usize = premises.iter().map(|(fact, _)| fact.row().entries.len()).sum();
        let mut sum = Self { coefficients: FxHashMap::default(), base: 0.0 };
        sum.coefficients.reserve(entries.min(domain.bounds().len()));
        for (fact, multiplier) in premises {
            if !multiplier.is_finite() || !domain.admits(fact) {
                return None;
            }
            let row = fact.row();
            let terms = row.entries.iter().map(|&(column, value)| (column, row.coefficient_ends(value)));
            sum.add(terms, *multiplier, if *multiplier > 0.0 { row.sides.lo() } else { row.sides.hi() });
        }
        Some(sum)
    }

    fn coefficient(&self, column: usize) -> (f64, f64) {
        self.coefficients.get(&column).copied().unwrap_or_default()
    }

    /// Adds `multiplier·terms ≥ multiplier·side`.
    fn add(&mut self, terms: impl Iterator<Item = (usize, (f64, f64))>, multiplier: f64, side: f64) {
        self.base = add_down(self.base, mul_down(multiplier, side));
        for (column, (lo, hi)) in terms {
            let (small, large) = if multiplier > 0.0 { (lo, hi) } else { (hi, lo) };
            let (least, most) = self.coefficients.entry(column).or_default();
            *least = add_down(*least, mul_down(multiplier, small));
            *most = add_up(*most, mul_up(multiplier, large));
        }
    }
}

/// A row `αᵀx ≥ β` with `α` near `wanted`, true at each point of the box that meets any one of `sums`:
/// `αᵀx = cᵀx + (α − c)ᵀx ≥ base + Σ min (αⱼ − cⱼ)xⱼ`.
pub(super) fn implied_by_each(domain: &Domain, sums: &[Sum], wanted: &[(usize, f64)]) -> (Vec<(usize, f64)>, f64) {
    // Each column once, with the coefficient that is wanted for it.
    let others = sums.iter().flat_map(|sum| sum.coefficients.keys()).map(|column| (*column, 0.0));
    let mut columns: Vec<_> = wanted.iter().copied().filter(|(_, value)| value.is_finite()).chain(others).collect();
    columns.sort_by_key(|(column, _)| *column);
    columns.dedup_by_key(|(column, _)| *column);
    // For each sum, the side `β` that it proves.
    let mut sides: Vec<f64> = sums.iter().map(|sum| sum.base).collect();
    let mut entries = Vec::with_capacity(wanted.len());
    for (column, mut value) in columns {
        let range = domain.bounds()[column];
        // Toward an infinite bound, only one sign of `αⱼ − cⱼ` leaves the minimum finite.
        for sum in sums {
            let (lo, hi) = sum.coefficient(column);
            if range.hi() == f64::INFINITY {
                value = value.max(hi);
            } else if range.lo() == f64::NEG_INFINITY {
                value = value.min(lo);
            }
        }
        for (side, sum) in sides.iter_mut().zip(sums) {
            let (lo, hi) = sum.coefficient(column);
            let difference = (sub_down(value, hi), sub_up(value, lo));
            *side = add_down(*side, least_product(difference, range.ends()));
        }
        if value != 0.0 {
            entries.push((column, value));
        }
    }
    (entries, sides.into_iter().fold(f64::INFINITY, f64::min))
}

/// Whether [`implied_by_each`] may read the bounds of `column`.
fn mentions(sums: &[Sum], wanted: &[(usize, f64)], column: usize) -> bool {
    sums.iter().any(|sum| sum.coefficients.contains_key(&column)) || wanted.iter().any(|&(other, _)| other == column)
}

/// A fact `αᵀx ≥ β` with `α` near `wanted`, from the weighted sum of `premises` and the bounds.
pub fn by_sum(domain: &Domain, premises: Premises, wanted: &[(usize, f64)]) -> Option<Fact> {
    let sums = [Sum::of(domain, &premises)?];
    let row = implied_by_each(domain, &sums, wanted);
    let facts = premises.iter().map(|(fact, _)| &**fact);
    conclude(domain, row, Reason::Sum(premises.clone()), facts, |column| mentions(&sums, wanted, column))
}

/// A fact `αᵀx ≥ β` with `α` near `wanted`, which a weighted sum gives on each side of `split`.
/// The split's form is an integer at each feasible point, so the two sides leave none out.
pub fn by_split(domain: &Domain, split: Split, wanted: &[(usize, f64)]) -> Option<Fact> {
    let columns = &domain.problem().columns;
    let is_whole = |value: f64| value.fract() == 0.0 && value.abs() < 1e15;
    let is_integral = split.form.iter().all(|&(column, value)| columns[column].integer && is_whole(value));
    let has_fit_weights = split.weights.iter().all(|weight| weight.is_finite() && *weight >= 0.0);
    if !(is_integral && is_whole(split.at) && has_fit_weights) {
        return None;
    }
    // The first sum may use `form ≤ at`, and the second `form ≥ at + 1`.
    let mut sums = [Sum::of(domain, &split.premises[0])?, Sum::of(domain, &split.premises[1])?];
    let form = || split.form.iter().map(|&(column, value)| (column, (value, value)));
    sums[0].add(form(), -split.weights[0], split.at);
    sums[1].add(form(), split.weights[1], split.at + 1.0);
    let row = implied_by_each(domain, &sums, wanted);
    let split = Arc::new(split);
    let facts = split.premises.iter().flatten().map(|(fact, _)| &**fact);
    conclude(domain, row, Reason::Split(split.clone()), facts, |column| mentions(&sums, wanted, column))
}
