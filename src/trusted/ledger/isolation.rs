//! The books of a search for every root: each root lies in a box that is waiting, isolated or left undecided.

use std::collections::VecDeque;

use super::{Cover, Root};
use crate::trusted::model::{Affine, Model, Problem, Sense};
use crate::trusted::number::round::add_down;
use crate::trusted::number::{Interval, boxes};
use crate::trusted::rules::ProvedPoint;
use crate::trusted::rules::roots::{Isolated, Step, System};
use crate::trusted::run::Stop;

/// More boxes than this that still wait at the end are joined in runs before they are merged.
const MOST_WAITING: usize = 2000;

pub struct Isolation {
    /// With no objective, so that its feasible points are the roots, and its minimizers too.
    model: Model,
    problem: Problem,
    system: System,
    /// The box in hand comes first. None is empty.
    waiting: VecDeque<Vec<Interval>>,
    isolated: Vec<Isolated>,
    undecided: Vec<Vec<Interval>>,
}

impl Isolation {
    /// `None` if `model` has either-or conditions. Its objective plays no part.
    pub fn new(model: &Model, stop: &Stop) -> Option<Self> {
        model.conditions.is_empty().then_some(())?;
        let model = Model { objective: Affine::default(), sense: Sense::Minimize, ..model.clone() };
        let (problem, system) = (Problem::new(&model), System::new(&model, stop));
        // Crossed ends may round to the same double.
        let rows = problem.exact.rows.iter().map(|row| &row.sides);
        let is_crossed = problem.exact.bounds.iter().chain(rows).any(|range| range.is_empty());
        let waiting = (!is_crossed).then(|| system.bounds()).into_iter().collect();
        Some(Self { model, problem, system, waiting, isolated: Vec::new(), undecided: Vec::new() })
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The problem on which the points for [`Self::confirm`] are proved.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn system(&self) -> &System {
        &self.system
    }

    pub fn in_hand(&self) -> Option<&[Interval]> {
        self.waiting.front().map(Vec::as_slice)
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// A root that was met from several boxes comes more than once.
    pub fn isolated(&self) -> &[Isolated] {
        &self.isolated
    }

    /// Puts `narrowed` in the place of the box in hand, or drops that. Returns whether it remains.
    fn replace(&mut self, narrowed: Option<Vec<Interval>>) -> bool {
        self.waiting.pop_front();
        let narrowed = narrowed.filter(|ranges| ranges.iter().all(|range| !range.is_empty()));
        narrowed.map(|ranges| self.waiting.push_front(ranges)).is_some()
    }

    /// Narrows the box in hand to `cover`, which is one of [`Self::model`], lowered.
    pub fn confine<H>(&mut self, cover: &Cover<H>) {
        let Some(ranges) = self.in_hand() else { return };
        self.replace(cover.hull().map(|hull| ranges.iter().zip(hull).map(|(a, b)| a.intersect(b)).collect()));
    }

    /// Narrows the box in hand through the graph. Returns whether it remains.
    pub fn propagate(&mut self) -> bool {
        let narrowed = self.in_hand().and_then(|ranges| self.system.propagate(ranges));
        self.replace(narrowed)
    }

    /// Narrows it by [`System::newton_step`]; `None` unless it remains.
    pub fn newton_step(&mut self) -> Option<Option<Step>> {
        let (narrowed, step) = self.system.newton_step(self.in_hand()?).unzip();
        self.replace(narrowed).then_some(step.flatten())
    }

    /// Is done with the box in hand if a region around it holds at most one root. Returns whether one does.
    pub fn isolate(&mut self, stop: &Stop) -> bool {
        let found = self.in_hand().and_then(|ranges| self.system.isolate(ranges, stop));
        found.map(|found| (self.waiting.pop_front(), self.keep(found))).is_some()
    }

    /// Tries the same around a box of the caller's choice, and leaves the waiting ones as they are.
    pub fn isolate_near(&mut self, guess: &[Interval], stop: &Stop) -> bool {
        let is_box = guess.len() == self.problem.variables && guess.iter().all(|range| range.is_bounded());
        let found = is_box.then(|| self.system.isolate(guess, stop)).flatten();
        // A region that is a single point says nothing of how the system behaves near it.
        let is_wide = |found: &Isolated| found.region().iter().any(|range| !range.is_point());
        found.filter(is_wide).map(|found| self.keep(found)).is_some()
    }

    fn keep(&mut self, found: Isolated) {
        self.isolated.extend(found.ranges().is_some().then_some(found));
    }

    /// Takes `point` as the root of the isolated region at `place`, if it lies there.
    pub fn confirm(&mut self, place: usize, point: &ProvedPoint) {
        if let Some(found) = self.isolated.get_mut(place).filter(|_| point.origin() == self.problem.origin()) {
            found.confirm(point.enclosure());
        }
    }

    /// Sends `x ≤ at` and `x ≥ at` of the box in hand to the back, or for an integer `x ≤ ⌊at⌋` and `x ≥ ⌊at⌋ + 1`.
    /// Returns false, and changes nothing, unless both are smaller than the whole.
    pub fn split(&mut self, variable: usize, at: f64) -> bool {
        let Some(whole) = self.in_hand().and_then(|ranges| ranges.get(variable).copied()) else { return false };
        let is_integer = self.system.is_integer(variable);
        let (below, above) = if is_integer { (at.floor(), add_down(at.floor(), 1.0)) } else { (at, at) };
        let sides = [Interval::at_most(below), Interval::at_least(above)].map(|side| whole.intersect(side));
        if !at.is_finite() || sides.iter().any(|side| side.is_empty() || *side == whole) {
            return false;
        }
        let ranges = self.waiting.pop_front().unwrap_or_default();
        for side in sides {
            let mut ranges = ranges.clone();
            ranges[variable] = side;
            self.waiting.push_back(ranges);
        }
        true
    }

    /// Gives up on the box in hand.
    pub fn leave(&mut self) {
        self.undecided.extend(self.waiting.pop_front());
    }

    /// The boxes that hold exactly one root each, no two the same, and those that may hold the other isolated ones.
    fn distinct(&self) -> (Vec<&Isolated>, Vec<Vec<Interval>>) {
        let (found, ranges): (Vec<_>, Vec<_>) = self.isolated.iter().filter_map(|at| Some((at, at.ranges()?))).unzip();
        let (mut unique, mut doubtful) = (Vec::new(), Vec::new());
        for cluster in boxes::clusters(&ranges, |_, range| range) {
            let mut members = cluster.members.iter().map(|member| found[*member]);
            match members.find(|each| each.has_root() && boxes::is_within(&cluster.hull, each.region())) {
                Some(only) => unique.push(only),
                None => doubtful.push(cluster.hull),
            }
        }
        (unique, doubtful)
    }

    /// How many boxes the isolated regions come to.
    pub fn count_distinct(&self) -> usize {
        let (unique, doubtful) = self.distinct();
        unique.len() + doubtful.len()
    }

    /// Boxes that hold every root. The unique ones are disjoint, and so are the others, which are merged where their
    /// `reach` meets.
    pub fn conclude(&self, reach: impl Fn(usize, Interval) -> Interval) -> Vec<Root> {
        let (unique, mut open) = self.distinct();
        open.extend(self.undecided.iter().cloned());
        let waiting: Vec<&[Interval]> = self.waiting.iter().map(Vec::as_slice).collect();
        let runs = waiting.chunks(waiting.len() / MOST_WAITING + 1);
        open.extend(runs.filter_map(|run| boxes::hull(run.iter().copied())));
        let is_settled = |ranges: &&[Interval]| unique.iter().any(|found| boxes::is_within(ranges, found.region()));
        let open: Vec<&[Interval]> = open.iter().map(Vec::as_slice).filter(|ranges| !is_settled(ranges)).collect();

        let clusters =
            boxes::clusters(&open, |at, range| if self.system.is_integer(at) { range } else { reach(at, range) });
        let mut all: Vec<(&[Interval], bool)> = clusters.iter().map(|cluster| (&cluster.hull[..], false)).collect();
        all.extend(unique.iter().filter_map(|found| Some((found.ranges()?, true))));
        all.sort_by(|a, b| boxes::compare(a.0, b.0));
        all.into_iter().map(|(ranges, unique)| Root::new(ranges, unique)).collect()
    }
}
