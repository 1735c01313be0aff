//! Whether a problem is a fit, what its parameters are, and in which order its columns follow from them.

use crate::trusted::model::{Function, Op, Problem};
use crate::trusted::number::Interval;
use crate::trusted::rules::Derivation;

const MOST_PARAMETERS: usize = 9;
const MOST_COLUMNS: usize = 20_000;

pub struct Plan {
    pub parameters: Vec<usize>,
    pub order: Vec<Derivation>,
}

/// The residual of a term of the objective that is a square with a positive cost.
pub fn residual_of(problem: &Problem, (column, cost): (usize, f64)) -> Option<usize> {
    match *problem.op(column)? {
        Op::Apply(Function::WholePower(2), residual) if cost > 0.0 => Some(residual),
        _ => None,
    }
}

impl Plan {
    /// `None` unless the objective has more squares than parameters, and is not just a quadratic in those.
    pub fn new(problem: &Problem) -> Option<Self> {
        let terms = &problem.objective.entries;
        let squares = terms.iter().filter(|term| residual_of(problem, **term).is_some()).count();
        if squares < 3 || problem.columns.len() > MOST_COLUMNS {
            return None;
        }
        let defining_rows = defining_rows(problem);
        let (mut plan, mut is_seen) =
            (Self { parameters: Vec::new(), order: Vec::new() }, vec![false; problem.columns.len()]);
        // Depth first, so that a column comes after those that it follows from.
        let roots = terms.iter().map(|term| residual_of(problem, *term).unwrap_or(term.0));
        let mut stack: Vec<Result<usize, Derivation>> = roots.map(Ok).collect();
        while let Some(next) = stack.pop() {
            match next {
                Err(step) => plan.order.push(step),
                Ok(column) if std::mem::replace(&mut is_seen[column], true) => {}
                Ok(column) => match (problem.op(column), defining_rows.get(column).copied().flatten()) {
                    (Some(op), _) => {
                        stack.extend([Err(Derivation::Operation(column))].into_iter().chain(op.arguments().map(Ok)))
                    }
                    (None, Some(row)) => {
                        stack.push(Err(Derivation::Row { row, column }));
                        stack.extend(problem.rows[row].entries.iter().map(|entry| Ok(entry.0)));
                    }
                    (None, None) => plan.parameters.push(column),
                },
            }
        }
        plan.parameters.sort_unstable();
        let is_curved = |step: &Derivation| matches!(*step, Derivation::Operation(column) if !matches!(problem.op(column), Some(Op::Sum(..))));
        let is_small = plan.parameters.len() <= MOST_PARAMETERS && plan.parameters.len() < squares;
        (is_small && plan.order.iter().any(is_curved)).then_some(plan)
    }

    /// For each column, about how much error its width adds: that times how much the residuals' slopes by it vary.
    pub fn errors(&self, problem: &Problem, ranges: &[Interval]) -> Vec<f64> {
        let mut slopes = vec![Interval::ZERO; ranges.len()];
        for &(column, cost) in &problem.objective.entries {
            let (column, weight) =
                residual_of(problem, (column, cost)).map_or((column, cost), |residual| (residual, cost.sqrt()));
            slopes[column] += Interval::point(weight);
        }
        for step in self.order.iter().rev() {
            match *step {
                Derivation::Operation(column) => {
                    let (own, op) = (slopes[column], problem.op(column));
                    op.iter().for_each(|op| op.partials(ranges, |argument, partial| slopes[argument] += own * partial));
                }
                Derivation::Row { row, column } => {
                    let entries = &problem.rows[row].entries;
                    let own =
                        -slopes[column] / entries.iter().find(|entry| entry.0 == column).map_or(1.0, |entry| entry.1);
                    entries
                        .iter()
                        .filter(|entry| entry.0 != column)
                        .for_each(|&(other, value)| slopes[other] += own * value);
                }
            }
        }
        let error = |(slope, range): (&Interval, &Interval)| slope.width().min(1e100) * range.width();
        slopes.iter().zip(ranges).take(problem.variables).map(error).collect()
    }
}

/// For each variable, an equality that gives it, if it is in no other constraint and is under a square of the objective.
fn defining_rows(problem: &Problem) -> Vec<Option<usize>> {
    let (mut is_residual, mut uses) = (vec![false; problem.columns.len()], vec![0; problem.columns.len()]);
    for residual in problem.objective.entries.iter().filter_map(|term| residual_of(problem, *term)) {
        match problem.op(residual) {
            Some(Op::Sum(terms, _)) if terms.len() == 1 => is_residual[terms[0].0] = true,
            _ => is_residual[residual] = true,
        }
    }
    let constraints = &problem.rows[..problem.constraints];
    constraints.iter().flat_map(|row| &row.entries).for_each(|entry| uses[entry.0] += 1);
    let mut rows = vec![None; problem.variables];
    for (index, row) in
        constraints.iter().enumerate().filter(|(index, _)| problem.exact.rows[*index].sides.as_point().is_some())
    {
        let is_defined = |column: &usize| *column < problem.variables && is_residual[*column] && uses[*column] == 1;
        if let Some(column) = row.entries.iter().map(|entry| entry.0).find(is_defined) {
            rows[column] = Some(index);
        }
    }
    rows
}
