//! A model restated within what MPS and LP files can spell: degree two, decimals, and sides below 1e30.

use dashu_base::{BitTest, Gcd};

use super::names::Names;
use super::polynomial::{Expansion, Polynomial};
use crate::trusted::format::Format;
use crate::trusted::format::error::{Fault, Warnings};
use crate::trusted::format::literal::is_conventionally_infinite;
use crate::trusted::model::{Condition, Constraint, Model, Range, Sense, SosKind, Variable};
use crate::trusted::number::{Natural, Rational};

pub(super) struct Column {
    pub name: String,
    /// For a semi-continuous column, where it lies if it is not 0.
    pub bounds: Range,
    pub integer: bool,
    pub semicontinuous: bool,
}

#[derive(Clone)]
pub(super) struct Row {
    pub name: String,
    /// Its constant is 0.
    pub body: Polynomial,
    pub sides: Range,
    /// The column that switches the row on, and the value that does so.
    pub indicator: Option<(usize, bool)>,
}

pub(super) struct Set<'a> {
    pub name: String,
    pub kind: SosKind,
    pub members: &'a [(usize, Rational)],
}

pub(super) struct Flat<'a> {
    pub name: String,
    pub sense: Sense,
    pub objective_name: String,
    pub objective: Polynomial,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub sets: Vec<Set<'a>>,
}

impl<'a> Flat<'a> {
    pub fn new(model: &'a Model, format: Format, warnings: &mut Warnings) -> Result<Self, Fault> {
        let expansion = Expansion::new(model);
        let objective =
            expansion.of(&model.objective).map_err(|fault| format!("the objective: {}", fault.into_cause()))?;
        let row = |Constraint { name, body, sides }: &Constraint, indicator| {
            let mut body = expansion.of(body).map_err(|fault| fault.about("the constraint", name))?;
            let sides = sides.shifted(&-std::mem::take(&mut body.constant));
            Ok::<_, Fault>(Row { name: name.clone(), body, sides, indicator })
        };
        let names = Names::new(format).assign(model.variables.iter().map(|variable| variable.name.as_str()), warnings);
        let column = |(Variable { bounds, integer, .. }, name): (&Variable, String)| Column {
            name,
            bounds: bounds.clone(),
            integer: *integer,
            semicontinuous: false,
        };
        let mut columns: Vec<_> = model.variables.iter().zip(names).map(column).collect();
        let mut rows: Vec<_> = model.constraints.iter().map(|stated| row(stated, None)).collect::<Result<_, _>>()?;
        // The rules of LP keep the name of a set from being taken for a weight in MPS too.
        let (mut sets, mut set_names) = (Vec::new(), Names::new(Format::Lp));
        for condition in &model.conditions {
            match condition {
                Condition::Indicator { switch, when, constraint } => {
                    rows.push(row(constraint, Some((*switch, *when)))?)
                }
                Condition::Sos { name, kind, members } => {
                    sets.push(Set { name: set_names.fresh(name), kind: *kind, members })
                }
                Condition::Semicontinuous { variable, range } => columns[*variable].switch_off(range)?,
            }
        }
        for (index, column) in columns.iter_mut().enumerate() {
            rows.extend(column.unspellable_bounds(index, warnings));
        }
        rows.iter_mut().for_each(|row| row.scale_to_decimals(warnings));
        let mut rows: Vec<_> = rows.into_iter().flat_map(|row| row.split(format, warnings)).flatten().collect();
        let mut row_names = Names::new(format);
        let names = row_names.assign(rows.iter().map(|row| row.name.as_str()), warnings);
        rows.iter_mut().zip(names).for_each(|(row, name)| row.name = name);
        let name = model.name.replace(|c: char| c.is_control() || c.is_whitespace(), " ");
        Ok(Self { name, sense: model.sense, objective_name: row_names.fresh("obj"), objective, columns, rows, sets })
    }
}

/// The part of `value`'s denominator that no power of ten clears.
fn undecimal_part(value: &Rational) -> Natural {
    let mut rest = value.denominator() >> value.denominator().trailing_zeros().unwrap_or(0);
    rest.remove(&Natural::from(5u8));
    rest
}

impl Column {
    fn switch_off(&mut self, range: &Range) -> Result<(), Fault> {
        // A deserialized model need not have the bounds that the readers give.
        if self.bounds != range.with_zero() {
            let cause = "it is semi-continuous and has other bounds besides";
            return Err(Fault::from(cause).about("the variable", &self.name));
        }
        (self.bounds, self.semicontinuous) = (range.clone(), true);
        Ok(())
    }

    /// Relaxes each bound that no literal spells, and returns the row that says it instead.
    fn unspellable_bounds(&mut self, index: usize, warnings: &mut Warnings) -> Option<Row> {
        let take = |end: &mut Option<Rational>, outward: fn(&Rational) -> Rational| {
            let stated = end.take_if(|end| is_conventionally_infinite(end) || !undecimal_part(end).is_one())?;
            *end = Some(outward(&stated)).filter(|end| !is_conventionally_infinite(end));
            Some(stated)
        };
        let lower = take(&mut self.bounds.lower, |end| end.floor().into());
        let sides = Range { lower, upper: take(&mut self.bounds.upper, |end| end.ceil().into()) };
        (sides != Range::default()).then(|| {
            warnings.about(&self.name, "a bound that has no finite decimal, or is 1e30 or more, is written as a row");
            Row { name: format!("{}_bound", self.name), body: Polynomial::variable(index), sides, indicator: None }
        })
    }
}

impl Row {
    /// Multiplies by the positive number that clears every denominator like 3 and brings the sides below 1e30.
    fn scale_to_decimals(&mut self, warnings: &mut Warnings) {
        let ends = || self.sides.lower.iter().chain(&self.sides.upper);
        let numbers = self.body.weights_mut().map(|weight| &*weight).chain(ends());
        let parts = numbers.map(undecimal_part).filter(|part| !part.is_one());
        let mut factor = Rational::from(parts.fold(Natural::ONE, |common, part| &part / (&common).gcd(&part) * common));
        // Each step takes a gcd, so those that are sure to be needed are taken at once. A step is 33.22 bits.
        let bits = |value: Rational| value.numerator().bit_len().saturating_sub(value.denominator().bit_len());
        let sure_steps = ends().map(|end| bits(end * &factor).saturating_sub(128) * 100 / 3322).max().unwrap_or(0);
        factor /= Rational::from(10u64.pow(10)).pow(sure_steps as isize);
        while ends().any(|end| is_conventionally_infinite(&(end * &factor))) {
            factor /= Rational::from(10u64.pow(10));
        }
        if !factor.is_one() {
            warnings
                .about(&self.name, "a row is scaled, so that its numbers are decimals and its sides are below 1e30");
            self.body.weights_mut().for_each(|weight| *weight *= &factor);
            self.sides = self.sides.scaled(&factor);
        }
    }

    /// The row, or one for each side where other programs would not read a range.
    fn split(self, format: Format, warnings: &mut Warnings) -> [Option<Self>; 2] {
        let Range { lower: Some(lower), upper: Some(upper) } = self.sides.clone() else { return [Some(self), None] };
        let fits_ranges = format == Format::Mps && self.indicator.is_none() && self.body.quadratic.is_empty();
        if lower == upper || (fits_ranges && lower < upper && !is_conventionally_infinite(&(&upper - &lower))) {
            return [Some(self), None];
        }
        warnings.about(&self.name, "a row with two sides is written as two rows");
        let half = |suffix, sides| Some(Self { name: format!("{}_{suffix}", self.name), sides, ..self.clone() });
        [half("lb", Range { lower: Some(lower), upper: None }), half("ub", Range { lower: None, upper: Some(upper) })]
    }
}
