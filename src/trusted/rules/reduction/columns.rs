//! The rules that read one column: dual fixing, and integrality that is implied.

use super::implied::{keeps_lower_end, keeps_upper_end};
use super::outcome::Step;
use super::working::{WorkingColumn, WorkingModel};
use crate::trusted::model::Range;
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::proof::Edit;

/// Which way a column is moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Down,
    Up,
}

impl Direction {
    /// The end of `range` that a move this way runs into.
    pub fn end_ahead(self, range: &Range) -> Option<&Rational> {
        if self == Self::Up { range.upper.as_ref() } else { range.lower.as_ref() }
    }

    fn end_behind(self, range: &Range) -> Option<&Rational> {
        if self == Self::Up { range.lower.as_ref() } else { range.upper.as_ref() }
    }

    /// Whether a move this way meets `first` strictly before `second`.
    fn meets_before(self, first: &Rational, second: &Rational) -> bool {
        if self == Self::Up { first < second } else { first > second }
    }
}

/// A side of a row that a move can break.
#[derive(Clone, Copy)]
struct Lock {
    row: usize,
    upper: bool,
}

impl WorkingModel<'_> {
    /// The column, if it is movable and a move in `direction` does not raise the objective.
    fn gladly_moved(&self, column: usize, direction: Direction) -> Option<&WorkingColumn> {
        let held = self.movable_column(column)?;
        (held.cost.is_zero() || held.cost.is_negative() == (direction == Direction::Up)).then_some(held)
    }

    fn locks(&self, column: usize, direction: Direction) -> impl Iterator<Item = Lock> {
        self.entries_of(column).filter_map(move |(row, coefficient)| {
            let upper = coefficient.is_negative() != (direction == Direction::Up);
            let sides = &self.rows[row].sides;
            let side = if upper { &sides.upper } else { &sides.lower };
            side.is_some().then_some(Lock { row, upper })
        })
    }

    /// A value as far as which the column can be moved in `direction` from any feasible point, without breaking a
    /// row, a bound or its integrality, and without raising the objective.
    pub fn safe_limit(&self, column: usize, direction: Direction) -> Option<Rational> {
        let held = self.gladly_moved(column, direction)?;
        let mut limit = direction.end_ahead(&held.bounds).cloned();
        for Lock { row, upper } in self.locks(column, direction) {
            let value = self.safe_value(row, column, upper)?;
            let value = match direction {
                Direction::Down if held.integer => value.ceil().into(),
                Direction::Up if held.integer => value.floor().into(),
                _ => value,
            };
            if direction.end_behind(&held.bounds).is_some_and(|start| !direction.meets_before(start, &value)) {
                return None;
            }
            if limit.as_ref().is_none_or(|limit| direction.meets_before(&value, limit)) {
                limit = Some(value);
            }
        }
        limit
    }

    /// Drops the values short of the column's [safe limit](Self::safe_limit). Some optimum is kept, since a point with
    /// such a value can be moved to the limit.
    pub fn push_to_safe_limit(&mut self, column: usize, direction: Direction) -> Step {
        let Some(limit) = self.safe_limit(column, direction) else { return Ok(()) };
        let rest = match direction {
            Direction::Down => Range { lower: None, upper: Some(limit.clone()) },
            Direction::Up => Range { lower: Some(limit.clone()), upper: None },
        };
        let edit = Edit::Push { column, up: direction == Direction::Up, limit };
        self.keeping_some_optimum(|model| model.by(|model| model.restrict(column, &rest), |_| [edit]))
    }

    /// If one row is all that stops a continuous column from moving in `direction`, and stops it no later than its
    /// bound does, makes that row an equation. Some optimum is kept, since each point can move until the row is tight.
    pub fn push_until_tight(&mut self, column: usize, direction: Direction) -> Step {
        let Some(held) = self.gladly_moved(column, direction).filter(|held| !held.integer) else { return Ok(()) };
        let Some(Lock { row, upper }) = self.only_lock(column, direction) else { return Ok(()) };
        let Some(stopper) = self.linear_row(row) else { return Ok(()) };
        let implied = self.implied_range(row, column);
        let stops_in_time = match direction {
            Direction::Down => keeps_lower_end(&implied, &held.bounds),
            Direction::Up => keeps_upper_end(&implied, &held.bounds),
        };
        if !stops_in_time {
            return Ok(());
        }
        let side = if upper { stopper.sides.upper.clone() } else { stopper.sides.lower.clone() };
        let (sides, up) = (Range { lower: side.clone(), upper: side }, direction == Direction::Up);
        self.keeping_some_optimum(|model| {
            model.by(|model| model.set_sides(row, sides), |_| [Edit::Press { column, up, row }])
        })
    }

    fn only_lock(&self, column: usize, direction: Direction) -> Option<Lock> {
        let mut locks = self.locks(column, direction);
        locks.next().filter(|_| locks.next().is_none())
    }

    /// Makes a column an integer if one of its equations makes it a whole combination of integers. Every feasible
    /// point is kept.
    pub fn mark_forced_integer(&mut self, column: usize) -> Step {
        let Some(held) = self.movable_column(column).filter(|held| !held.integer) else { return Ok(()) };
        let forces = |&row: &usize| self.rows[row].is_equation() && self.is_whole_when_tight(row, column);
        let Some(row) = held.rows.iter().copied().find(forces) else { return Ok(()) };
        self.by(|model| model.mark_integer(column), |_| [Edit::Integer { column, row }])
    }

    /// With the other columns fixed, a column ranges over an interval. Makes it an integer if the ends of that
    /// interval always are. Some optimum is kept, since it can be rounded the way that does not raise the objective.
    pub fn mark_roundable_integer(&mut self, column: usize) -> Step {
        let Some(held) = self.movable_column(column).filter(|held| !held.integer) else { return Ok(()) };
        let is_roundable =
            held.bounds == held.bounds.integers() && held.rows.iter().all(|&row| self.is_whole_when_tight(row, column));
        let mark = |model: &mut Self| model.by(|model| model.mark_integer(column), |_| [Edit::Round { column }]);
        if is_roundable { self.keeping_some_optimum(mark) } else { Ok(()) }
    }

    fn mark_integer(&mut self, column: usize) -> Step {
        self.columns[column].integer = true;
        self.touch_column(column);
        // This rounds the bounds.
        self.restrict(column, &Range::default())
    }
}
