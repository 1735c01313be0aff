//! The nodes of a proof, and the box of the present one.
//!
//! A *point* here is a feasible point whose objective is at most every cutoff of the certificate.

use rustc_hash::FxHashMap;

use crate::trusted::number::round::add_down;
use crate::trusted::number::{Interval, Rational};
use crate::trusted::proof::End;

/// The node that is the whole model.
pub const TOP: usize = 0;

/// A lower bound on the objective of the points of a node.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Least {
    #[default]
    Unknown,
    Finite(Rational),
    /// The node has no point.
    Void,
}

/// A column, and the bits of the value at which it is split.
type Split = (usize, u64);

#[derive(Default)]
struct Side {
    least: Least,
    /// Its node, unless that was forgotten.
    node: Option<usize>,
}

#[derive(Default)]
struct Node {
    parent: usize,
    depth: usize,
    split: Split,
    up: bool,
    /// What holds of its points, besides what holds of its parent's.
    ends: Vec<End>,
    least: Least,
    splits: FxHashMap<Split, [Side; 2]>,
    /// How many names, children and visits keep it in memory.
    holders: usize,
}

/// A node, by its depth and its number. Numbers are never used again.
pub type Place = (usize, usize);

pub struct Tree {
    nodes: FxHashMap<usize, Node>,
    made: usize,
    /// The nodes from the top to the present one, each with the length of the trail before it.
    path: Vec<(usize, usize)>,
    trail: Vec<(usize, Interval)>,
    /// Contains each point of the present node, and is never empty.
    pub bounds: Vec<Interval>,
    /// Whether each column is an integer at every feasible point.
    pub integer: Vec<bool>,
}

impl Tree {
    pub fn new() -> Self {
        let nodes = [(TOP, Node { holders: 2, ..Node::default() })].into_iter().collect();
        Self { nodes, made: TOP, path: vec![(TOP, 0)], trail: Vec::new(), bounds: Vec::new(), integer: Vec::new() }
    }

    pub fn add_column(&mut self, range: Interval, integer: bool) {
        if range.is_empty() {
            self.raise_node(TOP, Least::Void);
        }
        self.bounds.push(if range.is_empty() { Interval::ENTIRE } else { range });
        self.integer.push(integer);
    }

    fn node(&mut self, number: usize) -> &mut Node {
        self.nodes.get_mut(&number).expect("a node that is held exists")
    }

    pub fn live_nodes(&self) -> usize {
        self.nodes.len()
    }

    pub fn place(&self) -> Place {
        (self.path.len() - 1, self.path[self.path.len() - 1].0)
    }

    /// Whether the present node is `place` or lies under it.
    pub fn is_under(&self, (depth, number): Place) -> bool {
        self.path.get(depth).is_some_and(|entry| entry.0 == number)
    }

    /// Whether the present node has no point, so that anything is true of its points.
    pub fn is_void(&self) -> bool {
        self.nodes[&self.place().1].least == Least::Void
    }

    /// The bound for the whole model.
    pub fn least(&self) -> &Least {
        &self.nodes[&TOP].least
    }

    /// One side of a split of `parent`, which the caller holds until it calls [`Self::release`].
    ///
    /// The sides are `x ≤ at` and `x ≥ at`, or for an integer column `x ≥ ⌊at⌋ + 1`, rounded down. They cover `parent`.
    pub fn child(&mut self, parent: usize, column: usize, at: f64, up: bool) -> usize {
        let (split, next) = ((column, at.to_bits()), self.made + 1);
        let value = if up && self.integer[column] { add_down(at.floor(), 1.0) } else { at };
        let above = self.node(parent);
        let side = &mut above.splits.entry(split).or_default()[usize::from(up)];
        let (number, least, depth) = (*side.node.get_or_insert(next), side.least.clone(), above.depth + 1);
        if number == next {
            above.holders += 1;
            self.made = next;
            let ends = vec![End { column, upper: !up, value }];
            self.nodes.insert(next, Node { parent, depth, split, up, ends, least, ..Node::default() });
        }
        self.node(number).holders += 1;
        number
    }

    /// Lets go of a node. Once nothing holds it, only its bound on the objective is left, with its parent.
    pub fn release(&mut self, mut number: usize) {
        loop {
            let node = self.node(number);
            node.holders -= 1;
            if node.holders > 0 {
                return;
            }
            let (parent, split, up) = (node.parent, node.split, node.up);
            self.nodes.remove(&number);
            self.node(parent).splits.entry(split).or_default()[usize::from(up)].node = None;
            number = parent;
        }
    }

    /// Makes a node that is held the present one.
    pub fn go_to(&mut self, target: usize) {
        let (left, mut ancestor, mut descent) = (self.place().1, target, Vec::new());
        while !self.is_under((self.nodes[&ancestor].depth, ancestor)) {
            descent.push(ancestor);
            ancestor = self.nodes[&ancestor].parent;
        }
        let shared = self.nodes[&ancestor].depth + 1;
        if let Some(&(_, length)) = self.path.get(shared) {
            self.undo(length);
            self.path.truncate(shared);
        }
        for number in descent.into_iter().rev() {
            let was_void = self.is_void();
            self.path.push((number, self.trail.len()));
            let ends = std::mem::take(&mut self.node(number).ends);
            if was_void || !ends.iter().all(|end| self.confine(*end)) {
                self.raise(Least::Void);
            }
            self.node(number).ends = ends;
        }
        self.node(target).holders += 1;
        self.release(left);
    }

    /// Runs `test` on the part of the box within `ends`; `None` if that part is empty.
    pub fn supposing<T>(&mut self, ends: &[End], test: impl FnOnce(&Self) -> T) -> Option<T> {
        let length = self.trail.len();
        let result = (!self.is_void() && ends.iter().all(|end| self.confine(*end))).then(|| test(self));
        self.undo(length);
        result
    }

    fn undo(&mut self, length: usize) {
        self.trail.drain(length..).rev().for_each(|(column, before)| self.bounds[column] = before);
    }

    /// The part of `range` that the points of the present node can have in `column`.
    pub fn within(&self, column: usize, range: Interval) -> Interval {
        let part = self.bounds[column].intersect(range);
        if self.integer[column] { part.integers() } else { part }
    }

    pub fn implies(&self, end: End) -> bool {
        self.bounds[end.column].is_subset(end.range())
    }

    /// Shrinks the box, and returns true, unless that would empty it.
    fn confine(&mut self, end: End) -> bool {
        let (before, after) = (self.bounds[end.column], self.within(end.column, end.range()));
        if after != before && !after.is_empty() {
            self.trail.push((end.column, before));
            self.bounds[end.column] = after;
        }
        !after.is_empty()
    }

    /// Records an end that is proved for the present node.
    pub fn learn(&mut self, end: End) {
        if self.implies(end) {
            return;
        }
        if !self.confine(end) {
            self.raise(Least::Void);
        } else if self.place().1 == TOP {
            self.trail.clear();
        } else {
            self.node(self.place().1).ends.push(end);
        }
    }

    /// Records a bound that is proved for the present node.
    pub fn raise(&mut self, least: Least) {
        self.raise_node(self.place().1, least);
    }

    /// The lesser of the bounds of the two sides of a split holds for the node that was split.
    pub fn raise_node(&mut self, mut number: usize, mut least: Least) {
        while least > self.nodes[&number].least {
            let node = self.node(number);
            node.least = least.clone();
            let (parent, split, up) = (node.parent, node.split, node.up);
            if number == TOP {
                return;
            }
            let sides = self.node(parent).splits.entry(split).or_default();
            sides[usize::from(up)].least = least;
            (number, least) = (parent, (&sides[0].least).min(&sides[1].least).clone());
        }
    }
}
