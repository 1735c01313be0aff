//! The infix expressions of a `.mod` file, read with no recursion but for what `choices` reads.

use super::lexer::Kind;
use super::reader::{Meaning, Reader};
use crate::trusted::format::addends::Addends;
use crate::trusted::format::choices::Bends;
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::limits::{MAX_DEPTH, Operation};
use crate::trusted::model::{Affine, Graph, Span};
use crate::trusted::number::Rational;

/// What waits for the next factor. A sign binds looser than a power, so `-x^2` is `-(x^2)`.
enum Prefix {
    Minus,
    Base(Affine),
    Piecewise(Bends),
}

/// The state within one pair of brackets.
#[derive(Default)]
struct Level<'a> {
    function: Option<&'a str>,
    arguments: Vec<Affine>,
    terms: Addends,
    /// The factors so far, and the operation that awaits the next.
    product: Option<(Affine, Operation)>,
    prefixes: Vec<Prefix>,
    /// What stands before a `less` that awaits the next term.
    minuend: Option<Affine>,
}

impl<'a> Reader<'a> {
    pub(super) fn expression(&mut self) -> Result<Affine, Fault> {
        let (mut level, mut outer) = (Level::default(), Vec::new());
        loop {
            if outer.len().max(level.prefixes.len()) > MAX_DEPTH {
                refuse!("an expression is nested more than {MAX_DEPTH} deep");
            }
            if self.accept("+")? {
                continue;
            }
            if self.accept("-")? {
                level.prefixes.push(Prefix::Minus);
                continue;
            }
            if self.accept("<<")? {
                level.prefixes.push(Prefix::Piecewise(self.bends()?));
                continue;
            }
            let is_call = self.token.kind == Kind::Name && self.ahead.is("(") && !self.is_at_keyword("if");
            let function = if is_call { Some(self.advance()?.text) } else { None };
            if self.accept("(")? {
                outer.push(std::mem::replace(&mut level, Level { function, ..Level::default() }));
                continue;
            }
            let mut factor = Addends::from(if self.is_at_keyword("if") { self.conditional()? } else { self.atom()? });
            while let Some(sum) = self.absorb(&mut level, factor)? {
                if level.function.is_some() && self.accept(",")? {
                    level.arguments.push(self.collect(sum)?);
                    break;
                }
                let Some(enclosing) = outer.pop() else { return self.collect(sum) };
                let Level { function, arguments, .. } = std::mem::replace(&mut level, enclosing);
                factor = match function {
                    Some(name) if self.token.is(")") => self.call(name, arguments, sum)?.into(),
                    _ => sum,
                };
                self.expect(")", "an operator or `)`")?;
            }
        }
    }

    /// Takes in `factor` and the operator after it. If there is none, returns the level's finished sum.
    fn absorb(&mut self, level: &mut Level, mut factor: Addends) -> Result<Option<Addends>, Fault> {
        if self.accept("^")? || self.accept("**")? {
            level.prefixes.push(Prefix::Base(self.collect(factor)?));
            return Ok(None);
        }
        while let Some(prefix) = level.prefixes.pop() {
            factor = match prefix {
                Prefix::Minus => -factor,
                Prefix::Base(base) => self.apply(Graph::power, base, factor)?.into(),
                Prefix::Piecewise(bends) => {
                    let argument = self.collect(factor)?;
                    self.context.piecewise(&mut self.model.graph, &bends, argument)?.into()
                }
            };
        }
        if let Some((left, operation)) = level.product.take() {
            factor = self.apply(operation, left, factor)?.into();
        }
        if self.accept("*")? {
            level.product = Some((self.collect(factor)?, Graph::product));
        } else if self.accept("/")? {
            level.product = Some((self.collect(factor)?, Graph::quotient));
        } else if self.token.is("mod") || self.token.is("div") {
            let operation = if self.advance()?.is("mod") { Graph::remainder } else { Graph::whole_quotient };
            let dividend = self.collect(factor)?;
            self.context.allowance.repeat(&dividend)?;
            level.product = Some((dividend, operation));
        } else {
            if let Some(minuend) = level.minuend.take() {
                factor = self.apply(Graph::excess, minuend, factor)?.into();
            }
            level.terms.add(factor, &mut self.context.allowance)?;
            if self.accept("less")? {
                level.minuend = Some(self.collect(std::mem::take(&mut level.terms))?);
                return Ok(None);
            }
            if !self.token.is("+") && !self.token.is("-") {
                return Ok(Some(std::mem::take(&mut level.terms)));
            }
        }
        Ok(None)
    }

    fn collect(&mut self, sum: Addends) -> Result<Affine, Fault> {
        sum.collect(&mut self.context.allowance)
    }

    fn apply(&mut self, operation: Operation, left: Affine, right: Addends) -> Result<Affine, Fault> {
        let right = self.collect(right)?;
        self.context.allowance.apply(&mut self.model.graph, operation, left, right)
    }

    fn call(&mut self, name: &str, mut earlier: Vec<Affine>, last: Addends) -> Result<Affine, Fault> {
        let last = self.collect(last)?;
        let operation: Operation = match name.to_ascii_lowercase().as_str() {
            "min" => Graph::min,
            "max" => Graph::max,
            "atan2" if earlier.len() == 1 => {
                return self.context.compose(&mut self.model.graph, Graph::atan2, earlier.remove(0), last);
            }
            function @ ("round" | "trunc") if earlier.len() <= 1 => {
                let (x, places) = match earlier.pop() {
                    Some(x) => (x, last),
                    None => (last, Affine::default()),
                };
                return self.context.round(&mut self.model.graph, function == "round", x, &places);
            }
            "atan2" => refuse!("{} takes two arguments", Quoted(name)),
            "round" | "trunc" => refuse!("{} takes one or two arguments", Quoted(name)),
            function => {
                return match self.context.functions.call(&mut self.model.graph, function, last) {
                    None => refuse!("the function {} is not supported", Quoted(name)),
                    Some(_) if !earlier.is_empty() => refuse!("{} takes one argument, with no comma", Quoted(name)),
                    Some(value) => Ok(value),
                };
            }
        };
        earlier.into_iter().try_rfold(last, |right, left| self.apply(operation, left, right.into()))
    }

    fn atom(&mut self) -> Result<Affine, Fault> {
        let token = self.advance()?;
        let value = match (token.kind, self.names.get(token.text)) {
            (Kind::Number, _) => self.context.number(token.text).map(Affine::from),
            (Kind::Symbol, _) if token.is("[") => self.interval(),
            (Kind::Name, Some(Meaning::Variable(index))) => Ok(Affine::variable(*index)),
            (Kind::Name, Some(Meaning::Value(value))) => self.context.allowance.copy(value),
            (Kind::Name, Some(Meaning::Row)) => Err(token.instead_of("a variable or parameter")),
            (Kind::Name, None) if self.token.is("{") => Err(self.token.instead_of("an operator")),
            (Kind::Name, None) if token.is("infinity") => Err("Infinity can only be a whole bound or side".into()),
            (Kind::Name, None) => Err(format!("{} is not declared", Quoted(token.text)).into()),
            _ => Err(token.instead_of("a number, a name or `(`")),
        };
        value.map_err(|fault| fault.at(token.line))
    }

    /// What follows a `[`.
    fn interval(&mut self) -> Result<Affine, Fault> {
        // While the ends are read there is no place for intervals, so they cannot nest.
        let Some(intervals) = self.intervals.take() else {
            refuse!("an interval such as [15, 16] is read only by `surebound enclose`, and its ends are numbers");
        };
        if self.token.is("]") {
            refuse!("the interval [] is empty");
        }
        let lower = self.interval_end(",", "`,` between the two ends of an interval")?;
        let upper = self.interval_end("]", "`]` after the two ends of an interval")?;
        if lower > upper {
            refuse!("the interval is reversed, so it is empty: its first end is above its second");
        }
        let value = if lower == upper { lower.into() } else { intervals.stand_in(Span { lower, upper }) };
        self.intervals = Some(intervals);
        Ok(value)
    }

    fn interval_end(&mut self, after: &str, expected: &str) -> Result<Rational, Fault> {
        let end =
            self.expression()?.as_constant().cloned().ok_or("the ends of an interval must be rational numbers")?;
        self.expect(after, expected)?;
        Ok(end)
    }
}
