//! Eliminates a column by an equation. Every feasible point is kept.

use super::implied::ImpliedBounds;
use super::outcome::Step;
use super::working::{Change, Definition, WorkingModel};
use crate::trusted::model::Range;
use crate::trusted::proof::Edit;

impl WorkingModel<'_> {
    /// Solves the equation `row` for `column`, and substitutes that everywhere. The row then says that the column is
    /// within its bounds, but for those to `omit`, which its rows must imply. An integer column must come out whole.
    pub fn eliminate(&mut self, row: usize, column: usize, omit: ImpliedBounds) -> Step {
        self.sweep(row);
        let (Some(equation), Some(held)) = (self.linear_row(row), self.movable_column(column)) else { return Ok(()) };
        let (Some(pivot), Some(side)) = (equation.coefficient(column), equation.sides.as_point()) else {
            return Ok(());
        };
        if (held.integer && !self.is_whole_when_tight(row, column)) || !self.may_omit(column, omit) {
            return Ok(());
        }
        let others = equation.entries.iter().filter(|(other, _)| *other != column);
        let entries = others.map(|(other, coefficient)| (*other, -(coefficient / pivot))).collect();
        let definition = Definition { column, entries, constant: side / pivot };
        let bounds = Range {
            lower: held.bounds.lower.clone().filter(|_| !omit.lower),
            upper: held.bounds.upper.clone().filter(|_| !omit.upper),
        };
        // The other terms add up to `side − pivot·column`.
        let sides = bounds.scaled(&-pivot).shifted(side);

        let eliminate = |model: &mut Self| {
            model.rows[row].entries.retain(|(other, _)| *other != column);
            model.unlink(row, column);
            model.touch_row(row);
            model.set_sides(row, sides).map(|()| model.substitute(definition))
        };
        self.by(eliminate, |model| [Edit::Eliminate { column, row }, model.sides_edit(row, None)])
    }

    fn may_omit(&self, column: usize, omit: ImpliedBounds) -> bool {
        omit == ImpliedBounds::NEITHER || {
            let implied = self.implied_bounds(column);
            (implied.lower || !omit.lower) && (implied.upper || !omit.upper)
        }
    }

    /// Replaces a movable column by its definition, in open columns, in each row and in the objective. The caller sees
    /// to its bounds and its integrality.
    pub(super) fn substitute(&mut self, definition: Definition) {
        for row in std::mem::take(&mut self.columns[definition.column].rows) {
            self.sweep(row);
            self.substitute_in_row(row, &definition);
        }
        let cost = std::mem::take(&mut self.columns[definition.column].cost);
        for (other, weight) in &definition.entries {
            self.columns[*other].cost += weight * &cost;
            self.note(Change::Column(*other));
        }
        self.offset += cost * &definition.constant;
        self.columns[definition.column].eliminated = true;
        self.definitions.push(definition);
        self.revision += 1;
    }

    fn substitute_in_row(&mut self, row: usize, definition: &Definition) {
        let Some(factor) = self.rows[row].coefficient(definition.column).cloned() else { return };
        let mut entries = std::mem::take(&mut self.rows[row].entries);
        entries.retain(|(column, _)| *column != definition.column);
        for (other, weight) in &definition.entries {
            match entries.binary_search_by_key(other, |(column, _)| *column) {
                Ok(at) => {
                    entries[at].1 += weight * &factor;
                    if entries[at].1.is_zero() {
                        entries.remove(at);
                        self.unlink(row, *other);
                    }
                }
                Err(at) => {
                    entries.insert(at, (*other, weight * &factor));
                    self.columns[*other].rows.push(row);
                }
            }
        }
        self.rows[row].entries = entries;
        self.rows[row].sides = self.rows[row].sides.shifted(&-(factor * &definition.constant));
        self.touch_row(row);
    }
}
