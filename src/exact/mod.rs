//! Linear systems and linear programs, solved in rationals.

mod fractions;
mod guide;
mod program;
mod simplex;
mod system;
mod vertex;

pub use fractions::Fractions;
pub use system::{BasicSolution, solve_any, solve_square};

use self::program::Program;
use self::simplex::State;
use self::vertex::Vertex;
use crate::lp::{Basis, OracleFactory};
use crate::model::LinearProgram;
use crate::number::Rational;
use crate::run::{Stop, profile};

/// The truth about an LP. Multipliers and rays have an entry for each row: positive for its lower
/// side, negative for its upper side.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// `point` is feasible with objective `value`, offset included, and `multipliers` prove that bound.
    Optimal {
        point: Vec<Rational>,
        multipliers: Vec<Rational>,
        value: Rational,
        basis: Basis,
    },
    /// No point within the bounds satisfies the sum of the rows weighted by `ray`. If the ends of one
    /// bound or of one row cross, that is the proof, and the ray is zero.
    Infeasible {
        ray: Vec<Rational>,
    },
    /// `point + t·direction` is feasible for all `t ≥ 0`, and its objective falls with `t`.
    Unbounded {
        point: Vec<Rational>,
        direction: Vec<Rational>,
    },
    Stopped,
}

/// Decides `lp`. The start and the oracle only save time; no oracle is made if the start is optimal.
pub fn solve(lp: &LinearProgram, start: Option<&Basis>, oracle: &OracleFactory, stop: &Stop) -> Verdict {
    let _step = profile::step("exact lp");
    if lp.bounds.iter().chain(lp.rows.iter().map(|row| &row.sides)).any(|range| range.is_empty()) {
        return Verdict::Infeasible { ray: vec![Rational::ZERO; lp.rows.len()] };
    }
    decide(&Program::new(lp), start, oracle, stop).unwrap_or(Verdict::Stopped)
}

fn decide(program: &Program, start: Option<&Basis>, oracle: &OracleFactory, stop: &Stop) -> Option<Verdict> {
    let state_at = |basis: &Basis| State::new(Vertex::near(program, basis, stop)?, stop);
    if let Some(basis) = start {
        let state = state_at(basis)?;
        if state.is_optimal() {
            return state.finish(stop);
        }
    }
    state_at(&guide::ask(program.lp, start, oracle, stop).unwrap_or_default())?.finish(stop)
}
