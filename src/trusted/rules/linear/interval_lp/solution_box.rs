//! A box of the system's columns, and the rules that shrink it. Each keeps every solution that lies in the box.

use super::guess::{Guess, GuessTest};
use super::hull::{Hull, Polyhedron};
use super::linearize;
use super::system::{Equation, Half, System};
use crate::trusted::number::Interval;

/// The box holds no solution of the system.
pub struct NoSolution(());

/// The result of a rule, which may empty the box.
pub type Narrowing<T = ()> = Result<T, NoSolution>;

/// Holds every solution of the system that falls in its case. No range is empty.
pub struct SolutionBox<'a> {
    system: &'a System,
    bounds: Vec<Interval>,
}

impl<'a> SolutionBox<'a> {
    /// The case of the solutions within `bounds`. `None` if a range is empty.
    pub(super) fn new(system: &'a System, bounds: Vec<Interval>) -> Option<Self> {
        bounds.iter().all(|range| !range.is_empty()).then_some(Self { system, bounds })
    }

    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    fn narrow(&mut self, column: usize, range: Interval) -> Narrowing {
        let narrowed = self.bounds[column].intersect(range);
        if narrowed.is_empty() {
            return Err(NoSolution(()));
        }
        self.bounds[column] = narrowed;
        Ok(())
    }

    /// Solves each equation for each of its columns, or only for the slacks and the value.
    pub fn narrow_by_equations(&mut self, only_derived: bool) -> Narrowing {
        let system = self.system;
        for Equation { terms, side, .. } in &system.equations {
            // `from[k]` contains the sum of the terms from place k on, and `before` that of the terms already done.
            let mut from = vec![Interval::ZERO; terms.len() + 1];
            for (place, &(column, coefficient)) in terms.iter().enumerate().rev() {
                from[place] = from[place + 1] + coefficient * self.bounds[column];
            }
            if from[0].intersect(*side).is_empty() {
                return Err(NoSolution(()));
            }
            let mut before = Interval::ZERO;
            for (&(column, coefficient), &after) in terms.iter().zip(&from[1..]) {
                if !only_derived || system.columns[column].is_slack || column == system.value {
                    self.narrow(column, self.bounds[column].mul_rev(coefficient, *side - before - after))?;
                }
                before += coefficient * self.bounds[column];
            }
        }
        Ok(())
    }

    /// Where the box rules out one case of a complementary pair, enforces the other.
    pub fn narrow_by_pairs(&mut self) -> Narrowing {
        for pair in &self.system.pairs {
            if !self.bounds[pair.dual].contains(0.0) {
                self.narrow(pair.primal, pair.rest)?;
            } else if self.bounds[pair.primal].intersect(pair.rest).is_empty() {
                self.narrow(pair.dual, Interval::ZERO)?;
            }
        }
        Ok(())
    }

    /// Linearizes one half of the system, or both, and keeps what `explore` proves of that polyhedron.
    pub fn narrow_to_hull(&mut self, half: Option<Half>, explore: impl FnOnce(&Hull)) -> Narrowing {
        let rows = linearize::rows(self.system, half, &self.bounds, None);
        let hull = Hull::new(Polyhedron::new(rows, &self.bounds).ok_or(NoSolution(()))?);
        explore(&hull);
        (0..self.bounds.len()).try_for_each(|column| self.narrow(column, hull.range(column)))
    }

    /// Closes the guessed ends if `explore` confirms all of them, and tells whether it did.
    pub fn narrow_by_guesses(&mut self, guesses: &[Guess], explore: impl FnOnce(&GuessTest)) -> Narrowing<bool> {
        let Some(test) = GuessTest::new(self.system, &self.bounds, guesses) else { return Ok(false) };
        explore(&test);
        let Some(ranges) = test.proved_ranges() else { return Ok(false) };
        ranges.into_iter().try_for_each(|(column, range)| self.narrow(column, range))?;
        Ok(true)
    }
}
