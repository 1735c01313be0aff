//! The prefix expressions of an `.nl` file, read with no recursion.

use super::Reader;
use super::stream::Stream;
use crate::trusted::format::error::{Fault, refuse};
use crate::trusted::format::functions;
use crate::trusted::format::limits::MAX_DEPTH;
use crate::trusted::model::{Affine, Graph};
use crate::trusted::number::Rational;

#[derive(Clone, Copy)]
enum Operator {
    Sum,
    Negate,
    Call(&'static str),
    /// Applied from the left to any number of arguments.
    Fold(fn(&mut Graph, Affine, Affine) -> Affine),
}

/// The operator with this code, and how many arguments it has unless the file says.
fn operator(code: i64) -> Result<(Operator, Option<usize>), Fault> {
    const CALLS_FROM_37: [&str; 17] = [
        "tanh", "tan", "sqrt", "sinh", "sin", "log10", "log", "exp", "cosh", "cos", "atanh", "atan2", "atan", "asinh",
        "asin", "acosh", "acos",
    ];
    let unsupported = match code {
        0 => return Ok((Operator::Sum, Some(2))),
        1 => return Ok((Operator::Fold(|_, a, b| a - b), Some(2))),
        2 => return Ok((Operator::Fold(Graph::product), Some(2))),
        3 => return Ok((Operator::Fold(Graph::quotient), Some(2))),
        5 => return Ok((Operator::Fold(Graph::power), Some(2))),
        11 => return Ok((Operator::Fold(Graph::min), None)),
        12 => return Ok((Operator::Fold(Graph::max), None)),
        15 => return Ok((Operator::Call("abs"), Some(1))),
        16 => return Ok((Operator::Negate, Some(1))),
        37..=53 => return Ok((Operator::Call(CALLS_FROM_37[code as usize - 37]), Some(1))),
        54 => return Ok((Operator::Sum, None)),
        4 => "mod",
        6 => "less",
        13 => "floor",
        14 => "ceil",
        20..=34 | 70..=73 => "a comparison or logical operator",
        35 | 65 => "if-then-else",
        55 => "div",
        56 => "precision",
        57 => "round",
        58 => "trunc",
        64 => "a piecewise-linear term",
        _ => "unknown",
    };
    refuse!("the operator o{code} ({unsupported}) is not supported")
}

/// An operator that waits for its arguments.
struct Open {
    operator: Operator,
    /// Where its arguments start and end on the stack of values.
    arguments: std::ops::Range<usize>,
}

impl<S: Stream> Reader<'_, S> {
    pub(super) fn expression(&mut self) -> Result<Affine, Fault> {
        let (mut open, mut values) = (Vec::<Open>::new(), Vec::<Affine>::new());
        loop {
            match self.stream.required_key()? {
                b'n' => values.push(self.stream.finite()?.into()),
                b's' => values.push(Rational::from(self.stream.short()?).into()),
                b'l' => values.push(Rational::from(self.stream.integer()?).into()),
                b'v' => values.push(self.variable()?),
                b'o' if open.len() == MAX_DEPTH => refuse!("an expression is nested more than {MAX_DEPTH} deep"),
                b'o' => {
                    let (operator, arity) = operator(self.stream.integer()?)?;
                    let arity = arity.map_or_else(|| self.stream.record().and_then(|()| self.stream.count()), Ok)?;
                    open.push(Open { operator, arguments: values.len()..values.len().saturating_add(arity) });
                }
                b'f' | b'h' => refuse!("imported functions and strings are not supported"),
                key => refuse!("expected an expression, found `{}`", key.escape_ascii()),
            }
            while let Some(Open { operator, arguments }) = open.pop_if(|last| last.arguments.end == values.len()) {
                let value = apply(&mut self.model.graph, operator, values.drain(arguments))?;
                values.push(value);
            }
            if open.is_empty() {
                return Ok(values.swap_remove(0));
            }
        }
    }

    /// The variable, or the value of the defined variable, whose index comes next.
    pub(super) fn variable(&mut self) -> Result<Affine, Fault> {
        let plain = self.header.ampl.variables;
        let index = self.stream.index(plain + self.header.defined_variables, "variable")?;
        if index < plain {
            return Ok(Affine::variable(index));
        }
        let Some(value) = self.defined.get(&index) else {
            refuse!("the variable {index} is used before it is defined")
        };
        self.substitutions.copy(value)
    }
}

fn apply(graph: &mut Graph, operator: Operator, mut arguments: impl Iterator<Item = Affine>) -> Result<Affine, Fault> {
    match operator {
        Operator::Sum => Ok(arguments.sum()),
        Operator::Negate => Ok(-arguments.sum::<Affine>()),
        Operator::Call(name) => arguments
            .next()
            .and_then(|argument| functions::call(graph, name, argument))
            .ok_or_else(|| format!("the function {name} is not supported").into()),
        Operator::Fold(join) => {
            arguments.reduce(|a, b| join(graph, a, b)).ok_or_else(|| "min or max of nothing".into())
        }
    }
}
