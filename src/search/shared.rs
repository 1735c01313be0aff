//! What all workers of one search share.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::conclusion::user_bounds;
use super::incumbent::Incumbent;
use super::instance::Instance;
use super::tree::Tree;
use super::{Options, Progress};
use crate::run::Stop;

const REPORT_EVERY: Duration = Duration::from_millis(100);
/// Once a node is parked the gap may never close. The search goes on for this many nodes, in case
/// a better point settles it.
const PATIENCE: u64 = 20_000;

pub struct Shared<'a> {
    pub instance: Instance<'a>,
    pub options: &'a Options,
    pub stop: Stop,
    pub tree: Tree,
    pub incumbent: Incumbent,
    pub started: Instant,
    /// When to report next, and whether a limit has stopped the search.
    watch: Mutex<(Instant, bool)>,
}

impl<'a> Shared<'a> {
    pub fn new(instance: Instance<'a>, options: &'a Options, stop: Stop, workers: usize, started: Instant) -> Self {
        let tree = Tree::new(workers, instance.problem.is_linear());
        let incumbent = Incumbent::new(&instance.problem, super::gap::Gap::of(options));
        Self { instance, options, stop, tree, incumbent, started, watch: Mutex::new((started + REPORT_EVERY, false)) }
    }

    /// Reports progress, and halts the tree at a limit. Returns whether the search may go on.
    pub fn check_limits(&self) -> bool {
        let summary = self.tree.summary();
        let mut at_limit = self.stop.is_due() || self.options.node_limit.is_some_and(|limit| summary.nodes >= limit);
        if let Ok(mut watch) = self.watch.try_lock() {
            if let Some(listener) = self.options.on_progress.as_ref().filter(|_| Instant::now() >= watch.0) {
                let (lower, upper, _) = user_bounds(self.instance.model.sense, &self.incumbent, &summary.bound);
                let seconds = self.started.elapsed().as_secs_f64();
                at_limit |= listener.0(&Progress { lower, upper, nodes: summary.nodes, open: summary.open, seconds })
                    .is_break();
                watch.0 = Instant::now() + REPORT_EVERY;
            }
            watch.1 |= at_limit;
        }
        let is_stuck = summary.obstacle.is_some_and(|(_, since)| summary.nodes > 2 * since + PATIENCE);
        if at_limit || is_stuck {
            self.tree.halt();
        }
        !(at_limit || is_stuck)
    }

    /// Whether a limit or a signal ended the search.
    pub fn met_limit(&self) -> bool {
        let by_nodes = self.options.node_limit.is_some_and(|limit| self.tree.summary().nodes >= limit);
        by_nodes || self.stop.is_due() || self.watch.lock().is_ok_and(|watch| watch.1)
    }
}
