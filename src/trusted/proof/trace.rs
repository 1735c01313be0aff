//! How the bands of one region were derived.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Fact;
use crate::trusted::model::{Band, Exponential, Problem};

/// What some bands were derived from.
#[derive(Clone, Debug)]
pub enum Ground {
    /// The operation that defines this column.
    Forward(usize),
    Backward(usize),
    Row(Arc<Fact>),
    /// Two rows of the problem.
    Difference(usize, usize),
}

#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub steps: Vec<(Ground, Vec<(usize, Band)>)>,
    /// Whether the last band of the last step left nothing.
    pub is_empty: bool,
    /// After the steps: a column, where it is split, and the traces that leave nothing of either side.
    pub cases: Option<Box<(usize, Exponential, [Trace; 2])>>,
}

impl Trace {
    /// Drops each band that neither the `goals` nor its emptiness rest on. Returns the columns that the rest start from.
    pub(super) fn trim(&mut self, problem: &Problem, goals: &[usize]) -> BTreeSet<usize> {
        let mut needed = BTreeSet::from_iter(goals.iter().copied());
        if let Some((column, _, sides)) = self.cases.as_deref_mut() {
            needed.insert(*column);
            sides.iter_mut().for_each(|side| needed.extend(side.trim(problem, &[])));
        }
        needed.extend(self.steps.last().and_then(|step| step.1.last()).filter(|_| self.is_empty).map(|band| band.0));
        for (ground, bands) in self.steps.iter_mut().rev() {
            bands.retain(|(column, _)| needed.contains(column));
            match *ground {
                _ if bands.is_empty() => {}
                Ground::Forward(column) | Ground::Backward(column) => {
                    needed.extend(problem.op(column).into_iter().flat_map(|op| op.arguments()).chain([column]))
                }
                Ground::Row(ref fact) => needed.extend(fact.row().entries.iter().map(|entry| entry.0)),
                Ground::Difference(row, other) => {
                    needed.extend([row, other].iter().flat_map(|row| &problem.exact.rows[*row].entries).map(|x| x.0))
                }
            }
        }
        self.steps.retain(|(_, bands)| !bands.is_empty());
        needed
    }
}
