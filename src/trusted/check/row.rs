//! A row that is proved to hold.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::effort::{Effort, words_in};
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
    /// The work of reading it.
    size: usize,
    pub scope: Vec<End>,
    pub place: Place,
}

impl Row {
    pub fn of_exact(row: LinearRow) -> Self {
        let terms = row.entries.iter().map(|(column, value)| (*column, value.enclose().ends())).collect();
        let size = row.entries.iter().map(|entry| words_in(&entry.1)).sum();
        Self { terms, sides: row.sides.enclose(), exact: Some(row), size, scope: Vec::new(), place: (0, TOP) }
    }

    /// From finite coefficients and nonempty sides.
    pub fn of_doubles(terms: &[(usize, f64)], sides: Interval) -> Self {
        let (size, terms) = (terms.len(), terms.iter().map(|&(column, value)| (column, (value, value))).collect());
        Self { terms, sides, exact: None, size, scope: Vec::new(), place: (0, TOP) }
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
pub struct Rows {
    pub named: FxHashMap<usize, Row>,
    effort: Effort,
}

/// One sum may multiply out to this many 64-bit words.
const LARGEST_SUM: usize = 1 << 28;

impl Rows {
    pub fn new(effort: Effort) -> Self {
        Self { named: FxHashMap::default(), effort }
    }

    /// The row, which is paid for.
    pub fn get(&self, name: usize) -> Tested<&Row> {
        let row = self.named.get(&name).ok_or_else(|| format!("no row has the name {name}"))?;
        self.effort.spend(row.size + row.scope.len()).map(|()| row)
    }

    pub fn add(&mut self, name: usize, row: Row) -> Tested {
        require(name != OBJECTIVE && self.named.insert(name, row).is_none(), "the name of the row is taken")
    }

    pub fn holding(&self, name: usize, tree: &Tree) -> Tested<&Row> {
        Some(self.get(name)?).filter(|row| row.holds_on(tree)).ok_or_else(|| format!("row {name} does not apply here"))
    }

    /// The named rows with their multipliers, if each holds on the box of `tree`.
    pub fn premises(&self, named: Vec<(usize, Number)>, tree: &Tree) -> Tested<Vec<(&Row, Number)>> {
        let premises = named.into_iter().map(|(name, multiplier)| Ok((self.holding(name, tree)?, multiplier)));
        let premises: Vec<(&Row, Number)> = premises.collect::<Tested<_>>()?;
        let entries: usize = premises.iter().map(|(row, _)| row.terms.len()).sum();
        let longest = premises.iter().map(|(_, multiplier)| multiplier.size()).max().unwrap_or(0);
        require(entries.min(tree.bounds.len()).saturating_mul(longest) <= LARGEST_SUM, "the sum is too large")?;
        self.effort.spend(premises.iter().map(|(row, multiplier)| row.terms.len() * multiplier.size()).sum())?;
        Ok(premises)
    }
}
