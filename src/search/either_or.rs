//! Models with either-or conditions: solve the lowered model, and report the user's variables only.

use super::{Options, Outcome, SolveError};
use crate::trusted::model::Model;
use crate::trusted::number::Interval;

pub fn solve(
    model: &Model,
    options: &Options,
    solve_lowered: impl FnOnce(&Model, &Options) -> Result<Outcome, SolveError>,
) -> Result<Outcome, SolveError> {
    // The builder may have changed the bounds of an indicator variable.
    model.check_conditions().map_err(SolveError::InvalidOption)?;
    let lowered = model.lowered();
    if options.exact && !lowered.is_linear() && model.bodies().all(|body| body.is_linear()) {
        return Err(SolveError::InvalidOption(
            "an exact solve needs finite bounds on what semi-continuous variables, SOS and indicators switch off"
                .into(),
        ));
    }
    let mut options = options.clone();
    options.start.iter_mut().for_each(|point| model.append_switches(point, [0.0, 1.0]));
    options.witness.iter_mut().for_each(|point| model.append_switches(point, [Interval::ZERO, Interval::ONE]));
    let mut outcome = solve_lowered(&lowered, &options)?;
    let own = model.variables.len();
    outcome.solution.iter_mut().for_each(|point| point.truncate(own));
    outcome.ray.iter_mut().for_each(|ray| ray.truncate(own));
    Ok(outcome)
}
