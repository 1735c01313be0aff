//! A search put aside and taken up again: in a file, or in pieces on other machines.

pub mod campaign;
mod file;
mod fingerprint;
mod frontier;
pub mod piece;
mod resume;

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use self::fingerprint::fingerprint;
use self::frontier::{Frontier, Point};
use self::resume::Stage;
use super::crew::lock;
use super::shared::Shared;
use super::timer::every;
use super::{Options, Outcome, SolveError};
use crate::trusted::model::Model;
use crate::trusted::rules::Domain;

const SHORTEST_PAUSE: Duration = Duration::from_millis(10);

/// One run's part in a search that may outlast it.
#[derive(Debug)]
pub struct Session {
    /// Where to save.
    path: Option<PathBuf>,
    /// How long to search the tree, if this is a piece of a larger search.
    slice: Option<Duration>,
    slice_end: Mutex<Option<Instant>>,
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    /// What this run began from.
    earlier: Frontier,
    stage: Stage,
    /// What a piece ended with, if it came to a tree.
    result: Option<Frontier>,
    notes: Vec<String>,
    /// Why the last save failed.
    failure: Option<String>,
}

/// The frontier of a search of `model` that has not begun.
fn unbegun(model: &Model, options: &Options) -> Frontier {
    let tolerance = options.equality_tolerance.clone().filter(|size| !size.is_zero() && !model.is_linear());
    Frontier::new(fingerprint(&model.lowered()), tolerance)
}

fn unwritable(path: &Path, cause: impl Display) -> String {
    format!("cannot write the checkpoint {}: {cause}", path.display())
}

/// Runs `solve` with options that carry a session, if `options` ask to save or to resume.
pub fn in_session(
    model: &Model,
    options: &Options,
    solve: impl FnOnce(&Options) -> Result<Outcome, SolveError>,
) -> Result<Outcome, SolveError> {
    if options.session.is_some() || (options.checkpoint.is_none() && options.resume.is_none()) {
        return solve(options);
    }
    let fresh = unbegun(model, options);
    let earlier = options.resume.as_deref().map_or(Ok(fresh.clone()), |path| load(path, model, &fresh, options))?;
    let mut notes = Vec::new();
    let path = options.checkpoint.as_deref().map(|path| prepare(path, &earlier, options, &mut notes)).transpose()?;
    let session = Arc::new(Session::new(earlier, path, None));
    let mut outcome = session.run(options, solve)?;
    outcome.notes.extend(notes);
    Ok(outcome)
}

fn load(path: &Path, model: &Model, fresh: &Frontier, options: &Options) -> Result<Frontier, SolveError> {
    let refuse = |cause: &str| SolveError::InvalidOption(format!("cannot resume from {}: {cause}", path.display()));
    if options.certificate.is_some() {
        return Err(refuse("a certificate needs the whole proof, and a checkpoint holds none; drop --certificate"));
    }
    let mut stored = file::read::<Frontier>(path).map_err(|cause| refuse(&cause))?;
    // Version 0.1.0 read `asinh` and its kin as formulas, which gave the same model another fingerprint.
    let spelled_out = || crate::trusted::format::with_formulas(model).map(|same| fingerprint(&same.lowered()));
    if stored.model != fresh.model && spelled_out().as_ref() == Some(&stored.model) {
        if stored.subject.as_ref() == Some(&stored.model) {
            stored.subject = Some(fresh.model.clone());
        }
        stored.model = fresh.model.clone();
    }
    match stored {
        frontier if frontier.model != fresh.model => Err(refuse("it is a checkpoint of another model")),
        frontier if frontier.tolerance != fresh.tolerance => Err(refuse("it was made with another equality tolerance")),
        frontier => Ok(frontier),
    }
}

/// Writes the first checkpoint, so that a bad path shows before any long work. Returns where it is.
fn prepare(path: &Path, first: &Frontier, options: &Options, notes: &mut Vec<String>) -> Result<PathBuf, SolveError> {
    let failed = |cause| SolveError::System(unwritable(path, cause));
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if options.resume.as_ref().is_some_and(|from| fs::canonicalize(from).is_ok_and(|from| from == target)) {
        return Ok(target);
    }
    match fs::metadata(&target) {
        Ok(old) if !old.is_file() => return Err(SolveError::InvalidOption(unwritable(path, "it is not a plain file"))),
        // It may hold days of work, and its owner may only have forgotten to resume.
        Ok(old) if old.len() > 0 => {
            let (mut previous, mut count) = (file::beside(&target, ".previous"), 1);
            // So may a file that was put aside before, and this run may even be resuming from it.
            while previous.symlink_metadata().is_ok() {
                count += 1;
                previous = file::beside(&target, &format!(".previous{count}"));
            }
            fs::rename(&target, &previous).map_err(failed)?;
            notes.push(format!("what was in {} is now in {}", path.display(), previous.display()));
        }
        _ => {}
    }
    file::replace(&target, first).map_err(failed)?;
    Ok(target)
}

impl Session {
    fn new(earlier: Frontier, path: Option<PathBuf>, slice: Option<Duration>) -> Self {
        let state = State { earlier, stage: Stage::Apart, result: None, notes: Vec::new(), failure: None };
        Self { path, slice, slice_end: Mutex::default(), state: Mutex::new(state) }
    }

    fn run(
        self: &Arc<Self>,
        options: &Options,
        solve: impl FnOnce(&Options) -> Result<Outcome, SolveError>,
    ) -> Result<Outcome, SolveError> {
        let mut outcome = solve(&Options { session: Some(self.clone()), ..options.clone() })?;
        let state = &mut *lock(&self.state);
        outcome.nodes += state.earlier.nodes;
        outcome.notes.extend(state.notes.drain(..).chain(state.failure.take()));
        Ok(outcome)
    }

    /// Sets up a new search to go on from where the earlier one ended.
    pub(super) fn resume(&self, shared: &mut Shared) {
        let State { earlier, stage, notes, .. } = &mut *lock(&self.state);
        let subject = Some(fingerprint(shared.instance.model));
        if earlier.subject != subject {
            // A stop can cut short the choice of the subject. That is no reason to give up a tree.
            if earlier.subject.is_some() && shared.stop.is_due() {
                return;
            }
            let tolerance = earlier.tolerance.take().map(|size| size.0);
            *earlier = Frontier { subject, ..Frontier::new(earlier.model.clone(), tolerance) };
        }
        *stage = resume::adopt(shared, earlier, notes);
        if let (Some(writer), Some(cutoff)) = (&shared.instance.writer, earlier.point.as_ref().and_then(|p| p.cutoff)) {
            writer.assume(cutoff);
        }
    }

    /// Runs `search` on one instance, and saves meanwhile.
    pub(super) fn saving<T>(&self, shared: &Shared, search: impl FnOnce() -> T) -> Result<T, SolveError> {
        *lock(&self.slice_end) = None;
        match self.path {
            Some(_) => every(shared.options.checkpoint_every.max(SHORTEST_PAUSE), || self.save(shared), search),
            None => Ok(search()),
        }
    }

    pub(super) fn after_root(&self, shared: &Shared, root: &Domain) {
        let state = &mut *lock(&self.state);
        if let Stage::AtRoot { is_unreduced } = state.stage
            && resume::graft(shared, root, &state.earlier, is_unreduced)
        {
            state.stage = Stage::Planted;
        }
        if shared.restart.get().is_none() {
            *lock(&self.slice_end) = self.slice.and_then(|slice| Instant::now().checked_add(slice));
        }
    }

    pub(super) fn is_slice_over(&self) -> bool {
        self.slice.is_some() && lock(&self.slice_end).is_some_and(|end| Instant::now() >= end)
    }

    /// Whether the outcome is about some nodes only, and so no claim about the model.
    pub(super) fn is_partial(&self) -> bool {
        lock(&self.state).result.is_some()
    }

    /// Records how the search has ended.
    pub(super) fn end(&self, shared: &Shared) {
        self.save(shared);
        if self.slice.is_some() {
            let result = self.frontier(shared);
            lock(&self.state).result = Some(result);
        }
    }

    fn frontier(&self, shared: &Shared) -> Frontier {
        let State { earlier, stage, .. } = &*lock(&self.state);
        match stage {
            Stage::Apart => earlier.clone(),
            Stage::AtRoot { .. } => Frontier { point: Point::of(&shared.incumbent), ..earlier.clone() },
            Stage::Planted => resume::capture(shared, earlier),
        }
    }

    /// A failure leaves the last checkpoint in place, and does not stop the search.
    fn save(&self, shared: &Shared) {
        let Some(path) = &self.path else { return };
        let failure = file::replace(path, &self.frontier(shared)).err();
        lock(&self.state).failure =
            failure.map(|cause| format!("{}; it still holds an earlier state", unwritable(path, cause)));
    }
}
