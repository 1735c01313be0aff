//! The lines of an MPS file: section keywords, and the fields of a record.

use std::ops::{Deref, Range};

use crate::trusted::format::error::{Fault, Quoted, refuse};

/// How a section lists a symmetric matrix `Q`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// One triangle, for `½xᵀQx`.
    Triangle,
    /// Both triangles, for `½xᵀQx`.
    HalvedSquare,
    /// Both triangles, for `xᵀQx`.
    Square,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    /// Rows that their author says the others imply.
    Cuts,
    Columns,
    Sides,
    Ranges,
    Bounds,
    Quadratic(Layout),
    Sets,
    Indicators,
    End,
}

impl Section {
    /// The section that `line` opens, unless it is a record of the `current` one.
    pub fn opened_by(line: &str, fields: &[&str], current: Self) -> Result<Option<Self>, Fault> {
        let (indented, alone) = (line.as_bytes()[0].is_ascii_whitespace(), fields.len() == 1);
        if indented && !alone && current != Self::Name {
            return Ok(None);
        }
        // A column may be called RHS or NAME, so the count of fields must fit too.
        let named = fields.len() <= 2;
        Ok(Some(match fields[0].to_ascii_uppercase().as_str() {
            "NAME" if matches!(current, Self::Name | Self::Sense) => Self::Name,
            "OBJSENSE" | "OBJSENS" if named => Self::Sense,
            "OBJNAME" if named => Self::ObjectiveName,
            "ROWS" | "DELAYEDROWS" if alone => Self::Rows,
            // Gurobi may add a level of laziness.
            "LAZYCONS" if alone || (named && matches!(current, Self::Rows | Self::Cuts)) => Self::Rows,
            "USERCUTS" | "MODELCUTS" if alone => Self::Cuts,
            "COLUMNS" if alone => Self::Columns,
            "RHS" if alone => Self::Sides,
            "RANGES" if alone => Self::Ranges,
            "BOUNDS" if alone => Self::Bounds,
            "QUADOBJ" | "QSECTION" if named => Self::Quadratic(Layout::Triangle),
            "QMATRIX" if alone => Self::Quadratic(Layout::HalvedSquare),
            "QCMATRIX" if fields.len() == 2 => Self::Quadratic(Layout::Square),
            "SOS" | "SETS" if alone => Self::Sets,
            "INDICATORS" if alone => Self::Indicators,
            "ENDATA" if alone => Self::End,
            "CSECTION" if !indented => refuse!("cones (CSECTION) are not supported"),
            _ if alone && !indented && !matches!(current, Self::Sense | Self::ObjectiveName) => {
                refuse!("the section {} is not supported", Quoted(fields[0]))
            }
            _ => return Ok(None),
        }))
    }
}

/// One more than any record has, so that a record with too many is seen to be wrong.
const CAPACITY: usize = 7;
/// The six fields of fixed MPS, counted from column 0.
const FIXED: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

/// The nonempty fields of a record.
#[derive(Default)]
pub(super) struct Fields<'a> {
    items: [&'a str; CAPACITY],
    count: usize,
}

impl<'a> Fields<'a> {
    /// The fields between blanks.
    pub fn free(line: &'a str) -> Self {
        let mut fields = Self::default();
        line.split_ascii_whitespace().take(CAPACITY).for_each(|field| fields.push(field));
        fields
    }

    /// `first`, and then these fields.
    pub fn after(&self, first: &'a str) -> Self {
        let mut fields = Self::default();
        std::iter::once(&first).chain(self.iter()).take(CAPACITY).for_each(|field| fields.push(field));
        fields
    }

    /// The fields by column, if all else on the line is blank.
    pub fn fixed(line: &'a str) -> Option<Self> {
        let line = line.trim_ascii_end();
        let is_blank = |at: &usize| line.as_bytes().get(*at).is_none_or(|byte| *byte == b' ');
        if line.len() > FIXED[5].end || ![0, 3, 12, 13, 22, 23, 36, 37, 38, 47, 48].iter().all(is_blank) {
            return None;
        }
        let mut fields = Self::default();
        for columns in FIXED.iter().take_while(|columns| columns.start < line.len()) {
            match line.get(columns.start..columns.end.min(line.len()))?.trim_ascii() {
                "" => {}
                field => fields.push(field),
            }
        }
        Some(fields)
    }

    fn push(&mut self, field: &'a str) {
        self.items[self.count] = field;
        self.count += 1;
    }
}

impl<'a> Deref for Fields<'a> {
    type Target = [&'a str];
    fn deref(&self) -> &Self::Target {
        &self.items[..self.count]
    }
}

/// Whether the columns that fixed MPS has for a record's first name are blank.
pub(super) fn has_blank_name(line: &str) -> bool {
    line.as_bytes().get(FIXED[1].clone()).is_some_and(|name| name.iter().all(|byte| *byte == b' '))
}

/// Whether a bound of this type must state a value.
pub(super) fn needs_value(kind: &str) -> bool {
    ["UP", "LO", "FX", "LI", "UI"].iter().any(|known| known.eq_ignore_ascii_case(kind))
}

/// The fault of a record that does not have the `shape` of its section.
pub(super) fn misshapen(fields: &[&str], shape: &str) -> Fault {
    format!("expected {shape}, found {}", Quoted(&fields.join(" "))).into()
}
