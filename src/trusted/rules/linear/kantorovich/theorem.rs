//! The check of Oishi and Tanabe's Theorem 1. It believes nothing about the point or the inverse.

use nalgebra::DMatrix;

use super::form::{Complementarity, Unknown};
use super::wide::Wide;
use crate::trusted::number::Interval;
use crate::trusted::number::round::{add_up, mul_up, sub_up};
use crate::trusted::rules::linear::inverse::Preconditioned;
use crate::trusted::run::profile;

/// Which hypothesis of the theorem was not proved.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("the Jacobian could not be proved regular")]
    Singular,
    #[error("no strictly interior point was found near the optimum")]
    NoInterior,
    #[error("αω = {0:.2e} exceeds 1/4")]
    TooFar(f64),
}

/// An optimal pair lies within `radius` of the point in the maximum norm.
#[derive(Debug)]
pub struct Ball {
    pub alpha_omega: f64,
    pub radius: f64,
}

/// Whether each unknown with a sign, and its slack, is proved positive.
pub fn is_interior(form: &Complementarity, point: &[Wide], slacks: &[Interval]) -> bool {
    let is_positive = |range: Interval| range.is_bounded() && range.lo() > 0.0;
    (form.unknowns().iter().zip(point).zip(slacks))
        .all(|((unknown, value), slack)| unknown.free || is_positive(value.enclose_within(0.0)) && is_positive(*slack))
}

/// Contains `f(z)`: each unknown times its slack, or the slack alone where the unknown is free.
pub fn residuals(form: &Complementarity, point: &[Wide], slacks: &[Interval]) -> Vec<Interval> {
    (form.unknowns().iter().zip(point).zip(slacks))
        .map(|((unknown, value), slack)| if unknown.free { *slack } else { value.enclose_within(0.0) * *slack })
        .collect()
}

/// If `z` is interior, `α ≥ ‖f′(z)⁻¹‖‖f(z)‖`, `ω ≥ 2(‖A‖∞ + ‖A‖₁)‖f′(z)⁻¹‖` and `αω ≤ 1/4`, then an optimal
/// pair lies within `ρ = 3α / (1 + √(1 − 3αω))` of `z`.
pub fn prove(form: &Complementarity, point: &[Wide], inverse: &DMatrix<f64>) -> Result<Ball, Refusal> {
    let _step = profile::step("certify");
    let order = form.unknowns().len();
    if point.len() != order || inverse.shape() != (order, order) {
        return Err(Refusal::Singular);
    }
    let slacks = form.slacks(point);
    if !is_interior(form, point, &slacks) {
        return Err(Refusal::NoInterior);
    }
    let (mid, radius) = jacobian(form, point, &slacks);
    let inverse_norm = Preconditioned::new(mid, radius, inverse).inverse_norm().ok_or(Refusal::Singular)?;
    let residual_norm = residuals(form, point, &slacks).into_iter().map(Interval::magnitude).fold(0.0, f64::max);
    let (columns, rows) = form.unknowns().split_at(form.primal());
    let alpha = mul_up(inverse_norm, residual_norm);
    let omega = mul_up(mul_up(2.0, add_up(norm(rows), norm(columns))), inverse_norm);
    let alpha_omega = mul_up(alpha, omega);
    if alpha_omega > 0.25 || !(alpha.is_finite() && omega.is_finite()) {
        return Err(Refusal::TooFar(alpha_omega));
    }
    let root = (Interval::ONE - Interval::point(alpha_omega) * 3.0).sqrt();
    Ok(Ball { alpha_omega, radius: (Interval::point(alpha) * 3.0 / (root + 1.0)).hi() })
}

/// A double ≥ the largest sum of sizes among these rows of `K`.
fn norm(unknowns: &[Unknown]) -> f64 {
    let sum = |row: &Unknown| row.entries.iter().map(|entry| entry.1.head().abs().next_up()).fold(0.0, add_up);
    unknowns.iter().map(sum).fold(0.0, f64::max)
}

/// A midpoint and a radius that contain `f′(z) = diag(slacks) + diag(z)·K`, with a row of `K` where `z` is free.
fn jacobian(form: &Complementarity, point: &[Wide], slacks: &[Interval]) -> (DMatrix<f64>, DMatrix<f64>) {
    let mut mid = DMatrix::zeros(point.len(), point.len());
    let mut radius = mid.clone();
    for (row, unknown) in form.unknowns().iter().enumerate() {
        let scale = if unknown.free { 1.0 } else { point[row].head() };
        for &(column, value) in &unknown.entries {
            // Each factor and the product are within half an ε of what they stand for, but for underflow.
            let entry = scale * value.head();
            mid[(row, column)] = entry;
            radius[(row, column)] = entry.abs().mul_add(2.0 * f64::EPSILON, f64::MIN_POSITIVE);
        }
        if !unknown.free {
            let (slack, centre) = (slacks[row], slacks[row].mid());
            mid[(row, row)] = centre;
            radius[(row, row)] = sub_up(slack.hi(), centre).max(sub_up(centre, slack.lo()));
        }
    }
    (mid, radius)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trusted::model::{LinearProgram, LinearRow, Range};

    /// The theorem on the paper's example, at a point of doubles.
    fn at(point: [f64; 6]) -> Result<Ball, Refusal> {
        let row = |(entries, side): ([i32; 3], i32)| LinearRow {
            entries: entries.into_iter().enumerate().filter(|e| e.1 != 0).map(|(j, a)| (j, a.into())).collect(),
            sides: Range { lower: None, upper: Some(side.into()) },
        };
        let form = Complementarity::new(&LinearProgram {
            costs: [-300, -300, -500].map(Into::into).into(),
            bounds: vec![Range::of(Interval::NONNEGATIVE); 3],
            rows: [([150, 100, 100], 3000), ([1, 2, 1], 40), ([0, 0, 150], 1200)].map(row).into(),
            ..LinearProgram::default()
        })
        .unwrap();
        let point = point.map(|value| Wide::default().plus(value));
        prove(&form, &point, &jacobian(&form, &point, &form.slacks(&point)).0.try_inverse().unwrap())
    }

    #[test]
    fn an_interior_point_of_doubles_gives_the_reference_figures() {
        let ball = at([6.0, 13f64.next_down(), 8f64.next_down(), 1.5f64.next_up(), 75.0, 1.8333333333333335]).unwrap();
        assert!(
            (9.5e-12..9.7e-12).contains(&ball.alpha_omega) && (8.4e-14..8.6e-14).contains(&ball.radius),
            "{ball:?}"
        );
    }

    #[test]
    fn the_printed_point_and_the_optimum_itself_are_not_interior() {
        let printed = [5.999_999_999_999_997, 13.000_000_000_000_004, 8.0, 1.5, 75.0, 1.833_333_333_333_333_5];
        assert!(matches!(at(printed), Err(Refusal::NoInterior)));
        assert!(matches!(at([6.0, 13.0, 8.0, 1.5, 75.0, 2.0]), Err(Refusal::NoInterior)));
    }

    #[test]
    fn a_distant_interior_point_fails_the_test() {
        assert!(matches!(at([5.0, 12.0, 7.0, 2.0, 80.0, 2.0]), Err(Refusal::TooFar(product)) if product > 0.25));
    }
}
