//! One use of one rule, as a certificate states it.

use std::sync::Arc;

use super::{Case, Fact, Premises};
use crate::trusted::number::{Interval, Rational};

/// The rules that a checker knows.
#[derive(Clone, Debug)]
pub enum Rule {
    /// A weighted sum of facts, with the objective or without.
    Sum { objective: bool, premises: Premises },
    /// The same with exact multipliers.
    ExactSum { objective: bool, premises: Vec<(Premise, Rational)> },
    /// A sum of rows that no integers meet.
    Indivisible(Vec<(Premise, Rational)>),
    /// The exact values at the one point of the box.
    Evaluate,
    /// The image of the operation that defines this column.
    Forward(usize),
    /// Where that operation can take a value within the column's bounds.
    Backward(usize),
    /// What holds on both sides of a split. Holding the sides keeps the checker from forgetting them.
    Cases([Arc<Case>; 2]),
    /// No rule: the bounds of the case cross.
    Crossed,
}

/// A row of an exact sum.
#[derive(Clone, Debug)]
pub enum Premise {
    /// This row of the problem.
    Stated(usize),
    Fact(Arc<Fact>),
}

/// `x[column] ≤ value` if `upper`, and else `x[column] ≥ value`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct End {
    pub column: usize,
    pub upper: bool,
    pub value: f64,
}

impl End {
    /// The values that it allows.
    pub fn range(self) -> Interval {
        if self.upper { Interval::at_most(self.value) } else { Interval::at_least(self.value) }
    }
}

/// What a step proves of the feasible points of its case that are within the cutoff.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// Their objective is at least this.
    pub least: Option<Rational>,
    pub ends: Vec<End>,
    /// There are none.
    pub empty: bool,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub case: Arc<Case>,
    pub rule: Rule,
    /// The cutoff that a sum with the objective assumed.
    pub cutoff: f64,
    pub findings: Findings,
}
