//! The best proved point, which all workers share, and the thresholds that follow from it.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use super::gap::{Gap, Lattice};
use crate::trusted::model::{Origin, Problem};
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::rules::{CertifiedBound, Divergence, ProvedPoint};

pub struct Incumbent {
    /// The problem of the model as stated.
    origin: Origin,
    gap: Gap,
    lattice: Option<Lattice>,
    /// A linear search contracts only by the point's own value, so that it often ends with no gap at all.
    contract_to_gap: bool,
    /// Whether a node that ties with the best point must stay open.
    keeps_ties: bool,
    best: RwLock<Option<Arc<ProvedPoint>>>,
    /// Once this is set, there is no optimum.
    divergence: OnceLock<Divergence>,
    /// The bits of [`Self::cutoff`] and [`Self::sufficient`], which each node reads without a lock.
    cutoff: AtomicU64,
    sufficient: AtomicU64,
}

/// A number ≥ the point's objective, and equal to it where that is known.
fn value_of(point: &ProvedPoint) -> Option<Rational> {
    point.exact_objective().cloned().or_else(|| exact(point.objective().hi()))
}

fn infinite() -> AtomicU64 {
    AtomicU64::new(f64::INFINITY.to_bits())
}

impl Incumbent {
    /// For points of the `stated` problem, whose optimum is that of the `searched` one.
    pub(super) fn new(stated: &Problem, searched: &Problem, gap: Gap) -> Self {
        Self {
            origin: stated.origin(),
            gap,
            lattice: Lattice::of(searched),
            contract_to_gap: !searched.is_linear(),
            keeps_ties: false,
            best: RwLock::default(),
            divergence: OnceLock::new(),
            cutoff: infinite(),
            sufficient: infinite(),
        }
    }

    /// For a search that keeps every optimum: its thresholds start at `cutoff`, and stay above each point's value.
    pub(super) fn keeping_ties(self, cutoff: f64) -> Self {
        Self { keeps_ties: true, cutoff: cutoff.to_bits().into(), sufficient: cutoff.to_bits().into(), ..self }
    }

    /// One that would draw the same thresholds from a point.
    pub(super) fn without_point(&self) -> Self {
        let lattice = self.lattice.clone();
        Self {
            lattice,
            best: RwLock::default(),
            divergence: OnceLock::new(),
            cutoff: infinite(),
            sufficient: infinite(),
            ..*self
        }
    }

    /// Keeps `point` if it is a point of the model as stated and the best so far, and says whether it was.
    pub fn offer(&self, point: ProvedPoint) -> bool {
        if point.origin() != self.origin {
            return false;
        }
        let Some(value) = value_of(&point) else { return false };
        let mut best = self.best.write().unwrap_or_else(PoisonError::into_inner);
        if best.as_deref().and_then(value_of).is_some_and(|old| old <= value) {
            return false;
        }
        let upper = value.enclose().hi();
        // A node with this bound holds no better point. On a lattice it is nearly a whole step below the point's value.
        let no_better = self.lattice.as_ref().map_or(upper, |lattice| lattice.least_rounding_to(&value).enclose().hi());
        let sufficient = no_better.min(self.gap.sufficient_bound(upper));
        let above = upper.next_up().min(self.cutoff());
        let (no_better, sufficient) = if self.keeps_ties { (above, above) } else { (no_better, sufficient) };
        *best = Some(Arc::new(point));
        self.cutoff.store(if self.contract_to_gap { sufficient } else { no_better }.to_bits(), Ordering::Release);
        self.sufficient.store(sufficient.to_bits(), Ordering::Release);
        true
    }

    /// Keeps `proof` if it is about the model as stated, and says whether it was the first.
    pub fn offer_divergence(&self, proof: Divergence) -> bool {
        proof.origin() == self.origin && self.divergence.set(proof).is_ok()
    }

    pub fn divergence(&self) -> Option<&Divergence> {
        self.divergence.get()
    }

    /// Takes what `other` has found, if that is better.
    pub fn learn_from(&self, other: &Self) {
        if let Some(proof) = other.divergence() {
            self.offer_divergence(proof.clone());
        }
        let Some(point) = other.best() else { return };
        let is_known = self.best().is_some_and(|known| {
            (known.objective(), known.exact_objective()) == (point.objective(), point.exact_objective())
        });
        if !is_known {
            self.offer((*point).clone());
        }
    }

    pub fn best(&self) -> Option<Arc<ProvedPoint>> {
        self.best.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// A double ≥ the best point's objective; +∞ with no point.
    pub fn upper(&self) -> f64 {
        self.best().map_or(f64::INFINITY, |point| point.objective().hi())
    }

    /// Points whose objective exceeds this are of no more interest.
    pub fn cutoff(&self) -> f64 {
        f64::from_bits(self.cutoff.load(Ordering::Acquire))
    }

    /// A node with this bound needs no more search.
    pub fn sufficient(&self) -> f64 {
        f64::from_bits(self.sufficient.load(Ordering::Acquire))
    }

    pub fn gap(&self) -> Gap {
        self.gap
    }

    /// Whether a node with `bound` needs no more search.
    pub fn closes(&self, bound: &CertifiedBound) -> bool {
        let sufficient = self.sufficient();
        // Doubles may fall one step short where the exact bound ties with the best point.
        let is_one_step_short = bound.value().next_up() >= sufficient;
        bound.value() >= sufficient || (is_one_step_short && !self.keeps_ties && self.is_matched_by(bound))
    }

    /// Whether `bound` leaves no value below that of the best point.
    fn is_matched_by(&self, bound: &CertifiedBound) -> bool {
        let Some(value) = self.best().as_deref().and_then(value_of) else { return false };
        self.sharpen(bound).is_some_and(|least| least >= value)
    }

    /// The strongest finite bound that `bound` implies, since objective values may be spaced.
    pub fn sharpen(&self, bound: &CertifiedBound) -> Option<Rational> {
        Some(self.round_up(&bound.to_exact()?))
    }

    /// The least value that the objective can take from `bound` on.
    pub fn round_up(&self, bound: &Rational) -> Rational {
        self.lattice.as_ref().map_or_else(|| bound.clone(), |lattice| lattice.round_up(bound))
    }
}
