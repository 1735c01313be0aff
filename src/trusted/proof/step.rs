//! One use of one rule, as a certificate states it.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Case, End, Fact, Premises, Trace};
use crate::trusted::model::calculus::{Choice, Derivation};
use crate::trusted::model::{Cover, Problem};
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
    /// The tangent of a convex objective, at these values of its variables.
    Convex(Vec<(usize, f64)>),
    /// A first-order model of each column, and for each plane under the objective where it touches each square.
    Linearize { centres: Vec<(usize, f64)>, steps: Vec<(Derivation, Choice)>, tangents: Vec<Vec<(usize, f64)>> },
    /// The optimality conditions, summed by each list of weights.
    Stationary { centres: Vec<(usize, f64)>, weights: Vec<Vec<(usize, f64)>> },
    /// Arithmetic along tails, from these ends of the box, with a trace for each region.
    Tails { cover: Cover, scope: Vec<End>, traces: Vec<Trace> },
}

impl Rule {
    /// The rule for the regions of `cover` on the box `bounds`, each empty or not. It keeps of their traces what it
    /// takes to show that, or to show the hulls of the `narrowed` columns.
    pub fn of_cover(
        problem: &Problem,
        bounds: &[Interval],
        cover: Cover,
        traces: Vec<(bool, Trace)>,
        narrowed: &[usize],
    ) -> Self {
        let mut read = BTreeSet::from_iter(cover.columns().iter().copied());
        let trim = |(is_empty, mut trace): (bool, Trace)| {
            read.extend(trace.trim(problem, if is_empty { &[] } else { narrowed }));
            trace
        };
        let traces = traces.into_iter().map(trim).collect();
        let scope = read.into_iter().flat_map(|column| End::of_range(column, bounds[column])).collect();
        Self::Tails { cover, scope, traces }
    }
}

/// A row of an exact sum.
#[derive(Clone, Debug)]
pub enum Premise {
    /// This row of the problem.
    Stated(usize),
    Fact(Arc<Fact>),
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
