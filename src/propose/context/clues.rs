//! What the search has seen that may tell a person why it stays open. None of it is proved.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

#[derive(Default)]
pub struct Clues {
    /// The names of the variables under nonlinear terms that the root left with no bound on some side.
    pub unbounded: OnceLock<Vec<String>>,
    /// The best candidate that looked feasible and was not proved so: its minimized objective, and the model's variables.
    near_miss: Mutex<Option<(f64, Vec<f64>)>>,
    /// How often a candidate has come with about that objective since.
    repeats: AtomicU64,
}

impl Clues {
    pub fn note_near_miss(&self, objective: f64, point: Vec<f64>) {
        let mut best = self.near_miss.lock().unwrap_or_else(PoisonError::into_inner);
        if best.as_ref().is_none_or(|(known, _)| objective < *known) {
            *best = Some((objective, point));
        }
    }

    /// Whether a candidate with this `objective` seems to be the near miss again. Ever fewer of those get a new try.
    pub fn is_tried_enough(&self, objective: f64) -> bool {
        let best = self.near_miss.lock().unwrap_or_else(PoisonError::into_inner);
        let is_same = best.as_ref().is_some_and(|(known, _)| (objective - known).abs() <= 1e-6 * (1.0 + known.abs()));
        is_same && !(self.repeats.fetch_add(1, Relaxed) + 1).is_power_of_two()
    }

    pub fn near_miss(&self) -> Option<(f64, Vec<f64>)> {
        self.near_miss.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
