//! What the passes share: the working model, and the rows and columns that wait for another look.

use crate::trusted::model::Model;
use crate::trusted::rules::reduction::{Change, Step, WorkingModel};

/// Indices that wait to be looked at, each at most once.
pub struct Queue {
    waiting: Vec<usize>,
    listed: Vec<bool>,
}

impl Queue {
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

/// One queue for each cheap pass.
pub struct Agenda {
    pub rows: Queue,
    /// Rows again, for substitution.
    pub equations: Queue,
    pub columns: Queue,
}

pub struct Presolver<'a> {
    pub model: WorkingModel<'a>,
    agenda: Agenda,
    /// Whether the original model is linear.
    pub is_linear: bool,
    /// Whether rows may tighten the bounds of continuous columns.
    pub bounds_continuous: bool,
    pub probing_pays: bool,
}

impl<'a> Presolver<'a> {
    pub fn new(original: &'a Model) -> Step<Self> {
        let model = WorkingModel::new(original)?;
        let (rows, columns) = (model.rows().len(), model.columns().len());
        let agenda = Agenda { rows: Queue::full(rows), equations: Queue::full(rows), columns: Queue::full(columns) };
        Ok(Self { model, agenda, is_linear: original.is_linear(), bounds_continuous: false, probing_pays: true })
    }

    /// The agenda, with all that the rules have changed so far.
    pub fn agenda(&mut self) -> &mut Agenda {
        for change in self.model.take_changes() {
            match change {
                Change::Row(row) => {
                    self.agenda.rows.push(row);
                    self.agenda.equations.push(row);
                }
                Change::Column(column) => self.agenda.columns.push(column),
            }
        }
        &mut self.agenda
    }

    pub fn open_columns(&self) -> usize {
        self.model.columns().iter().filter(|column| column.is_open()).count()
    }

    /// How many rows and columns are left.
    pub fn size(&self) -> usize {
        self.model.rows().iter().filter(|row| row.alive).count() + self.open_columns()
    }
}
