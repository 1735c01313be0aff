//! The walk through an MPS file, line by line.

use super::reader::{Reader, undeclared_column};
use super::record::{Fields, Section, has_blank_name};
use crate::trusted::format::context::Context;
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::sense_of;
use crate::trusted::model::{Model, Sense};

pub(in crate::trusted::format) fn read<'a>(text: &'a str, context: &'a mut Context) -> Result<Model, Fault> {
    let mut reader = Reader::new(context);
    for line in text.lines() {
        reader.line += 1;
        reader.take_line(line).map_err(|fault| fault.at(reader.line))?;
    }
    if reader.section != Section::End {
        return Err(Fault::from("the file ends before ENDATA: it may be truncated").at(reader.line));
    }
    // A name that no row uses is most often a misspelling.
    if let Some((column, line)) = reader.only_in_bounds.first_key_value() {
        return Err(undeclared_column(&reader.draft.model.variables[*column].name).at(*line));
    }
    if text.starts_with("*SENSE:Maximize") && reader.draft.model.sense == Sense::Minimize {
        let warnings = &mut reader.draft.context.warnings;
        warnings.note("the objective is minimized: `*SENSE:Maximize` is only a comment, so add OBJSENSE MAX");
    }
    reader.settle_bounds();
    reader.into_model()
}

impl<'a> Reader<'a> {
    fn take_line(&mut self, line: &'a str) -> Result<(), Fault> {
        if line.starts_with('*') {
            return Ok(());
        }
        let line = self.without_comment(line);
        let free = Fields::free(line);
        if free.is_empty() {
            return Ok(());
        }
        if self.section == Section::End {
            if matches!(Section::opened_by(line, &free, Section::End), Ok(Some(_))) {
                refuse!("the section {} comes after ENDATA", Quoted(free[0]));
            }
            self.draft.context.warnings.note("what follows ENDATA is no part of the model");
            return Ok(());
        }
        if let Some(section) = Section::opened_by(line, &free, self.section)? {
            return self.open(section, line.trim_ascii()[free[0].len()..].trim_ascii());
        }
        let fields = self.fields_of(line, free)?;
        match self.section {
            Section::Sense => self.sense(line.trim_ascii()),
            Section::ObjectiveName => {
                self.objective_name = Some(line.trim_ascii());
                Ok(())
            }
            Section::Rows | Section::Cuts => self.declare_row(&fields),
            Section::Columns => self.column_entries(&fields),
            Section::Sides | Section::Ranges => self.side_entries(&fields),
            Section::Bounds => self.bound(&fields, has_blank_name(line)),
            Section::Quadratic(_) => self.quadratic_entry(&fields),
            Section::Sets => self.set_record(&fields),
            Section::Indicators => self.indicator(&fields),
            Section::Name | Section::End => refuse!("expected a section such as ROWS, found {}", Quoted(line.trim())),
        }
    }

    /// Starts `section`, whose keyword was followed by `argument`.
    fn open(&mut self, section: Section, argument: &'a str) -> Result<(), Fault> {
        self.close_quadratic();
        self.close_set();
        (self.section, self.first_vector, self.last_name) = (section, None, None);
        match section {
            Section::Name => self.draft.model.name = argument.to_owned(),
            Section::Sense if !argument.is_empty() => self.sense(argument)?,
            Section::ObjectiveName if !argument.is_empty() => self.objective_name = Some(argument),
            Section::Cuts => self.draft.context.warnings.note("user cuts are read as ordinary constraints"),
            Section::Quadratic(layout) => self.open_quadratic(layout, argument)?,
            _ => {}
        }
        Ok(())
    }

    fn sense(&mut self, word: &str) -> Result<(), Fault> {
        self.draft.model.sense =
            sense_of(word).ok_or_else(|| format!("expected MIN or MAX, found {}", Quoted(word)))?;
        Ok(())
    }
}
