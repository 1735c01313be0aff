//! MPS, fixed and free.

mod bounds;
mod extensions;
mod record;
mod rows;

use rustc_hash::FxHashMap;

use self::extensions::{Quadratic, Set};
use self::record::{Fields, Section};
use self::rows::Row;
use super::draft::Draft;
use super::error::{Fault, Quoted, Warnings, refuse};
use crate::trusted::model::{Model, Sense};

struct Reader<'a> {
    draft: Draft<'a>,
    section: Section,
    rows: Vec<Row<'a>>,
    row_index: FxHashMap<&'a str, u32>,
    /// What OBJNAME said.
    objective_name: Option<&'a str>,
    /// The column whose entries are being listed.
    column: Option<(&'a str, usize)>,
    in_integer_block: bool,
    /// The name of the one vector that this RHS, RANGES or BOUNDS section lists.
    vector: Option<&'a str>,
    /// Whether a name with a space has shown that the file has fixed columns.
    has_spaced_names: bool,
    quadratic: Option<Quadratic>,
    set: Option<Set>,
}

pub(super) fn read<'a>(text: &'a str, warnings: &'a mut Warnings) -> Result<Model, Fault> {
    let mut reader = Reader {
        draft: Draft::new(warnings),
        section: Section::Name,
        rows: Vec::new(),
        row_index: FxHashMap::default(),
        objective_name: None,
        column: None,
        in_integer_block: false,
        vector: None,
        has_spaced_names: false,
        quadratic: None,
        set: None,
    };
    let mut count = 0;
    for line in text.lines() {
        count += 1;
        reader.line(line).map_err(|fault| fault.at(count))?;
    }
    if reader.section != Section::End {
        return Err(Fault::from("the file ends before ENDATA: it may be truncated").at(count));
    }
    if text.starts_with("*SENSE:Maximize") && reader.draft.model.sense == Sense::Minimize {
        reader
            .draft
            .warnings
            .note("the objective is minimized: `*SENSE:Maximize` is only a comment, so add OBJSENSE MAX");
    }
    reader.settle_bounds();
    reader.into_model()
}

impl<'a> Reader<'a> {
    fn line(&mut self, line: &'a str) -> Result<(), Fault> {
        if line.starts_with('*') {
            return Ok(());
        }
        let free = Fields::free(line);
        if free.is_empty() {
            return Ok(());
        }
        if self.section == Section::End {
            if matches!(Section::opened_by(line, &free, Section::End), Ok(Some(_))) {
                refuse!("the section {} comes after ENDATA", Quoted(free[0]));
            }
            self.draft.warnings.note("what follows ENDATA is no part of the model");
            return Ok(());
        }
        if let Some(section) = Section::opened_by(line, &free, self.section)? {
            return self.open(section, line.trim_ascii()[free[0].len()..].trim_ascii());
        }
        let fields = self.choose_fields(line, free)?;
        match self.section {
            Section::Sense => self.sense(line.trim_ascii()),
            Section::ObjectiveName => {
                self.objective_name = Some(line.trim_ascii());
                Ok(())
            }
            Section::Rows => self.declare_row(&fields),
            Section::Columns => self.column_entries(&fields),
            Section::Sides | Section::Ranges => self.side_entries(&fields),
            Section::Bounds => self.bound(&fields),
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
        (self.section, self.vector) = (section, None);
        match section {
            Section::Name => self.draft.model.name = argument.to_owned(),
            Section::Sense if !argument.is_empty() => self.sense(argument)?,
            Section::ObjectiveName if !argument.is_empty() => self.objective_name = Some(argument),
            Section::Quadratic(layout) => self.open_quadratic(layout, argument)?,
            _ => {}
        }
        Ok(())
    }

    fn sense(&mut self, word: &str) -> Result<(), Fault> {
        let sense: Option<Sense> = super::lp::sense_of(&word.to_ascii_lowercase());
        self.draft.model.sense = sense.ok_or_else(|| format!("expected MIN or MAX, found {}", Quoted(word)))?;
        Ok(())
    }

    /// The fields by fixed columns if a name there has a space and the record makes sense so; else `free`.
    fn choose_fields(&mut self, line: &'a str, free: Fields<'a>) -> Result<Fields<'a>, Fault> {
        let Some(fixed) = Fields::fixed(line).filter(|fixed| fixed.len() != free.len() && self.makes_sense(fixed))
        else {
            return Ok(free);
        };
        if !self.has_spaced_names && self.makes_sense(&free) {
            refuse!("this record has one meaning in fixed MPS and another in free MPS");
        }
        self.draft.warnings.note("a name has a space in it, so fields are found by the columns of fixed MPS");
        self.has_spaced_names = true;
        Ok(fixed)
    }

    /// Whether `fields` have the shape of a record of this section, and name only what is declared.
    fn makes_sense(&self, fields: &[&str]) -> bool {
        let is_column = |name: &str| self.draft.find(name).is_some();
        let is_number = |text: &str| super::literal::End::parse(text).is_ok();
        let are_entries = |pairs: &[&str]| {
            matches!(pairs.len(), 2 | 4)
                && pairs.chunks(2).all(|p| self.row_index.contains_key(p[0]) && is_number(p[1]))
        };
        match (self.section, fields) {
            (Section::Rows, [_, _]) => true,
            (Section::Columns, [_, rest @ ..]) => are_entries(rest),
            (Section::Sides | Section::Ranges, _) => are_entries(&fields[fields.len() % 2..]),
            (Section::Bounds, [_, _, column, value] | [_, column, value]) if is_number(value) && is_column(column) => {
                true
            }
            (Section::Bounds, [kind, _, column] | [kind, column]) => !bounds::needs_value(kind) && is_column(column),
            (Section::Quadratic(_), [a, b, value]) => is_column(a) && is_column(b) && is_number(value),
            _ => false,
        }
    }

    fn row(&self, name: &str) -> Result<usize, Fault> {
        match self.row_index.get(name) {
            Some(index) => Ok(*index as usize),
            None => refuse!("the row {} is not declared in ROWS", Quoted(name)),
        }
    }

    fn known_column(&self, name: &str) -> Result<usize, Fault> {
        self.draft.find(name).ok_or_else(|| format!("the column {} is not declared in COLUMNS", Quoted(name)).into())
    }

    /// Whether a record of the vector `name` counts. A section may list alternatives, and the first is the model's.
    fn is_first_vector(&mut self, name: Option<&'a str>) -> bool {
        let Some(other) = name.filter(|name| self.vector.get_or_insert(name) != name) else { return true };
        self.draft.warnings.about(other, "only the first vector of RHS, RANGES or BOUNDS counts; records are ignored");
        false
    }
}
