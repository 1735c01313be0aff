//! The books of a search for every minimizer: pieces of the domain that together hold them all.
//!
//! The *level* is the objective of a proved point, so no minimizer is above it. A piece is dropped only for a bound
//! that is strictly above the level, and it shrinks only to a domain that keeps every optimum. No certificate has these
//! steps.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::conclusion::coordinates;
use super::tree::Node;
use super::{Gap, Instance, Ledger, Minimizer, Outcome, Simplifier};
use crate::trusted::model::{Model, Problem, Sense};
use crate::trusted::number::{Interval, Rational, RationalExt, boxes, exact};
use crate::trusted::rules::{Branch, CertifiedBound, Domain, ProvedPoint};

/// Names a piece for as long as it is in the books.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PieceId(u64);

struct Piece<H> {
    node: Node<H>,
    /// Of the variables.
    ranges: Vec<Interval>,
}

/// Every global minimizer of the model lies in the ranges of a piece, at every moment.
pub struct Cover<'a, H> {
    model: &'a Model,
    stated: Arc<Problem>,
    searched: Arc<Problem>,
    /// At least the optimum, in the minimized sense.
    level: Option<Rational>,
    gap: Gap,
    pieces: BTreeMap<PieceId, Piece<H>>,
    count: u64,
    points: Vec<ProvedPoint>,
}

impl<'a, H: Clone + Default + Send> Cover<'a, H> {
    /// The whole domain as one piece, and the ledger for a worker that is to search it. `solved` is an outcome of `model`.
    pub fn new(
        model: &'a Model,
        solved: Option<&Outcome>,
        gap: Gap,
        simplifier: Option<&dyn Simplifier>,
    ) -> (Self, Ledger<'a, H>) {
        let level = solved.and_then(|outcome| match model.sense {
            Sense::Minimize => outcome.exact.clone().or_else(|| exact(outcome.upper)),
            Sense::Maximize => outcome.exact.clone().or_else(|| exact(outcome.lower)).map(|value| -value),
        });
        let cutoff = level.as_ref().map_or(f64::INFINITY, |level| level.enclose().hi().next_up());
        let ledger = Ledger::new(Instance::keeping_every_optimum(model, cutoff, simplifier), gap, 1);
        let (stated, searched) = (ledger.instance().stated().clone(), ledger.instance().problem().clone());
        let mut cover =
            Self { model, stated, searched, level, gap, pieces: BTreeMap::new(), count: 0, points: Vec::new() };
        // The problem's own bounds are empty only if it has no feasible point.
        if let Some(mut root) = ledger.root_domain() {
            let ranges = root.bounds()[..cover.stated.variables].to_vec();
            cover.add(Piece { node: ledger.tree().root(&mut root), ranges });
        }
        (cover, ledger)
    }
}

impl<H> Cover<'_, H> {
    fn add(&mut self, piece: Piece<H>) -> PieceId {
        self.count += 1;
        self.pieces.insert(PieceId(self.count), piece);
        PieceId(self.count)
    }

    pub fn pieces(&self) -> impl ExactSizeIterator<Item = PieceId> {
        self.pieces.keys().copied()
    }

    pub fn node(&self, piece: PieceId) -> &Node<H> {
        &self.pieces[&piece].node
    }

    pub fn ranges(&self, piece: PieceId) -> &[Interval] {
        &self.pieces[&piece].ranges
    }

    /// A box that holds every global minimizer; `None` if there is none.
    pub fn hull(&self) -> Option<Vec<Interval>> {
        boxes::hull(self.pieces.values().map(|piece| &piece.ranges[..]))
    }

    /// Whether `value` is not below the level by more than the gap.
    pub fn is_near_level(&self, value: f64) -> bool {
        self.level.as_ref().is_none_or(|level| value >= self.gap.sufficient_bound(level.enclose().lo()))
    }

    /// Whether the objective of `point` is not above the level by more than the gap.
    fn is_nearly_best(&self, point: &ProvedPoint) -> bool {
        self.level.as_ref().is_none_or(|level| {
            point.exact_objective().is_some_and(|value| value <= level)
                || self.gap.is_closed(level.enclose().lo(), point.objective().hi())
        })
    }

    /// Lowers the level to `point`, if that is a better point of the model.
    pub fn lower_level(&mut self, point: &ProvedPoint) {
        if point.origin() == self.stated.origin() {
            let value = point.exact_objective().cloned().or_else(|| exact(point.objective().hi()));
            self.level = self.level.take().into_iter().chain(value).min();
        }
    }

    /// Keeps `point` for the box that it will lie in, if it is within the gap of the level. Says whether it is.
    pub fn offer(&mut self, point: ProvedPoint) -> bool {
        self.lower_level(&point);
        let is_kept = point.origin() == self.stated.origin() && self.is_nearly_best(&point);
        self.points.extend(is_kept.then_some(point));
        is_kept
    }

    /// True only if no point with this bound is a global minimizer.
    fn rules_out(&self, bound: &CertifiedBound) -> bool {
        bound.value() == f64::INFINITY
            || bound.to_exact().zip(self.level.as_ref()).is_some_and(|(least, level)| least > *level)
    }

    /// Books a `bound` that was proved for `piece`. Returns whether the piece remains.
    pub fn raise(&mut self, piece: PieceId, bound: CertifiedBound) -> bool {
        let Some(Piece { node, ranges }) = self.pieces.remove(&piece) else { return false };
        let bound = bound.strongest(node.bound().clone());
        let remains = !self.rules_out(&bound);
        if remains {
            self.pieces.insert(piece, Piece { node: node.with_bound(bound), ranges });
        }
        remains
    }

    /// Whether `domain` holds every global minimizer of its branch.
    fn can_trust(&self, domain: &Domain) -> bool {
        let least_cutoff = self.level.as_ref().map_or(f64::INFINITY, |level| level.enclose().hi());
        domain.keeps_every_optimum() && Arc::ptr_eq(domain.problem(), &self.searched) && domain.cutoff() >= least_cutoff
    }

    /// Shrinks `piece` to `domain`, which is what the search has made of its node.
    pub fn shrink(&mut self, piece: PieceId, domain: &Domain) {
        if self.can_trust(domain)
            && let Some(piece) = self.pieces.get_mut(&piece)
        {
            piece.ranges = domain.bounds()[..self.stated.variables].to_vec();
        }
    }

    /// Puts the two sides of a split of `domain` in the place of `piece`, as [`Node::split`] makes them.
    pub fn split(
        &mut self,
        piece: PieceId,
        domain: &mut Domain,
        (column, at, up_first): (usize, f64, bool),
        hint: impl Fn(Branch) -> H,
    ) -> Option<[PieceId; 2]>
    where
        H: Default,
    {
        let node = &self.pieces.get(&piece).filter(|_| self.can_trust(domain))?.node;
        let children = node.split(domain, column, at, node.bound())?.arranged(up_first, hint);
        let sides = children.into_nodes().map(|node| {
            let mut ranges = domain.bounds()[..self.stated.variables].to_vec();
            ranges[column] = ranges[column].intersect(node.branch().map_or(Interval::ENTIRE, |side| side.range()));
            self.add(Piece { node, ranges })
        });
        self.pieces.remove(&piece);
        Some(sides)
    }

    /// Gives `outcome` at most `most` disjoint boxes in the first `own` variables, and one more for all that they leave
    /// out. Boxes with the same integers are merged where their `reach` meets. The list is complete only if nothing is
    /// left out, and `is_finished`.
    pub fn conclude(
        &self,
        outcome: &mut Outcome,
        (own, most): (usize, usize),
        is_finished: bool,
        reach: impl Fn(usize, Interval) -> Interval,
    ) {
        let is_integer = |column: usize| self.stated.columns[column].integer;
        let is_assigned = |ranges: &&[Interval]| (0..own).all(|at| !is_integer(at) || ranges[at].is_point());
        let left = self.pieces.values().filter(|piece| !self.rules_out(piece.node.bound()));
        let (mut all, unassigned): (Vec<_>, Vec<_>) = left.map(|piece| &piece.ranges[..own]).partition(is_assigned);
        let (pieces, points) = (all.len(), Vec::from_iter(self.points.iter().filter(|at| self.is_nearly_best(at))));
        all.extend(points.iter().map(|point| &point.enclosure()[..own]));

        let clusters = boxes::clusters(&all, |at, range| if is_integer(at) { range } else { reach(at, range) });
        let with_best_point = |cluster: boxes::Cluster| {
            let inside = cluster.members.iter().filter_map(|member| Some(points[member.checked_sub(pieces)?]));
            (inside.min_by(|a, b| a.objective().hi().total_cmp(&b.objective().hi())), cluster.hull)
        };
        let has_piece = |cluster: &boxes::Cluster| cluster.members.iter().any(|member| *member < pieces);
        let mut listed: Vec<_> = clusters.into_iter().filter(has_piece).map(with_best_point).collect();
        listed.sort_by_key(|(point, _)| point.is_none());
        let excess = listed.split_off(most.min(listed.len()));
        listed.sort_by(|a, b| boxes::compare(&a.1, &b.1));

        let unlisted = boxes::hull(unassigned.into_iter().chain(excess.iter().map(|(_, hull)| &hull[..])));
        let own_part = |point: &ProvedPoint| coordinates(self.model, point).into_iter().take(own).collect();
        outcome.minimizers =
            Some(listed.iter().map(|(point, hull)| Minimizer::new(hull, point.map(own_part))).collect());
        outcome.complete = Some(is_finished && unlisted.is_none());
        outcome.unlisted = unlisted.map(|hull| Minimizer::new(&hull, None));
    }
}
