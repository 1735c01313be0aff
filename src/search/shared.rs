//! What all workers of one search share.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use super::hint::Ledger;
use super::root::RootDuals;
use super::session::Session;
use super::simplifier::Presolver;
use super::{Hooks, Options, Progress};
use crate::propose::context::{Clues, History, NodeView};
use crate::propose::presolve;
use crate::trusted::ledger::tree::Summary;
use crate::trusted::ledger::{Instance, Restart};
use crate::trusted::number::DefaultFloatMode;
use crate::trusted::run::Stop;

const REPORT_EVERY: Duration = Duration::from_millis(100);
/// Once a node is parked the gap may never close. The search goes on for this many nodes, in case
/// a better point settles it.
pub const PATIENCE: u64 = 20_000;
/// The most nodes of an errand: a search of a guessed box, which only looks for points.
const ERRAND_NODES: u64 = 200;

/// A search that is still open after this many nodes may start over in other variables.
const NODES_BEFORE_NEW_VARIABLES: u64 = 40;

/// What stays the same through a solve.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub options: &'a Options,
    pub hooks: Hooks<'a>,
    pub stop: &'a Stop,
    pub started: Instant,
}

pub struct Shared<'a> {
    pub setting: Setting<'a>,
    pub ledger: Ledger<'a>,
    pub history: History,
    pub clues: Clues,
    pub root_duals: OnceLock<RootDuals>,
    /// Set by a worker that has halted the tree to start over.
    pub restart: OnceLock<Restart>,
    pub may_restart: bool,
    /// Whether a change of variables may still be tried.
    may_change_variables: AtomicBool,
    integers: Vec<usize>,
    wants_vipr: bool,
    watch: Mutex<Watch>,
}

struct Watch {
    next_report: Instant,
    /// Whether a limit or the listener has stopped the search.
    has_stopped: bool,
}

impl<'a> Shared<'a> {
    pub fn new(ledger: Ledger<'a>, setting: Setting<'a>) -> Self {
        let (instance, problem) = (ledger.instance(), ledger.instance().problem());
        Self {
            history: History::new(problem.columns.len()),
            clues: Clues::default(),
            root_duals: OnceLock::new(),
            restart: OnceLock::new(),
            // A checkpoint records no restart of a nonlinear model.
            may_restart: setting.options.presolve
                && !instance.is_guess()
                && (instance.stated().is_linear() || setting.hooks.session.is_none()),
            // A checkpoint records only restarts within a box.
            may_change_variables: AtomicBool::new(
                setting.options.presolve && setting.hooks.session.is_none() && !setting.hooks.is_experiment(),
            ),
            integers: (0..problem.variables).filter(|column| problem.columns[*column].integer).collect(),
            wants_vipr: setting.options.wants_vipr(),
            watch: Mutex::new(Watch { next_report: setting.started + REPORT_EVERY, has_stopped: false }),
            setting,
            ledger,
        }
    }

    /// The search that a worker asked for in place of this one.
    pub fn restarted(&mut self, workers: usize) -> Option<Self> {
        if self.restart.get().is_none() && self.ledger.tree().summary().obstacle.is_some() {
            self.change_variables();
        }
        let restart = self.restart.take().filter(|_| !self.met_limit())?;
        let next = self.successor(self.ledger.restarted(restart, workers, &Presolver(self.setting.stop)), self.setting);
        next.may_change_variables.fetch_and(*self.may_change_variables.get_mut(), Ordering::Relaxed);
        Some(next)
    }

    /// Asks for a restart in other variables, the first time that it is called. Returns whether it did.
    fn change_variables(&self) -> bool {
        let (instance, stop) = (self.ledger.instance(), self.setting.stop);
        self.may_change_variables.swap(false, Ordering::Relaxed)
            && presolve::new_variables(instance.searched(), stop)
                .and_then(|change| instance.in_new_variables(&change, &Presolver(stop), stop))
                .is_some_and(|restart| self.restart.set(restart).is_ok())
    }

    /// Asks for a restart without the variables that equalities define, if the root left some variable unbounded.
    pub fn eliminate_if_unbounded(&self) {
        let (instance, stop) = (self.ledger.instance(), self.setting.stop);
        let is_unbounded = self.clues.unbounded.get().is_some_and(|names| !names.is_empty());
        let is_open = self.ledger.tree().summary().open > 0 && self.ledger.incumbent().divergence().is_none();
        if !(is_unbounded && is_open && self.may_change_variables.load(Ordering::Relaxed)) {
            return;
        }
        let restart = presolve::without_defined_variables(instance.searched(), stop)
            .and_then(|change| instance.in_new_variables(&change, &Presolver(stop), stop));
        if restart.is_some_and(|restart| self.restart.set(restart).is_ok()) {
            self.may_change_variables.store(false, Ordering::Relaxed);
            self.ledger.tree().halt();
        }
    }

    /// A search of a guessed box on one thread, which offers its points to the same incumbent.
    pub fn on_errand(&self, instance: Instance<'a>) -> Self {
        self.successor(self.ledger.for_guess(instance), Setting { hooks: Hooks::default(), ..self.setting })
    }

    fn successor(&self, ledger: Ledger<'a>, setting: Setting<'a>) -> Self {
        let history = self.history.inherited(ledger.instance().origins(), ledger.instance().problem().columns.len());
        Self { history, ..Self::new(ledger, setting) }
    }

    /// What one worker of a deterministic search has in place of this. Its tree is scratch.
    pub fn apart(&self, workers: usize) -> Self {
        let apart = Self::new(self.ledger.apart(workers), self.setting);
        Self { root_duals: self.root_duals.clone(), may_restart: false, may_change_variables: false.into(), ..apart }
    }

    /// What proposers see of the root before it is bounded.
    pub fn root_view(&self) -> NodeView<'_> {
        NodeView {
            instance: self.ledger.instance(),
            incumbent: self.ledger.incumbent(),
            history: &self.history,
            clues: &self.clues,
            integers: &self.integers,
            oracle: &self.setting.options.oracle,
            wants_heuristics: self.setting.options.heuristics,
            wants_vipr: self.wants_vipr,
            number: 0,
            depth: 0,
            round: 0,
            bound: f64::NEG_INFINITY,
        }
    }

    /// Reports progress, and halts the tree at a limit. Returns whether the search may go on.
    pub fn check_limits(&self) -> bool {
        let (tree, stop) = (self.ledger.tree(), self.setting.stop);
        let summary = tree.summary();
        let is_over = if self.ledger.instance().is_guess() {
            summary.nodes >= ERRAND_NODES || stop.is_due()
        } else {
            if stop.is_short_of_memory() {
                tree.go_depth_first();
            }
            let is_stuck = summary.obstacle.as_ref().is_some_and(|(_, since)| summary.nodes > 2 * since + PATIENCE);
            let is_unbounded = self.ledger.incumbent().divergence().is_some();
            self.watch_limits(&summary)
                || is_stuck
                || is_unbounded
                || (summary.nodes >= NODES_BEFORE_NEW_VARIABLES && self.change_variables())
        };
        if is_over {
            tree.halt();
        }
        !is_over
    }

    /// Whether a limit is met, or the listener asks for a stop.
    fn watch_limits(&self, &Summary { nodes, open, .. }: &Summary) -> bool {
        let Setting { options, hooks, stop, started } = self.setting;
        let mut is_at_limit = stop.is_due()
            || options.node_limit.is_some_and(|limit| nodes >= limit)
            || (nodes > 0 && hooks.session.is_some_and(Session::is_slice_over));
        let Ok(mut watch) = self.watch.try_lock() else { return is_at_limit };
        if let Some(listener) = options.on_progress.as_ref().filter(|_| Instant::now() >= watch.next_report) {
            let (lower, upper) = self.ledger.bounds();
            let progress = Progress { lower, upper, nodes, open, seconds: started.elapsed().as_secs_f64() };
            // The listener is the caller's code, and may leave another floating-point mode behind.
            let _mode = DefaultFloatMode::enter();
            is_at_limit |= listener.0(&progress).is_break();
            watch.next_report = Instant::now() + REPORT_EVERY;
        }
        watch.has_stopped |= is_at_limit;
        is_at_limit
    }

    /// Whether a limit or a signal ended the search.
    pub fn met_limit(&self) -> bool {
        let Setting { options, stop, .. } = self.setting;
        options.node_limit.is_some_and(|limit| self.ledger.tree().summary().nodes >= limit)
            || stop.is_due()
            || self.watch.lock().is_ok_and(|watch| watch.has_stopped)
    }
}
