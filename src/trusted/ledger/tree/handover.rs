//! Nodes that leave or enter the books other than by being searched: for checkpoints, rounds and panics.

use super::books::Books;
use super::{Node, Route, Tree};
use crate::trusted::ledger::incumbent::Incumbent;
use crate::trusted::rules::{Branch, CertifiedBound};

/// The books at one moment.
pub struct Snapshot {
    /// Each node that is queued or held: its parent's route, its branch and its bound.
    pub open: Vec<(Route, Option<Branch>, CertifiedBound)>,
    pub closed: Option<CertifiedBound>,
    pub parked: Option<(CertifiedBound, String)>,
    pub nodes: u64,
}

impl<H: Clone + Default + Send> Tree<H> {
    pub(in crate::trusted::ledger) fn snapshot(&self) -> Snapshot {
        let books = self.books();
        let entry = |node: &Node<H>, bound: &CertifiedBound| (node.route().clone(), node.branch(), bound.clone());
        let waiting = books.queue.iter().chain(&books.stack);
        // Only the root is held with no copy in the books.
        let held = books.held.iter().zip(&books.in_hand).filter_map(|(bound, node)| {
            let bound = bound.as_ref()?;
            Some(node.as_ref().map_or_else(|| (Route::default(), None, bound.clone()), |node| entry(node, bound)))
        });
        Snapshot {
            open: waiting.map(|node| entry(node, node.bound())).chain(held).collect(),
            closed: books.closed.clone(),
            parked: books.parked.clone().map(|(bound, why, _)| (bound, why)),
            nodes: books.nodes,
        }
    }

    /// The next open node, which stays where it is.
    pub fn peek(&self) -> Option<Node<H>> {
        let books = self.books();
        books.stack.last().or(books.queue.peek()).cloned()
    }

    /// Replaces the books, before any worker takes a node. What is given must cover what they covered.
    pub(in crate::trusted::ledger) fn replant(
        &self,
        open: Vec<Node<H>>,
        closed: Option<CertifiedBound>,
        parked: Option<(CertifiedBound, String)>,
    ) {
        let mut books = self.books();
        let parked = parked.map(|(bound, why)| (bound, why, 0));
        let empty = Books::new(books.held.len(), books.queue.newest_first);
        *books = Books { closed, parked, halted: books.halted, ..empty };
        open.into_iter().for_each(|node| books.queue.push(node));
    }

    /// [`Self::take`], which does not wait for nodes that others hold. `holder` may be any number.
    pub fn take_now(&self, holder: usize, incumbent: &Incumbent) -> Option<Node<H>> {
        let mut books = self.books();
        let holders = books.held.len().max(holder + 1);
        books.held.resize(holders, None);
        books.in_hand.resize(holders, None);
        books.passed.resize(holders, Vec::new());
        books.passed[holder].clear();
        books.hand_out(holder, incumbent)
    }

    /// Queues the node that `holder` holds, if any, with the bound that it came with.
    pub fn give_back(&self, holder: usize) {
        let mut books = self.books();
        if let Some(node) = books.in_hand[holder].take() {
            books.held[holder] = None;
            books.queue.push(node);
        }
        self.changed.notify_all();
    }

    /// From now on, finishes the subtree of each node that it takes before it takes another, so the
    /// queue grows no more.
    pub fn go_depth_first(&self) {
        self.books().is_depth_first = true;
    }

    /// The least bound in the queue.
    pub fn least_queued(&self) -> f64 {
        self.books().queue.least()
    }
}
