//! The sections for quadratic terms, special ordered sets and indicator rows.

use std::collections::BTreeMap;

use super::reader::{Quadratic, Reader, Set};
use super::record::{Layout, misshapen};
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::number;
use crate::trusted::model::{Condition, Operand, SosKind};
use crate::trusted::number::Rational;

impl<'a> Reader<'a> {
    pub(super) fn open_quadratic(&mut self, layout: Layout, row: &str) -> Result<(), Fault> {
        let row = match row {
            "" => self.objective_row()?.ok_or("there is a quadratic objective, but no N row")?,
            name => self.row(name)?,
        };
        if matches!(self.rows[row].terms.last(), Some((Operand::Node(_), _))) {
            refuse!("a row has two quadratic sections");
        }
        self.quadratic = Some(Quadratic { row, layout, entries: BTreeMap::new() });
        Ok(())
    }

    pub(super) fn quadratic_entry(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        if !matches!(fields.len(), 3 | 5) {
            return Err(misshapen(fields, "two columns and a value"));
        }
        self.last_name = Some(fields[0]);
        for entry in fields[1..].chunks(2) {
            let (first, second) = (self.quadratic_column(fields[0]), self.quadratic_column(entry[0]));
            let value = self.draft.context.number(entry[1])?;
            let Quadratic { layout, entries, .. } = self.quadratic.as_mut().expect("the section's keyword opened it");
            if *layout == Layout::Triangle && first != second && entries.contains_key(&(second, first)) {
                let (first, second) = (Quoted(fields[0]), Quoted(entry[0]));
                refuse!("the entry for {first} and {second} is given twice; this section lists one triangle only");
            }
            let is_repeated = entries.contains_key(&(first, second));
            *entries.entry((first, second)).or_default() += value;
            if is_repeated {
                self.warn(fields[0], "an entry of a quadratic matrix is given twice, and the two are added");
            }
        }
        Ok(())
    }

    /// The column `name`. One with no linear entry need not be in COLUMNS.
    fn quadratic_column(&mut self, name: &'a str) -> usize {
        let known = self.draft.stated.len();
        let column = self.draft.variable(name);
        if column == known || self.only_in_bounds.remove(&column).is_some() {
            self.warn(name, "a column of a quadratic section is not in COLUMNS, and is read as a new variable");
        }
        column
    }

    pub(super) fn close_quadratic(&mut self) {
        let Some(Quadratic { row, layout, mut entries }) = self.quadratic.take() else { return };
        if layout == Layout::Triangle {
            entries = entries.into_iter().map(|((a, b), value)| ((a.min(b), a.max(b)), value)).collect();
        }
        for (&(first, second), value) in entries.iter().filter(|(_, value)| !value.is_zero()) {
            if layout != Layout::Triangle && entries.get(&(second, first)) != Some(value) {
                let name = &self.draft.model.variables[first].name;
                self.draft
                    .context
                    .warnings
                    .about(name, "a quadratic matrix is not symmetric, and is read as it is listed");
            }
            let halved = layout == Layout::HalvedSquare || (layout == Layout::Triangle && first == second);
            let weight = if halved { value / Rational::from(2) } else { value.clone() };
            self.rows[row].terms.push((self.draft.product(first, second), weight));
        }
    }

    pub(super) fn set_record(&mut self, fields: &[&str]) -> Result<(), Fault> {
        let is_member = |name: &str, weight: &str| self.is_column(name) && number(weight).is_ok();
        let (name, weight) = match *fields {
            [name, weight] if is_member(name, weight) => (name, weight),
            [set, name, weight]
                if self.set.as_ref().is_some_and(|open| open.name == set) && is_member(name, weight) =>
            {
                (name, weight)
            }
            ["S1" | "s1", ..] => return self.open_set(SosKind::One, &fields[1..]),
            ["S2" | "s2", ..] => return self.open_set(SosKind::Two, &fields[1..]),
            [name, weight] => (name, weight),
            [member] => member.rsplit_once(':').ok_or_else(|| misshapen(fields, "a column and its weight"))?,
            _ => return Err(misshapen(fields, "S1, S2, or a column and its weight")),
        };
        let member = (self.known_column(name)?, self.draft.context.number(weight)?);
        self.set.as_mut().ok_or("a member comes before any S1 or S2 record")?.members.push(member);
        Ok(())
    }

    fn open_set(&mut self, kind: SosKind, rest: &[&str]) -> Result<(), Fault> {
        self.close_set();
        let name = match *rest {
            ["SOS", name, ..] | [name, ..] => name.to_owned(),
            [] => format!("sos{}", self.draft.model.conditions.len() + 1),
        };
        self.set = Some(Set { name, kind, members: Vec::new() });
        Ok(())
    }

    pub(super) fn close_set(&mut self) {
        if let Some(Set { name, kind, members }) = self.set.take() {
            self.draft.model.conditions.push(Condition::ordered_set(name, kind, members));
        }
    }

    pub(super) fn indicator(&mut self, fields: &[&str]) -> Result<(), Fault> {
        let &["IF" | "if", name, switch, value @ ("0" | "1")] = fields else {
            return Err(misshapen(fields, "IF, a row, a binary column, and 0 or 1"));
        };
        let (row, switch) = (self.row(name)?, self.known_column(switch)?);
        if self.rows[row].indicator.replace((switch, value == "1")).is_some() {
            refuse!("the row {} has two indicators", Quoted(name));
        }
        Ok(())
    }
}
