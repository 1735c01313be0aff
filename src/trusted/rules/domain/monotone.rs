//! The monotonicity test. Unlike the other rules it keeps only, for each point, one that is no worse.

use super::{Contraction, Domain};
use crate::trusted::model::{Problem, Range, Regularity, Row};
use crate::trusted::number::{Interval, exact};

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
    /// `plain` has the variables, feasible points and objective of the domain's own problem.
    pub(in crate::trusted) fn narrow_by_monotonicity(&mut self, plain: &Problem) -> Contraction {
        if self.keeps_every_optimum || self.is_trying_side || (self.keeps_root_points && !self.is_in_branch()) {
            return Ok(());
        }
        let Some(harmless) = harmless_moves(plain, &self.bounds[..plain.variables]) else { return Ok(()) };
        self.unless_certifying(|domain, _| {
            for (column, moves) in harmless.into_iter().enumerate() {
                if plain.columns[column].integer {
                    continue;
                }
                let Some(face) = moves.face(domain.bounds[column], &plain.exact.bounds[column]) else { continue };
                // The witness may rightly be lost here, so this is not checked against it.
                let before = domain.mark();
                domain.confine(column, face)?;
                if domain.mark() != before {
                    domain.first_move.get_or_insert(before);
                }
            }
            Ok(())
        })
    }
}

/// Which ways a variable can move, anywhere in the box, with no harm.
#[derive(Clone, Copy)]
struct Moves {
    down: bool,
    up: bool,
}

impl Moves {
    /// The half-line that keeps only the finite end of `range` to which the variable can move, if there is one.
    fn face(self, range: Interval, stated: &Range) -> Option<Interval> {
        // A stated bound that is no double lies between the box's end and the next double, so both are kept.
        if self.down
            && let Some(end) = exact(range.lo())
        {
            Some(Interval::at_most(if stated.contains(&end) { range.lo() } else { range.lo().next_up() }))
        } else if self.up
            && let Some(end) = exact(range.hi())
        {
            Some(Interval::at_least(if stated.contains(&end) { range.hi() } else { range.hi().next_down() }))
        } else {
            None
        }
    }
}

/// Which changes of a row's value do harm.
#[derive(Clone, Copy)]
struct Harm {
    by_rising: bool,
    by_falling: bool,
}

/// The harmless moves of each variable. `None` if there are none, or unless every operation is smooth on the box.
fn harmless_moves(problem: &Problem, variables: &[Interval]) -> Option<Vec<Moves>> {
    let mut values = variables.to_vec();
    for op in &problem.ops {
        if op.regularity(&values) != Regularity::Smooth {
            return None;
        }
        values.push(op.enclose(&values));
    }
    // An unbounded offset means that doubles cannot hold the objective.
    if !problem.offset.is_bounded() {
        return None;
    }
    let mut moves = vec![Moves { down: true, up: true }; variables.len()];
    let any_is_left = |moves: &[Moves]| moves.iter().any(|moves| moves.down || moves.up);
    let slopes = gradient(problem, &problem.objective, &values);
    strike_harmful(&mut moves, &slopes, Harm { by_rising: true, by_falling: false });
    for (row, stated) in problem.rows.iter().zip(&problem.exact.rows).take(problem.constraints) {
        // A row that doubles cannot hold has lost its entries.
        if !any_is_left(&moves) || row.entries.len() != stated.entries.len() {
            return None;
        }
        // The sides in doubles are rounded outward, so only a strict inequality shows that one is met.
        let value = row.enclose(&values);
        let harm = Harm {
            by_rising: stated.sides.upper.is_some() && value.hi() >= row.sides.hi(),
            by_falling: stated.sides.lower.is_some() && value.lo() <= row.sides.lo(),
        };
        if harm.by_rising || harm.by_falling {
            strike_harmful(&mut moves, &gradient(problem, row, &values), harm);
        }
    }
    any_is_left(&moves).then_some(moves)
}

/// Strikes out each move that may do `harm` to a row with these `slopes`.
fn strike_harmful(moves: &mut [Moves], slopes: &[Interval], harm: Harm) {
    for (moves, slope) in moves.iter_mut().zip(slopes) {
        let may_be_positive = slope.is_empty() || slope.hi() > 0.0;
        let may_be_negative = slope.is_empty() || slope.lo() < 0.0;
        moves.down &= !((harm.by_rising && may_be_negative) || (harm.by_falling && may_be_positive));
        moves.up &= !((harm.by_rising && may_be_positive) || (harm.by_falling && may_be_negative));
    }
}

/// Encloses the derivative of `row` by each variable, over a box on which everything is smooth.
fn gradient(problem: &Problem, row: &Row, values: &[Interval]) -> Vec<Interval> {
    let mut slopes = vec![Interval::ZERO; values.len()];
    row.entries.iter().for_each(|&(column, value)| slopes[column] = row.coefficient(value));
    for (column, op) in problem.definitions().rev() {
        let outer = slopes[column];
        if outer != Interval::ZERO {
            op.partials(values, |argument, inner| slopes[argument] += outer * inner);
        }
    }
    slopes
}
