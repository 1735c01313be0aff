//! Rows that follow from a weighted sum of facts and bounds, on each side of a split or outright.
//!
//! Gomory, mixed-integer rounding and flow cover cuts are all split cuts, so this one rule proves them.
//! It is the Neumaier–Shcherbina bound, with the cut's coefficients in place of the objective.

use std::sync::Arc;

use super::conclude::conclude;
use crate::trusted::number::round::{add_down, add_up, least_product, mul_down, sub_down, sub_up};
use crate::trusted::proof::{Fact, Premises, Reason, Split};
use crate::trusted::rules::Domain;

/// `Σ cⱼxⱼ ≥ base`, for some `cⱼ` between the ends in `coefficients`.
struct Sum {
    coefficients: Vec<(f64, f64)>,
    base: f64,
}

impl Sum {
    /// The premises, each weighted by its multiplier. `None` if one does not hold on `domain`.
    fn of(domain: &Domain, premises: &[(Arc<Fact>, f64)]) -> Option<Self> {
        let mut sum = Self { coefficients: vec![(0.0, 0.0); domain.bounds().len()], base: 0.0 };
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

    /// Adds `multiplier·terms ≥ multiplier·side`.
    fn add(&mut self, terms: impl Iterator<Item = (usize, (f64, f64))>, multiplier: f64, side: f64) {
        self.base = add_down(self.base, mul_down(multiplier, side));
        for (column, (lo, hi)) in terms {
            let (small, large) = if multiplier > 0.0 { (lo, hi) } else { (hi, lo) };
            let sum = &mut self.coefficients[column];
            *sum = (add_down(sum.0, mul_down(multiplier, small)), add_up(sum.1, -mul_down(-multiplier, large)));
        }
    }
}

/// A row `αᵀx ≥ β` with `α` near `wanted`, true at each point of the box that meets any one of `sums`:
/// `αᵀx = cᵀx + (α − c)ᵀx ≥ base + Σ min (αⱼ − cⱼ)xⱼ`.
fn implied_by_each(domain: &Domain, sums: &[Sum], wanted: &[(usize, f64)]) -> (Vec<(usize, f64)>, f64) {
    let mut dense = vec![0.0; domain.bounds().len()];
    wanted.iter().filter(|entry| entry.1.is_finite()).for_each(|&(column, value)| dense[column] = value);
    let mut least: Vec<f64> = sums.iter().map(|sum| sum.base).collect();
    let mut entries = Vec::with_capacity(wanted.len());
    for (column, (mut value, range)) in dense.into_iter().zip(domain.bounds()).enumerate() {
        if value == 0.0 && sums.iter().all(|sum| sum.coefficients[column] == (0.0, 0.0)) {
            continue;
        }
        // Toward an infinite bound, only one sign of `αⱼ − cⱼ` leaves the minimum finite.
        for (lo, hi) in sums.iter().map(|sum| sum.coefficients[column]) {
            if range.hi() == f64::INFINITY {
                value = value.max(hi);
            } else if range.lo() == f64::NEG_INFINITY {
                value = value.min(lo);
            }
        }
        for (least, (lo, hi)) in least.iter_mut().zip(sums.iter().map(|sum| sum.coefficients[column])) {
            *least = add_down(*least, least_product((sub_down(value, hi), sub_up(value, lo)), range.ends()));
        }
        entries.extend((value != 0.0).then_some((column, value)));
    }
    (entries, least.into_iter().fold(f64::INFINITY, f64::min))
}

fn mentions(sums: &[Sum], wanted: &[(usize, f64)], column: usize) -> bool {
    sums.iter().any(|sum| sum.coefficients[column] != (0.0, 0.0)) || wanted.iter().any(|entry| entry.0 == column)
}

/// A fact `αᵀx ≥ β` with `α` near `wanted`, from the weighted sum of `premises` and the bounds.
pub fn by_sum(domain: &Domain, premises: Premises, wanted: &[(usize, f64)]) -> Option<Fact> {
    let sums = [Sum::of(domain, &premises)?];
    let (row, reason) = (implied_by_each(domain, &sums, wanted), Reason::Sum(premises.clone()));
    conclude(domain, row, reason, premises.iter().map(|premise| &*premise.0), |column| mentions(&sums, wanted, column))
}

/// A fact `αᵀx ≥ β` with `α` near `wanted`, which a weighted sum gives on each side of `split`.
/// The split's form is an integer at each feasible point, so the two sides leave none out.
pub fn by_split(domain: &Domain, split: Split, wanted: &[(usize, f64)]) -> Option<Fact> {
    let columns = &domain.problem().columns;
    let is_whole = |value: f64| value.fract() == 0.0 && value.abs() < 1e15;
    let covers = is_whole(split.at) && split.form.iter().all(|entry| columns[entry.0].integer && is_whole(entry.1));
    if !covers || !split.weights.iter().all(|weight| weight.is_finite() && *weight >= 0.0) {
        return None;
    }
    let mut sums = [Sum::of(domain, &split.premises[0])?, Sum::of(domain, &split.premises[1])?];
    let form = || split.form.iter().map(|&(column, value)| (column, (value, value)));
    sums[0].add(form(), -split.weights[0], split.at);
    sums[1].add(form(), split.weights[1], split.at + 1.0);
    let (row, split) = (implied_by_each(domain, &sums, wanted), Arc::new(split));
    let premises = split.premises.iter().flatten().map(|premise| &*premise.0);
    conclude(domain, row, Reason::Split(split.clone()), premises, |column| mentions(&sums, wanted, column))
}
