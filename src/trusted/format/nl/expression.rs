//! The prefix expressions of an `.nl` file, read with no recursion.

use super::reader::Reader;
use super::stream::Stream;
use crate::trusted::format::addends::Addends;
use crate::trusted::format::choices::Bends;
use crate::trusted::format::context::Context;
use crate::trusted::format::error::{Fault, refuse};
use crate::trusted::format::limits::{MAX_DEPTH, Operation};
use crate::trusted::model::{Affine, Comparison, Graph};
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
    /// Of two arguments, which it writes several times.
    Compose(Operation),
    /// To a number of places, to the nearest or else toward zero.
    Round(bool),
    Compare(Comparison),
    Not,
    /// Applied from the left to truths.
    Connect(Operation),
    If,
    /// Slopes and breakpoints by turns, and then the argument.
    Piecewise,
}

impl Operator {
    /// Whether it counts towards the limit on nesting. Some writers state any long sum as a chain of pairs.
    fn nests(self) -> bool {
        !matches!(self, Self::Sum | Self::Subtract)
    }

    fn gives_truth(self) -> bool {
        matches!(self, Self::Compare(_) | Self::Not | Self::Connect(_))
    }

    /// Whether its argument in this place is a truth.
    fn takes_truth(self, place: usize) -> bool {
        matches!((self, place), (Self::Not | Self::Connect(_), _) | (Self::If, 0))
    }
}

/// The operator with this code, and how many arguments it has unless the file says.
fn operator(code: i64) -> Result<(Operator, Option<usize>), Fault> {
    const CALLS_FROM_37: [&str; 17] = [
        "tanh", "tan", "sqrt", "sinh", "sin", "log10", "log", "exp", "cosh", "cos", "atanh", "atan2", "atan", "asinh",
        "asin", "acosh", "acos",
    ];
    let compare = |comparison| (Operator::Compare(comparison), Some(2));
    Ok(match code {
        0 => (Operator::Sum, Some(2)),
        1 => (Operator::Subtract, Some(2)),
        2 => (Operator::Fold(Graph::product), Some(2)),
        3 => (Operator::Fold(Graph::quotient), Some(2)),
        4 => (Operator::Compose(Graph::remainder), Some(2)),
        // The last two are a power with a constant exponent, and with a constant base.
        5 | 76 | 78 => (Operator::Fold(Graph::power), Some(2)),
        6 => (Operator::Fold(Graph::excess), Some(2)),
        11 => (Operator::Fold(Graph::min), None),
        12 => (Operator::Fold(Graph::max), None),
        13 => (Operator::Call("floor"), Some(1)),
        14 => (Operator::Call("ceil"), Some(1)),
        15 => (Operator::Call("abs"), Some(1)),
        16 => (Operator::Negate, Some(1)),
        20 => (Operator::Connect(Graph::either), Some(2)),
        21 => (Operator::Connect(Graph::both), Some(2)),
        22 => compare(Comparison::Less),
        23 => compare(Comparison::AtMost),
        24 => compare(Comparison::Equal),
        28 => compare(Comparison::AtLeast),
        29 => compare(Comparison::Greater),
        30 => compare(Comparison::Unequal),
        34 => (Operator::Not, Some(1)),
        35 => (Operator::If, Some(3)),
        48 => (Operator::Compose(Graph::atan2), Some(2)),
        37..=53 => (Operator::Call(CALLS_FROM_37[code as usize - 37]), Some(1)),
        54 => (Operator::Sum, None),
        55 => (Operator::Compose(Graph::whole_quotient), Some(2)),
        57 => (Operator::Round(true), Some(2)),
        58 => (Operator::Round(false), Some(2)),
        64 => (Operator::Piecewise, None),
        70 => (Operator::Connect(Graph::both), None),
        71 => (Operator::Connect(Graph::either), None),
        77 => (Operator::Square, Some(1)),
        56 => refuse!("the operator o{code} (precision) is not supported"),
        59..=63 | 65..=69 | 72..=75 => {
            refuse!("the operator o{code} (a counting, symbolic or logical operator) is not supported")
        }
        _ => refuse!("the operator o{code} (unknown) is not supported"),
    })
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
                    // A piecewise-linear term counts its slopes.
                    let arity = if matches!(operator, Operator::Piecewise) { arity.saturating_mul(2) } else { arity };
                    depth += usize::from(operator.nests());
                    if depth > MAX_DEPTH {
                        refuse!("an expression is nested more than {MAX_DEPTH} deep");
                    }
                    open.push(Open { operator, arguments: values.len()..values.len().saturating_add(arity) });
                }
                key => {
                    let value = self.leaf(key)?.into();
                    values.push(self.as_argument(open.last(), values.len(), value)?);
                }
            }
            while let Some(Open { operator, arguments }) = open.pop_if(|last| last.arguments.end == values.len()) {
                depth -= usize::from(operator.nests());
                let value = apply(&mut self.model.graph, self.context, operator, values.drain(arguments))?;
                values.push(if operator.gives_truth() {
                    value
                } else {
                    self.as_argument(open.last(), values.len(), value)?
                });
            }
            if open.is_empty() {
                return values.swap_remove(0).collect(&mut self.context.allowance);
            }
        }
    }

    /// A number that goes to `position` on the stack of values. Where a truth is wanted, it is true unless it is zero.
    fn as_argument(&mut self, waiting: Option<&Open>, position: usize, number: Addends) -> Result<Addends, Fault> {
        if !waiting.is_some_and(|open| open.operator.takes_truth(position - open.arguments.start)) {
            return Ok(number);
        }
        let number = number.collect(&mut self.context.allowance)?;
        Ok(self.context.compare(&mut self.model.graph, number, Comparison::Unequal, Affine::default())?.into())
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
    context: &mut Context,
    operator: Operator,
    mut arguments: impl Iterator<Item = Addends>,
) -> Result<Addends, Fault> {
    let Context { allowance, functions, .. } = context;
    let mut first = match arguments.next() {
        Some(first) => first,
        None if matches!(operator, Operator::Sum) => Addends::default(),
        None => refuse!("min, max or another operator of nothing"),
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
        _ => {
            let all = [first].into_iter().chain(arguments).map(|argument| argument.collect(allowance));
            let all = all.collect::<Result<_, _>>()?;
            apply_choice(graph, context, operator, all)?
        }
    };
    Ok(value.into())
}

/// A condition, a rounding or a piecewise-linear term, of one or more `arguments`.
fn apply_choice(
    graph: &mut Graph,
    context: &mut Context,
    operator: Operator,
    arguments: Vec<Affine>,
) -> Result<Affine, Fault> {
    let count = arguments.len();
    let mut arguments = arguments.into_iter();
    let mut next = || arguments.next().unwrap_or_default();
    match operator {
        Operator::Round(to_nearest) => context.round(graph, to_nearest, next(), &next()),
        Operator::Compare(comparison) => context.compare(graph, next(), comparison, next()),
        Operator::Not => Ok(next().negation()),
        Operator::If => context.allowance.select(graph, next(), next(), next()),
        Operator::Compose(operation) | Operator::Connect(operation) => {
            let first = next();
            (1..count).try_fold(first, |left, _| context.compose(graph, operation, left, next()))
        }
        _ => {
            let (mut slopes, mut places) = (Vec::new(), Vec::new());
            for index in 0..count - 1 {
                let number = next().as_constant().ok_or("breakpoints and slopes must be numbers")?.clone();
                if index % 2 == 0 { slopes.push(number) } else { places.push(number) }
            }
            context.piecewise(graph, &Bends::new(places, slopes)?, next())
        }
    }
}
