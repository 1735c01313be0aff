//! The threads of a search. A panic in one costs time only: its node is still in the books.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::shared::Shared;
use super::timer::no_thread;
use super::worker::{Root, Worker};
use super::{Outcome, SolveError, Status, rounds};
use crate::trusted::number::DefaultFloatMode;
use crate::trusted::run::profile::{self, StepTime};

/// After this many panics the fault is taken to be in the node, and the search ends.
const MOST_PANICS: usize = 8;
pub const PANIC_NOTE: &str = "a worker failed, which is a bug in surebound";

/// What the threads of a solve leave besides the books.
#[derive(Default)]
pub struct Log {
    steps: Mutex<Vec<StepTime>>,
    panics: Mutex<Vec<String>>,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Log {
    /// The result of `work`, unless it panics. The caller must then use nothing that `work` could change,
    /// but for the books and the incumbent, which are true at every moment.
    pub fn survive<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let note = |cause: Box<dyn std::any::Any + Send>| {
            let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
            lock(&self.panics).push(text.unwrap_or("no message").to_owned());
        };
        catch_unwind(AssertUnwindSafe(work)).map_err(note).ok()
    }

    pub fn has_given_up(&self) -> bool {
        lock(&self.panics).len() >= MOST_PANICS
    }

    /// Runs `work` as the body of a new thread.
    pub fn on_new_thread(&self, shared: &Shared, work: impl FnOnce()) {
        let _mode = DefaultFloatMode::enter();
        let ((), steps) = profile::record(shared.options.stats, work);
        profile::merge(&mut lock(&self.steps), steps);
    }

    /// Adds the other threads' steps to `outcome`, and a note of any panic.
    pub fn annotate(self, shared: &Shared, mut outcome: Outcome) -> Outcome {
        if let Some(first) = lock(&self.panics).first() {
            if outcome.status == Status::Unresolved && shared.tree.summary().obstacle.is_none() {
                outcome.notes.clear();
            }
            outcome.notes.push(format!("{PANIC_NOTE} ({first}); no node was lost, and the bounds are true"));
        }
        Outcome { stats: std::mem::take(&mut lock(&self.steps)), ..outcome }
    }
}

/// Searches the root on this thread, and then the tree on all.
pub fn run(shared: &Shared, root: Root, workers: usize, log: &Log) -> Result<(), SolveError> {
    // A worker takes time to set up, in proportion to the model.
    if shared.met_limit() && shared.options.start.is_none() {
        return Ok(());
    }
    let search_root = || {
        let mut first = Worker::new(0, shared, root.clone());
        if let Some(start) = &shared.options.start {
            first.try_start(start);
        }
        (first.search_root(), first)
    };
    // The monotonicity test may give a second attempt another root, on which the first one's rows do not hold.
    let is_unspoilt = || shared.instance.plain.is_linear() || shared.root_duals.get().is_none();
    let attempts = (0..MOST_PANICS).take_while(|_| shared.tree.peek().is_none() && is_unspoilt());
    let Some((root, first)) = attempts.filter_map(|_| log.survive(search_root)).next() else { return Ok(()) };
    shared.options.session.iter().for_each(|session| session.after_root(shared, &root.domain));
    if workers == 1 || shared.tree.summary().open == 0 || shared.restart.get().is_some() || shared.met_limit() {
        work(0, shared, &root, Some(first), log);
    } else if shared.options.deterministic {
        drop(first);
        rounds::search(shared, &root, workers, log)?;
    } else {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(workers - 1).build();
        pool.map_err(no_thread)?.in_place_scope(|scope| {
            for index in 1..workers {
                let root = &root;
                scope.spawn(move |_| log.on_new_thread(shared, || work(index, shared, root, None, log)));
            }
            work(0, shared, &root, Some(first), log);
        });
    }
    Ok(())
}

/// Searches the tree, with a new worker after each panic.
fn work<'a>(index: usize, shared: &'a Shared<'a>, root: &Root, mut ready: Option<Worker<'a>>, log: &Log) {
    let mut search = || ready.take().unwrap_or_else(|| Worker::new(index, shared, root.clone())).search_tree();
    while log.survive(&mut search).is_none() {
        shared.tree.give_back(index);
        if log.has_given_up() {
            break;
        }
    }
    shared.tree.halt();
}
