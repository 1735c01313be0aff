//! The changes to a box, kept so that they can be undone.

use crate::trusted::number::Interval;

#[derive(Default)]
pub struct Trail {
    /// Each change, as the column and its bounds before.
    changes: Vec<(usize, Interval)>,
    /// How many of them each column has.
    counts: Vec<usize>,
    /// The columns that have any, in the order of their first.
    changed: Vec<usize>,
}

impl Trail {
    pub fn add_column(&mut self) {
        self.counts.push(0);
    }

    /// The present moment, to come back to by [`Self::undo`].
    pub fn mark(&self) -> usize {
        self.changes.len()
    }

    /// Each column that has changed, once.
    pub fn changed_columns(&self) -> &[usize] {
        &self.changed
    }

    pub fn record(&mut self, column: usize, before: Interval) {
        self.changes.push((column, before));
        self.counts[column] += 1;
        if self.counts[column] == 1 {
            self.changed.push(column);
        }
    }

    /// Takes back each change since `mark`, the latest first, and hands it to `restore`.
    pub fn undo(&mut self, mark: usize, mut restore: impl FnMut(usize, Interval)) {
        for (column, before) in self.changes.drain(mark..).rev() {
            restore(column, before);
            self.counts[column] -= 1;
            if self.counts[column] == 0 {
                self.changed.pop();
            }
        }
    }
}
