//! One triangular solve, by whichever of two loops has lately been cheaper.

use std::cell::Cell;
use std::ops::Range;

use super::dense::NOISE;
use super::sparse::Lines;

/// What a step costs that is not skipped, in entries: mostly for its two branches, which cannot be predicted.
const STEP_COST: usize = 12;
/// After a dense solve, this many go by the loop with no branches.
const TRUST: u8 = 12;

/// Steps `x −= x[pivot]·line`.
#[derive(Clone, Default)]
pub struct Sweep {
    pivots: Vec<u32>,
    pub lines: Lines,
    /// For each entry, the pivot of its step.
    sources: Vec<u32>,
    /// How many more solves are taken to be dense.
    dense_left: Cell<u8>,
}

impl Sweep {
    pub fn with_room(steps: usize, entries: usize) -> Self {
        let (pivots, sources) = (Vec::with_capacity(steps), Vec::with_capacity(entries));
        Self { pivots, lines: Lines::with_room(steps, entries), sources, dense_left: Cell::new(0) }
    }

    pub fn steps(&self) -> usize {
        self.pivots.len()
    }

    pub fn finish_step(&mut self, pivot: usize) {
        if self.lines.is_started() {
            self.lines.finish_line();
            self.pivots.push(pivot as u32);
            self.sources.resize(self.lines.entries(), pivot as u32);
        }
    }

    /// Takes the `steps` but for those whose pivot is zero. Returns about what that cost.
    #[inline]
    pub fn skipping(&self, steps: impl Iterator<Item = usize>, x: &mut [f64]) -> usize {
        let mut cost = 0;
        for step in steps {
            let value = x[self.pivots[step] as usize];
            if value.abs() > NOISE {
                self.lines.add_to(step, -value, x);
                cost += STEP_COST + self.lines.line(step).len();
            }
        }
        cost
    }

    fn solve(&self, steps: Range<usize>, is_backward: bool, x: &mut [f64]) {
        let (span, (targets, values)) = (self.lines.span(steps.clone()), self.lines.all());
        if self.dense_left.get() == 0 {
            let count = steps.len();
            let cost = if is_backward { self.skipping(steps.rev(), x) } else { self.skipping(steps, x) };
            self.dense_left.set(if cost + count / 2 > span.len() { TRUST } else { 0 });
            return;
        }
        self.dense_left.set(self.dense_left.get() - 1);
        let entries = self.sources[span.clone()].iter().zip(&targets[span.clone()]).zip(&values[span]);
        let subtract = |((source, target), value): ((&u32, &u32), &f64)| {
            x[*target as usize] = (-value).mul_add(x[*source as usize], x[*target as usize]);
        };
        if is_backward { entries.rev().for_each(subtract) } else { entries.for_each(subtract) }
    }

    /// Takes the steps in order. The first `sparse` of them seldom have anything to do.
    pub fn forward(&self, sparse: usize, x: &mut [f64]) {
        self.skipping(0..sparse, x);
        self.solve(sparse..self.steps(), false, x);
    }

    pub fn backward(&self, x: &mut [f64]) {
        self.solve(0..self.steps(), true, x);
    }

    /// The transposed triangle, with its steps in the same `order` of rows, and how many steps the first `leading` of
    /// those rows have.
    pub fn transposed(&self, order: &[usize], leading: usize) -> (Self, usize) {
        let by_row = self.lines.transposed(order.len(), |step| self.pivots[step] as usize);
        let mut sweep = Self::with_room(order.len(), self.lines.entries());
        for &row in order {
            by_row.line(row).for_each(|(index, value)| sweep.lines.push(index, value));
            sweep.finish_step(row);
        }
        (sweep, order[..leading].iter().filter(|row| by_row.line(**row).len() > 0).count())
    }
}
