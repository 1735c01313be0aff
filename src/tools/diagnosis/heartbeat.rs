//! Keeps the caller's progress listener alive after the first solve, so that it can still stop the work.
//!
//! The bounds of a changed model say nothing of the caller's. So the listener hears its last report again, with only
//! the time moving on.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::search::{Listener, Options, Progress};
use crate::trusted::number::DefaultFloatMode;

const PAUSE: Duration = Duration::from_millis(100);

#[derive(Clone)]
pub struct Heartbeat {
    listener: Option<Listener>,
    state: Arc<Mutex<State>>,
}

struct State {
    last: Progress,
    heard_at: Instant,
    has_asked_to_stop: bool,
}

impl Heartbeat {
    /// For a solve that has run for `spent`.
    pub fn new(options: &Options, spent: Duration) -> Self {
        let (lower, upper) = (f64::NEG_INFINITY, f64::INFINITY);
        let last = Progress { lower, upper, nodes: 0, open: 0, seconds: spent.as_secs_f64() };
        let state = State { last, heard_at: Instant::now(), has_asked_to_stop: false };
        Self { listener: options.on_progress.clone(), state: Arc::new(Mutex::new(state)) }
    }

    /// `options` for the first solve, whose reports are passed on and remembered.
    pub fn recording(&self, options: &Options) -> Options {
        let (mut options, heartbeat) = (options.clone(), self.clone());
        if self.listener.is_some() {
            options.on_progress(move |progress| heartbeat.tell(*progress));
        }
        options
    }

    /// Has a further solve with these `options` keep the beat.
    pub fn attach(&self, options: &mut Options) {
        let heartbeat = self.clone();
        if self.listener.is_some() {
            options.on_progress(move |_| heartbeat.beat());
        }
    }

    /// Repeats the last report if it is time for one. Breaks if the listener has ever asked to stop.
    pub fn beat(&self) -> ControlFlow<()> {
        let State { last, heard_at, has_asked_to_stop } = *self.state();
        match heard_at.elapsed() {
            _ if has_asked_to_stop => ControlFlow::Break(()),
            silence if silence < PAUSE => ControlFlow::Continue(()),
            silence => {
                // The listener may leave another floating-point mode behind.
                let _mode = DefaultFloatMode::enter();
                self.tell(Progress { seconds: last.seconds + silence.as_secs_f64(), ..last })
            }
        }
    }

    fn tell(&self, progress: Progress) -> ControlFlow<()> {
        let heard_at = Instant::now();
        let answer = self.listener.as_ref().map_or(ControlFlow::Continue(()), |listener| listener.0(&progress));
        let mut state = self.state();
        (state.last, state.heard_at) = (progress, heard_at);
        state.has_asked_to_stop |= answer.is_break();
        answer
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
