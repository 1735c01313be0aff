//! The monotonicity test. Unlike the other rules it keeps only, for each point, one that is no worse.

use super::{Contraction, Domain};
use crate::trusted::model::calculus::{Moves, harmless_moves};
use crate::trusted::model::{Problem, Range};
use crate::trusted::number::{Interval, exact};
use crate::trusted::proof::{End, Journal};

impl Domain {
    /// Turns the test off outside branches. In a resumed search it could move a point out of an open node, and
    /// into one that another run has charge of.
    pub(in crate::trusted) fn keep_root_points(&mut self) {
        self.keeps_root_points = true;
    }

    /// Fixes each continuous variable at a finite end toward which nothing gets worse on the whole box:
    /// not the objective, and no constraint that can be violated there. Moving a feasible point to that
    /// end keeps it feasible, no worse, and in its branch, since only variables are ever split.
    ///
    /// The domain's own problem has the variables of `plain`, and restates or relaxes it. The points are those of `plain`.
    pub(in crate::trusted) fn narrow_by_monotonicity(&mut self, plain: &Problem) -> Contraction {
        let is_off = self.keeps_every_optimum || self.journal.as_ref().is_some_and(Journal::is_plain);
        if is_off || self.is_trying_side || (self.keeps_root_points && !self.is_in_branch()) {
            return Ok(());
        }
        let Some(harmless) = harmless_moves(plain, &self.bounds[..plain.variables]) else { return Ok(()) };
        let face = |(column, moves)| {
            let (upper, value) = face(moves, self.bounds[column], &plain.exact.bounds[column])?;
            Some(End { column, upper, value }).filter(|end| !self.bounds[column].is_subset(end.range()))
        };
        let (ends, before): (Vec<End>, _) = (harmless.into_iter().enumerate().filter_map(face).collect(), self.mark());
        if ends.is_empty() {
            return Ok(());
        }
        self.first_move.get_or_insert(before);
        if let Some(journal) = &mut self.journal {
            journal.enter_face(before.0, ends.clone());
        }
        // The witness may rightly be lost here, so this is not checked against it.
        ends.into_iter().try_for_each(|end| self.confine(end.column, end.range()))
    }
}

/// The half-line that keeps only the finite end of `range` to which a variable can move, if there is one: whether it
/// gives an upper bound, and which.
fn face(moves: Moves, range: Interval, stated: &Range) -> Option<(bool, f64)> {
    // A stated bound that is no double lies between the box's end and the next double, so both are kept.
    if moves.down
        && let Some(end) = exact(range.lo())
    {
        Some((true, if stated.contains(&end) { range.lo() } else { range.lo().next_up() }))
    } else if moves.up
        && let Some(end) = exact(range.hi())
    {
        Some((false, if stated.contains(&end) { range.hi() } else { range.hi().next_down() }))
    } else {
        None
    }
}
