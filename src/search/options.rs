//! What the caller asks of a solve.

use std::fmt;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::propose::oracle::OracleFactory;
use crate::trusted::ledger::{Gap, Instance, Outcome};
use crate::trusted::model::{Model, Tolerances};
use crate::trusted::number::{Interval, Rational, RationalExt};

/// The settings of a solve. Start from `Options::default()` and set the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Worker threads; 0, the default, takes one for each core.
    pub threads: usize,
    /// Stop after this much time.
    pub time_limit: Option<Duration>,
    /// Stop after this many nodes.
    pub node_limit: Option<u64>,
    /// The result is optimal once `upper − lower ≤ gap_rel·max(|lower|, |upper|)`. Default 1e-6.
    pub gap_rel: f64,
    /// The result is optimal once `upper − lower ≤ gap_abs`. Default 1e-6.
    pub gap_abs: f64,
    /// Close the gap to zero, and report the optimum as a rational. For linear models.
    pub exact: bool,
    /// Solve another model, in which each constraint may be missed by this much. Bounds and integrality stay exact.
    pub tolerance: Option<Rational>,
    /// Solve another model, in which each nonlinear equality may be missed by this much, or by `tolerance` if that
    /// is more.
    pub equality_tolerance: Option<Rational>,
    /// Whether to look for points by more than the search itself. Default true.
    pub heuristics: bool,
    /// Whether to simplify the model first. Default true.
    pub presolve: bool,
    /// List every global minimizer, in [`Outcome::minimizers`]. A linear model is then solved exactly.
    pub all: bool,
    /// The most boxes in that list. Default 1000.
    pub all_limit: usize,
    /// Give an infeasible model an irreducible conflict, as far as the limits allow.
    pub explain: bool,
    /// If there is no point, spend a little more time on [`Outcome::nearby`]. Default true.
    pub nearby: bool,
    /// Report the time and count of each step.
    pub stats: bool,
    /// A guess at a good point, with a value for each variable. It need not be feasible.
    pub start: Option<Vec<f64>>,
    /// Write a proof of the result to this file, for `surebound check`. It is gzipped if the name ends
    /// in `.gz`, and in the VIPR format if it ends in `.vipr`.
    pub certificate: Option<PathBuf>,
    /// Save the state of the search to this file: at the start, every `checkpoint_every`, and at the end.
    pub checkpoint: Option<PathBuf>,
    /// The pause between two checkpoints. Default one minute.
    pub checkpoint_every: Duration,
    /// Go on from this checkpoint of the same model. The limits count this run alone.
    pub resume: Option<PathBuf>,
    /// Search depth first as the process nears this many bytes of memory, and stop before it has them.
    pub memory_limit: Option<u64>,
    /// Give the same result and count of nodes on every run with the same number of threads.
    pub deterministic: bool,
    /// Set it from any thread to stop the search, which then reports its true bounds.
    pub interrupt: Arc<AtomicBool>,
    pub(crate) on_progress: Option<Listener>,
    pub(crate) on_presolve: Option<PresolveListener>,
    /// Gets an outcome with no point before that is diagnosed, for a caller who may not be able to wait.
    pub(crate) first_outcome: Option<Arc<OnceLock<Outcome>>>,
    #[doc(hidden)]
    pub oracle: OracleFactory,
    /// A known feasible point. The solve fails with `SolveError::Witness` if a step wrongly loses it.
    #[doc(hidden)]
    pub witness: Option<Vec<Interval>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            threads: 0,
            time_limit: None,
            node_limit: None,
            gap_rel: 1e-6,
            gap_abs: 1e-6,
            exact: false,
            tolerance: None,
            equality_tolerance: None,
            heuristics: true,
            presolve: true,
            all: false,
            all_limit: 1000,
            explain: false,
            nearby: true,
            stats: false,
            start: None,
            certificate: None,
            checkpoint: None,
            checkpoint_every: Duration::from_secs(60),
            resume: None,
            memory_limit: None,
            deterministic: false,
            interrupt: Arc::default(),
            on_progress: None,
            on_presolve: None,
            first_outcome: None,
            oracle: OracleFactory::default(),
            witness: None,
        }
    }
}

impl Options {
    /// Calls `listener` about ten times a second, from any thread. `ControlFlow::Break` stops the search.
    pub fn on_progress(&mut self, listener: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static) {
        self.on_progress = Some(Listener(Arc::new(listener)));
    }

    pub(super) fn gap(&self) -> Gap {
        if self.exact { Gap::new(0.0, 0.0) } else { Gap::new(self.gap_abs, self.gap_rel) }
    }

    /// The tolerance on all constraints, if it is positive.
    pub(crate) fn positive_tolerance(&self) -> Option<&Rational> {
        self.tolerance.as_ref().filter(|size| size.is_positive())
    }

    /// The tolerances, less an equality tolerance that can make no difference to `model`.
    pub(super) fn tolerances_for(&self, model: &Model) -> Tolerances {
        let constraints = self.positive_tolerance();
        let matters = |size: &Rational| size > constraints.unwrap_or(&Rational::ZERO) && !model.lowered().is_linear();
        let nonlinear_equalities = self.equality_tolerance.clone().filter(matters);
        Tolerances { constraints: constraints.cloned(), nonlinear_equalities }
    }

    /// Whether the certificate is to be in the VIPR format, which has fewer rules.
    pub(super) fn wants_vipr(&self) -> bool {
        let name = self.certificate.as_deref().map(Path::to_string_lossy);
        name.is_some_and(|name| name.ends_with(".vipr") || name.ends_with(".vipr.gz"))
    }
}

/// The state of a running search. `lower ≤ optimum ≤ upper` is proved.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// A lower bound on the optimum, or −∞.
    pub lower: f64,
    /// An upper bound on the optimum, or +∞.
    pub upper: f64,
    /// Nodes done.
    pub nodes: u64,
    /// Nodes waiting.
    pub open: u64,
    /// Time since the start.
    pub seconds: f64,
}

type Callback = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

#[derive(Clone)]
pub(crate) struct Listener(pub Arc<Callback>);

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}

/// Is shown the instance that presolve has made, before its tree is searched.
#[derive(Clone)]
pub(crate) struct PresolveListener(pub Arc<dyn Fn(&Instance) + Send + Sync>);

impl fmt::Debug for PresolveListener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("PresolveListener")
    }
}
