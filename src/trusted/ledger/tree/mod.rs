//! The open nodes, and the books that make the lower bound true: every feasible point lies in a node
//! that is queued, held by a worker, parked or closed, and each of those has a certified bound.

mod books;
mod handover;
mod node;
mod queue;
mod route;

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use self::books::Books;
pub use self::books::Summary;
pub(super) use self::handover::Snapshot;
pub use self::node::{Children, Fate, Node};
pub(super) use self::route::{Route, Turn};
use super::incumbent::Incumbent;
use crate::trusted::rules::{CertifiedBound, Domain};

/// The books, for workers that share them.
pub struct Tree<H: Send + 'static> {
    books: Mutex<Books<H>>,
    changed: Condvar,
}

impl<H: Clone + Default + Send> Tree<H> {
    /// A tree whose root is held by worker 0. Among equal bounds it takes the newest node, which
    /// finds integer points, or the oldest, which cannot be drawn into one endless continuous dive.
    pub(super) fn new(workers: usize, newest_first: bool) -> Self {
        let mut books = Books::new(workers, newest_first);
        books.held[0] = Some(CertifiedBound::NONE);
        Self { books: Mutex::new(books), changed: Condvar::new() }
    }

    fn books(&self) -> MutexGuard<'_, Books<H>> {
        self.books.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts from the bound and the count of nodes of an `earlier` tree for the same model.
    pub(super) fn succeed(&self, earlier: &Self) {
        let (summary, mut books) = (earlier.summary(), self.books());
        (books.held[0], books.nodes) = (Some(summary.bound), summary.nodes);
    }

    /// The node that worker 0 holds from the start, whose box is `domain`.
    pub fn root(&self, domain: &mut Domain) -> Node<H> {
        Node::root(domain, self.summary().bound)
    }

    /// Records a better bound for the node that `worker` holds.
    pub fn raise(&self, worker: usize, bound: &CertifiedBound) {
        self.books().held[worker] = Some(bound.clone());
    }

    /// Books the fate of the node that `worker` holds. If `dive` accepts the first child, given the
    /// least bound in the queue, the worker now holds that child.
    pub fn settle(&self, worker: usize, fate: Fate<H>, dive: impl FnOnce(&Node<H>, f64) -> bool) -> Option<Node<H>> {
        let mut books = self.books();
        let kept = books.settle(fate, dive);
        if kept.is_some() {
            let sibling = books.queue.last_serial();
            books.passed[worker].push(sibling);
        }
        books.hold(worker, kept.as_ref());
        if books.held.len() > 1 {
            self.changed.notify_all();
        }
        kept
    }

    /// The nearest sibling that the dive of `worker` has passed, if `dive` accepts it. The worker, which must hold no
    /// node, then holds that.
    pub fn backtrack(&self, worker: usize, dive: impl FnOnce(&Node<H>, f64) -> bool) -> Option<Node<H>> {
        let mut books = self.books();
        let (serial, least) = (books.passed[worker].pop()?, books.queue.least());
        let is_free = !books.halted && !books.is_depth_first && books.held[worker].is_none();
        let node = books.queue.remove_if(serial, |node| is_free && dive(node, least))?;
        books.hold(worker, Some(&node));
        Some(node)
    }

    /// The best open node, which `worker` then holds; `None` once the search is over.
    pub fn take(&self, worker: usize, incumbent: &Incumbent) -> Option<Node<H>> {
        let mut books = self.books();
        books.passed[worker].clear();
        while !books.halted {
            match books.hand_out(worker, incumbent) {
                Some(node) => return Some(node),
                None if books.held.iter().all(Option::is_none) => break,
                None => books = self.changed.wait(books).unwrap_or_else(PoisonError::into_inner),
            }
        }
        None
    }

    /// Hands out no more nodes.
    pub fn halt(&self) {
        self.books().halted = true;
        self.changed.notify_all();
    }

    pub fn summary(&self) -> Summary {
        self.books().summary()
    }
}
