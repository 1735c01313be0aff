//! Further solves, which keep the caller's limits and touch none of the caller's files.

use std::time::Duration;

use super::heartbeat::Heartbeat;
use crate::search::{self, Hooks, Options, Outcome};
use crate::trusted::model::Model;
use crate::trusted::run::Stop;

#[derive(Clone)]
pub struct Trials<'a> {
    /// The options of the first solve.
    pub asked: &'a Options,
    stop: Stop,
    heartbeat: &'a Heartbeat,
}

impl<'a> Trials<'a> {
    /// With the time that is left after `spent`.
    pub fn new(asked: &'a Options, spent: Duration, heartbeat: &'a Heartbeat) -> Self {
        let left = asked.time_limit.map(|limit| limit.saturating_sub(spent));
        Self { asked, stop: Stop::new(left, asked.interrupt.clone()), heartbeat }
    }

    /// With at most `time` from now. The clock may not steer a deterministic solve, which has only its node limits.
    pub fn within(&self, time: Duration) -> Self {
        let stop = if self.asked.deterministic { self.stop.clone() } else { self.stop.within(time) };
        Self { stop, ..self.clone() }
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.stop.remaining()
    }

    pub fn is_over(&self) -> bool {
        self.stop.is_due() || self.heartbeat.beat().is_break()
    }

    /// The options for a solve of at most `nodes` nodes.
    pub fn options(&self, nodes: u64) -> Options {
        let asked = self.asked;
        let mut options = Options {
            threads: asked.threads,
            node_limit: Some(nodes.min(asked.node_limit.unwrap_or(u64::MAX))),
            gap_rel: asked.gap_rel,
            gap_abs: asked.gap_abs,
            tolerance: asked.tolerance.clone(),
            equality_tolerance: asked.equality_tolerance.clone(),
            heuristics: asked.heuristics,
            presolve: asked.presolve,
            memory_limit: asked.memory_limit,
            deterministic: asked.deterministic,
            interrupt: asked.interrupt.clone(),
            oracle: asked.oracle.clone(),
            ..Options::default()
        };
        self.heartbeat.attach(&mut options);
        options
    }

    /// `None` if there is no time to begin, or if the solve fails. Neither may cost the caller the first result.
    pub fn solve(&self, model: &Model, options: Options) -> Option<Outcome> {
        if self.is_over() {
            return None;
        }
        search::solve(model, &Options { time_limit: self.time_left(), ..options }, Hooks::default()).ok()
    }
}
