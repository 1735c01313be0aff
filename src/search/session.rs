//! One run's part in a search that may outlast it: when to save a checkpoint, and when a piece of it is over.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::hint::{Hint, Ledger};
use super::log::lock;
use super::timer::every;
use super::{Options, Outcome, SolveError};
use crate::propose::context::History;
use crate::trusted::ledger::Simplifier;
use crate::trusted::ledger::checkpoint::{self, Frontier, Stage, file};
use crate::trusted::model::Model;
use crate::trusted::number::text::spell_exactly;
use crate::trusted::rules::Domain;
use crate::trusted::run::Stop;

const SHORTEST_PAUSE: Duration = Duration::from_millis(10);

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

fn unwritable(path: &Path, cause: impl Display) -> String {
    format!("cannot write the checkpoint {}: {cause}", path.display())
}

/// Runs `solve` in a session, if `options` ask to save or to resume.
pub fn with_checkpoints(
    model: &Model,
    options: &Options,
    solve: impl FnOnce(Option<&Session>) -> Result<Outcome, SolveError>,
) -> Result<Outcome, SolveError> {
    if options.checkpoint.is_none() && options.resume.is_none() {
        return solve(None);
    }
    let earlier = match &options.resume {
        Some(path) => load(path, model, options)?,
        None => Frontier::unbegun(model, options.tolerances_for(model)),
    };
    let mut notes = Vec::new();
    let path = options.checkpoint.as_deref().map(|path| prepare(path, &earlier, options, &mut notes)).transpose()?;
    let session = Session::new(earlier, path, None);
    let mut outcome = session.complete(solve(Some(&session))?);
    outcome.notes.extend(notes);
    Ok(outcome)
}

fn load(path: &Path, model: &Model, options: &Options) -> Result<Frontier, SolveError> {
    let refuse = |cause: &str| SolveError::InvalidOption(format!("cannot resume from {}: {cause}", path.display()));
    if options.certificate.is_some() {
        return Err(refuse("a certificate needs the whole proof, and a checkpoint holds none; drop --certificate"));
    }
    let stored = file::read::<Frontier>(path).map_err(|cause| refuse(&cause))?;
    let frontier = stored.of_model(model).ok_or_else(|| {
        let hint = if model.fractions().is_empty() {
            "if it was made with --fractions (floats=\"fractions\"), give that again"
        } else {
            "if it was made without --fractions (floats=\"fractions\"), leave that out"
        };
        refuse(&format!("it is a checkpoint of another model; {hint}"))
    })?;
    let (saved, wanted) = (frontier.tolerances(), options.tolerances_for(model));
    if saved.constraints != wanted.constraints {
        return Err(refuse(&match saved.constraints {
            Some(size) => format!("it was made with another tolerance; pass --tolerance {}", spell_exactly(&size)),
            None => "it was made with no tolerance; drop --tolerance".to_owned(),
        }));
    }
    if saved.nonlinear_equalities != wanted.nonlinear_equalities {
        return Err(refuse("it was made with another equality tolerance"));
    }
    Ok(frontier)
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
    pub fn new(earlier: Frontier, path: Option<PathBuf>, slice: Option<Duration>) -> Self {
        let state = State { earlier, stage: Stage::Apart, result: None, notes: Vec::new(), failure: None };
        Self { path, slice, slice_end: Mutex::default(), state: Mutex::new(state) }
    }

    /// Sets up a new search to go on from where the earlier one ended. Returns what branching had learnt there.
    pub fn resume(&self, ledger: &mut Ledger, simplifier: Option<&dyn Simplifier>, stop: &Stop) -> Vec<(f64, u64)> {
        let State { earlier, stage, notes, .. } = &mut *lock(&self.state);
        *stage = checkpoint::adopt(ledger, earlier, simplifier, stop, notes);
        let has_same_columns = *stage == Stage::AtRoot { is_unreduced: false };
        if has_same_columns { earlier.history().to_vec() } else { Vec::new() }
    }

    /// Runs `search` on one instance, and saves meanwhile, with a `pause` before each time.
    pub fn saving<T>(
        &self,
        ledger: &Ledger,
        history: &History,
        pause: Duration,
        search: impl FnOnce() -> T,
    ) -> Result<T, SolveError> {
        *lock(&self.slice_end) = None;
        match self.path {
            Some(_) => every(pause.max(SHORTEST_PAUSE), || self.save(ledger, history), search),
            None => Ok(search()),
        }
    }

    /// Puts the earlier open nodes in the tree, and starts the clock of a piece.
    pub fn after_root(&self, ledger: &Ledger, root: &Domain, is_restarting: bool) {
        let state = &mut *lock(&self.state);
        // A resumed node is no child of the root, so its bound teaches branching nothing.
        let hint = |of_child: &Hint| Hint { distance: 0.0, ..of_child.clone() };
        if let Stage::AtRoot { is_unreduced } = state.stage
            && checkpoint::graft(ledger, root, &state.earlier, is_unreduced, hint)
        {
            state.stage = Stage::Planted;
        }
        if !is_restarting {
            *lock(&self.slice_end) = self.slice.and_then(|slice| Instant::now().checked_add(slice));
        }
    }

    pub fn is_slice_over(&self) -> bool {
        self.slice.is_some() && lock(&self.slice_end).is_some_and(|end| Instant::now() >= end)
    }

    /// How long a piece has been in its tree.
    pub fn time_in_tree(&self) -> Duration {
        lock(&self.slice_end).zip(self.slice).map_or(Duration::ZERO, |(end, slice)| (end - slice).elapsed())
    }

    /// Records how the search has ended.
    pub fn end(&self, ledger: &Ledger, history: &History) {
        self.save(ledger, history);
        if self.slice.is_some() {
            let result = self.frontier(ledger, history);
            lock(&self.state).result = Some(result);
        }
    }

    /// Whether the outcome is about some nodes only, and so no claim about the model.
    pub fn is_partial(&self) -> bool {
        lock(&self.state).result.is_some()
    }

    /// What a piece ended with if it came to a tree, and whether that tree took over its nodes.
    pub fn into_result(self) -> Option<(Frontier, bool)> {
        let mut state = lock(&self.state);
        Some((state.result.take()?, state.stage == Stage::Planted))
    }

    /// `outcome`, with the nodes of earlier runs and the notes of this one.
    pub fn complete(&self, mut outcome: Outcome) -> Outcome {
        let state = &mut *lock(&self.state);
        outcome.nodes = outcome.nodes.saturating_add(state.earlier.nodes());
        outcome.notes.extend(state.notes.drain(..).chain(state.failure.take()));
        outcome
    }

    fn frontier(&self, ledger: &Ledger, history: &History) -> Frontier {
        let State { earlier, stage, .. } = &*lock(&self.state);
        match stage {
            Stage::Apart => earlier.clone(),
            Stage::AtRoot { .. } => earlier.with_point_of(ledger.incumbent()),
            Stage::Planted => checkpoint::capture(ledger, earlier, history.tallies()),
        }
    }

    /// A failure leaves the last checkpoint in place, and does not stop the search.
    fn save(&self, ledger: &Ledger, history: &History) {
        let Some(path) = &self.path else { return };
        let failure = file::replace(path, &self.frontier(ledger, history)).err();
        lock(&self.state).failure =
            failure.map(|cause| format!("{}; it still holds an earlier state", unwritable(path, cause)));
    }
}
