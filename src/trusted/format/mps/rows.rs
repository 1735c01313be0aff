//! The sections ROWS, COLUMNS, RHS and RANGES.

use super::reader::{Reader, Row};
use super::record::{Section, misshapen};
use crate::trusted::format::context::Context;
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::{End, Relation};
use crate::trusted::model::{Affine, Condition, Constraint, Model, Operand, Range};
use crate::trusted::number::{Rational, RationalExt};

impl Row<'_> {
    fn sides(&mut self, context: &mut Context) -> Result<Range, Fault> {
        let Some(relation) = self.relation else {
            context.warnings.about(self.name, "an N row that is not the objective constrains nothing");
            return Ok(Range::default());
        };
        let side = context.by_convention(self.side.take().unwrap_or(End::Finite(Rational::ZERO)), self.name);
        let Some(range) = self.range.take() else {
            return Ok(context.open_huge_ends(relation.range(side)?, self.name));
        };
        let End::Finite(side) = side else { refuse!("it has a range, so its right-hand side must be finite") };
        let (negative, width) = match context.by_convention(range, self.name) {
            End::Finite(width) => {
                // A width that dwarfs the side stands for infinity even if the other side falls just short of it.
                let size = width.to_double().abs();
                let is_open = size > 2.0 * side.to_double().abs() && context.stands_for_infinity(size, self.name);
                (width.is_negative(), (!is_open).then(|| width.magnitude()))
            }
            infinite => (infinite == End::MinusInfinity, None),
        };
        let sides = if relation == Relation::AtMost || (relation == Relation::Equal && negative) {
            Range { lower: width.map(|width| &side - width), upper: Some(side) }
        } else {
            Range { upper: width.map(|width| &side + width), lower: Some(side) }
        };
        Ok(context.open_huge_ends(sides, self.name))
    }
}

impl<'a> Reader<'a> {
    pub(super) fn declare_row(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        let &[kind, name] = fields else { return Err(misshapen(fields, "a row's type and name")) };
        let relation = match kind {
            "N" | "n" => None,
            "L" | "l" => Some(Relation::AtMost),
            "G" | "g" => Some(Relation::AtLeast),
            "E" | "e" => Some(Relation::Equal),
            _ => refuse!("the row type {} is not N, L, G or E", Quoted(kind)),
        };
        if self.row_index.insert(name, self.rows.len() as u32).is_some() {
            refuse!("the row {} is declared twice", Quoted(name));
        }
        self.rows.push(Row { name, relation, terms: Vec::new(), side: None, range: None, indicator: None });
        Ok(())
    }

    pub(super) fn column_entries(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        let (name, entries) = match fields {
            [.., marker, kind] if marker.eq_ignore_ascii_case("'MARKER'") => return self.marker(kind),
            [name, entries @ ..] if matches!(entries.len(), 2 | 4) => (*name, entries),
            _ => return Err(misshapen(fields, "a column, then one or two rows each with a value")),
        };
        let column = match self.column {
            Some((current, index)) if current == name => index,
            _ => self.declare_column(name)?,
        };
        self.last_name = Some(name);
        let operand = Operand::Variable(column as u32);
        for entry in entries.chunks(2) {
            let row = self.row(entry[0])?;
            let value = self.draft.context.number(entry[1])?;
            let terms = &mut self.rows[row].terms;
            match terms.last_mut().filter(|(last, _)| *last == operand) {
                None => terms.push((operand, value)),
                // SCIP writes a zero for each quadratic term that the column is in.
                Some((_, earlier)) if earlier.is_zero() || value.is_zero() => *earlier += value,
                Some(_) => refuse!("the column {} has two entries in the row {}", Quoted(name), Quoted(entry[0])),
            }
        }
        Ok(())
    }

    fn declare_column(&mut self, name: &'a str) -> Result<usize, Fault> {
        let next = self.draft.stated.len();
        if self.draft.variable(name) != next {
            refuse!("the column {} is declared twice: its entries must be listed together", Quoted(name));
        }
        self.draft.model.variables[next].integer = self.in_integer_block;
        self.column = Some((name, next));
        Ok(next)
    }

    fn marker(&mut self, kind: &str) -> Result<(), Fault> {
        (self.column, self.last_name) = (None, None);
        self.in_integer_block = match kind.to_ascii_uppercase().as_str() {
            "'INTORG'" => true,
            "'INTEND'" => false,
            _ => refuse!("the marker {} is not supported", Quoted(kind)),
        };
        Ok(())
    }

    pub(super) fn side_entries(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        if !(2..=5).contains(&fields.len()) {
            return Err(misshapen(fields, "a vector's name, then one or two rows each with a value"));
        }
        let (vector, entries) = fields.split_at(fields.len() % 2);
        if !self.is_first_vector(vector.first().copied()) {
            return Ok(());
        }
        for entry in entries.chunks(2) {
            let index = self.row(entry[0])?;
            let value = self.draft.context.end(entry[1])?;
            let row = &mut self.rows[index];
            let (slot, what) = match self.section {
                Section::Ranges if row.relation.is_none() => {
                    self.warn(entry[0], "a range on an N row is ignored");
                    continue;
                }
                Section::Ranges => (&mut row.range, "ranges"),
                _ => (&mut row.side, "right-hand sides"),
            };
            if slot.replace(value).is_some() {
                refuse!("the row {} has two {what}", Quoted(entry[0]));
            }
        }
        Ok(())
    }

    /// The row that OBJNAME names, or else the first N row.
    pub(super) fn objective_row(&self) -> Result<Option<usize>, Fault> {
        let Some(name) = self.objective_name else {
            return Ok(self.rows.iter().position(|row| row.relation.is_none()));
        };
        let index = self.row(name)?;
        if self.rows[index].relation.is_some() {
            refuse!("OBJNAME names {}, which is not an N row", Quoted(name));
        }
        Ok(Some(index))
    }

    pub(super) fn into_model(self) -> Result<Model, Fault> {
        let objective = self.objective_row()?;
        let Self { mut draft, rows, .. } = self;
        draft.model.constraints.reserve(rows.len());
        for (index, mut row) in rows.into_iter().enumerate() {
            if Some(index) == objective {
                let constant = match row.side {
                    _ if row.indicator.is_some() => refuse!("the objective cannot have an indicator"),
                    None => Rational::ZERO,
                    Some(End::Finite(side)) => -side,
                    Some(_) => refuse!("the objective has an infinite right-hand side"),
                };
                if !constant.is_zero() {
                    draft.context.warnings.note("the right-hand side of the objective is read as minus its constant");
                }
                draft.model.objective = Affine::new(row.terms, constant);
                continue;
            }
            let sides = row.sides(draft.context).map_err(|fault| fault.about("the row", row.name))?;
            let constraint = Constraint { name: row.name.into(), body: Affine::new(row.terms, Rational::ZERO), sides };
            match row.indicator {
                Some((switch, when)) => draft.model.conditions.push(Condition::Indicator { switch, when, constraint }),
                None => draft.model.constraints.push(constraint),
            }
        }
        Ok(draft.finish())
    }
}
