//! The books of a search in pieces. A node stays open here until the piece that searched it has come back.

use std::collections::BTreeMap;

use super::fingerprint::fingerprint;
use super::frontier::{Frontier, Open};
use crate::trusted::model::{Model, Sense, Tolerances};
use crate::trusted::number::RationalExt;
use crate::trusted::rules::RecordedBound;

/// A hand holds at most this many nodes.
const MOST_NODES: usize = 10_000;

pub struct Pieces {
    /// Its open nodes are those that wait to be dealt.
    whole: Frontier,
    /// The fingerprint of the user's model, loosened as asked. A tree about another one has another objective.
    wanted: String,
    /// The nodes that are out, by the number of their hand.
    dealt: BTreeMap<u64, Vec<Open>>,
    hands: u64,
}

impl Pieces {
    /// For a search of `model` with these tolerances, which has not begun.
    pub fn new(model: &Model, tolerances: Tolerances) -> Self {
        let wanted = fingerprint(&model.loosened(&tolerances).lowered());
        Self { whole: Frontier::unbegun(model, tolerances), wanted, dealt: BTreeMap::new(), hands: 0 }
    }

    /// All that has come back, without the nodes that are out.
    pub fn at_home(&self) -> &Frontier {
        &self.whole
    }

    pub fn is_any_out(&self) -> bool {
        !self.dealt.is_empty()
    }

    pub fn is_out(&self, hand: u64) -> bool {
        self.dealt.contains_key(&hand)
    }

    /// A hand of one in `ways` of the waiting nodes, and its number.
    pub fn deal(&mut self, ways: usize) -> (u64, Frontier) {
        let mut waiting = std::mem::take(&mut self.whole.open);
        waiting.sort_by(|a, b| a.bound.compare(&b.bound));
        // Every worker gets some of the best nodes, so together they search best first.
        let (mut hand, mut rest) = (Vec::new(), Vec::new());
        for (rank, node) in waiting.into_iter().enumerate() {
            let is_dealt = rank.is_multiple_of(ways.max(1)) && hand.len() < MOST_NODES;
            if is_dealt { hand.push(node) } else { rest.push(node) }
        }
        let piece = Frontier { open: hand.clone(), closed: None, parked: None, nodes: 0, ..self.whole.clone() };
        self.whole.open = rest;
        self.hands += 1;
        self.dealt.insert(self.hands, hand);
        (self.hands, piece)
    }

    /// Takes back the nodes of a hand that will not come back.
    pub fn recall(&mut self, hand: u64) {
        self.whole.open.extend(self.dealt.remove(&hand).into_iter().flatten());
    }

    /// Puts `piece` in place of the nodes of `hand`, if those are still out.
    pub fn absorb(&mut self, hand: u64, piece: Frontier) -> Result<(), &'static str> {
        let Some(nodes) = self.dealt.get(&hand) else { return Ok(()) };
        let whole = &mut self.whole;
        if nodes.iter().any(|open| open.route.depth() == 0) {
            (whole.subject, whole.formulation, whole.history) = (piece.subject, piece.formulation, piece.history);
        } else if (&whole.subject, &whole.formulation.fingerprint) == (&piece.subject, &piece.formulation.fingerprint) {
            let richer = whole.history.iter_mut().zip(piece.history).filter(|(own, other)| other.1 > own.1);
            richer.for_each(|(own, other)| *own = other);
        } else {
            return Err("the workers presolve the model differently; give all the same build of surebound");
        }
        whole.point =
            whole.point.take().into_iter().chain(piece.point).min_by(|a, b| a.objective.0.cmp(&b.objective.0));
        whole.parked = whole.parked.take().into_iter().chain(piece.parked).min_by(|a, b| a.0.compare(&b.0));
        whole.nodes = whole.nodes.saturating_add(piece.nodes);
        whole.open.extend(piece.open);
        // A pruned node's bound stays in the books, so this is sound whatever the threshold.
        let sufficient = whole.point.as_ref().and_then(|point| point.sufficient).unwrap_or(f64::INFINITY);
        let pruned = whole.open.extract_if(.., |open| open.bound.value() >= sufficient).map(|open| open.bound);
        whole.closed = pruned.chain(whole.closed.take()).chain(piece.closed).reduce(RecordedBound::weakest);
        self.dealt.remove(&hand);
        Ok(())
    }

    /// The nodes that wait or are out.
    fn open(&self) -> impl Iterator<Item = &Open> {
        self.whole.open.iter().chain(self.dealt.values().flatten())
    }

    pub fn count_open(&self) -> u64 {
        self.open().count() as u64
    }

    /// The whole search, in which nodes that are out count as open.
    pub fn gathered(&self) -> Frontier {
        Frontier { open: self.open().cloned().collect(), ..self.whole.clone() }
    }

    /// `lower ≤ optimum ≤ upper` in the model's `sense`, as the workers have reported them.
    pub fn bounds(&self, sense: Sense) -> (f64, f64) {
        let Frontier { subject, closed, parked, point, .. } = &self.whole;
        // A search for any feasible point says nothing of the user's objective.
        if subject.as_ref() != Some(&self.wanted) {
            return (f64::NEG_INFINITY, f64::INFINITY);
        }
        let bounds = self.open().map(|open| &open.bound).chain(closed).chain(parked.iter().map(|(bound, _)| bound));
        let value = point.as_ref().map(|point| point.objective.0.enclose());
        let least = bounds.map(RecordedBound::value).chain(value.map(|value| value.lo())).fold(f64::INFINITY, f64::min);
        let most = value.map_or(f64::INFINITY, |value| value.hi());
        match sense {
            Sense::Minimize => (least, most),
            Sense::Maximize => (0.0 - most, 0.0 - least),
        }
    }
}
