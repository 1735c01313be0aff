//! The prefix expressions of an `.nl` file, read with no recursion.

use super::reader::Reader;
use super::stream::Stream;
use crate::trusted::format::addends::Addends;
use crate::trusted::format::context::Context;
use crate::trusted::format::error::{Fault, refuse};
use crate::trusted::format::limits::{MAX_DEPTH, Operation};
use crate::trusted::model::{Affine, Graph};
use crate::trusted::number::Rational;

#[derive(Clone, Copy)]
enum Operator {
    Sum,
    Subtract,
    Negate,
    Square,
    Call(&'static str),
    /// Applied from the left to any number of arguments.
    Fold(Operation),
}

impl Operator {
    /// Whether it counts towards the limit on nesting. Some writers state any long sum as a chain of pairs.
    fn nests(self) -> bool {
        !matches!(self, Self::Sum | Self::Subtract)
    }
}

/// The operator with this code, and how many arguments it has unless the file says.
fn operator(code: i64) -> Result<(Operator, Option<usize>), Fault> {
    const CALLS_FROM_37: [&str; 17] = [
        "tanh", "tan", "sqrt", "sinh", "sin", "log10", "log", "exp", "cosh", "cos", "atanh", "atan2", "atan", "asinh",
        "asin", "acosh", "acos",
    ];
    let unsupported = match code {
        0 => return Ok((Operator::Sum, Some(2))),
        1 => return Ok((Operator::Subtract, Some(2))),
        2 => return Ok((Operator::Fold(Graph::product), Some(2))),
        3 => return Ok((Operator::Fold(Graph::quotient), Some(2))),
        // The last two are a power with a constant exponent, and with a constant base.
        5 | 76 | 78 => return Ok((Operator::Fold(Graph::power), Some(2))),
        11 => return Ok((Operator::Fold(Graph::min), None)),
        12 => return Ok((Operator::Fold(Graph::max), None)),
        15 => return Ok((Operator::Call("abs"), Some(1))),
        16 => return Ok((Operator::Negate, Some(1))),
        37..=53 => return Ok((Operator::Call(CALLS_FROM_37[code as usize - 37]), Some(1))),
        54 => return Ok((Operator::Sum, None)),
        77 => return Ok((Operator::Square, Some(1))),
        4 => "mod",
        6 => "less",
        13 => "floor",
        14 => "ceil",
        20..=34 | 59..=63 | 66..=75 => "a comparison or logical operator",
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
        let (mut open, mut values, mut depth) = (Vec::<Open>::new(), Vec::<Addends>::new(), 0);
        self.mentioned.clear();
        loop {
            match self.stream.required_key()? {
                b'o' => {
                    let (operator, arity) = operator(self.stream.integer()?)?;
                    let arity = arity.map_or_else(|| self.stream.record().and_then(|()| self.stream.count()), Ok)?;
                    depth += usize::from(operator.nests());
                    if depth > MAX_DEPTH {
                        refuse!("an expression is nested more than {MAX_DEPTH} deep");
                    }
                    open.push(Open { operator, arguments: values.len()..values.len().saturating_add(arity) });
                }
                key => values.push(self.leaf(key)?.into()),
            }
            while let Some(Open { operator, arguments }) = open.pop_if(|last| last.arguments.end == values.len()) {
                depth -= usize::from(operator.nests());
                let value = apply(&mut self.model.graph, self.context, operator, values.drain(arguments))?;
                values.push(value);
            }
            if open.is_empty() {
                return values.swap_remove(0).collect(&mut self.context.allowance);
            }
        }
    }

    /// The number or variable whose record starts with `key`.
    fn leaf(&mut self, key: u8) -> Result<Affine, Fault> {
        match key {
            b'n' => Ok(self.number()?.into()),
            b's' => Ok(Rational::from(self.stream.short()?).into()),
            b'l' => Ok(Rational::from(self.stream.integer()?).into()),
            b'v' => self.variable(),
            b'f' | b'h' => refuse!("imported functions and strings are not supported"),
            _ => refuse!("expected an expression, found `{}`", key.escape_ascii()),
        }
    }

    /// The variable, or the value of the defined variable, whose index comes next.
    pub(super) fn variable(&mut self) -> Result<Affine, Fault> {
        let plain = self.header.ampl.variables;
        let index = self.stream.index(plain + self.header.defined_variables, "variable")?;
        if index < plain {
            self.mentioned.push(index);
            return Ok(Affine::variable(index));
        }
        let Some(value) = self.defined.get(&index) else {
            refuse!("the variable {index} is used before it is defined")
        };
        self.context.allowance.copy(value)
    }
}

fn apply(
    graph: &mut Graph,
    Context { allowance, functions, .. }: &mut Context,
    operator: Operator,
    mut arguments: impl Iterator<Item = Addends>,
) -> Result<Addends, Fault> {
    let mut first = match arguments.next() {
        Some(first) => first,
        None if matches!(operator, Operator::Sum) => Addends::default(),
        None => refuse!("min or max of nothing"),
    };
    let value = match operator {
        Operator::Negate => return Ok(-first),
        Operator::Sum => return arguments.try_for_each(|next| first.add(next, allowance)).map(|()| first),
        Operator::Subtract => return arguments.try_for_each(|next| first.add(-next, allowance)).map(|()| first),
        Operator::Square => {
            let base = first.collect(allowance)?;
            allowance.apply(graph, Graph::power, base, Rational::from(2).into())?
        }
        Operator::Call(name) => {
            let value = functions.call(graph, name, first.collect(allowance)?);
            value.ok_or_else(|| format!("the function {name} is not supported"))?
        }
        Operator::Fold(operation) => arguments.try_fold(first.collect(allowance)?, |left, right| {
            let right = right.collect(allowance)?;
            allowance.apply(graph, operation, left, right)
        })?,
    };
    Ok(value.into())
}
