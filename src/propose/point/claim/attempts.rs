//! Looks for a claim that proves a point near a candidate. It only proposes: [`ProvedPoint::from_claim`] decides.

use super::guess::{Guess, size};
use super::linear::Cover;
use super::prover::Prover;
use super::simple::simple_rational;
use crate::propose::oracle::OracleFactory;
use crate::trusted::model::{Model, PointClaim, Problem, Value};
use crate::trusted::number::exact;
use crate::trusted::rules::ProvedPoint;
use crate::trusted::run::{Stop, profile};

/// A candidate that misses a constraint by more than this, relative to its terms, is not worth the work.
const HOPELESS: f64 = 1e-4;
/// The relative loss of objective at which no better proof is looked for.
const SMALL_LOSS: f64 = 1e-8;
const MAX_PROOFS: usize = 3;
/// How often an attempt is made again with another equality left out.
const MOST_EXCHANGES: usize = 12;

/// The ways to a claim, with how near counts as on a bound, on a side or at a simple rational.
#[derive(Clone, Copy)]
enum Attempt {
    /// Check the candidate, rounded to simple rationals.
    Round(f64),
    /// Solve the active constraints as equations.
    Pin(f64),
    /// The same, with a variable free to leave the bound that it starts on.
    Loose,
    /// Step inside the active inequalities by this margin, and solve the equalities.
    Inside(f64),
    /// Fix variables until an exact LP is left.
    Linear(Cover),
}

/// Cheapest and most often successful first.
const ATTEMPTS: [Attempt; 15] = {
    use Attempt::*;
    [
        Round(1e-9),
        Round(0.0),
        Pin(1e-8),
        Round(1e-6),
        Pin(1e-12),
        Pin(1e-6),
        Loose,
        Inside(1e-11),
        Inside(1e-9),
        Round(1e-4),
        Linear(Cover::MostShared),
        Linear(Cover::LeastShared),
        Inside(1e-7),
        Pin(1e-4),
        Round(1e-2),
    ]
};

/// Proves a feasible point near `candidate`, losing as little of its objective as it can.
///
/// `problem` is `Problem::new(model)`. The candidate has a value for each variable, is roughly
/// feasible, and is near an integer where it must be one.
pub fn prove_point(
    model: &Model,
    problem: &Problem,
    candidate: &[f64],
    oracle: &OracleFactory,
    stop: &Stop,
) -> Option<ProvedPoint> {
    let _step = profile::step("prove point");
    let start = tidy(problem, candidate.get(..problem.variables)?)?;
    let mut prover = Prover::new(model, problem, oracle, stop)?;
    let defined = prover.derivatives.evaluate(problem, &start.point);
    if start.held.iter().all(Option::is_some) {
        // Nothing can move, and doubles may misjudge the point either way.
        let values = start.held.into_iter().flatten().map(Value::Exact).collect();
        return ProvedPoint::from_claim(model, problem, PointClaim { values, equations: Vec::new() }, stop).ok();
    }
    if defined && !prover.looks_feasible(&start.point, HOPELESS) {
        return None;
    }
    let wanted = prover.derivatives.values()[prover.derivatives.objective()];
    let mut proofs = 0;
    for attempt in ATTEMPTS {
        let is_proved = loop {
            let needed = prover.needed.len();
            let is_proved = prover.attempt(attempt, &start).is_some();
            // Of equalities that depend on each other, only some can be proved from the rest.
            if is_proved || prover.needed.len() == needed || needed >= MOST_EXCHANGES {
                break is_proved;
            }
        };
        proofs += usize::from(is_proved);
        let is_good = |best: &ProvedPoint| !defined || best.objective().hi() <= wanted + SMALL_LOSS * size(wanted);
        // When several proofs lose as much, it was the candidate that promised too much.
        if prover.best.as_ref().is_some_and(is_good) || proofs >= MAX_PROOFS || stop.is_due() {
            break;
        }
    }
    prover.best
}

/// The equalities whose gradients at `candidate` seem to follow from those of the others, or to vanish.
pub fn dependent_equalities(
    model: &Model,
    problem: &Problem,
    candidate: &[f64],
    oracle: &OracleFactory,
    stop: &Stop,
) -> Option<Vec<usize>> {
    let mut guess = tidy(problem, candidate.get(..problem.variables)?)?;
    let mut prover = Prover::new(model, problem, oracle, stop)?;
    prover.activate(&mut guess, 0.0)?;
    let is_open_equality = |row: usize| {
        problem.exact.rows[row].sides.as_point().is_some()
            && prover.derivatives.gradient(prover.derivatives.row(row)).any(|(j, _)| guess.held[j].is_none())
    };
    let equalities: Vec<_> = guess.active.iter().filter(|equation| is_open_equality(equation.row)).cloned().collect();
    guess.active = equalities;
    let independent = prover.choose_square(&guess)?.equations;
    Some(guess.active.iter().filter(|equation| !independent.contains(equation)).map(|equation| equation.row).collect())
}

/// The candidate within its bounds, with the integers and the fixed variables held.
fn tidy(problem: &Problem, candidate: &[f64]) -> Option<Guess> {
    let mut guess = Guess { point: candidate.to_vec(), held: vec![None; candidate.len()], active: Vec::new() };
    for (j, column) in problem.columns[..candidate.len()].iter().enumerate() {
        guess.point[j] = Some(column.bounds.clamp(candidate[j])).filter(|x| x.is_finite() && !candidate[j].is_nan())?;
        if let Some(value) = problem.exact.bounds[j].as_point() {
            guess.hold(j, value.clone());
        } else if column.integer {
            guess.hold(j, exact(guess.point[j].round())?);
        }
    }
    Some(guess)
}

impl Prover<'_> {
    fn attempt(&mut self, attempt: Attempt, start: &Guess) -> Option<()> {
        let mut guess = start.clone();
        match attempt {
            Attempt::Round(tolerance) => return self.offer_rounded(guess, tolerance),
            Attempt::Pin(tolerance) => {
                self.snap_to_bounds(&mut guess, tolerance);
                self.activate(&mut guess, tolerance)?;
                self.hold_singular(&mut guess, tolerance);
            }
            Attempt::Loose => self.activate(&mut guess, 0.0)?,
            Attempt::Inside(margin) => {
                self.activate(&mut guess, (1e3 * margin).max(1e-8))?;
                self.hold_singular(&mut guess, 1e-8);
                guess = self.step_inside(&guess, margin)?;
            }
            Attempt::Linear(cover) => {
                self.activate(&mut guess, 1e-8)?;
                self.hold_singular(&mut guess, 1e-8);
                return self.offer_linear(&guess, cover);
            }
        }
        let square = self.project(&mut guess)?;
        // Equations to spare mostly meet at a rational, which is the better answer.
        if guess.active.len() > square.equations.len() && self.offer_rounded(guess.clone(), 1e-14).is_some() {
            return Some(());
        }
        self.offer_root(&guess, square)
    }

    fn offer_rounded(&mut self, mut guess: Guess, tolerance: f64) -> Option<()> {
        self.snap_to_bounds(&mut guess, tolerance);
        for j in 0..guess.point.len() {
            if guess.held[j].is_none()
                && let Some(simple) = simple_rational(guess.point[j], tolerance)
                && self.problem.exact.bounds[j].contains(&simple)
            {
                guess.hold(j, simple);
            }
        }
        // Where doubles overflow or lose the domain, exact evaluation may still settle the point.
        let defined = self.derivatives.evaluate(self.problem, &guess.point);
        (!defined || self.looks_feasible(&guess.point, 1e-13)).then_some(())?;
        let at = &self.derivatives;
        let is_equality = |row: &usize| self.problem.exact.rows[*row].sides.as_point().is_some();
        let misses = |row: usize| {
            let inexact = at.gradient(at.row(row)).any(|(j, _)| guess.held[j].is_none());
            inexact && self.problem.rows[row].violation(at.values()) > 0.0
        };
        (!(0..self.problem.constraints).filter(is_equality).any(misses)).then_some(())?;
        let values =
            guess.held.into_iter().zip(guess.point).map(|(held, x)| held.or_else(|| exact(x)).map(Value::Exact));
        self.offer(PointClaim { values: values.collect::<Option<_>>()?, equations: Vec::new() }).ok()
    }
}
