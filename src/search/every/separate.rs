//! Which pieces to visit: depth first until the integers are fixed, and then cluster by cluster until each is small.

use std::collections::BTreeSet;

use super::pieces::{Pieces, Visit};
use super::points::Points;
use crate::search::Coordinate;
use crate::trusted::ledger::PieceId;
use crate::trusted::number::{Interval, boxes};

/// A cluster of this size, for the scale of its variables, is done once it has a point. A tiny one needs none.
const SMALL: f64 = 1e-6;
const TINY: f64 = 1e-13;
/// With this many pieces, a cluster is done if it looks flat. Fewer do for one that is compact already.
const CROWD: usize = 256;
const COMPACT: f64 = 1e-3;
const COMPACT_CROWD: usize = 32;
const SAMPLES: usize = 8;
/// A cluster with this many pieces within the gap is given up.
const MOST_PIECES: usize = 100_000;

pub fn too_many(limit: usize) -> String {
    format!("the list stops at {limit}, and there may be more; --all-limit (or all_limit) allows a longer one")
}

pub struct Separation<'s, 'm> {
    pieces: Pieces<'s, 'm>,
    points: Points,
    /// How many variables are the user's.
    own: usize,
    /// Pieces that are not to be visited again.
    left: BTreeSet<PieceId>,
    /// The hull of each cluster that is done, in the user's variables.
    done: Vec<Vec<Interval>>,
    /// How many those must be before they can merge into more than the list may hold.
    next_count: usize,
    has_given_up: bool,
}

/// Why the search ends early.
type Obstacle = String;

impl<'s, 'm> Separation<'s, 'm> {
    pub fn new(pieces: Pieces<'s, 'm>, own: usize) -> Self {
        let (points, next_count) = (Points::new(&pieces), pieces.shared.setting.options.all_limit.saturating_add(1));
        Self { pieces, points, own, left: BTreeSet::new(), done: Vec::new(), next_count, has_given_up: false }
    }

    /// Returns what kept the search from its end, if anything did, and the count of nodes.
    pub fn run(mut self, best: Option<&[Coordinate]>) -> (Option<Obstacle>, u64) {
        if let Some(best) = best.filter(|_| !self.pieces.shared.setting.stop.is_due()) {
            self.points.polish(&mut self.pieces, &Vec::from_iter(best.iter().map(|coordinate| coordinate.value)));
        }
        let given_up =
            "some boxes could not be told apart, so one may hold several minimizers; tighter bounds may help";
        let obstacle = self.assign_integers().err().or_else(|| self.has_given_up.then(|| given_up.into()));
        (obstacle, self.pieces.nodes())
    }

    fn visit(&mut self, piece: PieceId) -> Result<Vec<PieceId>, Obstacle> {
        if self.pieces.is_stopped() {
            return Err("the search for every minimizer did not finish, so a box may hold several or none".into());
        }
        Ok(match self.pieces.visit(piece) {
            Visit::Dropped => Vec::new(),
            Visit::Split(sides) => sides.to_vec(),
            Visit::Left => {
                self.left.insert(piece);
                vec![piece]
            }
        })
    }

    fn assign_integers(&mut self) -> Result<(), Obstacle> {
        let mut stack: Vec<PieceId> = self.pieces.cover.pieces().collect();
        while let Some(piece) = stack.pop() {
            let parts = self.visit(piece)?;
            let is_assigned = |part: &PieceId| self.pieces.fixes_integers(self.pieces.cover.ranges(*part));
            // Two parts with integers of their own have had no visit yet, and so may have no point at all.
            let assignments = || {
                self.pieces.integers.iter().map(|at| {
                    parts.iter().map(|part| self.pieces.cover.ranges(*part)[*at]).fold(Interval::EMPTY, Interval::hull)
                })
            };
            if !parts.is_empty() && parts.iter().all(is_assigned) && assignments().all(Interval::is_point) {
                self.separate(parts)?;
            } else if self.left.contains(&piece) {
                self.has_given_up = true;
            } else {
                stack.extend(parts.into_iter().rev());
            }
        }
        Ok(())
    }

    /// Refines `parts`, which have the same integers, into clusters that are done.
    fn separate(&mut self, parts: Vec<PieceId>) -> Result<(), Obstacle> {
        let mut groups = vec![parts];
        while let Some(group) = groups.pop() {
            let ranges: Vec<&[Interval]> = group.iter().map(|piece| self.pieces.cover.ranges(*piece)).collect();
            let clusters = boxes::clusters(&ranges, |at, range| self.pieces.scales.reach(at, range));
            // Those further out come last, or a search of an unbounded set would never finish one.
            let mut refined = Vec::new();
            for cluster in clusters {
                let members: Vec<PieceId> = cluster.members.iter().map(|member| group[*member]).collect();
                if self.is_done(&members, &cluster.hull) {
                    self.book(cluster.hull)?;
                } else {
                    refined
                        .push((self.pieces.scales.size(&self.pieces.continuous, &cluster.hull), self.refine(members)?));
                }
            }
            refined.sort_by(|a, b| b.0.total_cmp(&a.0));
            groups.extend(refined.into_iter().map(|(_, group)| group));
        }
        Ok(())
    }

    /// Visits the members whose bounds are not within the gap, or all if there is none such.
    fn refine(&mut self, members: Vec<PieceId>) -> Result<Vec<PieceId>, Obstacle> {
        let (mut after, open): (Vec<_>, Vec<_>) = members.into_iter().partition(|piece| self.left.contains(piece));
        let has_weak_bound = open.iter().any(|piece| !self.pieces.is_within_gap(*piece));
        for piece in open {
            match has_weak_bound && self.pieces.is_within_gap(piece) {
                true => after.push(piece),
                false => after.extend(self.visit(piece)?),
            }
        }
        Ok(after)
    }

    /// Whether no more work is to go into a cluster. One that is done has had its look for a point.
    fn is_done(&mut self, members: &[PieceId], hull: &[Interval]) -> bool {
        let Self { pieces, points, left, .. } = self;
        let mut open = members.iter().filter(|piece| !left.contains(piece)).peekable();
        let is_exhausted = open.peek().is_none();
        if !open.all(|piece| pieces.is_within_gap(*piece)) {
            return false;
        }
        let size = pieces.scales.size(&pieces.continuous, hull);
        let is_crowded = members.len() >= if size <= COMPACT || pieces.is_linear() { COMPACT_CROWD } else { CROWD };
        let sample = members.iter().step_by(members.len().div_ceil(SAMPLES));
        let sample: Vec<Vec<Interval>> = sample.map(|piece| pieces.cover.ranges(*piece).to_vec()).collect();
        let mut looks_flat = || 2 * sample.iter().filter(|ranges| points.looks_flat(pieces, ranges)).count() >= SAMPLES;
        let is_over =
            is_exhausted || size <= TINY || (is_crowded && (size <= SMALL || pieces.is_linear() || looks_flat()));
        let gives_up = !is_over && members.len() >= MOST_PIECES;
        self.has_given_up |= gives_up;
        if is_over || gives_up {
            std::iter::once(hull)
                .chain(sample.iter().map(Vec::as_slice))
                .any(|ranges| points.find_near(pieces, ranges));
            return true;
        }
        size <= SMALL && points.find_near(pieces, hull)
    }

    fn book(&mut self, mut hull: Vec<Interval>) -> Result<(), Obstacle> {
        hull.truncate(self.own);
        self.done.push(hull);
        if self.done.len() < self.next_count {
            return Ok(());
        }
        let Pieces { integers, scales, shared, .. } = &self.pieces;
        let reach = |at, range| if integers.binary_search(&at).is_ok() { range } else { scales.reach(at, range) };
        let distinct = boxes::clusters(&Vec::from_iter(self.done.iter().map(Vec::as_slice)), reach);
        self.done = distinct.into_iter().map(|cluster| cluster.hull).collect();
        let limit = shared.setting.options.all_limit;
        if self.done.len() > limit { Err(too_many(limit)) } else { Ok(()) }
    }
}
