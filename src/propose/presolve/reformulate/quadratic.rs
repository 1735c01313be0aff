//! The quadratic part of a body: as written, multiplied out, or as a sum of squares.

use std::collections::{BTreeMap, BTreeSet};

use super::rewriter::{Rewriter, Wanted};
use super::squares::decompose;
use crate::trusted::model::{Affine, Graph, Model, Node, Operand, Polynomial};
use crate::trusted::number::{Rational, RationalExt};

/// A larger block takes too long to factor exactly, unless it has just a few terms for each variable.
const LARGEST_BLOCK: usize = 64;
const LARGEST_SPARSE_BLOCK: usize = 128;
/// Each product is compared with at most this many rows.
const MOST_ROWS: usize = 2_000;

pub(super) fn as_square(graph: &Graph, operand: Operand) -> Option<Operand> {
    match graph.node(operand)? {
        Node::Power(base, exponent) if *exponent == Rational::from(2) => Some(*base),
        _ => None,
    }
}

/// The variables `x` that occur in more than one square of the form `(a·x + b)²`. One `x²` serves them all.
pub(super) fn variables_in_several_squares(model: &Model) -> BTreeSet<Operand> {
    let mut seen = BTreeSet::new();
    let squared = (0..model.graph.nodes().len()).filter_map(|index| {
        let base = as_square(&model.graph, Operand::Node(index as u32))?;
        match model.graph.node(base) {
            Some(Node::Sum(sum)) if sum.terms().len() == 1 => Some(sum.terms()[0].0),
            _ => Some(base),
        }
    });
    squared.filter(|variable| !seen.insert(*variable)).collect()
}

impl Rewriter {
    /// The two linear factors of `operand`, if it is a product or square of such.
    fn linear_factors(&self, operand: Operand) -> Option<[Affine; 2]> {
        let (a, b) = match self.model.graph.node(operand)? {
            Node::Product(a, b) => (*a, *b),
            _ => as_square(&self.model.graph, operand).map(|base| (base, base))?,
        };
        Some([self.as_linear(a)?, self.as_linear(b)?])
    }

    /// Whether `sum` has several variables, and they make up most of one linear equality.
    fn lies_in_one_equality(&self, sum: &Affine) -> bool {
        let holds = |row: &Affine| {
            let has = |term: &(Operand, Rational)| row.terms().binary_search_by_key(&term.0, |own| own.0).is_ok();
            row.is_linear() && row.terms().len() <= sum.terms().len() + 1 && sum.terms().iter().all(has)
        };
        let rows = || self.model.constraints.iter().take(MOST_ROWS).filter(|row| row.sides.as_point().is_some());
        sum.terms().len() > 1 && rows().any(|row| holds(&row.body))
    }

    pub(super) fn restate_quadratic(&mut self, body: Affine, wanted: Wanted, shared: &BTreeSet<Operand>) -> Affine {
        let (written, rest) = Self::separate(body, |operand| self.linear_factors(operand).is_some());
        let Some(expanded) = self.expand(&written) else { return written + rest };
        let factors: Vec<_> = written.terms().iter().filter_map(|term| self.linear_factors(term.0)).collect();
        let variables: BTreeSet<Operand> = expanded.terms().flat_map(|term| term.0.iter().copied()).collect();
        let sign = if wanted.small { Rational::ONE } else { Rational::NEG_ONE };

        let is_convex_square =
            |(term, [a, b]): (&(Operand, Rational), &[Affine; 2])| a == b && (&term.1 * &sign).is_positive();
        let is_sum_of_squares =
            wanted.small != wanted.large && written.terms().iter().zip(&factors).all(is_convex_square);
        let is_separable = factors.iter().all(|[a, b]| a == b && a.terms().len() == 1);
        let has_unbounded = variables.iter().any(|variable| self.is_unbounded(*variable));
        let is_shared = variables.iter().any(|variable| shared.contains(variable)) && !has_unbounded;
        let is_shifted =
            factors.iter().flatten().any(|factor| factor.terms().len() > 1 || !factor.constant().is_zero());
        if is_separable && is_shared {
            return expanded.to_affine(&mut self.model.graph) + rest;
        }
        if is_shifted && (is_separable || (is_sum_of_squares && factors.len() <= 2 * variables.len())) {
            return written + rest;
        }

        // With the linear terms inside the squares, intervals can bound a variable that has no bounds.
        let (linear, others) = Self::separate(rest.clone(), |operand| has_unbounded && variables.contains(&operand));
        let Some(whole) = self.expand(&(written.clone() + linear.clone())) else { return written + rest };
        if wanted.small != wanted.large
            && let Some(squares) = self.with_convex_blocks_as_squares(&whole, &sign, is_shifted)
        {
            return squares + others;
        }
        if wanted.small && wanted.large {
            for sign in [Rational::ONE, Rational::NEG_ONE] {
                if let Some(squares) = self.with_convex_blocks_as_squares(&whole, &sign, true) {
                    self.tie(written.clone() + linear.clone(), squares);
                }
            }
        }
        // Shares that sum to a constant, times a flow: multiplied out, these get the product of that row.
        let is_blend = |shares: &Affine, flow: &Affine| flow.terms().len() == 1 && self.lies_in_one_equality(shares);
        if factors.iter().any(|[a, b]| is_blend(a, b) || is_blend(b, a)) {
            return expanded.to_affine(&mut self.model.graph) + rest;
        }
        // A product of sums is tighter than its expansion, which in turn shares terms with other rows.
        let overlaps = |[a, b]: &[Affine; 2]| {
            a != b && a.terms().iter().any(|term| b.terms().iter().any(|other| other.0 == term.0))
        };
        let is_small = expanded.terms().filter(|term| term.0.len() == 2).count() <= 4 * factors.len() + 2;
        if is_small && factors.iter().any(overlaps) {
            let expanded = expanded.to_affine(&mut self.model.graph);
            self.tie(written.clone(), expanded);
        }
        written + rest
    }

    /// `quadratic`, with each block of coupled variables on which `sign·quadratic` is convex written as
    /// squares. `None` if that changes nothing, or if `every` block must be convex and one is not.
    fn with_convex_blocks_as_squares(
        &mut self,
        quadratic: &Polynomial,
        sign: &Rational,
        every: bool,
    ) -> Option<Affine> {
        let (mut parts, mut changed) = (Vec::new(), every);
        for (variables, block) in blocks(quadratic) {
            let is_plain = variables.len() < 2 && !variables.iter().any(|variable| self.is_unbounded(*variable));
            let is_convex = block.terms().all(|(monomial, weight)| monomial.len() < 2 || (weight * sign).is_positive());
            let squares = if is_plain { None } else { self.as_squares(&variables, &block, sign) };
            if every && squares.is_none() && !(is_plain && is_convex) {
                return None;
            }
            changed |= squares.is_some();
            parts.push(squares.unwrap_or_else(|| block.to_affine(&mut self.model.graph)));
        }
        changed.then(|| parts.into_iter().sum())
    }

    /// `sum` as squares and a constant that is not negative, if it is a convex quadratic that can be.
    pub(super) fn as_sum_of_squares(&mut self, sum: &Affine) -> Option<Affine> {
        let is_quadratic =
            |operand: Operand| matches!(operand, Operand::Variable(_)) || self.linear_factors(operand).is_some();
        let expanded = sum.terms().iter().all(|term| is_quadratic(term.0)).then(|| self.expand(sum))??;
        let variables: BTreeSet<Operand> = expanded.terms().flat_map(|term| term.0.iter().copied()).collect();
        let squares = self.as_squares(&Vec::from_iter(variables), &expanded, &Rational::ONE)?;
        let has_only_squares = squares.terms().iter().all(|term| matches!(term.0, Operand::Node(_)));
        (has_only_squares && !squares.constant().is_negative()).then_some(squares)
    }

    fn as_squares(&mut self, variables: &[Operand], block: &Polynomial, sign: &Rational) -> Option<Affine> {
        let largest = if block.terms().count() <= 4 * variables.len() { LARGEST_SPARSE_BLOCK } else { LARGEST_BLOCK };
        let size = Some(variables.len()).filter(|size| *size <= largest)?;
        // The last coordinate is the constant 1.
        let coordinate =
            |factor: Option<&Operand>| factor.and_then(|factor| variables.binary_search(factor).ok()).unwrap_or(size);
        let mut matrix = vec![vec![Rational::ZERO; size + 1]; size + 1];
        for (monomial, weight) in block.terms() {
            let (i, j, half) =
                (coordinate(monomial.first()), coordinate(monomial.get(1)), weight * sign / Rational::from(2));
            matrix[i][j] += &half;
            matrix[j][i] += half;
        }
        let (squares, mut left) = decompose(&matrix, size)?;
        let form = |mut factors: Vec<Rational>| {
            let constant = factors.pop().unwrap_or_default();
            Affine::new(variables.iter().copied().zip(factors).collect(), constant)
        };
        let last = left.pop()?;
        let mut parts = vec![form(last.clone()).scaled(&Rational::from(2)) - last[size].clone().into()];
        for square in squares {
            parts.push(self.model.graph.power(form(square.factors), Rational::from(2).into()).scaled(&square.weight));
        }
        Some(parts.into_iter().sum::<Affine>().scaled(sign))
    }
}

/// The parts of `quadratic` that share no variable, each with its variables in order.
fn blocks(quadratic: &Polynomial) -> Vec<(Vec<Operand>, Polynomial)> {
    let mut leaders: BTreeMap<Operand, Operand> = BTreeMap::new();
    let leader = |leaders: &BTreeMap<Operand, Operand>, of: Operand| {
        std::iter::successors(Some(of), |at| leaders.get(at).copied()).last()
    };
    for (monomial, _) in quadratic.terms() {
        if let [a, b] = monomial[..]
            && let (Some(a), Some(b)) = (leader(&leaders, a), leader(&leaders, b))
            && a != b
        {
            leaders.insert(a.max(b), a.min(b));
        }
    }
    let mut blocks: BTreeMap<Option<Operand>, (BTreeSet<Operand>, Polynomial)> = BTreeMap::new();
    for (monomial, weight) in quadratic.terms() {
        let block = blocks.entry(monomial.first().and_then(|first| leader(&leaders, *first))).or_default();
        block.0.extend(monomial);
        block.1.add_term(monomial.clone(), weight.clone());
    }
    blocks.into_values().map(|(variables, block)| (variables.into_iter().collect(), block)).collect()
}
