//! A row that is proved to hold.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::tree::{Place, TOP, Tree};
use super::words::{Number, Tested, require};
use crate::trusted::model::{LinearRow, Range};
use crate::trusted::number::{Interval, RationalExt, exact};
use crate::trusted::proof::End;

/// `Σ coefficient·x[column]` lies within the sides at each point under `place` that is within `scope`.
pub struct Row {
    /// The ends of each coefficient.
    pub terms: Vec<(usize, (f64, f64))>,
    /// Contains the sides.
    pub sides: Interval,
    /// The row itself, unless the doubles are.
    exact: Option<LinearRow>,
    pub scope: Vec<End>,
    pub place: Place,
}

impl Row {
    pub fn of_exact(row: LinearRow) -> Self {
        let terms = row.entries.iter().map(|(column, value)| (*column, value.enclose().ends())).collect();
        Self { terms, sides: row.sides.enclose(), exact: Some(row), scope: Vec::new(), place: (0, TOP) }
    }

    /// From finite coefficients and nonempty sides.
    pub fn of_doubles(terms: &[(usize, f64)], sides: Interval) -> Self {
        let terms = terms.iter().map(|&(column, value)| (column, (value, value))).collect();
        Self { terms, sides, exact: None, scope: Vec::new(), place: (0, TOP) }
    }

    pub fn exact(&self) -> Cow<'_, LinearRow> {
        let of_doubles = || {
            let entries = self.terms.iter().map(|&(column, (value, _))| (column, exact(value).unwrap_or_default()));
            Cow::Owned(LinearRow { entries: entries.collect(), sides: Range::of(self.sides) })
        };
        self.exact.as_ref().map_or_else(of_doubles, Cow::Borrowed)
    }

    pub fn set_sides(&mut self, sides: Range) {
        self.sides = sides.enclose();
        self.exact.iter_mut().for_each(|row| row.sides = sides.clone());
    }

    /// Whether it holds at each point in the box of `tree`.
    pub fn holds_on(&self, tree: &Tree) -> bool {
        tree.is_under(self.place) && self.scope.iter().all(|end| tree.implies(*end))
    }
}

/// The name of the row that is the objective, less its constant, under the cutoff.
pub const OBJECTIVE: usize = 0;

/// Rows by name.
#[derive(Default)]
pub struct Rows(pub FxHashMap<usize, Row>);

impl Rows {
    pub fn get(&self, name: usize) -> Tested<&Row> {
        self.0.get(&name).ok_or_else(|| format!("no row has the name {name}"))
    }

    pub fn add(&mut self, name: usize, row: Row) -> Tested {
        require(name != OBJECTIVE && self.0.insert(name, row).is_none(), "the name of the row is taken")
    }

    pub fn holding(&self, name: usize, tree: &Tree) -> Tested<&Row> {
        Some(self.get(name)?).filter(|row| row.holds_on(tree)).ok_or_else(|| format!("row {name} does not apply here"))
    }

    /// The named rows with their multipliers, if each holds on the box of `tree`.
    pub fn premises(&self, named: Vec<(usize, Number)>, tree: &Tree) -> Tested<Vec<(&Row, Number)>> {
        named.into_iter().map(|(name, multiplier)| Ok((self.holding(name, tree)?, multiplier))).collect()
    }
}
