//! What the search has seen that may tell a person why it stays open. None of it is proved.

use std::sync::{Mutex, OnceLock, PoisonError};

#[derive(Default)]
pub struct Clues {
    /// The names of the variables under nonlinear terms that the root left with no bound on some side.
    pub unbounded: OnceLock<Vec<String>>,
    /// The best candidate that looked feasible and was not proved so: its minimized objective, and the model's variables.
    near_miss: Mutex<Option<(f64, Vec<f64>)>>,
}

impl Clues {
    pub fn note_near_miss(&self, objective: f64, point: Vec<f64>) {
        let mut best = self.near_miss.lock().unwrap_or_else(PoisonError::into_inner);
        if best.as_ref().is_none_or(|(known, _)| objective < *known) {
            *best = Some((objective, point));
        }
    }

    pub fn near_miss(&self) -> Option<(f64, Vec<f64>)> {
        self.near_miss.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
