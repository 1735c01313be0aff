//! The way from the reductions into a certificate.

use super::working::WorkingModel;
use crate::trusted::model::Range;
use crate::trusted::number::Rational;
use crate::trusted::proof::{Edit, Script};

impl WorkingModel<'_> {
    /// Has each later reduction go into a script. One that cannot leaves the reduced model with none.
    pub fn record(&mut self) {
        self.script = (self.revision == 0).then(|| (Script::new(self.columns.len(), self.rows.len()), 0));
    }

    /// Whether it has a script, which accounts for each change so far.
    pub fn is_recorded(&self) -> bool {
        self.script.as_ref().is_some_and(|(_, revision)| *revision == self.revision)
    }

    /// Makes a `change`. If that does anything, `edits` says from its result how a checker does the same.
    pub(super) fn by<T, E: IntoIterator<Item = Edit>>(
        &mut self,
        change: impl FnOnce(&mut Self) -> T,
        edits: impl FnOnce(&Self) -> E,
    ) -> T {
        let (is_recorded, before) = (self.is_recorded(), self.revision);
        let (script, result) = (self.script.take(), change(self));
        if let Some((mut script, _)) = script.filter(|_| is_recorded) {
            if self.revision > before {
                edits(self).into_iter().for_each(|edit| script.edit(edit));
            }
            self.script = Some((script, self.revision));
        }
        result
    }

    /// The edit that gives `row` the sides that it has now.
    pub(super) fn sides_edit(&self, row: usize, parallel: Option<usize>) -> Edit {
        let value = |(column, weight): &(usize, Rational)| Some(self.columns[*column].bounds.as_point()? * weight);
        let fixed = self.rows[row].entries.iter().filter_map(value).fold(Rational::ZERO, |sum, term| sum + term);
        Edit::Sides { row, sides: self.rows[row].sides.shifted(&-fixed), parallel }
    }

    /// The edit by which `row` gives these columns the bounds that they have now.
    pub(super) fn bounds_edit(&self, row: usize, columns: &[usize]) -> Edit {
        let ranges: Vec<(usize, Range)> = columns.iter().map(|&x| (x, self.columns[x].bounds.clone())).collect();
        Edit::Bounds { row, ranges }
    }
}
