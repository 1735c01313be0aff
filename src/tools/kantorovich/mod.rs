//! A ball that holds an optimal primal-dual pair of an LP (Oishi and Tanabe), or else the exact pair.
//!
//! This is the driver: it asks the oracles for a point, and `trusted::rules::linear::kantorovich` decides.

mod centring;
mod obstacle;

use self::centring::Candidate;
use self::obstacle::{LARGEST_ORDER, Obstacle};
use super::linear::{Limits, LinearError};
use crate::propose::oracle::exact::{self, Verdict};
use crate::propose::oracle::{Basis, Position};
use crate::trusted::model::{LinearProgram, Model, Range};
use crate::trusted::number::{DefaultFloatMode, Rational};
use crate::trusted::rules::linear::kantorovich::Complementarity;
pub use crate::trusted::rules::linear::kantorovich::{ExactPair, Method, Verification};
use crate::trusted::rules::linear::linear_problem;
use crate::trusted::run::Stop;

/// Proves that the linear program `model` has an optimal primal-dual pair in a small ball.
///
/// It applies Theorem 1 of Oishi and Tanabe. Where that cannot apply, [`Verification::note`] says why and the
/// answer comes from a basis solved in rationals.
///
/// # Errors
/// If the model is nonlinear or has an integer variable.
pub fn verify(model: &Model, limits: &Limits) -> Result<Verification, LinearError> {
    let _mode = DefaultFloatMode::enter();
    let stop = limits.stop();
    let lp = linear_problem(model)?.exact;
    let obstacle = match by_theorem(model, &lp, limits, &stop) {
        Ok(verification) => return Ok(verification),
        Err(obstacle) => obstacle,
    };
    let proved = match exact::solve(&lp, None, &limits.oracle, &stop) {
        Verdict::Optimal { point, multipliers, basis, .. } => {
            let why = singularity(model, &lp, &point, &multipliers, &basis).unwrap_or_else(|| obstacle.to_string());
            Verification::by_pair(model, &lp, &point, &multipliers, format!("the theorem does not apply: {why}"))
        }
        Verdict::Infeasible { ray } => Verification::by_ray(model, &lp, &ray),
        Verdict::Unbounded { point, direction } => Verification::by_direction(model, &lp, &point, &direction),
        Verdict::Stopped => None,
    };
    Ok(proved.unwrap_or_else(|| Verification::unverified(model, "stopped before a proof was found")))
}

fn by_theorem(model: &Model, lp: &LinearProgram, limits: &Limits, stop: &Stop) -> Result<Verification, Obstacle> {
    let form = Complementarity::new(lp).ok_or(Obstacle::OutOfRange)?;
    if form.unknowns().len() > LARGEST_ORDER {
        return Err(Obstacle::TooLarge(form.unknowns().len()));
    }
    let mut candidate = Candidate::vertex(&form, &limits.oracle, stop)?;
    candidate.centre(&form, stop)?;
    Ok(Verification::by_theorem(model, lp, &form, &candidate.point, &candidate.inverse)?)
}

/// What makes the Jacobian singular at this optimal basis, if anything does.
fn singularity(
    model: &Model,
    lp: &LinearProgram,
    point: &[Rational],
    multipliers: &[Rational],
    basis: &Basis,
) -> Option<String> {
    let mut reduced = lp.costs.clone();
    for (row, multiplier) in lp.rows.iter().zip(multipliers).filter(|pair| !pair.1.is_zero()) {
        row.entries.iter().for_each(|(column, value)| reduced[*column] -= multiplier * value);
    }
    let fault = |name: String, position: Position, range: &Range, value: &Rational, price: &Rational| {
        if position == Position::Basic && [&range.lower, &range.upper].iter().any(|end| end.as_ref() == Some(value)) {
            Some(format!("the optimum is degenerate ({name} is basic but at its bound)"))
        } else if position != Position::Basic && price.is_zero() && range.as_point().is_none() {
            Some(format!("the optimum need not be unique ({name} is nonbasic with a zero reduced cost)"))
        } else {
            None
        }
    };
    let variables = (model.variables.iter().zip(&basis.columns).enumerate()).map(|(j, (variable, at))| {
        fault(format!("variable {}", variable.name), *at, &lp.bounds[j], &point[j], &reduced[j])
    });
    let rows = (model.constraints.iter().zip(&basis.rows).zip(&lp.rows).zip(multipliers)).map(
        |(((stated, at), row), price)| {
            fault(format!("constraint {}", stated.name), *at, &row.sides, &row.activity(point), price)
        },
    );
    variables.chain(rows).flatten().next().map(|fault| format!("{fault}, so the Jacobian is singular"))
}
