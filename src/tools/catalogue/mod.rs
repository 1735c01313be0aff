//! True bounds on the optimum of an LP from any multipliers, for each form in the catalogue of Guilbeau et al.
//!
//! Every formula there is [`Combination`](super::Combination) on that form's rows. The files for the forms
//! only translate shapes and signs.

mod bounded_simple;
mod bounded_standard;
mod evaluate;
mod form;
mod general;
mod general_free;
mod matrix;
mod proved_box;
mod ranged;
mod simple;
mod standard_max;
mod standard_min;
mod statement;

pub use bounded_simple::BoundedSimple;
pub use bounded_standard::BoundedStandard;
pub use form::Form;
pub use general::General;
pub use general_free::GeneralFree;
pub use matrix::Matrix;
pub use ranged::Ranged;
use serde::Serialize;
pub use simple::Simple;
pub use standard_max::StandardMax;
pub use standard_min::StandardMin;

use super::linear::{Limits, LinearError, linear_problem};
use crate::trusted::model::{Model, Sense};
use crate::trusted::number::{DefaultFloatMode, Rational, RationalExt};

/// What [`bound`] starts from. The default detects the form and asks HiGHS for multipliers.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BoundOptions {
    /// One for each constraint: about the rate at which the optimum moves with its side.
    pub multipliers: Option<Vec<Rational>>,
    /// Refuse a model that does not have this form.
    pub form: Option<Form>,
    /// If the multipliers meet an infinite bound, replace them by an exact optimal dual.
    pub repair: bool,
    /// When to give up.
    pub limits: Limits,
}

/// What makes a [`Bound`] finite, or why it is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Support {
    /// The model states a finite box.
    StatedBox,
    /// Wherever a variable has no bound, its reduced cost is proved to have the harmless sign.
    FeasibleDual,
    /// The missing bounds were proved from the constraints, for the points that matter.
    ProvedBox,
    /// The multipliers were replaced by an optimal dual in rationals.
    ExactDual,
    /// The model is proved to have no feasible point.
    Infeasible,
    /// No finite bound is proved; [`Bound::columns`] are in the way.
    NoFiniteBound,
}

/// A bound on the objective at every feasible point. **It does not prove that there is one.**
///
/// In JSON an infinite number is `null`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bound {
    /// The form of the model.
    pub form: Form,
    /// The bound of a minimization; otherwise, or if there is no finite one, −∞.
    pub lower: f64,
    /// The bound of a maximization; otherwise, or if there is no finite one, +∞.
    pub upper: f64,
    /// What the bound rests on.
    pub support: Support,
    /// The variables whose missing bounds leave no finite bound.
    pub columns: Vec<String>,
    /// The multipliers that were used, to the nearest double. One of the wrong sign has become zero.
    pub multipliers: Vec<f64>,
    /// What the result means, in words.
    pub note: String,
}

/// A true bound on the optimum of the linear program `model`, however poor the multipliers are.
///
/// No box is taken from the caller, since a guessed one gives a false bound: state it in the model.
///
/// # Errors
/// If the model is nonlinear, has an integer variable or is not of the form asked for, or if the count of
/// multipliers is not that of its constraints.
pub fn bound(model: &Model, options: &BoundOptions) -> Result<Bound, LinearError> {
    let _mode = DefaultFloatMode::enter();
    let problem = linear_problem(model)?;
    let form = Form::of(model, options.form)?;
    if let Some(multipliers) = &options.multipliers {
        LinearError::check_count("multipliers (one for each constraint)", model.constraints.len(), multipliers.len())?;
    }
    let maximize = model.sense == Sense::Maximize;
    let flip = |value: &Rational| if maximize { -value } else { value.clone() };
    let given = options.multipliers.as_ref().map(|multipliers| multipliers.iter().map(flip).collect());
    let found = evaluate::least_objective(problem, given, options.repair, &options.limits);

    let columns: Vec<String> = found.columns.iter().map(|&column| model.variables[column].name.clone()).collect();
    let note = match found.support {
        Support::Infeasible => "the model is proved infeasible, so it has no optimum to bound",
        Support::NoFiniteBound if found.stopped => "no finite bound: stopped before one was proved",
        Support::NoFiniteBound if columns.is_empty() => "no finite bound: the numbers are past the range of doubles",
        Support::NoFiniteBound => {
            "no finite bound: the columns named have no stated or proved bound where one is needed"
        }
        _ => "the bound holds at every feasible point; it does not prove that the model is feasible",
    };
    let least = if found.least.is_finite() { found.least } else { f64::NEG_INFINITY };
    let (lower, upper) = if maximize { (f64::NEG_INFINITY, 0.0 - least) } else { (least + 0.0, f64::INFINITY) };
    let multipliers = found.multipliers.iter().map(|value| flip(value).to_double()).collect();
    Ok(Bound { form, lower, upper, support: found.support, columns, multipliers, note: note.into() })
}
