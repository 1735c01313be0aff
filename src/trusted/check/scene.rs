//! What a step on the operations reads, and how its findings are tested.

use super::formulation::Formulation;
use super::row::{OBJECTIVE, Rows};
use super::tree::Tree;
use super::words::{Tested, require, unproved};
use crate::trusted::model::calculus::Objective;
use crate::trusted::model::{LinearRow, Row};
use crate::trusted::number::{Interval, Rational, RationalExt};
use crate::trusted::proof::{End, Findings};

/// The present node, which is not void.
pub struct Scene<'a> {
    pub formulation: &'a Formulation<'a>,
    pub rows: &'a Rows,
    pub tree: &'a Tree,
    /// The objective's constant.
    pub offset: &'a Rational,
    pub cutoff: f64,
}

/// Ranges that each point of the node has in some columns, which are in rising order. `None` if there is no point.
pub type Left = Option<Vec<(usize, Interval)>>;

impl<'a> Scene<'a> {
    pub fn objective(&self) -> Tested<Objective<'a>> {
        let terms = self.rows.get(OBJECTIVE)?.terms.iter();
        let costs = terms.map(|&(column, (lo, hi))| (column, Interval::new(lo, hi))).collect();
        Ok(Objective { operations: self.formulation.operations(), costs, offset: self.offset.enclose() })
    }

    /// The row of this name, if it holds here.
    pub fn exact_row(&self, name: usize) -> Tested<LinearRow> {
        Ok(self.rows.holding(name, self.tree)?.exact().into_owned())
    }

    /// The same in doubles.
    pub fn row(&self, name: usize) -> Tested<Row> {
        let row = Row::rounding(&self.rows.holding(name, self.tree)?.exact());
        row.ok_or_else(|| format!("doubles cannot hold row {name}"))
    }

    /// Tests that `findings` follow from what is `left`.
    pub fn confirm(&self, findings: &Findings, left: Left) -> Tested {
        let is_crossed = |&(column, range): &(usize, Interval)| self.tree.within(column, range).is_empty();
        let left = left.filter(|ranges| !ranges.iter().any(is_crossed));
        require(findings.least.is_none() && (left.is_none() || !findings.empty), "the step does not show that")?;
        let Some(ranges) = left else { return Ok(()) };
        let follows = |end: &End| {
            let place = ranges.binary_search_by_key(&end.column, |range| range.0);
            let range = place.map_or(Interval::ENTIRE, |place| ranges[place].1);
            self.tree.within(end.column, range).is_subset(end.range())
        };
        findings.ends.iter().find(|end| !follows(end)).map_or(Ok(()), |end| Err(unproved(*end)))
    }
}
