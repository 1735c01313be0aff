//! Linear systems and linear programs, solved in rationals.
//!
//! `course` leads from the floating-point oracle's basis, by `refine` and `simplex`, to a [`Verdict`]. `system` solves
//! each basis. Nothing here is trusted: callers hand the verdict's numbers to `trusted::rules::exact`.

mod certify;
mod course;
mod divisibility;
mod elastic;
mod estimate;
mod guide;
mod program;
mod refine;
mod simplex;
mod system;
mod verdict;
mod vertex;

pub use divisibility::{bounded_neighbour, find_indivisible};
pub use guide::{Advice, Approximation};
pub use system::{BasicSolution, solve_any, solve_square};
pub use verdict::Verdict;

use std::time::Duration;

use self::course::Course;
use self::guide::Hint;
use self::program::Program;
use self::vertex::Vertex;
use crate::propose::oracle::{Basis, OracleFactory};
use crate::trusted::model::{LinearProgram, Range};
use crate::trusted::number::Rational;
use crate::trusted::rules::exact::ranges;
use crate::trusted::run::{Stop, profile};

/// The time past a stop for bringing what was found to lowest terms.
const CLOSING_TIME: Duration = Duration::from_millis(100);

/// Decides `lp`. The start and the oracle only save time; no oracle is made if the start is optimal.
pub fn solve(lp: &LinearProgram, start: Option<&Basis>, oracle: &OracleFactory, stop: &Stop) -> Verdict {
    let _step = profile::step("exact lp");
    at_first_sight(lp, stop).unwrap_or_else(|| Course::new(&Program::new(lp), oracle, stop).run_from(start))
}

/// What had been found when a solve stopped.
#[derive(Clone, Debug, Default)]
pub struct Partial {
    /// A feasible point.
    pub point: Option<Vec<Rational>>,
    /// Multipliers that give a finite bound.
    pub multipliers: Option<Vec<Rational>>,
}

/// Like [`solve`], for a caller that has asked the oracle itself. Where the numbers are long, it stops
/// at a feasible point whose objective `is_enough`.
pub fn pursue(
    lp: &LinearProgram,
    advice: Advice,
    mut is_enough: impl FnMut(&Rational) -> bool,
    oracle: &OracleFactory,
    stop: &Stop,
) -> (Verdict, Partial) {
    let _step = profile::step("exact lp");
    if let Some(verdict) = at_first_sight(lp, stop) {
        return (verdict, Partial::default());
    }
    let (program, mut partial) = (Program::new(lp), Partial::default());
    let mut course = Course::new(&program, oracle, stop);
    course.is_enough = Some(&mut is_enough);
    let verdict = course.follow(advice, None);
    if verdict == Verdict::Stopped {
        let stop = if stop.is_due() { &Stop::default().within(CLOSING_TIME) } else { stop };
        partial.point = course.feasible.and_then(|values| program.point(&values, stop));
        partial.multipliers = course.bounding.and_then(|reduced| program.multipliers(&reduced, stop));
    }
    (verdict, partial)
}

/// The exact multipliers of the oracle's basis, or its exact ray if it claims that no point is feasible.
/// That takes one linear solve. Whether they prove anything is for the caller to check.
pub fn repair(lp: &LinearProgram, advice: &Advice, stop: &Stop) -> Option<Vec<Rational>> {
    let program = Program::new(lp);
    let vertex = Vertex::near(&program, &advice.basis, stop)?;
    match advice.hint {
        Hint::Infeasible(blamed) => vertex.refutation(&[blamed?], &vertex.slopes(&[blamed?], stop)?, stop),
        _ => program.multipliers(&vertex.reduced(&program.costs, stop)?, stop),
    }
}

/// The verdict if the ends of a range cross, or if there is no time to begin.
fn at_first_sight(lp: &LinearProgram, stop: &Stop) -> Option<Verdict> {
    if ranges(lp).any(Range::is_empty) {
        return Some(Verdict::Infeasible { ray: vec![Rational::ZERO; lp.rows.len()] });
    }
    stop.is_due().then_some(Verdict::Stopped)
}
