//! Bounds that use integrality in exact numbers, for integers that doubles cannot tell apart or that
//! have no bounds to branch between.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{CertifiedBound, ExactRelaxation};
use crate::trusted::model::{LinearProgram, Range};
use crate::trusted::number::{Integer, Rational};
use crate::trusted::proof::Rule;
use crate::trusted::rules::exact::{least_combination, refutes, refutes_integers};

impl ExactRelaxation<'_> {
    /// For each column, whether it is an integer at every feasible point.
    pub fn integer_columns(&self) -> Vec<bool> {
        self.domain.problem().columns.iter().map(|column| column.integer).collect()
    }

    /// The cutoff, if the sum of the rows weighted by `multipliers` has no integer solution. Otherwise −∞.
    pub fn bound_by_divisibility(&self, multipliers: &[Rational]) -> CertifiedBound {
        if !refutes_integers(self.lp(), &self.integer_columns(), multipliers) {
            return CertifiedBound::NONE;
        }
        let receipt = self.domain.record_exact_bound(None, || Rule::Indivisible(self.premises(multipliers)));
        CertifiedBound::on(self.domain, f64::INFINITY, receipt)
    }
}

/// What is proved of the objective on a leaf.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Floor {
    None,
    At(Rational),
    Empty,
}

/// One side of a split. Sides are numbered from 1, and 0 is the root.
struct Side {
    parent: usize,
    column: usize,
    range: Range,
}

/// The books of a branch and bound in rationals. Its leaves cover every integer point of an exact relaxation,
/// and each leaf's floor is its parent's, or is evaluated from multipliers.
pub struct ExactTree<'a> {
    relaxation: &'a ExactRelaxation<'a>,
    integer: Vec<bool>,
    /// A box for each leaf would fill the memory.
    sides: Vec<Side>,
    /// The leaves that wait, each with the number of its last side.
    open: BinaryHeap<Reverse<(Floor, usize)>>,
    /// The leaf that is worked on, and its LP. With no leaf in hand the floor is `Empty`.
    in_hand: (Floor, usize),
    lp: LinearProgram,
    /// The least floor of all other leaves.
    closed: Floor,
}

impl<'a> ExactTree<'a> {
    pub fn new(relaxation: &'a ExactRelaxation<'a>) -> Self {
        Self {
            relaxation,
            integer: relaxation.integer_columns(),
            sides: Vec::new(),
            open: BinaryHeap::from([Reverse((Floor::None, 0))]),
            in_hand: (Floor::Empty, 0),
            lp: relaxation.lp().clone(),
            closed: Floor::Empty,
        }
    }

    /// Closes the leaf in hand as it stands, and takes up the weakest open one. Returns false if there is none,
    /// or if its bound `is_enough`.
    pub fn advance(&mut self, is_enough: impl Fn(&Rational) -> bool) -> bool {
        if matches!(self.open.peek(), Some(Reverse((Floor::At(bound), _))) if is_enough(bound)) {
            return false;
        }
        let Some(Reverse(next)) = self.open.pop() else { return false };
        let (floor, _) = std::mem::replace(&mut self.in_hand, next);
        self.closed = floor.min(self.closed.clone());

        self.lp.bounds.clone_from(&self.relaxation.lp().bounds);
        let mut number = self.in_hand.1;
        while number > 0 {
            let Side { parent, column, range } = &self.sides[number - 1];
            self.lp.bounds[*column] = self.lp.bounds[*column].intersect(range);
            number = *parent;
        }
        true
    }

    /// The LP of the leaf in hand.
    pub fn lp(&self) -> &LinearProgram {
        &self.lp
    }

    /// Raises the floor of the leaf in hand to what `multipliers` prove.
    pub fn raise(&mut self, multipliers: &[Rational]) {
        if let Some(least) = least_combination(&self.lp, &self.lp.costs, multipliers) {
            self.in_hand.0 = Floor::At(least + &self.lp.offset).max(self.in_hand.0.clone());
        }
    }

    /// Empties the leaf in hand, if `ray` refutes its LP.
    pub fn refute(&mut self, ray: &[Rational]) {
        if refutes(&self.lp, ray) {
            self.in_hand.0 = Floor::Empty;
        }
    }

    /// Empties the leaf in hand, if no integers meet the sum of its rows under `multipliers`. Returns whether it did.
    pub fn refute_integers(&mut self, multipliers: &[Rational]) -> bool {
        let is_refuted = refutes_integers(&self.lp, &self.integer, multipliers);
        if is_refuted {
            self.in_hand.0 = Floor::Empty;
        }
        is_refuted
    }

    /// Replaces the leaf in hand by `x ≤ below` and `x ≥ below + 1`, if `column` is an integer.
    pub fn split(&mut self, column: usize, below: Integer) {
        if self.integer.get(column) != Some(&true) || self.in_hand.0 == Floor::Empty {
            return;
        }
        let (floor, below) = (std::mem::replace(&mut self.in_hand.0, Floor::Empty), Rational::from(below));
        let above = Range { lower: Some(&below + Rational::ONE), upper: None };
        for range in [Range { lower: None, upper: Some(below) }, above] {
            self.sides.push(Side { parent: self.in_hand.1, column, range });
            self.open.push(Reverse((floor.clone(), self.sides.len())));
        }
    }

    /// The least floor of the leaves. It is off under a certificate, which cannot split at a value that is no double.
    pub fn into_bound(self) -> CertifiedBound {
        let domain = self.relaxation.domain;
        let Some(receipt) = domain.without_record() else { return CertifiedBound::NONE };
        let open = self.open.into_iter().map(|Reverse((floor, _))| floor);
        match open.chain([self.in_hand.0]).fold(self.closed, Floor::min) {
            Floor::None => CertifiedBound::NONE,
            Floor::At(bound) => CertifiedBound::exactly(domain, bound, receipt),
            Floor::Empty => CertifiedBound::on(domain, f64::INFINITY, receipt),
        }
    }
}
