//! The section BOUNDS, and the conventions for bounds that it leaves out.

use super::Reader;
use super::record::misshapen;
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::End;
use crate::trusted::number::{Rational, RationalExt};

pub(super) fn needs_value(kind: &str) -> bool {
    ["UP", "LO", "FX", "LI", "UI"].iter().any(|known| known.eq_ignore_ascii_case(kind))
}

impl<'a> Reader<'a> {
    pub(super) fn bound(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        let is_column = |name: &str| self.draft.find(name).is_some();
        let (kind, vector, name, value) = match *fields {
            [kind, vector, name, value] => (kind, Some(vector), name, Some(value)),
            [kind, vector, name] if !needs_value(kind) && is_column(name) => (kind, Some(vector), name, None),
            [kind, name, value] if End::parse(value).is_ok() || is_column(name) => (kind, None, name, Some(value)),
            [kind, vector, name] if !needs_value(kind) => (kind, Some(vector), name, None),
            [kind, name] if !needs_value(kind) => (kind, None, name, None),
            _ => return Err(misshapen(fields, "a bound's type, a vector's name, a column and a value")),
        };
        if !self.is_first_vector(vector) {
            return Ok(());
        }
        let column = self.known_column(name)?;
        let draft = &mut self.draft;
        let value = value.map_or(Ok(End::PlusInfinity), End::parse)?.by_convention(name, draft.warnings);
        let code = match kind.as_bytes() {
            [first, second] => [first.to_ascii_uppercase(), second.to_ascii_uppercase()],
            _ => [0; 2],
        };
        let (lower, upper) = match &code {
            b"UP" | b"UI" | b"SC" | b"SI" => (None, Some(value)),
            b"LO" | b"LI" => (Some(value), None),
            b"FX" => (Some(value.clone()), Some(value)),
            b"FR" => (Some(End::MinusInfinity), Some(End::PlusInfinity)),
            b"MI" => (Some(End::MinusInfinity), None),
            b"PL" => (None, Some(End::PlusInfinity)),
            b"BV" => (Some(End::Finite(Rational::ZERO)), Some(End::Finite(Rational::ONE))),
            _ => refuse!("the bound type {} is not supported", Quoted(kind)),
        };
        if let Some(end) = lower {
            draft.set_lower(column, end.lower()?);
        }
        if let Some(end) = upper {
            draft.set_upper(column, end.upper()?);
        }
        draft.model.variables[column].integer |= matches!(&code, b"UI" | b"LI" | b"BV" | b"SI");
        draft.stated[column].semicontinuous |= matches!(&code, b"SC" | b"SI");
        Ok(())
    }

    pub(super) fn settle_bounds(&mut self) {
        let draft = &mut self.draft;
        for (variable, stated) in draft.model.variables.iter_mut().zip(&draft.stated).filter(|pair| !pair.1.lower) {
            if variable.integer && !stated.upper {
                draft.warnings.about(&variable.name, "an integer column with no bounds is read as binary");
                variable.bounds.upper = Some(Rational::ONE);
            } else if variable.bounds.upper.as_ref().is_some_and(Rational::is_negative) {
                draft.warnings.about(&variable.name, "a negative upper bound with no lower bound makes that -infinity");
                variable.bounds.lower = None;
            }
        }
    }
}
