//! A search in pieces, for a cluster. Whoever carries the bytes to and fro may lose or delay any of
//! them: a node stays open here until the reply to its order has come back.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::frontier::{Frontier, Open};
use super::piece::{Order, Reply, pack, solve_with_proof, system};
use super::{Session, file, unbegun};
use crate::search::certificate::{Certificate, wants_vipr};
use crate::search::shared::PATIENCE;
use crate::search::{Options, Outcome, Progress, SolveError, Status};
use crate::trusted::model::{Model, Sense};
use crate::trusted::number::{DefaultFloatMode, RationalExt};
use crate::trusted::rules::RecordedBound;

/// An order holds at most this many nodes.
const MOST_NODES: usize = 10_000;
/// The search ends once this many replies in a row have done no node.
const MOST_STALLS: u32 = 20;
/// The time for the last presolve of a search that a limit has ended.
const CLOSING_TIME: Duration = Duration::from_millis(300);

/// The books of a search in pieces.
pub struct Campaign {
    options: Options,
    model: Model,
    started: Instant,
    /// Its open nodes are those that wait to be dealt.
    frontier: Frontier,
    dealt: BTreeMap<u64, Vec<Open>>,
    orders: u64,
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
            (options.deterministic, "a deterministic search"),
            (options.memory_limit.is_some(), "a memory limit; set that of the Dask workers"),
            (wants_vipr(options), "a certificate in VIPR"),
        ];
        if let Some((_, what)) = unsupported.iter().find(|entry| entry.0) {
            return Err(SolveError::InvalidOption(format!("a solve on a cluster does not support {what}")));
        }
        Certificate::validate(&model, options)?;
        crate::search::solve::validate(&model.lowered(), &Options { start: None, ..options.clone() })?;
        let create = |path: &Path| File::create(path).map_err(|cause| system(format!("{}: {cause}", path.display())));
        Ok(Self {
            started: Instant::now(),
            frontier: unbegun(&model, options),
            model,
            dealt: BTreeMap::new(),
            orders: 0,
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

    fn time_left(&self) -> Option<Duration> {
        self.options.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    fn is_stuck(&self) -> bool {
        self.stalls >= MOST_STALLS || self.parked_at.is_some_and(|since| self.frontier.nodes > 2 * since + PATIENCE)
    }

    /// Whether no more orders will be dealt, whatever comes back.
    fn has_stopped(&self) -> bool {
        let by_nodes = self.options.node_limit.is_some_and(|limit| self.frontier.nodes >= limit);
        let is_interrupted = self.options.interrupt.load(Ordering::Relaxed);
        by_nodes || is_interrupted || self.is_stuck() || self.time_left() == Some(Duration::ZERO)
    }

    /// Whether it is time to conclude. Replies are awaited for `grace` past the time limit.
    pub fn is_over(&self, grace: Duration) -> bool {
        let is_late = self.options.time_limit.is_some_and(|limit| self.started.elapsed() > limit.saturating_add(grace));
        let is_done = self.dealt.is_empty() && (self.frontier.open.is_empty() || self.has_stopped());
        is_done || is_late || self.decided.is_some() || self.options.interrupt.load(Ordering::Relaxed)
    }

    /// An order to search one in `ways` of the waiting nodes for `slice`, and its number.
    pub fn deal(&mut self, ways: usize, slice: Duration) -> Result<Option<(u64, Vec<u8>)>, SolveError> {
        if self.frontier.open.is_empty() || self.has_stopped() {
            return Ok(None);
        }
        let mut waiting = std::mem::take(&mut self.frontier.open);
        waiting.sort_by(|a, b| a.bound.compare(&b.bound));
        // Every worker gets some of the best nodes, so together they search best first.
        let is_dealt = |rank: usize| rank.is_multiple_of(ways.max(1)) && rank / ways.max(1) < MOST_NODES;
        let mut ranks = 0..;
        let (hand, rest): (Vec<_>, Vec<_>) = waiting.into_iter().partition(|_| ranks.next().is_some_and(is_dealt));
        let frontier = Frontier { open: hand.clone(), closed: None, parked: None, nodes: 0, ..self.frontier.clone() };
        let options = &self.options;
        let order = Order {
            release: env!("CARGO_PKG_VERSION").to_owned(),
            slice,
            time_limit: self.time_left(),
            node_limit: options.node_limit.map(|limit| (limit - self.frontier.nodes).div_ceil(ways.max(1) as u64)),
            gap: (options.gap_abs, options.gap_rel),
            switches: [options.exact, options.heuristics, options.presolve, options.explain],
            start: options.start.clone().filter(|start| frontier.is_at_root() && start.iter().all(|x| x.is_finite())),
            certificate: self.extension().map(str::to_owned),
            frontier,
        };
        (self.frontier.open, self.orders) = (rest, self.orders + 1);
        self.dealt.insert(self.orders, hand);
        Ok(Some((self.orders, pack(&order)?)))
    }

    /// Takes back the nodes of an order to which no reply will come.
    pub fn recall(&mut self, order: u64) {
        self.frontier.open.extend(self.dealt.remove(&order).into_iter().flatten());
        self.stalls += 1;
    }

    /// Books the reply to an order. A second reply to the same order is ignored.
    pub fn absorb(&mut self, order: u64, reply: &[u8], proof: &[u8]) -> Result<(), SolveError> {
        let Some(hand) = self.dealt.get(&order) else { return Ok(()) };
        let was_root = hand.iter().any(|open| open.route.depth() == 0);
        match file::unseal(reply).map_err(system)? {
            Reply::Decided(outcome) => self.decided = Some(*outcome),
            Reply::Searched(piece, notes) => {
                self.merge(*piece, was_root)?;
                self.notes.extend(notes.into_iter().take(usize::from(self.notes.is_empty())));
            }
        }
        self.dealt.remove(&order);
        self.append(proof)
    }

    fn append(&mut self, proof: &[u8]) -> Result<(), SolveError> {
        let written = self.certificate.as_mut().map_or(Ok(()), |file| file.write_all(proof));
        written.map_err(|cause| system(format!("cannot write the certificate: {cause}")))
    }

    fn merge(&mut self, piece: Frontier, was_root: bool) -> Result<(), SolveError> {
        let whole = &mut self.frontier;
        if was_root {
            (whole.subject, whole.formulation, whole.history) = (piece.subject, piece.formulation, piece.history);
        } else if (&whole.subject, &whole.formulation.fingerprint) == (&piece.subject, &piece.formulation.fingerprint) {
            let richer = whole.history.iter_mut().zip(piece.history).filter(|(own, other)| other.1 > own.1);
            richer.for_each(|(own, other)| *own = other);
        } else {
            return Err(system("the workers presolve the model differently; give all the same build of surebound"));
        }
        whole.point =
            whole.point.take().into_iter().chain(piece.point).min_by(|a, b| a.objective.0.cmp(&b.objective.0));
        whole.parked = whole.parked.take().into_iter().chain(piece.parked).min_by(|a, b| a.0.compare(&b.0));
        whole.nodes += piece.nodes;
        self.stalls = if piece.nodes == 0 && !piece.open.is_empty() { self.stalls + 1 } else { 0 };
        self.parked_at = self.parked_at.or(whole.parked.as_ref().map(|_| whole.nodes));
        whole.open.extend(piece.open);
        // A pruned node's bound stays in the books, so this is sound whatever the threshold.
        let sufficient = whole.point.as_ref().and_then(|point| point.sufficient).unwrap_or(f64::INFINITY);
        let pruned = whole.open.extract_if(.., |open| open.bound.value() >= sufficient).map(|open| open.bound);
        whole.closed = pruned.chain(whole.closed.take()).chain(piece.closed).reduce(RecordedBound::weakest);
        Ok(())
    }

    /// The bounds as the workers have reported them. Tells the listener of the options too.
    pub fn report(&self) -> Progress {
        let _mode = DefaultFloatMode::enter();
        let Frontier { open, closed, parked, point, nodes, .. } = &self.frontier;
        let open = || open.iter().chain(self.dealt.values().flatten());
        let bounds = open().map(|open| &open.bound).chain(closed).chain(parked.iter().map(|parked| &parked.0));
        let value = point.as_ref().map(|point| point.objective.0.enclose());
        let least = bounds.map(RecordedBound::value).chain(value.map(|value| value.lo())).fold(f64::INFINITY, f64::min);
        let most = value.map_or(f64::INFINITY, |value| value.hi());
        let (lower, upper) = match self.model.sense {
            // The search is for any feasible point, whose bounds say nothing of the user's objective.
            _ if self.frontier.subject.as_ref() != Some(&self.frontier.model) && self.frontier.tolerance.is_none() => {
                (f64::NEG_INFINITY, f64::INFINITY)
            }
            Sense::Minimize => (least, most),
            Sense::Maximize => (0.0 - most, 0.0 - least),
        };
        let seconds = self.started.elapsed().as_secs_f64();
        let progress = Progress { lower, upper, nodes: *nodes, open: open().count() as u64, seconds };
        if self.options.on_progress.as_ref().is_some_and(|listener| listener.0(&progress).is_break()) {
            self.options.interrupt.store(true, Ordering::Relaxed);
        }
        progress
    }

    /// The outcome, with the point proved again here. Nodes that are still out count as open.
    pub fn conclude(&mut self) -> Result<Outcome, SolveError> {
        let mut outcome = match self.decided.take() {
            Some(outcome) => outcome,
            None => {
                let mut frontier = self.frontier.clone();
                frontier.open.extend(self.dealt.values().flatten().cloned());
                let is_open = !frontier.open.is_empty();
                let obstacle = frontier.parked.as_ref().map(|parked| parked.1.clone());
                if is_open {
                    frontier.collapse();
                }
                // Each part of a certificate must describe the same columns, so then nothing is cut short.
                let time_limit = (is_open && self.certificate.is_none()).then_some(CLOSING_TIME);
                let (interrupt, on_progress) = (Arc::default(), None);
                let last = Options { time_limit, node_limit: Some(0), interrupt, on_progress, ..self.options.clone() };
                let session = Arc::new(Session::new(frontier, None, None));
                let (mut outcome, proof) = solve_with_proof(&self.model, last, &session, self.extension())?;
                self.append(&proof)?;
                if outcome.status == Status::Limit && self.is_stuck() {
                    outcome.status = Status::Unresolved;
                    outcome.notes.push(obstacle.unwrap_or_else(|| "the workers make no progress".to_owned()));
                }
                outcome
            }
        };
        outcome.notes.append(&mut self.notes);
        Ok(Outcome { seconds: self.started.elapsed().as_secs_f64(), ..outcome })
    }
}
