//! The open nodes, and the books that make the lower bound true: every feasible point lies in a node
//! that is queued, held by a worker, parked or closed, and each of those has a certified bound.

mod handover;
mod route;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use priority_queue::PriorityQueue;
use rustc_hash::FxBuildHasher;

pub use self::handover::Snapshot;
pub use self::route::{Route, Turn};
use super::incumbent::Incumbent;
use super::integer::PackedBasis;
use crate::propose::separate::WarmStart;
use crate::trusted::rules::{Branch, CertifiedBound, Subdomain};

/// A branch that waits to be searched.
#[derive(Clone, Debug)]
pub struct Node {
    /// Its parent's domain.
    pub domain: Subdomain,
    pub branch: Option<Branch>,
    pub bound: CertifiedBound,
    pub depth: u32,
    /// The splits above `branch`.
    pub route: Route,
    /// Whether it comes from a checkpoint. Its `domain` is then the root's, and `route` is still to be entered.
    pub is_resumed: bool,
    pub hint: Hint,
}

/// What a parent leaves for a child to go faster. Nothing here is trusted.
#[derive(Clone, Debug, Default)]
pub struct Hint {
    /// The oracle's objective at the parent.
    pub objective: f64,
    /// How far the branch moves its column from the parent's point.
    pub distance: f64,
    pub warm: Option<Arc<WarmStart>>,
    pub basis: Option<Arc<PackedBasis>>,
}

/// What became of a node.
pub enum Fate {
    /// Pruned. Only a certified bound can do that:
    ///
    /// ```compile_fail,E0308
    /// let pruned = surebound::search::tree::Fate::Closed(3.0);
    /// ```
    Closed(CertifiedBound),
    /// Split in two that cover it. The first is the one to dive into.
    Split([Node; 2]),
    /// It can be neither closed nor split, for the reason given.
    Parked(CertifiedBound, String),
    /// To be searched later.
    Deferred(Node),
}

struct Queued(u64, Node);

impl PartialEq for Queued {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Queued {}

impl Hash for Queued {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

/// The least bound comes first, and among equals the greatest tie-breaker.
struct Priority(CertifiedBound, i64);

impl Ord for Priority {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.compare(&self.0).then(self.1.cmp(&other.1))
    }
}

impl PartialOrd for Priority {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Priority {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Priority {}

#[derive(Default)]
struct Books {
    queue: PriorityQueue<Queued, Priority, FxBuildHasher>,
    queued_ever: u64,
    /// The bound of the node that each worker holds.
    held: Vec<Option<CertifiedBound>>,
    /// A copy of each held node but the root, for when its worker fails or a checkpoint is due.
    in_hand: Vec<Option<Node>>,
    /// Open nodes that go before the queue, the last first. It fills only while the search is depth first.
    stack: Vec<Node>,
    is_depth_first: bool,
    closed: Option<CertifiedBound>,
    /// The weakest parked node, and the count of nodes when the first was parked.
    parked: Option<(CertifiedBound, String, u64)>,
    nodes: u64,
    halted: bool,
}

/// The state of the tree at one moment.
pub struct Summary {
    /// A bound on the objective of every feasible point.
    pub bound: CertifiedBound,
    pub nodes: u64,
    pub open: u64,
    /// Why the weakest parked node was parked, and the count of nodes when the first one was.
    pub obstacle: Option<(String, u64)>,
}

pub struct Tree {
    books: Mutex<Books>,
    changed: Condvar,
    newest_first: bool,
}

impl Tree {
    /// A tree whose root is held by worker 0. Among equal bounds it takes the newest node, which
    /// finds integer points, or the oldest, which cannot be drawn into one endless continuous dive.
    pub fn new(workers: usize, newest_first: bool) -> Self {
        let mut books = Books::for_workers(workers);
        books.held[0] = Some(CertifiedBound::NONE);
        Self { books: Mutex::new(books), changed: Condvar::new(), newest_first }
    }

    fn books(&self) -> MutexGuard<'_, Books> {
        self.books.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts from the bound and the count of nodes of an `earlier` tree for the same model.
    pub fn succeed(&self, earlier: &Self) {
        let (summary, mut books) = (earlier.summary(), self.books());
        (books.held[0], books.nodes) = (Some(summary.bound), summary.nodes);
    }

    /// Records a better bound for the node that `worker` holds.
    pub fn raise(&self, worker: usize, bound: &CertifiedBound) {
        self.books().held[worker] = Some(bound.clone());
    }

    /// Books the fate of the node that `worker` holds. If `dive` accepts the first child, given the
    /// least bound in the queue, the worker now holds that child.
    pub fn settle(&self, worker: usize, fate: Fate, dive: impl FnOnce(&Node, f64) -> bool) -> Option<Node> {
        let mut books = self.books();
        books.nodes += u64::from(!matches!(fate, Fate::Deferred(_)));
        let mut kept = None;
        match fate {
            Fate::Closed(bound) => books.close(bound),
            Fate::Parked(bound, why) => books.park(bound, why),
            Fate::Deferred(node) => books.push(node, self.newest_first),
            Fate::Split([first, second]) if books.is_depth_first => books.stack.extend([second, first]),
            Fate::Split([first, second]) => {
                let least = books.least_queued();
                books.push(second, self.newest_first);
                if !books.halted && dive(&first, least) {
                    kept = Some(first)
                } else {
                    books.push(first, self.newest_first)
                }
            }
        }
        books.hold(worker, kept.as_ref());
        if books.held.len() > 1 {
            self.changed.notify_all();
        }
        kept
    }

    /// The best open node, which `worker` then holds; `None` once the search is over.
    pub fn take(&self, worker: usize, incumbent: &Incumbent) -> Option<Node> {
        let mut books = self.books();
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
        let books = self.books();
        let queued = books.queue.peek().map(|(_, priority)| &priority.0);
        let parked = books.parked.as_ref().map(|parked| &parked.0);
        let stacked = books.stack.iter().map(|node| &node.bound);
        let all = books.held.iter().flatten().chain(stacked).chain(queued).chain(parked).chain(&books.closed);
        Summary {
            bound: all.cloned().reduce(CertifiedBound::weakest).unwrap_or(CertifiedBound::NONE),
            nodes: books.nodes,
            open: (books.queue.len() + books.stack.len() + books.held.iter().flatten().count()) as u64,
            obstacle: books.parked.as_ref().map(|(_, why, since)| (why.clone(), *since)),
        }
    }
}

impl Books {
    fn for_workers(workers: usize) -> Self {
        Self { held: vec![None; workers], in_hand: vec![None; workers], ..Self::default() }
    }

    fn least_queued(&self) -> f64 {
        self.queue.peek().map_or(f64::INFINITY, |(_, priority)| priority.0.value())
    }

    fn hold(&mut self, worker: usize, node: Option<&Node>) {
        (self.held[worker], self.in_hand[worker]) = (node.map(|node| node.bound.clone()), node.cloned());
    }

    /// The next node that still needs a search, which `worker` then holds.
    fn hand_out(&mut self, worker: usize, incumbent: &Incumbent) -> Option<Node> {
        while let Some(node) = self.stack.pop_if(|node| incumbent.closes(&node.bound)) {
            self.close(node.bound);
        }
        let node = match self.stack.pop() {
            Some(node) => node,
            None => match self.queue.pop()? {
                (Queued(_, node), _) if incumbent.closes(&node.bound) => {
                    // No other queued node has a lower bound.
                    self.close(node.bound);
                    self.queue.clear();
                    return None;
                }
                (Queued(_, node), _) => node,
            },
        };
        self.hold(worker, Some(&node));
        Some(node)
    }

    fn push(&mut self, node: Node, newest_first: bool) {
        self.queued_ever += 1;
        let order = self.queued_ever as i64;
        let priority = Priority(node.bound.clone(), if newest_first { order } else { -order });
        self.queue.push(Queued(self.queued_ever, node), priority);
    }

    fn close(&mut self, bound: CertifiedBound) {
        self.closed = self.closed.take().into_iter().chain([bound]).reduce(CertifiedBound::weakest);
    }

    fn park(&mut self, bound: CertifiedBound, why: String) {
        if self.parked.as_ref().is_none_or(|(weakest, ..)| bound.compare(weakest).is_lt()) {
            self.parked = Some((bound, why, self.parked.as_ref().map_or(self.nodes, |parked| parked.2)));
        }
    }
}
