//! The steps that made a domain what it is. They wait here until something depends on them, so most
//! of a probe or a dive that leads nowhere never reaches the file.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Case, End, Step, Writer};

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
        Self { writer, root: Arc::new(Case::whole()), entered: Vec::new(), pending: Mutex::default() }
    }

    fn pending(&self) -> MutexGuard<'_, Vec<(usize, Step)>> {
        self.pending.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn case(&self) -> &Arc<Case> {
        self.entered.last().map_or(&self.root, |(_, case)| case)
    }

    /// Moves into one side of a split of the present case.
    pub fn enter(&mut self, time: usize, column: usize, at: f64, up: bool) {
        self.resume(time, Arc::new(Case::side_of(self.case().clone(), column, at, up)));
    }

    /// Moves onto a face of the present case.
    pub fn enter_face(&mut self, time: usize, ends: Vec<End>) {
        self.resume(time, Arc::new(Case::face_of(self.case().clone(), ends)));
    }

    /// See [`Writer::is_plain`].
    pub fn is_plain(&self) -> bool {
        self.writer.is_plain()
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

    /// Leaves the present case and its steps with the writer, until a row rests on them. Returns their number there.
    pub fn keep_probe(&self) -> usize {
        self.writer.keep_probe(self.case().clone(), self.pending().iter().map(|entry| entry.1.clone()).collect())
    }

    /// Writes the steps of these probes.
    pub fn write_probes(&self, probes: &[usize]) {
        self.writer.state().probes(&self.root, probes);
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
