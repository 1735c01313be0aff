//! The walk through an `.nl` file, segment by segment.

use super::header::Header;
use super::reader::Reader;
use super::stream::{Binary, Stream, Text};
use crate::trusted::format::addends::{self, Addends};
use crate::trusted::format::context::Context;
use crate::trusted::format::error::{Fault, refuse};
use crate::trusted::format::literal::Relation;
use crate::trusted::format::{AmplHeader, Format, Parsed};
use crate::trusted::model::{Affine, Constraint, Graph, Operand, Range, Sense, Variable};
use crate::trusted::number::{Rational, RationalExt};

pub(in crate::trusted::format) fn is_binary(file: &[u8]) -> bool {
    matches!(file, [b'b', b'0'..=b'9', ..])
}

pub(in crate::trusted::format) fn read_binary(file: &[u8], context: &mut Context) -> Result<Parsed, Fault> {
    let header = Header::parse(file)?;
    read(Binary { file, offset: header.length, big_endian: header.big_endian }, header, context)
}

pub(in crate::trusted::format) fn read_text(text: &str, context: &mut Context) -> Result<Parsed, Fault> {
    let header = Header::parse(text.as_bytes())?;
    if !text.ends_with(|c: char| c.is_ascii_whitespace()) {
        context.warnings.note("the last line has no end: if the file was truncated, its last number is wrong");
    }
    let (head, body) = text.split_at(header.length);
    read(Text::new(body, head.lines().count()), header, context)
}

fn read(stream: impl Stream, header: Header, context: &mut Context) -> Result<Parsed, Fault> {
    let mut reader = Reader::new(stream, header, context);
    reader.segments().and_then(|()| reader.require_complete()).map_err(|fault| reader.stream.locate(fault))?;
    reader.finish()
}

impl<S: Stream> Reader<'_, S> {
    fn segments(&mut self) -> Result<(), Fault> {
        let AmplHeader { variables, constraints, objectives, .. } = self.header.ampl;
        while let Some(key) = self.stream.key()? {
            let index = match key {
                b'C' | b'J' => self.stream.index(constraints, "constraint")?,
                b'O' | b'G' => self.stream.index(objectives, "objective")?,
                b'V' => self.stream.index(variables + self.header.defined_variables, "defined variable")?,
                _ => 0,
            };
            if key != b'S' && !self.seen.insert((key, index)) {
                refuse!("this `{}` segment comes twice", key.escape_ascii());
            }
            match key {
                b'C' => self.nonlinear_part(index)?,
                b'J' => {
                    let part = self.linear_part(key)?;
                    self.parts.push((index, part));
                }
                b'O' | b'G' => self.objective_part(key, index)?,
                b'V' => self.definition(index)?,
                b'r' => (0..constraints).try_for_each(|index| self.constraint(index))?,
                b'b' => {
                    self.has_bounds_first = self.parts.is_empty();
                    (0..variables).try_for_each(|index| self.declare_variable(index))?;
                }
                b'x' => self.start = self.values(variables, "variable")?,
                b'd' => drop(self.values(constraints, "constraint")?),
                b'k' => {
                    for _ in 0..self.stream.count()? {
                        self.stream.record()?;
                        self.stream.count()?;
                    }
                }
                b'S' => self.suffix()?,
                _ => refuse!("the segment `{}` is not supported", key.escape_ascii()),
            }
        }
        Ok(())
    }

    fn nonlinear_part(&mut self, index: usize) -> Result<(), Fault> {
        let part = self.expression()?;
        self.parts.push((index, part));
        self.mentioned.sort_unstable();
        self.mentioned.dedup();
        if !self.mentioned.is_empty() {
            self.nonlinear_entries.push((index, self.mentioned.len()));
        }
        Ok(())
    }

    fn objective_part(&mut self, key: u8, index: usize) -> Result<(), Fault> {
        let maximize = key == b'O' && self.stream.integer()? != 0;
        let part = if key == b'O' { self.expression()? } else { self.linear_part(key)? };
        if index > 0 {
            self.context.warnings.note("there are several objectives, and only the first is read");
            return Ok(());
        }
        if maximize {
            self.model.sense = Sense::Maximize;
        }
        let earlier = std::mem::take(&mut self.model.objective);
        self.model.objective = addends::sum(earlier, part, &mut self.context.allowance)?;
        Ok(())
    }

    fn linear_part(&mut self, key: u8) -> Result<Affine, Fault> {
        let mut terms = Vec::new();
        for _ in 0..self.stream.count()? {
            self.stream.record()?;
            let variable = self.stream.index(self.header.ampl.variables, "variable")?;
            terms.push((Operand::Variable(variable as u32), self.number()?));
        }
        *(if key == b'J' { &mut self.jacobian_entries } else { &mut self.gradient_entries }) += terms.len();
        Ok(Affine::new(terms, Rational::ZERO))
    }

    fn definition(&mut self, index: usize) -> Result<(), Fault> {
        if index < self.header.ampl.variables {
            refuse!("the variable {index} is not one that the header lets be defined");
        }
        let (linear_terms, _where_used) = (self.stream.count()?, self.stream.integer()?);
        let mut value = Addends::default();
        for _ in 0..linear_terms {
            self.stream.record()?;
            let (variable, weight) = (self.variable()?, self.number()?);
            let allowance = &mut self.context.allowance;
            let term = allowance.apply(&mut self.model.graph, scale, variable, weight.into())?;
            value.add(term.into(), allowance)?;
        }
        value.add(self.expression()?.into(), &mut self.context.allowance)?;
        self.defined.insert(index, value.collect(&mut self.context.allowance)?);
        Ok(())
    }

    fn range(&mut self, key: u8) -> Result<Range, Fault> {
        match key {
            b'0' => Ok(Range { lower: self.end()?.lower()?, upper: self.end()?.upper()? }),
            b'1' => Relation::AtMost.range(self.end()?),
            b'2' => Relation::AtLeast.range(self.end()?),
            b'3' => Ok(Range::default()),
            b'4' => Relation::Equal.range(self.end()?),
            key => refuse!("expected a kind of bound from 0 to 4, found `{}`", key.escape_ascii()),
        }
    }

    fn constraint(&mut self, index: usize) -> Result<(), Fault> {
        let stated = match self.stream.required_key()? {
            b'5' => {
                // The first number says which bounds of the variable are finite, and the second counts from 1.
                let (_, variable) =
                    (self.stream.integer()?, self.stream.index(self.header.ampl.variables + 1, "variable")?);
                self.complements
                    .push((index, variable.checked_sub(1).ok_or("a constraint complements the variable 0")?));
                Range::default()
            }
            key => self.range(key)?,
        };
        let name = format!("c{index}");
        let sides = self.context.open_huge_ends(stated, &name);
        self.model.constraints.push(Constraint { name, body: Affine::default(), sides });
        Ok(())
    }

    fn declare_variable(&mut self, index: usize) -> Result<(), Fault> {
        let key = self.stream.required_key()?;
        let (name, stated) = (format!("v{index}"), self.range(key)?);
        let stated = self.context.open_huge_ends(stated, &name);
        let bounds = if self.header.binaries.contains(&index) { stated.intersect(&Range::unit()) } else { stated };
        let integer = self.header.integers.iter().any(|group| group.contains(&index));
        self.model.variables.push(Variable { name, bounds, integer });
        Ok(())
    }

    /// Initial values for some of `total` things called `what`.
    fn values(&mut self, total: usize, what: &str) -> Result<Vec<(usize, f64)>, Fault> {
        let count = self.stream.count()?;
        // They are no part of the model, so they are not read as fractions.
        let replacements = self.context.replacements.take();
        let mut value = || {
            self.stream.record()?;
            Ok((self.stream.index(total, what)?, self.number()?.to_double()))
        };
        let values = (0..count).map(|_| value()).collect();
        self.context.replacements = replacements;
        values
    }

    /// The format has no mark for its end, so the header's counts are what shows a truncation.
    fn require_complete(&self) -> Result<(), Fault> {
        let Header { ampl, jacobian_entries, gradient_entries, .. } = &self.header;
        let segments = |key: u8| self.seen.iter().filter(|seen| seen.0 == key).count();
        let counts = [
            ("`C` segments", ampl.constraints, segments(b'C')),
            ("`O` segments", ampl.objectives, segments(b'O')),
            ("bounds of variables", ampl.variables, self.model.variables.len()),
            ("sides of constraints", ampl.constraints, self.model.constraints.len()),
            ("entries in `J` segments", *jacobian_entries, self.jacobian_entries + self.unlisted_entries()),
            ("entries in `G` segments", *gradient_entries, self.gradient_entries),
        ];
        match counts.iter().find(|(_, claimed, found)| claimed != found) {
            Some((what, claimed, found)) => {
                refuse!("the header claims {claimed} {what}, but the file has {found}: it may be truncated")
            }
            None => Ok(()),
        }
    }

    /// How many of the header's Jacobian entries no `J` segment need list. SCIP writes none for a nonlinear constraint.
    fn unlisted_entries(&self) -> usize {
        // A file that was cut among its `J` segments looks the same. But then it has no `G` segment, which comes
        // later; and other writers put a `k` segment before them and the bounds after the expressions.
        let has = |key: u8, index: usize| self.seen.contains(&(key, index));
        if !(has(b'G', 0) || (self.has_bounds_first && !has(b'k', 0))) {
            return 0;
        }
        let unlisted = self.nonlinear_entries.iter().filter(|(row, _)| !has(b'J', *row)).map(|(_, count)| count);
        unlisted.sum::<usize>().min(self.header.jacobian_entries.saturating_sub(self.jacobian_entries))
    }

    fn finish(mut self) -> Result<Parsed, Fault> {
        for (index, part) in self.parts {
            let body = &mut self.model.constraints[index].body;
            *body = addends::sum(std::mem::take(body), part, &mut self.context.allowance)?;
        }
        for (row, variable) in self.complements {
            let (Constraint { name, body, .. }, bounds) =
                (&self.model.constraints[row], &self.model.variables[variable].bounds);
            self.context.allowance.repeat(body)?;
            let (sides, rows) = self.model.graph.complement(name, &Affine::variable(variable), bounds, body);
            self.model.constraints[row].sides = sides;
            self.model.constraints.extend(rows);
        }
        self.model.conditions = self.sets.into_conditions();
        Ok(Parsed { start: self.start, ampl: Some(self.header.ampl), ..Parsed::new(self.model, Format::Nl) })
    }
}

/// `sum` times the constant `factor`.
fn scale(_: &mut Graph, sum: Affine, factor: Affine) -> Affine {
    sum.scaled(factor.constant())
}
