//! The state of the MPS reader.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::record::{Layout, Section};
use crate::trusted::format::context::Context;
use crate::trusted::format::draft::Draft;
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::{End, Relation};
use crate::trusted::model::{Operand, SosKind};
use crate::trusted::number::Rational;

pub(super) struct Row<'a> {
    pub name: &'a str,
    /// `None` for an N row.
    pub relation: Option<Relation>,
    pub terms: Vec<(Operand, Rational)>,
    pub side: Option<End>,
    pub range: Option<End>,
    /// The variable that switches the row on, and the value that does so.
    pub indicator: Option<(usize, bool)>,
}

/// The matrix that a section is listing.
pub(super) struct Quadratic {
    pub row: usize,
    pub layout: Layout,
    pub entries: BTreeMap<(usize, usize), Rational>,
}

/// The set whose members are being listed.
pub(super) struct Set {
    pub name: String,
    pub kind: SosKind,
    pub members: Vec<(usize, Rational)>,
}

pub(super) struct Reader<'a> {
    pub draft: Draft<'a>,
    /// The number of the current line.
    pub line: usize,
    pub section: Section,
    pub rows: Vec<Row<'a>>,
    pub row_index: FxHashMap<&'a str, u32>,
    /// What OBJNAME said.
    pub objective_name: Option<&'a str>,
    /// The column whose entries are being listed.
    pub column: Option<(&'a str, usize)>,
    pub in_integer_block: bool,
    /// The columns that only BOUNDS has named so far, each with the line that did.
    pub only_in_bounds: BTreeMap<usize, usize>,
    /// The name of the one vector that counts in this RHS, RANGES or BOUNDS section.
    pub first_vector: Option<&'a str>,
    /// The last column or vector that a record of this section began with. A blank name field repeats it.
    pub last_name: Option<&'a str>,
    /// Whether a name with a space has shown that the file has fixed columns.
    pub has_spaced_names: bool,
    pub quadratic: Option<Quadratic>,
    pub set: Option<Set>,
}

impl<'a> Reader<'a> {
    pub fn new(context: &'a mut Context) -> Self {
        Self {
            draft: Draft::new(context),
            line: 0,
            section: Section::Name,
            rows: Vec::new(),
            row_index: FxHashMap::default(),
            objective_name: None,
            column: None,
            in_integer_block: false,
            only_in_bounds: BTreeMap::new(),
            first_vector: None,
            last_name: None,
            has_spaced_names: false,
            quadratic: None,
            set: None,
        }
    }

    pub fn row(&self, name: &str) -> Result<usize, Fault> {
        match self.row_index.get(name) {
            Some(index) => Ok(*index as usize),
            None => refuse!("the row {} is not declared in ROWS", Quoted(name)),
        }
    }

    pub fn is_column(&self, name: &str) -> bool {
        self.draft.find(name).is_some()
    }

    /// A column that COLUMNS or BOUNDS has named, and that the model now uses.
    pub fn known_column(&mut self, name: &str) -> Result<usize, Fault> {
        let column = self.draft.find(name).ok_or_else(|| undeclared_column(name))?;
        self.only_in_bounds.remove(&column);
        Ok(column)
    }

    /// Whether a record of the vector `name` counts. A section may list alternatives, and the first is the model's.
    /// A record with no name belongs to the vector before it.
    pub fn is_first_vector(&mut self, name: Option<&'a str>) -> bool {
        self.last_name = name.or(self.last_name);
        let Some(other) = self.last_name.filter(|name| self.first_vector.get_or_insert(name) != name) else {
            return true;
        };
        self.warn(other, "only the first vector of RHS, RANGES or BOUNDS counts; records are ignored");
        false
    }

    pub fn warn(&mut self, name: &str, rule: &'static str) {
        self.draft.context.warnings.about(name, rule);
    }
}

pub(super) fn undeclared_column(name: &str) -> Fault {
    format!("the column {} is not declared in COLUMNS", Quoted(name)).into()
}
