//! AMPL's `.nl`, text and binary, as D. M. Gay's "Writing .nl Files" describes it.

mod expression;
mod header;
mod names;
mod stream;
mod suffix;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::header::AmplHeader;
use self::header::Header;
pub(super) use self::names::adopt_names;
use self::stream::{Binary, Stream, Text};
use self::suffix::SetSuffixes;
use super::error::{Fault, Warnings, refuse};
use super::limits::Substitutions;
use super::literal::Relation;
use super::{Format, Parsed};
use crate::trusted::model::{Affine, Constraint, Model, Operand, Range, Sense, Variable};
use crate::trusted::number::{Rational, RationalExt};

pub(super) fn is_binary(file: &[u8]) -> bool {
    matches!(file, [b'b', b'0'..=b'9', ..])
}

pub(super) fn read_binary(file: &[u8], warnings: &mut Warnings) -> Result<Parsed, Fault> {
    let header = Header::parse(file)?;
    read(Binary { file, offset: header.length, big_endian: header.big_endian }, header, file.len(), warnings)
}

pub(super) fn read_text(text: &str, warnings: &mut Warnings) -> Result<Parsed, Fault> {
    let header = Header::parse(text.as_bytes())?;
    if !text.ends_with(|c: char| c.is_ascii_whitespace()) {
        warnings.note("the last line has no end: if the file was truncated, its last number is wrong");
    }
    let (head, body) = text.split_at(header.length);
    read(Text::new(body, head.lines().count()), header, text.len(), warnings)
}

/// Memory is taken as segments arrive, never on the header's word.
struct Reader<'a, S> {
    stream: S,
    header: Header,
    warnings: &'a mut Warnings,
    model: Model,
    /// The key and index of each segment read.
    seen: FxHashSet<(u8, usize)>,
    /// The nonlinear and linear parts of constraints, by index.
    parts: Vec<(usize, Affine)>,
    defined: FxHashMap<usize, Affine>,
    substitutions: Substitutions,
    jacobian_entries: usize,
    gradient_entries: usize,
    start: Vec<(usize, f64)>,
    sets: SetSuffixes,
}

fn read(stream: impl Stream, header: Header, size: usize, warnings: &mut Warnings) -> Result<Parsed, Fault> {
    let mut reader = Reader {
        stream,
        header,
        warnings,
        model: Model::default(),
        seen: FxHashSet::default(),
        parts: Vec::new(),
        defined: FxHashMap::default(),
        substitutions: Substitutions::for_file(size),
        jacobian_entries: 0,
        gradient_entries: 0,
        start: Vec::new(),
        sets: SetSuffixes::default(),
    };
    reader.segments().and_then(|()| reader.require_complete()).map_err(|fault| reader.stream.locate(fault))?;
    Ok(reader.finish())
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
                b'C' | b'J' => {
                    let part = if key == b'C' { self.expression()? } else { self.linear_part(key)? };
                    self.parts.push((index, part));
                }
                b'O' | b'G' => self.objective_part(key, index)?,
                b'V' => self.definition(index)?,
                b'r' => (0..constraints).try_for_each(|index| self.constraint(index))?,
                b'b' => (0..variables).try_for_each(|index| self.declare_variable(index))?,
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

    fn objective_part(&mut self, key: u8, index: usize) -> Result<(), Fault> {
        let maximize = key == b'O' && self.stream.integer()? != 0;
        let part = if key == b'O' { self.expression()? } else { self.linear_part(key)? };
        if index > 0 {
            self.warnings.note("there are several objectives, and only the first is read");
            return Ok(());
        }
        if maximize {
            self.model.sense = Sense::Maximize;
        }
        self.model.objective = std::mem::take(&mut self.model.objective) + part;
        Ok(())
    }

    fn linear_part(&mut self, key: u8) -> Result<Affine, Fault> {
        let mut terms = Vec::new();
        for _ in 0..self.stream.count()? {
            self.stream.record()?;
            let variable = self.stream.index(self.header.ampl.variables, "variable")?;
            terms.push((Operand::Variable(variable as u32), self.stream.finite()?));
        }
        *(if key == b'J' { &mut self.jacobian_entries } else { &mut self.gradient_entries }) += terms.len();
        Ok(Affine::new(terms, Rational::ZERO))
    }

    fn definition(&mut self, index: usize) -> Result<(), Fault> {
        if index < self.header.ampl.variables {
            refuse!("the variable {index} is not one that the header lets be defined");
        }
        let (linear_terms, _where_used) = (self.stream.count()?, self.stream.integer()?);
        let mut parts = Vec::new();
        for _ in 0..linear_terms {
            self.stream.record()?;
            parts.push(self.variable()?.scaled(&self.stream.finite()?));
        }
        parts.push(self.expression()?);
        self.defined.insert(index, parts.into_iter().sum());
        Ok(())
    }

    fn range(&mut self) -> Result<Range, Fault> {
        match self.stream.required_key()? {
            b'0' => Ok(Range { lower: self.stream.real()?.lower()?, upper: self.stream.real()?.upper()? }),
            b'1' => Relation::AtMost.range(self.stream.real()?),
            b'2' => Relation::AtLeast.range(self.stream.real()?),
            b'3' => Ok(Range::default()),
            b'4' => Relation::Equal.range(self.stream.real()?),
            b'5' => refuse!("complementarity constraints are not supported"),
            key => refuse!("expected a kind of bound from 0 to 4, found `{}`", key.escape_ascii()),
        }
    }

    fn constraint(&mut self, index: usize) -> Result<(), Fault> {
        let sides = self.range()?;
        self.model.constraints.push(Constraint { name: format!("c{index}"), body: Affine::default(), sides });
        Ok(())
    }

    fn declare_variable(&mut self, index: usize) -> Result<(), Fault> {
        let stated = self.range()?;
        let bounds = if self.header.binaries.contains(&index) { stated.intersect(&Range::unit()) } else { stated };
        let integer = self.header.integers.iter().any(|group| group.contains(&index));
        self.model.variables.push(Variable { name: format!("v{index}"), bounds, integer });
        Ok(())
    }

    /// Initial values for some of `total` things called `what`.
    fn values(&mut self, total: usize, what: &str) -> Result<Vec<(usize, f64)>, Fault> {
        let count = self.stream.count()?;
        let mut value = || {
            self.stream.record()?;
            Ok((self.stream.index(total, what)?, self.stream.finite()?.to_double()))
        };
        (0..count).map(|_| value()).collect()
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
            ("entries in `J` segments", *jacobian_entries, self.jacobian_entries),
            ("entries in `G` segments", *gradient_entries, self.gradient_entries),
        ];
        match counts.iter().find(|(_, claimed, found)| claimed != found) {
            Some((what, claimed, found)) => {
                refuse!("the header claims {claimed} {what}, but the file has {found}: it may be truncated")
            }
            None => Ok(()),
        }
    }

    fn finish(mut self) -> Parsed {
        for (index, part) in self.parts {
            let body = &mut self.model.constraints[index].body;
            *body = if *body == Affine::default() { part } else { std::mem::take(body) + part };
        }
        self.model.conditions = self.sets.into_conditions();
        Parsed { start: self.start, ampl: Some(self.header.ampl), ..Parsed::new(self.model, Format::Nl) }
    }
}
