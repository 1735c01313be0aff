//! A starting enclosure that is proved.
//!
//! The linearization needs a finite box, and the box is what is sought. So a guess `B` is tested together with
//! all its enlargements `B + t·W`. For a solution, let `t ≥ 0` be the least for which that holds it. If `t > 0`,
//! the solution touches some guessed end, at `g + t·g`. The hull LP of that end proves that it goes no further
//! than `p + t·q`. If `p < g` and `q ≤ g` for every guessed end, that is a contradiction: `t = 0`, and each `p` is
//! a true bound. Nothing is kept from a guess that fails.

use super::hull::{End, Polyhedron, Workers, solve_for};
use super::linearize;
use super::system::System;
use crate::propose::oracle::Claim;
use crate::trusted::number::Interval;
use crate::trusted::number::round::{add_down, least_product};
use crate::trusted::rules::Combination;

/// After this many guesses, an end that still fails is given up.
const PATIENCE: usize = 8;

/// An infinite end, and the reach `g > 0` that is guessed for it.
struct Guess {
    end: End,
    reach: f64,
}

/// What the hull LP of a guessed end showed.
enum Trial {
    /// It goes no further than `p + t·q`.
    Reaches {
        p: f64,
        q: f64,
    },
    /// The oracle found no point, so the guess is too small.
    Cramped,
    Hopeless,
}

/// Makes finite each infinite end of `bounds` for which it can prove a bound. Every solution is kept.
pub fn close_ends(system: &System, bounds: &mut [Interval], workers: &Workers) {
    let ends = (0..bounds.len()).filter(|&column| !system.columns[column].is_slack).flat_map(End::both);
    let first = |end: End| Guess { end, reach: 1.0 + 2.0 * bounds[end.column].clamp(0.0).abs() };
    let mut guesses: Vec<Guess> = ends.filter(|end| end.reach(bounds[end.column]).is_infinite()).map(first).collect();
    for round in 0..3 * PATIENCE {
        guesses.retain(|guess| guess.reach < 1e100);
        if guesses.is_empty() || workers.stop.is_due() {
            return;
        }
        let Some(trials) = try_guesses(system, bounds, &guesses, workers) else { return };
        if let Some(reaches) =
            guesses.iter().zip(&trials).map(|(guess, trial)| guess.proved(trial)).collect::<Option<Vec<_>>>()
        {
            for (Guess { end, .. }, reach) in guesses.into_iter().zip(reaches) {
                bounds[end.column] = bounds[end.column].intersect(end.up_to(reach));
            }
            return;
        }
        // This is a power iteration towards a shape that the contractor maps into itself.
        let next = |(guess, trial): (Guess, Trial)| match trial {
            _ if round >= PATIENCE && guess.proved(&trial).is_none() => None,
            Trial::Reaches { p, q } => Some(Guess { reach: 4.0 * p.max(q).max(0.0) + 0.5 * guess.reach, ..guess }),
            Trial::Cramped if round < 3 => Some(Guess { reach: 1e3 * guess.reach, ..guess }),
            Trial::Cramped | Trial::Hopeless => None,
        };
        guesses = guesses.into_iter().zip(trials).filter_map(next).collect();
    }
}

impl Guess {
    /// `p`, if this end passes the test.
    fn proved(&self, trial: &Trial) -> Option<f64> {
        match *trial {
            Trial::Reaches { p, q } if p < self.reach && q <= self.reach => Some(p),
            _ => None,
        }
    }
}

/// `None` if time ran out.
fn try_guesses(system: &System, proved: &[Interval], guesses: &[Guess], workers: &Workers) -> Option<Vec<Trial>> {
    let (mut guessed, mut growth) = (proved.to_vec(), vec![Interval::ZERO; proved.len()]);
    for &Guess { end, reach } in guesses {
        guessed[end.column] = guessed[end.column].intersect(end.up_to(reach));
        growth[end.column] = growth[end.column].hull(Interval::point(if end.is_upper { reach } else { -reach }));
    }
    if guessed.iter().any(|range| range.is_empty()) {
        return None;
    }
    let rows = linearize::rows(system, None, &guessed, Some(&growth));
    let polyhedron = Polyhedron::new(rows, &[proved, &[Interval::NONNEGATIVE]].concat())?;
    // The column `t` is itself `0 + t·1`.
    guessed.push(Interval::ZERO);
    growth.push(Interval::ONE);
    let judge = |end: End, claim: Claim, combination: &Combination| match claim {
        Claim::Infeasible => Trial::Cramped,
        _ => reach_of(end, combination, &guessed, &growth).unwrap_or(Trial::Hopeless),
    };
    // The oracle is not shown the guess, so that one round tells how far off it is.
    let ends: Vec<End> = guesses.iter().map(|guess| guess.end).collect();
    polyhedron.explore(&ends, &[proved, &[Interval::ZERO]].concat(), workers, judge).into_iter().collect()
}

/// On `B + t·W` the other terms of the combination are at least their least on `B` plus `t` times that on `W`.
fn reach_of(end: End, combination: &Combination, guessed: &[Interval], growth: &[Interval]) -> Option<Trial> {
    let (lo, hi) = combination.reduced()[end.column];
    let own = if end.is_upper { Interval::new(lo, hi) } else { -Interval::new(lo, hi) };
    let others = combination.reduced().iter().zip(growth).enumerate().filter(|(column, _)| *column != end.column);
    let least_growth = others.map(|(_, (cost, rate))| least_product(*cost, rate.ends())).fold(0.0, add_down);
    let p = end.reach(solve_for(end.column, combination, guessed));
    let q = (Interval::at_most(-least_growth) / own).hi();
    (own.lo() > 0.0 && p.is_finite() && q.is_finite()).then_some(Trial::Reaches { p, q })
}
