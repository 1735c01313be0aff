//! Which side of each operation's graph matters. A term that the model only wants small needs no
//! row over it, and an LP point above its graph is no cause to branch.

use super::Side;
use crate::trusted::model::{Op, Regularity};
use crate::trusted::rules::Domain;

#[derive(Clone, Debug)]
pub struct Demand(Vec<[bool; 2]>);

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
        for row in &problem.rows[..problem.constraints] {
            let limited = [row.sides.hi().is_finite(), row.sides.lo().is_finite()];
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
        Self(sides)
    }

    pub fn needs(&self, column: usize, side: Side) -> bool {
        self.0[column][side as usize]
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
