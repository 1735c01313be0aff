//! The steps that made a domain what it is. They wait here until something depends on them, so most
//! of a probe or a dive that leads nowhere never reaches the file.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Step, Writer};

/// The whole model, or one side of a split of another case: a node of the certificate.
#[derive(Debug)]
pub struct Case {
    pub(super) parent: Option<Arc<Case>>,
    pub(super) column: usize,
    pub(super) at: f64,
    pub(super) up: bool,
    /// The bits of a bound on the objective that the certificate already gives here.
    least: AtomicU64,
}

impl Case {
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

/// A *time* is the length of the domain's trail.
#[derive(Debug)]
pub struct Journal {
    writer: Arc<Writer>,
    /// The case of the root domain, on which the scope of each fact is stated.
    root: Arc<Case>,
    /// Each case entered since the root, with the time before.
    entered: Vec<(usize, Arc<Case>)>,
    /// The steps not yet written, each with the time before.
    pending: Mutex<Vec<(usize, Step)>>,
}

impl Journal {
    /// For the domain of the whole problem that `writer` has described.
    pub fn new(writer: Arc<Writer>) -> Self {
        let least = AtomicU64::new(f64::NEG_INFINITY.to_bits());
        let root = Arc::new(Case { parent: None, column: 0, at: 0.0, up: false, least });
        Self { writer, root, entered: Vec::new(), pending: Mutex::default() }
    }

    fn pending(&self) -> MutexGuard<'_, Vec<(usize, Step)>> {
        self.pending.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn case(&self) -> &Arc<Case> {
        self.entered.last().map_or(&self.root, |(_, case)| case)
    }

    /// Moves into one side of a split of the present case.
    pub fn enter(&mut self, time: usize, column: usize, at: f64, up: bool) {
        let parent = self.case().clone();
        let least = AtomicU64::new(parent.least.load(Ordering::Relaxed));
        self.resume(time, Arc::new(Case { parent: Some(parent), column, at, up, least }));
    }

    /// Moves into a case whose steps were written.
    pub fn resume(&mut self, time: usize, case: Arc<Case>) {
        self.entered.push((time, case));
    }

    pub fn note(&self, time: usize, step: Step) {
        self.pending().push((time, step));
    }

    /// Goes back to `time`, and returns the steps since then that were not written.
    pub fn rewind(&mut self, time: usize) -> impl Iterator<Item = Step> {
        self.entered.truncate(self.entered.partition_point(|entry| entry.0 < time));
        let pending = self.pending.get_mut().unwrap_or_else(PoisonError::into_inner);
        pending.drain(pending.partition_point(|entry| entry.0 < time)..).map(|entry| entry.1)
    }

    /// Writes every step so far.
    pub fn commit(&self) {
        let mut pending = self.pending();
        if !pending.is_empty() {
            self.writer.write_steps(&self.root, pending.iter().map(|entry| &entry.1));
            pending.clear();
        }
    }

    /// Has the checker never forget the present case.
    pub fn keep_case(&self) {
        self.writer.keep(self.case().clone());
    }

    /// Makes the present case the root, at time 0.
    pub fn make_root(&mut self) {
        self.commit();
        self.root = self.case().clone();
        self.entered.clear();
        self.writer.keep(self.root.clone());
    }
}

impl Clone for Journal {
    fn clone(&self) -> Self {
        self.commit();
        let Self { writer, root, entered, .. } = self;
        Self { writer: writer.clone(), root: root.clone(), entered: entered.clone(), pending: Mutex::default() }
    }
}
