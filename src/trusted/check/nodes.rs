//! The nodes of a proof that are in memory: how they are related, and what is proved of each.
//!
//! A *point* here is a feasible point whose objective is at most every cutoff of the certificate.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::proof::End;

/// The node that is the whole model. Each other node has a greater number than its parent, and none is used again.
pub const TOP: usize = 0;

/// A node's ends are not searched for repeats while they are fewer than this.
const FEW_ENDS: usize = 32;

/// A lower bound on the objective of the points of a node.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Least {
    #[default]
    Unknown,
    Finite(Rational),
    /// The node has no point.
    Void,
}

impl Least {
    /// The bound for the feasible points that are past `cutoff`.
    pub fn of_cutoff(cutoff: f64) -> Self {
        exact(cutoff).map_or(Self::Void, Self::Finite)
    }
}

/// Stands for the column in the split that a face is one side of.
const FACE: usize = usize::MAX;

/// A column, and the bits of the value at which it is split.
pub type Split = (usize, u64);

/// A node, by its depth and its number. It may have been forgotten.
pub type Place = (usize, usize);

/// The box of a node, in the columns in which it differs from that of the top.
pub type Snapshot = Vec<(usize, Interval)>;

#[derive(Default)]
struct Side {
    least: Least,
    /// Its node, unless that was forgotten.
    node: Option<usize>,
}

#[derive(Default)]
pub struct Node {
    pub parent: usize,
    pub depth: usize,
    /// An ancestor, so placed that any other is reached in logarithmically many steps (Myers's jump pointers).
    jump: usize,
    split: Split,
    up: bool,
    /// The ends that make it a face, if it is one.
    face: Vec<End>,
    /// The greatest column that is split on the way to it.
    pub last_split_column: usize,
    /// What holds of its points, besides what holds of its parent's.
    pub ends: Vec<End>,
    pub least: Least,
    splits: FxHashMap<Split, [Side; 2]>,
    /// How many names, children and visits keep it in memory.
    holders: usize,
    /// It is dropped when this node or one above it, other than the top, gains an end or becomes void.
    pub snapshot: Option<Snapshot>,
    /// Whether it or a node under it may have a snapshot.
    is_in_snapshot: bool,
}

pub struct Nodes {
    nodes: FxHashMap<usize, Node>,
    last_number: usize,
    /// The nodes whose finite bound their parents do not have yet. Passing each bound up at once would cost the depth.
    unreported: BTreeSet<usize>,
}

impl Nodes {
    /// The top alone, which is held for good, and once more by the caller.
    pub fn new() -> Self {
        let nodes = [(TOP, Node { holders: 2, ..Node::default() })].into_iter().collect();
        Self { nodes, last_number: TOP, unreported: BTreeSet::new() }
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn get(&self, number: usize) -> &Node {
        &self.nodes[&number]
    }

    fn get_mut(&mut self, number: usize) -> &mut Node {
        self.nodes.get_mut(&number).expect("a node that is held exists")
    }

    /// Whether node `number` is at `place` or lies under it.
    pub fn is_under(&self, mut number: usize, (depth, ancestor): Place) -> bool {
        while self.get(number).depth > depth {
            let Node { parent, jump, .. } = *self.get(number);
            number = if self.get(jump).depth >= depth { jump } else { parent };
        }
        number == ancestor
    }

    /// The side of a split of `parent` that `end` gives. The caller holds it until it calls [`Self::release`].
    pub fn child(&mut self, parent: usize, split: Split, end: End) -> usize {
        let (up, next) = (!end.upper, self.last_number + 1);
        let side = &mut self.get_mut(parent).splits.entry(split).or_default()[usize::from(up)];
        let number = *side.node.get_or_insert(next);
        if number == next {
            let least = side.least.clone();
            let (depth, jump) = (self.get(parent).depth + 1, self.jump_for_child_of(parent));
            let last_split_column = self.get(parent).last_split_column.max(end.column);
            let ends = vec![end];
            let node = Node { parent, depth, jump, split, up, last_split_column, ends, least, ..Node::default() };
            self.nodes.insert(next, node);
            self.last_number = next;
            self.hold(parent);
        }
        self.hold(number);
        number
    }

    /// The points of `parent` that meet `first` and the `others`. The caller has proved that they include one as good as
    /// each, so the rest counts as a side that is void. It holds the node as for [`Self::child`].
    pub fn face(&mut self, parent: usize, first: End, others: &[End]) -> usize {
        let split = (FACE, self.last_number as u64);
        let number = self.child(parent, split, first);
        self.get_mut(parent).splits.entry(split).or_default()[usize::from(first.upper)].least = Least::Void;
        let node = self.get_mut(number);
        node.ends.extend(others);
        node.face = node.ends.clone();
        number
    }

    /// Whether no split and no face on the way to a node rules out `value` for a continuous `column`.
    pub fn allow(&self, mut number: usize, column: usize, value: f64) -> bool {
        while number != TOP {
            let Node { parent, split, up, face, .. } = self.get(number);
            let side = End { column: split.0, upper: !up, value: f64::from_bits(split.1) };
            if face.iter().chain([&side]).any(|end| end.column == column && !end.range().contains(value)) {
                return false;
            }
            number = *parent;
        }
        true
    }

    /// Two jumps of one length merge into one.
    fn jump_for_child_of(&self, parent: usize) -> usize {
        let near = self.get(self.get(parent).jump);
        let far = self.get(near.jump);
        if self.get(parent).depth - near.depth == near.depth - far.depth { near.jump } else { parent }
    }

    pub fn hold(&mut self, number: usize) {
        self.get_mut(number).holders += 1;
    }

    /// Lets go of a node. Once nothing holds it, only its bound on the objective is left, with its parent.
    pub fn release(&mut self, mut number: usize) {
        loop {
            let node = self.get_mut(number);
            node.holders -= 1;
            if node.holders > 0 {
                return;
            }
            let (parent, split, up) = (node.parent, node.split, node.up);
            if self.unreported.remove(&number) {
                self.report(number);
            }
            self.nodes.remove(&number);
            self.get_mut(parent).splits.entry(split).or_default()[usize::from(up)].node = None;
            number = parent;
        }
    }

    /// Records an end that is proved for a node, and is tighter than those that it has.
    pub fn add_end(&mut self, number: usize, end: End) {
        self.drop_snapshots(number);
        let ends = &mut self.get_mut(number).ends;
        if ends.len() >= FEW_ENDS && ends.len() == ends.capacity() {
            // Only the latest of each kind is kept. The sort is stable.
            ends.reverse();
            ends.sort_by_key(|end| (end.column, end.upper));
            ends.dedup_by_key(|end| (end.column, end.upper));
            ends.reserve(ends.len());
        }
        ends.push(end);
    }

    /// Records a bound that is proved for a node. That a node is void reaches its ancestors at once.
    pub fn raise(&mut self, mut number: usize, mut least: Least) {
        while least > self.get(number).least {
            let is_void = least == Least::Void;
            self.get_mut(number).least = least;
            if number == TOP {
                return;
            }
            if !is_void {
                self.unreported.insert(number);
                return;
            }
            self.drop_snapshots(number);
            (number, least) = self.bound_of_split(number);
        }
    }

    /// Gives the parent the node's bound. Returns the parent, and the lesser of the bounds of the two sides of that
    /// split, which holds for it since they cover it.
    fn bound_of_split(&mut self, number: usize) -> (usize, Least) {
        let Node { parent, split, up, ref least, .. } = *self.get(number);
        let least = least.clone();
        let sides = self.get_mut(parent).splits.entry(split).or_default();
        sides[usize::from(up)].least = least;
        (parent, (&sides[0].least).min(&sides[1].least).clone())
    }

    fn report(&mut self, number: usize) {
        let (parent, least) = self.bound_of_split(number);
        self.raise(parent, least);
    }

    /// The bound for the whole model.
    pub fn least(&mut self) -> &Least {
        // Children come before their parents, so each node reports once.
        while let Some(number) = self.unreported.pop_last() {
            self.report(number);
        }
        &self.get(TOP).least
    }

    /// Keeps a box that contains each point of a node other than the top.
    pub fn keep_snapshot(&mut self, mut number: usize, snapshot: Snapshot) {
        self.get_mut(number).snapshot = Some(snapshot);
        while number != TOP && !std::mem::replace(&mut self.get_mut(number).is_in_snapshot, true) {
            number = self.get(number).parent;
        }
    }

    /// Drops the snapshots of a node and of those under it.
    pub fn drop_snapshots(&mut self, number: usize) {
        let (mut next, mut waiting) = (Some(number), Vec::new());
        while let Some(number) = next {
            let node = self.get_mut(number);
            if std::mem::take(&mut node.is_in_snapshot) {
                node.snapshot = None;
                waiting.extend(node.splits.values().flatten().filter_map(|side| side.node));
            }
            next = waiting.pop();
        }
    }
}
