//! A self-check: follow one known feasible point, and report any step that wrongly loses it.

use std::sync::{Arc, OnceLock};

use super::Domain;
use crate::trusted::model::{Column, Problem};
use crate::trusted::number::Interval;
use crate::trusted::proof::Fact;

/// An enclosure of a feasible point in every column, and the first fault seen.
#[derive(Debug)]
pub struct Witness {
    columns: Vec<Interval>,
    objective: Interval,
    fault: OnceLock<String>,
}

impl Witness {
    /// From an enclosure of each variable.
    pub fn new(problem: &Problem, variables: &[Interval]) -> Self {
        let mut columns: Vec<_> =
            variables.iter().zip(&problem.columns).map(|(x, column)| x.intersect(column.bounds)).collect();
        for (column, op) in problem.definitions() {
            let value = op.enclose(&columns);
            columns.push(if problem.columns[column].integer { value.integers() } else { value });
        }
        Self { objective: problem.objective.enclose(&columns) + problem.offset, columns, fault: OnceLock::new() }
    }

    /// Contains its objective.
    pub fn objective(&self) -> Interval {
        self.objective
    }

    /// Whether it may meet each bound, integrality condition and row of the problem that it was made for.
    pub fn fits(&self, problem: &Problem) -> bool {
        let is_met = |(x, column): (&Interval, &Column)| !if column.integer { x.integers() } else { *x }.is_empty();
        self.columns.iter().zip(&problem.columns).all(is_met)
            && problem.rows.iter().all(|row| !row.enclose(&self.columns).intersect(row.sides).is_empty())
    }

    pub fn fault(&self) -> Option<&str> {
        self.fault.get().map(String::as_str)
    }
}

impl Domain {
    /// Has every later rule on this domain and its copies check itself against `witness`.
    pub fn follow(&mut self, witness: Arc<Witness>) {
        self.witness = Some(witness);
    }

    /// Records a fault if `loses` says so of a witness that this domain is bound to keep.
    #[inline]
    fn check(&self, loses: impl FnOnce(&Witness) -> bool, what: impl FnOnce() -> String) {
        let Some(witness) = self.witness.as_deref() else { return };
        let is_inside = || witness.columns.iter().zip(&self.bounds).all(|(x, range)| x.is_subset(*range));
        if loses(witness) && witness.objective.hi() <= self.cutoff && is_inside() {
            witness.fault.get_or_init(what);
        }
    }

    pub(super) fn check_narrowing(&self, column: usize, to: Interval) {
        self.check(
            |witness| witness.columns[column].intersect(to).is_empty(),
            || format!("column {column} was narrowed to {to:?}"),
        );
    }

    pub(super) fn check_refutation(&self) {
        self.check(|_| true, || "its domain was declared empty".to_owned());
    }

    pub(in crate::trusted::rules) fn check_bound(&self, bound: f64) {
        self.check(|witness| bound > witness.objective.hi(), || format!("its domain got the bound {bound}"));
    }

    /// Checks that `fact` keeps the witness, if there is one.
    pub fn check_fact(&self, fact: &Fact) {
        let cuts_off = |witness: &Witness| {
            fact.holds_on(&self.bounds, self.cutoff)
                && fact.row.enclose(&witness.columns).intersect(fact.row.sides).is_empty()
        };
        self.check(cuts_off, || format!("it is cut off by {:?}", fact.row));
    }
}
