//! Which fields a line has. That depends on what is declared: a name may hold a space, start with `$`, or be blank.

use super::reader::Reader;
use super::record::{Fields, Section, has_blank_name, needs_value};
use crate::trusted::format::error::{Fault, refuse};
use crate::trusted::format::literal::End;

/// Where the third field of fixed MPS starts, counted from column 0. A comment may start there.
const THIRD_FIELD: usize = 14;

impl<'a> Reader<'a> {
    /// `line` up to a field that starts with `$` and is no name.
    pub(super) fn without_comment(&self, line: &'a str) -> &'a str {
        if !line.contains('$') {
            return line;
        }
        let fields = Fields::free(line);
        let mut rest = line;
        for (place, field) in fields.iter().enumerate() {
            rest = rest.trim_ascii_start();
            let before = &line[..line.len() - rest.len()];
            if field.starts_with('$') && !self.may_be_name(&fields, place, before.len()) {
                return before;
            }
            rest = &rest[field.len()..];
        }
        line
    }

    /// Whether the field at `place`, which starts in the column `offset`, may name something.
    fn may_be_name(&self, fields: &[&str], place: usize, offset: usize) -> bool {
        let field = fields[place];
        if field == "$" && place >= 2 {
            return false;
        }
        let is_new_name = match (self.section, place) {
            _ if place > 0 && ["NAME", "OBJNAME"].iter().any(|word| word.eq_ignore_ascii_case(fields[0])) => {
                matches!(self.section, Section::Name | Section::Sense)
            }
            (Section::ObjectiveName, 0) | (Section::Rows | Section::Cuts, 1) => offset != 0 || field != "$",
            (Section::Bounds, 1) => fields.len() > 2 && fields[0].len() == 2,
            (Section::Sets, _) => place > 0 && ["S1", "S2"].iter().any(|kind| kind.eq_ignore_ascii_case(fields[0])),
            (Section::Columns | Section::Sides | Section::Ranges, 0) => {
                fields.get(1).is_some_and(|row| self.row_index.contains_key(row) || row.starts_with('\''))
                    || (field != "$" && offset < THIRD_FIELD)
            }
            (Section::Quadratic(_), 0 | 1) => fields.get(2).is_some_and(|value| End::parse(value).is_ok()),
            _ => false,
        };
        is_new_name || self.row_index.contains_key(field) || self.is_column(field)
    }

    /// The fields of the record on `line`, given those between its blanks.
    pub(super) fn fields_of(&mut self, line: &'a str, free: Fields<'a>) -> Result<Fields<'a>, Fault> {
        let free = self.with_repeated_name(line, free);
        let fixed = Fields::fixed(line).map(|fixed| self.with_repeated_name(line, fixed));
        // The fixed columns count only if a name there has a space, and the record makes sense so.
        let has_space = |fixed: &Fields| fixed.iter().any(|field| field.contains([' ', '\t']));
        let Some(fixed) = fixed.filter(|fixed| has_space(fixed) && self.makes_sense(fixed)) else { return Ok(free) };
        if !self.has_spaced_names && self.makes_sense(&free) {
            refuse!("this record has one meaning in fixed MPS and another in free MPS");
        }
        let warnings = &mut self.draft.context.warnings;
        warnings.note("a name has a space in it, so fields are found by the columns of fixed MPS");
        self.has_spaced_names = true;
        Ok(fixed)
    }

    /// `fields`, with the column of the record before if this one leaves it blank.
    fn with_repeated_name(&self, line: &str, fields: Fields<'a>) -> Fields<'a> {
        let lists_columns = matches!(self.section, Section::Columns | Section::Quadratic(_));
        match self.last_name {
            Some(name) if lists_columns && matches!(fields.len(), 2 | 4) && has_blank_name(line) => fields.after(name),
            _ => fields,
        }
    }

    /// Whether `fields` have the shape of a record of this section, and name only what is declared.
    fn makes_sense(&self, fields: &[&str]) -> bool {
        let is_column = |name: &str| self.is_column(name);
        let is_number = |text: &str| End::parse(text).is_ok();
        let are_entries = |pairs: &[&str]| {
            matches!(pairs.len(), 2 | 4)
                && pairs.chunks(2).all(|pair| self.row_index.contains_key(pair[0]) && is_number(pair[1]))
        };
        match (self.section, fields) {
            (Section::Rows | Section::Cuts, [_, _]) => true,
            (Section::Columns, [_, rest @ ..]) => are_entries(rest),
            (Section::Sides | Section::Ranges, _) => are_entries(&fields[fields.len() % 2..]),
            (Section::Bounds, [_, _, column, value] | [_, column, value]) if is_number(value) && is_column(column) => {
                true
            }
            (Section::Bounds, [kind, _, column] | [kind, column]) => !needs_value(kind) && is_column(column),
            (Section::Quadratic(_), [first, second, value]) => {
                is_column(first) && is_column(second) && is_number(value)
            }
            _ => false,
        }
    }
}
