//! Models with either-or conditions or jumps: solve the lowered model, and report the user's variables only.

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
    if let Some(point) = &mut options.start {
        model.append_switches(point, [0.0, 1.0]);
        let jumps = model.jump_values(&Vec::from_iter(point.iter().map(|value| Interval::point(*value))));
        point.extend(jumps.into_iter().map(Interval::hi));
    }
    if let Some(point) = &mut options.witness {
        model.append_switches(point, [Interval::ZERO, Interval::ONE]);
        point.extend(model.jump_values(point));
    }
    let mut outcome = solve_lowered(&lowered, &options)?;
    let own = model.variables.len();
    outcome.solution.iter_mut().for_each(|point| point.truncate(own));
    outcome.unproved.iter_mut().for_each(|point| point.values.truncate(own));
    outcome.ray.iter_mut().for_each(|ray| ray.truncate(own));
    Ok(outcome)
}
