//! Rides along with one search: takes its measurements, and for `float` prunes.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::costs::{Losses, loss};
use super::float::Trust;
use super::record::{Moment, Pictures, Tile};
use crate::propose::oracle::Claim;
use crate::search::policy::{Bounded, Bounding, Ending, Policy, Visit};
use crate::trusted::rules::lower_bound;
use crate::trusted::run::profile;

const MOST_TILES: usize = 3000;
/// The bounds are noted each time that the run has grown older by this factor.
const SAMPLING: f64 = 1.08;

pub struct Observer {
    bounding: Bounding,
    seed: u64,
    started: Instant,
    notes: Mutex<Notes>,
}

pub struct Notes {
    pub trust: Trust,
    pub losses: Losses,
    pub pictures: Pictures,
    /// Whether a node could be neither closed nor split.
    pub has_parked: bool,
    /// Whether the tree was given up at a linear root with no finite bound: no tree proves unboundedness.
    pub is_abandoned: bool,
}

impl Observer {
    pub fn new(bounding: Bounding, seed: u64) -> Self {
        let (trust, losses, pictures) = (Trust::new(), Losses::default(), Pictures::default());
        let notes = Mutex::new(Notes { trust, losses, pictures, has_parked: false, is_abandoned: false });
        Self { bounding, seed, started: Instant::now(), notes }
    }

    pub fn into_notes(self) -> Notes {
        self.notes.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The loss of the bound from the node's multipliers alone, with noise of 1e-12, 1e-11, … 1 on them.
    fn loss_by_noise(&self, node: &Bounded, value: f64) -> Vec<(i32, Option<f64>)> {
        let measure = |exponent: i32| {
            // The same direction at every size, so that only the size varies.
            let mut rng = fastrand::Rng::with_seed(self.seed);
            let shake = |y: &f64| y + 10f64.powi(exponent) * (1.0 + y.abs()) * (2.0 * rng.f64() - 1.0);
            let multipliers: Vec<f64> = node.lp.answer().multipliers.iter().map(shake).collect();
            let lost = loss(value, lower_bound(node.lp.facts(), node.domain, &multipliers).value());
            (exponent, lost.is_finite().then_some(lost))
        };
        // This is no part of the search, so it stays out of the profile.
        profile::record(false, || (-12..=0).map(measure).collect()).0
    }
}

impl Policy for Observer {
    fn bounding(&self) -> Bounding {
        self.bounding
    }

    fn sets_aside(&self, node: &Bounded) -> bool {
        let (mut notes, answer, problem) = (self.notes(), node.lp.answer(), node.domain.problem());
        if answer.claim == Claim::Optimal {
            // The oracle's own objective may be that of nudged costs.
            let value = problem.objective.activity(&answer.point) + problem.offset.lo();
            // A certified bound stops at the cutoff, which is no loss.
            if value.is_finite() && value < node.domain.cutoff() {
                notes.losses.add(loss(value, node.bound));
                if notes.pictures.loss_by_noise.is_empty() {
                    notes.pictures.loss_by_noise = self.loss_by_noise(node, value);
                }
            }
        }
        match self.bounding {
            Bounding::Multipliers => notes.trust.prunes(node),
            Bounding::Ladder | Bounding::Exact => {
                notes.is_abandoned |= node.depth == 0 && node.bound == f64::NEG_INFINITY && problem.is_linear();
                notes.is_abandoned
            }
            Bounding::Product | Bounding::Intervals => false,
        }
    }

    fn observe(&self, visit: &Visit) {
        let (mut notes, seconds) = (self.notes(), self.started.elapsed().as_secs_f64());
        notes.has_parked |= visit.ending == Ending::Parked;
        let pictures = &mut notes.pictures;
        if pictures.bounds.last().is_none_or(|last| seconds >= last.seconds * SAMPLING) {
            pictures.bounds.push(Moment::new(seconds, (visit.bounds)()));
        }
        if visit.depth == 0 {
            // A restart has other variables.
            pictures.tiles.clear();
            pictures.axes = visit.plane.as_ref().map(|plane| plane.names.map(str::to_owned));
        }
        let Some(plane) = &visit.plane else { return };
        pictures.is_cut_short = pictures.tiles.len() >= MOST_TILES;
        if pictures.is_cut_short {
            return;
        }
        // Later tiles are painted over earlier ones, so what contraction took off a cell stays in view.
        if visit.ending != Ending::Intervals && plane.cell != plane.contracted {
            pictures.tiles.push(Tile::new(plane.cell, Ending::Intervals));
        }
        let ranges = if visit.ending == Ending::Intervals { plane.cell } else { plane.contracted };
        pictures.tiles.push(Tile::new(ranges, visit.ending));
    }
}
