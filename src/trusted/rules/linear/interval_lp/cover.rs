//! The boxes that together hold every solution of the system.

use super::solution_box::{Narrowing, SolutionBox};
use super::stability::stable_box;
use super::system::{Pair, System};
use crate::trusted::number::Interval;

/// Two cases, of which every solution obeys one.
#[derive(Clone, Copy)]
pub enum Split {
    /// This column is ≤ 0, or it is ≥ 0.
    Sign(usize),
    /// In the pair with this index the primal member rests on its side, or the dual one is zero.
    Pair(usize),
}

/// What the first box of a cover rests on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    StatedBounds,
    StableBasis,
    /// The guess that every variable and multiplier is at most this in size.
    Guess(f64),
}

/// Every solution of the system lies in one of its leaves, if it lies in the guessed box where there is one.
pub struct Cover<'a> {
    pub(super) system: &'a System,
    pub(super) start: Start,
    leaves: Vec<SolutionBox<'a>>,
}

impl<'a> Cover<'a> {
    fn of_box(system: &'a System, start: Start, bounds: Vec<Interval>) -> Self {
        Self { system, start, leaves: SolutionBox::new(system, bounds).into_iter().collect() }
    }

    /// The stated bounds.
    pub fn new(system: &'a System) -> Self {
        Self::of_box(system, Start::StatedBounds, system.bounds.clone())
    }

    /// The stated bounds within `±size`. The enclosure will say that it is conditional.
    pub fn within_guess(system: &'a System, size: f64) -> Self {
        let mut bounds = system.bounds.clone();
        for (index, (range, column)) in bounds.iter_mut().zip(&system.columns).enumerate() {
            if index != system.value && !column.is_slack {
                *range = range.intersect(Interval::new(-size, size));
            }
        }
        Self::of_box(system, Start::Guess(size), bounds)
    }

    /// The solutions of one basis, if [`stable_box`] proves it the only optimal one in every scenario.
    pub fn of_stable_basis(system: &'a System, rests: impl Fn(&Pair) -> bool) -> Option<Self> {
        Some(Self::of_box(system, Start::StableBasis, stable_box(system, rests)?))
    }

    pub fn leaves(&self) -> &[SolutionBox<'a>] {
        &self.leaves
    }

    /// Lets `contract` apply rules to each leaf, and drops those that it proves empty.
    pub fn narrow(&mut self, mut contract: impl FnMut(&mut SolutionBox) -> Narrowing) {
        self.leaves.retain_mut(|leaf| contract(leaf).is_ok());
    }

    /// Puts the last leaf in the place of leaf `index`, and appends those of its cases that survive `contract`.
    pub fn split(&mut self, index: usize, split: Split, mut contract: impl FnMut(&mut SolutionBox) -> Narrowing) {
        let cases = match split {
            Split::Sign(column) => [(column, -Interval::NONNEGATIVE), (column, Interval::NONNEGATIVE)],
            Split::Pair(index) => {
                let pair = &self.system.pairs[index];
                [(pair.primal, pair.rest), (pair.dual, Interval::ZERO)]
            }
        };
        let parent = self.leaves.swap_remove(index);
        for (column, range) in cases {
            let mut bounds = parent.bounds().to_vec();
            bounds[column] = bounds[column].intersect(range);
            if let Some(mut child) = SolutionBox::new(self.system, bounds)
                && contract(&mut child).is_ok()
            {
                self.leaves.push(child);
            }
        }
    }

    /// The smallest box around the leaves. `None` if there is no solution.
    pub fn hull(&self) -> Option<Vec<Interval>> {
        let mut hull = self.leaves.first()?.bounds().to_vec();
        for leaf in &self.leaves {
            hull.iter_mut().zip(leaf.bounds()).for_each(|(all, range)| *all = all.hull(*range));
        }
        Some(hull)
    }
}
