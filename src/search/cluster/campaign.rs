//! Deals the orders of a search in pieces, and watches its limits. Whoever carries the bytes to and fro may lose
//! or delay any of them: a node stays open until the reply to its order has come back.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::piece::{Order, Reply, pack, solve_with_proof, system};
use crate::search::certificate::Certificate;
use crate::search::limit;
use crate::search::session::Session;
use crate::search::shared::PATIENCE;
use crate::search::solve::validate;
use crate::search::{Options, Outcome, Progress, SolveError, Status};
use crate::trusted::ledger::checkpoint::{Pieces, file};
use crate::trusted::model::Model;
use crate::trusted::number::DefaultFloatMode;

/// The search ends once this many replies in a row have done no node.
const MOST_STALLS: u32 = 20;
/// The time for the last presolve of a search that a limit has ended.
const CLOSING_TIME: Duration = Duration::from_millis(300);

/// The books of a search in pieces.
pub struct Campaign {
    options: Options,
    model: Model,
    started: Instant,
    pieces: Pieces,
    decided: Option<Outcome>,
    certificate: Option<File>,
    /// The count of nodes when the first was parked.
    parked_at: Option<u64>,
    stalls: u32,
    notes: Vec<String>,
}

impl Campaign {
    pub fn new(model: Model, options: &Options) -> Result<Self, SolveError> {
        let unsupported = [
            (options.checkpoint.is_some() || options.resume.is_some(), "checkpoints"),
            (options.all, "a list of all minimizers"),
            (options.deterministic, "a deterministic search"),
            (options.memory_limit.is_some(), "a memory limit; set that of the Dask workers"),
            (options.wants_vipr(), "a certificate in VIPR"),
        ];
        if let Some((_, what)) = unsupported.iter().find(|entry| entry.0) {
            return Err(SolveError::InvalidOption(format!("a solve on a cluster does not support {what}")));
        }
        Certificate::validate(&model, options)?;
        validate(&model.lowered(), &Options { start: None, ..options.clone() })?;
        let create = |path: &Path| File::create(path).map_err(|cause| system(format!("{}: {cause}", path.display())));
        Ok(Self {
            started: Instant::now(),
            pieces: Pieces::new(&model, options.tolerances_for(&model)),
            model,
            decided: None,
            certificate: options.certificate.as_deref().map(create).transpose()?,
            parked_at: None,
            stalls: 0,
            notes: Vec::new(),
            options: options.clone(),
        })
    }

    fn extension(&self) -> Option<&'static str> {
        let is_gzipped = |path: &Path| path.extension().is_some_and(|extension| extension == "gz");
        self.options.certificate.as_deref().map(|path| if is_gzipped(path) { "gz" } else { "cert" })
    }

    fn nodes(&self) -> u64 {
        self.pieces.at_home().nodes()
    }

    fn time_left(&self) -> Option<Duration> {
        self.options.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    fn is_stuck(&self) -> bool {
        self.stalls >= MOST_STALLS || self.parked_at.is_some_and(|since| self.nodes() > 2 * since + PATIENCE)
    }

    /// Whether no more orders will be dealt, whatever comes back.
    fn has_stopped(&self) -> bool {
        let by_nodes = self.options.node_limit.is_some_and(|limit| self.nodes() >= limit);
        let is_interrupted = self.options.interrupt.load(Ordering::Relaxed);
        by_nodes
            || is_interrupted
            || self.decided.is_some()
            || self.is_stuck()
            || self.time_left() == Some(Duration::ZERO)
    }

    /// Whether it is time to conclude. Replies are awaited for `grace` past the time limit.
    pub fn is_over(&self, grace: Duration) -> bool {
        let is_late = self.options.time_limit.is_some_and(|limit| self.started.elapsed() > limit.saturating_add(grace));
        let is_done = !self.pieces.is_any_out() && (!self.pieces.at_home().has_open_nodes() || self.has_stopped());
        is_done || is_late || self.decided.is_some() || self.options.interrupt.load(Ordering::Relaxed)
    }

    /// An order to search one in `ways` of the waiting nodes for `slice`, and its number.
    pub fn deal(&mut self, ways: usize, slice: Duration) -> Result<Option<(u64, Vec<u8>)>, SolveError> {
        if !self.pieces.at_home().has_open_nodes() || self.has_stopped() {
            return Ok(None);
        }
        let ((number, frontier), options) = (self.pieces.deal(ways), &self.options);
        let is_of_use = |start: &Vec<f64>| frontier.is_at_root() && start.iter().all(|value| value.is_finite());
        let order = Order {
            release: env!("CARGO_PKG_VERSION").to_owned(),
            slice,
            time_limit: self.time_left(),
            node_limit: options.node_limit.map(|limit| (limit - self.nodes()).div_ceil(ways.max(1) as u64)),
            gap: (options.gap_abs, options.gap_rel),
            switches: [options.exact, options.heuristics, options.presolve, options.explain],
            start: options.start.clone().filter(is_of_use),
            certificate: self.extension().map(str::to_owned),
            frontier,
        };
        Ok(Some((number, pack(&order)?)))
    }

    /// Takes back the nodes of an order to which no reply will come.
    pub fn recall(&mut self, order: u64) {
        self.pieces.recall(order);
        self.stalls += 1;
    }

    /// Books the reply to an order. A second reply to the same order is ignored.
    pub fn absorb(&mut self, order: u64, reply: &[u8], proof: &[u8]) -> Result<(), SolveError> {
        if !self.pieces.is_out(order) {
            return Ok(());
        }
        match file::unseal(reply).map_err(system)? {
            Reply::Decided(outcome) => {
                self.pieces.recall(order);
                self.decided = Some(*outcome);
            }
            Reply::Searched(piece, notes) => {
                let has_stalled = piece.nodes() == 0 && piece.has_open_nodes();
                self.pieces.absorb(order, *piece).map_err(system)?;
                self.stalls = if has_stalled { self.stalls + 1 } else { 0 };
                if self.pieces.at_home().obstacle().is_some() {
                    self.parked_at = self.parked_at.or(Some(self.nodes()));
                }
                if self.notes.is_empty() {
                    self.notes.extend(notes.into_iter().next());
                }
            }
        }
        self.append(proof)
    }

    fn append(&mut self, proof: &[u8]) -> Result<(), SolveError> {
        let written = self.certificate.as_mut().map_or(Ok(()), |file| file.write_all(proof));
        written.map_err(|cause| system(format!("cannot write the certificate: {cause}")))
    }

    /// The bounds as the workers have reported them. Tells the listener of the options too.
    pub fn report(&self) -> Progress {
        let _mode = DefaultFloatMode::enter();
        let ((lower, upper), open) = (self.pieces.bounds(self.model.sense), self.pieces.count_open());
        let progress =
            Progress { lower, upper, nodes: self.nodes(), open, seconds: self.started.elapsed().as_secs_f64() };
        if self.options.on_progress.as_ref().is_some_and(|listener| listener.0(&progress).is_break()) {
            self.options.interrupt.store(true, Ordering::Relaxed);
        }
        progress
    }

    /// The outcome, with the point proved again here. Nodes that are still out count as open.
    pub fn conclude(&mut self) -> Result<Outcome, SolveError> {
        let mut outcome = match self.decided.take() {
            Some(outcome) => outcome,
            None => self.conclude_from_books()?,
        };
        outcome.notes.append(&mut self.notes);
        (outcome.seconds, outcome.limit) = (self.started.elapsed().as_secs_f64(), None);
        limit::name(&mut outcome, &self.options);
        Ok(outcome)
    }

    /// Resumes the whole search here, and allows it no node.
    fn conclude_from_books(&mut self) -> Result<Outcome, SolveError> {
        let mut frontier = self.pieces.gathered();
        let (is_open, obstacle) = (frontier.has_open_nodes(), frontier.obstacle().map(str::to_owned));
        if is_open {
            frontier.collapse();
        }
        // Each part of a certificate must describe the same columns, so then nothing is cut short.
        let time_limit = (is_open && self.certificate.is_none()).then_some(CLOSING_TIME);
        let (interrupt, on_progress) = (Arc::default(), None);
        let last = Options { time_limit, node_limit: Some(0), interrupt, on_progress, ..self.options.clone() };
        let session = Session::new(frontier, None, None);
        let (mut outcome, proof) = solve_with_proof(&self.model, last, &session, self.extension())?;
        self.append(&proof)?;
        if outcome.status == Status::Limit && self.is_stuck() {
            outcome.status = Status::Unresolved;
            outcome.notes.push(obstacle.unwrap_or_else(|| "the workers make no progress".to_owned()));
        }
        Ok(outcome)
    }
}
