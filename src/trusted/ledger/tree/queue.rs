//! The open nodes, the least bound first.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use priority_queue::PriorityQueue;
use rustc_hash::FxBuildHasher;

use super::node::Node;
use crate::trusted::rules::CertifiedBound;

/// Freeing more nodes than this would keep the caller waiting.
const FREED_AT_ONCE: usize = 50_000;

/// A node with its serial number, by which alone the queue tells nodes apart.
struct Queued<H>(u64, Node<H>);

impl<H> PartialEq for Queued<H> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<H> Eq for Queued<H> {}

impl<H> Hash for Queued<H> {
    fn hash<S: Hasher>(&self, state: &mut S) {
        self.0.hash(state);
    }
}

impl<H> Borrow<u64> for Queued<H> {
    fn borrow(&self) -> &u64 {
        &self.0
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

pub struct Queue<H: Send + 'static> {
    nodes: PriorityQueue<Queued<H>, Priority, FxBuildHasher>,
    queued_ever: u64,
    pub newest_first: bool,
}

impl<H: Send> Queue<H> {
    pub fn new(newest_first: bool) -> Self {
        Self { nodes: PriorityQueue::default(), queued_ever: 0, newest_first }
    }

    pub fn push(&mut self, node: Node<H>) {
        self.queued_ever += 1;
        let order = self.queued_ever as i64;
        let priority = Priority(node.bound().clone(), if self.newest_first { order } else { -order });
        self.nodes.push(Queued(self.queued_ever, node), priority);
    }

    /// A node whose bound is at most that of each other.
    pub fn peek(&self) -> Option<&Node<H>> {
        self.nodes.peek().map(|(Queued(_, node), _)| node)
    }

    pub fn pop(&mut self) -> Option<Node<H>> {
        self.nodes.pop().map(|(Queued(_, node), _)| node)
    }

    /// The serial number of the node that was pushed last.
    pub fn last_serial(&self) -> u64 {
        self.queued_ever
    }

    /// Takes out the node with this `serial` number, if it is still queued and `accept` takes it.
    pub fn remove_if(&mut self, serial: u64, accept: impl FnOnce(&Node<H>) -> bool) -> Option<Node<H>> {
        self.nodes.get(&serial).is_some_and(|(Queued(_, node), _)| accept(node)).then_some(())?;
        self.nodes.remove(&serial).map(|(Queued(_, node), _)| node)
    }

    /// The least bound, rounded down; +∞ with no node.
    pub fn least(&self) -> f64 {
        self.peek().map_or(f64::INFINITY, |node| node.bound().value())
    }

    pub fn iter(&self) -> impl Iterator<Item = &Node<H>> {
        self.nodes.iter().map(|(Queued(_, node), _)| node)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
    }
}

impl<H: Send> Drop for Queue<H> {
    fn drop(&mut self) {
        if self.nodes.len() > FREED_AT_ONCE {
            let nodes = std::mem::take(&mut self.nodes);
            // If no thread can be had, they are dropped here.
            _ = std::thread::Builder::new().spawn(move || drop(nodes));
        }
    }
}
