//! The threads of a search. A panic in one costs time only: its node is still in the books.

use super::log::{Log, MOST_PANICS};
use super::root::Root;
use super::shared::Shared;
use super::timer::no_thread;
use super::worker::Worker;
use super::{SolveError, advice, rounds};

/// Searches the root on this thread, and then the tree on all.
pub fn run(shared: &Shared, root: Root, workers: usize, log: &Log) -> Result<(), SolveError> {
    let (options, tree) = (shared.setting.options, shared.ledger.tree());
    // A worker takes time to set up, in proportion to the model.
    if shared.met_limit() && options.start.is_none() {
        return Ok(());
    }
    let search_root = || {
        let mut first = Worker::new(0, shared, root.clone());
        if let Some(start) = &options.start {
            first.try_start(start);
        }
        (first.search_root(), first)
    };
    let attempts = (0..MOST_PANICS).take_while(|_| tree.peek().is_none());
    let Some((root, first)) = attempts.filter_map(|_| log.survive(search_root)).next() else { return Ok(()) };
    advice::note_unbounded_variables(shared, &root.domain);
    shared.eliminate_if_unbounded();
    let is_restarting = shared.restart.get().is_some();
    if let Some(session) = shared.setting.hooks.session {
        session.after_root(&shared.ledger, &root.domain, is_restarting);
    }
    if workers == 1 || tree.summary().open == 0 || is_restarting || shared.met_limit() {
        work(0, shared, &root, Some(first), log);
    } else if options.deterministic {
        drop(first);
        rounds::search(shared, &root, workers, log)?;
    } else {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(workers - 1).build();
        pool.map_err(no_thread)?.in_place_scope(|scope| {
            for index in 1..workers {
                let root = &root;
                scope.spawn(move |_| log.on_new_thread(options.stats, || work(index, shared, root, None, log)));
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
        shared.ledger.tree().give_back(index);
        if log.has_given_up() {
            break;
        }
    }
    shared.ledger.tree().halt();
}
