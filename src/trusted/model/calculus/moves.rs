//! Which ways a variable can move with no harm, by the signs of derivatives.

use crate::trusted::model::{Problem, Regularity, Row};
use crate::trusted::number::Interval;

/// Which ways a variable can move.
#[derive(Clone, Copy, Debug)]
pub struct Moves {
    pub down: bool,
    pub up: bool,
}

impl Moves {
    fn any(self) -> bool {
        self.down || self.up
    }

    /// Strikes out each move that may do `harm` to a row whose slope may be positive, or may be negative.
    fn strike(&mut self, harm: Harm, may_be_positive: bool, may_be_negative: bool) {
        self.down &= !((harm.by_rising && may_be_negative) || (harm.by_falling && may_be_positive));
        self.up &= !((harm.by_rising && may_be_positive) || (harm.by_falling && may_be_negative));
    }
}

/// Which changes of a row's value do harm.
#[derive(Clone, Copy)]
struct Harm {
    by_rising: bool,
    by_falling: bool,
}

/// For each variable, the moves within the box of the `variables` that keep any feasible point feasible and no worse.
/// `None` if there are none, or unless every operation is smooth on the box.
pub fn harmless_moves(problem: &Problem, variables: &[Interval]) -> Option<Vec<Moves>> {
    let values = smooth_values(problem, variables)?;
    let mut moves = continuous_moves(problem);
    let objective = (&problem.objective, Harm { by_rising: true, by_falling: false });
    for at_risk in [Some(objective)].into_iter().chain(rows_at_risk(problem, &values)) {
        let (row, harm) = at_risk?;
        for (moves, slope) in moves.iter_mut().zip(gradient(problem, row, &values)) {
            moves.strike(harm, slope.is_empty() || slope.hi() > 0.0, slope.is_empty() || slope.lo() < 0.0);
        }
        moves.iter().any(|moves| moves.any()).then_some(())?;
    }
    Some(moves)
}

/// For each variable, the ways in which any feasible point of the box can go some distance and meet the constraints,
/// though it may leave the box. `None` if there are none, or unless every operation is smooth on the box.
///
/// So a slope must have its sign strictly, or else the row must not read the variable.
pub(super) fn open_moves(problem: &Problem, variables: &[Interval]) -> Option<Vec<Moves>> {
    let mut moves = continuous_moves(problem);
    let values = smooth_values(problem, variables)?;
    for at_risk in rows_at_risk(problem, &values) {
        moves.iter().any(|moves| moves.any()).then_some(())?;
        let (row, harm) = at_risk?;
        let is_read = problem.operations().under(row.entries.iter().map(|entry| entry.0));
        for ((moves, slope), _) in
            moves.iter_mut().zip(gradient(problem, row, &values)).zip(is_read).filter(|(_, is_read)| *is_read)
        {
            moves.strike(harm, slope.is_empty() || slope.hi() >= 0.0, slope.is_empty() || slope.lo() <= 0.0);
        }
    }
    moves.iter().any(|moves| moves.any()).then_some(moves)
}

fn continuous_moves(problem: &Problem) -> Vec<Moves> {
    problem.columns[..problem.variables].iter().map(|x| Moves { down: !x.integer, up: !x.integer }).collect()
}

/// An enclosure of each column, if each operation is smooth on the box and doubles can hold the objective.
fn smooth_values(problem: &Problem, variables: &[Interval]) -> Option<Vec<Interval>> {
    let mut values = variables.to_vec();
    for op in &problem.ops {
        (op.regularity(&values) == Regularity::Smooth).then(|| values.push(op.enclose(&values)))?;
    }
    problem.offset.is_bounded().then_some(values)
}

/// The constraints that are not strictly within their sides on the whole box. `None` stands for one that doubles cannot
/// hold, which has lost its entries.
fn rows_at_risk<'a>(problem: &'a Problem, values: &[Interval]) -> impl Iterator<Item = Option<(&'a Row, Harm)>> {
    problem.rows.iter().zip(&problem.exact.rows).take(problem.constraints).filter_map(move |(row, stated)| {
        if row.entries.len() != stated.entries.len() {
            return Some(None);
        }
        // The sides in doubles are rounded outward, so only a strict inequality shows that one is met.
        let value = row.enclose(values);
        let harm = Harm {
            by_rising: stated.sides.upper.is_some() && value.hi() >= row.sides.hi(),
            by_falling: stated.sides.lower.is_some() && value.lo() <= row.sides.lo(),
        };
        (harm.by_rising || harm.by_falling).then_some(Some((row, harm)))
    })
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
