//! Checks a verdict by evaluation alone, so that a fault in the solver can only cost an answer.

use super::Verdict;
use crate::propose::oracle::{Basis, OracleFactory};
use crate::trusted::model::LinearProgram;
use crate::trusted::number::RationalExt;
use crate::trusted::rules::exact::{endless_slope, feasible_objective, least_combination, refutes};
use crate::trusted::run::Stop;

impl Verdict {
    /// Whether its own numbers prove what it says of `lp`. The basis is not examined.
    pub fn holds_for(&self, lp: &LinearProgram) -> bool {
        match self {
            Self::Optimal { point, multipliers, value, .. } => {
                let bound = least_combination(lp, &lp.costs, multipliers).map(|least| least + &lp.offset);
                multipliers.len() == lp.rows.len()
                    && bound.as_ref() == Some(value)
                    && feasible_objective(lp, point) == bound
            }
            Self::Infeasible { ray } => refutes(lp, ray),
            Self::Unbounded { point, direction } => {
                feasible_objective(lp, point).is_some()
                    && endless_slope(lp, direction).is_some_and(|slope| slope.is_negative())
            }
            Self::Stopped => true,
        }
    }
}

/// [`solve`](super::solve), for a caller that acts on the verdict itself. One that does not hold counts as stopped.
pub fn solve_checked(lp: &LinearProgram, start: Option<&Basis>, oracle: &OracleFactory, stop: &Stop) -> Verdict {
    Some(super::solve(lp, start, oracle, stop)).filter(|verdict| verdict.holds_for(lp)).unwrap_or(Verdict::Stopped)
}
