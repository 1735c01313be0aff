//! Decides which bounds and constraints of a guess count as active.

use super::guess::{Guess, size};
use super::prover::Prover;
use super::simple::simple_rational;
use crate::trusted::model::{Equation, Op};
use crate::trusted::number::Rational;

impl Prover<'_> {
    /// Holds each variable that is within `tolerance` of a bound there, if the model stays defined.
    pub(super) fn snap_to_bounds(&mut self, guess: &mut Guess, tolerance: f64) {
        let before = guess.clone();
        for variable in (0..before.point.len()).filter(|variable| before.held[*variable].is_none()) {
            if let Some(bound) = self.bound_near(variable, before.point[variable], tolerance) {
                guess.hold(variable, bound);
            }
        }
        if !self.derivatives.evaluate(self.problem, &guess.point) {
            let undefined =
                (0..self.derivatives.values().len()).filter(|line| !self.derivatives.values()[*line].is_finite());
            let mut culprits =
                undefined.filter_map(|column| self.problem.op(column)).flat_map(Op::arguments).collect::<Vec<_>>();
            culprits.retain(|column| self.derivatives.values()[*column].is_finite());
            for (variable, _) in culprits.into_iter().flat_map(|column| self.derivatives.gradient(column)) {
                guess.point[variable] = before.point[variable];
                guess.held[variable].clone_from(&before.held[variable]);
            }
        }
    }

    /// The nearer bound of the variable, if `value` is past it or within `tolerance` of it.
    pub(super) fn bound_near(&self, variable: usize, value: f64, tolerance: f64) -> Option<Rational> {
        let (lo, hi) = self.problem.columns[variable].bounds.ends();
        let bounds = &self.problem.exact.bounds[variable];
        let (distance, bound) =
            if value - lo <= hi - value { (value - lo, &bounds.lower) } else { (hi - value, &bounds.upper) };
        bound.as_ref().filter(|_| distance <= tolerance * size(value)).cloned()
    }

    /// About how much a constraint changes with its free variables, at the point last differentiated.
    pub(super) fn steepness(&self, row: usize) -> f64 {
        let at = &self.derivatives;
        at.gradient(at.row(row)).fold(0.0, |most, (j, partial)| (partial * size(at.values()[j])).abs().max(most))
    }

    /// The nearer side of a constraint, if the point last differentiated is past it or within `tolerance` of it.
    pub(super) fn side_near(&self, row: usize, tolerance: f64) -> Option<Equation> {
        let (at, sides) = (&self.derivatives, &self.problem.exact.rows[row].sides);
        let (value, (lo, hi)) = (at.values()[at.row(row)], self.problem.rows[row].sides.ends());
        let (distance, side) =
            if value - lo <= hi - value { (value - lo, &sides.lower) } else { (hi - value, &sides.upper) };
        let reach = tolerance * self.steepness(row).min(10.0 * at.magnitude(&self.problem.rows[row]));
        side.as_ref()
            .filter(|_| distance <= reach || sides.as_point().is_some())
            .map(|side| Equation { row, value: side.clone() })
    }

    /// Evaluates the model and its gradients at the guess, and tells whether it is defined there.
    pub(super) fn linearize(&mut self, guess: &Guess) -> bool {
        let defined = self.derivatives.evaluate(self.problem, &guess.point);
        self.derivatives.differentiate(self.problem, &guess.free());
        defined
    }

    /// Makes every constraint active that is within `tolerance` of a side.
    pub(super) fn activate(&mut self, guess: &mut Guess, tolerance: f64) -> Option<()> {
        self.linearize(guess).then_some(())?;
        guess.active = (0..self.problem.constraints).filter_map(|row| self.side_near(row, tolerance)).collect();
        Some(())
    }

    /// Holds at simple values the variables on which Newton's method has no grip: those under a factor of
    /// an active product that is zero twice over, and those of an active constraint that is flat.
    pub(super) fn hold_singular(&mut self, guess: &mut Guess, tolerance: f64) {
        let (at, reach) = (&self.derivatives, tolerance.sqrt());
        let vanishes = |column: usize| at.values()[column].abs() <= reach;
        let mut lines = Vec::new();
        for &Equation { row, .. } in &guess.active {
            for &(column, _) in &self.problem.rows[row].entries {
                match self.problem.op(column) {
                    Some(&Op::Product(a, b)) if vanishes(a) && vanishes(b) => lines.push(column),
                    Some(_) if self.steepness(row) <= reach && vanishes(column) => lines.push(column),
                    _ => {}
                }
            }
        }
        for (variable, _) in lines.into_iter().flat_map(|line| at.gradient(line)) {
            let simple = simple_rational(guess.point[variable], reach);
            let allowed = |value: &Rational| self.problem.exact.bounds[variable].contains(value);
            if let Some(value) = simple.filter(|value| guess.held[variable].is_none() && allowed(value)) {
                guess.hold(variable, value);
            }
        }
    }
}
