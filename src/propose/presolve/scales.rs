//! Models that are convex, or nearly, in the logarithms or the exponentials of their variables.

use crate::trusted::model::{Elementary, Function, Model, Op, Problem};
use crate::trusted::rules::reduction::{Scale, is_positive};
use crate::trusted::run::Stop;

/// The proof that a variable is positive reads the whole model.
const MOST_VARIABLES: usize = 100;

pub fn choose(model: &Model, stop: &Stop) -> Option<Vec<Scale>> {
    if model.is_linear()
        || model.variables.len() > MOST_VARIABLES
        || model.variables.iter().any(|variable| variable.integer)
    {
        return None;
    }
    let problem = Problem::new(model);
    let is_positive = |variable: usize| !stop.is_due() && is_positive(model, &problem, variable);
    let scale = if is_geometric(&problem) && (0..problem.variables).all(is_positive) {
        Scale::Logarithm
    } else {
        is_in_logarithms(&problem).then_some(Scale::Exponential)?
    };
    Some(vec![scale; problem.variables])
}

/// The class of a column as a function of positive variables.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Shape {
    Monomial,
    /// Made of monomials by sums with positive weights, products, positive powers and maxima.
    Posynomial,
    Other,
}

/// Whether the objective and each constraint is convex in the logarithms.
fn is_geometric(problem: &Problem) -> bool {
    let mut shapes = vec![Shape::Monomial; problem.variables];
    for op in &problem.ops {
        let worst =
            op.arguments().map(|argument| shapes[argument]).fold(Shape::Monomial, |a, b| if b > a { b } else { a });
        let is_rising = match *op {
            Op::Sum(ref terms, constant) => constant.lo() >= 0.0 && terms.iter().all(|term| term.1.lo() > 0.0),
            Op::Quotient(_, bottom) => shapes[bottom] == Shape::Monomial,
            Op::Apply(Function::RealPower(exponent), _) => exponent.lo() > 0.0,
            _ => matches!(op, Op::Product(..) | Op::Max(..) | Op::Apply(Function::Sqrt | Function::WholePower(1..), _)),
        };
        let keeps_monomials =
            !matches!(op, Op::Sum(..) | Op::Max(..) | Op::Min(..) | Op::Power(..) | Op::Apply(Function::Named(_), _));
        shapes.push(match () {
            () if keeps_monomials && worst == Shape::Monomial => Shape::Monomial,
            () if is_rising && worst <= Shape::Posynomial => Shape::Posynomial,
            () => Shape::Other,
        });
    }
    let is_convex = |entries: &[(usize, f64)], sign: f64| match *entries {
        [(only, _)] if shapes[only] == Shape::Monomial => true,
        _ => entries.iter().all(|&(column, weight)| sign * weight > 0.0 && shapes[column] <= Shape::Posynomial),
    };
    is_convex(&problem.objective.entries, 1.0)
        && problem.rows[..problem.constraints].iter().all(|row| {
            (row.sides.hi().is_infinite() || is_convex(&row.entries, 1.0))
                && (row.sides.lo().is_infinite() || is_convex(&row.entries, -1.0))
        })
}

/// Whether there are constraints, and they are all linear in the exponentials of the variables.
fn is_in_logarithms(problem: &Problem) -> bool {
    let is_exponential = |column: usize| matches!(problem.op(column), Some(&Op::Apply(Function::Named(Elementary::Exp), variable)) if variable < problem.variables);
    let mut entries = problem.rows[..problem.constraints].iter().flat_map(|row| &row.entries).peekable();
    let exponentials = (0..problem.columns.len()).filter(|column| is_exponential(*column)).count();
    entries.peek().is_some() && exponentials == problem.variables && entries.all(|entry| is_exponential(entry.0))
}
