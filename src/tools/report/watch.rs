//! Rides along with a search, and notes its bounds and its boxes. It changes nothing.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use crate::search::Outcome;
use crate::search::policy::{Bounded, Bounding, Policy, Visit};
use crate::trusted::model::Model;
use crate::trusted::number::Interval;

const MOST_BOXES: usize = 3000;
/// The bounds are noted each time that the run has grown older by this factor.
const SAMPLING: f64 = 1.08;

#[derive(Default)]
pub struct Trace {
    /// The seconds, and the proved bounds then.
    pub bounds: Vec<(f64, [f64; 2])>,
    /// In the model's own two variables.
    pub boxes: Vec<[Interval; 2]>,
    /// Whether the search had more boxes, or went on in other variables.
    pub is_cut_short: bool,
}

pub struct Watcher<'a> {
    model: &'a Model,
    started: Instant,
    trace: Mutex<Trace>,
}

impl<'a> Watcher<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, started: Instant::now(), trace: Mutex::default() }
    }

    pub fn into_trace(self, outcome: &Outcome) -> Trace {
        let mut trace = self.trace.into_inner().unwrap_or_else(PoisonError::into_inner);
        trace.bounds.retain(|(seconds, _)| *seconds < outcome.seconds);
        trace.bounds.push((outcome.seconds, [outcome.lower, outcome.upper]));
        trace
    }
}

impl Policy for Watcher<'_> {
    fn bounding(&self) -> Bounding {
        Bounding::Product
    }

    fn sets_aside(&self, _: &Bounded) -> bool {
        false
    }

    fn observe(&self, visit: &Visit) {
        let mut trace = self.trace.lock().unwrap_or_else(PoisonError::into_inner);
        let (seconds, is_first) = (self.started.elapsed().as_secs_f64(), trace.bounds.is_empty());
        if trace.bounds.last().is_none_or(|(last, _)| seconds >= last * SAMPLING) {
            trace.bounds.push((seconds, (visit.bounds)().into()));
        }
        // A second root is that of a restart.
        trace.is_cut_short |= trace.boxes.len() >= MOST_BOXES || (visit.depth == 0 && !is_first);
        let names = self.model.variables.iter().map(|variable| variable.name.as_str());
        if let Some(plane) = visit.plane.as_ref().filter(|plane| !trace.is_cut_short && names.eq(plane.names)) {
            trace.boxes.push(plane.cell);
            trace.boxes.extend((plane.contracted != plane.cell).then_some(plane.contracted));
        }
    }
}
