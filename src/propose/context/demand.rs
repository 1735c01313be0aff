//! Which side of each operation's graph matters. A term that the model only wants small needs no
//! row over it, and an LP point above its graph is no cause to branch.

use super::binding::binding_sides;
use super::propagator::share_lost;
use crate::trusted::model::{Curvature, Op, Regularity};
use crate::trusted::rules::envelope::{Norm, Side};
use crate::trusted::rules::{Domain, Mark};

#[derive(Clone, Debug)]
pub struct Demand {
    /// For each column, whether the side under its graph matters, and the side over it.
    sides: Vec<[bool; 2]>,
    /// The columns whose bounds shape an envelope that matters, in order.
    arguments: Vec<usize>,
    is_outer: bool,
    products: usize,
}

impl Demand {
    pub fn new(domain: &Domain) -> Self {
        let (problem, bounds) = (domain.problem(), domain.bounds());
        let mut sides = vec![[false; 2]; bounds.len()];
        let mut want = |column: usize, [under, over]: [bool; 2], rises: bool, falls: bool| {
            sides[column][0] |= (under && rises) || (over && falls);
            sides[column][1] |= (over && rises) || (under && falls);
            sides[column]
        };
        for &(column, cost) in &problem.objective.entries {
            want(column, [true, false], cost > 0.0, cost < 0.0);
        }
        for (row, limited) in problem.rows.iter().zip(binding_sides(domain)) {
            for &(column, value) in &row.entries {
                want(column, limited, value > 0.0, value < 0.0);
            }
        }
        for (column, op) in problem.definitions().rev() {
            let wanted = want(column, [false; 2], false, false);
            if matches!(op, Op::Min(..) | Op::Max(..)) {
                op.arguments().for_each(|argument| _ = want(argument, wanted, true, false));
            } else if op.regularity(bounds) == Regularity::Partial {
                op.arguments().for_each(|argument| _ = want(argument, [true; 2], true, true));
            } else {
                op.partials(bounds, |argument, slope| _ = want(argument, wanted, slope.hi() > 0.0, slope.lo() < 0.0));
            }
        }
        let mut demand = Self { sides, arguments: Vec::new(), is_outer: false, products: 0 };
        demand.products = problem.ops.iter().filter(|op| matches!(op, Op::Product(..))).count();
        let has_integers = problem.columns[..problem.variables].iter().any(|column| column.integer);
        demand.is_outer =
            has_integers && problem.nonlinear_terms().all(|(column, _)| demand.is_lasting(domain, column));
        if !demand.is_outer {
            demand.arguments = demand.shaping_arguments(domain);
        }
        demand
    }

    /// Whether tangents alone describe this side of the term in `column`.
    pub fn is_convex(domain: &Domain, column: usize, side: Side) -> bool {
        match domain.problem().op(column) {
            Some(&Op::Apply(function, x)) => function.curvature(side.sign(), domain.bounds()[x]) == Curvature::Convex,
            _ => false,
        }
    }

    /// Whether `column` takes at most two values. An envelope is exact at the ends of its argument.
    pub fn is_two_valued(domain: &Domain, column: usize) -> bool {
        let range = domain.bounds()[column];
        range.is_point() || (domain.problem().columns[column].integer && range.width() <= 1.0)
    }

    /// Whether rows that hold on all of `domain` describe the term in `column` wherever the integers are whole.
    fn is_lasting(&self, domain: &Domain, column: usize) -> bool {
        let is_two_valued = |argument: usize| Self::is_two_valued(domain, argument);
        let is_norm = || Norm::of(domain.problem(), column).is_some();
        let lasts = |side: Side| match domain.problem().op(column) {
            Some(&Op::Apply(_, x)) => {
                is_two_valued(x) || Self::is_convex(domain, column, side) || (side == Side::Under && is_norm())
            }
            Some(&Op::Product(a, b)) => is_two_valued(a) || is_two_valued(b),
            Some(Op::Max(..)) => side == Side::Under,
            Some(Op::Min(..)) => side == Side::Over,
            _ => false,
        };
        Side::BOTH.into_iter().filter(|side| self.needs(column, *side)).all(lasts)
    }

    fn shaping_arguments(&self, domain: &Domain) -> Vec<usize> {
        // A tangent does not depend on the bounds.
        let needs_bounds = |&(column, op): &(usize, &Op)| {
            let is_bent = |side: Side| self.needs(column, side) && !Self::is_convex(domain, column, side);
            !matches!(op, Op::Apply(..)) || Side::BOTH.into_iter().any(is_bent)
        };
        let terms = domain.problem().nonlinear_terms().filter(needs_bounds);
        let mut arguments: Vec<usize> = terms.flat_map(|(_, op)| op.arguments()).collect();
        arguments.sort_unstable();
        arguments.dedup();
        arguments
    }

    /// Whether one outer approximation serves the whole tree, as for a convex model with integers or for products
    /// of 0-1 variables. No node then needs envelopes of its own.
    pub fn is_outer(&self) -> bool {
        self.is_outer
    }

    /// How many products the problem has.
    pub fn products(&self) -> usize {
        self.products
    }

    /// The columns whose bounds shape an envelope.
    pub fn arguments(&self) -> &[usize] {
        &self.arguments
    }

    /// For each of those, the share of its width that it has lost since `mark`.
    pub fn gains(&self, domain: &Domain, mark: Mark) -> Vec<f64> {
        let mut gains = vec![0.0; self.arguments.len()];
        for &(column, before) in domain.changes_since(mark) {
            if let Ok(index) = self.arguments.binary_search(&column) {
                gains[index] = share_lost(before, domain.bounds()[column]).clamp(gains[index], 1.0);
            }
        }
        gains
    }

    pub fn needs(&self, column: usize, side: Side) -> bool {
        self.sides[column][side as usize]
    }

    /// The side of the graph that `point` has passed, and by how much, if that side matters.
    pub fn violation(&self, column: usize, op: &Op, point: &[f64]) -> Option<(Side, f64)> {
        let excess = op.estimate(point) - point[column];
        if excess.is_nan() {
            return Some((if self.needs(column, Side::Under) { Side::Under } else { Side::Over }, f64::INFINITY));
        }
        let side = if excess > 0.0 { Side::Under } else { Side::Over };
        (self.needs(column, side) && excess.abs() > 1e-13 * (1.0 + point[column].abs())).then_some((side, excess.abs()))
    }
}
