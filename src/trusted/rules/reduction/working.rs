//! The model while it is being reduced. Anyone may read it; only the rules in this folder can change it.

use std::cell::OnceCell;

use super::activity::Activity;
use super::outcome::{Infeasible, Keeps, Step};
use crate::trusted::model::{Affine, Model, Operand, Range, Sense, Variable};
use crate::trusted::number::Rational;
use crate::trusted::proof::Script;

/// Columns in order, each with a coefficient other than zero.
pub type Entries = Vec<(usize, Rational)>;

pub struct WorkingRow {
    /// A fixed column stays until [`WorkingModel::sweep`].
    pub entries: Entries,
    pub sides: Range,
    /// Whether the constraint has nonlinear terms besides. Nothing is inferred from such a row.
    pub opaque: bool,
    pub alive: bool,
    /// Emptied whenever the entries or the bounds of their columns change.
    activity: OnceCell<Activity>,
}

impl WorkingRow {
    /// Whether it is still a constraint, and its entries are all of it.
    pub fn is_linear(&self) -> bool {
        self.alive && !self.opaque
    }

    pub fn is_equation(&self) -> bool {
        self.is_linear() && self.sides.as_point().is_some()
    }

    pub fn coefficient(&self, column: usize) -> Option<&Rational> {
        self.entries.binary_search_by_key(&column, |entry| entry.0).ok().map(|at| &self.entries[at].1)
    }
}

pub struct WorkingColumn {
    /// Never empty, and whole numbers if it is an integer.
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

impl WorkingColumn {
    fn of(variable: &Variable) -> Self {
        Self {
            bounds: if variable.integer { variable.bounds.integers() } else { variable.bounds.clone() },
            integer: variable.integer,
            cost: Rational::ZERO,
            rows: Vec::new(),
            nonlinear: false,
            eliminated: false,
        }
    }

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
pub(super) struct Definition {
    pub column: usize,
    pub entries: Entries,
    pub constant: Rational,
}

/// Where a rule changed something, so that another may now apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Its entries, its sides, or the bounds of one of its columns.
    Row(usize),
    /// Its bounds, its cost, or the rows that hold it.
    Column(usize),
}

pub struct WorkingModel<'a> {
    pub(super) original: &'a Model,
    /// One for each constraint of the original, and one for each variable.
    pub(super) rows: Vec<WorkingRow>,
    pub(super) columns: Vec<WorkingColumn>,
    /// What eliminations added to the minimized objective.
    pub(super) offset: Rational,
    /// In the order of elimination.
    pub(super) definitions: Vec<Definition>,
    pub(super) keeps: Keeps,
    /// A rule that finds this may stop halfway, so no reduced model is given out after it.
    pub(super) infeasible: Option<Infeasible>,
    pub(super) unread_changes: Vec<Change>,
    pub(super) revision: usize,
    /// If a certificate is written: its statements, and the revision that they lead to.
    pub(super) script: Option<(Script, usize)>,
}

fn linear_part(body: &Affine) -> impl Iterator<Item = (usize, Rational)> {
    body.terms().iter().filter_map(|(operand, weight)| match operand {
        Operand::Variable(index) => Some((*index as usize, weight.clone())),
        Operand::Node(_) => None,
    })
}

impl<'a> WorkingModel<'a> {
    /// A copy of `original`, with the bounds of its integers rounded inward.
    ///
    /// # Panics
    /// If the model has either-or conditions: pass [`Model::lowered`].
    pub fn new(original: &'a Model) -> Step<Self> {
        assert!(original.conditions.is_empty(), "a model with either-or conditions must be lowered first");
        let mut columns: Vec<_> = original.variables.iter().map(WorkingColumn::of).collect();
        for (column, cost) in linear_part(&original.objective) {
            columns[column].cost = if original.sense == Sense::Maximize { -cost } else { cost };
        }
        let nodes = original.graph.nodes().iter().zip(original.nodes_in_use()).filter(|(_, in_use)| *in_use);
        for operand in nodes.flat_map(|(node, _)| node.operands()) {
            if let Operand::Variable(column) = operand {
                columns[column as usize].nonlinear = true;
            }
        }
        let mut rows = Vec::with_capacity(original.constraints.len());
        for (row, constraint) in original.constraints.iter().enumerate() {
            let entries: Entries = linear_part(&constraint.body).collect();
            for (column, _) in &entries {
                columns[*column].rows.push(row);
            }
            rows.push(WorkingRow {
                entries,
                sides: constraint.sides.shifted(&-constraint.body.constant()),
                opaque: !constraint.body.is_linear(),
                alive: true,
                activity: OnceCell::new(),
            });
        }
        if columns.iter().any(|column| column.bounds.is_empty()) || rows.iter().any(|row| row.sides.is_empty()) {
            return Err(Infeasible(()));
        }
        Ok(Self {
            original,
            rows,
            columns,
            offset: Rational::ZERO,
            definitions: Vec::new(),
            keeps: Keeps::EveryPoint,
            infeasible: None,
            unread_changes: Vec::new(),
            revision: 0,
            script: None,
        })
    }

    pub fn rows(&self) -> &[WorkingRow] {
        &self.rows
    }

    pub fn columns(&self) -> &[WorkingColumn] {
        &self.columns
    }

    /// Each living row of an open column, with the column's coefficient in it.
    pub fn entries_of(&self, column: usize) -> impl Iterator<Item = (usize, &Rational)> {
        self.columns[column].rows.iter().filter_map(move |&row| Some((row, self.rows[row].coefficient(column)?)))
    }

    /// The range of the row's entries over the bounds of their columns.
    pub fn activity(&self, row: usize) -> &Activity {
        let WorkingRow { entries, activity, .. } = &self.rows[row];
        activity.get_or_init(|| {
            Activity::of(entries.iter().map(|(column, coefficient)| (coefficient, &self.columns[*column].bounds)))
        })
    }

    /// A number that rises whenever a reduction is made.
    pub fn revision(&self) -> usize {
        self.revision
    }

    /// The changes since the last call, oldest first.
    pub fn take_changes(&mut self) -> impl Iterator<Item = Change> {
        self.unread_changes.drain(..)
    }

    /// Moves the row's fixed columns into its sides. It is the same constraint.
    pub fn sweep(&mut self, row: usize) {
        let Some(WorkingRow { entries, sides, activity, .. }) = self.rows.get_mut(row) else { return };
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

/// What the rules are made of. These changes test nothing: the caller has proved them.
impl WorkingModel<'_> {
    /// The row, if there is one and something may be inferred from it.
    pub(super) fn linear_row(&self, row: usize) -> Option<&WorkingRow> {
        self.rows.get(row).filter(|row| row.is_linear())
    }

    pub(super) fn movable_column(&self, column: usize) -> Option<&WorkingColumn> {
        self.columns.get(column).filter(|column| column.is_movable())
    }

    pub(super) fn refute(&mut self) -> Infeasible {
        *self.infeasible.insert(Infeasible(()))
    }

    /// Makes a change that may drop feasible points, though for each it keeps one that is no worse.
    pub(super) fn keeping_some_optimum(&mut self, change: impl FnOnce(&mut Self) -> Step) -> Step {
        let before = self.revision;
        change(self)?;
        if self.revision > before {
            self.keeps = Keeps::SomeOptimum;
        }
        Ok(())
    }

    pub(super) fn note(&mut self, change: Change) {
        self.unread_changes.push(change);
        self.revision += 1;
    }

    /// To be called after a change to the row's entries, or to the bounds of one of their columns.
    pub(super) fn touch_row(&mut self, row: usize) {
        self.rows[row].activity.take();
        self.note(Change::Row(row));
    }

    /// To be called after a change to the column's bounds or type.
    pub(super) fn touch_column(&mut self, column: usize) {
        for at in 0..self.columns[column].rows.len() {
            self.touch_row(self.columns[column].rows[at]);
        }
        self.note(Change::Column(column));
    }

    /// Intersects the bounds of `column` with `range`.
    pub(super) fn restrict(&mut self, column: usize, range: &Range) -> Step {
        let WorkingColumn { bounds, integer, .. } = &mut self.columns[column];
        let narrowed = if *integer { bounds.intersect(range).integers() } else { bounds.intersect(range) };
        if narrowed.is_empty() {
            return Err(self.refute());
        }
        if narrowed != *bounds {
            *bounds = narrowed;
            self.touch_column(column);
        }
        Ok(())
    }

    pub(super) fn set_sides(&mut self, row: usize, sides: Range) -> Step {
        if sides.is_empty() {
            return Err(self.refute());
        }
        if sides != self.rows[row].sides {
            self.rows[row].sides = sides;
            self.note(Change::Row(row));
        }
        Ok(())
    }

    pub(super) fn drop_row(&mut self, row: usize) {
        for (column, _) in std::mem::take(&mut self.rows[row].entries) {
            self.unlink(row, column);
        }
        self.rows[row].alive = false;
        self.revision += 1;
    }

    /// Records that `row` no longer holds `column`.
    pub(super) fn unlink(&mut self, row: usize, column: usize) {
        let rows = &mut self.columns[column].rows;
        if let Some(at) = rows.iter().position(|held| *held == row) {
            rows.swap_remove(at);
        }
        self.note(Change::Column(column));
    }
}
