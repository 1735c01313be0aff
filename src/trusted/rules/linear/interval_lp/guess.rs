//! The test that turns guessed ends of a box into proved ones.
//!
//! The linearization needs a finite box, and the box is what is sought. So a guess `B` is tested together with
//! all its enlargements `B + t·W`. For a solution, let `t ≥ 0` be the least for which that holds it. If `t > 0`,
//! the solution touches some guessed end, at `g + t·g`. The hull LP of that end proves that it goes no further
//! than `p + t·q`. If `p < g` and `q ≤ g` for every guessed end, that is a contradiction: `t = 0`, and each `p` is
//! a true bound. Nothing is kept from a guess that fails.

use std::sync::OnceLock;

use super::hull::{End, Polyhedron, solve_for};
use super::linearize;
use super::system::System;
use crate::trusted::number::Interval;
use crate::trusted::number::round::{add_down, least_product};

/// An infinite end, and the reach `g > 0` that is guessed for it.
#[derive(Clone, Copy)]
pub struct Guess {
    pub end: End,
    pub reach: f64,
}

/// An end goes no further than `p + t·q`, with `p` as `at_guess` and `q` as `growth`.
#[derive(Clone, Copy)]
pub struct Reach {
    pub at_guess: f64,
    pub growth: f64,
}

impl Reach {
    /// Whether `p < g` and `q ≤ g`.
    pub fn confirms(self, guess: &Guess) -> bool {
        self.at_guess < guess.reach && self.growth <= guess.reach
    }
}

/// Rows that hold on every enlargement of a guessed box, with `t` as their last column.
pub struct GuessTest<'a> {
    guesses: &'a [Guess],
    polyhedron: Polyhedron,
    /// The box `B`.
    guessed: Vec<Interval>,
    /// The box `W`.
    growth: Vec<Interval>,
    /// What is proved of each guessed end.
    reaches: Vec<OnceLock<Reach>>,
}

impl<'a> GuessTest<'a> {
    /// `None` unless each guess is positive and finite, leaves a point, and closes an end that is still infinite.
    pub(super) fn new(system: &System, proved: &[Interval], guesses: &'a [Guess]) -> Option<Self> {
        let (mut guessed, mut growth) = (proved.to_vec(), vec![Interval::ZERO; proved.len()]);
        for &Guess { end, reach } in guesses {
            let is_open = end.reach(guessed[end.column]) == f64::INFINITY;
            guessed[end.column] = guessed[end.column].intersect(end.up_to(reach));
            if !(is_open && reach > 0.0 && reach.is_finite()) || guessed[end.column].is_empty() {
                return None;
            }
            growth[end.column] = growth[end.column].hull(Interval::point(if end.is_upper { reach } else { -reach }));
        }
        let rows = linearize::rows(system, None, &guessed, Some(&growth));
        let polyhedron = Polyhedron::new(rows, &[proved, &[Interval::NONNEGATIVE]].concat())?;
        // The column `t` is itself `0 + t·1`.
        guessed.push(Interval::ZERO);
        growth.push(Interval::ONE);
        Some(Self { guesses, polyhedron, guessed, growth, reaches: vec![OnceLock::new(); guesses.len()] })
    }

    pub fn polyhedron(&self) -> &Polyhedron {
        &self.polyhedron
    }

    /// What `multipliers` prove of the end of guess `index`. On `B + t·W` the other terms of their sum are at least
    /// their least on `B` plus `t` times that on `W`.
    pub fn offer(&self, index: usize, multipliers: &[f64]) -> Option<Reach> {
        let (end, sum) = (self.guesses[index].end, self.polyhedron.sum(multipliers));
        let (lo, hi) = sum.reduced()[end.column];
        let own = if end.is_upper { Interval::new(lo, hi) } else { -Interval::new(lo, hi) };
        let others = sum.reduced().iter().zip(&self.growth).enumerate().filter(|(column, _)| *column != end.column);
        let least_growth = others.map(|(_, (cost, rate))| least_product(*cost, rate.ends())).fold(0.0, add_down);
        let at_guess = end.reach(solve_for(end.column, &sum, &self.guessed));
        let growth = (Interval::at_most(-least_growth) / own).hi();
        let is_proved = own.lo() > 0.0 && at_guess.is_finite() && growth.is_finite();
        is_proved.then(|| *self.reaches[index].get_or_init(|| Reach { at_guess, growth }))
    }

    /// A range that holds every solution for the column of each guess, if all the guesses are confirmed.
    pub(super) fn proved_ranges(&self) -> Option<Vec<(usize, Interval)>> {
        let range = |(guess, reach): (&Guess, &OnceLock<Reach>)| {
            let reach = reach.get().filter(|reach| reach.confirms(guess))?;
            Some((guess.end.column, guess.end.up_to(reach.at_guess)))
        };
        self.guesses.iter().zip(&self.reaches).map(range).collect()
    }
}
