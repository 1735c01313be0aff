//! The monotonicity test. Unlike the other rules it keeps only, for each point, one that is no worse.

use super::{Contraction, Domain};
use crate::trusted::model::{Problem, Regularity, Row};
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
        if self.is_trying_side || (self.keeps_root_points && !self.is_in_branch()) {
            return Ok(());
        }
        let Some(harmless) = harmless_moves(plain, &self.bounds[..plain.variables]) else { return Ok(()) };
        self.unless_certifying(|domain, _| {
            for (column, [down, up]) in harmless.into_iter().enumerate().filter(|entry| !plain.columns[entry.0].integer)
            {
                // A stated bound that is no double lies between the box's end and the next double.
                let is_allowed = |end: f64| exact(end).map(|end| plain.exact.bounds[column].contains(&end));
                let (lo, hi) = domain.bounds[column].ends();
                let face = match (is_allowed(lo).filter(|_| down), is_allowed(hi).filter(|_| up)) {
                    (Some(allowed), _) => Interval::at_most(if allowed { lo } else { lo.next_up() }),
                    (None, Some(allowed)) => Interval::at_least(if allowed { hi } else { hi.next_down() }),
                    (None, None) => continue,
                };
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

/// For each variable, whether lowering it and whether raising it harms nothing anywhere in the box.
/// `None` unless every operation is smooth on the box.
fn harmless_moves(problem: &Problem, variables: &[Interval]) -> Option<Vec<[bool; 2]>> {
    let mut values = variables.to_vec();
    for op in &problem.ops {
        (op.regularity(&values) == Regularity::Smooth).then(|| values.push(op.enclose(&values)))?;
    }
    let mut harmless = vec![[true; 2]; variables.len()];
    let mut forbid = |row: &Row, rising: bool, falling: bool| {
        for (moves, slope) in harmless.iter_mut().zip(gradient(problem, row, &values)) {
            let (may_rise, may_fall) = (slope.is_empty() || slope.hi() > 0.0, slope.is_empty() || slope.lo() < 0.0);
            moves[0] &= !((rising && may_fall) || (falling && may_rise));
            moves[1] &= !((rising && may_rise) || (falling && may_fall));
        }
        harmless.iter().flatten().any(|is_harmless| *is_harmless).then_some(())
    };
    problem.offset.is_bounded().then(|| forbid(&problem.objective, true, false))??;
    for (row, stated) in problem.rows.iter().zip(&problem.exact.rows).take(problem.constraints) {
        // The sides in doubles are rounded outward, so only a strict inequality shows that one is met.
        let value = (row.entries.len() == stated.entries.len()).then(|| row.enclose(&values))?;
        let rising = stated.sides.upper.is_some() && value.hi() >= row.sides.hi();
        let falling = stated.sides.lower.is_some() && value.lo() <= row.sides.lo();
        if rising || falling {
            forbid(row, rising, falling)?;
        }
    }
    Some(harmless)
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
