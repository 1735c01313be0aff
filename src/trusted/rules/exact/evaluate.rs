//! Evaluates an LP at a point or at multipliers, over one denominator.

use dashu_base::UnsignedAbs;

use super::Fractions;
use crate::trusted::model::{LinearProgram, LinearRow, Range};
use crate::trusted::number::{Integer, Natural, Rational, RationalExt};
use crate::trusted::run::profile;

/// The value of `row` at `point`, as a vector of one.
fn activity(row: &LinearRow, point: &Fractions) -> Fractions {
    let used = row.entries.iter().filter(|entry| !point.numerators[entry.0].is_zero());
    let whole = Fractions::of(used.clone().map(|entry| &entry.1));
    let numerator = point.dot(used.map(|entry| entry.0).zip(&whole.numerators));
    Fractions { numerators: vec![numerator], denominator: whole.denominator * &point.denominator }
}

/// `costsᵀpoint`, if `point` and its rows' values are within their ranges, as `is_within` judges.
fn cost_within(
    lp: &LinearProgram,
    point: &[Rational],
    is_within: impl Fn(&Fractions, usize, &Range) -> bool,
) -> Option<Rational> {
    let point = Some(point).filter(|point| point.len() == lp.bounds.len()).map(Fractions::of)?;
    let fits = lp.bounds.iter().enumerate().all(|(column, range)| is_within(&point, column, range))
        && lp.rows.iter().all(|row| is_within(&activity(row, &point), 0, &row.sides));
    fits.then(|| {
        let costs = Fractions::of(&lp.costs);
        Rational::from_parts(point.dot(costs.numerators.iter().enumerate()), costs.denominator * &point.denominator)
    })
}

/// The objective at `point`, if it meets every bound and row.
pub fn feasible_objective(lp: &LinearProgram, point: &[Rational]) -> Option<Rational> {
    cost_within(lp, point, |values, index, range| values.locate(index, range).is_eq()).map(|cost| cost + &lp.offset)
}

/// The rate of the objective along `direction`, if no bound or row ever stops a move that way.
pub fn endless_slope(lp: &LinearProgram, direction: &[Rational]) -> Option<Rational> {
    cost_within(lp, direction, Fractions::never_leaves)
}

/// `costs − Aᵀλ` for each column, and then `λ` itself for each row. Missing entries count as zero.
pub fn reduced_costs(lp: &LinearProgram, costs: &[Rational], multipliers: &[Rational]) -> Fractions {
    let _step = profile::step("exact reduced costs");
    let multipliers = Fractions::of(multipliers.iter().take(lp.rows.len()));
    let used = || lp.rows.iter().zip(&multipliers.numerators).filter(|pair| !pair.1.is_zero());
    let data = Fractions::of(costs.iter().chain(used().flat_map(|(row, _)| row.entries.iter().map(|entry| &entry.1))));
    let (costs, coefficients) = data.numerators.split_at(costs.len());
    let mut numerators: Vec<_> = costs.iter().map(|cost| cost * &multipliers.denominator).collect();
    numerators.resize(lp.bounds.len(), Integer::ZERO);
    let terms = used().flat_map(|(row, multiplier)| row.entries.iter().map(move |entry| (entry.0, multiplier)));
    terms.zip(coefficients).for_each(|((column, multiplier), value)| numerators[column] -= value * multiplier);
    numerators.extend(multipliers.numerators.iter().map(|multiplier| multiplier * &data.denominator));
    numerators.resize(lp.bounds.len() + lp.rows.len(), Integer::ZERO);
    Fractions { numerators, denominator: data.denominator * multipliers.denominator }
}

/// The least of `Σ weights[k]·z[k]` with each `z[k]` in its range, as a numerator and a denominator.
/// `None` if that is −∞.
pub fn least_sum<'a>(weights: &Fractions, ranges: impl Iterator<Item = &'a Range>) -> Option<(Integer, Natural)> {
    let terms = weights.numerators.iter().zip(ranges).enumerate().filter(|(_, (weight, _))| !weight.is_zero());
    let end = |weight: &Integer, range: &'a Range| if *weight > Integer::ZERO { &range.lower } else { &range.upper };
    let terms: Vec<_> =
        terms.map(|(k, (weight, range))| Some((k, end(weight, range).as_ref()?))).collect::<Option<_>>()?;
    let ends = Fractions::of(terms.iter().map(|term| term.1));
    Some((weights.dot(terms.iter().map(|term| term.0).zip(&ends.numerators)), ends.denominator * &weights.denominator))
}

/// The least of `λᵀs + (costs − Aᵀλ)ᵀx` over `s` within the sides and `x` within the bounds, if finite.
pub fn least_combination(lp: &LinearProgram, costs: &[Rational], multipliers: &[Rational]) -> Option<Rational> {
    let _step = profile::step("certify exactly");
    least_sum(&reduced_costs(lp, costs, multipliers), ranges(lp))
        .map(|(numerator, denominator)| Rational::from_parts(numerator, denominator))
}

/// Whether `lp` has no point, since the ends of a range cross or `ray` gives `0 ≥` a positive number.
pub fn refutes(lp: &LinearProgram, ray: &[Rational]) -> bool {
    ranges(lp).any(Range::is_empty) || least_combination(lp, &[], ray).is_some_and(|least| least.is_positive())
}

/// A number `v > 0` such that every point within the bounds misses some row by at least `v`, if `ray` shows one.
///
/// A point that misses no row by more than `t` makes `ray`'s combination 0, which is at least its least value less
/// `t·‖ray‖₁`.
pub fn least_violation(lp: &LinearProgram, ray: &[Rational]) -> Option<Rational> {
    let excess = least_combination(lp, &[], ray).filter(RationalExt::is_positive)?;
    let weights = Fractions::of(ray);
    let norm: Natural = weights.numerators.iter().map(UnsignedAbs::unsigned_abs).sum();
    (!norm.is_zero()).then(|| excess * weights.denominator / norm)
}

/// The optimal value of `lp`, if `point` is feasible and `multipliers`, one for each row, prove its objective as a bound.
pub fn optimal_value(lp: &LinearProgram, point: &[Rational], multipliers: &[Rational]) -> Option<Rational> {
    let bound = least_combination(lp, &lp.costs, multipliers)? + &lp.offset;
    feasible_objective(lp, point).filter(|value| *value == bound && multipliers.len() == lp.rows.len())
}

/// Whether `point + t·direction` is feasible for all `t ≥ 0`, with an objective that falls with `t`.
pub fn is_unbounded(lp: &LinearProgram, point: &[Rational], direction: &[Rational]) -> bool {
    feasible_objective(lp, point).is_some() && endless_slope(lp, direction).is_some_and(|slope| slope.is_negative())
}

/// The bounds of each column, and then the sides of each row.
pub fn ranges(lp: &LinearProgram) -> impl Iterator<Item = &Range> {
    lp.bounds.iter().chain(lp.rows.iter().map(|row| &row.sides))
}
