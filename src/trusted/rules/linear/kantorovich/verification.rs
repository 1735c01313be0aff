//! What is proved of an LP's optimum, in the model's own variables and sense.

use nalgebra::DMatrix;
use serde::Serialize;

use super::{Complementarity, Refusal, Wide, theorem};
use crate::trusted::model::{LinearProgram, Model, Sense};
use crate::trusted::number::round::sub_up;
use crate::trusted::number::{Interval, Rational, RationalExt};
use crate::trusted::rules::exact::{is_unbounded, optimal_value, refutes};
use crate::trusted::rules::linear::in_sense;

/// How an optimum was verified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// Theorem 1 of Oishi and Tanabe. The optimal pair is then also unique.
    Kantorovich,
    /// An optimal basis, solved and checked in rationals.
    ExactBasis,
}

/// An optimal pair in rationals, each written as `11/6`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ExactPair {
    /// The optimal value.
    pub value: String,
    /// Each variable.
    pub x: Vec<String>,
    /// Each constraint's multiplier.
    pub y: Vec<String>,
}

/// If `verified`, an optimal pair `(x*, y*)` has `|x*ⱼ − xⱼ| ≤ radius` and `|y*ᵢ − yᵢ| ≤ radius` throughout.
///
/// In JSON an infinite number is `null`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// Whether an optimum is proved to exist.
    pub verified: bool,
    /// How it was proved.
    pub method: Option<Method>,
    /// An upper bound on the product `αω` that the theorem needs under 1/4, if the theorem was applied.
    pub alpha_omega: Option<f64>,
    /// The radius of the ball in the maximum norm; +∞ unless verified.
    pub radius: f64,
    /// The centre's value of each variable; empty unless verified.
    pub x: Vec<f64>,
    /// The centre's multiplier of each constraint: the rate at which the optimum moves with its side.
    pub y: Vec<f64>,
    /// A lower bound on the optimal value; −∞ unless verified.
    pub lower: f64,
    /// An upper bound on the optimal value; +∞ unless verified.
    pub upper: f64,
    /// The pair itself, for [`Method::ExactBasis`].
    pub exact: Option<ExactPair>,
    /// Why the theorem was not applied, or why nothing is verified.
    pub note: Option<String>,
    /// The name of each entry of `x`.
    pub variables: Vec<String>,
    /// The name of each entry of `y`.
    pub constraints: Vec<String>,
}

impl Verification {
    pub(crate) fn unverified(model: &Model, why: &str) -> Self {
        Self {
            verified: false,
            method: None,
            alpha_omega: None,
            radius: f64::INFINITY,
            x: Vec::new(),
            y: Vec::new(),
            lower: f64::NEG_INFINITY,
            upper: f64::INFINITY,
            exact: None,
            note: Some(why.into()),
            variables: model.variables.iter().map(|variable| variable.name.clone()).collect(),
            constraints: model.constraints.iter().map(|constraint| constraint.name.clone()).collect(),
        }
    }

    /// The ball about `point` that the theorem proves. Here and below `lp` is the compiled `model`, which minimizes,
    /// and `form` restates `lp`.
    pub(crate) fn by_theorem(
        model: &Model,
        lp: &LinearProgram,
        form: &Complementarity,
        point: &[Wide],
        inverse: &DMatrix<f64>,
    ) -> Result<Self, Refusal> {
        let ball = theorem::prove(form, point, inverse)?;
        let (variables, multipliers) = form.restore(point, ball.radius);
        Ok(Self::of_ball(model, lp, &variables, &multipliers, ball.alpha_omega))
    }

    /// Says that there is no optimum, if `ray` proves that `lp` has no point.
    pub(crate) fn by_ray(model: &Model, lp: &LinearProgram, ray: &[Rational]) -> Option<Self> {
        refutes(lp, ray).then(|| Self::unverified(model, "there is no optimum: the model is proved infeasible"))
    }

    /// Says that there is no optimum, if the objective falls without end from `point` along `direction`.
    pub(crate) fn by_direction(
        model: &Model,
        lp: &LinearProgram,
        point: &[Rational],
        direction: &[Rational],
    ) -> Option<Self> {
        let note = "there is no optimum: the model is proved unbounded";
        is_unbounded(lp, point, direction).then(|| Self::unverified(model, note))
    }

    /// From enclosures of an optimal pair of `lp`.
    fn of_ball(model: &Model, lp: &LinearProgram, x: &[Interval], y: &[Interval], alpha_omega: f64) -> Self {
        let cost: Interval = lp.costs.iter().zip(x).map(|(cost, range)| cost.enclose() * *range).sum();
        let flip = |range: Interval| if model.sense == Sense::Maximize { -range } else { range };
        let centred = |range: Interval| (if range.contains(0.0) { 0.0 } else { range.mid() }, range);
        let (x, y) = (x.iter().copied().map(centred).collect(), y.iter().map(|range| centred(flip(*range))).collect());
        let result = Self::around(model, x, y, flip(cost + lp.offset.enclose()));
        Self { method: Some(Method::Kantorovich), alpha_omega: Some(alpha_omega), note: None, ..result }
    }

    /// The pair `(x, y)` itself, if it is optimal for `lp`.
    pub(crate) fn by_pair(
        model: &Model,
        lp: &LinearProgram,
        x: &[Rational],
        y: &[Rational],
        note: String,
    ) -> Option<Self> {
        let value = optimal_value(lp, x, y)?;
        let flip = |number: &Rational| in_sense(model.sense, number);
        let (y, value): (Vec<_>, _) = (y.iter().map(flip).collect(), flip(&value));
        let centred = |numbers: &[Rational]| numbers.iter().map(|n| (n.to_double(), n.enclose())).collect();
        let spelled = |numbers: &[Rational]| numbers.iter().map(Rational::to_string).collect();
        let exact = Some(ExactPair { value: value.to_string(), x: spelled(x), y: spelled(&y) });
        let result = Self::around(model, centred(x), centred(&y), value.enclose());
        Some(Self { method: Some(Method::ExactBasis), exact, note: Some(note), ..result })
    }

    /// The ball about the given centres that holds the interval beside each.
    fn around(model: &Model, x: Vec<(f64, Interval)>, y: Vec<(f64, Interval)>, value: Interval) -> Self {
        let reach = |&(centre, range): &(f64, Interval)| sub_up(range.hi(), centre).max(sub_up(centre, range.lo()));
        let radius = x.iter().chain(&y).map(reach).fold(0.0, f64::max) + 0.0;
        let [x, y] = [x, y].map(|entries| entries.into_iter().map(|entry| entry.0).collect());
        Self { verified: true, radius, x, y, lower: value.lo(), upper: value.hi(), ..Self::unverified(model, "") }
    }
}
