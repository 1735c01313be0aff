//! Looks for guesses of the infinite ends that pass the [`GuessTest`], so that the contractor has a finite box.

use super::hull::Workers;
use crate::propose::oracle::Claim;
use crate::trusted::number::Interval;
use crate::trusted::rules::linear::interval_lp::{End, Guess, GuessTest, Narrowing, Reach, SolutionBox, System};

/// After this many guesses, an end that still fails is given up.
const PATIENCE: usize = 8;

/// What the hull LP of a guessed end showed.
enum Trial {
    Reaches(Reach),
    /// The oracle found no point, so the guess is too small.
    Cramped,
    Hopeless,
}

/// Makes finite each infinite end of the box for which it finds a bound.
pub fn close_ends(system: &System, leaf: &mut SolutionBox, workers: &Workers) -> Narrowing {
    let bounds = leaf.bounds().to_vec();
    let ends = (0..bounds.len()).filter(|&column| !system.columns()[column].is_slack).flat_map(End::both);
    let first = |end: End| Guess { end, reach: 1.0 + 2.0 * bounds[end.column].clamp(0.0).abs() };
    let mut guesses: Vec<Guess> = ends.filter(|end| end.reach(bounds[end.column]).is_infinite()).map(first).collect();
    for round in 0..3 * PATIENCE {
        guesses.retain(|guess| guess.reach < 1e100);
        if guesses.is_empty() || workers.stop.is_due() {
            break;
        }
        let mut trials = None;
        if leaf.narrow_by_guesses(&guesses, |test| trials = try_guesses(test, &guesses, &bounds, workers))? {
            break;
        }
        let Some(trials) = trials else { break };
        guesses =
            guesses.into_iter().zip(trials).filter_map(|(guess, trial)| next_guess(guess, trial, round)).collect();
    }
    Ok(())
}

/// A step of a power iteration towards a shape that the contractor maps into itself. `None` gives the end up.
fn next_guess(guess: Guess, trial: Trial, round: usize) -> Option<Guess> {
    let reach = match trial {
        Trial::Reaches(found) if round < PATIENCE || found.confirms(&guess) => {
            4.0 * found.at_guess.max(found.growth).max(0.0) + 0.5 * guess.reach
        }
        Trial::Cramped if round < 3 => 1e3 * guess.reach,
        _ => return None,
    };
    Some(Guess { reach, ..guess })
}

/// `None` if time ran out.
fn try_guesses(test: &GuessTest, guesses: &[Guess], proved: &[Interval], workers: &Workers) -> Option<Vec<Trial>> {
    let judge = |index: usize, claim: Claim, multipliers: &[f64]| match claim {
        Claim::Infeasible => Trial::Cramped,
        _ => test.offer(index, multipliers).map_or(Trial::Hopeless, Trial::Reaches),
    };
    // The oracle is not shown the guess, so that one round tells how far off it is.
    let shown = [proved, &[Interval::ZERO]].concat();
    let ends: Vec<End> = guesses.iter().map(|guess| guess.end).collect();
    workers.explore(test.polyhedron(), &ends, &shown, judge).into_iter().collect()
}
