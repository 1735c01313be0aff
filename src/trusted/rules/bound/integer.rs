//! Bounds that use integrality in exact numbers, for integers that doubles cannot tell apart or that
//! have no bounds to branch between.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{CertifiedBound, ExactRelaxation};
use crate::propose::oracle::exact::{self, Verdict};
use crate::propose::oracle::{Basis, OracleFactory};
use crate::trusted::model::{LinearProgram, Range};
use crate::trusted::number::Rational;
use crate::trusted::proof::Rule;
use crate::trusted::rules::Domain;
use crate::trusted::rules::exact::{least_combination, refutes, refutes_integers};
use crate::trusted::run::{Stop, profile};

/// What is proved of the objective on a branch.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Floor {
    None,
    At(Rational),
    Empty,
}

/// A branch-and-bound in rationals over an exact relaxation.
pub struct ExactTree<'a> {
    pub oracle: &'a OracleFactory,
    pub stop: &'a Stop,
    /// The most LPs to solve.
    pub nodes: usize,
    /// Is given each point of the relaxation that is integer where it must be.
    pub on_point: &'a dyn Fn(Vec<Rational>),
    /// Whether a branch with this bound needs no more search.
    pub is_enough: &'a dyn Fn(&Rational) -> bool,
}

impl ExactTree<'_> {
    /// The least bound of the leaves, which cover every integer point of `relaxation`. Each leaf's bound
    /// is its parent's, or is evaluated from multipliers or a ray.
    pub fn bound(&self, domain: &Domain, relaxation: &ExactRelaxation, mut start: Option<Basis>) -> CertifiedBound {
        let _step = profile::step("exact tree");
        let (mut lp, integer) = (relaxation.lp().clone(), integer_columns(domain));
        let (mut open, mut closed) = (BinaryHeap::from([Reverse((Floor::None, 0))]), Floor::Empty);
        // Each branch past the root, as its parent, a column and a side. A box for each would fill the memory.
        let mut branches: Vec<(usize, usize, Range)> = Vec::new();
        for _ in 0..self.nodes {
            let is_settled =
                |floor: &Floor| self.stop.is_due() || matches!(floor, Floor::At(at) if (self.is_enough)(at));
            if open.peek().is_none_or(|Reverse((floor, _))| is_settled(floor)) {
                break;
            }
            let Some(Reverse((inherited, index))) = open.pop() else { break };
            lp.bounds.clone_from(&relaxation.lp().bounds);
            let branch = |index: usize| index.checked_sub(1).map(|place| &branches[place]);
            for (_, column, side) in std::iter::successors(branch(index), |child| branch(child.0)) {
                lp.bounds[*column] = lp.bounds[*column].intersect(side);
            }
            if indivisible_sum(&lp, &integer, self.stop).is_some() {
                continue;
            }
            let (floor, point) = self.solve(&lp, &mut start);
            let floor = floor.max(inherited);
            let Some(point) = point else {
                closed = closed.min(floor);
                continue;
            };
            let Some(column) = (0..point.len()).find(|column| integer[*column] && !point[*column].is_int()) else {
                (self.on_point)(point);
                closed = closed.min(floor);
                continue;
            };
            let column = exact::bounded_neighbour(&lp, &integer, column).unwrap_or(column);
            let is_at_top = lp.bounds[column].upper.as_ref() == Some(&point[column]);
            let below = Rational::from(point[column].floor() - i32::from(is_at_top));
            let above = Range { lower: Some(&below + Rational::ONE), upper: None };
            for side in [Range { lower: None, upper: Some(below) }, above] {
                branches.push((index, column, side));
                open.push(Reverse((floor.clone(), branches.len())));
            }
        }
        let Some(receipt) = domain.without_record() else { return CertifiedBound::NONE };
        match open.into_iter().map(|Reverse((floor, _))| floor).fold(closed, Floor::min) {
            Floor::None => CertifiedBound::NONE,
            Floor::At(bound) => CertifiedBound::exactly(domain, bound, receipt),
            Floor::Empty => CertifiedBound::on(domain, f64::INFINITY, receipt),
        }
    }

    fn solve(&self, lp: &LinearProgram, start: &mut Option<Basis>) -> (Floor, Option<Vec<Rational>>) {
        match exact::solve(lp, start.as_ref(), self.oracle, self.stop) {
            Verdict::Optimal { point, multipliers, basis, .. } => {
                *start = Some(basis);
                let least = least_combination(lp, &lp.costs, &multipliers);
                (least.map_or(Floor::None, |least| Floor::At(least + &lp.offset)), Some(point))
            }
            Verdict::Infeasible { ray } => (if refutes(lp, &ray) { Floor::Empty } else { Floor::None }, None),
            Verdict::Unbounded { point, .. } => (Floor::None, Some(point)),
            Verdict::Stopped => (Floor::None, None),
        }
    }
}

fn integer_columns(domain: &Domain) -> Vec<bool> {
    domain.problem().columns.iter().map(|column| column.integer).collect()
}

fn indivisible_sum(lp: &LinearProgram, integer: &[bool], stop: &Stop) -> Option<Vec<Rational>> {
    exact::find_indivisible(lp, integer, stop).filter(|sum| refutes_integers(lp, integer, sum))
}

/// The cutoff, if a sum of the rows of `relaxation` has no integer solution. Otherwise −∞.
pub fn divisibility_bound(domain: &Domain, relaxation: &ExactRelaxation, stop: &Stop) -> CertifiedBound {
    let Some(sum) = indivisible_sum(relaxation.lp(), &integer_columns(domain), stop) else {
        return CertifiedBound::NONE;
    };
    let receipt = domain.record_exact_bound(None, || Rule::Indivisible(relaxation.premises(&sum)));
    CertifiedBound::on(domain, f64::INFINITY, receipt)
}
