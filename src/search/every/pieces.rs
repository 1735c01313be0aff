//! One visit to a piece: an ordinary worker contracts and bounds it, and then it is dropped, split or left.

use std::time::{Duration, Instant};

use crate::propose::branch::{Scales, halving_point};
use crate::search::hint::{Fate, Hint};
use crate::search::root::Root;
use crate::search::shared::Shared;
use crate::search::worker::Worker;
use crate::search::{Outcome, Progress};
use crate::trusted::ledger::{Cover, PieceId};
use crate::trusted::number::{DefaultFloatMode, Interval};

const REPORT_EVERY: Duration = Duration::from_millis(100);

/// A column, a value, and whether to search the upper side first.
type Split = (usize, f64, bool);

pub enum Visit {
    Dropped,
    /// The side to search first comes first.
    Split([PieceId; 2]),
    /// No split would tell more.
    Left,
}

pub struct Pieces<'s, 'm> {
    pub shared: &'s Shared<'s>,
    pub cover: &'s mut Cover<'m, Hint>,
    pub scales: &'s Scales,
    pub integers: Vec<usize>,
    /// The other variables.
    pub continuous: Vec<usize>,
    worker: Worker<'s>,
    /// The bounds are those of the solve, and the nodes go on from its count.
    progress: Progress,
    next_report: Instant,
    has_stopped: bool,
}

impl<'s, 'm> Pieces<'s, 'm> {
    /// `None` if the model's bounds are empty.
    pub fn new(
        shared: &'s Shared<'s>,
        cover: &'s mut Cover<'m, Hint>,
        scales: &'s Scales,
        &Outcome { lower, upper, nodes, .. }: &Outcome,
    ) -> Option<Self> {
        let problem = shared.ledger.instance().stated();
        let (integers, continuous) = (0..problem.variables).partition(|column| problem.columns[*column].integer);
        Some(Self {
            worker: Worker::new(0, shared, Root::stated(shared.ledger.root_domain()?)),
            progress: Progress { lower, upper, nodes, open: 0, seconds: 0.0 },
            next_report: Instant::now() + REPORT_EVERY,
            has_stopped: false,
            shared,
            cover,
            scales,
            integers,
            continuous,
        })
    }

    pub fn nodes(&self) -> u64 {
        self.progress.nodes
    }

    pub fn is_linear(&self) -> bool {
        self.shared.ledger.instance().stated().is_linear()
    }

    pub fn fixes_integers(&self, ranges: &[Interval]) -> bool {
        self.integers.iter().all(|column| ranges[*column].is_point())
    }

    /// Whether an ordinary search would have closed `piece`, so that only its size is left to reduce.
    pub fn is_within_gap(&self, piece: PieceId) -> bool {
        self.is_linear() || self.cover.is_near_level(self.cover.node(piece).bound().value())
    }

    /// Reports progress, and says whether a limit or the listener has stopped the search.
    pub fn is_stopped(&mut self) -> bool {
        let setting = self.shared.setting;
        if let Some(listener) = setting.options.on_progress.as_ref().filter(|_| Instant::now() >= self.next_report) {
            let (open, seconds) = (self.cover.pieces().len() as u64, setting.started.elapsed().as_secs_f64());
            // The listener is the caller's code, and may leave another floating-point mode behind.
            let _mode = DefaultFloatMode::enter();
            self.has_stopped |= listener.0(&Progress { open, seconds, ..self.progress }).is_break();
            self.next_report = Instant::now() + REPORT_EVERY;
        }
        self.has_stopped |=
            setting.stop.is_due() || setting.options.node_limit.is_some_and(|most| self.nodes() >= most);
        self.has_stopped
    }

    /// No piece is visited twice.
    pub fn visit(&mut self, piece: PieceId) -> Visit {
        self.progress.nodes += 1;
        let fate = self.worker.fate_of(self.cover.node(piece).clone());
        if let Some(best) = self.shared.ledger.incumbent().best() {
            self.cover.lower_level(&best);
        }
        let (bound, child) = match &fate {
            Fate::Closed(bound) | Fate::Parked(bound, _) => (bound, None),
            Fate::Deferred(node) => (node.bound(), None),
            Fate::Split(children) => (children.first().bound(), Some(children.first())),
        };
        if !self.cover.raise(piece, bound.clone()) {
            return Visit::Dropped;
        }
        // The domain may not have entered the node.
        if matches!(fate, Fate::Closed(_)) {
            return Visit::Left;
        }
        let point = self.worker.relaxed_point().to_vec();
        self.cover.shrink(piece, self.worker.domain());
        if self.is_linear() && self.fixes_integers(self.cover.ranges(piece)) {
            if let Err(proof) = self.worker.tighten_by_lp(&self.continuous) {
                return if self.cover.raise(piece, proof.into()) { Visit::Left } else { Visit::Dropped };
            }
            self.cover.shrink(piece, self.worker.domain());
        }

        let proposed = child.and_then(|child| child.branch()).map(|side| (side.column(), side.at(), side.is_up()));
        let Some(split) = self.choose(piece, proposed) else { return Visit::Left };
        let (inherited, value) = (child.map(|child| child.hint.clone()).unwrap_or_default(), point.get(split.0));
        let hint = |side: crate::trusted::rules::Branch| Hint {
            distance: value.map_or(0.0, |value| (side.range().clamp(*value) - value).abs()),
            ..inherited.clone()
        };
        self.cover.split(piece, self.worker.domain(), split, hint).map_or(Visit::Left, Visit::Split)
    }

    /// The worker's split while the bound has to rise. After that, any open integer, and then the widest variable.
    fn choose(&self, piece: PieceId, proposed: Option<Split>) -> Option<Split> {
        let ranges = self.cover.ranges(piece);
        let is_of_use = |(column, ..): &Split| self.integers.contains(column) || !self.is_within_gap(piece);
        let by_integer = |column: &usize| {
            let range = ranges[*column];
            let at = if range.is_bounded() { range.mid().floor() } else { range.clamp(0.0).min(range.hi() - 1.0) };
            (range.lo() <= at && at < range.hi() && at.abs() < 9e15).then_some((*column, at, false))
        };
        let by_width = || {
            let column = *self.scales.widest_first(&self.continuous, ranges).first()?;
            // The optimal points of an LP are connected, so a split could only help to bound them.
            (!self.is_linear() || !ranges[column].is_bounded()).then_some(())?;
            Some((column, halving_point(ranges[column])?, false))
        };
        let chosen = proposed.filter(is_of_use).or_else(|| self.integers.iter().find_map(by_integer)).or_else(by_width);
        // A dive toward an infinite end would never come back.
        chosen.map(|(column, at, up_first)| match ranges[column] {
            range if range.is_bounded() => (column, at, up_first),
            range => (column, at, range.hi().is_finite()),
        })
    }
}
