//! The model while it is being reduced.

use std::cell::OnceCell;

use super::activity::Activity;
use super::{Infeasible, Step};
use crate::trusted::model::{Affine, Model, Operand, Range, Sense};
use crate::trusted::number::Rational;

pub type Entries = Vec<(usize, Rational)>;

pub struct WorkRow {
    /// In the order of the columns. A fixed column stays until [`Work::sweep`].
    pub entries: Entries,
    pub sides: Range,
    /// Whether the constraint has nonlinear terms besides. Nothing is inferred from such a row.
    pub opaque: bool,
    pub alive: bool,
    pub activity: OnceCell<Activity>,
}

impl WorkRow {
    pub fn is_linear(&self) -> bool {
        self.alive && !self.opaque
    }

    pub fn coefficient(&self, column: usize) -> Option<&Rational> {
        self.entries.binary_search_by_key(&column, |entry| entry.0).ok().map(|at| &self.entries[at].1)
    }
}

pub struct WorkColumn {
    pub bounds: Range,
    pub integer: bool,
    /// In the sense of minimizing.
    pub cost: Rational,
    /// The living rows that hold it, unless it is fixed.
    pub rows: Vec<usize>,
    /// Whether a nonlinear term reads it.
    pub nonlinear: bool,
    pub eliminated: bool,
}

impl WorkColumn {
    /// Whether it is still a variable.
    pub fn is_open(&self) -> bool {
        !self.eliminated && self.bounds.as_point().is_none()
    }

    /// Whether it is open, and its cost and rows are all that it takes part in.
    pub fn is_movable(&self) -> bool {
        self.is_open() && !self.nonlinear
    }

    pub fn is_binary(&self) -> bool {
        self.integer
            && self.bounds.lower.as_ref().is_some_and(Rational::is_zero)
            && self.bounds.upper.as_ref().is_some_and(Rational::is_one)
    }
}

/// `x[column] = constant + entries·x`.
#[derive(Clone, Debug)]
pub struct Definition {
    pub column: usize,
    pub entries: Entries,
    pub constant: Rational,
}

/// Indices that wait to be looked at, each at most once.
pub struct Agenda {
    waiting: Vec<usize>,
    listed: Vec<bool>,
}

impl Agenda {
    fn full(length: usize) -> Self {
        Self { waiting: (0..length).collect(), listed: vec![true; length] }
    }

    pub fn push(&mut self, index: usize) {
        if !std::mem::replace(&mut self.listed[index], true) {
            self.waiting.push(index);
        }
    }

    pub fn take(&mut self) -> Vec<usize> {
        self.waiting.iter().for_each(|index| self.listed[*index] = false);
        std::mem::take(&mut self.waiting)
    }
}

pub struct Work<'a> {
    pub model: &'a Model,
    /// One for each constraint of the model.
    pub rows: Vec<WorkRow>,
    pub columns: Vec<WorkColumn>,
    /// What eliminations added to the minimized objective.
    pub offset: Rational,
    /// In the order of elimination.
    pub definitions: Vec<Definition>,
    pub changed_rows: Agenda,
    pub changed_equations: Agenda,
    pub changed_columns: Agenda,
    pub changes: usize,
    /// Whether rows may tighten the bounds of continuous columns.
    pub bounds_continuous: bool,
    pub probing_pays: bool,
}

fn linear_part(body: &Affine) -> impl Iterator<Item = (usize, Rational)> {
    body.terms().iter().filter_map(|(operand, weight)| match operand {
        Operand::Variable(index) => Some((*index as usize, weight.clone())),
        Operand::Node(_) => None,
    })
}

impl<'a> Work<'a> {
    pub fn new(model: &'a Model) -> Result<Self, Infeasible> {
        let column = |variable: &crate::trusted::model::Variable| WorkColumn {
            bounds: if variable.integer { variable.bounds.integers() } else { variable.bounds.clone() },
            integer: variable.integer,
            cost: Rational::ZERO,
            rows: Vec::new(),
            nonlinear: false,
            eliminated: false,
        };
        let mut columns: Vec<_> = model.variables.iter().map(column).collect();
        for (index, cost) in linear_part(&model.objective) {
            columns[index].cost = if model.sense == Sense::Maximize { -cost } else { cost };
        }
        let nodes = model.graph.nodes().iter().zip(model.nodes_in_use()).filter(|node| node.1);
        for operand in nodes.flat_map(|node| node.0.operands()) {
            if let Operand::Variable(index) = operand {
                columns[index as usize].nonlinear = true;
            }
        }
        let mut rows = Vec::with_capacity(model.constraints.len());
        for constraint in &model.constraints {
            let entries: Entries = linear_part(&constraint.body).collect();
            entries.iter().for_each(|entry| columns[entry.0].rows.push(rows.len()));
            let (sides, opaque) =
                (constraint.sides.shifted(&-constraint.body.constant()), !constraint.body.is_linear());
            rows.push(WorkRow { entries, sides, opaque, alive: true, activity: OnceCell::new() });
        }
        if columns.iter().any(|column| column.bounds.is_empty()) || rows.iter().any(|row| row.sides.is_empty()) {
            return Err(Infeasible);
        }
        Ok(Self {
            model,
            offset: Rational::ZERO,
            definitions: Vec::new(),
            changed_rows: Agenda::full(rows.len()),
            changed_equations: Agenda::full(rows.len()),
            changed_columns: Agenda::full(columns.len()),
            changes: 0,
            bounds_continuous: false,
            probing_pays: true,
            rows,
            columns,
        })
    }

    /// How many rows and columns are left.
    pub fn size(&self) -> usize {
        self.rows.iter().filter(|row| row.alive).count() + self.columns.iter().filter(|column| column.is_open()).count()
    }

    /// Each living row of an open column, with the column's coefficient in it.
    pub fn entries_of(&self, column: usize) -> impl Iterator<Item = (usize, &Rational)> {
        self.columns[column].rows.iter().filter_map(move |&row| Some((row, self.rows[row].coefficient(column)?)))
    }

    /// Notes a change to the row, or to the bounds of its columns.
    pub fn touch(&mut self, row: usize) {
        self.rows[row].activity.take();
        self.changed_rows.push(row);
        self.changed_equations.push(row);
        self.changes += 1;
    }

    pub fn touch_rows_of(&mut self, column: usize) {
        (0..self.columns[column].rows.len()).for_each(|at| self.touch(self.columns[column].rows[at]));
        self.changed_columns.push(column);
        self.changes += 1;
    }

    /// Intersects the bounds of `column` with `range`.
    pub fn restrict(&mut self, column: usize, range: &Range) -> Step {
        let WorkColumn { bounds, integer, .. } = &mut self.columns[column];
        let narrowed = if *integer { bounds.intersect(range).integers() } else { bounds.intersect(range) };
        if narrowed.is_empty() {
            return Err(Infeasible);
        }
        if narrowed != *bounds {
            *bounds = narrowed;
            self.touch_rows_of(column);
        }
        Ok(())
    }

    pub fn set_sides(&mut self, row: usize, sides: Range) -> Step {
        if sides.is_empty() {
            return Err(Infeasible);
        }
        if sides != self.rows[row].sides {
            self.rows[row].sides = sides;
            self.touch(row);
        }
        Ok(())
    }

    pub fn drop_row(&mut self, row: usize) {
        for (column, _) in std::mem::take(&mut self.rows[row].entries) {
            self.unlink(row, column);
        }
        self.rows[row].alive = false;
        self.changes += 1;
    }

    /// Notes that `row` no longer holds `column`.
    pub fn unlink(&mut self, row: usize, column: usize) {
        let rows = &mut self.columns[column].rows;
        if let Some(at) = rows.iter().position(|held| *held == row) {
            rows.swap_remove(at);
        }
        self.changed_columns.push(column);
    }

    /// Moves the row's fixed columns into its sides.
    pub fn sweep(&mut self, row: usize) {
        let WorkRow { entries, sides, activity, .. } = &mut self.rows[row];
        entries.retain(|(column, coefficient)| {
            let Some(value) = self.columns[*column].bounds.as_point() else { return true };
            if !value.is_zero() {
                *sides = sides.shifted(&-(coefficient * value));
            }
            activity.take();
            false
        });
    }
}
