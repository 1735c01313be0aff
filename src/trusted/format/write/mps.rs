//! The MPS writer. Its fields sit in the fixed columns as long as they fit, and are free after that.

use super::flat::{Column, Flat, Row};
use super::text::{decimal, put};
use crate::trusted::format::error::Fault;
use crate::trusted::model::{Range, Sense};
use crate::trusted::number::{Rational, RationalExt};

pub(super) fn write(flat: &Flat) -> Result<String, Fault> {
    let mut file = File { flat, text: String::new() };
    put!(file.text, "{}", format!("NAME          {}", flat.name).trim_end());
    if flat.sense == Sense::Maximize {
        put!(file.text, "OBJSENSE\n    MAX");
    }
    put!(file.text, "ROWS\n N  {}", flat.objective_name);
    flat.rows.iter().for_each(|row| put!(file.text, " {}  {}", kind(&row.sides), row.name));
    file.section("COLUMNS", File::columns)?;
    put!(file.text, "RHS");
    file.sides()?;
    file.section("RANGES", File::ranges)?;
    file.section("BOUNDS", |file| flat.columns.iter().try_for_each(|column| file.bounds(column)))?;
    file.section("SOS", File::sets)?;
    file.section("QUADOBJ", File::quadratic_objective)?;
    for row in flat.rows.iter().filter(|row| !row.body.quadratic.is_empty()) {
        file.quadratic_row(row)?;
    }
    file.section("INDICATORS", File::indicators)?;
    put!(file.text, "ENDATA");
    Ok(file.text)
}

fn kind(sides: &Range) -> char {
    match (&sides.lower, &sides.upper) {
        (None, None) => 'N',
        (None, Some(_)) => 'L',
        _ if sides.as_point().is_some() => 'E',
        _ => 'G',
    }
}

struct File<'a> {
    flat: &'a Flat<'a>,
    text: String,
}

impl File<'_> {
    /// Writes a section, unless it has no records.
    fn section(&mut self, keyword: &str, records: impl FnOnce(&mut Self) -> Result<(), Fault>) -> Result<(), Fault> {
        let start = self.text.len();
        put!(self.text, "{keyword}");
        records(self)?;
        if self.text.len() == start + keyword.len() + 1 {
            self.text.truncate(start);
        }
        Ok(())
    }

    fn record(&mut self, kind: &str, first: &str, second: &str, value: &Rational) -> Result<(), Fault> {
        let value = decimal(value).map_err(|fault| fault.about("the entry", &format!("{first} {second}")))?;
        put!(self.text, " {kind:<2} {first:<8}  {second:<8}  {value}");
        Ok(())
    }

    fn columns(&mut self) -> Result<(), Fault> {
        let flat = self.flat;
        let mut entries = vec![Vec::new(); flat.columns.len()];
        let bodies = flat.rows.iter().map(|row| (&row.name, &row.body));
        for (name, body) in std::iter::once((&flat.objective_name, &flat.objective)).chain(bodies) {
            body.linear.iter().for_each(|(column, weight)| entries[*column].push((name, weight)));
        }
        let mut in_block = false;
        for (column, entries) in flat.columns.iter().zip(entries) {
            self.marker(&mut in_block, column.integer);
            if entries.is_empty() {
                self.record("", &column.name, &flat.objective_name, &Rational::ZERO)?;
            }
            entries.into_iter().try_for_each(|(row, weight)| self.record("", &column.name, row, weight))?;
        }
        self.marker(&mut in_block, false);
        Ok(())
    }

    fn marker(&mut self, in_block: &mut bool, integer: bool) {
        if std::mem::replace(in_block, integer) != integer {
            put!(self.text, "    MARKER    'MARKER'                 '{}'", if integer { "INTORG" } else { "INTEND" });
        }
    }

    fn sides(&mut self) -> Result<(), Fault> {
        let Flat { objective, objective_name, rows, .. } = self.flat;
        let constant = -&objective.constant;
        let sides =
            rows.iter().filter_map(|row| Some((&row.name, row.sides.lower.as_ref().or(row.sides.upper.as_ref())?)));
        let mut nonzero = std::iter::once((objective_name, &constant)).chain(sides).filter(|(_, side)| !side.is_zero());
        nonzero.try_for_each(|(row, side)| self.record("", "RHS", row, side))
    }

    fn ranges(&mut self) -> Result<(), Fault> {
        self.flat.rows.iter().try_for_each(|row| match &row.sides {
            Range { lower: Some(lower), upper: Some(upper) } if lower != upper => {
                self.record("", "RNG", &row.name, &(upper - lower))
            }
            _ => Ok(()),
        })
    }

    /// Leaves nothing to a convention on which readers differ.
    fn bounds(&mut self, Column { name, bounds, integer, semicontinuous }: &Column) -> Result<(), Fault> {
        if let Some(value) = bounds.as_point().filter(|_| !semicontinuous) {
            return self.record("FX", "BND", name, value);
        }
        match (&bounds.lower, &bounds.upper) {
            (None, None) => put!(self.text, " FR BND       {name}"),
            (None, Some(_)) => put!(self.text, " MI BND       {name}"),
            (Some(lower), upper) if !lower.is_zero() || upper.as_ref().is_some_and(Rational::is_negative) => {
                self.record("LO", "BND", name, lower)?;
            }
            _ => {}
        }
        match &bounds.upper {
            Some(upper) => self.record(if *semicontinuous { "SC" } else { "UP" }, "BND", name, upper)?,
            None if *semicontinuous => put!(self.text, " SC BND       {name:<8}  1e30"),
            None if *integer && bounds.lower.is_some() => put!(self.text, " PL BND       {name}"),
            None => {}
        }
        Ok(())
    }

    fn sets(&mut self) -> Result<(), Fault> {
        for set in &self.flat.sets {
            put!(self.text, " S{} {}", set.kind.width(), set.name);
            for (column, weight) in set.members {
                put!(self.text, "    {:<8}  {}", self.flat.columns[*column].name, decimal(weight)?);
            }
        }
        Ok(())
    }

    fn quadratic_objective(&mut self) -> Result<(), Fault> {
        let Flat { objective, columns, .. } = self.flat;
        objective.quadratic.iter().try_for_each(|((a, b), weight)| {
            let entry = if a == b { weight + weight } else { weight.clone() };
            self.record("", &columns[*a].name, &columns[*b].name, &entry)
        })
    }

    fn quadratic_row(&mut self, row: &Row) -> Result<(), Fault> {
        put!(self.text, "QCMATRIX   {}", row.name);
        let mut entries = Vec::new();
        for &((a, b), ref weight) in &row.body.quadratic {
            if a == b {
                entries.push((a, b, weight.clone()));
            } else {
                let half = weight / Rational::from(2);
                entries.extend([(a, b, half.clone()), (b, a, half)]);
            }
        }
        entries.sort();
        let columns = &self.flat.columns;
        entries.iter().try_for_each(|(a, b, entry)| self.record("", &columns[*a].name, &columns[*b].name, entry))
    }

    fn indicators(&mut self) -> Result<(), Fault> {
        let Flat { rows, columns, .. } = self.flat;
        let mut switched = rows.iter().filter_map(|row| Some((&row.name, row.indicator?)));
        switched
            .try_for_each(|(row, (switch, when))| self.record("IF", row, &columns[switch].name, &u8::from(when).into()))
    }
}
