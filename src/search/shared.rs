//! What all workers of one search share.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use super::conclusion::user_bounds;
use super::incumbent::Incumbent;
use super::instance::Instance;
use super::integer::{History, Restart, RootDuals};
use super::policy::Policy;
use super::tree::Tree;
use super::{Options, Progress};
use crate::trusted::number::{DefaultFloatMode, Interval};
use crate::trusted::rules::reduction::Reduced;
use crate::trusted::run::Stop;

const REPORT_EVERY: Duration = Duration::from_millis(100);
/// Once a node is parked the gap may never close. The search goes on for this many nodes, in case
/// a better point settles it.
pub const PATIENCE: u64 = 20_000;

pub struct Shared<'a> {
    pub instance: Instance<'a>,
    pub options: &'a Options,
    pub stop: Stop,
    pub tree: Tree,
    pub incumbent: Arc<Incumbent>,
    pub history: History,
    pub root_duals: OnceLock<RootDuals>,
    /// Set by a worker that has halted the tree to start over.
    pub restart: OnceLock<Restart>,
    /// The box of each restart so far.
    pub restarts: Vec<Vec<Interval>>,
    /// Whether the tree holds work that a restart would lose, such as the nodes of a checkpoint.
    pub keeps_tree: bool,
    /// The node limit of a search of a guessed box, which only looks for points.
    pub errand: Option<u64>,
    /// Present only in an experiment, or for a report.
    pub policy: Option<&'a dyn Policy>,
    pub started: Instant,
    /// When to report next, and whether a limit has stopped the search.
    watch: Mutex<(Instant, bool)>,
}

impl<'a> Shared<'a> {
    pub fn new(instance: Instance<'a>, options: &'a Options, stop: Stop, workers: usize, started: Instant) -> Self {
        let tree = Tree::new(workers, instance.problem.is_linear());
        Self {
            incumbent: Arc::new(Incumbent::new(&instance.problem, super::gap::Gap::of(options))),
            history: History::new(instance.problem.columns.len()),
            root_duals: OnceLock::new(),
            restart: OnceLock::new(),
            restarts: Vec::new(),
            keeps_tree: false,
            errand: None,
            policy: None,
            watch: Mutex::new((started + REPORT_EVERY, false)),
            instance,
            options,
            stop,
            tree,
            started,
        }
    }

    /// The search that a worker asked for in place of this one. It keeps the incumbent, the bound and the count of nodes.
    pub fn restarted(&mut self, workers: usize) -> Option<Self> {
        let Restart { reduced, cutoff, bounds } = self.restart.take().filter(|_| !self.met_limit())?;
        let next = self.successor(self.instance.after(reduced, cutoff), workers);
        next.tree.succeed(&self.tree);
        self.restarts.push(bounds);
        Some(Self { policy: self.policy, restarts: std::mem::take(&mut self.restarts), ..next })
    }

    /// A search on one thread that offers its points to the same incumbent. Its bounds are of no use.
    pub fn on_errand(&self, reduced: Reduced, nodes: u64) -> Self {
        Self { errand: Some(nodes), ..self.successor(self.instance.after(reduced, f64::INFINITY), 1) }
    }

    fn successor(&self, instance: Instance<'a>, workers: usize) -> Self {
        let history = self.history.inherited(instance.origins(), instance.problem.columns.len());
        let fresh = Self::new(instance, self.options, self.stop.clone(), workers, self.started);
        Self { incumbent: self.incumbent.clone(), history, ..fresh }
    }

    /// Reports progress, and halts the tree at a limit. Returns whether the search may go on.
    pub fn check_limits(&self) -> bool {
        let summary = self.tree.summary();
        if let Some(nodes) = self.errand {
            let goes_on = summary.nodes < nodes && !self.stop.is_due();
            if !goes_on {
                self.tree.halt();
            }
            return goes_on;
        }
        let mut at_limit = self.stop.is_due() || self.options.node_limit.is_some_and(|limit| summary.nodes >= limit);
        at_limit |= summary.nodes > 0 && self.options.session.as_ref().is_some_and(|session| session.is_slice_over());
        if self.stop.is_short_of_memory() {
            self.tree.go_depth_first();
        }
        if let Ok(mut watch) = self.watch.try_lock() {
            if let Some(listener) = self.options.on_progress.as_ref().filter(|_| Instant::now() >= watch.0) {
                let (lower, upper, _) = user_bounds(self.instance.model.sense, &self.incumbent, &summary.bound);
                let seconds = self.started.elapsed().as_secs_f64();
                // The listener is the caller's code, and may leave another floating-point mode behind.
                let _mode = DefaultFloatMode::enter();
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
