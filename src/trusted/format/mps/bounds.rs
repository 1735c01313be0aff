//! The section BOUNDS, and the conventions for bounds that it leaves out.

use super::reader::Reader;
use super::record::{misshapen, needs_value};
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::{End, Relation};
use crate::trusted::number::{Rational, RationalExt};

impl<'a> Reader<'a> {
    pub(super) fn bound(&mut self, fields: &[&'a str], has_blank_name: bool) -> Result<(), Fault> {
        let is_column = |name: &str| self.is_column(name);
        let (kind, vector, name, value) = match *fields {
            [kind, vector, name, value] => (kind, Some(vector), name, Some(value)),
            [kind, name, value] if has_blank_name && is_column(name) && End::parse(value).is_ok() => {
                (kind, None, name, Some(value))
            }
            [kind, vector, name] if !needs_value(kind) && is_column(name) => (kind, Some(vector), name, None),
            [kind, name, value] if End::parse(value).is_ok() || is_column(name) => (kind, None, name, Some(value)),
            [kind, vector, name] if !needs_value(kind) => (kind, Some(vector), name, None),
            [kind, name] if !needs_value(kind) => (kind, None, name, None),
            _ => return Err(misshapen(fields, "a bound's type, a vector's name, a column and a value")),
        };
        if !self.is_first_vector(vector) {
            return Ok(());
        }
        let column = self.bounded_column(name);
        let draft = &mut self.draft;
        let value = value.map_or(Ok(End::PlusInfinity), |value| draft.context.end(value))?;
        let value = draft.context.by_convention(value, name);
        let code = match kind.as_bytes() {
            [first, second] => [first.to_ascii_uppercase(), second.to_ascii_uppercase()],
            _ => [0; 2],
        };
        match &code {
            b"UP" | b"UI" | b"SC" | b"SI" => draft.state_bound(column, Relation::AtMost, value)?,
            b"LO" | b"LI" => draft.state_bound(column, Relation::AtLeast, value)?,
            b"FX" => draft.state_bound(column, Relation::Equal, value)?,
            b"MI" => draft.set_lower(column, None),
            b"PL" => draft.set_upper(column, None),
            b"FR" => {
                draft.set_lower(column, None);
                draft.set_upper(column, None);
            }
            b"BV" => {
                draft.set_lower(column, Some(Rational::ZERO));
                draft.set_upper(column, Some(Rational::ONE));
            }
            _ => refuse!("the bound type {} is not supported", Quoted(kind)),
        }
        draft.model.variables[column].integer |= matches!(&code, b"UI" | b"LI" | b"BV" | b"SI");
        draft.stated[column].semicontinuous |= matches!(&code, b"SC" | b"SI");
        Ok(())
    }

    /// The column `name`. One that COLUMNS left out must turn up in a later section.
    fn bounded_column(&mut self, name: &'a str) -> usize {
        let known = self.draft.stated.len();
        let column = self.draft.variable(name);
        if column == known {
            self.only_in_bounds.insert(column, self.line);
        }
        column
    }

    pub(super) fn settle_bounds(&mut self) {
        let draft = &mut self.draft;
        let warnings = &mut draft.context.warnings;
        for (variable, stated) in draft.model.variables.iter_mut().zip(&draft.stated).filter(|pair| !pair.1.lower) {
            if variable.integer && !stated.upper {
                warnings.about(&variable.name, "an integer column with no bounds is read as binary");
                variable.bounds.upper = Some(Rational::ONE);
            } else if variable.bounds.upper.as_ref().is_some_and(Rational::is_negative) {
                warnings.about(&variable.name, "a negative upper bound with no lower bound makes that -infinity");
                variable.bounds.lower = None;
            }
        }
    }
}
