//! Where each node is: queued, held, parked or closed.

use super::node::{Children, Fate, Node};
use super::queue::Queue;
use crate::trusted::ledger::incumbent::Incumbent;
use crate::trusted::rules::CertifiedBound;

/// The state of the tree at one moment.
pub struct Summary {
    /// A bound on the objective of every feasible point.
    pub bound: CertifiedBound,
    pub nodes: u64,
    pub open: u64,
    /// Why the weakest parked node was parked, and the count of nodes when the first one was.
    pub obstacle: Option<(String, u64)>,
}

pub struct Books<H: Send + 'static> {
    pub queue: Queue<H>,
    /// The bound of the node that each worker holds.
    pub held: Vec<Option<CertifiedBound>>,
    /// A copy of each held node but the root, for when its worker fails or a checkpoint is due.
    pub in_hand: Vec<Option<Node<H>>>,
    /// For each worker, the serial numbers in the queue of the siblings that its dive has passed.
    pub passed: Vec<Vec<u64>>,
    /// Open nodes that go before the queue, the last first. It fills only while the search is depth first.
    pub stack: Vec<Node<H>>,
    pub is_depth_first: bool,
    /// The weakest bound of a closed node.
    pub closed: Option<CertifiedBound>,
    /// The weakest parked node, and the count of nodes when the first was parked.
    pub parked: Option<(CertifiedBound, String, u64)>,
    pub nodes: u64,
    pub halted: bool,
}

impl<H: Clone + Send> Books<H> {
    pub fn new(workers: usize, newest_first: bool) -> Self {
        Self {
            queue: Queue::new(newest_first),
            held: vec![None; workers],
            in_hand: vec![None; workers],
            passed: vec![Vec::new(); workers],
            stack: Vec::new(),
            is_depth_first: false,
            closed: None,
            parked: None,
            nodes: 0,
            halted: false,
        }
    }

    /// Books `fate`, but for a first child that `dive` accepts. The caller must have a worker hold that.
    pub fn settle(&mut self, fate: Fate<H>, dive: impl FnOnce(&Node<H>, f64) -> bool) -> Option<Node<H>> {
        self.nodes += u64::from(!matches!(fate, Fate::Deferred(_)));
        match fate {
            Fate::Closed(bound) => self.close(bound),
            Fate::Parked(bound, why) => self.park(bound, why),
            Fate::Deferred(node) => self.queue.push(node),
            Fate::Split(Children([first, second])) if self.is_depth_first => self.stack.extend([second, first]),
            Fate::Split(Children([first, second])) => {
                let least = self.queue.least();
                self.queue.push(second);
                if !self.halted && dive(&first, least) {
                    return Some(first);
                }
                self.queue.push(first);
            }
        }
        None
    }

    pub fn hold(&mut self, worker: usize, node: Option<&Node<H>>) {
        self.held[worker] = node.map(|node| node.bound().clone());
        self.in_hand[worker] = node.cloned();
    }

    /// The next node that still needs a search, which `worker` then holds.
    pub fn hand_out(&mut self, worker: usize, incumbent: &Incumbent) -> Option<Node<H>> {
        while let Some(node) = self.stack.pop_if(|node| incumbent.closes(node.bound())) {
            self.close(node.bound().clone());
        }
        let node = match self.stack.pop() {
            Some(node) => node,
            None => self.take_queued(incumbent)?,
        };
        self.hold(worker, Some(&node));
        Some(node)
    }

    fn take_queued(&mut self, incumbent: &Incumbent) -> Option<Node<H>> {
        let node = self.queue.pop()?;
        if !incumbent.closes(node.bound()) {
            return Some(node);
        }
        // No other queued node has a lower bound.
        self.close(node.bound().clone());
        self.queue.clear();
        None
    }

    fn close(&mut self, bound: CertifiedBound) {
        self.closed = Some(match self.closed.take() {
            Some(before) => before.weakest(bound),
            None => bound,
        });
    }

    fn park(&mut self, bound: CertifiedBound, why: String) {
        if self.parked.as_ref().is_none_or(|(weakest, ..)| bound.compare(weakest).is_lt()) {
            let since = self.parked.as_ref().map_or(self.nodes, |(.., since)| *since);
            self.parked = Some((bound, why, since));
        }
    }

    pub fn summary(&self) -> Summary {
        let waiting = self.stack.iter().chain(self.queue.peek()).map(Node::bound);
        let parked = self.parked.as_ref().map(|(bound, ..)| bound);
        let all = self.held.iter().flatten().chain(waiting).chain(parked).chain(&self.closed);
        Summary {
            bound: all.cloned().reduce(CertifiedBound::weakest).unwrap_or(CertifiedBound::NONE),
            nodes: self.nodes,
            open: (self.queue.len() + self.stack.len() + self.held.iter().flatten().count()) as u64,
            obstacle: self.parked.as_ref().map(|(_, why, since)| (why.clone(), *since)),
        }
    }
}
