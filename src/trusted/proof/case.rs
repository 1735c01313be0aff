//! The nodes of a certificate.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::End;

/// The whole model, or one side of a split of another case, or a face of one: a node of the certificate.
#[derive(Debug)]
pub struct Case {
    pub(super) parent: Option<Arc<Case>>,
    pub(super) column: usize,
    pub(super) at: f64,
    pub(super) up: bool,
    /// Empty unless it is a face.
    pub(super) face: Vec<End>,
    /// The bits of a bound on the objective that the certificate already gives here.
    least: AtomicU64,
}

impl Case {
    /// The whole model.
    pub(super) fn whole() -> Self {
        let least = AtomicU64::new(f64::NEG_INFINITY.to_bits());
        Self { parent: None, column: 0, at: 0.0, up: false, face: Vec::new(), least }
    }

    /// One side of a split of `parent`, whose bound it inherits.
    pub(super) fn side_of(parent: Arc<Self>, column: usize, at: f64, up: bool) -> Self {
        let least = AtomicU64::new(parent.least.load(Ordering::Relaxed));
        Self { parent: Some(parent), column, at, up, face: Vec::new(), least }
    }

    /// The part of `parent` that meets `ends`, to which each of its points can move with no harm.
    pub(super) fn face_of(parent: Arc<Self>, ends: Vec<End>) -> Self {
        let mut case = Self::side_of(parent, 0, 0.0, false);
        case.face = ends;
        case
    }

    /// Whether `bound` is more than the certificate gives here so far. If so, the caller must write it.
    pub fn is_raised_by(&self, bound: f64) -> bool {
        let raise = |old: u64| (bound > f64::from_bits(old)).then_some(bound.to_bits());
        self.least.fetch_update(Ordering::Relaxed, Ordering::Relaxed, raise).is_ok()
    }
}

impl Drop for Case {
    /// A loop, since a dive can be deeper than the stack.
    fn drop(&mut self) {
        let mut parent = self.parent.take();
        while let Some(mut case) = parent.and_then(Arc::into_inner) {
            parent = case.parent.take();
        }
    }
}
