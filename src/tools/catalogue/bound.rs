//! The bound on a model's optimum, and how it is reported.

use serde::Serialize;

use super::{Form, Support, evaluate};
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::model::Model;
use crate::trusted::number::{DefaultFloatMode, Rational, RationalExt};
use crate::trusted::rules::linear::{Statement, bounds_in_sense, in_sense, linear_problem};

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
    let flip = |value: &Rational| in_sense(model.sense, value);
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
    let (lower, upper) = bounds_in_sense(model.sense, found.least);
    let multipliers = found.multipliers.iter().map(|value| flip(value).to_double()).collect();
    Ok(Bound { form, lower, upper, support: found.support, columns, multipliers, note: note.into() })
}

/// [`bound`] for the arrays of one form.
pub(super) fn bound_of_arrays(statement: &Statement, form: Form, limits: &Limits) -> Result<Bound, LinearError> {
    let multipliers = Some(statement.multipliers().to_vec());
    bound(statement.model(), &BoundOptions { multipliers, form: Some(form), repair: false, limits: limits.clone() })
}
