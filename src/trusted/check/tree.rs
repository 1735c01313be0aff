//! The present node of a proof, and its box.
//!
//! A move undoes the box up to a common ancestor and applies the ends of the nodes down from there. Where that is
//! a long way, it leaves snapshots, from which later moves start. So a move costs about as much as the box has
//! columns that differ from the top, however deep the node is.

use super::nodes::Nodes;
pub use super::nodes::{Least, Place, TOP};
use super::trail::Trail;
use crate::trusted::number::Interval;
use crate::trusted::number::round::add_down;
use crate::trusted::proof::End;

/// A descent leaves a snapshot once it has applied this many ends, and so many more for each column of the snapshot.
const ENDS_PER_SNAPSHOT: usize = 64;
const ENDS_PER_COLUMN: usize = 4;

/// A node on the way to the present one.
#[derive(Clone, Copy)]
struct Stage {
    place: Place,
    /// The trail before the node was entered.
    mark: usize,
}

pub struct Tree {
    nodes: Nodes,
    /// The top, and then each node down to the present one. Those above a snapshot that was entered are left out.
    path: Vec<Stage>,
    /// From the box of the top to the present one.
    trail: Trail,
    /// Contains each point of the present node, and is never empty.
    pub bounds: Vec<Interval>,
    /// Whether each column is an integer at every feasible point.
    pub integer: Vec<bool>,
}

impl Tree {
    pub fn new() -> Self {
        let path = vec![Stage { place: (0, TOP), mark: 0 }];
        Self { nodes: Nodes::new(), path, trail: Trail::default(), bounds: Vec::new(), integer: Vec::new() }
    }

    pub fn add_column(&mut self, range: Interval, integer: bool) {
        if range.is_empty() {
            self.nodes.raise(TOP, Least::Void);
        }
        self.bounds.push(if range.is_empty() { Interval::ENTIRE } else { range });
        self.integer.push(integer);
        self.trail.add_column();
    }

    pub fn live_nodes(&self) -> usize {
        self.nodes.count()
    }

    pub fn place(&self) -> Place {
        self.path[self.path.len() - 1].place
    }

    /// The number of the present node.
    pub fn present(&self) -> usize {
        self.place().1
    }

    /// Whether the present node is `place` or lies under it.
    pub fn is_under(&self, place: Place) -> bool {
        place.1 == TOP || self.nodes.is_under(self.present(), place)
    }

    /// Whether the present node has no point, so that anything is true of its points.
    pub fn is_void(&self) -> bool {
        self.nodes.get(self.present()).least == Least::Void
    }

    /// The bound for the whole model.
    pub fn least(&mut self) -> &Least {
        self.nodes.least()
    }

    /// One side of a split of `parent`, which the caller holds until it calls [`Self::release`].
    ///
    /// The sides are `x ≤ at` and `x ≥ at`, or for an integer column `x ≥ ⌊at⌋ + 1`, rounded down. They cover `parent`.
    pub fn child(&mut self, parent: usize, column: usize, at: f64, up: bool) -> usize {
        let value = if up && self.integer[column] { add_down(at.floor(), 1.0) } else { at };
        self.nodes.child(parent, (column, at.to_bits()), End { column, upper: !up, value })
    }

    /// A [face](Nodes::face) of the present node, which the caller holds likewise.
    pub fn face(&mut self, first: End, others: &[End]) -> usize {
        self.nodes.face(self.present(), first, others)
    }

    /// The greatest column that is split on the way to the present node.
    pub fn last_split_column(&self) -> usize {
        self.nodes.get(self.present()).last_split_column
    }

    /// Whether the splits on the way to it let a continuous `column` have `value`.
    pub fn splits_allow(&self, column: usize, value: f64) -> bool {
        self.nodes.allow(self.present(), column, value)
    }

    pub fn release(&mut self, number: usize) {
        self.nodes.release(number);
    }

    /// Makes a node that is held the present one.
    pub fn go_to(&mut self, target: usize) {
        let left = self.present();
        let (mut ancestor, mut descent) = (target, Vec::new());
        while !self.return_to(ancestor) && !self.enter_snapshot(ancestor) {
            descent.push(ancestor);
            ancestor = self.nodes.get(ancestor).parent;
        }
        let mut applied = 0;
        for number in descent.into_iter().rev() {
            self.enter_child(number);
            applied += self.nodes.get(number).ends.len();
            let changed = self.trail.changed_columns();
            if applied >= ENDS_PER_SNAPSHOT + ENDS_PER_COLUMN * changed.len() {
                self.nodes.keep_snapshot(number, changed.iter().map(|&column| (column, self.bounds[column])).collect());
                applied = 0;
            }
        }
        self.nodes.hold(target);
        self.nodes.release(left);
    }

    /// Goes back to a node, and returns true, if it is on the path.
    fn return_to(&mut self, number: usize) -> bool {
        let place = (self.nodes.get(number).depth, number);
        let Ok(at) = self.path.binary_search_by_key(&place, |stage| stage.place) else { return false };
        if let Some(next) = self.path.get(at + 1) {
            self.undo(next.mark);
            self.path.truncate(at + 1);
        }
        true
    }

    /// Goes straight to a node, and returns true, if it has a snapshot that the box of the top still meets.
    fn enter_snapshot(&mut self, number: usize) -> bool {
        if self.nodes.get(number).snapshot.is_none() {
            return false;
        }
        self.return_to(TOP);
        let (node, mark) = (self.nodes.get(number), self.trail.mark());
        let (place, snapshot) = ((node.depth, number), node.snapshot.clone().unwrap_or_default());
        if !snapshot.into_iter().all(|(column, range)| self.confine(column, range)) {
            // A descent will find the first node on the way that is void.
            self.undo(mark);
            self.nodes.drop_snapshots(number);
            return false;
        }
        if self.is_void() {
            self.nodes.raise(number, Least::Void);
        }
        self.path.push(Stage { place, mark });
        true
    }

    /// Goes to a child of the present node.
    fn enter_child(&mut self, number: usize) {
        let (node, mark) = (self.nodes.get(number), self.trail.mark());
        let (place, count) = ((node.depth, number), node.ends.len());
        let has_room = !self.is_void()
            && (0..count).all(|at| {
                let end = self.nodes.get(number).ends[at];
                self.confine(end.column, end.range())
            });
        self.path.push(Stage { place, mark });
        if !has_room {
            self.raise(Least::Void);
        }
    }

    /// Runs `test` on one side of a split of the present node, and comes back.
    pub fn on_side<T>(&mut self, column: usize, at: f64, up: bool, test: impl FnOnce(&mut Self) -> T) -> T {
        let (here, side) = (self.present(), self.child(self.present(), column, at, up));
        self.go_to(side);
        let result = test(self);
        self.go_to(here);
        self.release(side);
        result
    }

    /// Runs `test` on the part of the box within `ends`; `None` if that part is empty.
    pub fn supposing<T>(&mut self, ends: &[End], test: impl FnOnce(&Self) -> T) -> Option<T> {
        let mark = self.trail.mark();
        let has_room = !self.is_void() && ends.iter().all(|end| self.confine(end.column, end.range()));
        let result = has_room.then(|| test(self));
        self.undo(mark);
        result
    }

    fn undo(&mut self, mark: usize) {
        self.trail.undo(mark, |column, before| self.bounds[column] = before);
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
    fn confine(&mut self, column: usize, range: Interval) -> bool {
        let (before, after) = (self.bounds[column], self.within(column, range));
        if after != before && !after.is_empty() {
            self.trail.record(column, before);
            self.bounds[column] = after;
        }
        !after.is_empty()
    }

    /// Records an end that is proved for the present node.
    pub fn learn(&mut self, end: End) {
        if self.implies(end) {
            return;
        }
        if !self.confine(end.column, end.range()) {
            self.raise(Least::Void);
        } else if self.present() == TOP {
            // The top is never left, so its box keeps the change.
            self.trail.undo(0, |_, _| {});
        } else {
            self.nodes.add_end(self.present(), end);
        }
    }

    /// Records a bound that is proved for the present node.
    pub fn raise(&mut self, least: Least) {
        self.nodes.raise(self.present(), least);
    }
}
